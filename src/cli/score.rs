//! `fsepsa score`

use std::path::PathBuf;

use anyhow::{Result, bail};
use clap::Args;

use super::output_options::OutputOptions;
use super::run_options::RunOptions;
use super::scoring_options::ScoringOptions;
use super::session::Session;
use crate::output::pairs::Format;
use crate::run::{Family, Plan};

const EXAMPLES: &str = "\
Examples:
  # Score an alignment of two sequences
  fsepsa score pair.aligned.fa
  # List the frameshifts in an alignment made by MACSE
  fsepsa score macse_NT.fasta --format frameshifts";

/// Score an existing alignment and report its frameshifts, without realigning it
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct Score {
    /// The alignment, as FASTA or PHYLIP. In a multiple alignment, every pair of rows is scored. MACSE's ! is
    /// read as a gap
    aligned: PathBuf,
    /// Read the file as pairwise alignments: rows 1 and 2, 3 and 4, and so on
    #[arg(long)]
    paired: bool,
    #[command(flatten)]
    output: OutputOptions,
    #[command(flatten)]
    scoring: ScoringOptions,
    #[command(flatten)]
    run: RunOptions,
}

impl Score {
    pub fn run(self) -> Result<()> {
        let mut session = Session::of_given_rows(&self.scoring, &self.run)?;
        let style = self.output.style(&mut session, Format::Text, !self.paired)?;
        let (inputs, run, out) = session.start(std::slice::from_ref(&self.aligned), &None)?;
        if self.paired {
            return run.write_pairs(Plan::interleaved(inputs.stream_repeating(&self.aligned)?), &style, out);
        }
        let rows = Family::load(&inputs, &self.aligned)?;
        if let Some(lack) = rows.lack_of_pairs() {
            bail!(lack);
        }
        run.write_families(&[rows], &style, out)
    }
}
