//! The formats for `scan`.

pub mod html;
pub(super) mod lesions;
mod sam;
mod sequences;
mod tables;
pub(super) mod text;

use std::fmt;

use super::extensions::{FASTA, FileFormat, PROTEIN, TABLE};
use super::{Counter, Level, Part, counted};
use crate::call::{Hit, Status, seems_unspliced};
use crate::map::Reference;
use crate::seq::Record;

/// A value of `--format`.
#[derive(Debug, Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
pub enum Format {
    Tsv,
    Jsonl,
    Mutations,
    Lesions,
    Corrected,
    Protein,
    Stacked,
    Sam,
    Text,
    Html,
}

impl FileFormat for Format {
    fn extensions(self) -> [&'static [&'static str]; 2] {
        match self {
            Format::Tsv => [TABLE, &[]],
            Format::Jsonl => [&["jsonl"], &[]],
            Format::Mutations | Format::Lesions => [&[], TABLE],
            Format::Corrected => [FASTA, &[]],
            Format::Protein => [&["faa"], PROTEIN],
            Format::Stacked => [&[], FASTA],
            Format::Sam => [&["sam"], &[]],
            Format::Text => [&["txt"], &[]],
            Format::Html => [&["html", "htm"], &[]],
        }
    }
}

static BY_STATUS: Counter = Counter {
    level: Level::Note,
    message: |[intact, disrupted, no_hit, _]| {
        Some(format!("{intact} intact, {disrupted} disrupted, {no_hit} no_hit"))
    },
};

static UNSPLICED: Counter = Counter {
    level: Level::Hint,
    message: |[count, ..]| {
        let queries = counted(count, "query");
        Some(format!(
            "insertions in {queries} look like introns, which scan reports as lesions; for genes with \
             introns, try fsepsa annotate"
        ))
    },
};

/// A value of `--keep`.
#[derive(Debug, Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
#[value(rename_all = "snake_case")]
pub enum Outcome {
    /// The hit has no frameshift, premature stop or interruption
    Intact,
    /// The hit has a frameshift, a premature stop or an interruption
    Disrupted,
    /// The query matches no reference
    NoHit,
}

impl Outcome {
    fn of(hit: &Hit) -> Outcome {
        if hit.status == Status::Disrupted { Outcome::Disrupted } else { Outcome::Intact }
    }
}

/// The status of a query without a hit.
const NO_HIT: &str = "no_hit";

/// A format with its options.
pub struct Style<'a> {
    pub format: Format,
    /// The statuses to write; all if it is empty.
    pub keep: &'a [Outcome],
    /// Whether the table has the columns of `--lesions`.
    pub lesions: bool,
    pub color: bool,
    pub references: &'a [Reference],
}

impl Style<'_> {
    /// Writes the header, which comes once before all queries.
    pub fn header(&self, part: &mut Part) -> fmt::Result {
        match self.format {
            Format::Sam => sam::write_header(self.references, part),
            format => tables::write_names(format, self.lesions, part),
        }
    }

    /// Adds one query.
    pub fn write(&self, query: &Record, hits: &[Hit], part: &mut Part) -> fmt::Result {
        let is_kept = |status: Outcome, part: &mut Part| {
            part.remarks.count(&BY_STATUS, &[0, 1, 2].map(|index| usize::from(index == status as usize)));
            self.keep.is_empty() || self.keep.contains(&status)
        };
        if hits.is_empty() && is_kept(Outcome::NoHit, part) {
            return self.write_no_hit(query, part);
        }
        if hits.iter().any(|hit| seems_unspliced(&hit.changes)) {
            part.remarks.count(&UNSPLICED, &[1]);
        }
        let kept: Vec<_> = hits.iter().filter(|hit| is_kept(Outcome::of(hit), part)).collect();
        let best = kept.iter().copied().rev().max_by_key(|hit| hit.report.score);
        kept.iter().try_for_each(|&hit| match self.format {
            Format::Tsv => tables::write_hit(query, Some(hit), self.lesions, part),
            Format::Jsonl => tables::write_hit_as_json(query, Some(hit), part),
            Format::Lesions => tables::write_lesions(hit, part),
            Format::Mutations => tables::write_mutations(hit, part),
            Format::Corrected => sequences::write_corrected(hit, part),
            Format::Protein => sequences::write_protein(hit, part),
            Format::Stacked => {
                sequences::write_stacked(hit, copy_number(hit, hits), self.references.len() > 1, part)
            }
            Format::Sam => sam::write_hit(hit, best.is_some_and(|best| std::ptr::eq(best, hit)), part),
            Format::Text => text::write_hit(hit, self.color, &mut part.text),
            Format::Html => html::write_hit(hit, part),
        })
    }

    fn write_no_hit(&self, query: &Record, part: &mut Part) -> fmt::Result {
        match self.format {
            Format::Tsv => tables::write_hit(query, None, self.lesions, part),
            Format::Jsonl => tables::write_hit_as_json(query, None, part),
            Format::Sam => sam::write_no_hit(query, part),
            Format::Text => text::write_no_hit(query, &mut part.text),
            Format::Html => html::write_no_hit(query, part),
            // A query without a hit cannot be corrected, so it is written only if `--keep` asks for it.
            Format::Corrected if !self.keep.is_empty() => sequences::write_unchanged(query, part),
            _ => Ok(()),
        }
    }
}

/// A hit's rank among those of its reference, from 1.
fn copy_number<'a>(hit: &Hit<'a>, hits: &[Hit<'a>]) -> usize {
    let earlier = hits.iter().take_while(|&other| !std::ptr::eq(other, hit));
    1 + earlier.filter(|other| other.reference == hit.reference).count()
}
