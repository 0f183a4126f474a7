//! `genes`, with a row for each genome and reference gene, and `matrix`, with the same verdicts as genes by genomes.

use std::fmt::{self, Write};

use serde::Serialize;

use crate::call::{Absence, Annotation, Doubt, Locus, Status};
use crate::map::{Mapper, References, header_value};
use crate::output::field::Field;
use crate::output::hits::lesions::listed;
use crate::output::records::{Share, write_header, write_row};
use crate::output::{Part, Remarks};

#[derive(Default, Serialize)]
struct GeneRecord<'a> {
    genome: &'a str,
    gene: &'a str,
    name: Option<&'a str>,
    product: Option<&'a str>,
    status: &'a str,
    reason: &'a str,
    transcript: Option<&'a str>,
    transcripts: usize,
    intact_transcripts: usize,
    copies: usize,
    sequence: Option<&'a str>,
    strand: Option<char>,
    start: Option<usize>,
    end: Option<usize>,
    coverage: Option<Share>,
    identity: Option<Share>,
    lesions: Option<String>,
}

/// Why a gene has its status, in a word or two.
fn reason(ortholog: Result<&Locus, &Absence>) -> &'static str {
    match ortholog {
        Err(Absence::NoMatch) => "absent",
        Err(Absence::Paralog) => "only_paralog",
        Err(Absence::OtherAllele) => "other_allele",
        Err(Absence::BelowFloor) => "below_minimum",
        Err(Absence::RunOfN(..)) => "run_of_n",
        Ok(locus) => match (locus.doubt, locus.main_lesion()) {
            (_, Some(first)) => first.kind.name(),
            (Some(Doubt::ContigEnd), _) => "contig_end",
            (Some(Doubt::RunOfN), _) => "run_of_n",
            (Some(Doubt::UnknownReference), _) => "unknown_reference",
            (Some(Doubt::EndNotFound), _) => "end_not_found",
            (Some(Doubt::Diverged), _) => "too_diverged",
            (None, None) if locus.lesions.is_empty() => "complete",
            (None, None) => "tolerated_lesion",
        },
    }
}

pub fn write_names(part: &mut Part) -> fmt::Result {
    write_header(&GeneRecord::default(), part)
}

pub fn write_gene(
    genome: &str,
    gene: usize,
    annotation: &Annotation,
    mapper: &Mapper,
    part: &mut Part,
) -> fmt::Result {
    let (references, verdict) = (mapper.references, &annotation.verdicts[gene]);
    let (gene, ortholog) =
        (&references.genes[gene], verdict.ortholog.as_ref().map(|&index| &annotation.loci[index]));
    let (header, locus) = (&references[gene.transcripts[0]].record.header, ortholog.ok());
    let described = |keys: &[&str]| keys.iter().find_map(|key| header_value(header, key));
    let place = match ortholog {
        Ok(locus) => Some((&locus.sequence, locus.place())),
        Err(Absence::RunOfN(sequence, run)) => Some((sequence, *run)),
        Err(_) => None,
    };
    let hit = locus.map(|locus| locus.hit(mapper));
    let record = GeneRecord {
        genome,
        gene: &gene.id,
        name: described(&["gene_name=", "gene_symbol:", "gene=", "GN=", "Name="]),
        product: described(&["product=", "protein="]),
        status: annotation.status_of(verdict).name(),
        reason: reason(ortholog),
        transcript: locus.map(|locus| references[locus.reference()].record.id()),
        transcripts: gene.transcripts.len(),
        intact_transcripts: verdict.intact_transcripts,
        copies: verdict.copies,
        sequence: place.map(|(sequence, _)| sequence.id.as_str()),
        strand: locus.map(|locus| locus.mapping.strand.sign()),
        start: place.map(|(_, place)| place.first),
        end: place.map(|(_, place)| place.last),
        coverage: hit.as_ref().map(|hit| Share(hit.coverage())),
        identity: hit.as_ref().map(|hit| Share(hit.identity())),
        lesions: locus.and_then(|locus| listed(&locus.lesions)),
    };
    write_row(&record, part)
}

/// A digit for each gene: the index of its status.
pub fn status_digits(annotation: &Annotation) -> String {
    annotation.verdicts.iter().map(|verdict| char::from(b'0' + annotation.status_of(verdict) as u8)).collect()
}

/// Adds a genome's column of the matrix, as one line for [`write_matrix`] to read.
pub fn write_column(genome: &str, annotation: &Annotation, out: &mut String) -> fmt::Result {
    writeln!(out, "{}\t{genome}", status_digits(annotation))
}

/// Turns the genomes' lines into a table. It has the genes with one of the `kept` statuses in some genome.
pub fn write_matrix(
    lines: &str,
    references: &References,
    kept: &[Status],
    remarks: &mut Remarks,
    out: &mut impl std::io::Write,
) -> std::io::Result<()> {
    let columns = Vec::from_iter(lines.lines().filter_map(|line| line.split_once('\t')));
    write!(out, "gene")?;
    columns.iter().try_for_each(|(_, genome)| write!(out, "\t{}", Field::new(genome, remarks)))?;
    for (number, gene) in references.genes.iter().enumerate() {
        let statuses = || columns.iter().map(|(digits, _)| usize::from(digits.as_bytes()[number] - b'0'));
        if kept.is_empty() || statuses().any(|status| kept.iter().any(|&kept| kept as usize == status)) {
            write!(out, "\n{}", Field::new(&gene.id, remarks))?;
            statuses().try_for_each(|status| write!(out, "\t{}", Status::NAMES[status]))?;
        }
    }
    writeln!(out)
}
