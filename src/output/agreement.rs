//! The tables of `fsepsa compare`.

use std::io::{self, Write};

use super::field::Field;
use crate::analysis::Agreement;

fn fields(agreement: Agreement) -> String {
    let dseq = agreement.dseq();
    format!("{}\t{}\t{:.6}\t{dseq:.6}", agreement.nucleotides, agreement.same_partner, 1.0 - dseq)
}

/// A row for each pair.
pub fn write_pairs<'a>(
    pairs: impl Iterator<Item = ([&'a str; 2], Agreement)>,
    out: &mut impl Write,
) -> io::Result<()> {
    writeln!(out, "a\tb\tnucleotides\tsame_partner\tagreement\tdseq")?;
    pairs.into_iter().try_for_each(|([a, b], agreement)| {
        writeln!(out, "{}\t{}\t{}", Field(a), Field(b), fields(agreement))
    })
}

/// One row for all pairs.
pub fn write_summary(pairs: impl Iterator<Item = Agreement>, out: &mut impl Write) -> io::Result<()> {
    let (mut count, mut identical, mut dseq_sum, mut total) = (0, 0, 0.0, Agreement::default());
    for agreement in pairs {
        count += 1;
        identical += usize::from(agreement.same_partner == agreement.nucleotides);
        dseq_sum += agreement.dseq();
        total += agreement;
    }
    writeln!(out, "pairs\tnucleotides\tsame_partner\tagreement\tdseq\tmean_dseq\tidentical")?;
    writeln!(out, "{count}\t{}\t{:.6}\t{identical}", fields(total), dseq_sum / count as f64)
}
