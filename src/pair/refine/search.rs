//! The best alignment of a window, a nucleotide at a time. A large window is searched only near its guide,
//! so time and memory are linear in its length.

use std::ops::Range;

use super::Scorer;
use super::band::{Fill, FilledBand};
use super::window::{UNREACHABLE, Window};
use crate::alignment::Block;

/// How many nucleotides the band reaches from the guide.
const REACH: usize = 24;
/// The most cells of a window that is filled completely rather than in a band. The second limit applies to a thorough
/// search.
const LARGEST_WHOLE: usize = 20_000;
const LARGEST_THOROUGH: usize = 500_000;

/// Some blocks and their weight.
pub struct Found {
    pub log_odds: i32,
    pub blocks: Vec<Block>,
}

impl Window<'_> {
    /// The best alignment with gaps of any length.
    pub fn in_any_frame(&self, scorer: &Scorer) -> Found {
        self.best::<3>(scorer, 0)
    }

    /// The best alignment that keeps to the frame of one block.
    pub fn in_frame_of(&self, block: Block, scorer: &Scorer) -> Found {
        let corner = Block { start: self.from, length: 0 };
        self.best::<1>(scorer, (block.diagonal() - corner.diagonal()).rem_euclid(3) as usize)
    }

    /// For each row, the columns to fill. Both count from the window's start.
    fn band(&self, scorer: &Scorer) -> Vec<Range<usize>> {
        let [rows, columns] = self.size();
        // Between close sequences, even a short match far from the guide is significant. A window that spans both
        // sequences has no anchor, so its guide is unreliable.
        let is_thorough = scorer.is_close() || [rows, columns] == scorer.lengths();
        if rows * columns <= if is_thorough { LARGEST_THOROUGH } else { LARGEST_WHOLE } {
            return vec![0..columns + 1; rows + 1];
        }
        // The guide's first column in each row, and the last of the last row.
        let (mut entries, mut column) = (Vec::with_capacity(rows + 2), 0);
        for block in self.guide {
            entries.resize(block.start[0] - self.from[0] + 1, column);
            column = block.end()[1] - self.from[1];
            entries.extend(column + 1 - block.length..=column);
        }
        entries.resize(rows + 1, column);
        entries.push(columns);
        let around = |row: usize| {
            let first = entries[row.saturating_sub(REACH)].min(entries[row].saturating_sub(REACH));
            let last = entries[(row + REACH).min(rows) + 1].max(entries[row + 1] + REACH);
            first..last.min(columns) + 1
        };
        (0..=rows).map(around).collect()
    }

    /// The best alignment in `N` frames: all three, or the one whose diagonal is `frame`, modulo 3.
    fn best<const N: usize>(&self, scorer: &Scorer, frame: usize) -> Found {
        let table =
            scorer.ladder.level.run(Fill::<N> { window: self, scorer, band: &self.band(scorer), frame });
        let (log_odds, end) = self.ending(&table);
        Found { log_odds, blocks: self.trace(scorer, &table, end, N == 1) }
    }

    /// The weight and the cell of the best ending. A tie goes to the first cell.
    fn ending(&self, table: &FilledBand) -> (i32, [usize; 2]) {
        let (size @ [rows, columns], edge) = (self.size(), self.edges[1]);
        let log_odds = |at @ [a, b]: [usize; 2]| {
            table.get(at).map_or(UNREACHABLE, |weight| weight + edge.weight([rows - a, columns - b]))
        };
        if edge.is_fixed() {
            return (log_odds(size), size);
        }
        let inner = edge.weight([1, 1]);
        let best_of_row = |&a: &usize| match inner {
            UNREACHABLE => log_odds([a, columns]),
            _ => log_odds([a, columns]).max(table.best_of_row(a) + inner),
        };
        let best_rows = (0..rows).rev().max_by_key(best_of_row).into_iter().chain([rows]);
        let cells = best_rows.flat_map(|a| table.columns(a).filter(|&b| b <= columns).map(move |b| [a, b]));
        cells
            .map(|at| (log_odds(at), at))
            .fold((UNREACHABLE, size), |best, end| if end.0 > best.0 { end } else { best })
    }

    /// Traces back by recomputing each step from the weights. A tie goes to the start, then to a pair, then to the
    /// shortest gap.
    fn trace(
        &self,
        scorer: &Scorer,
        table: &FilledBand,
        mut at: [usize; 2],
        is_in_frame: bool,
    ) -> Vec<Block> {
        let mut blocks: Vec<Block> = Vec::new();
        let mut weight = table.get(at).unwrap_or(UNREACHABLE);
        while weight > 0 || weight != self.edges[0].weight(at) {
            let end = [0, 1].map(|side| self.from[side] + at[side]);
            let paired = (at[0] > 0 && at[1] > 0).then(|| weight - scorer.pair(end.map(|end| end - 1)));
            if paired.is_some_and(|before| table.get(at.map(|at| at - 1)) == Some(before)) {
                let continued = blocks.pop_if(|block| block.start == end).map_or(0, |block| block.length);
                blocks.push(Block { start: end.map(|end| end - 1), length: continued + 1 });
                (at, weight) = (at.map(|at| at - 1), paired.unwrap_or(weight));
                continue;
            }
            let before_gap = |(length, side): (usize, usize)| {
                let mut from = at;
                from[side] = at[side].checked_sub(length)?;
                let (before, gaps) = (table.get(from)?, scorer.gaps);
                let is_whole_codons = length.is_multiple_of(3);
                let cost = gaps.of(length) + if is_whole_codons { scorer.start_cost(end[0]) } else { 0 };
                let as_any_gap = !is_in_frame && before - gaps.in_frame(length) - gaps.frameshift >= weight;
                (before - cost >= weight || as_any_gap).then_some((from, before))
            };
            let shortest = if is_in_frame { 3 } else { 1 };
            let lengths = (shortest..=at[0].max(at[1])).step_by(shortest);
            let found = lengths.flat_map(|length| [(length, 0), (length, 1)]).find_map(before_gap);
            (at, weight) = found.expect("every weight comes from a start, a pair or a gap");
        }
        blocks.reverse();
        blocks
    }
}

