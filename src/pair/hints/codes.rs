//! Hints that name another genetic code.

use super::fewest_stops;
use crate::seq::reading_frame::{has_open_frame, internal_stops};
use crate::seq::{Cds, GeneticCode, Record, Source};

/// These rare codes have at most one certain stop codon, so a wrong frame often fits them by chance.
const NEVER_HINTED: [u8; 5] = [14, 27, 28, 31, 33];
/// The genetic codes that users meet most often, with the organisms that use them. Stops alone cannot tell some of
/// these codes apart, so a hint names all that fit. Code 2 has stop codons of its own, and so seldom fits by chance.
const COMMON_CODES: [(u8, &str); 5] = [
    (1, "the standard code"),
    (2, "vertebrate mitochondria"),
    (4, "Mycoplasma, and the mitochondria of moulds and protists"),
    (5, "invertebrate mitochondria"),
    (6, "ciliates"),
];

/// Whether frame 1 is the only frame that makes sense: an annotation says so, or the record starts with ATG.
pub(super) fn has_known_frame(record: &Record) -> bool {
    record.coding.source != Source::Plain || record.bases.starts_with(b"ATG")
}

/// Whether a sequence has no premature stop: in frame 1 if it starts with ATG, and else in any frame.
pub fn has_open_coding_frame(bases: &[u8], code: &GeneticCode) -> bool {
    if bases.starts_with(b"ATG") {
        fewest_stops(&[bases], &[1], code) == 0
    } else {
        has_open_frame(bases, code)
    }
}

/// Whether a frame has an internal stop in each half. A wrong code scatters stops over the whole gene, where a
/// frameshift leaves one side clean.
pub fn are_stops_scattered(bases: &[u8], frame: usize, code: &GeneticCode) -> bool {
    let halves =
        Vec::from_iter(internal_stops(Cds::new(bases, frame), code).map(|stop| 2 * stop < bases.len()));
    halves.first() != halves.last()
}

/// The `--code` options under which one of these frames has no internal stop.
pub(super) fn other_codes(bases: &[u8], frames: &[usize], code: &GeneticCode) -> Option<String> {
    let frames =
        Vec::from_iter(frames.iter().copied().filter(|&frame| are_stops_scattered(bases, frame, code)));
    option_for_codes(|code| frames.iter().any(|&frame| fewest_stops(&[bases], &[frame], code) == 0))
}

/// A `--code` option for each common code that fits. If no common code fits, the option for the first rare code that
/// does.
pub fn option_for_codes(fits: impl Fn(&GeneticCode) -> bool) -> Option<String> {
    let fitting = |id: u8| GeneticCode::new(id).filter(|code| !NEVER_HINTED.contains(&id) && fits(code));
    let common = COMMON_CODES.into_iter().filter(|&(id, _)| fitting(id).is_some());
    let mut named = Vec::from_iter(common.map(|(id, users)| format!("--code {id} ({users})")));
    if named.is_empty() {
        let rare = GeneticCode::ids().find_map(fitting)?;
        named.push(format!("--code {} ({})", rare.id, rare.name));
    }
    Some(named.join(" or "))
}

/// A hint that names the genetic codes under which a record's internal stops disappear. Frame 1 is tried, and the other
/// frames too if the record's frame is unknown.
pub fn code_hint(record: &Record, code: &GeneticCode) -> Option<String> {
    let (bases, stops) = (&record.bases, fewest_stops(&[&record.bases], &[1], code));
    let other_frames: &[usize] = if has_known_frame(record) { &[] } else { &[2, 3] };
    let option = other_codes(bases, &[1], code).or_else(|| other_codes(bases, other_frames, code))?;
    Some(format!(
        "{}: it has {stops} internal stops, but none under another genetic code: try {option}",
        record.place()
    ))
}
