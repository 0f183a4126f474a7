//! The loci of a sequence: seed it, chain the matches, and give each place its best reference.

use std::borrow::Cow;
use std::cmp::Reverse;
use std::sync::Arc;

use anyhow::{Context, Result};
use bio::alphabets::dna::revcomp;
use rayon::prelude::*;

use super::chains::{Chain, Chaining};
use super::claims::{Claims, Codons};
use super::locus::{Locus, Sequence, Status};
use super::resolve::Site;
use super::{Annotator, kinship, origin, repeats};
use crate::alignment::{Block, Side};
use crate::scan::{Extended, Local, Match, strongest};
use crate::seq::{Record, Strand};

/// Chains with this share of the leader's promise are aligned too, up to this many in all.
const RIVAL_SHARE: f64 = 0.93;
const RIVALS: usize = 3;
/// How often the chains that are left get a turn, where their leader came to nothing.
const ROUNDS: usize = 3;

/// A sequence on both strands.
struct Strands<'a> {
    sequence: Arc<Sequence>,
    bases: [Cow<'a, [u8]>; 2],
    is_circular: bool,
}

/// The loci so far, and the codons that they hold.
#[derive(Default)]
struct Settled {
    loci: Vec<Locus>,
    claims: Claims,
}

fn codons_of(chain: &Chain) -> Vec<Codons> {
    let codons = |anchor: &Block| Codons {
        strand: chain.strand,
        frame: anchor.start[Side::B] % 3,
        span: anchor.span(Side::B),
    };
    chain.anchors.iter().map(codons).collect()
}

