//! The best weight of each cell of a window's band, on vectors along each row.
//!
//! A lane holds three columns, one in each of three planes, so a gap of whole codons stays in its plane. An alignment
//! that keeps to one frame needs a single plane. While a row is filled, every nucleotide is credited the cost of
//! extending a gap. Gaps then become running maxima, as in the engine.

use std::cell::Cell;
use std::ops::Range;

use super::Scorer;
use super::odds::DEFINITE_HISTORIES;
use super::window::{UNREACHABLE, Window};
use crate::engine::vector::{Vector, VectorJob};

/// One filled row.
struct FilledRow {
    /// The range of the row's first plane in `weights`. Any other planes follow it.
    plane: Range<usize>,
    /// The column of the row's first weight.
    first: usize,
}

/// A filled band. Rows and columns count from the window's start.
pub struct FilledBand {
    planes: usize,
    weights: Vec<i32>,
    rows: Vec<FilledRow>,
}

thread_local! {
    /// The memory of the last band. Every weight is written before it is read, so reuse spares clearing it.
    static SPARE_WEIGHTS: Cell<Vec<i32>> = const { Cell::new(Vec::new()) };
}

impl Drop for FilledBand {
    fn drop(&mut self) {
        SPARE_WEIGHTS.set(std::mem::take(&mut self.weights));
    }
}

impl FilledBand {
    /// The weight of a cell. Outside the band, this is `None` or a weight near [`UNREACHABLE`].
    pub fn get(&self, [a, b]: [usize; 2]) -> Option<i32> {
        let (row, offset) = (&self.rows[a], b.checked_sub(self.rows[a].first)?);
        (offset % 3 < self.planes && offset / 3 < row.plane.len())
            .then(|| self.weights[row.plane.start + offset % 3 * row.plane.len() + offset / 3])
    }

    /// The columns that a row may have.
    pub fn columns(&self, a: usize) -> Range<usize> {
        self.rows[a].first..self.rows[a].first + 3 * self.rows[a].plane.len()
    }

    pub fn best_of_row(&self, a: usize) -> i32 {
        let plane = &self.rows[a].plane;
        self.weights[plane.start..][..self.planes * plane.len()].iter().copied().fold(UNREACHABLE, i32::max)
    }
}

/// The job of filling a band in `N` planes: all three, or only the plane whose diagonal is `frame`, modulo 3.
pub struct Fill<'a, const N: usize> {
    pub window: &'a Window<'a>,
    pub scorer: &'a Scorer<'a>,
    /// For each row, the columns to fill. Neither end moves left.
    pub band: &'a [Range<usize>],
    pub frame: usize,
}

/// The state that the rows filled so far leave in one vector of columns.
#[derive(Clone, Copy)]
struct Chunk<V, const N: usize> {
    /// The log-odds of pairing in the row to fill. For row 0, the weight of starting there.
    log_odds: [V; N],
    above: [V; N],
    /// The best weight in all rows above. `codons_above` has the best in every third row, by row number modulo 3.
    any_above: [V; N],
    codons_above: [[V; N]; 3],
}

/// The histories of B's letters in 64 lanes of one plane. A history is a letter with the two letters before it.
#[derive(Clone, Copy)]
struct Letters {
    histories: [u8; 64],
    /// A bit for each lane whose history has an ambiguous letter, which vectors cannot look up.
    ambiguous: u64,
}

