//! Exons that no k-mer has found: the best ungapped matches of some codons in a stretch of a strand.

use std::cmp::Reverse;

use fearless_simd::{Level, dispatch, i8x64, prelude::*, u8x64};

use super::band::{Cell, Run};
use super::costs::{NAT, STOP_CODON, nats};
use super::model::GeneModel;
use super::runs::best_run;
use crate::map::params::WEAKEST_MATCH;

const LANES: usize = 64;
/// The vectors count in half nats, so that a byte holds an exon's score.
const SCALE: i32 = NAT / 2;
/// For each exon that is wanted, so many diagonals are looked at closely.
const LOOKED_AT: usize = 6;
/// In nucleotides: how far a splice site may lie from where a match ends.
const SITE_REACH: usize = 8;

/// A rectangle of the table that a chain leaves unexplained.
#[derive(Clone, Copy)]
pub struct Hole {
    pub from: Cell,
    pub to: Cell,
    /// Whether an anchor lies before it, and after it.
    pub is_anchored: [bool; 2],
}

/// The likeliest exons in a hole, up to so many.
pub fn find_exons(model: &GeneModel, hole: &Hole, wanted: usize) -> Vec<Run> {
    let (rows, columns) = (hole.from[0]..hole.to[0], hole.from[1]..hole.to[1]);
    // Every diagonal that crosses the hole is followed through all its rows. Stops stand for what is not there.
    let (stop, lead) = (model.species.symbols.get(b"TAA"), 3 * rows.len());
    let mut symbols = vec![stop; lead];
    symbols.extend(model.species.symbols.at_each_position(&model.strand[columns.clone()], stop));
    symbols.iter_mut().for_each(|symbol| *symbol = if *symbol < 64 { *symbol } else { stop });
    let mut best = vec![0; symbols.len().next_multiple_of(LANES)];
    symbols.resize(best.len() + lead, stop);
    let table = |row: usize| {
        std::array::from_fn(|symbol| (model.score(row, symbol) + SCALE / 2).div_euclid(SCALE) as u8)
    };
    let tables: Vec<[u8; LANES]> = rows.clone().map(table).collect();
    dispatch!(Level::new(), simd => score_diagonals(simd, &tables, &symbols, &mut best));

    let peaks = best.chunks(LANES / 4).map(|scores| scores.iter().copied().max().unwrap_or(0)).zip(0..);
    let exons =
        greatest(peaks.collect(), LOOKED_AT * wanted).into_iter().filter_map(|(most, chunk): (u8, usize)| {
            let diagonal = (chunk * LANES / 4..).find(|&diagonal| best[diagonal] == most)?;
            let cells = rows.clone().zip(symbols[diagonal..].iter().step_by(3));
            let (score, codons) = best_run(cells.map(|(row, &symbol)| model.score(row, symbol.into())));
            let column = (columns.start + diagonal + 3 * codons.start).checked_sub(lead)?;
            let run = Run { start: [rows.start + codons.start, column], codons: codons.len() };
            let score =
                (score > 0 && run.end()[1] <= columns.end).then(|| score + site_support(model, run))?;
            Some((score, run.start, run.codons))
        });
    // A weaker match could never pay for its intron.
    let least = nats(WEAKEST_MATCH[usize::from(model.max_intron > 0)]);
    let exons = greatest(exons.filter(|found| found.0 >= least).collect(), wanted);
    exons.into_iter().map(|(_, start, codons)| Run { start, codons }).collect()
}

/// Up to so many of the greatest.
pub fn greatest<T: Ord + Copy>(mut all: Vec<T>, count: usize) -> Vec<T> {
    if all.len() > count {
        all.select_nth_unstable_by_key(count, |&item| Reverse(item));
        all.truncate(count);
    }
    all
}

/// Writes the score of the best run on each diagonal.
#[inline(always)]
fn score_diagonals<S: Simd>(simd: S, tables: &[[u8; LANES]], symbols: &[u8], best: &mut [u8]) {
    // The lowest byte stands for an empty run, so that a sum which saturates starts anew.
    let empty = i8x64::splat(simd, i8::MIN);
    for (chunk, best) in best.chunks_exact_mut(LANES).enumerate() {
        let (mut run, mut most) = (empty, empty);
        for (table, symbols) in tables.iter().zip(symbols[chunk * LANES..].windows(LANES).step_by(3)) {
            let scores = u8x64::from_slice(simd, table).swizzle_dyn(u8x64::from_slice(simd, symbols));
            run = run.saturating_add(scores.bitcast::<i8x64<S>>());
            most = most.max(run);
        }
        (most.bitcast::<u8x64<S>>() ^ 0x80).store_slice(best);
    }
}

/// What speaks for a match's being an exon: a splice site near each of its ends, or an end of the gene.
fn site_support(model: &GeneModel, run: Run) -> i32 {
    if model.max_intron == 0 {
        return 0;
    }
    let (strand, sites) = (model.strand, &model.species.sites);
    let best_near = |end: usize, score: &dyn Fn(usize) -> i32| {
        let near = end.saturating_sub(SITE_REACH)..strand.len().min(end + SITE_REACH);
        near.map(|at| score(at) - NAT / 3 * at.abs_diff(end) as i32).fold(0, i32::max)
    };
    let ([first, start], [last, end]) = (run.start, run.end());
    let acceptor =
        if first == 0 { STOP_CODON } else { best_near(start, &|at| sites.acceptor(strand, at, false)) };
    acceptor
        + if last == model.rows() {
            STOP_CODON - model.end_cost(last, end)
        } else {
            best_near(end, &|at| sites.donor(strand, at))
        }
}
