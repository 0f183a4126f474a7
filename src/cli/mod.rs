//! The command line. Each subcommand has its own file.

mod align;
mod annotate;
mod batch;
mod compare;
mod environment;
mod fsepsa_style;
mod manual;
mod many_files;
mod method_options;
mod msa;
mod output_options;
mod related_option;
mod run_options;
mod scan;
mod score;
mod scoring_options;
mod search_options;
mod session;
mod tree;

use std::ffi::OsString;
use std::io;
use std::path::Path;
use std::process::ExitCode;

use anyhow::Result;
use clap::{CommandFactory, FromArgMatches, Parser, Subcommand};

use crate::run::report_error;

const EXAMPLES: &str = "\
Examples:
  fsepsa align a.fa b.fa --preset auto          Align two coding sequences
  fsepsa scan references.fa queries.fa          Check genes or reads for frameshifts and stops
  fsepsa annotate references.fa assembly.fa     Find the broken genes of a genome
  fsepsa msa family.fa > aligned.fa             Align a gene family, codon by codon
  fsepsa batch family.fa -o family.html         Show all pairs of a family on a web page

`fsepsa align --help` lists a command's options. `fsepsa help align` also explains their values.
To run a FsePSA script, replace `python src/fse_main.py` with `fsepsa`. See `fsepsa -d --help`.";

/// Align coding DNA that may have frameshifts, and find broken genes in reads and genomes
#[derive(Parser)]
#[command(name = "fsepsa", after_help = EXAMPLES, arg_required_else_help = true, max_term_width = 100)]
#[command(disable_help_flag = true)]
struct Cli {
    /// Print help
    // `--help` prints the short form, because a paragraph for each value would bury the main options. `fsepsa
    // help align` prints the long form.
    #[arg(short, long, global = true, action = clap::ArgAction::HelpShort, display_order = 1000)]
    help: Option<bool>,
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    Align(align::Align),
    Batch(batch::Batch),
    Scan(scan::Scan),
    Annotate(annotate::Annotate),
    Msa(msa::Msa),
    Score(score::Score),
    Compare(compare::Compare),
    Tree(tree::Tree),
    Completions(manual::Completions),
    Man(manual::Man),
}

/// A wrong combination of options, which ends the run with exit code 2.
#[derive(Debug)]
struct Usage(String);

impl std::fmt::Display for Usage {
    fn fmt(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result {
        out.write_str(&self.0)
    }
}

impl std::error::Error for Usage {}

/// Fails with a usage error (exit code 2) if `is_wrong`.
fn refuse(is_wrong: bool, why: &str) -> Result<()> {
    if is_wrong { Err(Usage(why.into()).into()) } else { Ok(()) }
}

/// Reads the value of an option that is a fraction.
fn fraction(text: &str) -> Result<f64, &'static str> {
    text.parse()
        .ok()
        .filter(|value| (0.0..=1.0).contains(value))
        .ok_or("give a fraction from 0 to 1, such as 0.9 for 90%")
}

/// An option whose value is optional takes that value only after `=`. A value after a space would be read as a file.
fn check_detached_values(arguments: &[OsString]) -> Result<()> {
    for (option, value) in [("--dnds", "ml"), ("--dnds", "yn"), ("--related", "best"), ("--related", "all")] {
        if arguments.windows(2).any(|two| two == [option, value]) && !Path::new(value).exists() {
            return Err(Usage(format!("write {option}={value}, with = and no space")).into());
        }
    }
    Ok(())
}

fn dispatch() -> Result<()> {
    let arguments: Vec<_> = std::env::args_os().collect();
    if fsepsa_style::is_meant(&arguments) {
        return fsepsa_style::run(arguments);
    }
    check_detached_values(&arguments)?;
    let version = format!("{} (SIMD: {})", env!("CARGO_PKG_VERSION"), environment::simd_level()?.name());
    let matches = Cli::command().version(version).get_matches_from(arguments);
    match Cli::from_arg_matches(&matches)?.command {
        Command::Align(command) => command.run(),
        Command::Batch(command) => command.run(),
        Command::Scan(command) => command.run(),
        Command::Annotate(command) => command.run(),
        Command::Msa(command) => command.run(),
        Command::Score(command) => command.run(),
        Command::Compare(command) => command.run(),
        Command::Tree(command) => command.run(),
        Command::Completions(command) => command.run(),
        Command::Man(command) => command.run(),
    }
}

/// Runs the command line. The exit code is 0 on success, 1 on bad input and 2 on bad usage.
pub fn main() -> ExitCode {
    let Err(error) = dispatch() else { return ExitCode::SUCCESS };
    if error.downcast_ref::<io::Error>().is_some_and(|error| error.kind() == io::ErrorKind::BrokenPipe) {
        return ExitCode::SUCCESS;
    }
    report_error(&error);
    ExitCode::from(if error.is::<Usage>() { 2 } else { 1 })
}
