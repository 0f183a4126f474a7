//! `fsepsa completions` and `fsepsa man`, both made from clap's definitions.

use anyhow::Result;
use clap::{Args, CommandFactory};
use clap_complete::Shell;
use clap_mangen::roff::Roff;

use super::Cli;
use crate::output::Destination;

/// Print a script that lets your shell complete commands and options with the Tab key
#[derive(Args)]
#[command(after_help = "Examples:\n  source <(fsepsa completions bash)")]
pub struct Completions {
    /// The shell to write the script for
    shell: Shell,
}

impl Completions {
    pub fn run(self) -> Result<()> {
        // The generator panics if a write fails, so it writes to memory.
        let mut script = Vec::new();
        clap_complete::generate(self.shell, &mut command(), "fsepsa", &mut script);
        Destination::open(None, &[])?.write(str::from_utf8(&script)?)
    }
}

/// Print the man page
#[derive(Args)]
#[command(after_help = "Examples:\n  fsepsa man | man -l -")]
pub struct Man {}

impl Man {
    /// One page: the overview, then each subcommand's help as a section.
    pub fn run(self) -> Result<()> {
        let mut command = command().disable_help_subcommand(true);
        command.build();
        let (overview, mut page) = (clap_mangen::Man::new(command.clone()), Vec::new());
        overview.render_title(&mut page)?;
        overview.render_name_section(&mut page)?;
        overview.render_synopsis_section(&mut page)?;
        let mut sections = Roff::new();
        let subcommands =
            command.get_subcommands().map(|sub| (format!("fsepsa {}", sub.get_name()), sub.clone()));
        for (title, command) in [("description".into(), command.clone())].into_iter().chain(subcommands) {
            sections.control("SH", [title.to_uppercase().as_str()]).control("nf", []);
            for line in command.term_width(72).render_long_help().to_string().lines() {
                sections.text([clap_mangen::roff::roman(line.trim_end())]);
            }
            sections.control("fi", []);
        }
        sections.to_writer(&mut page)?;
        Destination::open(None, &[])?.write(str::from_utf8(&page)?)
    }
}

fn command() -> clap::Command {
    Cli::command().version(env!("CARGO_PKG_VERSION"))
}
