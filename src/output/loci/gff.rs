//! `gff`: GFF3, with a gene and an mRNA for each locus, and an exon and a CDS for each of its exons.

use std::fmt::{self, Write};

use percent_encoding::{AsciiSet, CONTROLS, NON_ALPHANUMERIC, utf8_percent_encode};

use super::NamedLocus;
use crate::call::{Locus, Status};
use crate::coord::{Phase, Place};
use crate::output::hits::lesions::listed;
use crate::seq::{Strand, amino_acid};

/// The characters that GFF3 requires to be escaped in the first column, and in an attribute's value.
const IN_SEQUENCE: &AsciiSet = &NON_ALPHANUMERIC
    .remove(b'.')
    .remove(b':')
    .remove(b'^')
    .remove(b'*')
    .remove(b'$')
    .remove(b'@')
    .remove(b'!')
    .remove(b'+')
    .remove(b'_')
    .remove(b'?')
    .remove(b'-')
    .remove(b'|');
const IN_VALUE: &AsciiSet = &CONTROLS.add(b'%').add(b';').add(b'=').add(b'&').add(b',').add(b'"');

/// The columns before the attributes.
fn write_columns(
    locus: &Locus,
    kind: &str,
    place: Place,
    [score, phase]: [&str; 2],
    out: &mut String,
) -> fmt::Result {
    let (sequence, strand) =
        (utf8_percent_encode(&locus.sequence.id, IN_SEQUENCE), locus.mapping.strand.sign());
    write!(out, "{sequence}\tfsepsa\t{kind}\t{}\t{}\t{score}\t{strand}\t{phase}\t", place.first, place.last)
}

/// Declares each sequence that has a locus, and calls it circular if a gene lies across its origin.
pub fn write_sequences(loci: &[&Locus], out: &mut String) -> fmt::Result {
    for own in loci.chunk_by(|x, y| x.sequence.rank == y.sequence.rank) {
        let (id, length) = (utf8_percent_encode(&own[0].sequence.id, IN_SEQUENCE), own[0].sequence.length);
        writeln!(out, "{REGION}{id} 1 {length}")?;
        if own.iter().any(|locus| locus.place().last > length) {
            writeln!(out, "{id}\tfsepsa\tregion\t1\t{length}\t.\t.\t.\tIs_circular=true")?;
        }
    }
    Ok(())
}

const REGION: &str = "##sequence-region ";

/// The names of the sequences that some of this output declares.
pub fn sequence_names(text: &str) -> impl Iterator<Item = &str> {
    text.lines().filter_map(|line| line.strip_prefix(REGION)?.split(' ').next())
}

pub fn write_locus(named: &NamedLocus, out: &mut String) -> fmt::Result {
    let NamedLocus { locus, hit, .. } = named;
    let [id, reference, gene] =
        [&named.name, named.reference(), named.gene].map(|text| utf8_percent_encode(text, IN_VALUE));
    let pseudo = if locus.status == Status::Disrupted { ";pseudo=true" } else { "" };
    write_columns(locus, "gene", locus.place(), [".", "."], out)?;
    writeln!(out, "ID=gene:{id};Name={gene};biotype=protein_coding{pseudo}")?;

    write_columns(locus, "mRNA", locus.place(), [&locus.mapping.score.to_string(), "."], out)?;
    write!(out, "ID={id};Name={reference};status={};copy={}", locus.status.name(), locus.copy)?;
    write!(out, ";frameshifts={};stops={}", hit.frameshifts(), hit.stops())?;
    write!(out, ";coverage={:.4};identity={:.4}", hit.coverage(), hit.identity())?;
    listed(&locus.lesions).into_iter().try_for_each(|lesions| write!(out, ";lesions={lesions}"))?;
    writeln!(
        out,
        "{pseudo};Parent=gene:{id};biotype=protein_coding;has_start={};has_stop={}",
        locus.has_start, locus.has_stop
    )?;

    let mut exons = Vec::from_iter(locus.exons());
    exons.sort_unstable();
    for exon in exons {
        write_columns(locus, "exon", exon, [".", "."], out)?;
        writeln!(out, "Parent={id}")?;
    }
    // Validators want phases that follow from the lengths, even after a frameshift.
    let phases = locus.coding_parts(&hit.changes).into_iter().scan(0, |before, part| {
        Some((part, Phase::after(std::mem::replace(before, *before + part.length()))))
    });
    let (mut parts, attributes) = (Vec::from_iter(phases), translation_attributes(named));
    parts.sort_unstable();
    parts.into_iter().try_for_each(|(part, phase)| {
        write_columns(locus, "CDS", part, [".", &phase.in_gff().to_string()], out)?;
        writeln!(out, "Parent={id}{attributes}")
    })
}

/// What a reader needs in order to translate the CDS, in NCBI's words.
fn translation_attributes(NamedLocus { locus, hit, .. }: &NamedLocus) -> String {
    let code = hit.changes.gene.code.id;
    let exception = |(position, residue)| {
        let [x, y] = [0, 2].map(|phase| locus.position_of(position + phase));
        let place = if locus.mapping.strand == Strand::Forward {
            format!("{x}..{y}")
        } else {
            format!("complement({y}..{x})")
        };
        format!("(pos:{place}%2Caa:{})", amino_acid::name_of(residue))
    };
    let exceptions = Vec::from_iter(locus.recoded_codons(&hit.changes).into_iter().map(exception));
    let attributes = [
        (code != 1).then(|| format!(";transl_table={code}")),
        (!exceptions.is_empty()).then(|| format!(";transl_except={}", exceptions.join(","))),
        (!locus.slips.is_empty()).then(|| ";exception=ribosomal slippage".into()),
    ];
    attributes.into_iter().flatten().collect()
}
