//! The engines, which find a best alignment. An engine sees only whole codons; incomplete codons are put back
//! afterwards.

mod anchors;
mod automaton;
mod baseline;
mod block;
mod exact;
mod problem;
mod published;
mod simd_level;
#[cfg(test)]
pub mod tests;
pub mod vector;
mod weights;

pub use baseline::Baseline;
pub use exact::{Exact, Pruning};
pub use published::align_published;
pub use simd_level::SimdLevel;
pub use weights::Weights;

use anyhow::{Result, ensure};

use crate::alignment::Path;
use crate::scoring::Score;

/// How much of the answer is needed.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Goal {
    /// The score, in linear memory.
    Score,
    /// The score and the columns.
    Path,
}

/// A best score and, if the [`Goal`] asked for it, a path that has it.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Solution {
    /// The optimum.
    pub score: Score,
    /// The columns.
    pub path: Option<Path>,
}

/// Refuses a traceback table of more than 1 GiB, which the scalar aligners would keep whole.
fn ensure_table_fits(lengths: [usize; 2], cell_bytes: usize, why: &str) -> Result<()> {
    let gib = (lengths[0] + 1) as f64 * (lengths[1] + 1) as f64 * cell_bytes as f64 / f64::from(1 << 30);
    ensure!(gib <= 1.0, "this pair needs a table of {gib:.1} GiB, over the limit of 1 GiB: {why}");
    Ok(())
}