#[cfg(test)]
mod tests {
    use fastrand::Rng;

    use super::super::odds::{Ladder, Symbols};
    use super::super::window::Edge;
    use super::*;
    use crate::engine::SimdLevel;
    use crate::engine::tests::cases::Pair;
    use crate::seq::GeneticCode;

    /// Tries every gap into every cell of the band, and every start and end.
    fn plain_best(window: &Window, scorer: &Scorer, frame: Option<usize>) -> i32 {
        let ([rows, columns], gaps) = (window.size(), scorer.gaps);
        let (mut weights, mut best) = (vec![vec![UNREACHABLE; columns + 1]; rows + 1], UNREACHABLE);
        for (a, band) in window.band(scorer).into_iter().enumerate() {
            let cost = |length: usize| match (length % 3, scorer.start_cost(window.from[0] + a)) {
                (0, start) if frame.is_none() => gaps.of(length) + start.min(gaps.frameshift),
                (0, start) => gaps.of(length) + start,
                _ => gaps.of(length),
            };
            for b in band.filter(|b| frame.is_none_or(|frame| b % 3 == (a + frame) % 3)) {
                let down = (1..=a).map(|length| weights[a - length][b] - cost(length));
                let across = (1..=b).map(|length| weights[a][b - length] - cost(length));
                let paired = (a > 0 && b > 0).then(|| {
                    weights[a - 1][b - 1] + scorer.pair([window.from[0] + a - 1, window.from[1] + b - 1])
                });
                weights[a][b] =
                    down.chain(across).chain(paired).fold(window.edges[0].weight([a, b]), i32::max);
                best = best.max(weights[a][b] + window.edges[1].weight([rows - a, columns - b]));
            }
        }
        best
    }

    #[test]
    fn every_kind_of_vector_finds_the_best_of_the_band() {
        let (mut rng, code) = (Rng::with_seed(20), GeneticCode::new(1).unwrap());
        let ladders: Vec<_> =
            SimdLevel::available().into_iter().map(|level| Ladder::new(&code, level)).collect();
        let flank =
            |outside: [usize; 2]| Some(500 * outside.iter().filter(|&&count| count > 0).count() as i32);
        let mut banded = 0;
        for length in (8..320).step_by(3) {
            let pair = Pair::random(&mut rng, length);
            let bases = pair.bases.each_ref().map(Vec::as_slice);
            let (to, symbols) =
                (bases.map(<[u8]>::len), Symbols::new(bases, Some(0), &GeneticCode::default()));
            let Some(length @ 1..) = to[0].min(to[1]).checked_sub(1) else { continue };
            let (from, frame) = ([1, 1], (to[1] + 2 * to[0]) % 3);
            let guide = [Block { start: from, length }];
            let edges = [(); 2].map(|()| if rng.bool() { Edge::Fixed } else { Edge::Loose(&flank) });
            let window = Window { from, to, guide: &guide, edges };
            let scorers: Vec<_> = ladders
                .iter()
                .map(|ladder| Scorer::new(bases, [Some(0); 2], &symbols, &guide, ladder))
                .collect();
            banded += usize::from(window.band(&scorers[0])[0].end < to[1]);
            for frame in [None].into_iter().chain((frame == 0).then_some(Some(0))) {
                let find = |scorer| {
                    if frame.is_some() {
                        window.in_frame_of(guide[0], scorer)
                    } else {
                        window.in_any_frame(scorer)
                    }
                };
                let found: Vec<_> = scorers.iter().map(find).collect();
                assert_eq!(
                    found[0].log_odds,
                    plain_best(&window, &scorers[0], frame),
                    "{pair:?}",
                    pair = pair.bases
                );
                assert!(
                    found
                        .iter()
                        .all(|other| (other.log_odds, &other.blocks) == (found[0].log_odds, &found[0].blocks))
                );
            }
        }
        assert!(banded >= 10);
    }
}
