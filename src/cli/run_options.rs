//! The options for files, threads and messages.

use std::num::NonZero;
use std::path::{Path, PathBuf};

use anyhow::Result;
use clap::Args;

use super::refuse;
use crate::input::ReadOptions;
use crate::output::Destination;
use crate::output::pairs::Style;
use crate::pair::{Method, Settings};
use crate::run::{Inputs, Messages, Runner, Shard};

/// Above titin's CDS, and below a genome.
pub const DEFAULT_MAX_LENGTH: usize = 300_000;

#[derive(Args)]
pub struct FileOptions {
    /// Write to a file, which appears whole or not at all
    #[arg(short, long, value_name = "FILE", help_heading = "Output")]
    pub output: Option<PathBuf>,
    /// Refuse a record of more nucleotides
    #[arg(long, value_name = "NT", default_value_t = DEFAULT_MAX_LENGTH, help_heading = "Running")]
    pub max_length: usize,
    /// No progress bar, hints or warnings
    #[arg(short, long, help_heading = "Running")]
    pub quiet: bool,
}

impl FileOptions {
    /// Opens the output of a run that reads these files.
    pub fn open_output<'a>(&self, inputs: impl IntoIterator<Item = &'a PathBuf>) -> Result<Destination> {
        let inputs: Vec<&Path> = inputs.into_iter().map(PathBuf::as_path).collect();
        let from_stdin = inputs.iter().filter(|&&path| path == Path::new("-")).count();
        refuse(from_stdin > 1, "standard input (-) can be read only once")?;
        Destination::open(self.output.as_deref(), &inputs)
    }
}

#[derive(Args)]
pub struct RunOptions {
    #[command(flatten)]
    pub files: FileOptions,
    /// Warn of each bad record and go on without it
    #[arg(long, help_heading = "Running")]
    skip_invalid: bool,
    /// Threads to use; 0 is all cores
    #[arg(short, long, value_name = "N", default_value_t = 0, help_heading = "Running")]
    #[arg(value_parser = clap::value_parser!(u16).range(..=4096))]
    threads: u16,
}

impl RunOptions {
    /// The means to read records and to align them.
    pub fn start<'a>(&self, settings: &Settings, messages: &'a Messages) -> (Inputs<'a>, Runner<'a>) {
        let options = ReadOptions {
            max_length: self.files.max_length,
            aligned: matches!(settings.method, Method::Given),
        };
        let threads = if self.threads == 0 { all_cores() } else { self.threads.into() };
        (Inputs::new(options, self.skip_invalid, messages), Runner { messages, threads })
    }
}

/// The number of threads that the machine, or the job's share of it, can run at once.
pub fn all_cores() -> usize {
    std::thread::available_parallelism().map_or(1, NonZero::get)
}

#[derive(Args)]
pub struct ShardOption {
    /// Do only the I-th of N parts of the pairs, balanced by work
    #[arg(long, value_name = "I/N", help_heading = "Running")]
    shard: Option<Shard>,
}

impl ShardOption {
    /// The shard, if one is asked for and the format can be joined from parts.
    pub fn checked(&self, style: &Style) -> Result<Option<Shard>> {
        let why = "this format needs all pairs at once, so it cannot take --shard; use --format tsv or jsonl";
        refuse(self.shard.is_some() && style.format.needs_all_pairs(), why)?;
        Ok(self.shard)
    }
}
