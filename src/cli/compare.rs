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
  # Measure how well pairwise alignments match a multiple alignment
  fsepsa batch family.fa --format fasta | fsepsa compare - family.msa.fa --summary";

/// Measure how well an alignment agrees with a reference alignment of the same sequences
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct Compare {
    /// The alignment to test: one multiple alignment, or pairwise alignments in which rows 1 and 2 are a
    /// pair, rows 3 and 4 are a pair, and so on
    found: PathBuf,
    /// The reference alignment, in either form. The rows of the two files are matched by id
    truth: PathBuf,
    /// Write one row of totals, instead of a row for each pair
    #[arg(long)]
    summary: bool,
    /// Read FOUND as pairwise alignments, even if it looks like one multiple alignment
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
        // `--ids file` must put the same file name before the ids of both files, or no row would match.
        if let IdRule::File(given) = &mut reading.ids {
            *given = Some(stem(&Lines::name_of(&self.found)));
        }
        let inputs = Inputs::new(reading, false, &messages);
        let comparison = Comparison::load(&inputs, [&self.found, &self.truth], self.paired)?;
        comparison.write(self.files.runner(&messages), self.summary, out)
    }
}
