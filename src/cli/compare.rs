//! `fsepsa compare`

use std::path::PathBuf;

use anyhow::Result;
use clap::Args;

use super::run_options::FileOptions;
use crate::alignment::Path;
use crate::analysis::Agreement;
use crate::input::ReadOptions;
use crate::output::agreement::{write_pairs, write_summary};
use crate::run::{Inputs, Messages, match_alignments};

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
        let mut out = self.files.open_output([&self.found, &self.truth])?;
        let inputs =
            Inputs::new(ReadOptions { max_length: self.files.max_length, aligned: true }, false, &messages);
        let matched = match_alignments(&inputs, [&self.found, &self.truth], self.paired)?;
        let pairs = matched.iter().map(|both| {
            let [found, truth] = both.each_ref().map(|[a, b]| Path::from_rows(&a.row, &b.row));
            (both[0].each_ref().map(|record| record.id()), Agreement::between(&found, &truth))
        });
        out.write_with(|out| {
            if self.summary { write_summary(pairs.map(|pair| pair.1), out) } else { write_pairs(pairs, out) }
        })?;
        out.finish()
    }
}
