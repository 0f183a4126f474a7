//! Multiple alignment of a family, in codon columns. The method is a heuristic. `docs/methods/msa.md`
//! describes it, and `docs/benchmarks/accuracy.md` measures it.
//!
//! [`Method::align_whole`] runs the four steps, each of which has a folder of its own. The steps share the `group` of
//! aligned sequences, its `profile`, the `model` of two related codons, and the `band` of cells that is filled.

mod advice;
mod band;
mod codon;
mod cut;
mod events;
mod family;
mod group;
mod join;
mod limits;
mod mask;
mod model;
mod orfs;
mod profile;
mod recut;
mod row;
mod splits;
#[cfg(test)]
mod tests;

use anyhow::Result;

use crate::engine::{Pruning, SimdLevel};
use crate::pair::Settings;
use crate::scoring::Ends;
use crate::seq::GeneticCode;
pub use advice::hint;
pub use codon::{Codon, FILLER, GAP_CODON, is_broken, letters};
use cut::Cut;
pub use events::{Event, Kind};
use family::Family;
pub use family::Given;
pub use join::Homology;
use join::{Guides, Plan};
use model::Models;

pub use row::Row;

/// What a user may ask for.
#[derive(Clone, Copy, Default)]
pub struct Options {
    pub both_strands: bool,
    /// Whether only each sequence's longest ORF is aligned.
    pub takes_orfs: bool,
    pub masks: bool,
}

/// How every family of a run is aligned.
pub struct Method {
    pairs: Settings,
    guides: Guides,
    models: Models,
    both_strands: bool,
    takes_orfs: bool,
    pub masks: bool,
}

impl Method {
    pub fn new(
        code: &GeneticCode,
        Options { both_strands, takes_orfs, masks }: Options,
        level: SimdLevel,
        pruning: Pruning,
    ) -> Method {
        let pairs = Settings::accurate(code, Ends::Local, level, pruning);
        Method {
            guides: Guides::new(&pairs),
            pairs,
            models: Models::new(code),
            both_strands,
            takes_orfs,
            masks,
        }
    }

    pub fn code(&self) -> &GeneticCode {
        self.pairs.code()
    }

    /// Aligns at least one sequence, and returns the rows in input order. The work runs on the current rayon pool.
    pub fn align(&self, given: &[Given]) -> Result<Vec<Row>> {
        if !self.takes_orfs {
            return self.align_whole(given);
        }
        let spans = orfs::find(given, self);
        let cut =
            given.iter().zip(&spans).map(|(own, span)| Given { bases: &own.bases[span.clone()], ..*own });
        let rows = self.align_whole(&Vec::from_iter(cut))?;
        Ok(rows.into_iter().zip(spans).map(|(row, span)| row.starting_at(span.start)).collect())
    }

    fn align_whole(&self, given: &[Given]) -> Result<Vec<Row>> {
        let family = Family::gather(given, self)?;
        let mut cut = Cut::by_partners(&family, self)?;
        let plan = Plan::new(&family, &cut, self)?;
        recut::against_drafts(&mut cut, &family, &plan, self)?;
        let group = plan.align(&cut.codons)?;
        row::for_inputs(&group, &cut.codons, &family, &plan.homologies, self)
    }
}
