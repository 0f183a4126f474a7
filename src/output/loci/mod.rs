//! The formats for `annotate`.

pub mod genes;
mod gff;
mod hints;
pub mod html;
mod sequences;
mod tables;

use std::collections::HashSet;
use std::fmt::{self, Write};

use rayon::prelude::*;

use super::extensions::{FASTA, FileFormat, PROTEIN, TABLE};
use super::{Counter, Level, Part, counted, hits};
use crate::call::{Absence, Annotation, Annotator, Floors, Hit, Locus, Status};
pub use gff::sequence_names;

/// A value of `--format`.
#[derive(Debug, Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
pub enum Format {
    Tsv,
    Genes,
    Matrix,
    Lesions,
    Jsonl,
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
            Format::Jsonl => [&["jsonl"], &[]],
            Format::Genes | Format::Matrix | Format::Lesions | Format::Mutations => [&[], TABLE],
            Format::Text => [&["txt"], &[]],
            Format::Html => [&["html", "htm"], &[]],
        }
    }
}

static BY_STATUS: Counter = Counter {
    level: Level::Note,
    message: |counts| {
        Some(
            Vec::from_iter(counts.iter().zip(Status::NAMES).map(|(count, name)| format!("{count} {name}")))
                .join(", "),
        )
    },
};

static WITH_PARALOG: Counter = Counter {
    level: Level::Note,
    message: |[count, ..]| {
        (count > 0).then(|| {
            format!(
                "{} missing, though a paralog was found; a paralog is never reported as copy 1",
                if count == 1 { "1 gene is".into() } else { format!("{count} genes are") }
            )
        })
    },
};

static ISOFORMS: Counter = Counter {
    level: Level::Note,
    message: |[count, ..]| {
        (count > 0).then(|| {
            format!(
                "left out {} for which another isoform of the same gene is listed; --format genes counts \
                 each gene's transcripts",
                counted(count, "transcript")
            )
        })
    },
};

/// A locus with all that the formats say of it.
struct NamedLocus<'a> {
    genome: &'a str,
    locus: &'a Locus,
    hit: Hit<'a>,
    /// The id of the reference's gene.
    gene: &'a str,
    /// The locus's name, which is unique within a run.
    name: String,
}

impl NamedLocus<'_> {
    fn reference(&self) -> &str {
        self.hit.report.ids()[0]
    }
}

/// A format with its options.
pub struct Style<'a> {
    pub format: Format,
    /// The statuses to write; all if it is empty.
    pub keep: &'a [Status],
    /// Whether only orthologs are written.
    pub only_first_copies: bool,
    /// Whether each gene's sequences go to a file of their own, through `by_gene` of the part.
    pub is_by_gene: bool,
    pub color: bool,
    pub annotator: &'a Annotator<'a>,
    /// How many rows of a page each genome may have.
    pub rows_per_genome: usize,
    /// The ids of the references, which the name of a further copy must avoid.
    pub reference_ids: HashSet<&'a str>,
}

