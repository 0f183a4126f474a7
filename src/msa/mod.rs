//! A family's alignment in codon columns. All of it is a heuristic; `docs/msa.md` describes and measures it.
//!
//! 1. `words` finds each sequence's neighbours, after `strands` has turned them all one way.
//! 2. `partners` aligns those pairs exactly, and `frames` cuts each sequence into the family's codons.
//! 3. `progressive` joins `group`s along a tree. Each is a `profile`; `posterior` says how likely two of their
//!    columns are to pair, under a `model` and within a `band`; `library` joins the groups by those links.
//! 4. Before the thorough run of step 3, each doubtful sequence is `recut` against a quick `draft`.
//!
//! `events` are read off the rows.

mod band;
mod codon;
mod draft;
mod events;
mod frames;
mod group;
mod library;
mod model;
mod partners;
mod posterior;
mod profile;
mod progressive;
mod recut;
mod strands;
#[cfg(test)]
mod tests;
mod words;

use anyhow::{Result, ensure};
use bio::alphabets::dna::revcomp;
use rayon::prelude::*;

use crate::engine::{Pruning, SimdLevel, Weights};
use crate::pair::Settings;
use crate::scoring::{Ends, Preset, Scheme};
use crate::seq::{GeneticCode, Strand};
pub use codon::{Codon, FILLER, GAP_CODON, is_broken, letters};
use draft::Draft;
pub use events::{Event, Kind, events};
use group::Group;
use model::Models;
use progressive::{Guide, Progressive};

const MOST_DRAFTS: usize = 2;
const MOST_SEQUENCES: usize = 5_000;
/// The most that the squares of a family's lengths may sum to, as twenty sequences of 150 kb do.
const MOST_WORK: u128 = 20 * 150_000 * 150_000;
/// The most codons and gaps of all rows together.
const MOST_CELLS: usize = 200_000_000;

/// Refuses a family that would take too long, or too much memory.
pub fn ensure_within_limits(lengths: impl ExactSizeIterator<Item = usize>) -> Result<()> {
    let count = lengths.len();
    ensure!(
        count <= MOST_SEQUENCES,
        "it has {count} sequences, over the limit of {MOST_SEQUENCES}; split it"
    );
    let work: u128 = lengths.map(|length| (length as u128).pow(2)).sum();
    ensure!(
        work <= MOST_WORK,
        "it is too large: the limit is 20 sequences of 150 kb, or 4,500 of 10 kb; split it"
    );
    Ok(())
}

/// One sequence of an alignment.
pub struct Row {
    /// One for each column.
    pub codons: Vec<Codon>,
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
        // In an order of their own, so that the input's plays no part.
        let mut order = Vec::from_iter(0..sequences.len());
        order.sort_by_key(|&index| (std::cmp::Reverse(sequences[index].len()), sequences[index]));
        let sorted: Vec<_> = order.iter().map(|&index| sequences[index]).collect();
        let strands = if self.both_strands {
            strands::choose(&sorted, &self.pairs)?
        } else {
            vec![Strand::Forward; sorted.len()]
        };
        let turn = |(&bases, &strand): (&&[u8], _)| {
            if strand == Strand::Forward { bases.to_vec() } else { revcomp(bases) }
        };
        let turned: Vec<_> = sorted.iter().zip(&strands).map(turn).collect();

        let distances = words::distances(&turned);
        let partners = partners::align(&turned, &distances, &self.pairs)?;
        let mut codons = frames::cut(&turned, &partners, self.code());
        let is_related = |index: usize| {
            let progressive = Progressive { method: self, codons: &codons, distances: &distances };
            Ok(partners.is_surely_related(index) || progressive.has_relative(index)?)
        };
        let is_related: Vec<_> = (0..sorted.len()).into_par_iter().map(is_related).collect::<Result<_>>()?;
        let (related, unrelated): (Vec<_>, Vec<_>) = (0..sorted.len()).partition(|&index| is_related[index]);

        let tree = Guide::new(related, &distances);
        let mut doubtful: Vec<_> =
            codons.iter().map(|codons| draft::is_doubtful(codons, self.code())).collect();
        for _ in 0..MOST_DRAFTS {
            if doubtful.contains(&true) {
                let draft =
                    Progressive { method: self, codons: &codons, distances: &distances }.draft(&tree)?;
                let family =
                    Draft { group: &draft, codons: &codons, partners: &partners, distances: &distances };
                for (index, new) in family.cut_again(&doubtful, self) {
                    doubtful[index] = !new.iter().map(is_broken).eq(codons[index].iter().map(is_broken));
                    codons[index] = new;
                }
            }
        }
        let mut group = Progressive { method: self, codons: &codons, distances: &distances }.align(&tree)?;
        unrelated.into_iter().for_each(|index| group.append(Group::of_one(index, codons[index].len())));
        ensure!(
            group.width * sorted.len() <= MOST_CELLS,
            "its sequences have too little in common: they would take {} columns",
            3 * group.width
        );
        let mut rows: Vec<_> =
            group.members.iter().map(|member| (member.index, member.row(&codons, group.width))).collect();
        rows.sort_by_key(|&(index, _)| order[index]);
        let row = |(index, codons): (usize, _)| Row {
            codons,
            strand: strands[index],
            is_related: is_related[index],
        };
        Ok(rows.into_iter().map(row).collect())
    }
}
