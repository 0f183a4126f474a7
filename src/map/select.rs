//! Selection: which chains are aligned, and which reference gets each place.
//!
//! Two references compete for the codons that both read. A hit is *secondary* if other references fit most of its
//! codons at least as well, and else *primary*. The chains are taken in rounds, the best at each place first, so that few
//! secondary chains are ever aligned.

use std::cmp::Reverse;

use super::anchor::Ungapped;
use super::chain::Chain;
use super::claims::{Claim, Claims};
use super::mapping::Mapping;
use super::params::{ALLELE_OVERLAP, CLOSE_SECONDARY, MOST_SECONDARIES, ROUNDS};
use super::{Mapper, Query};
use crate::seq::Source;

/// In nucleotides: an anchor may run this far past the point at which two overlapping genes part.
const OVERRUN: usize = 15;

impl Chain {
    fn claim(&self) -> Claim<'_> {
        Claim { reference: self.reference, strand: self.strand, codons: &self.anchors }
    }
}

impl Mapping {
    fn claim(&self) -> Claim<'_> {
        Claim { reference: self.reference, strand: self.strand, codons: &self.codons }
    }
}

/// How a secondary hit lost.
#[derive(Clone, Copy)]
struct Defeat {
    /// The primary hit that took most of its codons.
    winner: usize,
    is_close: bool,
}

/// The selection on one query.
pub struct Selection<'a> {
    mapper: &'a Mapper<'a>,
    query: &'a Query<'a>,
    primaries: Vec<Mapping>,
    /// For each primary hit, how many secondary chains have been aligned.
    secondaries_tried: Vec<usize>,
    claims: Claims,
}

impl<'a> Selection<'a> {
    /// The primary hits among a query's chains. `align` aligns some chains at once, and gives the significant results.
    pub fn select_primary_hits(
        mapper: &'a Mapper,
        query: &'a Query,
        mut waiting: Vec<Chain>,
        align: impl Fn(&[Chain]) -> Vec<Mapping>,
    ) -> Vec<Mapping> {
        let mut selection = Selection {
            mapper,
            query,
            primaries: Vec::new(),
            secondaries_tried: Vec::new(),
            claims: Claims::default(),
        };
        waiting.sort_by_cached_key(|chain| mapper.chain_rank(chain, query));
        for round in 0..=ROUNDS {
            let turn = selection.take_turn(&mut waiting);
            if round == ROUNDS || turn.is_empty() {
                turn.iter().chain(&waiting).for_each(|chain| {
                    mapper.explain(query, chain, "dropped: better chains at its place took all rounds")
                });
                break;
            }
            let mut found = align(&turn);
            found.sort_by_cached_key(|mapping| mapper.mapping_rank(mapping));
            found.into_iter().for_each(|mapping| selection.accept(mapping));
        }
        selection.drop_displaced()
    }

    /// Takes from the waiting chains those to align now, and those that have lost.
    fn take_turn(&mut self, waiting: &mut Vec<Chain>) -> Vec<Chain> {
        let (mut turn, mut planned) = (Vec::<Chain>::new(), Claims::default());
        for chain in std::mem::take(waiting) {
            let claim = chain.claim();
            match self.find_defeat(claim, self.claims.near(claim), 0) {
                Some(Defeat { winner, is_close: true })
                    if self.secondaries_tried[winner] < MOST_SECONDARIES
                        && chain.reference != self.primaries[winner].reference =>
                {
                    self.secondaries_tried[winner] += 1;
                    turn.push(chain);
                }
                Some(Defeat { winner, .. }) => {
                    let winner = &mut self.primaries[winner];
                    self.mapper.explain_secondary(self.query, &chain, winner.reference);
                    if 2 * claim.len() > self.mapper.references[chain.reference].len() {
                        winner.outranked.push(chain.reference);
                    }
                }
                None => {
                    let taken = planned
                        .near(claim)
                        .into_iter()
                        .filter_map(|other| self.contested(claim, turn[other].claim()));
                    if 2 * taken.flatten().map(|[own, _]| own.length).sum::<usize>() > claim.len() {
                        waiting.push(chain);
                    } else {
                        planned.add(claim, turn.len());
                        turn.push(chain);
                    }
                }
            }
        }
        turn
    }

