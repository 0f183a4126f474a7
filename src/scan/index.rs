//! Short words of the references' proteins, and the gap-free matches that they lead to.
//!
//! This is the heuristic of `scan` and `msa`: a relative with no word in common is never aligned.

use std::ops::Range;

use anyhow::{Result, ensure};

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
/// How many diagonals remember how far they have been extended.
const DIAGONALS: usize = 1 << 14;
const STEP: usize = 32;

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

/// One thread's memory of how far each diagonal has been extended.
pub struct Extended {
    /// A diagonal, and the place in the query up to which it is done.
    ends: Vec<(u32, u32)>,
    /// Added to those places, so that nothing need be cleared between queries.
    passed: u32,
}

impl Extended {
    pub fn new() -> Extended {
        Extended { ends: vec![(0, 0); DIAGONALS], passed: 0 }
    }
}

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
        words(&residues, word_length).for_each(|(_, word)| word_starts[word] += 1);
        let mut total = 0;
        word_starts.iter_mut().for_each(|count| (total, *count) = (total + *count, total + *count));
        let mut places = vec![0; total as usize];
        for (place, word) in words(&residues, word_length) {
            word_starts[word] -= 1;
            places[word_starts[word] as usize] = place as u32;
        }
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

    /// The matches of one strand, in its three frames.
    pub fn matches(&self, bases: &[u8], extended: &mut Extended) -> Vec<Match> {
        let mut found = Vec::new();
        (0..bases.len().min(3)).for_each(|head| self.add_matches(bases, head, extended, &mut found));
        found
    }

    /// Adds the matches of the frame that starts after `head` nucleotides.
    fn add_matches(&self, bases: &[u8], head: usize, extended: &mut Extended, found: &mut Vec<Match>) {
        let ranks = self.code.translate_all(&bases[head..]).map(|letter| self.ranks[usize::from(letter)]);
        let query: Vec<_> = ranks.collect();
        if extended.passed.checked_add(query.len() as u32 + 1).is_none() {
            *extended = Extended::new();
        }
        let mut extend = |in_query: usize, place: u32| {
            let (here, diagonal) = (extended.passed + in_query as u32, place.wrapping_sub(in_query as u32));
            let done = &mut extended.ends[diagonal as usize % DIAGONALS];
            if done.0 != diagonal || done.1 <= here {
                let (before, after, score) = self.extension(query.split_at(in_query), place as usize);
                *done = (diagonal, here + after as u32);
                if score >= WEAKEST {
                    let protein = self.protein_at(place as usize);
                    let query = head + 3 * (in_query - before)..head + 3 * (in_query + after);
                    let start = 3 * (place as usize - before - self.protein_starts[protein]);
                    let score =
                        score + nucleotide_bonus(&bases[query.clone()], &self.genes[protein][start..]);
                    found.push(Match { protein, query, start, score });
                }
            }
        };
        // In a large index each step misses the cache. In separate loops, the misses overlap.
        let places =
            |word: usize| &self.places[self.word_starts[word] as usize..self.word_starts[word + 1] as usize];
        let lists: Vec<_> =
            words(&query, self.word_length).map(|(in_query, word)| (in_query, places(word))).collect();
        for lists in lists.chunks(64) {
            let hits = lists
                .iter()
                .flat_map(|&(in_query, places)| places.iter().map(move |&place| (in_query, place)));
            if self.word_length < LONGEST_WORD {
                hits.for_each(|(in_query, place)| extend(in_query, place));
                continue;
            }
            let around: Vec<_> = hits
                .map(|(in_query, place)| (in_query, place, surroundings(&self.residues, place as usize)))
                .collect();
            for (in_query, place, other) in around {
                let pairs = surroundings(&query, in_query).into_iter().zip(other);
                if pairs.map(|(x, y)| i32::from(self.score(x, y))).sum::<i32>() >= WEAKEST_SURROUNDED {
                    extend(in_query, place);
                }
            }
        }
        extended.passed += query.len() as u32 + 1;
    }

    /// How far the best gap-free match reaches before and after a place, and its score.
    fn extension(&self, query: (&[u8], &[u8]), place: usize) -> (usize, usize, i32) {
        let protein = self.residues.split_at(place);
        let (before, gain_before) = self.best_prefix(query.0.iter().rev().zip(protein.0.iter().rev()));
        let (after, gain_after) = self.best_prefix(query.1.iter().zip(protein.1));
        (before, after, gain_before + gain_after)
    }

    #[inline]
    fn score(&self, x: u8, y: u8) -> i8 {
        self.scores[usize::from(x % 32)][usize::from(y % 32)]
    }

    fn protein_at(&self, place: usize) -> usize {
        let earlier = self.proteins_by_step[place / STEP] as usize;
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
    let differences: u32 = query.iter().zip(gene).map(|(x, y)| u32::from(x != y)).sum();
    (query.len() as i32 / 2 - 2 * differences as i32).max(0)
}

/// A word of the longest kind with the residues around it; nothing that matches, if it lies too near an end.
#[inline]
fn surroundings(residues: &[u8], place: usize) -> [u8; 16] {
    let around = place.checked_sub(5).and_then(|start| residues[start..].first_chunk());
    around.copied().unwrap_or([BETWEEN; 16])
}

/// Each word with its place. Repeats of one or two letters are left out: they are common and tell little.
fn words(residues: &[u8], length: usize) -> impl Iterator<Item = (usize, usize)> {
    residues.windows(length).enumerate().filter_map(move |(place, letters)| {
        let is_plain = letters.iter().all(|&letter| usize::from(letter) < WORD_LETTERS)
            && letters[2..] != letters[..length - 2];
        is_plain.then(|| {
            (place, letters.iter().fold(0, |word, &letter| word * WORD_LETTERS + usize::from(letter)))
        })
    })
}
