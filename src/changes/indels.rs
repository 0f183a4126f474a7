//! The position and the HGVS name of the indel behind each shifted region of a pair.

use std::cell::LazyCell;

use super::change::Edit;
use super::{Changes, Effect, Gene};
use crate::alignment::{Alignment, Block, Frameshift, Indel, Side, Stretch};
use crate::pair::Report;

/// The longest insertion that gets a name, in nucleotides. An HGVS name spells out every inserted nucleotide.
const LONGEST_NAMED: usize = 30;

impl Report<'_> {
    /// For each of the [`Report::events`], the HGVS names of its indel as `scan` would give them.
    pub fn indel_names(&self) -> Vec<Option<String>> {
        let (_, causes, alignments) = self.causes();
        let changes = Vec::from_iter(alignments.iter().map(|alignment| {
            let ([a, b], blocks) = (alignment.cds, Vec::from_iter(alignment.path.blocks()));
            LazyCell::new(move || Changes::new(Gene::new(a, &self.scheme.code), b.bases, &blocks))
        }));
        let name = |Cause { indel, alignment }| {
            let (before, _) = blocks_around(&alignments[alignment], indel)?;
            let changes = &changes[alignment];
            // `Changes` has shifted the gap toward the 3' end, but not past another gap.
            let is_later_gap =
                |gap: &Edit| gap.lost.end >= before.end()[Side::A] && gap.gained.end >= before.end()[Side::B];
            let index =
                changes.list.iter().position(|change| change.gap.as_ref().is_some_and(is_later_gap))?;
            let mutation = changes.mutation(index);
            (changes.list[index].effect == Effect::Frameshift
                && changes.list[index].edit.gained.len() <= LONGEST_NAMED)
                .then(|| format!("{}, {}", mutation.nucleotide, mutation.protein))
        };
        causes.into_iter().map(|cause| name(cause?)).collect()
    }

    /// The shifted regions that are reported, the indel that causes each, and the alignments that the indels were read
    /// from.
    pub(super) fn causes(&self) -> (Vec<Frameshift>, Vec<Option<Cause>>, Vec<Alignment<'_>>) {
        let (regions, _) = self.shifted_regions();
        let mut causes = Vec::from_iter(
            regions.iter().map(|region| region.cause.map(|indel| Cause { indel, alignment: 0 })),
        );
        let mut alignments = Vec::from_iter(regions.first().map(|_| self.alignment().clone()));
        if !self.is_refined() && !regions.is_empty() {
            // Refinement may remove a doubtful region. The alignment whose gaps were only slid still has that region.
            for finer in self.finer_alignments() {
                adopt_causes(&regions, &finer.frameshifts(self.scheme), alignments.len(), &mut causes);
                alignments.push(finer);
            }
        }
        (regions, causes, alignments)
    }
}

/// An indel, and the index of the alignment that places the indel best.
#[derive(Clone, Copy)]
pub(super) struct Cause {
    pub indel: Indel,
    pub alignment: usize,
}

/// Replaces the cause of each region with the cause of the matching region in `better`, if there is a match with a
/// cause.
fn adopt_causes(
    regions: &[Frameshift],
    mut better: &[Frameshift],
    alignment: usize,
    causes: &mut [Option<Cause>],
) {
    for (region, cause) in regions.iter().zip(causes) {
        let span = &region.span[Side::A];
        better = &better[better.partition_point(|other| other.span[Side::A].end <= span.start)..];
        let overlapping = better.iter().take_while(|other| other.span[Side::A].start < span.end);
        let alike = overlapping.enumerate().filter(|(_, other)| other.shift == region.shift);
        if let Some((index, same)) =
            alike.min_by_key(|(_, other)| other.span[Side::A].start.abs_diff(span.start))
        {
            (*cause, better) =
                (same.cause.map(|indel| Cause { indel, alignment }).or(*cause), &better[index + 1..]);
        }
    }
}

/// The blocks on both sides of an indel's first gap. `None` at an end of the alignment.
fn blocks_around(alignment: &Alignment, indel: Indel) -> Option<(Block, Block)> {
    let block = |stretch: Stretch| Block { start: stretch.start, length: stretch.length };
    let before = alignment.paired().take_while(|stretch| stretch.column < indel.column).last()?;
    Some((block(before), block(alignment.paired().find(|stretch| stretch.column > indel.column)?)))
}

/// The lowest and the highest position in the input after which an indel may lie.
pub(super) fn equivalent_places(alignment: &Alignment, indel: Indel) -> [usize; 2] {
    let only_gap = blocks_around(alignment, indel)
        .filter(|&(before, after)| before.gaps_to(after)[indel.side.other()] == indel.length);
    let [left, right] =
        only_gap.map_or([0, 0], |(before, after)| before.play(after, alignment.cds.map(|cds| cds.bases)));
    let [x, y] = [indel.offset - left, indel.offset + right]
        .map(|offset| alignment.cds[indel.side].coordinate_of_break(offset));
    [x.min(y), x.max(y)]
}
