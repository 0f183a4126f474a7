//! Advice on options, drawn from the input.

mod codes;
mod utrs;

use std::collections::HashSet;
use std::sync::Arc;

use bio::alphabets::dna::revcomp;

use super::sketch::Sketch;
use super::{Frame, Report, Settings, refine, strands};
use crate::alignment::{Block, Side};
use crate::scoring::Preset;
use crate::seq::reading_frame::internal_stops;
use crate::seq::{Cds, GeneticCode, Record};
use codes::other_codes;
pub use codes::{are_stops_scattered, code_hint, has_open_coding_frame, option_for_codes};
pub use utrs::orf_of_mrna;

/// A pseudogene or a sequencing error explains this many stops as well as another reading does.
const TOLERATED_STOPS: usize = 2;

/// How many records are searched for stops. Trying other frames, codes and strands is slow, so a record that needs them
/// counts as 200 more.
const RECORDS_CHECKED: usize = 10_000;

/// Watches a run's first pairs for a record whose stops suggest another frame, code or strand.
pub struct ReadingCheck<'a> {
    settings: &'a Settings,
    /// The file and line of each record that has been checked.
    seen: HashSet<(Arc<str>, usize)>,
    budget: usize,
}

impl<'a> ReadingCheck<'a> {
    pub fn new(settings: &'a Settings) -> Self {
        ReadingCheck { settings, seen: HashSet::new(), budget: RECORDS_CHECKED }
    }

    /// Checks one pair, and gives at most one hint in a whole run. A record is checked only in the first pair that has
    /// it.
    pub fn hint(&mut self, records: [&Record; 2]) -> Option<String> {
        let hint = Side::BOTH.into_iter().find_map(|side| self.hint_for(records, side))?;
        self.budget = 0;
        Some(hint)
    }

    fn hint_for(&mut self, records: [&Record; 2], side: Side) -> Option<String> {
        let (record, partner, settings) = (records[side], records[side.other()], self.settings);
        if self.budget == 0 || !self.seen.insert(record.origin.clone()) {
            return None;
        }
        self.budget -= 1;
        if settings.frames[side] == Frame::Orf {
            let is_reversed =
                !settings.both_strands && strands::is_surely_reversed(&record.bases, settings.code());
            return is_reversed
                .then(|| format!("{}: it codes on the reverse strand: try --strand auto", record.place()));
        }
        let stops = unexplained_stops(record, settings)?;
        self.budget = self.budget.saturating_sub(200);
        if let Some(hint) = utrs::hint(records, side, stops, settings) {
            return Some(hint);
        }
        if stops <= TOLERATED_STOPS {
            return None;
        }
        match self.shifts_beside(record, partner) {
            Shifts::ExplainStops => None,
            Shifts::FromTheStart => Some(format!(
                "{}: it has {stops} internal stops, and is out of frame with {} from where they first match: \
                 for flanks or fragments, try --ends free --frame auto",
                record.place(),
                partner.id()
            )),
            Shifts::Unknown => reading_hint(record, stops, self.settings),
        }
    }

    fn shifts_beside(&self, record: &Record, partner: &Record) -> Shifts {
        let Some(blocks) = homology([&partner.bases, &record.bases], self.settings) else {
            return Shifts::Unknown;
        };
        let first_shifted = blocks.iter().find(|block| !block.is_in_frame_with(blocks[0]));
        let explains_stops = |&frame: &usize| {
            let stops = internal_stops(Cds::new(&record.bases, frame), self.settings.code());
            first_shifted.is_some_and(|shifted| {
                stops.take_while(|&stop| stop < shifted.start[1]).count() <= TOLERATED_STOPS
            })
        };
        let frames = frames_tried(self.settings);
        let agrees = |&own: &usize| {
            frames.iter().any(|other| (blocks[0].start[0] + own) % 3 == (blocks[0].start[1] + other) % 3)
        };
        match frames.iter().copied().filter(agrees).collect::<Vec<_>>() {
            agreeing if agreeing.is_empty() => Shifts::FromTheStart,
            agreeing if agreeing.iter().any(explains_stops) => Shifts::ExplainStops,
            _ => Shifts::Unknown,
        }
    }
}

