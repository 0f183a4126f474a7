//! A family's alignment in codon columns. All of it is a heuristic; `docs/msa.md` describes and measures it.
//!
//! [`Method::align`] has the four steps, each in a folder of its own. They share the `group` of aligned sequences,
//! its `profile`, the `model` of two related codons, and the `band` of cells that is filled.

mod band;
mod codon;
mod cut;
mod events;
mod family;
mod group;
mod join;
mod limits;
mod model;
mod profile;
mod recut;
#[cfg(test)]
mod tests;

use std::sync::Arc;

use anyhow::Result;

use crate::engine::{Pruning, SimdLevel, Weights};
use crate::pair::Settings;
use crate::scoring::{Ends, Preset, Scheme};
use crate::seq::{GeneticCode, Strand};
pub use codon::{Codon, FILLER, GAP_CODON, is_broken, letters};
use cut::Cut;
pub use events::{Event, Kind, events};
use family::Family;
use join::Plan;
use model::Models;

/// One sequence of an alignment.
pub struct Row {
    /// One for each column.
    pub codons: Arc<[Codon]>,
    pub strand: Strand,
    /// False if it matches no other, and so shares no column.
    pub is_related: bool,
}

/// How every family of a run is aligned.
pub struct Method {
    pairs: Settings,
    /// For the in-frame alignment that a band follows.
    guide: Weights,
    models: Models,
    both_strands: bool,
}

impl Method {
    pub fn new(code: &GeneticCode, both_strands: bool, level: SimdLevel, pruning: Pruning) -> Method {
        let pairs = Settings::accurate(code, Ends::Local, level, pruning);
        let distant = pairs.costing.weights(Some(Preset::Distant)).scheme.clone();
        let guide = Weights::new(Scheme { frameshifts: false, ends: Ends::Free, ..distant });
        Method { pairs, guide, models: Models::new(code), both_strands }
    }

    pub fn code(&self) -> &GeneticCode {
        self.pairs.code()
    }

    /// The rows of at least one sequence, in their order. It runs on the current rayon pool.
    pub fn align(&self, sequences: &[&[u8]]) -> Result<Vec<Row>> {
        let family = Family::gather(sequences, self)?;
        let mut cut = Cut::by_partners(&family, self)?;
        let plan = Plan::new(&family, &cut, self)?;
        recut::against_drafts(&mut cut, &family, &plan, self)?;
        let mut group = plan.align(&cut.codons)?;

        limits::ensure_writable(group.width, family.inputs.iter().map(|input| cut.codons[input.0].len()))?;
        group.members.sort_by_key(|member| member.index);
        let rows: Vec<Arc<_>> =
            group.members.iter().map(|own| own.row(&cut.codons, group.width).into()).collect();
        let row = |&(index, strand): &(usize, _)| Row {
            codons: Arc::clone(&rows[index]),
            strand,
            is_related: plan.is_related[index],
        };
        Ok(family.inputs.iter().map(row).collect())
    }
}
