//! The formats for `msa`.

mod codon_models;
mod html;
mod text;

use std::fmt::{self, Write};
use std::sync::Arc;

use super::extensions::{FASTA, FileFormat, PHYLIP, PROTEIN, TABLE};
use super::fasta::write_record;
use super::field::Field;
use super::{Level, Part};
use crate::msa::{Codon, Event, FILLER, GAP_CODON, Row, events, is_broken};
use crate::seq::nucleotide::GAP;
use crate::seq::{GeneticCode, Record, Strand};

/// A value of `--format`.
#[derive(Debug, Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
pub enum Format {
    Fasta,
    CodonFasta,
    Paml,
    Protein,
    Frameshifts,
    Text,
    Html,
}

impl FileFormat for Format {
    fn extensions(self) -> [&'static [&'static str]; 2] {
        match self {
            Format::Fasta => [FASTA, &[]],
            Format::CodonFasta => [&[], FASTA],
            Format::Paml => [PHYLIP, &[]],
            Format::Protein => [&["faa"], PROTEIN],
            Format::Frameshifts => [TABLE, &[]],
            Format::Text => [&["txt"], &[]],
            Format::Html => [&["html", "htm"], &[]],
        }
    }
}

impl Format {
    /// What a family's file in `--output-dir` ends in.
    pub fn suffix(self) -> &'static str {
        if self == Format::CodonFasta { "codon.fa" } else { self.extensions()[0][0] }
    }

    /// Whether the output of several families may stand in one file.
    pub fn joins(self) -> bool {
        matches!(self, Format::Frameshifts | Format::Text)
    }

    /// What stands once at the top of a file.
    pub fn header(self) -> &'static str {
        if self == Format::Frameshifts {
            "family\tsequence\tkind\tposition\tcolumn\tshift\tcodon\n"
        } else {
            ""
        }
    }
}

/// A family with its rows.
pub struct Aligned<'a> {
    /// The stem of its file.
    pub name: &'a str,
    pub records: &'a [Arc<Record>],
    pub rows: &'a [Row],
    pub code: &'a GeneticCode,
}

fn text_of(codons: &[Codon]) -> std::borrow::Cow<'_, str> {
    String::from_utf8_lossy(codons.as_flattened())
}

impl Aligned<'_> {
    fn each(&self) -> impl Iterator<Item = (&Record, &Row)> {
        self.records.iter().map(Arc::as_ref).zip(self.rows)
    }

    fn events(&self) -> Vec<Vec<Event>> {
        events(self.rows, self.code)
    }

    fn amino_acid(&self, codon: &Codon) -> char {
        char::from(match *codon {
            GAP_CODON => GAP,
            _ if is_broken(codon) => FILLER,
            _ => self.code.translate(codon),
        })
    }

    fn protein(&self, codons: &[Codon]) -> String {
        codons.iter().map(|codon| self.amino_acid(codon)).collect()
    }

    /// Adds the family in one format, and what is to be said of its sequences.
    pub fn write(&self, format: Format, color: bool, part: &mut Part) -> fmt::Result {
        for (record, row) in self.each() {
            if !row.is_related {
                let advice = "is it on the other strand (--strand auto), or of another family?";
                let warning = format!(
                    "{}: it matches no other sequence, and has columns of its own; {advice}",
                    record.place()
                );
                part.remarks.say(Level::Warning, warning);
            }
            if row.strand == Strand::Reverse {
                part.remarks
                    .say(Level::Note, format!("{}: its row is the reverse complement", record.place()));
            }
        }
        let out = &mut part.text;
        match format {
            Format::Fasta => self
                .each()
                .try_for_each(|(record, row)| write_record(&record.header, &text_of(&row.codons), out)),
            Format::Protein => self
                .each()
                .try_for_each(|(record, row)| write_record(&record.header, &self.protein(&row.codons), out)),
            Format::CodonFasta => codon_models::write_fasta(self, part),
            Format::Paml => codon_models::write_paml(self, part),
            Format::Frameshifts => self.write_events(part),
            Format::Text => text::write(self, color, out),
            Format::Html => html::write(self, out),
        }
    }

    fn write_events(&self, part: &mut Part) -> fmt::Result {
        for ((record, row), events) in self.each().zip(self.events()) {
            for Event { kind, position, column, shift } in events {
                let [family, id] = [self.name, record.id()].map(|name| Field::new(name, &mut part.remarks));
                let (shift, codon) =
                    (["-1", ".", "+1"][(shift + 1) as usize], text_of(&row.codons[column..=column]));
                writeln!(
                    part.text,
                    "{family}\t{id}\t{}\t{position}\t{}\t{shift}\t{codon}",
                    kind.name(),
                    3 * column + 1
                )?;
            }
        }
        Ok(())
    }
}
