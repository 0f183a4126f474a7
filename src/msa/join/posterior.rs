//! The posterior probability that each two columns of two profiles pair, over all alignments within a band.
//!
//! This is the forward-backward algorithm of a pair HMM. The HMM has short gaps and long gaps. A gap that a profile's
//! own members already have is nearly free. Either profile may start and end anywhere, at a cost.

use std::ops::Range;

use anyhow::Result;

use crate::msa::Method;
use crate::msa::model::Model;
use crate::msa::profile::{Column, Profile};
use crate::pair::Aligner;

/// A pair of columns with a lower posterior probability is dropped.
const LEAST_CHANCE: f64 = 0.01;
/// The factor for an overhang falls from `SHORT_OVERHANG` to `LONG_OVERHANG` as the overhang gets longer.
const SHORT_OVERHANG: f64 = 0.05;
const LONG_OVERHANG: f64 = 1e-4;
/// Added to every cell to keep values out of the subnormal range, where floating-point arithmetic is slow.
const TINY: f64 = 1e-280;

/// A column of each profile, and the posterior probability that the two columns pair.
#[derive(Clone, Copy)]
pub struct Link {
    pub columns: [u32; 2],
    pub chance: f32,
}

/// The result of comparing two profiles.
pub struct Posterior {
    /// The likely pairs of columns, sorted by column.
    pub links: Vec<Link>,
    /// The logarithm of the summed odds of all alignments.
    pub relatedness: f64,
    /// The mean of the shares of nucleotides and of amino acids that differ.
    pub divergence: f64,
}

/// The HMM's transition factors at one column, in the direction of a pass. Each array holds the factor for short gaps,
/// then for long gaps.
#[derive(Clone, Copy)]
struct Step {
    open: [f64; 2],
    extend: [f64; 2],
    close: [f64; 2],
    /// The factor for starting the alignment at this column.
    start: f64,
}

/// The steps of a pass from the start (0) or from the end (1).
fn steps(columns: &[Column], model: &Model, from: usize) -> Vec<Step> {
    let rate = model.missense.max(model.divergence);
    let (opening, lengths) =
        ([0.0005 + 0.1 * rate, 0.0003 + 0.004 * rate], [0.5 + 0.35 * model.missense, 0.94]);
    // Half of a gap's cost is paid at each end, so that both passes agree.
    let halves = [0, 1].map(|kind| (opening[kind] * (1.0 - lengths[kind])).sqrt());
    let mut overhang = SHORT_OVERHANG;
    let step = |index: usize| {
        let column = columns[if from == 0 { index } else { columns.len() - 1 - index }];
        let (filled, [opens, closes]) =
            (f64::from(column.filled), [from, 1 - from].map(|end| f64::from(column.gaps[end])));
        overhang = (overhang * 0.7).max(LONG_OVERHANG);
        Step {
            open: [halves[0] + opens, halves[1]],
            extend: lengths.map(|extend| extend * filled + 1.0 - filled),
            close: [halves[0] + closes, halves[1]],
            start: overhang + f64::from(column.ends[from]),
        }
    };
    (0..columns.len()).map(step).collect()
}