    fn accept(&mut self, mapping: Mapping) {
        match self.find_defeat(mapping.claim(), self.claims.near(mapping.claim()), 0) {
            Some(defeat) => self.demote(mapping, defeat),
            None => {
                self.claims.add(mapping.claim(), self.primaries.len());
                self.secondaries_tried.push(0);
                self.primaries.push(mapping);
            }
        }
    }

    fn demote(&mut self, mut loser: Mapping, Defeat { winner, is_close }: Defeat) {
        let winner = &mut self.primaries[winner];
        self.mapper.explain_demotion(self.query, &loser, winner.reference);
        winner.outranked.append(&mut loser.outranked);
        winner.secondaries.append(&mut loser.secondaries);
        if loser.reference != winner.reference {
            winner.outranked.push(loser.reference);
            winner.secondaries.extend(is_close.then_some(loser));
        }
    }

    /// The primary hits without those that later hits fit better.
    fn drop_displaced(mut self) -> Vec<Mapping> {
        let mut is_kept = vec![true; self.primaries.len()];
        for index in 0..self.primaries.len() {
            let (own, rank) =
                (&self.primaries[index], |other: usize| self.mapper.mapping_rank(&self.primaries[other]));
            let others =
                self.claims.near(own.claim()).into_iter().filter(|&other| other != index && is_kept[other]);
            let (better, worse): (Vec<_>, _) = others.partition(|&other| rank(other) < rank(index));
            if let Some(defeat) =
                self.find_defeat(own.claim(), better, 0).or_else(|| self.find_defeat(own.claim(), worse, 1))
            {
                is_kept[index] = false;
                self.demote(own.clone(), defeat);
            }
        }
        self.primaries
            .into_iter()
            .zip(is_kept)
            .filter_map(|(mapping, is_kept)| is_kept.then_some(mapping))
            .collect()
    }

    /// How a claim loses, if some primary hits fit most of its codons better by at least `margin`.
    fn find_defeat(&self, claim: Claim, primaries: Vec<usize>, margin: i32) -> Option<Defeat> {
        let (mut lost, mut genes, mut worst) = (0, Vec::new(), None);
        let fit = |reference, run| self.mapper.fit(reference, run, self.query.on(claim.strand));
        for winner in primaries {
            let (other, gene) = (
                self.primaries[winner].claim(),
                self.mapper.references.gene_of(self.primaries[winner].reference),
            );
            let Some(shared) = self.contested(claim, other).filter(|_| !genes.contains(&gene)) else {
                continue;
            };
            let [own_fit, other_fit] = [0, 1].map(|side| {
                shared.iter().map(|runs| fit([claim, other][side].reference, runs[side])).sum::<i32>()
            });
            if other_fit >= own_fit + margin || claim.reference == other.reference && margin == 0 {
                let length: usize = shared.iter().map(|runs| runs[0].length).sum();
                let is_close =
                    f64::from(own_fit) >= CLOSE_SECONDARY * f64::from(other_fit) && 2 * length > other.len();
                genes.push(gene);
                lost += length;
                worst = worst.max(Some((length, Reverse(winner), is_close)));
            }
        }
        worst
            .filter(|_| 2 * lost > claim.len())
            .map(|(_, Reverse(winner), is_close)| Defeat { winner, is_close })
    }

