//! Which shared words are worth extending.

use super::proteins::{BETWEEN, Proteins};
use super::words::{COMMON, WordTable, Words};

/// Words of this length are extended only if they score this much with their surroundings.
pub const LONGEST_WORD: usize = 5;
const WEAKEST_SURROUNDED: i32 = 30;
/// How many proteins are followed up, if at least as many share this many words with a query.
const LIKELIEST: usize = 16;
const SURE_WORDS: i32 = 10;
/// So are all that share nearly the most words. Chance and miscounting give a protein no more than this many
/// over an identical one.
const WORDS_BY_CHANCE: i32 = 6;

/// Where a word is in a query, and in the proteins.
pub type Seed = (usize, u32);

#[derive(Clone, Copy)]
pub struct Seeding<'a> {
    pub proteins: &'a Proteins<'a>,
    pub table: &'a WordTable,
}

impl Seeding<'_> {
    /// If very many proteins share far more words with a query than chance would, those that share most with
    /// each strand.
    pub fn likeliest(&self, words: &[[Words; 3]; 2]) -> Option<[Vec<bool>; 2]> {
        let places =
            words.each_ref().map(|frames| frames.iter().flatten().map(|word| word.1.len()).sum::<usize>());
        if self.proteins.genes.len() <= LIKELIEST
            || places[0].max(places[1]) < LIKELIEST * SURE_WORDS as usize
        {
            return None;
        }
        let (mut shared, mut excess) = (vec![0; 2 * self.proteins.genes.len()], Vec::new());
        for (strand, shared) in shared.chunks_mut(self.proteins.genes.len()).enumerate() {
            for (_, places) in words[strand].iter().flatten() {
                places.iter().for_each(|&place| shared[self.proteins.protein_near(place)] += 1);
            }
            let per_nucleotide = places[strand] as f32 / (3 * self.proteins.residues.len()) as f32;
            let by_chance =
                self.proteins.genes.iter().map(|gene| (gene.len() as f32 * per_nucleotide) as i32);
            excess.extend(shared.iter().zip(by_chance).map(|(&shared, chance): (&i32, _)| shared - chance));
        }
        let least = *excess.clone().select_nth_unstable(shared.len() - LIKELIEST).1;
        let nearly_most = shared.iter().max()? - WORDS_BY_CHANCE;
        let is_sure = |(&excess, &shared): (&i32, &i32)| {
            (excess >= least || shared >= nearly_most) && shared >= SURE_WORDS
        };
        let mut kept: Vec<_> = excess.iter().zip(&shared).map(is_sure).collect();
        let is_many = least > 0 && kept.iter().filter(|&&is_kept| is_kept).count() >= LIKELIEST;
        let reverse = kept.split_off(self.proteins.genes.len());
        is_many.then_some([kept, reverse])
    }

    /// The seeds of some words in the proteins that are `kept`.
    pub fn within(&self, words: &Words, kept: &[bool]) -> Vec<Seed> {
        let mut seeds = Vec::new();
        for &(in_query, places) in words {
            // Which are kept is as good as random, so each is written and no branch is taken.
            let mut count = seeds.len();
            seeds.resize(count + places.len(), (in_query, 0));
            for &place in places {
                seeds[count].1 = place;
                count += usize::from(kept[self.proteins.protein_near(place)]);
            }
            seeds.truncate(count);
        }
        seeds
    }

    /// For each protein, how many of the words it has.
    fn shared_words(&self, words: &Words) -> Vec<i32> {
        let mut shared = vec![0; self.proteins.genes.len()];
        for (_, places) in words {
            let mut last = usize::MAX;
            for protein in places.iter().map(|&place| self.proteins.protein_near(place)) {
                shared[protein] += i32::from(std::mem::replace(&mut last, protein) != protein);
            }
        }
        shared
    }

    /// Those places of a common word whose proteins share most with the query. It spares every other gene there.
    fn likeliest_of(&self, places: &[u32], shared: &[i32]) -> Vec<u32> {
        let count = |place: u32| shared[self.proteins.protein_near(place)];
        let mut counts = Vec::from_iter(places.iter().map(|&place| count(place)));
        let (_, &mut least, more) = counts.select_nth_unstable(places.len() - LIKELIEST);
        let least = least.min(more.iter().fold(least, |most, &count| most.max(count)) - WORDS_BY_CHANCE);
        places.iter().copied().filter(|&place| count(place) >= least).collect()
    }

    /// The seeds of some words that lie near each other in a query, for every gene that it has there.
    pub fn of_all_genes(&self, query: &[u8], words: &Words) -> Vec<Seed> {
        let common: usize = words.iter().map(|word| word.1.len()).filter(|&count| count > COMMON).sum();
        let shared =
            (common > LIKELIEST * SURE_WORDS as usize + words.len()).then(|| self.shared_words(words));
        let mut seeds = Vec::new();
        for words in words.chunks(64) {
            let first = seeds.len();
            for &(in_query, places) in words {
                let fewer = shared
                    .as_ref()
                    .filter(|_| places.len() > COMMON)
                    .map(|shared| self.likeliest_of(places, shared));
                seeds.extend(fewer.as_deref().unwrap_or(places).iter().map(|&place| (in_query, place)));
            }
            if self.table.length == LONGEST_WORD {
                self.keep_promising(query, &mut seeds, first);
            }
        }
        seeds
    }

    /// Of the seeds from the `first` on, keeps those that match around their word too. In a large index each misses
    /// the cache, so they are fetched in a loop of their own, in which the misses overlap.
    fn keep_promising(&self, query: &[u8], seeds: &mut Vec<Seed>, first: usize) {
        let around =
            seeds.drain(first..).map(|seed| (seed, surroundings(&self.proteins.residues, seed.1 as usize)));
        for (seed, other) in Vec::from_iter(around) {
            let own = surroundings(query, seed.0);
            let score: i32 =
                (0..own.len()).map(|index| i32::from(self.proteins.score(own[index], other[index]))).sum();
            seeds.extend((score >= WEAKEST_SURROUNDED).then_some(seed));
        }
    }
}

/// A word of the longest kind with the residues around it; nothing that matches, if it lies too near an end.
#[inline]
fn surroundings(residues: &[u8], place: usize) -> [u8; 16] {
    let around = place.checked_sub(5).and_then(|start| residues[start..].first_chunk());
    around.copied().unwrap_or([BETWEEN; 16])
}
