//! The counts behind the page's histogram of dS.

use std::collections::BTreeMap;

use serde::Serialize;

use crate::analysis::{DnDs, Withheld};

/// Each distinct pair of two different records counts once, whether or not the page lists it.
#[derive(Default, Serialize)]
pub struct Histogram {
    /// How many pairs have each dS, in thousandths.
    by_ds: BTreeMap<u32, usize>,
    /// The pairs without a dS, by the reason.
    unrelated: usize,
    saturated: usize,
    undefined: usize,
    /// The pairs that are left out because they repeat another pair, or pair a record with itself.
    pub redundant: usize,
}

impl Histogram {
    pub fn add(&mut self, rates: &DnDs) {
        *match (rates.ds, rates.withheld) {
            (Some(ds), _) => self.by_ds.entry((1000.0 * ds) as u32).or_default(),
            (None, Some(Withheld::Unrelated)) => &mut self.unrelated,
            (None, Some(Withheld::Saturated)) => &mut self.saturated,
            (None, None) => &mut self.undefined,
        } += 1;
    }
}