/// One pass of the forward algorithm. `odds` holds the band's cells row by row. Returns, in the same layout, the summed
/// weight of all paths that lead up to each cell's pair. Each row is scaled to avoid overflow, and the logarithms of
/// the scales are returned too.
fn pass(band: &[Range<usize>], odds: &[f32], [rows, columns]: [&[Step]; 2]) -> (Vec<f64>, Vec<f64>) {
    let (mut before, mut scales) = (Vec::with_capacity(odds.len()), Vec::with_capacity(band.len()));
    // Each cell of the row above holds four sums: a pair, a short and a long vertical gap, and all states that a pair
    // may follow.
    let mut above = vec![[0.0; 4]; columns.len()];
    let (mut scale, mut shrink, mut previous) = (0_f64, 1.0, 0..0);
    for (cells, row) in band.iter().zip(rows) {
        let odds = &odds[before.len()..][..cells.len()];
        let start = row.start * (-scale).min(600.0).exp();
        let (open, extend) = (row.open.map(|open| open * shrink), row.extend.map(|extend| extend * shrink));
        let mut diagonal = if cells.start > previous.start { above[cells.start - 1][3] } else { 0.0 };
        let (mut left, mut across, mut most) = (0.0, [0.0; 2], TINY);
        let each = above[cells.clone()].iter_mut().zip(&columns[cells.clone()]).zip(odds);
        before.extend(each.map(|((cell, column), &odds)| {
            let leading = diagonal * shrink + start * column.start + TINY;
            let pair = leading * f64::from(odds);
            let down = [0, 1].map(|kind| cell[0] * open[kind] + cell[1 + kind] * extend[kind]);
            across = [0, 1].map(|kind| left * column.open[kind] + across[kind] * column.extend[kind]);
            left = pair + down[0] * row.close[0] + down[1] * row.close[1];
            let any = left + across[0] * column.close[0] + across[1] * column.close[1];
            (diagonal, *cell) = (cell[3], [pair, down[0], down[1], any]);
            most = if any > most { any } else { most };
            leading
        }));
        scales.push(scale);
        (scale, shrink, previous) = (scale + most.ln(), 1.0 / most, cells.clone());
    }
    (before, scales)
}

impl Posterior {
    pub fn new(
        profiles @ [x, y]: [&Profile; 2],
        method: &Method,
        aligner: &mut Aligner,
    ) -> Result<Posterior> {
        let (model, band) = method.guides.fit(profiles, &method.models, aligner)?;
        let size = profiles.map(|profile| profile.columns.len());

        let beside: Vec<_> = (0..size[1])
            .map(|b| y.odds_beside(b, &model.odds).map(|odds| odds * y.columns[b].filled))
            .collect();
        let mut odds = Vec::with_capacity(band.iter().map(Range::len).sum());
        for (a, cells) in band.iter().enumerate() {
            let (codons, filled) = (x.codons(a), x.columns[a].filled);
            let log_odds = |beside: &[f32; 64]| {
                codons.iter().map(|&(number, share)| share * beside[usize::from(number % 64)]).sum::<f32>()
            };
            odds.extend(beside[cells.clone()].iter().map(|beside| filled * log_odds(beside)));
        }
        let [forward, backward] =
            [0, 1].map(|from| profiles.map(|profile| steps(&profile.columns, model, from)));
        let (before, scales_before) = pass(&band, &odds, [&forward[0], &forward[1]]);
        let turned: Vec<_> =
            band.iter().rev().map(|cells| size[1] - cells.end..size[1] - cells.start).collect();
        let (mut after, mut scales_after) =
            pass(&turned, &Vec::from_iter(odds.iter().rev().copied()), [&backward[0], &backward[1]]);
        after.reverse();
        scales_after.reverse();

        // For each row, the columns of its cells and the index of its first cell in the tables.
        let rows = || {
            band.iter()
                .scan(0, |end, cells| Some((cells.clone(), std::mem::replace(end, *end + cells.len()))))
        };
        let ending_in = |(a, (cells, first)): (usize, (Range<usize>, usize))| {
            let each = cells
                .zip(first..)
                .map(|(b, cell)| before[cell] * f64::from(odds[cell]) * backward[1][size[1] - 1 - b].start);
            (each.sum::<f64>() * backward[0][size[0] - 1 - a].start).ln() + scales_before[a]
        };
        let endings: Vec<_> = rows().enumerate().map(ending_in).collect();
        let best = endings.iter().copied().fold(f64::MIN, f64::max);
        let relatedness = best + endings.iter().map(|ending| (ending - best).exp()).sum::<f64>().ln();

        let mut links = Vec::new();
        for (a, (cells, first)) in rows().enumerate() {
            let half = ((scales_before[a] + scales_after[a] - relatedness) / 2.0).min(640.0).exp();
            for (b, cell) in cells.zip(first..) {
                let chance = (before[cell] * half) * (after[cell] * half) * f64::from(odds[cell]);
                if chance >= LEAST_CHANCE {
                    links.push(Link { columns: [a as u32, b as u32], chance: chance.min(1.0) as f32 });
                }
            }
        }
        Ok(Posterior { links, relatedness, divergence: (model.divergence + model.missense) / 2.0 })
    }
}