    /// The codons for which two claims compete; none if they share none, or if both may have them.
    ///
    /// Isoforms share their exons. So do overlapping genes, and a polyprotein and its peptides: such references are the
    /// same nucleotides where they overlap.
    fn contested(&self, own: Claim, other: Claim) -> Option<Vec<[Ungapped; 2]>> {
        let references = self.mapper.references;
        // A read cannot tell nested genes from alleles, unless it holds the whole of two annotated genes.
        let is_whole_annotated_gene = |claim: Claim| {
            let reference = &references[claim.reference];
            reference.record.coding.source == Source::Annotation
                && claim.len() + 2 * OVERRUN >= reference.len()
        };
        let may_share = own.reference != other.reference
            && (self.mapper.preset.keeps_nested_genes
                || [own, other].into_iter().all(is_whole_annotated_gene));
        if may_share && references.gene_of(own.reference) == references.gene_of(other.reference) {
            return None;
        }
        let shared = Some(own.shared_with(other)).filter(|shared| !shared.is_empty())?;
        let [x, y] = [own, other].map(|claim| &references[claim.reference].record);
        let is_same_dna = |[own, other]: &[Ungapped; 2]| {
            are_same_dna(&x.bases[own.reference_span().range()], &y.bases[other.reference_span().range()])
        };
        let length: usize = shared.iter().map(|runs| runs[0].length).sum();
        let are_alleles = x.coding.source != Source::Annotation
            && length as f64 >= ALLELE_OVERLAP * x.bases.len().max(y.bases.len()) as f64;
        let is_nested = may_share
            && !are_alleles
            && shared.iter().any(|runs| runs[0].length > 2 * OVERRUN)
            && shared.iter().all(is_same_dna);
        (!is_nested).then_some(shared)
    }
}

/// Whether two stretches of one length are identical, except where an anchor has run past the point at which two
/// overlapping genes part. Most of what lies beyond that point differs, which tells these genes from alleles.
fn are_same_dna(one: &[u8], other: &[u8]) -> bool {
    let inner = OVERRUN..one.len().saturating_sub(OVERRUN);
    let differences = || inner.clone().filter(|&at| one[at] != other[at]);
    let (Some(first), Some(last)) = (differences().next(), differences().next_back()) else { return true };
    let overrun = (inner.end - first).min(last + 1 - inner.start);
    2 * overrun < inner.len() && overrun > OVERRUN && 3 * differences().count() > overrun
}

impl<'a> Mapper<'a> {
    /// How well a reference fits some codons: twice their BLOSUM62 score, plus their equal nucleotides.
    fn fit(&self, reference: usize, hit: Ungapped, strand: &[u8]) -> i32 {
        let (proteins, bases) =
            (&self.references.proteins, [&self.references[reference].record.bases[..], strand]);
        let [own, other] = [&bases[0][hit.reference_span().range()], &strand[hit.strand_span().range()]]
            .map(|side| side.chunks_exact(3));
        let score: i32 =
            own.zip(other).map(|(x, y)| proteins.score(proteins.residue_of(x), proteins.residue_of(y))).sum();
        2 * score + hit.block().count(bases, |x, y| x == y) as i32
    }

    /// A key that sorts the best hit first, whatever the order of the references. An allele that the query holds exactly
    /// goes before a slightly longer one, and of equals the one that is covered best.
    fn rank(&self, reference: usize, score: i32, is_exact: bool) -> impl Ord + use<'a> {
        let reference = &self.references[reference];
        (Reverse(score + if is_exact { score / 4 } else { 0 }), reference.len(), reference.record.id())
    }

    pub fn mapping_rank(&self, mapping: &Mapping) -> impl Ord + use<'a> {
        self.rank(
            mapping.reference,
            mapping.nucleotide_score(),
            mapping.is_exact(&self.references[mapping.reference]),
        )
    }

    pub(super) fn chain_rank(&self, chain: &Chain, query: &Query) -> impl Ord + use<'a> {
        let (first, bases) = (chain.anchors[0], &self.references[chain.reference].record.bases);
        let start = first.on_strand.0.checked_sub(first.on_reference.0);
        self.rank(
            chain.reference,
            chain.score,
            start.is_some_and(|start| query.on(chain.strand)[start..].starts_with(bases)),
        )
    }
}
