//! The scoring scheme: everything that decides the score of a given alignment.

use super::{Matrix, Score};
use crate::seq::{GeneticCode, nucleotide};

/// The model's constants. All but `nt_match` are zero or negative.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Costs {
    /// The cost of opening a run of InDel codons.
    pub gap_open: Score,
    /// The cost of each InDel codon.
    pub gap_extend: Score,
    /// The cost of each FSinit codon.
    pub fs_open: Score,
    /// The cost of each FSext codon.
    pub fs_extend: Score,
    /// The score of two equal nucleotides.
    pub nt_match: Score,
    /// The score of two different nucleotides.
    pub nt_mismatch: Score,
    /// The cost of each position at which two aligned triplets differ.
    pub codon_mismatch: Score,
}

/// What a sequence pays for reaching past an end of the other.
#[derive(Debug, Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
pub enum Ends {
    /// Gaps at the ends cost the same as other gaps
    Global,
    /// At each end, one sequence may overhang at no cost. Use this for fragments, reads and isoforms
    Free,
    /// Both sequences may overhang at the same end at no cost. Use this if both have flanks, or if they share
    /// only one domain
    Local,
}

/// Costs, matrix, genetic code and rules.
#[derive(Debug, Clone)]
pub struct Scheme {
    /// The model's constants.
    pub costs: Costs,
    /// Scores amino acids.
    pub matrix: Matrix,
    /// Translates triplets.
    pub code: GeneticCode,
    /// How overhangs are charged.
    pub ends: Ends,
    /// Whether gaps may split codons.
    pub frameshifts: bool,
}

impl Scheme {
    /// The paper's `s_aa`, plus `codon_mismatch` for each position that differs.
    pub fn triplets(&self, x: &[u8], y: &[u8]) -> Score {
        let differences = (0..3).filter(|&position| nucleotide::differs(x[position], y[position])).count();
        self.matrix.score(self.code.translate(x), self.code.translate(y))
            + self.costs.codon_mismatch * differences
    }

    /// The paper's `s_an`; 0 if either letter is ambiguous.
    pub fn nucleotides(&self, x: u8, y: u8) -> Score {
        if nucleotide::matches(x, y) {
            self.costs.nt_match
        } else if nucleotide::differs(x, y) {
            self.costs.nt_mismatch
        } else {
            Score(0)
        }
    }

    /// Whether an end of a sequence is open, given the length of the incomplete codon at that end. The other sequence
    /// may overhang an open end without opening a gap or a frameshift.
    pub fn is_open_end(&self, incomplete_length: usize) -> bool {
        self.ends != Ends::Global || incomplete_length > 0
    }

    /// The cost of a whole codon past an open end.
    pub fn overhang(&self) -> Score {
        if self.ends == Ends::Global { self.costs.gap_extend } else { Score(0) }
    }
}
