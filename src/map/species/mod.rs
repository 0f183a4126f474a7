//! What the genes of the query's species are like: their introns, their splice sites and their codon usage.
//!
//! A genome's own confident chains tell all three, before any gene is aligned. An annotated reference adds its introns.

pub mod codon_odds;
mod intron_lengths;
pub mod splice_sites;

use std::collections::BTreeSet;
use std::sync::OnceLock;

use super::Query;
use super::align::costs::nats;
use super::anchor::Ungapped;
use super::chain::{Chain, confident_chains};
use super::references::References;
use crate::pair::{Ladder, RUNGS};
use crate::seq::nucleotide::{letter_symbol, readings, spelled, triplet_at};
use crate::seq::{GeneticCode, Source, TripletTable, UNKNOWN};
use codon_odds::{AMBIGUOUS, CodonOdds, Composition, letters_of};
pub use intron_lengths::{IntronLengths, SHORTEST_INTRON};
use splice_sites::SpliceSites;

/// With fewer confident genes, a genome's codon usage and base composition are taken to be even.
const FEWEST_GENES: usize = 50;
/// In nucleotides: an anchor may end this far short of its exon's end, and run this far past it.
const ANCHOR_SHORTFALL: usize = 5;
const ANCHOR_OVERRUN: usize = 30;

pub struct Species {
    pub introns: IntronLengths,
    pub sites: SpliceSites,
    /// The symbol of each triplet. An ambiguous one that codes for one amino acid stands for one of its codons.
    pub symbols: TripletTable,
    composition: Composition,
    odds: [OnceLock<Box<CodonOdds>>; RUNGS],
}

impl Species {
    /// A species of which nothing is known.
    pub fn unknown(code: &GeneticCode) -> Species {
        let symbol = |index: usize| {
            let (triplet, residue) = (triplet_at(index), code.translate(&triplet_at(index)));
            let first = readings(triplet)
                .map(spelled)
                .find(|codon| code.translate(codon) == residue)
                .filter(|_| residue != UNKNOWN);
            first.map_or(AMBIGUOUS as u8, |codon| {
                codon.iter().fold(0, |number, &base| 4 * number + letter_symbol(base))
            })
        };
        Species {
            introns: IntronLengths::new(Vec::new(), 0),
            sites: SpliceSites::new(&[], &[], [0.25; 4]),
            symbols: TripletTable::new(Box::new(std::array::from_fn(symbol))),
            composition: Composition { in_genes: [1.0 / 64.0; 64], anywhere: [1.0 / 64.0; 64] },
            odds: Default::default(),
        }
    }

    /// The species as some chains on its sequences show it. `self` is the unknown species.
    pub fn learn(&self, chains: &[Chain], queries: &[Query], references: &References) -> Species {
        let confident = confident_chains(chains, references);
        let introns = BTreeSet::from_iter(confident.iter().flat_map(|chain| {
            let bases = queries[chain.query].on(chain.strand);
            let introns =
                chain.anchors.windows(2).filter_map(|two| self.intron_between(two[0], two[1], bases));
            introns.map(|(start, end)| (chain.query, chain.strand, start, end))
        }));
        let [donors, acceptors] = [0, 1].map(|end| {
            Vec::from_iter(introns.iter().map(|own| (queries[own.0].on(own.1), [own.2, own.3][end])))
        });
        let mut lengths = Vec::from_iter(introns.iter().map(|own| own.3 - own.2));
        let mut coding: usize =
            confident.iter().flat_map(|chain| &chain.anchors).map(|anchor| anchor.length).sum();
        for gene in &references.genes {
            let record = &references[gene.transcripts[0]].record;
            if record.coding.source == Source::Annotation {
                lengths.extend(record.coding.junctions.iter().map(|known| known.length));
                coding += record.bases.len();
            }
        }
        let composition = match confident.len() {
            ..FEWEST_GENES => Composition { ..self.composition },
            _ => self.count_triplets(&confident, queries),
        };
        let background = std::array::from_fn(|base| composition.anywhere[16 * base..][..16].iter().sum());
        Species {
            introns: IntronLengths::new(lengths, coding),
            sites: SpliceSites::new(&donors, &acceptors, background),
            symbols: self.symbols.clone(),
            composition,
            odds: Default::default(),
        }
    }

