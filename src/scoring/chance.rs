//! The scores that chance gives.

use super::Score;

/// The least local score, under `distant`, that unrelated DNA reaches in under one of 1,000 searches of this size.
pub fn threshold(one_length: usize, other_length: usize) -> Score {
    let cells = one_length as f64 * other_length as f64;
    Score::whole((3.2 * cells.max(1e4).ln()).ceil() as i64)
}