impl<const N: usize> VectorJob for Fill<'_, N> {
    type Output = FilledBand;

    #[inline(always)]
    fn run<V: Vector>(self, token: V::Token) -> FilledBand {
        let chunks_of =
            |columns: &Range<usize>| columns.start / (3 * V::LANES)..columns.end.div_ceil(3 * V::LANES);
        let cells: usize = self.band.iter().map(|columns| N * V::LANES * chunks_of(columns).len()).sum();
        let mut weights = SPARE_WEIGHTS.take();
        weights.resize(cells.max(weights.len()), 0);
        let mut table = FilledBand { planes: N, weights, rows: Vec::with_capacity(self.band.len()) };
        let letters = self.letters();
        let (mut chunks, mut filled) = (self.top_chunks::<V>(token, letters.len() * 64 / V::LANES), 0);
        let inner_starts = [3, 4, 5].map(|b| self.window.edges[0].weight([3, b]));
        for (a, columns) in self.band.iter().enumerate() {
            let range = chunks_of(columns);
            let (first, length) = (3 * V::LANES * range.start + self.phase(a), V::LANES * range.len());
            table.rows.push(FilledRow { plane: filled..filled + length, first });
            if a > 0 {
                let groups = range.start * V::LANES / 64..(range.end * V::LANES).div_ceil(64);
                self.look_up(token, a, &letters[groups.clone()], &mut chunks[groups.start * 64 / V::LANES..]);
            }
            self.fill_row(
                token,
                a,
                (&mut chunks, range),
                inner_starts,
                &mut table.weights[filled..][..N * length],
            );
            filled += N * length;
        }
        table
    }
}

