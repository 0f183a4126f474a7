//! Exons that no word has found: the best gap-free matches of some codons in a stretch of a strand.

use std::cmp::Reverse;
use std::ops::Range;

use fearless_simd::{Level, dispatch, i8x64, prelude::*, u8x64};

use super::codons::{Codons, TRIPLETS, best_run, triplet};
use super::sites;
use crate::alignment::Block;
use crate::seq::TripletTable;
use crate::seq::nucleotide::triplet_at;

const LANES: usize = 64;
/// The vectors count in bits, not quarters, so that a byte holds an exon's score.
const SCALE: i32 = 4;
/// For each exon that is wanted, so many diagonals are looked at closely.
const LOOKED_AT: usize = 6;
/// A match that is worth less, with its sites and its distance, could never pay for its intron.
const WEAKEST: i32 = 16;
/// A splice site may lie so many nucleotides from where a match ends.
const SITE_REACH: usize = 8;

/// Finds exons on any strand.
pub struct Searcher {
    /// Each triplet's number. An ambiguous one passes for a stop.
    numbers: TripletTable,
}

/// Where to look.
pub struct Hole {
    pub rows: Range<usize>,
    pub positions: Range<usize>,
    /// Whether the gene is known to go on before it, and after it.
    pub is_anchored: [bool; 2],
}

impl Hole {
    /// What it costs that an exon lies this far from the rest of the gene.
    fn distance_cost(&self, position: usize) -> i32 {
        let distances = [position.abs_diff(self.positions.start), position.abs_diff(self.positions.end)];
        let nearest = (0..2).filter(|&side| self.is_anchored[side]).map(|side| distances[side]).min();
        4 * (nearest.unwrap_or(0) + 256).ilog2() as i32
    }
}

impl Searcher {
    pub fn new() -> Searcher {
        let number = |index| match triplet(triplet_at(index)) {
            number if number < TRIPLETS - 1 => number as u8,
            _ => triplet(*b"TAA") as u8,
        };
        Searcher { numbers: TripletTable::new(Box::new(std::array::from_fn(number))) }
    }

    /// The likeliest exons in a hole, up to so many.
    pub fn exons(&self, codons: &Codons, strand: &[u8], hole: &Hole, wanted: usize) -> Vec<Block> {
        let (stop, lead) = (triplet(*b"TAA") as u8, 3 * hole.rows.len());
        // Every diagonal that crosses the hole is followed through all its rows.
        let mut numbers = vec![stop; lead];
        numbers.extend(self.numbers.at_each_position(&strand[hole.positions.clone()], stop));
        let mut best = vec![0; numbers.len().next_multiple_of(LANES)];
        numbers.resize(best.len() + lead, stop);
        let table = |row: usize| {
            std::array::from_fn(|number| (codons.score(row, number) + SCALE / 2).div_euclid(SCALE) as u8)
        };
        let tables: Vec<[u8; LANES]> = hole.rows.clone().map(table).collect();
        dispatch!(Level::new(), simd => best_runs(simd, &tables, &numbers, &mut best));

        let position = |diagonal: usize| (hole.positions.start + diagonal).saturating_sub(lead / 2);
        let peaks = best.chunks(LANES / 4).enumerate().map(|(chunk, scores)| {
            let most = scores.iter().copied().max().unwrap_or(0);
            (SCALE * i32::from(most) - hole.distance_cost(position(chunk * LANES / 4)), chunk, most)
        });
        let closer = most(peaks.collect(), LOOKED_AT * wanted).into_iter().filter_map(|(_, chunk, most)| {
            let diagonal = (chunk * LANES / 4..).find(|&diagonal| best[diagonal] == most)?;
            let cells = hole.rows.clone().zip(numbers[diagonal..].iter().step_by(3));
            let (score, run) = best_run(cells.map(|(row, &number)| codons.score(row, number.into())));
            let start = (hole.positions.start + diagonal + 3 * run.start).checked_sub(lead)?;
            let block = Block { start: [3 * (hole.rows.start + run.start), start], length: 3 * run.len() };
            (score > 0 && start + block.length <= hole.positions.end).then(|| {
                (
                    score + of_sites(codons, strand, block) - hole.distance_cost(start),
                    block.start,
                    block.length,
                )
            })
        });
        most(closer.filter(|found| found.0 >= WEAKEST).collect(), wanted)
            .into_iter()
            .map(|(_, start, length)| Block { start, length })
            .collect()
    }
}

/// Up to so many of the greatest.
fn most<T: Ord + Copy>(mut all: Vec<T>, count: usize) -> Vec<T> {
    if all.len() > count {
        all.select_nth_unstable_by_key(count, |&item| Reverse(item));
        all.truncate(count);
    }
    all
}

/// The score of the best run on each diagonal.
#[inline(always)]
fn best_runs<S: Simd>(simd: S, tables: &[[u8; LANES]], numbers: &[u8], best: &mut [u8]) {
    // The lowest byte stands for an empty run, so that a sum which saturates starts anew.
    let empty = i8x64::splat(simd, i8::MIN);
    for (chunk, best) in best.chunks_exact_mut(LANES).enumerate() {
        let (mut run, mut most) = (empty, empty);
        for (table, numbers) in tables.iter().zip(numbers[chunk * LANES..].windows(LANES).step_by(3)) {
            let scores = u8x64::from_slice(simd, table).swizzle_dyn(u8x64::from_slice(simd, numbers));
            run = run.saturating_add(scores.bitcast::<i8x64<S>>());
            most = most.max(run);
        }
        (most.bitcast::<u8x64<S>>() ^ 0x80).store_slice(best);
    }
}

/// What speaks for a match's ends being an exon's: a splice site near each, or an end of the gene.
fn of_sites(codons: &Codons, strand: &[u8], block: Block) -> i32 {
    let near = |position: usize| position.saturating_sub(SITE_REACH)..strand.len().min(position + SITE_REACH);
    let ([first, start], [last, end]) = (block.start, block.end());
    let acceptor = near(start).map(|at| sites::acceptor(strand, at)[0] - 2 * at.abs_diff(start) as i32).max();
    let donor = near(end).map(|at| sites::donor(strand, at) - 2 * at.abs_diff(end) as i32).max();
    let sites = [(acceptor, first == 0), (donor, last == 3 * codons.rows())];
    sites.iter().map(|&(site, is_end)| if is_end { 24 } else { site.unwrap_or(0).max(0) }).sum()
}
