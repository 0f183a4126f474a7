//! The formats for `annotate`.

mod gff;
pub mod html;
mod sequences;
mod table;

use std::fmt::{self, Write};

use rayon::prelude::*;

use super::extensions::{FASTA, FileFormat, PROTEIN, TABLE};
use super::field::Field;
use super::hits::{self, Verdict};
use super::{Counter, Level, Part, counted};
use crate::annotate::{Annotation, Annotator, Locus, Status};
use crate::scan::Hit;

/// A value of `--format`.
#[derive(Debug, Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
pub enum Format {
    Tsv,
    Gff,
    Cds,
    Protein,
    Mutations,
    Text,
    Html,
}

impl FileFormat for Format {
    fn extensions(self) -> [&'static [&'static str]; 2] {
        match self {
            Format::Tsv => [TABLE, &[]],
            Format::Gff => [&["gff", "gff3"], &[]],
            Format::Cds => [FASTA, &[]],
            Format::Protein => [&["faa"], PROTEIN],
            Format::Mutations => [&[], TABLE],
            Format::Text => [&["txt"], &[]],
            Format::Html => [&["html", "htm"], &[]],
        }
    }
}

static BY_STATUS: Counter = Counter {
    level: Level::Note,
    word: |counts| {
        Some(
            Vec::from_iter(counts.iter().zip(Status::NAMES).map(|(count, name)| format!("{count} {name}")))
                .join(", "),
        )
    },
};

static WITH_PARALOG: Counter = Counter {
    level: Level::Note,
    word: |[count, ..]| {
        (count > 0).then(|| {
            format!(
                "only a far paralog was found for {}; each is missing, and has no copy 1",
                counted(count, "reference")
            )
        })
    },
};

static ISOFORMS: Counter = Counter {
    level: Level::Note,
    word: |[count, ..]| {
        (count > 0).then(|| {
            format!("left out {} whose locus another isoform fits better", counted(count, "reference"))
        })
    },
};

/// A locus with all that the formats say of it.
struct Row<'a> {
    genome: &'a str,
    locus: &'a Locus,
    hit: Hit<'a>,
    /// Distinct within a run.
    name: String,
}

impl Row<'_> {
    fn reference(&self) -> &str {
        self.hit.report.ids()[0]
    }

    fn verdict(&self) -> Verdict<'_> {
        Verdict { status: self.locus.status.name(), lesions: &self.locus.lesions }
    }
}

/// A format with its options.
pub struct Style<'a> {
    pub format: Format,
    /// The statuses to write; all if it is empty.
    pub keep: &'a [Status],
    pub color: bool,
    pub annotator: &'a Annotator<'a>,
    /// How many genomes the run has.
    pub genomes: usize,
}

impl Style<'_> {
    /// What stands once before the genomes.
    pub fn header(&self, part: &mut Part) -> fmt::Result {
        match self.format {
            Format::Tsv => hits::tables::write_header(table::LOCI, part),
            Format::Mutations => hits::tables::write_header(table::MUTATIONS, part),
            Format::Gff => writeln!(part.text, "##gff-version 3"),
            _ => Ok(()),
        }
    }

    fn is_kept(&self, status: Status) -> bool {
        self.keep.is_empty() || self.keep.contains(&status)
    }

    /// Adds one genome.
    pub fn write(&self, genome: &str, annotation: &Annotation, part: &mut Part) -> fmt::Result {
        let Annotation { loci, missing, with_paralog, isoforms } = annotation;
        part.remarks.count(&WITH_PARALOG, &[*with_paralog]);
        part.remarks.count(&ISOFORMS, &[*isoforms]);
        part.remarks.count(&BY_STATUS, &annotation.counts());

        let mut kept = Vec::from_iter(loci.iter().filter(|locus| self.is_kept(locus.status)));
        let mut missing = if self.is_kept(Status::Missing) { &missing[..] } else { &[] };
        if self.format == Format::Gff {
            gff::write_circles(&kept, &mut part.text)?;
        }
        if self.format == Format::Html {
            let (all, room) = (kept.len() + missing.len(), html::MOST_ROWS.div_ceil(self.genomes));
            kept.retain(|locus| all <= room || locus.status != Status::Intact);
            kept.truncate(room);
            missing = &missing[..missing.len().min(room - kept.len())];
            html::write_genome(genome, annotation, all - kept.len() - missing.len(), part)?;
        }
        let written = |loci: &[&Locus]| {
            let mut part = Part::default();
            loci.iter().try_for_each(|locus| self.write_locus(genome, locus, &mut part)).map(|()| part)
        };
        for Part { text, values, remarks, .. } in
            kept.par_chunks(64).map(written).collect::<Result<Vec<_>, _>>()?
        {
            part.text += &text;
            part.values.extend(values);
            part.remarks.absorb(remarks);
        }
        missing.iter().map(|&index| self.annotator.references[index].record.id()).try_for_each(
            |id| match self.format {
                Format::Tsv => table::write_missing(
                    [genome, id].map(|id| Field::new(id, &mut part.remarks)),
                    &mut part.text,
                ),
                Format::Text => {
                    writeln!(part.text, "Status       missing\nGenome       {genome}\nA            {id}\n")
                }
                Format::Html => html::write_missing(genome, id, &mut part.text),
                _ => Ok(()),
            },
        )
    }

    fn write_locus(&self, genome: &str, locus: &Locus, part: &mut Part) -> fmt::Result {
        let hit = locus.hit(self.annotator.references, &self.annotator.settings);
        let copy = if locus.copy > 1 { format!("_copy{}", locus.copy) } else { String::new() };
        let row = Row { genome, locus, name: format!("{genome}|{}{copy}", hit.report.ids()[0]), hit };
        match self.format {
            Format::Tsv => table::write_locus(&row, part),
            Format::Mutations => table::write_mutations(&row, part),
            Format::Gff => gff::write_locus(&row, &mut part.text),
            Format::Html => html::write_locus(&row, part),
            Format::Cds => sequences::write_cds(&row, &mut part.text),
            Format::Protein => sequences::write_protein(&row, &mut part.text),
            Format::Text => {
                writeln!(part.text, "Locus        {} {}", row.name, sequences::location(locus))?;
                hits::text::write_hit(&row.hit, row.verdict(), self.color, &mut part.text)
            }
        }
    }
}
