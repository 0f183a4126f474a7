//! Everything that goes to standard error.

use std::io::{self, IsTerminal, Write};
use std::sync::atomic::{AtomicUsize, Ordering};
use std::time::Duration;

use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};

use crate::input::printable;
use crate::output::{Level, Remarks, counted};

/// The progress bar appears only after this long.
const PATIENCE: Duration = Duration::from_secs(1);

fn say(kind: &str, text: &str) {
    // With standard error closed, there is nobody left to tell.
    let _ = io::stderr().write_all(format!("{kind}: {}\n", printable(text)).as_bytes());
}

/// Prints the error that ends a run.
pub fn report_error(error: &anyhow::Error) {
    say("error", &format!("{error:#}"));
}

/// Prints a line of `--explain`.
pub fn report_explanation(line: &str) {
    say("explain", line);
}

/// What `--skip-invalid` passes over.
#[derive(Clone, Copy)]
pub enum Skipped {
    Record,
    EmptyFile,
    ListedPair,
    Family,
    Genome,
}

impl Skipped {
    const NOUNS: [&str; 5] = ["invalid record", "empty file", "listed pair", "family", "genome"];
}

/// Warnings, hints and the progress bar, which `--quiet` silences.
pub struct Messages {
    quiet: bool,
    bar: ProgressBar,
    skipped: [AtomicUsize; Skipped::NOUNS.len()],
}

impl Messages {
    /// Starts the clock for the progress bar.
    pub fn new(quiet: bool) -> Messages {
        Messages { quiet, bar: ProgressBar::hidden(), skipped: Default::default() }
    }

    /// Whether `--quiet` was given.
    pub fn is_quiet(&self) -> bool {
        self.quiet
    }

    /// Whether messages go to a terminal, where a person sees them during the run.
    pub fn is_watched(&self) -> bool {
        !self.quiet && io::stderr().is_terminal()
    }

    /// Prints a message, unless the run is quiet.
    pub fn tell(&self, level: Level, text: &str) {
        if !self.quiet {
            self.without_bar(|| say(level.name(), text));
        }
    }

    /// Reports and counts something that `--skip-invalid` passes over.
    pub fn skip(&self, what: Skipped, why: &str) {
        self.skipped[what as usize].fetch_add(1, Ordering::Relaxed);
        self.tell(Level::Warning, &format!("skipped {why}"));
    }

    /// Runs something that may write to the terminal.
    pub fn without_bar<T>(&self, write: impl FnOnce() -> T) -> T {
        self.bar.suspend(write)
    }

    /// Shows how many tasks are done, once the run has proved long.
    pub fn progress(&self, done: usize, total: Option<usize>, plural: &'static str) {
        if self.bar.is_hidden() && self.bar.elapsed() > PATIENCE && self.is_watched() {
            let template = match total {
                Some(_) => "{spinner} {wide_bar} {human_pos}/{human_len} {msg}, {elapsed}, about {eta} left",
                None => "{spinner} {human_pos} {msg}, {elapsed}",
            };
            self.bar.set_style(ProgressStyle::with_template(template).expect("the templates are valid"));
            self.bar.set_message(plural);
            self.bar.set_length(total.unwrap_or_default() as u64);
            self.bar.set_draw_target(ProgressDrawTarget::stderr());
        }
        self.bar.set_position(done as u64);
        self.bar.tick();
    }

    /// Clears the progress bar for the next stage of a run, which counts something else.
    pub fn restart_progress(&self) {
        self.bar.finish_and_clear();
        self.bar.set_draw_target(ProgressDrawTarget::hidden());
        self.bar.reset();
    }

    /// Says what a finished run left out or renamed.
    pub fn conclude(&self, remarks: Remarks) {
        self.bar.finish_and_clear();
        remarks.messages().for_each(|(level, text)| self.tell(level, &text));
        // Even `--quiet` does not hide that input was lost.
        let counts = self.skipped.iter().map(|count| count.load(Ordering::Relaxed)).zip(Skipped::NOUNS);
        let counts: Vec<_> =
            counts.filter(|&(count, _)| count > 0).map(|(count, noun)| counted(count, noun)).collect();
        if !counts.is_empty() {
            say("warning", &format!("skipped {}", counts.join(", ")));
        }
    }
}

impl Drop for Messages {
    fn drop(&mut self) {
        self.bar.finish_and_clear();
    }
}
