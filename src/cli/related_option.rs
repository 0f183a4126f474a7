//! `--related`, which `align` and `batch` share.

use anyhow::Result;
use clap::Args;

use super::refuse;
use crate::output::pairs::Format;
use crate::run::related::Related;

#[derive(Args)]
pub struct RelatedOption {
    /// Align only the pairs that a fast search finds to be homologous; --related alone means --related=all
    #[arg(long, value_name = "WHICH", num_args = 0..=1, require_equals = true, default_missing_value = "all")]
    related: Option<Related>,
}

impl RelatedOption {
    /// The choice of pairs, if one is asked for and the format can leave pairs out.
    pub fn checked(&self, format: Format) -> Result<Option<Related>> {
        let why = "a matrix has every pair, so it cannot take --related; use --format tsv";
        refuse(self.related.is_some() && matches!(format, Format::Matrix | Format::Phylip), why)?;
        Ok(self.related)
    }
}
