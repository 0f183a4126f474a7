//! `--exhaustive`: anchors from the exact pairwise engine, in the place of those from k-mers.

use anyhow::Result;

use super::anchor::{Anchor, Ungapped};
use super::{Mapper, Query};
use crate::alignment::Side;
use crate::coord::{RefPos, StrandPos};
use crate::engine::Goal;
use crate::pair::Aligner;
use crate::scoring::{Preset, threshold};
use crate::seq::{Cds, Strand};

impl Mapper<'_> {
    /// Aligns every reference with a strand in every frame, and goes on to the left and right of each local optimum.
    pub(super) fn anchors_by_engine(
        &self,
        query: &Query,
        number: usize,
        strand: Strand,
    ) -> Result<Vec<Anchor>> {
        let (bases, references, mut anchors) = (query.on(strand), self.references, Vec::new());
        let (mut aligner, weights) =
            (Aligner::new(self.settings, None), self.settings.costing.weights(Some(Preset::Distant)));
        let least = Some(threshold(bases.len(), 3 * references.proteins.total));
        for reference in (0..references.len()).filter(|&own| references.representative_of(own) == own) {
            let (cds, mut left) =
                (references[reference].cds(), Vec::from_iter((1..=3).map(|frame| (frame, 0..bases.len()))));
            while let Some((frame, span)) = left.pop() {
                let pair = [cds, Cds::new(&bases[span.clone()], frame)];
                let path = aligner.optimum(pair, weights, Goal::Path, least)?.and_then(|found| found.path);
                let blocks = Vec::from_iter(path.iter().flat_map(|path| path.blocks()));
                let (Some(first), Some(last)) = (blocks.first(), blocks.last()) else { continue };
                let (start, end) = (first.start[Side::B], last.end()[Side::B] / 3 * 3);
                left.extend(
                    [span.start..span.start + start, span.start + end.max(3)..span.end]
                        .map(|rest| (frame, rest)),
                );
                for block in blocks {
                    let codons = cds.codons_within(block.span(Side::A));
                    let on_strand =
                        StrandPos(span.start + block.start[Side::B] + codons.start - block.start[Side::A]);
                    let hit =
                        Ungapped { on_reference: RefPos(codons.start), on_strand, length: codons.len() };
                    if hit.length > 0 {
                        let score = self.score_ungapped(reference, hit, bases);
                        anchors.push(Anchor {
                            reference: reference as u32,
                            query: number as u32,
                            strand,
                            hit,
                            orf: hit.on_strand.0 as u32,
                            score,
                            is_echo: false,
                            is_repeat: false,
                        });
                    }
                }
            }
        }
        Ok(anchors)
    }
}
