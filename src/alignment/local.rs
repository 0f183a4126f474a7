//! The part of an alignment that counts under `--ends local` (see `docs/methods/model.md`).

use std::ops::Range;

use super::{Alignment, Block, Column, Path, Side};
use crate::seq::Cds;

impl Alignment<'_> {
    /// The columns from the first pair to the last.
    pub fn paired_columns(&self) -> Range<usize> {
        let (mut paired, empty) =
            (self.paired().map(|stretch| stretch.column..stretch.column + stretch.length), 0..0);
        let first = paired.next().unwrap_or(empty);
        first.start..paired.last().map_or(first.end, |last| last.end)
    }

    /// The places before the first pair and after the last; none if nothing is paired.
    pub fn paired_ends(&self) -> Option<([usize; 2], [usize; 2])> {
        Some((self.path.blocks().next()?.start, self.path.blocks().last()?.end()))
    }

    /// Takes a path through the whole codons, and unpairs everything outside the part that is scored. At each end of
    /// the scored part, one sequence is at a codon boundary. If that boundary cuts a codon of the other sequence, the
    /// rest of the cut codon must be paired in adjacent columns.
    pub(super) fn scored_part(core: &Path, lengths: [usize; 2]) -> Path {
        let blocks: Vec<_> = core.blocks().collect();
        // The number of pairs to drop from one end of a block, given how many nucleotides each sequence has left before
        // its next codon boundary.
        let surplus = |block: Block, [a, b]: [usize; 2]| {
            let fits = |&skipped: &usize| {
                let left = [a, b].map(|left| (left + 3 - skipped) % 3);
                left.contains(&0) && skipped + (left[0] + left[1]).max(1) <= block.length
            };
            (0..3).find(fits)
        };
        let start = |&block: &Block| Some(block.at(surplus(block, block.start.map(|at| (3 - at % 3) % 3))?));
        let end =
            |&block: &Block| Some(block.at(block.length - surplus(block, block.end().map(|at| at % 3))?));
        match blocks.iter().find_map(start).zip(blocks.iter().rev().find_map(end)) {
            Some((start, end)) if start[0] < end[0] => core.between(start, end).flanked(start, lengths),
            _ => Path::through(&[], lengths),
        }
    }

    /// Completes a local alignment of the whole codons. An incomplete codon is paired if the alignment
    /// reaches it.
    pub fn from_local_core<'a>(cds: [Cds<'a>; 2], core: &Path) -> Alignment<'a> {
        let lengths = cds.map(|cds| cds.bases.len());
        let Some((first, last)) = core.blocks().next().zip(core.blocks().last()) else {
            return Alignment { cds, path: Path::through(&[], lengths) };
        };
        let [start, end] =
            [first.start, last.end()].map(|at| Side::BOTH.map(|side| at[side] + cds[side].head()));
        let reaches = |at: [usize; 2], edge: fn(Range<usize>) -> usize| {
            Side::BOTH.iter().any(|&side| at[side] == edge(cds[side].core()))
        };
        let before = if reaches(start, |core| core.start) { start[0].min(start[1]) } else { 0 };
        let after =
            if reaches(end, |core| core.end) { (lengths[0] - end[0]).min(lengths[1] - end[1]) } else { 0 };
        let mut inner = Path::default();
        inner.push(Column::Pair, before);
        core.between(first.start, last.end())
            .stretches()
            .for_each(|stretch| inner.push(stretch.kind, stretch.length));
        inner.push(Column::Pair, after);
        Alignment { cds, path: inner.flanked(start.map(|start| start - before), lengths) }
    }
}
