//! `--strand auto`: which of two sequences to reverse-complement.

use crate::seq::Strand::{self, Forward, Reverse};
use crate::seq::{GeneticCode, coding_strand};

/// The log-odds, in nats, that leave no doubt about a sequence's strand. No fragment of a coding strand in the
/// benchmark of `docs/accuracy.md` looks reversed by this much.
const SURE: f64 = 12.0;

/// The strands of A and B for two hypotheses: that the input has both on the same strand, and on opposite strands.
///
/// An alignment's score tells those two apart. It cannot tell a strand that codes from one that does not, since
/// two reverse strands align as well as two coding ones. The sequences' own codons decide that.
pub fn hypotheses(bases: [&[u8]; 2], code: &GeneticCode) -> [[Strand; 2]; 2] {
    let [a, b] = bases.map(|bases| coding_strand::forward_log_odds(bases, code));
    let same = if a + b < -2.0 * SURE { [Reverse; 2] } else { [Forward; 2] };
    // If both sequences surely code as given, B lies antisense to A, and is shown in A's frame.
    let opposite = if a < b && a < SURE { [Reverse, Forward] } else { [Forward, Reverse] };
    [same, opposite]
}
