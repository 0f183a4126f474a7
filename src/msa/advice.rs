//! Hints for a family that is read on the wrong strand, in the wrong code, or with its UTRs.

use bio::alphabets::dna::revcomp;

use super::{GAP_CODON, Kind, Method, Row, letters};
use crate::pair::hints::{are_stops_scattered, has_open_coding_frame, option_for_codes, orf_of_mrna};
use crate::seq::GeneticCode;

/// The most rows that are tried on the other strand, in other genetic codes, or as mRNAs.
const MOST_TRIED: usize = 50;

/// Whether a row has a premature stop in each of its halves.
fn has_scattered_stops(row: &Row) -> bool {
    let length = letters(&row.codons).count();
    let stops = row.events.iter().filter(|event| event.kind == Kind::Stop);
    let halves = Vec::from_iter(stops.map(|stop| 2 * stop.position <= length));
    halves.first() != halves.last()
}

/// Whether two rows have the same codon in a quarter of the first row's codons. Opposite strands share about a tenth.
fn are_homologous(row: &Row, other: &Row) -> bool {
    let own = || row.codons.iter().zip(other.codons.iter()).filter(|(own, _)| **own != GAP_CODON);
    4 * own().filter(|(own, other)| own == other).count() >= own().count()
}

/// If at least half of the rows have a premature stop, suggests options under which most of those rows would have no
/// stop.
pub fn hint(rows: &[Row], method: &Method) -> Option<String> {
    let (troubled, open): (Vec<_>, Vec<_>) =
        rows.iter().partition(|row| row.events.iter().any(|event| event.kind == Kind::Stop));
    if 2 * troubled.len() < rows.len() {
        return None;
    }
    let tried = troubled.iter().step_by(troubled.len().div_ceil(MOST_TRIED));
    let forward = Vec::from_iter(tried.map(|row| Vec::from_iter(letters(&row.codons))));
    let reverse = Vec::from_iter(forward.iter().map(revcomp));
    let are_open = |sequences: &[Vec<u8>], code: &GeneticCode| {
        4 * sequences.iter().filter(|bases| has_open_coding_frame(bases, code)).count() >= 3 * sequences.len()
    };
    if are_open(&forward, method.code()) {
        return None;
    }
    // A wrong strand or code scatters stops over the whole gene. A pseudogene's few stops may vanish by chance.
    let scattered = troubled.iter().filter(|row| has_scattered_stops(row)).count();
    // The alignment may have hidden a gene's later stops behind a false frameshift, so frame 1 is read too.
    let is_scattered_unaligned = || forward.iter().any(|bases| are_stops_scattered(bases, 1, method.code()));
    let is_misread =
        2 * scattered >= troubled.len() || (open.is_empty() && (scattered > 0 || is_scattered_unaligned()));
    let other_code = |sequences: &[Vec<u8>]| option_for_codes(|code| is_misread && are_open(sequences, code));
    let fits_open_row = open.first().is_some_and(|open| troubled.iter().all(|row| are_homologous(row, open)));
    let remedies = [
        (is_misread && !fits_open_row && !method.both_strands && are_open(&reverse, method.code()))
            .then(|| "on the other strand: try --strand auto".into()),
        other_code(&forward).map(|option| format!("under another genetic code: try {option}")),
    ];
    let mut remedies = Vec::from_iter(remedies.into_iter().flatten());
    let mrnas = forward.iter().filter(|bases| orf_of_mrna(bases, method.code()).is_some()).count();
    if 4 * mrnas >= 3 * forward.len() {
        remedies.insert(0, "within one long ORF: if they are mRNAs with their UTRs, try --frame orf".into());
    }
    if remedies.is_empty() {
        remedies.push(format!(
            "on the other strand and under another code: try --strand auto {}",
            other_code(&reverse)?
        ));
    }
    let (troubled, all) = (troubled.len(), rows.len());
    Some(format!(
        "{troubled} of {all} sequences have a premature stop, but most of those have none {}",
        remedies.join(", or ")
    ))
}
