//! Self pairs and repeated pairs, which the table of an all-against-all search is full of.

use std::collections::HashSet;
use std::sync::Arc;

use crate::output::counted;
use crate::seq::Record;

/// A record's file, line and id. These are the same if one file is given as both A and B.
type Identity = ((Arc<str>, usize), String);

fn identity(record: &Record) -> Identity {
    (record.origin.clone(), record.id().to_owned())
}

/// Counts the pairs that add nothing to a distribution of dS.
pub struct RedundantPairs {
    /// None if no pair can come twice, so that nothing needs to be remembered.
    seen: Option<HashSet<[Identity; 2]>>,
    self_pairs: usize,
    repeats: usize,
}

impl RedundantPairs {
    pub fn new(may_repeat: bool) -> Self {
        RedundantPairs { seen: may_repeat.then(HashSet::new), self_pairs: 0, repeats: 0 }
    }

    /// Whether the pair is of two different records, and has not come before in either order.
    pub fn is_new(&mut self, pair: &[Arc<Record>; 2]) -> bool {
        let mut identities = pair.each_ref().map(|record| identity(record));
        identities.sort_unstable();
        let is_self_pair = identities[0] == identities[1];
        let is_repeat = !is_self_pair && self.seen.as_mut().is_some_and(|seen| !seen.insert(identities));
        self.self_pairs += usize::from(is_self_pair);
        self.repeats += usize::from(is_repeat);
        !is_self_pair && !is_repeat
    }

    pub fn count(&self) -> usize {
        self.self_pairs + self.repeats
    }

    /// What to tell the user about a list, if it has redundant pairs.
    pub fn note(&self, list: &str) -> Option<String> {
        (self.count() > 0).then(|| {
            format!(
                "{list} has {} (a record with itself) and {} (in either order); each line is still aligned, \
                 but the dS histogram of --format html counts each distinct pair once",
                counted(self.self_pairs, "self pair"),
                counted(self.repeats, "repeated pair")
            )
        })
    }
}
