//! `--mask`: the stretches of a sequence that are probably not homologous to their columns.
//!
//! Each codon has its odds beside its neighbours' codons, from the pair HMM. A chain of two states, related and
//! foreign, turns those into each codon's chance of being foreign.

use std::sync::Arc;

use super::codon::{Codon, GAP_CODON, number};
use super::family::{Family, by_distance};
use super::model::Models;

/// A sequence is compared with so many of the nearest.
const NEIGHBOURS: usize = 12;
/// The chances, at each codon, that a foreign stretch starts and that it ends.
const ENTERING: f64 = 0.005;
const LEAVING: f64 = 0.04;
/// The share of sites that change so fast that any codon is as likely as another.
const FAST_SITES: f64 = 0.05;
/// The odds of being related for a codon that faces a gap, and for a gap's end. A foreign stretch is strewn over
/// the columns that it happens to match, so its gaps give it away.
const ALONE: f64 = 0.7;
const AT_GAP: f64 = 0.03;
/// Odds count to this power: the alignment chose them, and sites near each other change alike.
const TRUST: f64 = 0.7;
/// A codon is masked at this chance of being foreign. One that stays can do more harm than many that are lost.
const LEAST_CHANCE: f64 = 0.03;

/// The chance that each codon is foreign, given its odds of being related.
fn chances(odds: &[f64]) -> Vec<f64> {
    // The chance at each codon from those before it alone. The chain reads the same in both directions.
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

/// The odds that each codon of a row is related to another row, where that one reaches; and the other's weight.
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
    // A stretch that shares no column can mislead nobody.
    let is_shared = |column: usize| rows.iter().filter(|row| row[column] != GAP_CODON).nth(1).is_some();
    let stretches = codons.chunk_by(|x, y| x.1 == y.1);
    let masked = stretches.filter(|stretch| stretch[0].1 && stretch.iter().any(|codon| is_shared(codon.0)));
    masked.flatten().map(|codon| codon.0).collect()
}
