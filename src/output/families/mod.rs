//! The formats for `msa`.

mod codon_models;
mod html;
mod occupancy;
mod text;

use std::fmt::{self, Write};
use std::sync::Arc;

use super::extensions::{FASTA, FileFormat, PHYLIP, PROTEIN, TABLE};
use super::fasta::write_record;
use super::field::Field;
use super::{Counter, Level, Part, Remarks, counted};
use crate::msa::{Codon, Event, FILLER, GAP_CODON, Homology, Method, Row, is_broken, letters};
use crate::seq::nucleotide::GAP;
use crate::seq::{Record, Strand};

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
    /// The extension of a family's file in `--output-dir`.
    pub fn suffix(self) -> &'static str {
        if self == Format::CodonFasta { "codon.fa" } else { self.extensions()[0][0] }
    }

    /// Whether the output of several families may stand in one file.
    pub fn joins(self) -> bool {
        matches!(self, Format::Frameshifts | Format::Text)
    }

    /// Whether the format is an alignment for another program, from which `--min-occupancy` may drop columns.
    pub fn is_for_programs(self) -> bool {
        matches!(self, Format::Fasta | Format::CodonFasta | Format::Paml | Format::Protein)
    }

    /// The header that is written once at the top of a file.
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
    pub name: &'a str,
    pub records: &'a [Arc<Record>],
    pub rows: &'a [Row],
    pub method: &'a Method,
    /// Whether each column is written, in the formats for other programs.
    kept: Vec<bool>,
}

fn text_of(codons: &[Codon]) -> std::borrow::Cow<'_, str> {
    String::from_utf8_lossy(codons.as_flattened())
}

/// The nucleotides of a record's coding strand that come before its row: the 5' UTR, under `--frame orf`.
fn left_out_before(record: &Record, row: &Row) -> usize {
    match row.strand {
        Strand::Forward => row.offset,
        Strand::Reverse => record.bases.len() - row.offset - letters(&row.codons).count(),
    }
}

/// A row's codons, with `hide` applied to each codon that `--mask` hides.
fn masked(row: &Row, hide: impl Fn(Codon) -> Codon) -> Vec<Codon> {
    let mut codons = row.codons.to_vec();
    row.masked.iter().for_each(|&column| codons[column] = hide(codons[column]));
    codons
}

fn in_lower_case(codon: Codon) -> Codon {
    codon.map(|letter| letter.to_ascii_lowercase())
}

fn as_unknown(_: Codon) -> Codon {
    *b"NNN"
}

static UTRS: Counter = Counter {
    level: Level::Note,
    message: |[sequences, bases, ..]| {
        Some(format!(
            "--frame orf left out {bases} nt outside the ORFs of {}",
            counted(sequences, "sequence")
        ))
    },
};

static MASKED: Counter = Counter {
    level: Level::Note,
    message: |[all, masked, sequences, _]| {
        let percent = 100.0 * masked as f64 / all as f64;
        Some(format!(
            "masked {masked} of {all} codons ({percent:.1}%) as probably not homologous, in {}",
            counted(sequences, "sequence")
        ))
    },
};

impl<'a> Aligned<'a> {
    pub fn new(name: &'a str, records: &'a [Arc<Record>], rows: &'a [Row], method: &'a Method) -> Self {
        Aligned { name, records, rows, method, kept: vec![true; rows[0].codons.len()] }
    }

    /// The codons of a row that `--min-occupancy` keeps.
    fn kept(&self, codons: Vec<Codon>) -> Vec<Codon> {
        codons.into_iter().zip(&self.kept).filter_map(|(codon, &is_kept)| is_kept.then_some(codon)).collect()
    }

    fn each(&self) -> impl Iterator<Item = (&Record, &Row)> {
        self.records.iter().map(Arc::as_ref).zip(self.rows)
    }

    fn amino_acid(&self, codon: &Codon) -> char {
        char::from(match *codon {
            GAP_CODON => GAP,
            _ if is_broken(codon) => FILLER,
            _ => self.method.code().translate(codon),
        })
    }

    fn protein(&self, codons: &[Codon]) -> String {
        let last =
            codons.iter().rposition(|&codon| codon != GAP_CODON).filter(|&last| !is_broken(&codons[last]));
        let residue = |(column, codon): (usize, &Codon)| match last == Some(column) {
            true => char::from(self.method.code().translate_last(codon)),
            false => self.amino_acid(codon),
        };
        codons.iter().enumerate().map(residue).collect()
    }

    fn remark(&self, record: &Record, row: &Row, remarks: &mut Remarks) {
        let fate = match row.homology {
            Homology::Shown => None,
            Homology::Doubtful => Some("no other sequence better than chance, so its alignment is a guess"),
            Homology::Unrelated => Some("no other sequence, so it was put in columns of its own"),
        };
        if let Some(fate) = fate {
            let advice = "if it may be on the other strand, try --strand auto; if it is from another family, \
                remove it";
            remarks.say(Level::Warning, format!("{}: it matches {fate}; {advice}", record.place()));
        }
        if row.strand == Strand::Reverse {
            remarks.say(
                Level::Note,
                format!("{}: its row is the reverse complement of the input", record.place()),
            );
        }
        let aligned = letters(&row.codons).count();
        if aligned < record.bases.len() {
            remarks.count(&UTRS, &[1, record.bases.len() - aligned]);
        }
        if self.method.masks {
            let codons = row.codons.iter().filter(|&&codon| codon != GAP_CODON).count();
            remarks.count(&MASKED, &[codons, row.masked.len(), usize::from(!row.masked.is_empty())]);
        }
    }

    /// Writes the family in one format, and adds the notes and warnings about its sequences.
    pub fn write(&self, format: Format, color: bool, part: &mut Part) -> fmt::Result {
        self.each().for_each(|(record, row)| self.remark(record, row, &mut part.remarks));
        let out = &mut part.text;
        match format {
            Format::Fasta => self.each().try_for_each(|(record, row)| {
                write_record(&record.header, &text_of(&self.kept(masked(row, in_lower_case))), out)
            }),
            Format::Protein => self.each().try_for_each(|(record, row)| {
                write_record(&record.header, &self.protein(&self.kept(masked(row, as_unknown))), out)
            }),
            Format::CodonFasta => codon_models::write_fasta(self, part),
            Format::Paml => codon_models::write_paml(self, part),
            Format::Frameshifts => self.write_events(part),
            Format::Text => text::write(self, color, out),
            Format::Html => html::write(self, out),
        }
    }

    fn write_events(&self, part: &mut Part) -> fmt::Result {
        for (record, row) in self.each() {
            for &Event { kind, position, column, shift } in &row.events {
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
