//! The options for files, threads and messages.

use std::num::NonZero;
use std::path::{Path, PathBuf};

use anyhow::Result;
use clap::Args;

use super::refuse;
use crate::input::{Content, DEFAULT_MAX_LENGTH, FeatureKind, IdRule, ReadOptions};
use crate::output::extensions::{FileFormat, false_promise};
use crate::output::{Destination, Level};
use crate::run::{Inputs, Messages, Runner, Shard};

pub const MOST_THREADS: i64 = 4096;

#[derive(Args)]
pub struct FileOptions {
    /// Write to this file instead of standard output. The file appears only if the run succeeds. A name that
    /// ends in .gz, .bz2, .xz or .zst compresses it
    #[arg(short, long, value_name = "FILE", help_heading = "Output")]
    pub output: Option<PathBuf>,
    /// Which part of a header is the sequence's id: its first word, the whole header, the file's name plus
    /// the first word, or the value of a key such as protein_id
    #[arg(long, value_name = "word|header|file|KEY", default_value = "word", help_heading = "Running")]
    pub ids: IdRule,
    /// Reject sequences that are longer than this many nucleotides. The genomes of annotate have no limit
    #[arg(long, value_name = "NT", default_value_t = DEFAULT_MAX_LENGTH, help_heading = "Running")]
    pub max_length: usize,
    /// Print no progress bar, notes, hints or warnings
    #[arg(short, long, help_heading = "Running")]
    pub quiet: bool,
    /// The number of threads; 0 uses all cores
    #[arg(short, long, value_name = "N", default_value_t = 0, help_heading = "Running")]
    #[arg(value_parser = clap::value_parser!(u16).range(..=MOST_THREADS))]
    threads: u16,
}

impl FileOptions {
    pub fn reading(&self, content: Content) -> ReadOptions {
        ReadOptions { max_length: self.max_length, ids: self.ids.clone(), ..ReadOptions::new(content) }
    }

    pub fn runner<'a>(&self, messages: &'a Messages) -> Runner<'a> {
        Runner { messages, threads: threads_for(self.threads) }
    }

    /// The format from `--format`, or else from the extension of `--output`. Warns if the two disagree.
    pub fn format<F: FileFormat>(&self, asked: Option<F>, default: F, messages: &Messages) -> F {
        let format = asked.or_else(|| F::of_file(self.output.as_ref()?)).unwrap_or(default);
        if let Some(warning) = self.output.as_ref().and_then(|path| format.false_promise(path)) {
            let suiting = self.output.as_ref().and_then(|path| F::suiting(path));
            let remedy =
                suiting.map_or("see --format".into(), |format| format!("try --format {}", format.name()));
            messages.tell(Level::Warning, &format!("{warning}; {remedy}"));
        }
        format
    }

    /// Warns if the output's name promises something other than a command's only format.
    pub fn check_name(&self, format: &str, suitable: &[&str], messages: &Messages) {
        if let Some(warning) = self.output.as_ref().and_then(|path| false_promise(path, format, suitable)) {
            messages.tell(Level::Warning, &warning);
        }
    }

    /// Opens the output of a run that reads these files.
    pub fn open_output<'a>(&self, inputs: impl IntoIterator<Item = &'a PathBuf>) -> Result<Destination> {
        Destination::open(self.output.as_deref(), &readable_together(inputs)?)
    }
}

/// Collects the input paths, and fails if more than one is standard input.
pub fn readable_together<'a>(inputs: impl IntoIterator<Item = &'a PathBuf>) -> Result<Vec<&'a Path>> {
    let inputs: Vec<&Path> = inputs.into_iter().map(PathBuf::as_path).collect();
    let from_stdin = inputs.iter().filter(|&&path| path == Path::new("-")).count();
    refuse(from_stdin > 1, "standard input (-) can be read only once; give the other inputs as files")?;
    Ok(inputs)
}

#[derive(Args)]
pub struct RunOptions {
    #[command(flatten)]
    pub files: FileOptions,
    /// Skip invalid sequences, families and genomes, and unknown ids, with a warning instead of an error
    #[arg(long, help_heading = "Running")]
    skip_invalid: bool,
}

impl RunOptions {
    /// Makes the reader of the run's input files.
    pub fn inputs<'a>(&self, reading: ReadOptions, messages: &'a Messages) -> Inputs<'a> {
        Inputs::new(reading, self.skip_invalid, messages)
    }
}

#[derive(Args)]
pub struct GenomeOption {
    /// The genome's FASTA file, for an annotation that holds no sequence, such as most GFF3 and GTF files
    #[arg(long, value_name = "FILE", help_heading = "Sequences")]
    pub genome: Option<PathBuf>,
    /// Which features to read from an annotated file. Separate several kinds with commas
    #[arg(
        long,
        value_name = "KIND",
        value_delimiter = ',',
        default_value = "cds",
        help_heading = "Sequences"
    )]
    features: Vec<FeatureKind>,
}

impl GenomeOption {
    pub fn reading(&self, files: &FileOptions, content: Content) -> ReadOptions {
        ReadOptions { genome: self.genome.clone(), features: self.features.clone(), ..files.reading(content) }
    }
}

/// The number of threads for a value of `--threads`. 0 means all cores that this process may use.
pub fn threads_for(asked: u16) -> usize {
    if asked == 0 { std::thread::available_parallelism().map_or(1, NonZero::get) } else { asked.into() }
}

#[derive(Args)]
pub struct ShardOption {
    /// Split the work into N parts and do only part I, as in 3/8. Use this to spread a run over cluster jobs
    #[arg(long, value_name = "I/N", help_heading = "Running")]
    shard: Option<Shard>,
}

impl ShardOption {
    /// The value of `--shard`. Fails if the outputs of several shards could not be joined.
    pub fn checked(&self, needs_everything: bool) -> Result<Option<Shard>> {
        let why = "this format needs all results at once, so it cannot take --shard; use --format tsv";
        refuse(self.shard.is_some() && needs_everything, why)?;
        Ok(self.shard)
    }
}
