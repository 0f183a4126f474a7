//! Whether an alignment that was made without introns seems to have some.

use std::sync::LazyLock;

use crate::changes::Changes;
use crate::map::SpliceSites;
use crate::map::params::BACTERIAL_CODES;

/// In nucleotides: how far from the intron an aligner may put its gap, and the shortest intron that is considered.
const MISPLACED: usize = 12;
const SHORTEST: usize = 30;
/// In nats: what both sites must score. Chance gives that to about one insertion in a thousand.
const CONVINCING: f64 = 8.7;

static SITES: LazyLock<SpliceSites> = LazyLock::new(|| SpliceSites::new(&[], &[], [0.25; 4]));

/// Whether some long insertion has a good donor and acceptor at its ends.
pub fn seems_unspliced(changes: &Changes) -> bool {
    let (query, mut gaps) = (changes.query, changes.list.iter().filter_map(|change| change.gap.as_ref()));
    !BACTERIAL_CODES.contains(&changes.gene.code.id)
        && gaps.any(|gap| {
            let length = gap.gained.len().saturating_sub(gap.lost.len());
            let mut starts =
                gap.gained.start.saturating_sub(MISPLACED)..=gap.gained.start + gap.lost.len() + MISPLACED;
            length >= SHORTEST
                && starts.any(|start| {
                    start + length <= query.len() && SITES.nats_of(query, start..start + length) >= CONVINCING
                })
        })
}
