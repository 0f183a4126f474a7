//! Advice on options, drawn from the input.

use std::collections::HashSet;
use std::sync::Arc;

use bio::alphabets::dna::revcomp;

use super::sketch::Sketch;
use super::{Frame, Report, Settings, refine};
use crate::alignment::Side;
use crate::scoring::Preset;
use crate::seq::reading_frame::internal_stops;
use crate::seq::{Cds, GeneticCode, Record};

/// A pseudogene or a sequencing error explains this many stops as well as another reading does.
const TOLERATED_STOPS: usize = 2;
/// Codes 27, 28 and 31 have no certain stop, so they would fit anything.
const CODES_WITHOUT_STOPS: [u8; 3] = [27, 28, 31];

/// How many records are searched for stops. Trying other readings is slow, so it counts as 200 records.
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

    /// Gives one hint in a run at most. A record is judged beside its first partner.
    pub fn hint(&mut self, records: [&Record; 2]) -> Option<String> {
        let hint =
            Side::BOTH.into_iter().find_map(|side| self.hint_for(records[side], records[side.other()]))?;
        self.budget = 0;
        Some(hint)
    }

    fn hint_for(&mut self, record: &Record, partner: &Record) -> Option<String> {
        if self.budget == 0 || !self.seen.insert(record.origin.clone()) {
            return None;
        }
        self.budget -= 1;
        let stops = unexplained_stops(record, self.settings)?;
        self.budget = self.budget.saturating_sub(200);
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
        let bases = [partner.bases.as_slice(), &record.bases];
        let rough = Sketch::new(bases).map(|sketch| sketch.filled(bases.map(<[u8]>::len)));
        let homology =
            rough.and_then(|rough| refine::homology(bases, [None; 2], rough, &self.settings.ladder));
        let Some(blocks) = homology else { return Shifts::Unknown };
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

/// What a partner shows of a record's frame.
enum Shifts {
    /// They start in frame, and the stops come after a frameshift.
    ExplainStops,
    /// They are out of frame from where they first match.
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
        settings.frames.iter().any(|&choice| choice == Frame::Auto || choice == Frame::Fixed(*frame))
    };
    (1..=3).filter(is_tried).collect()
}

/// The number of internal stops in a record, if no reading that the run will try is nearly free of them.
fn unexplained_stops(record: &Record, settings: &Settings) -> Option<usize> {
    let (frames, code) = (frames_tried(settings), settings.code());
    let stops = fewest_stops(&[&record.bases], &frames, code);
    let reverse_fits = || {
        settings.both_strands && fewest_stops(&[&revcomp(&record.bases)], &frames, code) <= TOLERATED_STOPS
    };
    (stops > TOLERATED_STOPS && !reverse_fits()).then_some(stops)
}

/// The option for each code under which one of these frames has no stops.
fn other_codes(bases: &[u8], frames: &[usize], code: &GeneticCode) -> Option<String> {
    // A wrong code scatters stops over the whole gene, where a frameshift leaves one side clean.
    let is_scattered = |frame: &usize| {
        let halves: Vec<_> =
            internal_stops(Cds::new(bases, *frame), code).map(|stop| 2 * stop < bases.len()).collect();
        halves.first() != halves.last()
    };
    let frames: Vec<_> = frames.iter().copied().filter(is_scattered).collect();
    option_for_codes(|code| frames.iter().any(|&frame| fewest_stops(&[bases], &[frame], code) == 0))
}

/// The option for the first code that fits, with the numbers of the others.
pub fn option_for_codes(fits: impl Fn(&GeneticCode) -> bool) -> Option<String> {
    let codes =
        GeneticCode::ids().filter(|id| !CODES_WITHOUT_STOPS.contains(id)).filter_map(GeneticCode::new);
    let mut fitting = codes.filter(fits);
    let first = fitting.next()?;
    let others: Vec<_> = fitting.map(|code| code.id.to_string()).collect();
    let others = if others.is_empty() { String::new() } else { format!("; so would {}", others.join(", ")) };
    Some(format!("--code {} ({}{others})", first.id, first.name))
}

/// Names the codes under which a record with internal stops has none, in frame 1 or else in any.
pub fn code_hint(record: &Record, code: &GeneticCode) -> Option<String> {
    let (bases, stops) = (&record.bases, fewest_stops(&[&record.bases], &[1], code));
    let option = other_codes(bases, &[1], code).or_else(|| other_codes(bases, &[2, 3], code))?;
    Some(format!(
        "{}: it has {stops} internal stops, but none under another genetic code: try {option}",
        record.place()
    ))
}

/// Names the options under which a record with internal stops has none.
fn reading_hint(record: &Record, stops: usize, settings: &Settings) -> Option<String> {
    let (frames, code) = (frames_tried(settings), settings.code());
    let (forward, reverse) = (record.bases.as_slice(), revcomp(&record.bases));
    let fits = |bases: &[u8], frames: &[usize], code: &GeneticCode| fewest_stops(&[bases], frames, code) == 0;
    let other_codes = |frames: &[usize]| other_codes(forward, frames, code);

    // A gene that starts well has more likely lost its frame soon after.
    let may_reframe = !forward.starts_with(b"ATG");
    let mut remedies = Vec::new();
    if let Some(frame) = (1..=3).find(|&frame| may_reframe && fits(forward, &[frame], code)) {
        remedies.push(format!("in frame {frame}: try --frame auto"));
    }
    remedies.extend(other_codes(&frames).map(|option| format!("under another genetic code: try {option}")));
    if fits(&reverse, &[1, 2, 3], code) {
        let frame = if fits(&reverse, &frames, code) { "" } else { " --frame auto" };
        remedies.push(format!("on the reverse strand: give it second and try --strand auto{frame}"));
    }
    if remedies.is_empty() && may_reframe {
        remedies.push(format!("in another frame and code: try --frame auto {}", other_codes(&[1, 2, 3])?));
    }
    let remedies = Some(remedies.join(", or ")).filter(|remedies| !remedies.is_empty())?;
    Some(format!("{}: it has {stops} internal stops, but none {remedies}", record.place()))
}

/// A pair's identity, if another preset is plainly more accurate there than the one in use.
pub fn identity_unsuited_to(in_use: Preset, report: &Report) -> Option<f64> {
    report.paired_identity().filter(|&identity| Preset::best_for(identity).is_some_and(|best| best != in_use))
}
