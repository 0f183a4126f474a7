//! Reads the references of `scan` and `annotate`, and says what is doubtful about them.

use std::path::PathBuf;

use anyhow::{Result, ensure};

use super::inputs::ensure_distinct_ids;
use super::{Inputs, Messages};
use crate::input::{BACTERIAL_HINT, Lines};
use crate::map::params::BACTERIAL_CODES;
use crate::map::{Reference, References};
use crate::output::{Level, counted};
use crate::pair::hints::code_hint;
use crate::seq::reading_frame::internal_stops;
use crate::seq::{GeneticCode, Source, have_bacterial_starts};

/// Only this many references are named for each kind of fault. The rest are counted.
const REFERENCES_NAMED: usize = 10;

/// The references, with the run's genetic code. `max_intron` is that of the command line.
pub fn load(
    mut inputs: Inputs,
    path: &PathBuf,
    given: Option<&GeneticCode>,
    max_intron: Option<usize>,
) -> Result<References> {
    let mut code = inputs.code(given, [path])?;
    let records = inputs.load(path)?;
    ensure!(!records.is_empty(), "{} has no valid record", Lines::name_of(path));
    ensure_distinct_ids(&records)?;
    if records[0].coding.source == Source::Protein {
        code = code.with_residues();
    }
    let is_plain = given.is_none() && records[0].coding.source == Source::Plain;
    if is_plain && have_bacterial_starts(records.iter().map(|record| &record.bases[..])) {
        inputs.messages.tell(Level::Hint, &format!("{}: {BACTERIAL_HINT}", Lines::name_of(path)));
    }
    let references: Vec<_> = records.into_iter().map(|record| Reference::new(record, &code)).collect();
    remark_on(&references, &code, inputs.messages);
    let may_be_spliced = max_intron.map_or(!BACTERIAL_CODES.contains(&code.id), |longest| longest > 0);
    References::new(references, code, may_be_spliced)
}

fn remark_on(references: &[Reference], code: &GeneticCode, messages: &Messages) {
    let stops = |reference: &Reference| {
        internal_stops(reference.cds(), code)
            .filter(|&stop| reference.record.coding.recoded_at(stop).is_none())
            .count()
    };
    let doubtful: Vec<_> = references.iter().filter(|reference| stops(reference) > 0).collect();

    tell_each(messages, Level::Note, references, "a frame other than 1 is also used for", |reference| {
        let frame = Some(reference.frame).filter(|&frame| frame != 1)?;
        Some(format!("it has stops in frame 1 and none in frame {frame}, so it is read in frame {frame}"))
    });
    tell_each(
        messages,
        Level::Warning,
        doubtful.iter().copied(),
        "there are also internal stops in",
        |reference| {
            let stops = counted(stops(reference), "internal stop");
            Some(format!("it has {stops}; check that the reference is a CDS, and that --code is right"))
        },
    );
    tell_each(
        messages,
        Level::Warning,
        references,
        "there is also a partial codon at the end of",
        |reference| {
            let tail = Some(reference.cds().tail())
                .filter(|&tail| tail > 0 && reference.record.coding.source == Source::Plain)?;
            Some(format!(
                "it ends in a partial codon of {tail} nt; check that it is a whole CDS that starts in frame"
            ))
        },
    );
    if let Some(hint) =
        doubtful.iter().take(REFERENCES_NAMED).find_map(|reference| code_hint(&reference.record, code))
    {
        messages.tell(Level::Hint, &hint);
    }
}

/// Prints `remark` for the first references that have one, and then the number of the rest.
fn tell_each<'r>(
    messages: &Messages,
    level: Level,
    references: impl IntoIterator<Item = &'r Reference>,
    of_the_rest: &str,
    remark: impl Fn(&Reference) -> Option<String>,
) {
    let mut remarks = references.into_iter().filter_map(|reference| Some((reference, remark(reference)?)));
    for (reference, remark) in remarks.by_ref().take(REFERENCES_NAMED) {
        messages.tell(level, &format!("{}: {remark}", reference.record.place()));
    }
    if let more @ 1.. = remarks.count() {
        messages.tell(level, &format!("{of_the_rest} {}", counted(more, "more reference")));
    }
}
