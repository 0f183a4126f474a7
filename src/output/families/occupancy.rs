//! `--min-occupancy`: drops the columns that tell a codon model or a tree program next to nothing.

use anyhow::{Result, ensure};

use super::{Aligned, as_unknown, masked};
use crate::msa::{Codon, GAP_CODON, is_broken};
use crate::output::{Counter, Level, Remarks};
use crate::seq::{STOP, UNKNOWN};

static DROPPED: Counter = Counter {
    level: Level::Note,
    message: |[all, dropped, ..]| Some(format!("--min-occupancy dropped {dropped} of {all} codon columns")),
};

impl Aligned<'_> {
    /// Keeps the columns in which at least this share of the rows have a codon for a known amino acid.
    pub fn drop_sparse_columns(&mut self, least_share: f64, remarks: &mut Remarks) -> Result<()> {
        let is_usable = |codon: &Codon| {
            *codon != GAP_CODON
                && !is_broken(codon)
                && ![STOP, UNKNOWN].contains(&self.method.code().translate(codon))
        };
        let mut usable = vec![0_usize; self.kept.len()];
        for row in self.rows {
            usable
                .iter_mut()
                .zip(masked(row, as_unknown))
                .for_each(|(count, codon)| *count += usize::from(is_usable(&codon)));
        }
        self.kept =
            usable.iter().map(|&count| count as f64 / self.rows.len() as f64 >= least_share).collect();
        let dropped = self.kept.iter().filter(|&&is_kept| !is_kept).count();
        ensure!(
            dropped < self.kept.len(),
            "no column has enough codons for --min-occupancy {least_share}; give a lower value"
        );
        remarks.count(&DROPPED, &[self.kept.len(), dropped]);
        Ok(())
    }
}
