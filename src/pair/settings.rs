//! What the user has asked of every pair.

use std::str::FromStr;

use crate::engine::{Baseline, Pruning, SimdLevel, Weights};
use crate::scoring::Preset;

/// Where a pair's alignment comes from.
#[derive(Debug, Clone, Copy)]
pub enum Method {
    /// The optimum of Definition 3.
    Exact(SimdLevel, Pruning),
    /// The paper's recurrences.
    Published,
    /// A Needleman-Wunsch baseline.
    Baseline(Baseline),
    /// The gapped rows of the input.
    Given,
}

/// Where a sequence's first whole codon starts.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Frame {
    Fixed(usize),
    Auto,
}

impl FromStr for Frame {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Frame, Self::Err> {
        match (text, text.parse()) {
            ("auto", _) => Ok(Frame::Auto),
            (_, Ok(frame @ 1..=3)) => Ok(Frame::Fixed(frame)),
            _ => Err("a frame is 1, 2, 3 or auto"),
        }
    }
}

/// How every pair of a run is aligned.
pub struct Settings {
    /// The scheme, and its form for the exact engine.
    pub weights: Weights,
    pub method: Method,
    /// For A and for B.
    pub frames: [Frame; 2],
    /// Whether B's reverse complement is tried too.
    pub both_strands: bool,
    /// The preset whose costs are in use unchanged, if any.
    pub preset: Option<Preset>,
}