/// The blocks in which two sequences are related, in any frame.
fn homology(bases: [&[u8]; 2], settings: &Settings) -> Option<Vec<Block>> {
    let rough = Sketch::new(bases)?.filled(bases.map(<[u8]>::len));
    refine::homology(bases, [None; 2], rough, &settings.ladder)
}

/// What the alignment with a partner shows about a record's frame.
enum Shifts {
    /// The two sequences start in frame, and the record's stops come after a frameshift.
    ExplainStops,
    /// The two sequences are out of frame from where they first match.
    FromTheStart,
    Unknown,
}

/// The fewest internal stops over some frames of some strands.
fn fewest_stops(strands: &[&[u8]], frames: &[usize], code: &GeneticCode) -> usize {
    let readings = strands.iter().flat_map(|bases| frames.iter().map(|&frame| Cds::new(bases, frame)));
    readings.map(|cds| internal_stops(cds, code).count()).min().unwrap_or(0)
}

fn frames_tried(settings: &Settings) -> Vec<usize> {
    let is_tried = |frame: &usize| {
        settings.frames.iter().any(|&choice| !matches!(choice, Frame::Fixed(fixed) if fixed != *frame))
    };
    (1..=3).filter(is_tried).collect()
}

/// The number of internal stops in a record, if every reading that the run will try has some.
fn unexplained_stops(record: &Record, settings: &Settings) -> Option<usize> {
    let (frames, code) = (frames_tried(settings), settings.code());
    let stops = fewest_stops(&[&record.bases], &frames, code);
    let reverse_fits = || {
        settings.both_strands && fewest_stops(&[&revcomp(&record.bases)], &frames, code) <= TOLERATED_STOPS
    };
    (stops > 0 && !reverse_fits()).then_some(stops)
}

/// Names the options under which a record with internal stops has none.
fn reading_hint(record: &Record, stops: usize, settings: &Settings) -> Option<String> {
    let (frames, code) = (frames_tried(settings), settings.code());
    let (forward, reverse) = (record.bases.as_slice(), revcomp(&record.bases));
    let fits = |bases: &[u8], frames: &[usize], code: &GeneticCode| fewest_stops(&[bases], frames, code) == 0;
    let other_codes = |frames: &[usize]| other_codes(forward, frames, code);

    // A gene that starts with ATG more likely has an early frameshift than another frame.
    let may_reframe = !codes::has_known_frame(record);
    let mut remedies = Vec::new();
    if let Some(frame) = (1..=3).find(|&frame| may_reframe && fits(forward, &[frame], code)) {
        remedies.push(format!("in frame {frame}: try --frame auto"));
    }
    remedies.extend(other_codes(&frames).map(|option| format!("under another genetic code: try {option}")));
    if fits(&reverse, &[1, 2, 3], code) {
        let frame = if fits(&reverse, &frames, code) { "" } else { " --frame auto" };
        remedies.push(format!("on the reverse strand: try --strand auto{frame}"));
    }
    if remedies.is_empty() && may_reframe {
        remedies.push(format!("in another frame and code: try --frame auto {}", other_codes(&[1, 2, 3])?));
    }
    let remedies = Some(remedies.join(", or ")).filter(|remedies| !remedies.is_empty())?;
    Some(format!("{}: it has {stops} internal stops, but none {remedies}", record.place()))
}

/// A pair's nucleotide identity, if at that identity another preset is clearly more accurate than `in_use`.
pub fn identity_unsuited_to(in_use: Preset, report: &Report) -> Option<f64> {
    report.paired_identity().filter(|&identity| Preset::best_for(identity).is_some_and(|best| best != in_use))
}
