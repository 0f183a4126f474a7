//! A pair's shifted regions in the coordinates of the input.

use serde::Serialize;

use super::indels::{Cause, equivalent_places};
use super::unknown;
use crate::alignment::{Alignment, Block, Frameshift, Indel, Side};
use crate::pair::Report;

/// A shifted region as users see it. Positions count from 1 and include both ends.
#[derive(Debug, Serialize)]
pub struct Event {
    pub start_a: usize,
    pub end_a: usize,
    pub start_b: usize,
    pub end_b: usize,
    /// The region's length, in alignment columns.
    pub length: usize,
    pub shift: i8,
    /// The sequence that lacks the indel's nucleotides.
    pub indel_sequence: Option<char>,
    /// The gap lies between this position and the next higher one.
    pub indel_position: Option<usize>,
    pub indel_length: Option<usize>,
    pub restored: bool,
    pub translation_a: String,
    pub translation_b: String,
    pub stops_a: Vec<usize>,
    pub stops_b: Vec<usize>,
    /// The column, counted from 0, at which to mark the region's start.
    #[serde(skip)]
    pub mark: usize,
    /// The lowest and the highest `indel_position` that give the same sequence, as in a run of one base.
    #[serde(skip)]
    pub indel_range: Option<[usize; 2]>,
    /// Whether the printed rows place the gap elsewhere than `indel_position`, as unrefined rows may.
    #[serde(skip)]
    pub rows_differ: bool,
}

impl Report<'_> {
    /// The shifted regions of the rows, in two lists. The first list is reported. The second holds the regions that are
    /// opened and closed only by gaps at runs of N.
    pub fn shifted_regions(&self) -> (Vec<Frameshift>, Vec<Frameshift>) {
        let alignment = self.alignment();
        let (regions, bases) = (alignment.frameshifts(self.scheme), alignment.cds.map(|cds| cds.bases));
        let blocks: Vec<Block> = regions.first().map_or(Vec::new(), |_| alignment.path.blocks().collect());
        let is_hidden = |next: usize| {
            (1..blocks.len()).contains(&next) && unknown::hides_gap(bases, blocks[next - 1], blocks[next])
        };
        let block_from = |position: usize| blocks.partition_point(|block| block.start[Side::A] < position);
        regions.into_iter().partition(|Frameshift { span: [span, _], restored, .. }| {
            !is_hidden(block_from(span.start)) || (*restored && !is_hidden(block_from(span.end)))
        })
    }

    /// The shifted regions that are reported, each with its indel placed at nucleotide resolution.
    pub fn events(&self) -> Vec<Event> {
        let (regions, causes, alignments) = self.causes();
        let event = |(region, cause): (&Frameshift, Option<Cause>)| {
            event(self, region, cause.map(|cause| (cause.indel, &alignments[cause.alignment])))
        };
        regions.iter().zip(causes).map(event).collect()
    }
}

fn event(report: &Report, region: &Frameshift, shown: Option<(Indel, &Alignment)>) -> Event {
    let cause = shown.map(|(indel, _)| indel);
    let (cds, code) = (report.alignment().cds, &report.scheme.code);
    let [(start_a, end_a, translation_a, stops_a), (start_b, end_b, translation_b, stops_b)] = Side::BOTH
        .map(|side| {
            let (cds, span) = (cds[side], &region.span[side]);
            let codons = cds.codons_within(span.clone());
            let bases = cds.bases.get(codons.clone()).unwrap_or_default();
            let stops = code.stops(bases).map(|offset| cds.coordinate(codons.start + offset)).collect();
            (
                cds.coordinate(span.start),
                cds.coordinate(span.end - 1),
                code.translate_all(bases).map(char::from).collect(),
                stops,
            )
        });
    let place = |indel: Indel| (indel.side, indel.offset, indel.length);
    Event {
        start_a,
        end_a,
        start_b,
        end_b,
        length: region.columns.len(),
        shift: region.shift,
        indel_sequence: cause.map(|indel| indel.side.letter()),
        indel_position: cause.map(|indel| cds[indel.side].coordinate_of_break(indel.offset)),
        indel_length: cause.map(|indel| indel.length),
        restored: region.restored,
        translation_a,
        translation_b,
        stops_a,
        stops_b,
        mark: region.cause.map_or(region.columns.start, |indel| indel.column),
        indel_range: shown.map(|(indel, alignment)| equivalent_places(alignment, indel)),
        rows_differ: cause.map(place) != region.cause.map(place),
    }
}