impl Style<'_> {
    /// Writes the header, which comes once before all genomes.
    pub fn header(&self, part: &mut Part) -> fmt::Result {
        match self.format {
            Format::Gff => writeln!(part.text, "##gff-version 3"),
            Format::Genes => genes::write_names(part),
            format => tables::write_names(format, part),
        }
    }

    fn is_kept(&self, status: Status) -> bool {
        self.keep.is_empty() || self.keep.contains(&status)
    }

    /// Adds one genome.
    pub fn write(&self, genome: &str, annotation: &Annotation, part: &mut Part) -> fmt::Result {
        part.remarks.count(
            &WITH_PARALOG,
            &[annotation.verdicts.iter().filter(|own| own.ortholog == Err(Absence::Paralog)).count()],
        );
        hints::advise(annotation, self.annotator.floors != Floors::default(), &mut part.remarks);
        let mut kept_genes = (0..annotation.verdicts.len())
            .filter(|&gene| self.is_kept(annotation.status_of(&annotation.verdicts[gene])));
        match self.format {
            Format::Genes => kept_genes.try_for_each(|gene| {
                genes::write_gene(genome, gene, annotation, &self.annotator.mapper, part)
            })?,
            Format::Matrix => genes::write_column(genome, annotation, &mut part.text)?,
            _ => self.write_loci(genome, annotation, kept_genes.collect(), part)?,
        }
        part.remarks.count(&BY_STATUS, &annotation.counts());
        Ok(())
    }

    /// Adds the loci in the genome's order, and then the references that have none.
    fn write_loci(
        &self,
        genome: &str,
        annotation: &Annotation,
        kept_genes: Vec<usize>,
        part: &mut Part,
    ) -> fmt::Result {
        let references = self.annotator.mapper.references;
        part.remarks.count(&ISOFORMS, &[annotation.unlisted_isoforms]);
        let is_chosen = |&(index, locus): &(usize, &Locus)| {
            let is_lesser_isoform = locus.copy == 1
                && annotation.verdicts[references.gene_of(locus.reference())].ortholog != Ok(index);
            self.is_kept(locus.status)
                && (locus.copy == 1 || !self.only_first_copies)
                && !(self.is_by_gene && is_lesser_isoform)
        };
        let mut loci =
            Vec::from_iter(annotation.loci.iter().enumerate().filter(is_chosen).map(|(_, locus)| locus));
        let mut absent = Vec::from_iter(kept_genes.into_iter().flat_map(|gene| {
            let (absence, transcripts) =
                (annotation.verdicts[gene].ortholog.as_ref().err(), &references.genes[gene].transcripts);
            transcripts.iter().filter_map(move |&transcript| Some((transcript, gene, absence?)))
        }));
        absent.sort_by_key(|own| own.0);
        if self.format == Format::Gff {
            gff::write_sequences(&loci, &mut part.text)?;
        }
        if self.format == Format::Html {
            let (all, room) = (loci.len() + absent.len(), self.rows_per_genome);
            loci.retain(|locus| all <= room || locus.status != Status::Intact);
            loci.truncate(room);
            absent.truncate(room - loci.len());
            html::write_genome(genome, annotation, all - loci.len() - absent.len(), part)?;
        }
        let written = |loci: &[&Locus]| {
            let mut part = Part::default();
            loci.iter().try_for_each(|locus| self.write_locus(genome, locus, &mut part)).map(|()| part)
        };
        loci.par_chunks(64)
            .map(written)
            .collect::<Result<Vec<_>, _>>()?
            .into_iter()
            .for_each(|later| part.append(later));
        absent.into_iter().try_for_each(|(transcript, gene, absence)| {
            let (id, status) =
                (references[transcript].record.id(), annotation.status_of(&annotation.verdicts[gene]).name());
            match self.format {
                Format::Tsv | Format::Jsonl => tables::write_absent(self.format, genome, id, absence, part),
                Format::Text => {
                    writeln!(part.text, "Status       {status}\nGenome       {genome}\nA            {id}\n")
                }
                Format::Html => {
                    html::write_absent([genome, &references.genes[gene].id, id], status, &mut part.text)
                }
                _ => Ok(()),
            }
        })
    }

    fn write_locus(&self, genome: &str, locus: &Locus, part: &mut Part) -> fmt::Result {
        let (mapper, copy) = (
            &self.annotator.mapper,
            if locus.copy > 1 { format!("_copy{}", locus.copy) } else { String::new() },
        );
        let (hit, gene) = (locus.hit(mapper), mapper.references.gene_of(locus.reference()));
        let mut own_name = format!("{}{copy}", hit.report.ids()[0]);
        while locus.copy > 1 && self.reference_ids.contains(own_name.as_str()) {
            own_name.push('_');
        }
        // In a gene's own file, the genome names the sequence, so that all genes' trees have the same names.
        let name = if self.is_by_gene {
            format!("{}{copy}", genome.replace(char::is_whitespace, "_"))
        } else {
            format!("{genome}|{own_name}")
        };
        let named = NamedLocus { genome, locus, name, hit, gene: &mapper.references.genes[gene].id };
        match self.format {
            Format::Tsv => tables::write_locus(&named, part),
            Format::Jsonl => tables::write_locus_as_json(&named, part),
            Format::Mutations => tables::write_mutations(&named, part),
            Format::Lesions => tables::write_lesions(&named, part),
            Format::Gff => gff::write_locus(&named, &mut part.text),
            Format::Html => html::write_locus(&named, part),
            Format::Cds => sequences::write_cds(&named, &mut part.text),
            Format::Protein => sequences::write_protein(&named, &mut part.text),
            Format::Text => {
                writeln!(part.text, "Locus        {} {}", named.name, sequences::location(locus))?;
                hits::text::write_hit(&named.hit, self.color, &mut part.text)
            }
            Format::Genes | Format::Matrix => Ok(()),
        }?;
        if self.is_by_gene {
            part.by_gene.push((gene, std::mem::take(&mut part.text)));
        }
        Ok(())
    }
}
