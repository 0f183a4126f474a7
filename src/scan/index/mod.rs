//! Short words of the references' proteins, and the gap-free matches that they lead to.
//!
//! This is the heuristic of `scan`: a relative with no word in common is never aligned.

use std::ops::Range;

use anyhow::{Result, ensure};

use super::extended::Extended;
use crate::alignment::Block;
use crate::scoring::{AMINO_ACIDS, Preset};
use crate::seq::GeneticCode;

/// The letters that words are made of. X and the stop come after them, then the mark between two proteins.
const WORD_LETTERS: usize = 20;
const BETWEEN: u8 = AMINO_ACIDS.len() as u8;
/// An extension stops this far below its best, in the units of the presets' matrix.
const DROP: i64 = 14;
/// A weaker match is dropped.
const WEAKEST: i32 = 28;
/// Words of this length are extended only if they score this much with their surroundings.
const LONGEST_WORD: usize = 5;
const WEAKEST_SURROUNDED: i32 = 30;
/// A word in more places than this is common.
const COMMON: usize = 48;
const STEP: usize = 4;
/// How many proteins are followed up, if at least as many share this many words with a query.
const LIKELIEST: usize = 16;
const SURE_WORDS: i32 = 10;
/// So are all that share nearly the most words. Chance and miscounting give a protein no more than this many
/// over an identical one.
const WORDS_BY_CHANCE: i32 = 6;

/// Codons of a query that match some of a protein's without a gap.
#[derive(Debug, Clone)]
pub struct Match {
    pub protein: usize,
    /// The nucleotides of the query.
    pub query: Range<usize>,
    /// The nucleotides of the protein's gene before it.
    pub start: usize,
    pub score: i32,
}

/// Where each word occurs.
pub struct Index<'a> {
    genes: Vec<&'a [u8]>,
    code: GeneticCode,
    word_length: usize,
    /// All proteins end to end, as ranks in [`AMINO_ACIDS`].
    residues: Vec<u8>,
    protein_starts: Vec<usize>,
    /// The protein at every [`STEP`]-th residue.
    proteins_by_step: Vec<u32>,
    /// For each word, where its places start in `places`.
    word_starts: Vec<u32>,
    places: Vec<u32>,
    scores: [[i8; 32]; 32],
    ranks: [u8; 256],
}

/// Where a word is in a query, and in the index.
type Seed = (usize, u32);
/// For each word of one frame, where it is in the query, and all its places in the index.
type Words<'i> = Vec<(usize, &'i [u32])>;

impl<'a> Index<'a> {
    /// Indexes the translations of some genes.
    pub fn new(genes: Vec<&'a [u8]>, code: &GeneticCode) -> Result<Self> {
        let (mut ranks, mut scores, matrix) = ([0; 256], [[i8::MIN; 32]; 32], Preset::matrix());
        for (rank, &x) in AMINO_ACIDS.iter().enumerate() {
            ranks[usize::from(x)] = rank as u8;
            scores[rank]
                .iter_mut()
                .zip(AMINO_ACIDS)
                .for_each(|(score, &y)| *score = matrix.score(x, y).to_f64() as i8);
        }
        let (mut residues, mut protein_starts) = (vec![BETWEEN], Vec::new());
        for gene in &genes {
            protein_starts.push(residues.len());
            residues
                .extend(code.translate_all(gene).map(|letter| ranks[usize::from(letter)]).chain([BETWEEN]));
        }
        ensure!(residues.len() < 1 << 31, "there are too many sequences to index; split them");
        let protein_at = |place| protein_starts.partition_point(|&start| start <= place).max(1) as u32 - 1;
        let proteins_by_step = (0..residues.len()).step_by(STEP).map(protein_at).collect();
        // Words are as short as the number of chance matches allows.
        let word_length = 3 + usize::from(residues.len() > 5_000) + usize::from(residues.len() > 2_000_000);
        let mut word_starts = vec![0_u32; WORD_LETTERS.pow(word_length as u32) + 1];
        for_each_word(&residues, word_length, |_, word| word_starts[word] += 1);
        let mut total = 0;
        word_starts.iter_mut().for_each(|count| (total, *count) = (total + *count, total + *count));
        let mut places = vec![0; total as usize];
        for_each_word(&residues, word_length, |place, word| {
            word_starts[word] -= 1;
            places[word_starts[word] as usize] = place as u32;
        });
        Ok(Index {
            genes,
            code: code.clone(),
            word_length,
            residues,
            protein_starts,
            proteins_by_step,
            word_starts,
            places,
            scores,
            ranks,
        })
    }

