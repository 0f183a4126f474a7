//! Advice on options, drawn from the input.

use bio::alphabets::dna::revcomp;

use super::{Frame, Report, Settings};
use crate::scoring::Preset;
use crate::seq::reading_frame::internal_stops;
use crate::seq::{Cds, GeneticCode, Record};

/// A pseudogene or a sequencing error explains this many stops as well as another reading does.
const TOLERATED_STOPS: usize = 2;
/// Codes 27, 28 and 31 have no certain stop, so they would fit anything.
const CODES_WITHOUT_STOPS: [u8; 3] = [27, 28, 31];

/// The fewest internal stops over some frames of some strands.
fn fewest_stops(strands: &[&[u8]], frames: &[usize], code: &GeneticCode) -> usize {
    let readings = strands.iter().flat_map(|bases| frames.iter().map(|&frame| Cds::new(bases, frame)));
    readings.map(|cds| internal_stops(cds, code).count()).min().unwrap_or(0)
}

fn frames_tried(settings: &Settings) -> Vec<usize> {
    let is_tried = |frame: &usize| {
        settings.frames.iter().any(|&choice| choice == Frame::Auto || choice == Frame::Fixed(*frame))
    };
    (1..=3).filter(is_tried).collect()
}

/// The number of internal stops in a record, if no reading that the run will try is nearly free of them.
pub fn unexplained_stops(record: &Record, settings: &Settings) -> Option<usize> {
    let (frames, code) = (frames_tried(settings), &settings.weights.scheme.code);
    let stops = fewest_stops(&[&record.bases], &frames, code);
    let reverse_fits = || {
        settings.both_strands && fewest_stops(&[&revcomp(&record.bases)], &frames, code) <= TOLERATED_STOPS
    };
    (stops > TOLERATED_STOPS && !reverse_fits()).then_some(stops)
}

/// Names the options under which a record with internal stops has none.
pub fn reading_hint(record: &Record, stops: usize, settings: &Settings) -> Option<String> {
    let (frames, code) = (frames_tried(settings), &settings.weights.scheme.code);
    let (forward, reverse) = (record.bases.as_slice(), revcomp(&record.bases));
    let fits = |bases: &[u8], frames: &[usize], code: &GeneticCode| fewest_stops(&[bases], frames, code) == 0;
    // A wrong code scatters stops over the whole gene, where a frameshift leaves one side clean.
    let is_scattered = |frame: &usize| {
        let halves: Vec<_> =
            internal_stops(Cds::new(forward, *frame), code).map(|stop| 2 * stop < forward.len()).collect();
        halves.first() != halves.last()
    };
    let other_codes = |frames: &[usize]| {
        let frames: Vec<_> = frames.iter().copied().filter(is_scattered).collect();
        let codes =
            GeneticCode::ids().filter(|id| !CODES_WITHOUT_STOPS.contains(id)).filter_map(GeneticCode::new);
        let mut fitting = codes.filter(|code| frames.iter().any(|&frame| fits(forward, &[frame], code)));
        let first = fitting.next()?;
        let others: Vec<_> = fitting.map(|code| code.id.to_string()).collect();
        let others =
            if others.is_empty() { String::new() } else { format!("; so would {}", others.join(", ")) };
        Some(format!("--code {} ({}{others})", first.id, first.name))
    };

    let mut remedies = Vec::new();
    if let Some(frame) = (1..=3).find(|&frame| fits(forward, &[frame], code)) {
        remedies.push(format!("in frame {frame}: try --frame auto"));
    }
    remedies.extend(other_codes(&frames).map(|option| format!("under another genetic code: try {option}")));
    if fits(&reverse, &[1, 2, 3], code) {
        let frame = if fits(&reverse, &frames, code) { "" } else { " --frame auto" };
        remedies.push(format!("on the reverse strand: give it second and try --strand auto{frame}"));
    }
    if remedies.is_empty() {
        remedies.push(format!("in another frame and code: try --frame auto {}", other_codes(&[1, 2, 3])?));
    }
    Some(format!("{}: it has {stops} internal stops, but none {}", record.place(), remedies.join(", or ")))
}

/// A pair's identity, if another preset is plainly more accurate there than the one in use.
pub fn identity_unsuited_to(in_use: Preset, report: &Report) -> Option<f64> {
    report.paired_identity().filter(|&identity| Preset::best_for(identity).is_some_and(|best| best != in_use))
}
