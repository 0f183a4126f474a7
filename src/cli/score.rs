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
  fsepsa score pair.aligned.fa
  fsepsa score macse_NT.fasta --format frameshifts";

/// Score and annotate alignments made by any tool, without realigning
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct Score {
    /// Two gapped rows, or a multiple alignment for every pair in it; MACSE's ! is a gap
    aligned: PathBuf,
    /// The file holds pairs: rows 1 and 2, 3 and 4, and so on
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
