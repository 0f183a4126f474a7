//! The tables of `fsepsa compare`.

use std::fmt::{self, Write};

use super::Part;
use super::field::Field;
use crate::analysis::Agreement;

fn fields(agreement: Agreement) -> String {
    let dseq = agreement.dseq();
    format!("{}\t{}\t{:.6}\t{dseq:.6}", agreement.nucleotides, agreement.same_partner, 1.0 - dseq)
}

pub const HEADER: &str = "a\tb\tnucleotides\tsame_partner\tagreement\tdseq\n";

/// Adds a pair's row.
pub fn write_pair(ids: [&str; 2], agreement: Agreement, part: &mut Part) -> fmt::Result {
    let [a, b] = ids.map(|id| Field::new(id, &mut part.remarks));
    writeln!(part.text, "{a}\t{b}\t{}", fields(agreement))
}

/// Keeps a pair's counts for the [`Summary`].
pub fn keep(agreement: Agreement, part: &mut Part) {
    part.values.extend([agreement.nucleotides as f64, agreement.same_partner as f64]);
}

/// Sums over all pairs. They are added in order, so that the number of threads does not change the rounding.
#[derive(Default)]
pub struct Summary {
    pairs: usize,
    identical: usize,
    dseq: f64,
    total: Agreement,
}

impl Summary {
    /// Adds what [`keep`] has kept.
    pub fn add(&mut self, part: &Part) {
        for &[nucleotides, same_partner] in part.values.as_chunks().0 {
            let agreement =
                Agreement { nucleotides: nucleotides as usize, same_partner: same_partner as usize };
            self.pairs += 1;
            self.identical += usize::from(same_partner == nucleotides);
            self.dseq += agreement.dseq();
            self.total += agreement;
        }
    }

    /// A header and one row.
    pub fn table(&self) -> String {
        let Summary { pairs, identical, dseq, total } = *self;
        format!(
            "pairs\tnucleotides\tsame_partner\tagreement\tdseq\tmean_dseq\tidentical\n{pairs}\t{}\t{:.6}\t{identical}\n",
            fields(total),
            dseq / pairs as f64
        )
    }
}