impl Annotator<'_> {
    /// The loci of some consecutive sequences, which so many come before in their genome. Short ones show only together
    /// what is a repeat.
    pub fn loci(&self, records: &[Arc<Record>], before: usize) -> Result<Vec<Locus>> {
        let mut all: Vec<_> = records
            .par_iter()
            .enumerate()
            .map(|(index, record)| self.chained(record, before + index))
            .collect();
        let mut is_repeat = repeats::among(all.iter().flat_map(|own| &own.1), self.references).into_iter();
        all.iter_mut().for_each(|(_, chains)| chains.retain(|_| is_repeat.next() == Some(false)));
        let found = all.into_par_iter().zip(records).map(|((strands, chains), record)| {
            self.resolved(&strands, chains).with_context(|| record.place())
        });
        Ok(Vec::from_iter(found.collect::<Result<Vec<_>>>()?.into_iter().flatten()))
    }

    fn chained<'r>(&self, record: &'r Record, rank: usize) -> (Strands<'r>, Vec<Chain>) {
        let strands = Strands {
            sequence: Arc::new(Sequence { rank, id: record.id().into(), length: record.bases.len() }),
            bases: [record.bases.as_slice().into(), revcomp(&record.bases).into()],
            is_circular: origin::is_declared(&record.header),
        };
        let both = [Strand::Forward, Strand::Reverse].into_par_iter();
        let chains = both.flat_map(|strand| self.chains(&strands.bases[strand as usize], strand)).collect();
        (strands, chains)
    }

    fn resolved(&self, strands: &Strands, mut waiting: Vec<Chain>) -> Result<Vec<Locus>> {
        waiting.sort_by_key(|chain| (Reverse(chain.promise), chain.reference));
        let mut settled = Settled::default();
        for round in 0..=ROUNDS {
            let groups = self.groups(&mut waiting, &mut settled);
            if round < ROUNDS {
                let found = groups.par_iter().map_init(
                    || Local::new(&self.settings),
                    |local, group| self.best_of(local, strands, group),
                );
                self.settle(found.collect::<Result<Vec<_>>>()?.into_iter().flatten().collect(), &mut settled);
            }
        }
        Ok(settled.loci)
    }

    fn chains(&self, bases: &[u8], strand: Strand) -> Vec<Chain> {
        let (length, starts) = (bases.len(), Vec::from_iter((0..bases.len()).step_by(self.choices.window)));
        let in_window = |extended: &mut Extended, &start: &usize| {
            self.index.matches(bases, start..length.min(start + self.choices.window), extended)
        };
        let mut matches =
            strongest(starts.par_iter().map_init(Extended::new, in_window).flatten_iter().collect());
        matches.sort_by_key(|found| found.protein);
        let of_reference = |matches: &[Match]| {
            let (reference, weakest) = (matches[0].protein, self.index.weakest);
            let gene = self.references[reference].record.bases.len();
            // A peptide cannot promise more than its own length.
            let least = self.least_promise.min(3 * gene as i32 / 2);
            let mut chains =
                Chaining { strand, length, max_intron: self.max_intron(reference), weakest, least }
                    .chains(matches);
            chains.retain(|chain| self.is_more_than_composition(chain, least));
            let mut is_repeat = repeats::among(chains.iter(), self.references).into_iter();
            chains.retain(|_| is_repeat.next() == Some(false));
            chains
        };
        matches.par_chunk_by(|x, y| x.protein == y.protein).flat_map_iter(of_reference).collect()
    }

    /// Whether a chain promises so much beyond what low complexity explains, or is nearly its reference.
    fn is_more_than_composition(&self, chain: &Chain, least: i32) -> bool {
        let gene = self.references[chain.reference].cds().core_bases();
        let matched =
            || Vec::from_iter(chain.anchors.iter().map(|anchor| &gene[anchor.span(Side::A)])).concat();
        chain.promise as usize > gene.len() || chain.promise - self.index.by_composition(&matched()) >= least
    }

    /// Takes from the waiting chains each that leads at a free place, with its rivals; and those that a locus outdoes.
    fn groups(&self, waiting: &mut Vec<Chain>, settled: &mut Settled) -> Vec<Vec<Chain>> {
        let (mut planned, mut groups) = (settled.claims.clone(), Vec::<Vec<Chain>>::new());
        for chain in std::mem::take(waiting) {
            let (codons, taken) = (codons_of(&chain), settled.loci.len());
            match planned.owner_of(&codons) {
                None => {
                    planned.add(&codons, taken + groups.len());
                    groups.push(vec![chain]);
                }
                Some(owner) if owner < taken && self.is_nested(chain.reference, &settled.loci[owner]) => {
                    groups.push(vec![chain])
                }
                Some(owner) if owner < taken => settled.loci[owner].outdone.push(chain.reference),
                Some(owner) => {
                    let group = &mut groups[owner - taken];
                    let is_close = f64::from(chain.promise) >= RIVAL_SHARE * f64::from(group[0].promise);
                    let is_inner = kinship::is_nested(
                        &self.references[chain.reference],
                        &self.references[group[0].reference],
                    );
                    if is_close && group.len() < RIVALS && !is_inner { group } else { &mut *waiting }
                        .push(chain);
                }
            }
        }
        groups
    }

    /// Whether a reference is a gene of its own within a locus.
    fn is_nested(&self, reference: usize, outer: &Locus) -> bool {
        outer.exons.len() == 1
            && kinship::is_nested(&self.references[reference], &self.references[outer.reference])
    }

    /// The locus that has all its reference's amino acids; or else that scores most, has most equal nucleotides, or
    /// lacks least.
    fn best_of(&self, local: &mut Local, strands: &Strands, group: &[Chain]) -> Result<Option<Locus>> {
        let mut found = Vec::new();
        for chain in group {
            let site = Site { sequence: &strands.sequence, bases: &strands.bases[chain.strand as usize] };
            let Some(linear) = self.resolve(local, site, chain)? else { continue };
            let crossing = match linear.status {
                Status::Intact => None,
                _ => self.across_origin(local, (site, strands.is_circular), chain, &linear)?,
            };
            found.push(crossing.unwrap_or(linear));
        }
        let rank = |locus: &Locus| {
            let reference = &self.references[locus.reference];
            let (share, same) = (locus.paired_share(reference), locus.equal_nucleotides(reference));
            (locus.likeness == 1.0 && share == 1.0, locus.score, same, (1e6 * share) as u32)
        };
        let Some(mut best) = found.into_iter().rev().max_by_key(rank) else { return Ok(None) };
        best.outdone
            .extend(group.iter().map(|chain| chain.reference).filter(|&other| other != best.reference));
        Ok(Some(best))
    }

    /// Keeps the loci whose codons are still free, the best first.
    fn settle(&self, mut found: Vec<Locus>, Settled { loci, claims }: &mut Settled) {
        found.sort_by_key(|locus| Reverse(locus.score));
        for locus in found.into_iter().filter(|locus| self.is_significant(locus, 0)) {
            let owner = claims.owner_of(&locus.codons);
            let is_twice = || {
                loci.iter().any(|other| {
                    other.reference == locus.reference
                        && other.exons == locus.exons
                        && other.strand == locus.strand
                })
            };
            match owner.filter(|&owner| !self.is_nested(locus.reference, &loci[owner]) || is_twice()) {
                Some(owner) => loci[owner].outdone.push(locus.reference),
                None => {
                    claims.add(&locus.codons, loci.len());
                    loci.push(locus);
                }
            }
        }
    }
}
