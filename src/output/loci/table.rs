//! `tsv`, a row for each locus, and `mutations`, a row for each change.

use std::fmt::{self, Write};

use super::Row;
use crate::annotate::{Place, Status};
use crate::changes::Mutation;
use crate::output::Part;
use crate::output::field::Field;

pub const LOCI: &str = "genome reference status sequence strand start end exons coverage identity frameshifts stops \
                        lesions unharmed score copy";
pub const MUTATIONS: &str = "genome reference copy kind nucleotide protein";

pub fn write_locus(row: &Row, part: &mut Part) -> fmt::Result {
    let (Row { locus, hit, .. }, out) = (row, &mut part.text);
    let [genome, reference, sequence] =
        [row.genome, row.reference(), &locus.sequence.id].map(|id| Field::new(id, &mut part.remarks));
    let Place { first, last } = locus.place();
    write!(out, "{genome}\t{reference}\t{}\t{sequence}\t{}", locus.status.name(), locus.strand.sign())?;
    write!(out, "\t{first}\t{last}\t{}\t{:.4}\t{:.4}", locus.exons().len(), hit.coverage(), hit.identity())?;
    write!(out, "\t{}\t{}\t{}", hit.frameshifts(), hit.stops(), row.verdict().listed())?;
    writeln!(out, "\t{:.4}\t{}\t{}", hit.changes.unharmed(&locus.lesions), locus.score, locus.copy)
}

pub fn write_missing([genome, reference]: [Field; 2], out: &mut String) -> fmt::Result {
    writeln!(out, "{genome}\t{reference}\t{}{}", Status::Missing.name(), "\t.".repeat(13))
}

pub fn write_mutations(row: &Row, part: &mut Part) -> fmt::Result {
    let [genome, reference] = [row.genome, row.reference()].map(|id| Field::new(id, &mut part.remarks));
    row.hit.changes.mutations().iter().try_for_each(|Mutation { kind, nucleotide, protein }| {
        writeln!(part.text, "{genome}\t{reference}\t{}\t{kind}\t{nucleotide}\t{protein}", row.locus.copy)
    })
}
