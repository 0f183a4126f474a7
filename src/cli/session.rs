//! The set-up that `align`, `batch`, `tree` and `score` share.

use std::path::PathBuf;

use anyhow::Result;
use clap::Args;

use super::method_options::MethodOptions;
use super::run_options::RunOptions;
use super::scoring_options::ScoringOptions;
use crate::output::Destination;
use crate::pair::{Method, Settings};
use crate::run::{Inputs, Messages, PairRun};

/// The options of every command that aligns pairs.
#[derive(Args)]
pub struct AlignerOptions {
    #[command(flatten)]
    method: MethodOptions,
    #[command(flatten)]
    run: RunOptions,
}

impl AlignerOptions {
    pub fn session(&self) -> Result<Session<'_>> {
        let messages = Messages::new(self.run.files.quiet);
        let settings = self.method.settings(&messages)?;
        Ok(Session { settings, messages, scoring: &self.method.scoring, run: &self.run })
    }
}

/// A run over pairs whose options have been checked.
pub struct Session<'a> {
    pub settings: Settings,
    pub messages: Messages,
    pub run: &'a RunOptions,
    scoring: &'a ScoringOptions,
}

impl<'a> Session<'a> {
    /// For rows that are already aligned.
    pub fn of_given_rows(scoring: &'a ScoringOptions, run: &'a RunOptions) -> Result<Self> {
        Ok(Session {
            settings: scoring.settings(Method::Given)?,
            messages: Messages::new(run.files.quiet),
            scoring,
            run,
        })
    }

    /// Opens the output of a run that reads these files, and gives the means to read and to align.
    pub fn start<'p>(
        &'p self,
        files: impl IntoIterator<Item = &'p PathBuf>,
    ) -> Result<(Inputs<'p>, PairRun<'p>, Destination)> {
        let out = self.run.files.open_output(files.into_iter().chain(&self.scoring.matrix))?;
        let (inputs, runner) = self.run.start(matches!(self.settings.method, Method::Given), &self.messages);
        Ok((inputs, PairRun { settings: &self.settings, runner }, out))
    }
}
