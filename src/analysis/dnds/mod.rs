//! dN and dS of a pair, by `counting` or by maximum `likelihood`.
//!
//! A codon is its number in base 4, with T, C, A and G as digits.

mod codon_model;
mod codons;
mod counting;
mod likelihood;
mod multiple_hits;
#[cfg(test)]
mod tests;

use serde::Serialize;

use super::homology::is_beyond_chance;
use crate::pair::{RateMethod, Report};
use crate::seq::GeneticCode;
use codons::{CodonTable, digits};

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

/// The reason that a pair has no dS, although it has codons to count.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Withheld {
    /// The alignment is no better than chance, so dN is withheld too.
    Unrelated,
    /// The synonymous sites have changed so often that the number of changes cannot be estimated.
    Saturated,
}

/// What a method estimates. A rate is none if it is undefined or saturated.
struct Rates {
    dn: Option<f64>,
    ds: Option<f64>,
    has_silent_sites: bool,
}

/// The codon counts of one pair of sequences.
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
        let tally = Tally::new(counted.iter().map(|pair| pair.codons), code);
        // The shifted regions of a pseudogene show its homology, whether or not they are counted.
        let is_related = is_beyond_chance(&report.optimum, &counted, code)
            || is_beyond_chance(&report.optimum, &report.optimum.restored_codons(code), code);
        if is_related || tally.codons() == 0 {
            return DnDs::new(&tally, code, report.rate_method());
        }
        DnDs { dn: None, ds: None, omega: None, withheld: Some(Withheld::Unrelated), codons: tally.codons() }
    }

    fn new(tally: &Tally, code: &GeneticCode, method: RateMethod) -> DnDs {
        let Rates { dn, ds, has_silent_sites } = match method {
            RateMethod::Counting => tally.count_rates(CodonTable::of(code)),
            RateMethod::Likelihood => likelihood::estimate_rates(tally, CodonTable::of(code)),
        };
        let omega = dn.zip(ds.filter(|&ds| ds > 0.0)).map(|(dn, ds)| dn / ds);
        // Adding zero turns -0 into 0.
        let [dn, ds, omega] =
            [dn, ds, omega].map(|value| value.map(|value| (value * 1e6).round() / 1e6 + 0.0));
        let withheld = (ds.is_none() && has_silent_sites).then_some(Withheld::Saturated);
        DnDs { dn, ds, omega, codons: tally.codons(), withheld }
    }
}

impl Tally {
    /// Counts codon pairs. A pair with a stop or an ambiguous letter is left out.
    fn new<'a>(pairs: impl Iterator<Item = [&'a [u8]; 2]>, code: &GeneticCode) -> Tally {
        let (table, mut tally) = (CodonTable::of(code), Tally { usage: [[0; 64]; 2], changed: Vec::new() });
        pairs.filter_map(|[x, y]| Some([table.number(x)?, table.number(y)?])).for_each(|[x, y]| {
            tally.usage[0][x] += 1;
            tally.usage[1][y] += 1;
            tally.changed.extend((x != y).then_some([x, y]));
        });
        tally
    }

    fn codons(&self) -> usize {
        self.usage[0].iter().sum::<u32>() as usize
    }

    /// The F3x4 codon frequencies, up to a common factor: the product of the base frequencies at the three positions.
    fn frequencies(&self) -> [f64; 64] {
        let mut bases = [[0.0; 4]; 3];
        for codon in 0..64 {
            let count = f64::from(self.usage[0][codon] + self.usage[1][codon]);
            (0..3).for_each(|position| bases[position][digits(codon)[position]] += count);
        }
        std::array::from_fn(|codon| (0..3).map(|position| bases[position][digits(codon)[position]]).product())
    }
}