    /// The matches of each strand, in its three frames. For the best hit alone, those of the likeliest proteins do.
    pub fn matches(&self, strands: [&[u8]; 2], wants_all: bool, extended: &mut Extended) -> [Vec<Match>; 2] {
        let frames =
            strands.map(|bases| [0, 1, 2].map(|head| self.translated(bases.get(head..).unwrap_or_default())));
        let words =
            frames.each_ref().map(|frames| frames.each_ref().map(|query| self.places_of_words(query)));
        let likeliest =
            if wants_all || self.word_length == LONGEST_WORD { None } else { self.likeliest(&words) };
        [0, 1].map(|strand| {
            let (mut found, kept) = (Vec::new(), likeliest.as_ref().map(|kept| kept[strand].as_slice()));
            for (head, query) in frames[strand].iter().enumerate() {
                extended.start_query(query.len());
                for (in_query, place) in self.seeds(query, &words[strand][head], kept) {
                    extended.unless_passed(in_query, place, || {
                        self.extend(
                            (strands[strand], head),
                            query.split_at(in_query),
                            place as usize,
                            &mut found,
                        )
                    });
                }
            }
            found
        })
    }

    fn translated(&self, bases: &[u8]) -> Vec<u8> {
        self.code.translate_all(bases).map(|letter| self.ranks[usize::from(letter)]).collect()
    }

    /// The shared words of one frame that are worth extending.
    fn seeds(&self, query: &[u8], words: &Words, kept: Option<&[bool]>) -> Vec<Seed> {
        let mut seeds = Vec::new();
        match kept {
            _ if self.word_length == LONGEST_WORD => seeds = self.promising(query, words),
            None => words
                .iter()
                .for_each(|&(in_query, places)| seeds.extend(places.iter().map(|&place| (in_query, place)))),
            Some(kept) if kept.contains(&true) => {
                for &(in_query, places) in words {
                    // Which are kept is as good as random, so each is written and no branch is taken.
                    let mut count = seeds.len();
                    seeds.resize(count + places.len(), (in_query, 0));
                    for &place in places {
                        seeds[count].1 = place;
                        count += usize::from(kept[self.protein_near(place)]);
                    }
                    seeds.truncate(count);
                }
            }
            Some(_) => {}
        }
        seeds
    }

    /// If very many proteins share far more words with a query than chance would, those that share most with
    /// each strand.
    fn likeliest(&self, words: &[[Words; 3]; 2]) -> Option<[Vec<bool>; 2]> {
        let places =
            words.each_ref().map(|frames| frames.iter().flatten().map(|word| word.1.len()).sum::<usize>());
        if self.genes.len() <= LIKELIEST || places[0].max(places[1]) < LIKELIEST * SURE_WORDS as usize {
            return None;
        }
        let (mut shared, mut excess) = (vec![0; 2 * self.genes.len()], Vec::new());
        for (strand, shared) in shared.chunks_mut(self.genes.len()).enumerate() {
            for (_, places) in words[strand].iter().flatten() {
                places.iter().for_each(|&place| shared[self.protein_near(place)] += 1);
            }
            let per_nucleotide = places[strand] as f32 / (3 * self.residues.len()) as f32;
            let by_chance = self.genes.iter().map(|gene| (gene.len() as f32 * per_nucleotide) as i32);
            excess.extend(shared.iter().zip(by_chance).map(|(&shared, chance): (&i32, _)| shared - chance));
        }
        let least = *excess.clone().select_nth_unstable(shared.len() - LIKELIEST).1;
        let nearly_most = shared.iter().max()? - WORDS_BY_CHANCE;
        let is_sure = |(&excess, &shared): (&i32, &i32)| {
            (excess >= least || shared >= nearly_most) && shared >= SURE_WORDS
        };
        let mut kept: Vec<_> = excess.iter().zip(&shared).map(is_sure).collect();
        let is_many = least > 0 && kept.iter().filter(|&&is_kept| is_kept).count() >= LIKELIEST;
        let reverse = kept.split_off(self.genes.len());
        is_many.then_some([kept, reverse])
    }

    /// The protein at a place; or within its first few residues, perhaps the one before.
    #[inline]
    fn protein_near(&self, place: u32) -> usize {
        self.proteins_by_step[place as usize / STEP] as usize
    }

