//! `--related`, which `align` and `batch` share.

use anyhow::Result;
use clap::Args;

use super::refuse;
use crate::output::pairs::Format;
use crate::run::related::Related;

#[derive(Args)]
pub struct RelatedOption {
    /// Align only the pairs that a fast heuristic search finds to be homologous. --related or --related=all
    /// keeps all of them, and --related=best keeps only reciprocal best hits
    #[arg(long, value_name = "WHICH", num_args = 0..=1, require_equals = true, default_missing_value = "all")]
    related: Option<Related>,
}

impl RelatedOption {
    /// The value of `--related`. Fails if the format cannot leave pairs out.
    pub fn checked(&self, format: Format) -> Result<Option<Related>> {
        let why = "a matrix has every pair, so it cannot take --related; use --format tsv";
        refuse(self.related.is_some() && matches!(format, Format::Matrix | Format::Phylip), why)?;
        Ok(self.related)
    }
}