impl<const N: usize> Fill<'_, N> {
    /// The columns of a row's first plane, modulo 3.
    fn phase(&self, a: usize) -> usize {
        if N == 1 { (a + self.frame) % 3 } else { 0 }
    }

    /// The histories of B's letters in groups of 64 lanes, each group indexed by column modulo 3.
    fn letters(&self) -> Vec<[Letters; 3]> {
        let histories = &self.scorer.histories[self.window.from[1]..self.window.to[1]];
        let blank = Letters { histories: [0; 64], ambiguous: 0 };
        let mut groups = vec![[blank; 3]; histories.len() / (3 * 64) + 1];
        for (b, &history) in (1..).zip(histories) {
            let (letters, lane) = (&mut groups[b / (3 * 64)][b % 3], b / 3 % 64);
            letters.histories[lane] = history;
            if history >= DEFINITE_HISTORIES {
                letters.ambiguous |= 1 << lane;
            }
        }
        groups
    }

    #[inline(always)]
    fn top_chunks<V: Vector>(&self, token: V::Token, count: usize) -> Vec<Chunk<V, N>> {
        let nothing = [V::splat(token, UNREACHABLE.into()); N];
        let blank =
            Chunk { log_odds: nothing, above: nothing, any_above: nothing, codons_above: [nothing; 3] };
        let mut chunks = vec![blank; count];
        let starts = if self.window.edges[0].is_fixed() { 0..1 } else { self.band[0].clone() };
        for b in starts.filter(|b| N == 3 || b % 3 == self.frame) {
            let weight = self.window.edges[0].weight([0, b]) + self.scorer.gaps.extend * b as i32;
            chunks[b / 3 / V::LANES].log_odds[b % N].set_lane(b / 3 % V::LANES, weight.into());
        }
        chunks
    }

    /// Looks up the log-odds of row `a` against `letters`, and stores them in `chunks`.
    #[inline(always)]
    fn look_up<V: Vector>(
        &self,
        token: V::Token,
        a: usize,
        letters: &[[Letters; 3]],
        chunks: &mut [Chunk<V, N>],
    ) {
        let (odds, context) = (self.scorer.odds, self.scorer.contexts[self.window.from[0] + a - 1]);
        for (letters, chunks) in letters.iter().zip(chunks.chunks_exact_mut(64 / V::LANES)) {
            for plane in 0..N {
                let Letters { ref histories, mut ambiguous } = letters[self.phase(a) + plane];
                V::look_up::<false>(
                    token,
                    &odds.bytes[usize::from(context)],
                    histories,
                    #[inline(always)]
                    |index, log_odds| chunks[index].log_odds[plane] = log_odds,
                );
                while ambiguous != 0 {
                    let lane = ambiguous.trailing_zeros() as usize;
                    let log_odds = odds.log_odds(context, histories[lane]);
                    chunks[lane / V::LANES].log_odds[plane].set_lane(lane % V::LANES, log_odds.into());
                    ambiguous &= ambiguous - 1;
                }
            }
        }
    }

    /// Fills row `a`. `inner_starts` holds, for each frame, the weight of starting inside the window rather than on its
    /// border.
    #[inline(always)]
    fn fill_row<V: Vector>(
        &self,
        token: V::Token,
        a: usize,
        (chunks, range): (&mut [Chunk<V, N>], Range<usize>),
        inner_starts: [i32; 3],
        weights: &mut [i32],
    ) {
        let (gaps, columns, phase, edge) =
            (self.scorer.gaps, self.band[a].clone(), self.phase(a), self.window.edges[0]);
        let border_start = if columns.start == 0 { edge.weight([a, 0]) } else { UNREACHABLE };
        let splat = |value: i32| V::splat(token, value.into());
        let open_codons = splat(-gaps.open - self.scorer.start_cost(self.window.from[0] + a));
        let (open, single) = (splat(-gaps.open - gaps.frameshift), splat(gaps.extend - gaps.of(1)));
        let nothing = splat(UNREACHABLE);

        let first = (3 * V::LANES * range.start + phase) as i32;
        let mut column = splat(first) + V::multiples(token, 3);
        let mut credit =
            splat(gaps.extend * (a as i32 + first)) + V::multiples(token, 3 * i64::from(gaps.extend));
        // A chunk that has dropped out of the band is cleared, so that later rows do not take it for the row above.
        let mut left_above = match range.start.checked_sub(1) {
            Some(left) => std::mem::replace(&mut chunks[left].above[N - 1], nothing),
            None => nothing,
        };
        // A gap along the row never follows another such gap, so it opens from a cell's weight without those gaps.
        let (mut left_own, mut best_left, mut best_of_planes) = (nothing, [nothing; N], nothing);
        for (index, chunk) in chunks[range.clone()].iter_mut().enumerate() {
            let (above, mut own, mut best_so_far) = (chunk.above, [nothing; N], [nothing; N]);
            for plane in 0..N {
                let diagonal = match phase + plane {
                    0 => above[N - 1].shift_in(left_above),
                    _ => above[(plane + N - 1) % N],
                };
                let paired = diagonal + (chunk.log_odds[plane] + splat(2 * gaps.extend));
                let mut best = paired.max(chunk.codons_above[a % 3][plane] + open_codons);
                if N == 3 {
                    best = best.max(chunk.any_above[plane] + open).max(above[plane] + single);
                }
                let column = column + splat(plane as i32);
                if a == 0 {
                    best = chunk.log_odds[plane];
                } else if !edge.is_fixed() {
                    let inner = splat(inner_starts[(phase + plane + 2 * a) % 3]);
                    let start = splat(border_start).unless_greater([column, splat(0)], inner);
                    best = best.max(start + credit + splat(gaps.extend * plane as i32));
                }
                own[plane] = best.unless_greater([splat(columns.start as i32), column], nothing);
                best_so_far[plane] = own[plane].running_max().max(best_left[plane]);
                best_left[plane] = best_so_far[plane].spread_last();
            }

            let (mut beside, mut any_left) = (nothing, nothing);
            if N == 3 {
                let best = best_so_far[0].max(best_so_far[N / 2]).max(best_so_far[N - 1]);
                any_left = best.shift_in(std::mem::replace(&mut best_of_planes, best));
                beside = own[N - 1].shift_in(std::mem::replace(&mut left_own, own[N - 1]));
            }
            for plane in 0..N {
                let mut best = own[plane].max(best_so_far[plane] + open_codons);
                if N == 3 {
                    best = best.max(any_left + open).max(beside + single);
                    (beside, any_left) = (own[plane], any_left.max(own[plane]));
                }
                best = best.unless_greater([column, splat(columns.end as i32 - plane as i32 - 1)], nothing);
                chunk.above[plane] = best;
                chunk.codons_above[a % 3][plane] = chunk.codons_above[a % 3][plane].max(best);
                if N == 3 {
                    chunk.any_above[plane] = chunk.any_above[plane].max(best);
                }
                let plain = best - credit - splat(gaps.extend * plane as i32);
                let kept = &mut weights[(plane * range.len() + index) * V::LANES..][..V::LANES];
                for (lane, weight) in kept.iter_mut().enumerate() {
                    *weight = plain.lane(lane) as i32;
                }
            }
            left_above = above[N - 1];
            column = column + splat(3 * V::LANES as i32);
            credit = credit + splat(3 * V::LANES as i32 * gaps.extend);
        }
    }
}
