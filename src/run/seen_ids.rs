//! Warns of ids that come twice in a stream of records.

use std::collections::{HashMap, HashSet};
use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};
use std::sync::Arc;

use super::Messages;
use crate::output::Level;
use crate::seq::Record;

/// What to say where ids clash.
pub const OTHER_IDS: &str = "--ids header or --ids KEY takes more than the first word";

/// A stream remembers this many ids, so that its memory stays flat.
const IDS_REMEMBERED: usize = 100_000;
/// More duplicates than this are not named one by one.
const DUPLICATES_NAMED: usize = 10;

/// Ids by their hashes.
#[derive(Default)]
pub struct SeenIds {
    /// With the file that each was first in.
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
            let rest =
                if self.named.len() == DUPLICATES_NAMED { "; further duplicates go unnamed" } else { "" };
            messages.tell(Level::Warning, &format!("{}: {cause}{rest}", record.place()));
        }
    }
}
