//! Runs of N, whose true length is unknown. No command reports a gap beside a long run of N as a frameshift.

use std::ops::Range;

use crate::alignment::{Block, Side};

/// A run of this many N may stand for a gap in an assembly. NCBI draws the line here too.
const ASSEMBLY_GAP: usize = 10;
/// The most nucleotides that an aligner may pair between a run of N and the gap that the run causes.
const SLACK: usize = 2;

/// Whether a long run of N lies in or beside a span.
pub fn is_near(bases: &[u8], span: Range<usize>) -> bool {
    let reach = ASSEMBLY_GAP + SLACK;
    let around = &bases[span.start.saturating_sub(reach)..bases.len().min(span.end + reach)];
    around.split(|&letter| letter != b'N').any(|run| run.len() >= ASSEMBLY_GAP)
}

/// The long runs of N in a span.
pub fn runs(bases: &[u8], span: Range<usize>) -> Vec<Range<usize>> {
    let mut end = span.start;
    let placed = bases[span].chunk_by(|x, y| x == y).filter_map(|run| {
        end += run.len();
        (run[0] == b'N' && run.len() >= ASSEMBLY_GAP).then(|| end - run.len()..end)
    });
    placed.collect()
}

/// Whether the gap between two blocks lies in or beside a long run of N, at any of the gap's equivalent positions.
pub fn hides_gap(bases: [&[u8]; 2], before: Block, after: Block) -> bool {
    let [left, right] = before.play(after, bases);
    Side::BOTH
        .into_iter()
        .any(|side| is_near(bases[side], before.end()[side] - left..after.start[side] + right))
}
