//! Reads a run's records. Invalid records are skipped or end the run, and duplicate ids get a warning.

use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use anyhow::{Result, bail};

use super::Messages;
use super::genetics::Genetics;
use super::messages::Skipped;
use super::seen_ids::{OTHER_IDS, SeenIds};
use crate::input::{BadRecord, ReadOptions, Reader};
use crate::output::Level;
use crate::seq::{GeneticCode, Record};

/// One record's place in a file. A skipped record keeps its place, so that `--paired` still pairs the other
/// records correctly.
#[derive(Debug, Clone)]
pub enum Slot {
    Good(Arc<Record>),
    Skipped { id: String, place: String },
}

impl Slot {
    /// The record's id.
    pub fn id(&self) -> &str {
        match self {
            Slot::Good(record) => record.id(),
            Slot::Skipped { id, .. } => id,
        }
    }

    /// The record's file, line and id.
    pub fn place(&self) -> String {
        match self {
            Slot::Good(record) => record.place(),
            Slot::Skipped { place, .. } => place.clone(),
        }
    }

    /// The record, unless it was skipped.
    pub fn as_record(&self) -> Option<&Record> {
        match self {
            Slot::Good(record) => Some(record),
            Slot::Skipped { .. } => None,
        }
    }

    /// Takes the record out of the slot, unless it was skipped.
    pub fn record(self) -> Option<Arc<Record>> {
        match self {
            Slot::Good(record) => Some(record),
            Slot::Skipped { .. } => None,
        }
    }
}

/// Opens the files of a run.
pub struct Inputs<'a> {
    options: ReadOptions,
    pub skip_invalid: bool,
    has_masked: AtomicBool,
    genetics: Genetics,
    /// Where warnings go.
    pub messages: &'a Messages,
}

impl<'a> Inputs<'a> {
    pub fn new(options: ReadOptions, skip_invalid: bool, messages: &'a Messages) -> Self {
        Inputs {
            options,
            skip_invalid,
            has_masked: AtomicBool::new(false),
            genetics: Genetics::default(),
            messages,
        }
    }

    /// Chooses the run's genetic code, from `given` or from the first of these files.
    pub fn code<'p>(
        &mut self,
        given: Option<&GeneticCode>,
        paths: impl IntoIterator<Item = &'p PathBuf>,
    ) -> Result<GeneticCode> {
        self.options.code = given.map(|code| code.id);
        let (code, genetics) = Genetics::choose_code(given, paths, &self.options, self.messages)?;
        self.genetics = genetics;
        Ok(code)
    }

    /// A reader with the same options, which reports to other `messages`.
    pub fn with_messages<'m>(&self, messages: &'m Messages) -> Inputs<'m> {
        Inputs::new(self.options.clone(), self.skip_invalid, messages)
    }

    /// A file's records one by one, with a warning for duplicate ids.
    pub fn stream(&self, path: &Path) -> Result<impl Iterator<Item = Result<Slot>> + Send + use<'_, 'a>> {
        let mut seen = SeenIds::default();
        Ok(self.stream_repeating(path)?.inspect(move |slot| {
            if let Ok(Slot::Good(record)) = slot {
                seen.check(record, self.messages);
            }
        }))
    }

    /// The records of a file in which ids are expected to recur, as in interleaved alignments.
    pub fn stream_repeating(
        &self,
        path: &Path,
    ) -> Result<impl Iterator<Item = Result<Slot>> + Send + use<'_, 'a>> {
        let mut reader = Some(self.genetics.open(path, &self.options)?);
        if let Some(Reader::Genes(genes)) = &reader {
            genes.notes.iter().for_each(|note| self.messages.tell(Level::Note, note));
            genes.warning.iter().for_each(|warning| self.messages.tell(Level::Warning, warning));
            genes.hint.iter().for_each(|hint| self.messages.tell(Level::Hint, hint));
        }
        Ok(std::iter::from_fn(move || match reader.as_mut()?.read().transpose()? {
            Ok(record) => {
                let masked = reader.as_mut()?.take_first_masked();
                if let Some(place) = masked.filter(|_| !self.has_masked.swap(true, Ordering::Relaxed)) {
                    self.messages.tell(
                        Level::Note,
                        &format!("{place}: X and ? are read as N, in this record and all later ones"),
                    );
                }
                Some(Ok(Slot::Good(Arc::new(record))))
            }
            Err(error) => match error.downcast_ref::<BadRecord>().filter(|_| self.skip_invalid) {
                Some(bad) => {
                    self.messages.skip(Skipped::Record, &bad.to_string());
                    Some(Ok(Slot::Skipped { id: bad.id.clone(), place: bad.place() }))
                }
                None => {
                    reader = None;
                    Some(Err(error))
                }
            },
        }))
    }

    /// All good records of a file, for a caller that checks their ids itself.
    pub fn load_repeating(&self, path: &Path) -> Result<Vec<Arc<Record>>> {
        good_records(self.stream_repeating(path)?).collect()
    }

    /// All good records of a file.
    pub fn load(&self, path: &Path) -> Result<Vec<Arc<Record>>> {
        good_records(self.stream(path)?).collect()
    }
}

/// The records that were not skipped, and the errors.
pub fn good_records(slots: impl Iterator<Item = Result<Slot>>) -> impl Iterator<Item = Result<Arc<Record>>> {
    slots.filter_map(|slot| slot.map(Slot::record).transpose())
}

/// The end of an error message about an unknown id. It names a header that contains the id, and is empty if
/// no header does.
pub fn sighting<'r>(id: &str, mut records: impl Iterator<Item = &'r Record>) -> String {
    let found = records.find(|record| record.header.contains(id));
    found.map_or(String::new(), |record| {
        format!(
            "; that text is in the header at {}, so see --ids, which chooses the part of a header that is \
         the id",
            record.place()
        )
    })
}

/// Refuses records that an output could not tell apart.
pub fn ensure_distinct_ids(records: &[Arc<Record>]) -> Result<()> {
    let mut lines = HashMap::new();
    for record in records {
        if let Some(line) = lines.insert(record.id(), record.origin.1) {
            bail!(
                "{}: duplicate id, first on line {line}; this output needs distinct ids, so rename one ({OTHER_IDS})",
                record.place()
            );
        }
    }
    Ok(())
}

/// Fails if two rows differ in length, since they cannot belong to one alignment.
pub fn ensure_equal_rows(first: &Record, other: &Record, remedy: &str) -> Result<()> {
    let (expected, found) = (first.row.len(), other.row.len());
    if expected != found {
        bail!(
            "{}: rows of unequal length: it has {found} columns and {} has {expected}; {remedy}",
            other.place(),
            first.id()
        );
    }
    Ok(())
}
