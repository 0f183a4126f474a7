//! `cds` and `protein`: each locus as it is, and its translation in the reference's frame.

use std::fmt;

use super::Row;
use crate::alignment::Side;
use crate::annotate::{Locus, Place};
use crate::output::fasta::write_record;

pub fn location(locus: &Locus) -> String {
    let Place { first, last } = locus.place();
    format!("{}:{first}-{last}({})", locus.sequence.id, locus.strand.sign())
}

fn write(row: &Row, letters: &[u8], out: &mut String) -> fmt::Result {
    let (status, location) = (row.locus.status.name(), location(row.locus));
    let header = format!("{} reference={} status={status} location={location}", row.name, row.reference());
    write_record(&header, &String::from_utf8_lossy(letters), out)
}

pub fn write_cds(row: &Row, out: &mut String) -> fmt::Result {
    write(row, &row.locus.cds.bases, out)
}

/// The codons beyond the alignment are the gene's own, in the frames of its ends.
pub fn write_protein(row: &Row, out: &mut String) -> fmt::Result {
    let (changes, bases) = (&row.hit.changes, &row.locus.cds.bases);
    let (gene, [covered, aligned]) = (&changes.gene, Side::BOTH.map(|side| changes.span(side)));
    let head = &bases[..bases.len().min(aligned.start + (3 - gene.phase(covered.start)) % 3)];
    let tail = &bases[aligned.end.saturating_sub(gene.phase(covered.end))..];
    let mut protein = Vec::from_iter(
        gene.code.translate_all(head).chain(changes.mended().protein()).chain(gene.code.translate_all(tail)),
    );
    if row.locus.has_start {
        protein[0] = b'M';
    }
    write(row, &protein, out)
}
