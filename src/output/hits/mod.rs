//! The formats for `scan`.

pub mod html;
mod sam;
mod sequences;
pub(super) mod tables;
pub(super) mod text;

use std::fmt;

use super::extensions::{FASTA, FileFormat, PROTEIN, TABLE};
use super::{Counter, Level, Part, counted};
use crate::annotate::seems_unspliced;
use crate::changes::Lesion;
use crate::scan::{Hit, Reference, Status};
use crate::seq::Record;

/// A value of `--format`.
#[derive(Debug, Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
pub enum Format {
    Tsv,
    Mutations,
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
            Format::Mutations => [&[], TABLE],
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
    word: |[intact, disrupted, no_hit, _]| {
        Some(format!("{intact} intact, {disrupted} disrupted, {no_hit} no_hit"))
    },
};

static UNSPLICED: Counter = Counter {
    level: Level::Hint,
    word: |[count, ..]| {
        let queries = counted(count, "query");
        Some(format!(
            "insertions in {queries} look like introns, which scan takes for lesions; try fsepsa annotate"
        ))
    },
};

/// What is concluded from an alignment. A genome tells more than the alignment alone.
#[derive(Clone, Copy)]
pub struct Verdict<'a> {
    pub status: &'a str,
    pub lesions: &'a [Lesion],
}

impl Verdict<'_> {
    /// The lesions as one field.
    pub fn listed(&self) -> String {
        let all = Vec::from_iter(self.lesions.iter().map(Lesion::to_string));
        if all.is_empty() { ".".into() } else { all.join(",") }
    }
}

/// A format with its options.
pub struct Style<'a> {
    pub format: Format,
    /// The statuses to write; all if it is empty.
    pub keep: &'a [Status],
    /// Whether the table has the columns of `--lesions`.
    pub lesions: bool,
    pub color: bool,
    pub references: &'a [Reference],
}

impl Style<'_> {
    /// What stands once before the queries.
    pub fn header(&self, part: &mut Part) -> fmt::Result {
        match self.format {
            Format::Tsv if self.lesions => {
                tables::write_header(&[tables::HITS, tables::LESIONS].join(" "), part)
            }
            Format::Tsv => tables::write_header(tables::HITS, part),
            Format::Mutations => tables::write_header(tables::MUTATIONS, part),
            Format::Sam => sam::write_header(self.references, part),
            _ => Ok(()),
        }
    }

    /// Adds one query.
    pub fn write(&self, query: &Record, hits: &[Hit], part: &mut Part) -> fmt::Result {
        let is_kept = |status: Status, part: &mut Part| {
            part.remarks.count(&BY_STATUS, &[0, 1, 2].map(|index| usize::from(index == status as usize)));
            self.keep.is_empty() || self.keep.contains(&status)
        };
        if hits.is_empty() && is_kept(Status::NoHit, part) {
            return self.write_no_hit(query, part);
        }
        if hits.iter().any(|hit| seems_unspliced(&hit.changes)) {
            part.remarks.count(&UNSPLICED, &[1]);
        }
        let kept: Vec<_> = hits.iter().filter(|hit| is_kept(hit.status(), part)).collect();
        let best = kept.iter().copied().rev().max_by_key(|hit| hit.report.score);
        kept.iter().try_for_each(|&hit| match self.format {
            Format::Tsv => tables::write_hit(hit, self.lesions, part),
            Format::Mutations => tables::write_mutations(hit, part),
            Format::Corrected => sequences::write_corrected(hit, part),
            Format::Protein => sequences::write_protein(hit, part),
            Format::Stacked => {
                sequences::write_stacked(hit, copy_number(hit, hits), self.references.len() > 1, part)
            }
            Format::Sam => sam::write_hit(hit, best.is_some_and(|best| std::ptr::eq(best, hit)), part),
            Format::Text => {
                let verdict = Verdict { status: hit.status().name(), lesions: &hit.changes.lesions() };
                text::write_hit(hit, verdict, self.color, &mut part.text)
            }
            Format::Html => html::write_hit(hit, part),
        })
    }

    fn write_no_hit(&self, query: &Record, part: &mut Part) -> fmt::Result {
        match self.format {
            Format::Tsv => tables::write_no_hit(query, self.lesions, part),
            Format::Sam => sam::write_no_hit(query, part),
            Format::Text => text::write_no_hit(query, &mut part.text),
            Format::Html => html::write_no_hit(query, part),
            // There is nothing to correct, so it is written only to those who ask for it.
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
