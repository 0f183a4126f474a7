//! Warns of ids that come twice in a stream of records.

use std::collections::{HashMap, HashSet};
use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};
use std::sync::Arc;

use super::Messages;
use crate::output::Level;
use crate::seq::Record;

/// The advice in messages about duplicate ids.
pub const OTHER_IDS: &str = "an id is the header's first word, unless you give --ids header or --ids KEY";

/// A stream remembers this many ids, so that its memory stays flat.
const IDS_REMEMBERED: usize = 100_000;
/// More duplicates than this are not named one by one.
const DUPLICATES_NAMED: usize = 10;

/// The ids seen so far, stored as hashes to save memory.
#[derive(Default)]
pub struct SeenIds {
    /// For each id's hash, the first file that had the id.
    files: HashMap<u64, Arc<str>>,
    named: HashSet<u64>,
}

impl SeenIds {
    pub fn check(&mut self, record: &Record, messages: &Messages) {
        let (id, file) = (BuildHasherDefault::<DefaultHasher>::new().hash_one(record.id()), &record.origin.0);
        let Some(first) = self.files.get(&id) else {
            if self.files.len() < IDS_REMEMBERED {
                self.files.insert(id, file.clone());
            }
            return;
        };
        if self.named.len() < DUPLICATES_NAMED && self.named.insert(id) {
            let cause = match first == file {
                true => format!("duplicate id ({OTHER_IDS})"),
                false => {
                    format!("duplicate id, also in {first} (--ids file puts the file's name before each id)")
                }
            };
            let rest = if self.named.len() == DUPLICATES_NAMED {
                "; further duplicates are not reported"
            } else {
                ""
            };
            messages.tell(Level::Warning, &format!("{}: {cause}{rest}", record.place()));
        }
    }
}
