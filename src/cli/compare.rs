//! `fsepsa compare`

use std::path::PathBuf;

use anyhow::Result;
use clap::Args;

use super::run_options::FileOptions;
use crate::input::{Content, IdRule, Lines, stem};
use crate::output::extensions::TABLE;
use crate::run::{Comparison, Inputs, Messages};

const EXAMPLES: &str = "\
Examples:
  fsepsa batch family.fa --format fasta | fsepsa compare - family.msa.fa --summary";

/// Measure the share of nucleotides that have the same partner as in a reference
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct Compare {
    /// Interleaved pairs, or one multiple alignment
    found: PathBuf,
    /// The reference, likewise; rows are matched by id
    truth: PathBuf,
    /// One row for all pairs
    #[arg(long)]
    summary: bool,
    /// FOUND holds pairs, even if its rows have one length and distinct ids
    #[arg(long)]
    paired: bool,
    #[command(flatten)]
    files: FileOptions,
}

impl Compare {
    pub fn run(self) -> Result<()> {
        let messages = Messages::new(self.files.quiet);
        self.files.check_name("a tab-separated table", TABLE, &messages);
        let out = self.files.open_output([&self.found, &self.truth])?;
        let mut reading = self.files.reading(Content::Rows);
        // Under two stems, no row would match.
        if let IdRule::File(given) = &mut reading.ids {
            *given = Some(stem(&Lines::name_of(&self.found)));
        }
        let inputs = Inputs::new(reading, false, &messages);
        let comparison = Comparison::load(&inputs, [&self.found, &self.truth], self.paired)?;
        comparison.write(self.files.runner(&messages), self.summary, out)
    }
}
