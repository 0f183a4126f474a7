//! The counts behind the page's histogram of dS.

use std::collections::{BTreeMap, HashMap};
use std::sync::Arc;

use serde::Serialize;

use crate::analysis::{DnDs, Withheld, duplication_weights};
use crate::map::gene_key;
use crate::seq::Record;

/// Identifies a gene by its file, and by its gene key or else its record's line and id.
type GeneName = (Arc<str>, String);

fn gene_of(record: &Record) -> GeneName {
    let name = match gene_key(record) {
        Some((sequence, id)) => format!("{sequence}\t{id}"),
        None => format!("{} {}", record.origin.1, record.id()),
    };
    (record.origin.0.clone(), name)
}

/// One pair's estimates, and the genes of its two records.
#[derive(Debug)]
pub struct PairRates {
    genes: [GeneName; 2],
    rates: DnDs,
}

impl PairRates {
    pub fn new(records: [&Record; 2], rates: DnDs) -> Self {
        PairRates { genes: records.map(gene_of), rates }
    }
}

/// Each distinct pair of two different records is added once, whether or not the page lists it.
#[derive(Default, Serialize)]
pub struct Histogram {
    /// The summed weight of the pairs with each dS, in thousandths.
    by_ds: BTreeMap<u32, f64>,
    /// The number of pairs with a dS.
    weighted: usize,
    /// The pairs without a dS, by the reason.
    unrelated: usize,
    saturated: usize,
    undefined: usize,
    /// The pairs of two transcripts of one gene, which are not paralogs.
    isoforms: usize,
    /// The pairs that are left out because they repeat another pair, or pair a record with itself.
    pub redundant: usize,
    #[serde(skip)]
    gene_numbers: HashMap<GeneName, u32>,
    #[serde(skip)]
    pairs: Vec<([u32; 2], f64)>,
}

impl Histogram {
    pub fn add(&mut self, PairRates { genes, rates }: PairRates) {
        match (rates.ds, rates.withheld) {
            _ if genes[0] == genes[1] => self.isoforms += 1,
            (Some(ds), _) => {
                let numbers = genes.map(|gene| {
                    let next = self.gene_numbers.len() as u32;
                    *self.gene_numbers.entry(gene).or_insert(next)
                });
                self.pairs.push((numbers, ds));
            }
            (None, Some(Withheld::Unrelated)) => self.unrelated += 1,
            (None, Some(Withheld::Saturated)) => self.saturated += 1,
            (None, None) => self.undefined += 1,
        }
    }

    /// Weights the pairs, once all have been added.
    pub fn weighted(mut self) -> Histogram {
        for (&(_, ds), weight) in self.pairs.iter().zip(duplication_weights(&self.pairs)) {
            *self.by_ds.entry((1000.0 * ds) as u32).or_default() += weight;
        }
        Histogram { weighted: self.pairs.len(), ..self }
    }
}
