//! The notes, hints and warnings that are printed on standard error when a run ends.

use std::collections::BTreeSet;

/// How much a message matters.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Level {
    Note,
    Hint,
    Warning,
}

impl Level {
    /// The word that starts the message.
    pub fn name(self) -> &'static str {
        ["note", "hint", "warning"][self as usize]
    }
}

/// A count with its noun, as in "1 query" or "2 queries".
pub fn counted(count: usize, noun: &str) -> String {
    match noun.strip_suffix('y') {
        _ if count == 1 => format!("1 {noun}"),
        Some(stem) => format!("{count} {stem}ies"),
        None => format!("{count} {noun}s"),
    }
}

/// A message that is made from up to four sums over a run. Each counter is a `static` beside the code that
/// adds to it.
#[derive(Debug)]
pub struct Counter {
    pub level: Level,
    /// Makes the message, or `None` if the sums need no message.
    pub message: fn([usize; 4]) -> Option<String>,
}

/// The messages of a run, or of a part of one.
#[derive(Debug, Default)]
pub struct Remarks {
    lines: BTreeSet<(Level, String)>,
    sums: Vec<(&'static Counter, [usize; 4])>,
}

impl Remarks {
    /// Adds a message, which is said once however often it is added.
    pub fn say(&mut self, level: Level, text: String) {
        self.lines.insert((level, text));
    }

    /// Adds to a counter's first sums.
    pub fn count(&mut self, counter: &'static Counter, amounts: &[usize]) {
        let known = self.sums.iter().position(|entry| std::ptr::eq(entry.0, counter));
        let index = known.unwrap_or_else(|| {
            self.sums.push((counter, [0; 4]));
            self.sums.len() - 1
        });
        self.sums[index].1.iter_mut().zip(amounts).for_each(|(sum, amount)| *sum += amount);
    }

    /// Adds a later part of the run.
    pub fn absorb(&mut self, other: Remarks) {
        self.lines.extend(other.lines);
        other.sums.iter().for_each(|(counter, amounts)| self.count(counter, amounts));
    }

    /// All messages, in the order in which they are printed.
    pub fn messages(self) -> impl Iterator<Item = (Level, String)> {
        let worded = self
            .sums
            .into_iter()
            .filter_map(|(counter, sums)| Some((counter.level, (counter.message)(sums)?)));
        self.lines.into_iter().chain(worded)
    }
}
