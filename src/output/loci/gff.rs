//! `gff`: GFF3, with an mRNA for each locus and a CDS for each exon.

use std::fmt::{self, Write};

use percent_encoding::{AsciiSet, CONTROLS, NON_ALPHANUMERIC, utf8_percent_encode};

use super::Row;
use crate::annotate::{Locus, Place, Status};

/// What the specification has escaped in the first column, and in a value of the last.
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
    let (sequence, strand) = (utf8_percent_encode(&locus.sequence.id, IN_SEQUENCE), locus.strand.sign());
    write!(out, "{sequence}\tfsepsa\t{kind}\t{}\t{}\t{score}\t{strand}\t{phase}\t", place.first, place.last)
}

/// Declares each sequence circular that has a gene across its origin.
pub fn write_circles(loci: &[&Locus], out: &mut String) -> fmt::Result {
    let mut circles = Vec::from_iter(
        loci.iter().filter(|locus| locus.place().last > locus.sequence.length).map(|locus| &locus.sequence),
    );
    circles.dedup();
    circles.iter().try_for_each(|sequence| {
        let id = utf8_percent_encode(&sequence.id, IN_SEQUENCE);
        writeln!(out, "{id}\tfsepsa\tregion\t1\t{}\t.\t.\t.\tIs_circular=true", sequence.length)
    })
}

pub fn write_locus(row: &Row, out: &mut String) -> fmt::Result {
    let Row { locus, hit, .. } = row;
    let [id, reference] = [&row.name, row.reference()].map(|text| utf8_percent_encode(text, IN_VALUE));
    write_columns(locus, "mRNA", locus.place(), [&locus.score.to_string(), "."], out)?;
    write!(out, "ID={id};Name={reference};status={};copy={}", locus.status.name(), locus.copy)?;
    write!(out, ";frameshifts={};stops={}", hit.frameshifts(), hit.stops())?;
    write!(out, ";coverage={:.4};identity={:.4}", hit.coverage(), hit.identity())?;
    if !locus.lesions.is_empty() {
        write!(out, ";lesions={}", row.verdict().listed())?;
    }
    writeln!(out, "{}", if locus.status == Status::Disrupted { ";pseudo=true" } else { "" })?;

    // Validators want phases that follow from the lengths, even after a frameshift.
    let phases = locus.coding_parts(&hit.changes).into_iter().scan(0, |before, exon| {
        Some((exon, (3 - std::mem::replace(before, *before + exon.length()) % 3) % 3))
    });
    let mut exons = Vec::from_iter(phases);
    exons.sort_unstable();
    exons.into_iter().try_for_each(|(exon, phase)| {
        write_columns(locus, "CDS", exon, [".", &phase.to_string()], out)?;
        writeln!(out, "Parent={id}")
    })
}