    /// Where each word of a query is, and where it occurs in the index.
    fn places_of_words(&self, query: &[u8]) -> Words<'_> {
        let mut words = Vec::with_capacity(query.len());
        for_each_word(query, self.word_length, |in_query, word| words.push((in_query, word)));
        // Most of these miss the cache. In a loop of their own, the misses overlap.
        let places =
            |word: usize| &self.places[self.word_starts[word] as usize..self.word_starts[word + 1] as usize];
        let mut lists: Vec<_> = words.iter().map(|&(in_query, word)| (in_query, places(word))).collect();
        // Words that overlap and are both very common lead to the same matches.
        lists.dedup_by(|later, earlier| {
            later.0 < earlier.0 + 3 && later.1.len().min(earlier.1.len()) > COMMON
        });
        lists
    }

    /// The places that match around their word too. In a large index each misses the cache, so they are fetched
    /// in a loop of their own, in which the misses overlap.
    fn promising(&self, query: &[u8], lists: &Words) -> Vec<Seed> {
        let (mut found, mut around) = (Vec::new(), Vec::new());
        for lists in lists.chunks(64) {
            for &(in_query, places) in lists {
                around.extend(
                    places
                        .iter()
                        .map(|&place| (in_query, place, surroundings(&self.residues, place as usize))),
                );
            }
            for (in_query, place, other) in around.drain(..) {
                let own = surroundings(query, in_query);
                let score: i32 =
                    (0..own.len()).map(|index| i32::from(self.score(own[index], other[index]))).sum();
                found.extend((score >= WEAKEST_SURROUNDED).then_some((in_query, place)));
            }
        }
        found
    }

    /// Keeps the best gap-free match through a place, unless it is weak, and tells how far it reaches after it.
    #[inline(never)]
    fn extend(
        &self,
        (bases, head): (&[u8], usize),
        query: (&[u8], &[u8]),
        place: usize,
        found: &mut Vec<Match>,
    ) -> u32 {
        let (residues, in_query) = (self.residues.split_at(place), query.0.len());
        let (before, gain_before) = self.best_prefix(query.0.iter().rev().zip(residues.0.iter().rev()));
        let (after, gain_after) = self.best_prefix(query.1.iter().zip(residues.1));
        if gain_before + gain_after >= WEAKEST {
            let (protein, query) =
                (self.protein_at(place), head + 3 * (in_query - before)..head + 3 * (in_query + after));
            let start = 3 * (place - before - self.protein_starts[protein]);
            let bonus = nucleotide_bonus(&bases[query.clone()], &self.genes[protein][start..]);
            found.push(Match { protein, query, start, score: gain_before + gain_after + bonus });
        }
        after as u32
    }

    #[inline]
    fn score(&self, x: u8, y: u8) -> i8 {
        self.scores[usize::from(x % 32)][usize::from(y % 32)]
    }

    fn protein_at(&self, place: usize) -> usize {
        let earlier = self.protein_near(place as u32);
        earlier + self.protein_starts[earlier + 1..].iter().take_while(|&&start| start <= place).count()
    }

    #[inline]
    fn best_prefix<'r>(&self, pairs: impl Iterator<Item = (&'r u8, &'r u8)>) -> (usize, i32) {
        // The length rides in the low bits of the sum, so that the best of both takes no branch.
        let (mut sum, mut best) = (0_i64, 0);
        for (&x, &y) in pairs {
            sum += (i64::from(self.score(x, y)) << 32) + 1;
            best = best.max(sum);
            if sum < best - (DROP << 32) {
                break;
            }
        }
        (best as u32 as usize, (best >> 32) as i32)
    }
}

/// What ranks references whose proteins match equally well. It is nothing once a quarter of the bases differ.
fn nucleotide_bonus(query: &[u8], gene: &[u8]) -> i32 {
    let differences = Block { start: [0, 0], length: query.len() }.count([query, gene], |x, y| x != y);
    (query.len() as i32 / 2 - 2 * differences as i32).max(0)
}

/// A word of the longest kind with the residues around it; nothing that matches, if it lies too near an end.
#[inline]
fn surroundings(residues: &[u8], place: usize) -> [u8; 16] {
    let around = place.checked_sub(5).and_then(|start| residues[start..].first_chunk());
    around.copied().unwrap_or([BETWEEN; 16])
}

/// Hands over each word after its place. Repeats of one or two letters are left out: they are common and tell little.
#[inline]
fn for_each_word(residues: &[u8], length: usize, mut take: impl FnMut(usize, usize)) {
    let first_digit = WORD_LETTERS.pow(length as u32 - 1);
    // The last letters as a number, how many of them may be in a word, and how many repeat the one two back.
    let (mut word, mut plain, mut repeated) = (0, 0, 0);
    for (place, &letter) in residues.iter().enumerate() {
        repeated = if place >= 2 && residues[place - 2] == letter { repeated + 1 } else { 0 };
        (word, plain) = match usize::from(letter) {
            letter @ ..WORD_LETTERS => (word * WORD_LETTERS + letter, plain + 1),
            _ => (0, 0),
        };
        if plain >= length {
            let start = place + 1 - length;
            if repeated + 2 < length {
                take(start, word);
            }
            word -= first_digit * usize::from(residues[start]);
        }
    }
}
