//! dN and dS by the method of Yang and Nielsen (2000, Mol Biol Evol 17:32), with equal weights for pathways.
//!
//! 1. The ratio of transitions to transversions, kappa, comes from the sites at which selection treats all
//!    changes alike: those where none is silent, and those where all are.
//! 2. Each sequence's silent and other sites are counted by how often they would mutate, given kappa and the
//!    pair's codon frequencies (F3x4).
//! 3. The differences of both kinds are corrected for multiple hits, each with its own sites' base frequencies.

use super::codons::{CodonTable, digits, is_transition};
use super::multiple_hits::Sites;
use super::{Rates, Tally};

/// The default kappa for a pair whose sites give no estimate, as in PAML's yn00.
const USUAL_KAPPA: f64 = 4.6;

impl Tally {
    /// dN and dS by counting, and whether the pair has any synonymous site.
    pub(super) fn count_rates(&self, table: &CodonTable) -> Rates {
        let [silent, other] = self.sites(table, self.kappa(table));
        Rates { dn: other.distance(), ds: silent.distance(), has_silent_sites: silent.count() > 0.0 }
    }

    /// Estimates kappa at the nondegenerate and at the fourfold degenerate sites, and weights the two
    /// estimates by their numbers of sites.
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

    /// Counts the synonymous and the nonsynonymous sites, averaged over both sequences, and the differences
    /// at each kind.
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
