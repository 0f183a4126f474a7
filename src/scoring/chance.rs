//! The scores that unrelated sequences reach by chance.

use super::Score;

/// The significance threshold for a local score under the `distant` preset. Unrelated DNA reaches the threshold in
/// fewer than 1 in 1,000 searches of this size.
pub fn threshold(one_length: usize, other_length: usize) -> Score {
    let cells = one_length as f64 * other_length as f64;
    Score::whole((3.2 * cells.max(1e4).ln()).ceil() as i64)
}

/// Karlin-Altschul statistics of local BLOSUM62 scores between unrelated proteins: E = K m n exp(-lambda S).
pub struct KarlinAltschul {
    /// The nats in one unit of score.
    pub lambda: f64,
    k: f64,
}

impl KarlinAltschul {
    /// The values that BLAST uses for alignments without gaps.
    pub const UNGAPPED: Self = KarlinAltschul { lambda: 0.3176, k: 0.134 };
    /// The values that BLAST uses for gaps that open at 11 and extend at 1.
    pub const GAPPED: Self = KarlinAltschul { lambda: 0.267, k: 0.041 };

    /// The score that has this E-value in a search of `cells` pairs of codons.
    pub fn score_for(&self, e_value: f64, cells: f64) -> f64 {
        (self.k * cells / e_value).max(1.0).ln() / self.lambda
    }
}

/// The ungapped BLOSUM62 score that has an E-value of 1 in a search of `cells` pairs of codons.
pub fn ungapped_chance_score(cells: f64) -> i32 {
    KarlinAltschul::UNGAPPED.score_for(1.0, cells).round() as i32
}
