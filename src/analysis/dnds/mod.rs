//! dN and dS by the method of Yang and Nielsen (2000, Mol Biol Evol 17:32), with equal weights for pathways.
//!
//! 1. The ratio of transitions to transversions, kappa, comes from the sites at which selection treats all
//!    changes alike: those where none is silent, and those where all are.
//! 2. Each sequence's silent and other sites are counted by how often they would mutate, given kappa and the
//!    pair's codon frequencies (F3x4).
//! 3. The differences of both kinds are corrected for multiple hits, each with its own sites' base frequencies.
//!
//! A codon is its number in base 4, with T, C, A and G as digits.

mod codons;
mod multiple_hits;
#[cfg(test)]
mod tests;

use serde::Serialize;

use super::homology::is_beyond_chance;
use crate::pair::Report;
use crate::seq::GeneticCode;
use codons::{CodonTable, digits, is_transition};
use multiple_hits::Sites;

/// What kappa is taken to be where no site shows it. This is the value that PAML's yn00 reports there.
const USUAL_KAPPA: f64 = 4.6;

/// Substitutions per site, to six places. A value that is undefined or saturated is none.
#[derive(Debug, Clone, Copy, PartialEq, Serialize)]
pub struct DnDs {
    pub dn: Option<f64>,
    pub ds: Option<f64>,
    pub omega: Option<f64>,
    /// The pairs of codons that were counted.
    pub codons: usize,
    #[serde(skip)]
    pub withheld: Option<Withheld>,
}

/// Why a pair with codons to count still has no dS.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Withheld {
    /// The alignment is no better than chance, so dN is withheld too.
    Unrelated,
    /// The synonymous sites have changed too often to tell how often.
    Saturated,
}

/// What is counted along a pair.
struct Tally {
    /// How often each sequence has each codon.
    usage: [[u32; 64]; 2],
    /// The pairs that differ.
    changed: Vec<[usize; 2]>,
}

impl DnDs {
    /// The estimates from a pair's [`Report::counted_codons`].
    pub fn of(report: &Report) -> DnDs {
        let (code, counted) = (&report.scheme.code, report.counted_codons());
        let estimates = DnDs::new(counted.iter().map(|pair| pair.codons), code);
        // The shifted regions of a pseudogene show its homology, whether or not they are counted.
        let is_related = is_beyond_chance(&report.optimum, &counted, code)
            || is_beyond_chance(&report.optimum, &report.optimum.restored_codons(code), code);
        if is_related || estimates.codons == 0 {
            return estimates;
        }
        DnDs { dn: None, ds: None, omega: None, withheld: Some(Withheld::Unrelated), ..estimates }
    }

    /// Pairs with a stop or an ambiguous letter are left out.
    fn new<'a>(pairs: impl Iterator<Item = [&'a [u8]; 2]>, code: &GeneticCode) -> DnDs {
        let (table, mut tally) = (CodonTable::of(code), Tally { usage: [[0; 64]; 2], changed: Vec::new() });
        pairs.filter_map(|[x, y]| Some([table.number(x)?, table.number(y)?])).for_each(|[x, y]| {
            tally.usage[0][x] += 1;
            tally.usage[1][y] += 1;
            tally.changed.extend((x != y).then_some([x, y]));
        });
        let [silent, other] = tally.sites(table, tally.kappa(table));
        let (dn, ds) = (other.distance(), silent.distance());
        let omega = dn.zip(ds.filter(|&ds| ds > 0.0)).map(|(dn, ds)| dn / ds);
        // Adding zero turns -0 into 0.
        let [dn, ds, omega] =
            [dn, ds, omega].map(|value| value.map(|value| (value * 1e6).round() / 1e6 + 0.0));
        let withheld = (ds.is_none() && silent.count() > 0.0).then_some(Withheld::Saturated);
        DnDs { dn, ds, omega, codons: tally.codons(), withheld }
    }
}

impl Tally {
    fn codons(&self) -> usize {
        self.usage[0].iter().sum::<u32>() as usize
    }

    /// The mean of what the nondegenerate and the fourfold degenerate sites show, weighted by their numbers.
    fn kappa(&self, table: &CodonTable) -> f64 {
        let (mut classes, mut unchanged) = ([Sites::default(); 2], self.usage[0]);
        self.changed.iter().for_each(|&[x, _]| unchanged[x] -= 1);
        let alike = unchanged.into_iter().enumerate().map(|(codon, count)| ([codon; 2], f64::from(count)));
        for (pair, count) in alike.chain(self.changed.iter().map(|&pair| (pair, 1.0))) {
            let [x, y] = pair.map(digits);
            for position in 0..3 {
                if let Some(class) = table.degeneracy(pair, position) {
                    classes[class as usize].add_pair([x[position], y[position]], count);
                }
            }
        }
        let shown = classes.iter().filter_map(|sites| Some((sites.kappa()?, sites.count())));
        let (sum, weight) =
            shown.fold((0.0, 0.0), |(sum, weight), (kappa, count)| (sum + kappa * count, weight + count));
        if weight > 0.0 { sum / weight } else { USUAL_KAPPA }
    }

    /// Each codon's share by the bases at its three positions, up to a common factor.
    fn frequencies(&self) -> [f64; 64] {
        let mut bases = [[0.0; 4]; 3];
        for codon in 0..64 {
            let count = f64::from(self.usage[0][codon] + self.usage[1][codon]);
            (0..3).for_each(|position| bases[position][digits(codon)[position]] += count);
        }
        std::array::from_fn(|codon| (0..3).map(|position| bases[position][digits(codon)[position]]).product())
    }

    /// The silent sites and the others, as the means of both sequences, with their differences.
    fn sites(&self, table: &CodonTable, kappa: f64) -> [Sites; 2] {
        // For each sequence, each kind of site and each base, the rate at which it mutates.
        let (frequencies, mut rates) = (self.frequencies(), [[[0.0; 4]; 2]; 2]);
        for step in table.steps() {
            let rate = frequencies[step.to] * if is_transition(step.bases) { kappa } else { 1.0 };
            for (rates, usage) in rates.iter_mut().zip(&self.usage) {
                rates[usize::from(!step.is_silent)][step.bases[0]] += rate * f64::from(usage[step.from]);
            }
        }
        [0, 1].map(|kind| {
            let (mut count, mut shares) = (0.0, [0.0; 4]);
            for rates in rates {
                let (own, all) = (rates[kind].iter().sum::<f64>(), rates.as_flattened().iter().sum::<f64>());
                if own > 0.0 {
                    count += 1.5 * self.codons() as f64 * own / all;
                    (0..4).for_each(|base| shares[base] += rates[kind][base] / own);
                }
            }
            let total = shares.iter().sum::<f64>().max(1.0);
            let differences = |kind_of_step: usize| {
                self.changed.iter().map(|&pair| table.differences(pair)[kind][kind_of_step]).sum()
            };
            Sites {
                bases: shares.map(|share| count * share / total),
                transitions: differences(0),
                transversions: differences(1),
            }
        })
    }
}
