//! `--strand auto`: which of two sequences to reverse-complement.

use crate::seq::Strand::{self, Forward, Reverse};
use crate::seq::{GeneticCode, coding_strand};

/// The log-odds, in nats, at which a strand is taken as certain: about a thousand to one.
const SURE: f64 = 7.0;

/// Whether a sequence, by itself, plainly codes on its reverse strand.
pub fn is_surely_reversed(bases: &[u8], code: &GeneticCode) -> bool {
    coding_strand::forward_log_odds(bases, code) < -SURE
}

/// The strands of A and B for two hypotheses: that the input has both on the same strand, and on opposite strands.
///
/// An alignment's score tells the two hypotheses apart. The score cannot tell a coding strand from a non-coding strand,
/// since two antisense strands align as well as two coding strands. Each sequence's own codons decide that.
pub fn hypotheses(bases: [&[u8]; 2], code: &GeneticCode) -> [[Strand; 2]; 2] {
    let [a, b] = bases.map(|bases| coding_strand::forward_log_odds(bases, code));
    let same = if a + b < -2.0 * SURE { [Reverse; 2] } else { [Forward; 2] };
    // If both sequences surely code as given, B lies antisense to A, and is shown in A's frame.
    let opposite = if a < b && a < SURE { [Reverse, Forward] } else { [Forward, Reverse] };
    [same, opposite]
}