    /// The odds for a gene in which this share of the nucleotides is seen to differ.
    pub fn codon_odds(&self, divergence: f64, ladder: &Ladder) -> &CodonOdds {
        let rung = ladder.number_fitting(divergence);
        self.odds[rung].get_or_init(|| {
            let (divergence, outcomes) = ladder.codon_outcomes(rung);
            Box::new(CodonOdds::new(divergence, &outcomes, &self.composition, &ladder.code))
        })
    }

    /// The GT-AG intron between two anchors that leave no codon of the reference out.
    fn intron_between(&self, before: Ungapped, after: Ungapped, bases: &[u8]) -> Option<(usize, usize)> {
        let length = usize::try_from(after.diagonal() - before.diagonal())
            .ok()
            .filter(|&own| own >= SHORTEST_INTRON)?;
        let (end, start) = (before.strand_span().end.0, after.on_strand.0.checked_sub(length)?);
        if start > end + ANCHOR_SHORTFALL || end > start + ANCHOR_OVERRUN {
            return None;
        }
        let donors = start.min(end).saturating_sub(2)..=(start.max(end) + 2).min(bases.len() - length);
        let canonical =
            donors.filter(|&at| bases[at..].starts_with(b"GT") && bases[..at + length].ends_with(b"AG"));
        let scored = canonical
            .map(|at| (self.sites.donor(bases, at) + self.sites.acceptor(bases, at + length, false), at));
        let (_, donor) = scored.max().filter(|best| best.0 > nats(0.0))?;
        // Whole codons without a stop may as well be an insertion.
        let is_open = |code_of: &[u8]| !matches!(code_of, b"TAA" | b"TAG" | b"TGA");
        (length % 3 != 0 || !bases[end..].chunks_exact(3).take(length / 3).all(is_open))
            .then_some((donor, donor + length))
    }

    /// The frequencies are rounded to a few percent, so that they do not move with each nucleotide of the genome.
    fn count_triplets(&self, confident: &[&Chain], queries: &[Query]) -> Composition {
        let (mut in_genes, mut forward) = ([1_u64; AMBIGUOUS + 1], [1_u64; AMBIGUOUS + 1]);
        for chain in confident {
            let bases = queries[chain.query].on(chain.strand);
            let codons =
                chain.anchors.iter().flat_map(|anchor| bases[anchor.strand_span().range()].chunks_exact(3));
            codons.for_each(|codon| in_genes[usize::from(self.symbols.get(codon))] += 1);
        }
        for query in queries {
            let bases = &query.record.bases;
            for start in (0..bases.len()).step_by(1 << 16) {
                let symbols = self
                    .symbols
                    .at_each_position(&bases[start..bases.len().min(start + (1 << 16) + 2)], AMBIGUOUS as u8);
                symbols.into_iter().for_each(|symbol| forward[usize::from(symbol)] += 1);
            }
        }
        let reverse = |triplet: usize| {
            usize::from(self.symbols.get(&bio::alphabets::dna::revcomp(letters_of(triplet))))
        };
        let frequencies = |counts: [u64; 64]| {
            let total = counts.iter().sum::<u64>() as f64;
            counts.map(|count| ((count as f64 / total).ln() * 16.0).round() / 16.0).map(f64::exp)
        };
        Composition {
            in_genes: frequencies(std::array::from_fn(|triplet| in_genes[triplet])),
            anywhere: frequencies(std::array::from_fn(|triplet| {
                forward[triplet] + forward[reverse(triplet)]
            })),
        }
    }
}
