//! The set-up that `align`, `batch`, `tree` and `score` share.

use std::path::PathBuf;

use anyhow::Result;
use clap::Args;

use super::method_options::MethodOptions;
use super::run_options::{GenomeOption, RunOptions};
use super::scoring_options::ScoringOptions;
use crate::input::{Content, ReadOptions};
use crate::output::Destination;
use crate::pair::{Method, Settings};
use crate::run::{Inputs, Messages, PairRun};

/// The options of every command that aligns pairs.
#[derive(Args)]
pub struct AlignerOptions {
    #[command(flatten)]
    method: MethodOptions,
    #[command(flatten)]
    genome: GenomeOption,
    #[command(flatten)]
    run: RunOptions,
}

impl AlignerOptions {
    pub fn session(&self) -> Result<Session<'_>> {
        let messages = Messages::new(self.run.files.quiet);
        let settings = self.method.settings(&messages)?;
        let reading = self.genome.reading(&self.run.files, Content::Genes);
        Ok(Session { settings, messages, reading, scoring: &self.method.scoring, run: &self.run })
    }
}

/// A run over pairs whose options have been checked.
pub struct Session<'a> {
    pub settings: Settings,
    pub messages: Messages,
    pub run: &'a RunOptions,
    scoring: &'a ScoringOptions,
    reading: ReadOptions,
}

impl<'a> Session<'a> {
    /// A session for `score`, whose rows are already aligned.
    pub fn of_given_rows(scoring: &'a ScoringOptions, run: &'a RunOptions) -> Result<Self> {
        Ok(Session {
            settings: scoring.settings(Method::Given)?,
            messages: Messages::new(run.files.quiet),
            scoring,
            run,
            reading: run.files.reading(Content::Rows),
        })
    }

    /// Opens the output, which must not be one of `files` or `list`. Returns it with the input reader and the
    /// aligner.
    pub fn start<'p>(
        &'p mut self,
        files: &[PathBuf],
        list: &Option<PathBuf>,
    ) -> Result<(Inputs<'p>, PairRun<'p>, Destination)> {
        let others = [list, &self.scoring.matrix, &self.reading.genome].into_iter().flatten();
        let out = self.run.files.open_output(files.iter().chain(others))?;
        let mut inputs = self.run.inputs(self.reading.clone(), &self.messages);
        self.settings.recode(&inputs.code(self.scoring.genetics.code.as_ref(), files)?);
        Ok((inputs, PairRun { settings: &self.settings, runner: self.run.files.runner(&self.messages) }, out))
    }
}
