//! The references' translations, and the gap-free matches of a query with them.

use std::ops::Range;

use anyhow::{Result, ensure};

use crate::alignment::Block;
use crate::scoring::{AMINO_ACIDS, Preset};
use crate::seq::GeneticCode;

/// The mark between two proteins.
pub const BETWEEN: u8 = AMINO_ACIDS.len() as u8;
/// An extension stops this far below its best, in the units of the presets' matrix.
const DROP: i64 = 14;
/// A weaker match is dropped.
const WEAKEST: i32 = 28;
const STEP: usize = 4;

/// Codons of a query that match some of a protein's without a gap.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Match {
    pub protein: usize,
    /// The nucleotides of the query.
    pub query: Range<usize>,
    /// The nucleotides of the protein's gene before it.
    pub start: usize,
    pub score: i32,
}

pub struct Proteins<'a> {
    pub genes: Vec<&'a [u8]>,
    code: GeneticCode,
    /// All of them end to end, as ranks in [`AMINO_ACIDS`].
    pub residues: Vec<u8>,
    protein_starts: Vec<usize>,
    /// The protein at every [`STEP`]-th residue.
    proteins_by_step: Vec<u32>,
    scores: [[i8; 32]; 32],
    ranks: [u8; 256],
}

impl<'a> Proteins<'a> {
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
        Ok(Proteins { genes, code: code.clone(), residues, protein_starts, proteins_by_step, scores, ranks })
    }

    pub fn translated(&self, bases: &[u8]) -> Vec<u8> {
        self.code.translate_all(bases).map(|letter| self.ranks[usize::from(letter)]).collect()
    }

    /// The residue that starts at each position.
    pub fn ranks_in_every_frame(&self, bases: &[u8]) -> Vec<u8> {
        let mut residues = self.code.translate_every_frame(bases);
        residues.iter_mut().for_each(|letter| *letter = self.ranks[usize::from(*letter)]);
        residues
    }

    /// The protein at a place; or within its first few residues, perhaps the one before.
    #[inline]
    pub fn protein_near(&self, place: u32) -> usize {
        self.proteins_by_step[place as usize / STEP] as usize
    }

    /// Keeps the best gap-free match through a place, unless it is weak, and tells how far it reaches after it.
    #[inline(never)]
    pub fn extend(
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
            let query = head + 3 * (in_query - before)..head + 3 * (in_query + after);
            found.push(self.matched(bases, query, place - before, gain_before + gain_after));
        }
        after as u32
    }

    /// The match of some nucleotides with the residues from a place on, whose amino acids have this score.
    pub fn matched(&self, bases: &[u8], query: Range<usize>, place: usize, score: i32) -> Match {
        let protein = self.protein_at(place);
        let start = 3 * (place - self.protein_starts[protein]);
        let bonus = nucleotide_bonus(&bases[query.clone()], &self.genes[protein][start..]);
        Match { protein, query, start, score: score + bonus }
    }

    #[inline]
    pub fn score(&self, x: u8, y: u8) -> i8 {
        self.scores[usize::from(x % 32)][usize::from(y % 32)]
    }

    fn protein_at(&self, place: usize) -> usize {
        let earlier = self.protein_near(place as u32);
        earlier + self.protein_starts[earlier + 1..].iter().take_while(|&&start| start <= place).count()
    }

    #[inline]
    pub fn best_prefix<'r>(&self, pairs: impl Iterator<Item = (&'r u8, &'r u8)>) -> (usize, i32) {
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
