//! `--mask`: the stretches of a sequence that are probably not homologous to their columns.
//!
//! The pair HMM's codon model gives the odds of each codon against the codons of its nearest neighbours. A two-state
//! HMM, with the states related and foreign, turns those odds into each codon's posterior probability of being foreign.

use std::sync::Arc;

use super::codon::{Codon, GAP_CODON, number};
use super::family::{Family, by_distance};
use super::model::Models;

/// The number of nearest neighbours that a sequence is compared with.
const NEIGHBOURS: usize = 12;
/// The transition probabilities, at each codon, of entering a foreign stretch and of leaving it.
const ENTERING: f64 = 0.005;
const LEAVING: f64 = 0.04;
/// The share of sites that change so fast that any codon is as likely as another.
const FAST_SITES: f64 = 0.05;
/// The odds of being related for a codon that faces a gap, and the factor at each end of a gap. A foreign stretch is
/// scattered over the columns that it happens to match, so many gaps are evidence of a foreign stretch.
const ALONE: f64 = 0.7;
const AT_GAP: f64 = 0.03;
/// Odds are raised to this power to weaken them. They overstate the evidence, because the alignment was chosen to
/// maximise them and neighbouring sites are correlated.
const TRUST: f64 = 0.7;
/// A codon is masked if its probability of being foreign is above this. The threshold is low, because one foreign codon
/// that stays can do more harm than many good codons that are masked.
const LEAST_CHANCE: f64 = 0.03;

/// The posterior probability that each codon is foreign, given each codon's odds of being related (forward-backward).
fn chances(odds: &[f64]) -> Vec<f64> {
    // A pass gives the probability at each codon from the earlier codons alone. The HMM is reversible, so the same pass
    // serves both directions.
    let pass = |odds: &mut dyn Iterator<Item = &f64>| {
        let step = |chance: &mut f64, odds: &f64| {
            let after = *chance / (*chance + (1.0 - *chance) * odds);
            Some(std::mem::replace(chance, after * (1.0 - LEAVING) + (1.0 - after) * ENTERING))
        };
        Vec::from_iter(odds.scan(ENTERING / (ENTERING + LEAVING), step))
    };
    let (before, after) = (pass(&mut odds.iter()), pass(&mut odds.iter().rev()));
    let combine = |((before, after), odds): ((f64, &f64), &f64)| {
        let foreign = before * after / ENTERING;
        foreign / (foreign + (1.0 - before) * (1.0 - after) / LEAVING * odds)
    };
    before.into_iter().zip(after.iter().rev()).zip(odds).map(combine).collect()
}

/// The odds that each codon of `row` is related to `other`, or `None` beyond the ends of `other`. Also returns the
/// weight of `other`, which is higher for a closer sequence.
fn odds_beside(filled: &[usize], [row, other]: [&[Codon]; 2], models: &Models) -> (Vec<Option<f64>>, f64) {
    let columns = || filled.iter().copied();
    let numbers = |column: usize| Some([number(&row[column])?, number(&other[column])?]);
    let model = models.fitting(columns().filter_map(numbers), 0);
    let is_filled = |codon: &Codon| *codon != GAP_CODON;
    let reach =
        other.iter().position(is_filled).unwrap_or(0)..=other.iter().rposition(is_filled).unwrap_or(0);
    let odds = |(column, before): (usize, Option<usize>)| {
        let paired = numbers(column)
            .map_or(1.0, |[x, y]| FAST_SITES + (1.0 - FAST_SITES) * f64::from(model.odds[x][y]));
        let is_at_gap = before.is_some_and(|before| {
            is_filled(&other[before]) != is_filled(&other[column])
                || other[before + 1..column].iter().any(is_filled)
        });
        let odds = if is_filled(&other[column]) { paired } else { ALONE };
        reach.contains(&column).then_some(if is_at_gap { AT_GAP * odds } else { odds })
    };
    let each = columns().zip([None].into_iter().chain(columns().map(Some)));
    (each.map(odds).collect(), 1.0 / (model.divergence + 0.02))
}

/// The columns in which one row's codons are masked.
pub fn columns(own: usize, rows: &[Arc<[Codon]>], family: &Family, models: &Models) -> Vec<usize> {
    let filled = Vec::from_iter((0..rows[own].len()).filter(|&column| rows[own][column] != GAP_CODON));
    let mut sums = vec![[0.0; 2]; filled.len()];
    for other in by_distance(&family.distances, own).into_iter().take(NEIGHBOURS) {
        let (odds, weight) = odds_beside(&filled, [&rows[own], &rows[other]], models);
        for (sums, odds) in sums.iter_mut().zip(odds) {
            *sums = odds.map_or(*sums, |odds| [sums[0] + weight * odds, sums[1] + weight]);
        }
    }
    let odds = |&[odds, weight]: &[f64; 2]| if weight > 0.0 { (odds / weight).powf(TRUST) } else { 1.0 };
    let chances = chances(&Vec::from_iter(sums.iter().map(odds)));
    let codons =
        Vec::from_iter(filled.iter().zip(chances).map(|(&column, chance)| (column, chance > LEAST_CHANCE)));
    // A stretch that shares no column with another row does no harm, so it is not masked.
    let is_shared = |column: usize| rows.iter().filter(|row| row[column] != GAP_CODON).nth(1).is_some();
    let stretches = codons.chunk_by(|x, y| x.1 == y.1);
    let masked = stretches.filter(|stretch| stretch[0].1 && stretch.iter().any(|codon| is_shared(codon.0)));
    masked.flatten().map(|codon| codon.0).collect()
}
