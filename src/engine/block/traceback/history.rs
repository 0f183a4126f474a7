//! The checkpoint rows that traceback reads. Only the row above each strip is kept. A strip is filled again if
//! traceback cannot cross it in one step. This takes O(m √n) memory at worst.

use std::ops::Range;

use crate::engine::Goal;
use crate::engine::block::fill::sweep::{Keeper, Pass};
use crate::engine::vector::Vector;

/// The most rows that are refilled and held at once. A taller strip is split. Tests use a small value, to reach both
/// cases.
const TALLEST_REFILL: usize = if cfg!(test) { 5 } else { 48 };

struct Strip {
    /// The number of the row above the strip.
    top: usize,
    window: Range<usize>,
    /// The index in the store at which the row above the strip starts.
    offset: usize,
}

/// What is kept of one sweep.
pub struct History<V, const N: usize> {
    goal: Goal,
    strips: Vec<Strip>,
    /// The top row of each strip, then the rows of the last strip that have been filled again.
    store: Vec<[V; N]>,
}

impl<V: Vector, const N: usize> History<V, N> {
    pub fn new() -> Self {
        History { goal: Goal::Score, strips: Vec::new(), store: Vec::new() }
    }

    /// Clears the history but keeps its allocations. The next sweep is recorded only if its path is wanted.
    pub fn reset(&mut self, goal: Goal) {
        self.goal = goal;
        self.strips.clear();
        self.store.clear();
    }

    /// Makes the strip that holds `row` the current one, and returns the row above that strip.
    pub fn rewind_to(&mut self, row: usize) -> usize {
        while let Some(strip) = self.strips.pop_if(|strip| strip.top >= row) {
            self.store.truncate(strip.offset);
        }
        self.current().top
    }

    /// Keeps only the columns of the current strip that can lead to a state in this row and column. If the state's
    /// `weight` is known, more columns can be ruled out.
    pub fn narrow<P: Pass<V, N>>(&mut self, pass: &P, [row, column]: [usize; 2], weight: Option<i64>) {
        let (context, strip) = (pass.context(), self.strips.last_mut().expect("traceback stops at row 0"));
        strip.window.end = column.div_ceil(V::LANES);
        self.store.truncate(strip.offset + strip.window.len());
        // A local alignment may start anywhere.
        let Some(weight) = weight.filter(|_| !context.problem.is_local()) else { return };
        let needed = weight - pass.gain(strip.top..row);
        if pass.edge(strip.top).into_iter().all(|edge| edge < needed) {
            let (chunks, mut skipped) = (&self.store[strip.offset..], 0);
            V::run(
                context.token,
                #[inline(always)]
                || {
                    while P::best(&chunks[skipped]).largest() - context.range.bias < needed {
                        skipped += 1;
                    }
                },
            );
            (strip.window.start, strip.offset) = (strip.window.start + skipped, strip.offset + skipped);
        }
    }

    /// Makes the current strip readable down to `row`, and returns the number of the row above the strip. A tall strip
    /// is first split into shorter strips, of which the last becomes current.
    pub fn refill(&mut self, pass: &impl Pass<V, N>, row: usize) -> usize {
        let (mut top, window) = (self.current().top, self.current().window.clone());
        let height = if row - top > TALLEST_REFILL { (row - top).isqrt() } else { row - top };
        self.store.reserve_exact(((row - top) / height + height) * window.len());
        V::run(
            pass.context().token,
            #[inline(always)]
            || {
                for filled in top + 1..=row {
                    let is_kept = row <= top + height;
                    if is_kept || filled == top + 1 {
                        for _ in window.clone() {
                            self.store.push(self.store[self.store.len() - window.len()]);
                        }
                    }
                    let offset = self.store.len() - window.len();
                    pass.fill(filled, window.start, &mut self.store[offset..]);
                    if !is_kept && filled == top + height {
                        top = filled;
                        self.strips.push(Strip { top, window: window.clone(), offset });
                    }
                }
            },
        );
        top
    }

    /// A readable row of the current strip: its first column, and its chunks.
    #[inline(always)]
    pub fn row(&self, row: usize) -> (usize, &[[V; N]]) {
        let Strip { top, window, offset } = self.current();
        (window.start * V::LANES + 1, &self.store[offset + (row - top) * window.len()..][..window.len()])
    }

    fn current(&self) -> &Strip {
        self.strips.last().expect("traceback stops at row 0")
    }
}

impl<V: Vector, const N: usize> Keeper<V, N> for History<V, N> {
    #[inline(always)]
    fn strip(&mut self, top: usize, first: usize, chunks: &[[V; N]]) {
        if self.goal == Goal::Path {
            self.strips.push(Strip { top, window: first..first + chunks.len(), offset: self.store.len() });
            self.store.extend_from_slice(chunks);
        }
    }
}
