//! `fasta` and `protein`: two gapped rows under the headers as given.

use std::fmt;

use super::Layout;
use crate::alignment::{Column, Path, Side};
use crate::output::extensions::{FASTA, PROTEIN};
use crate::output::fasta::write_record;
use crate::pair::Report;

pub const NUCLEOTIDES: Layout = Layout {
    extensions: FASTA,
    ..Layout::of(|report, _, part| write_rows(report, &report.rows(), &mut part.text))
};
pub const PROTEINS: Layout =
    Layout { also_suits: PROTEIN, ..Layout::of(|report, _, part| write_proteins(report, &mut part.text)) };

/// Writes two rows as the pair's records.
pub fn write_rows(report: &Report, rows: &[String; 2], out: &mut String) -> fmt::Result {
    report.records.iter().zip(rows).try_for_each(|(record, row)| write_record(&record.header, row, out))
}

/// Writes each sequence's own translation. Two codons share a column if at least two of their nucleotides are paired.
fn write_proteins(report: &Report, out: &mut String) -> fmt::Result {
    let cds = report.optimum.cds;
    let proteins = cds.map(|cds| {
        let (code, bases) = (&report.scheme.code, cds.core_bases());
        let mut protein = Vec::from_iter(code.translate_all(bases));
        if let Some(last) = protein.last_mut().filter(|_| cds.tail() == 0) {
            *last = code.translate_last(&bases[bases.len() - 3..]);
        }
        protein
    });
    let codon_pairs = report.optimum.paired().flat_map(|stretch| {
        (0..stretch.length).filter_map(move |offset| {
            let [a, b] = Side::BOTH.map(|side| {
                let position = stretch.start[side] + offset;
                cds[side].core().contains(&position).then(|| (position - cds[side].head()) / 3)
            });
            Some([a?, b?])
        })
    });
    let codon_pairs: Vec<_> = codon_pairs.collect();
    let partners =
        codon_pairs.chunk_by(PartialEq::eq).filter(|shared| shared.len() >= 2).map(|shared| shared[0]);

    let (mut path, mut passed) = (Path::default(), [0, 0]);
    for partner in partners.map(Some).chain([None]) {
        let next = partner.unwrap_or(proteins.each_ref().map(Vec::len));
        Side::BOTH.into_iter().for_each(|side| path.push(side.alone(), next[side] - passed[side]));
        path.push(Column::Pair, partner.iter().len());
        passed = next.map(|codon| codon + 1);
    }
    write_rows(report, &Side::BOTH.map(|side| path.row(side, &proteins[side])), out)
}
