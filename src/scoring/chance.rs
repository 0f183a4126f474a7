//! The scores that chance gives.

use super::Score;

/// The least local score, under `distant`, that unrelated DNA reaches in under one of 1,000 searches of this size.
pub fn threshold(one_length: usize, other_length: usize) -> Score {
    let cells = one_length as f64 * other_length as f64;
    Score::whole((3.2 * cells.max(1e4).ln()).ceil() as i64)
}

/// The score under the presets' matrix that chance gives about once, without a gap, among so many pairs of codons.
/// The constants are Karlin and Altschul's for BLOSUM62.
pub fn gap_free_chance(cells: f64) -> i32 {
    ((0.134 * cells).max(1.0).ln() / 0.3176).round() as i32
}
