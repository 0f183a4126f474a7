//! Whether an alignment that was made without introns seems to have some.

use super::BACTERIAL_CODES;
use super::splice::{SHORTEST_INTRON, sites};
use crate::changes::Changes;

/// An aligner may put a gap so many nucleotides from the intron.
const MISPLACED: usize = 12;
/// What both sites must score. Chance gives that to about one insertion in a thousand.
const CONVINCING: i32 = 50;

/// Whether some long insertion has a good donor and acceptor at its ends.
pub fn seems_unspliced(changes: &Changes) -> bool {
    let query = changes.query;
    let mut gaps = changes.list.iter().filter_map(|change| change.gap.as_ref());
    !BACTERIAL_CODES.contains(&changes.gene.code.id)
        && gaps.any(|gap| {
            let length = gap.gained.len().saturating_sub(gap.lost.len());
            let mut starts =
                gap.gained.start.saturating_sub(MISPLACED)..=gap.gained.start + gap.lost.len() + MISPLACED;
            let score = |start: usize| sites::donor(query, start) + sites::acceptor(query, start + length)[0];
            length >= SHORTEST_INTRON
                && starts.any(|start| start + length <= query.len() && score(start) >= CONVINCING)
        })
}
