//! Records as a run takes them: bad ones skipped or fatal, duplicates named.

use std::collections::{HashMap, HashSet};
use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};
use std::path::Path;
use std::sync::Arc;

use anyhow::{Result, bail};

use super::Messages;
use crate::input::{BadRecord, Lines, ReadOptions, RecordReader};
use crate::output::Level;
use crate::seq::Record;

/// A stream remembers this many ids, so that its memory stays flat.
const IDS_REMEMBERED: usize = 100_000;
/// More duplicates than this in one file are not named one by one.
const DUPLICATES_NAMED: usize = 10;

/// A place in a file. A skipped record keeps its place, so that the others pair as they would have.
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

    /// Its file, line and id.
    pub fn place(&self) -> String {
        match self {
            Slot::Good(record) => record.place(),
            Slot::Skipped { place, .. } => place.clone(),
        }
    }

    /// The record, unless it was skipped.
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
    skip_invalid: bool,
    /// Where warnings go.
    pub messages: &'a Messages,
}

impl<'a> Inputs<'a> {
    pub fn new(options: ReadOptions, skip_invalid: bool, messages: &'a Messages) -> Self {
        Inputs { options, skip_invalid, messages }
    }

    /// A file's records one by one, with a warning for duplicate ids.
    pub fn stream(&self, path: &Path) -> Result<impl Iterator<Item = Result<Slot>> + Send + use<'_, 'a>> {
        let (mut seen, mut named) = (HashSet::new(), HashSet::new());
        Ok(self.stream_repeating(path)?.inspect(move |slot| {
            let Ok(Slot::Good(record)) = slot else { return };
            let id = BuildHasherDefault::<DefaultHasher>::new().hash_one(record.id());
            let is_new = if seen.len() < IDS_REMEMBERED { seen.insert(id) } else { !seen.contains(&id) };
            if !is_new && named.len() < DUPLICATES_NAMED && named.insert(id) {
                let rest =
                    if named.len() == DUPLICATES_NAMED { "; further duplicates go unnamed" } else { "" };
                self.messages.tell(Level::Warning, &format!("{}: duplicate id{rest}", record.place()));
            }
        }))
    }

    /// The records of a file in which ids are expected to recur, as in interleaved alignments.
    pub fn stream_repeating(
        &self,
        path: &Path,
    ) -> Result<impl Iterator<Item = Result<Slot>> + Send + use<'_, 'a>> {
        let mut reader = Some(RecordReader::new(Lines::open(path)?, self.options));
        Ok(std::iter::from_fn(move || match reader.as_mut()?.read().transpose()? {
            Ok(record) => Some(Ok(Slot::Good(Arc::new(record)))),
            Err(error) => match error.downcast_ref::<BadRecord>().filter(|_| self.skip_invalid) {
                Some(bad) => {
                    self.messages.skip(bad);
                    Some(Ok(Slot::Skipped { id: bad.id.clone(), place: bad.place() }))
                }
                None => {
                    reader = None;
                    Some(Err(error))
                }
            },
        }))
    }

    /// All good records of a file.
    pub fn load(&self, path: &Path) -> Result<Vec<Arc<Record>>> {
        self.stream(path)?.filter_map(|slot| slot.map(Slot::record).transpose()).collect()
    }
}

/// Refuses records that an output could not tell apart.
pub fn ensure_distinct_ids(records: &[Arc<Record>]) -> Result<()> {
    let mut lines = HashMap::new();
    for record in records {
        if let Some(line) = lines.insert(record.id(), record.origin.1) {
            bail!(
                "{}: duplicate id, first on line {line}; this output needs distinct ids, so rename one",
                record.place()
            );
        }
    }
    Ok(())
}

/// Refuses rows that cannot be of one alignment.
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
