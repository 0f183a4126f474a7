//! A pair's frameshifts in the coordinates of the input.

use serde::Serialize;

use super::Report;
use crate::alignment::{Frameshift, Side};

/// A shifted region as users see it. Positions count from 1 and include both ends.
#[derive(Debug, Serialize)]
pub struct Event {
    pub start_a: usize,
    pub end_a: usize,
    pub start_b: usize,
    pub end_b: usize,
    /// In columns.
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
    /// The column, from 0, at which to mark its start.
    #[serde(skip)]
    pub mark: usize,
}

impl Report<'_> {
    /// The shifted regions.
    pub fn events(&self) -> Vec<Event> {
        self.alignment().frameshifts(self.scheme).iter().map(|region| event(self, region)).collect()
    }
}

fn event(report: &Report, region: &Frameshift) -> Event {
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
    Event {
        start_a,
        end_a,
        start_b,
        end_b,
        length: region.columns.len(),
        shift: region.shift,
        indel_sequence: region.cause.map(|indel| indel.side.letter()),
        indel_position: region.cause.map(|indel| cds[indel.side].coordinate_of_break(indel.offset)),
        indel_length: region.cause.map(|indel| indel.length),
        restored: region.restored,
        translation_a,
        translation_b,
        stops_a,
        stops_b,
        mark: region.cause.map_or(region.columns.start, |indel| indel.column),
    }
}
