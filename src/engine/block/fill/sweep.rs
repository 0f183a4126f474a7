//! Fills a table in strips of rows, and only in the window of columns that a good enough alignment can cross.
//!
//! The *floor* is the least weight that an alignment must reach to be of interest. A column is dropped only when its
//! weight plus a [`Bound`] on the rest is strictly below the floor. So every alignment that reaches the floor survives,
//! ties included.

use std::ops::Range;

use super::context::Context;
use super::local::Ramp;
use crate::engine::vector::Vector;

/// A value below every weight, which can still be added to without overflow.
pub const HOPELESS: i64 = i64::MIN / 4;

/// An upper bound on the weight that the rest of an alignment can add.
pub trait Bound {
    /// The bound for each column, after `row`. From column 1 on, the bound never rises with the column.
    fn rest(&self, row: usize) -> impl Fn(usize) -> i64;
}

/// The state at which an alignment leaves the table, with only an overhang to follow.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Ending {
    /// The weight of the whole alignment.
    pub weight: i64,
    pub row: usize,
    pub column: usize,
    pub plane: usize,
}

impl Ending {
    /// Keeps the better of the two endings. A tie goes to the ending that lies further into the table.
    #[inline(always)]
    pub fn offer(&mut self, other: Ending) {
        let rank = |ending: &Ending| {
            (ending.weight, ending.row + ending.column, ending.row, usize::MAX - ending.plane)
        };
        if other.weight >= self.weight && rank(&other) > rank(self) {
            *self = other;
        }
    }
}

/// A recurrence with `N` planes. Columns count from 1. A chunk is one vector of `V::LANES` columns.
pub trait Pass<V: Vector, const N: usize> {
    fn context(&self) -> &Context<'_, V>;
    /// The planes of row 0 in one column.
    fn top(&self, column: usize) -> [i64; N];
    /// The planes of column 0 in one row.
    fn edge(&self, row: usize) -> [i64; N];
    /// The initial values of a chunk that joins the window to the right of `left`.
    #[inline(always)]
    fn fresh(&self, _left: &[V; N]) -> [V; N] {
        [self.context().state(self.context().range.unreachable); N]
    }
    /// Overwrites `chunks`, which hold the row above from chunk `first` on, with the values of `row`.
    fn fill(&self, row: usize, first: usize, chunks: &mut [[V; N]]);
    /// The most weight that a path can gain in the rows after `rows.start`. Each row adds a codon of A and pairs at
    /// most one codon of B. Moving right along a row never gains weight.
    #[inline(always)]
    fn gain(&self, rows: Range<usize>) -> i64 {
        let context = self.context();
        context.problem.potential_of_rows(&rows) + (rows.len() as i64 + 2) * (context.range.best_codon + 1)
    }
    /// For each column, the best of the states that the next row reads.
    fn best(chunk: &[V; N]) -> V;
    /// For each column, an upper bound on the weight of a local alignment that ends in the column's block, before the
    /// trailing flanks are added. `None` if `fill` finds local endings itself.
    #[inline(always)]
    fn local_hope(&self, _chunk: &[V; N]) -> Option<V> {
        None
    }
    /// Offers `best` the endings of one block, whose planes `read` returns. Unless the ends are local, the block is in
    /// the last row or column.
    fn endings(&self, row: usize, column: usize, read: impl Fn(usize) -> i64, best: &mut Ending);
}

/// Receives what a sweep has filled.
pub trait Keeper<V, const N: usize> {
    /// Receives the first row, the last row and each row between two strips, before the window moves.
    fn boundary(&mut self, _row: usize, _first: usize, _chunks: &[[V; N]], _best: &Ending) {}
    /// Receives the row above a strip, in the strip's window.
    fn strip(&mut self, _row: usize, _first: usize, _chunks: &[[V; N]]) {}
}

/// The plan of a sweep: the heights of its strips, and the bound and the floor that it prunes with.
pub struct Course<'a, B> {
    pub bound: &'a B,
    pub floor: i64,
    pub first_strip: usize,
    pub strip: usize,
}

/// Fills the table. If the optimum reaches the floor, the optimal ending is returned. Otherwise the ending returned is
/// below the floor, and may not be the best.
pub fn sweep<V: Vector, const N: usize, P: Pass<V, N>>(
    pass: &P,
    course: &Course<impl Bound>,
    keeper: &mut impl Keeper<V, N>,
) -> Ending {
    V::run(
        pass.context().token,
        #[inline(always)]
        || {
            let (rows, columns) = (pass.context().problem.rows(), pass.context().problem.columns());
            let mut sweep = Sweep {
                pass,
                chunks: Vec::with_capacity(columns.div_ceil(V::LANES)),
                window: 0..0,
                first_alive: 0,
                best: Ending { weight: HOPELESS, row: 0, column: 0, plane: 0 },
            };
            sweep.fill_top();
            let is_local = pass.context().problem.is_local();
            let (mut row, mut strip) = (0, course.first_strip);
            loop {
                keeper.boundary(row, sweep.window.start, &sweep.chunks[sweep.window.clone()], &sweep.best);
                let strip_rows = row + 1..(row + strip).min(rows) + 1;
                if strip_rows.is_empty() {
                    break;
                } else if !sweep.move_window(course, row, strip_rows.end - 1) {
                    if !is_local {
                        break;
                    }
                    (row, strip) = (strip_rows.end - 1, course.strip);
                    continue;
                }
                keeper.strip(row, sweep.window.start, &sweep.chunks[sweep.window.clone()]);
                let meets_last_column = sweep.window.end == sweep.chunks.len();
                let may_stop_early = meets_last_column && pass.context().problem.sides[0].overhangs[1];
                for row in strip_rows.clone() {
                    pass.fill(row, sweep.window.start, &mut sweep.chunks[sweep.window.clone()]);
                    if is_local {
                        sweep.offer_local(row, course.floor);
                    } else if row == rows {
                        sweep.offer_last_row();
                    } else if may_stop_early {
                        sweep.offer(row, columns);
                    }
                }
                (row, strip) = (strip_rows.end - 1, course.strip);
            }
            sweep.best
        },
    )
}

struct Sweep<'a, V, P, const N: usize> {
    pass: &'a P,
    /// The current row. Only the window is up to date.
    chunks: Vec<[V; N]>,
    window: Range<usize>,
    first_alive: usize,
    best: Ending,
}

impl<V: Vector, const N: usize, P: Pass<V, N>> Sweep<'_, V, P, N> {
    #[inline(always)]
    fn fill_top(&mut self) {
        let context = self.pass.context();
        let columns = context.problem.columns();
        // Unless B may overhang, the top row is constant from the second column on.
        let is_level = !context.problem.sides[1].overhangs[0];
        for chunk in 0..columns.div_ceil(V::LANES) {
            let first = chunk * V::LANES + 1;
            let mut vectors = [context.step(0); N];
            for (vector, weight) in vectors.iter_mut().zip(self.pass.top((first + V::LANES - 1).min(columns)))
            {
                *vector = context.state(weight);
            }
            let varying = if is_level { usize::from(chunk == 0) } else { V::LANES };
            for (lane, column) in (first..=columns).take(varying).enumerate() {
                for (vector, weight) in vectors.iter_mut().zip(self.pass.top(column)) {
                    vector.set_lane(lane, weight + context.range.bias);
                }
            }
            self.chunks.push(vectors);
        }
        self.window = 0..self.chunks.len();
        if context.problem.is_local() {
            self.best.weight = context.problem.least_optimum();
        } else if context.problem.sides[0].overhangs[1] {
            self.offer(0, columns);
        }
    }

    #[inline(always)]
    fn offer(&mut self, row: usize, column: usize) {
        let (chunk, range) = (&self.chunks[(column - 1) / V::LANES], self.pass.context().range);
        self.pass.endings(
            row,
            column,
            |plane| range.read(&chunk[plane], (column - 1) % V::LANES),
            &mut self.best,
        );
    }

    /// Offers the blocks of a row that may end an alignment that reaches the floor and pairs something.
    #[inline(always)]
    fn offer_local(&mut self, row: usize, floor: i64) {
        let context = self.pass.context();
        let (problem, nothing) = (context.problem, context.problem.least_optimum());
        let needed = floor.max(self.best.weight).max(nothing + 1) - nothing + problem.flank(1, 1);
        let mut ramp = Ramp::new(context, row, self.window.start, needed - 1);
        for index in self.window.clone() {
            let (Some(hope), Some(too_low)) =
                (self.pass.local_hope(&self.chunks[index]), Ramp::advance(&mut ramp))
            else {
                return;
            };
            if hope.exceeds_anywhere(too_low) {
                for lane in 0..V::LANES.min(problem.columns() - index * V::LANES) {
                    if hope.lane(lane) > too_low.lane(lane) {
                        self.offer(row, index * V::LANES + lane + 1);
                    }
                }
            }
        }
        if self.best.weight == nothing {
            self.best = Ending { weight: nothing, row: 0, column: 0, plane: 0 };
        }
    }

    #[inline(always)]
    fn offer_last_row(&mut self) {
        let problem = self.pass.context().problem;
        let (rows, columns) = (problem.rows(), problem.columns());
        let first = if problem.sides[1].overhangs[1] { self.first_alive } else { columns };
        if first == 0 {
            let edge = self.pass.edge(rows);
            self.pass.endings(rows, 0, |plane| edge[plane], &mut self.best);
        }
        for column in first.max(1)..=columns.min(self.window.end * V::LANES) {
            self.offer(rows, column);
        }
    }

    /// Drops the columns at the left that cannot reach the floor. Returns false if no column is left.
    #[inline(always)]
    fn find_first_alive(&mut self, floor: i64, rest: &impl Fn(usize) -> i64, edge: i64) -> bool {
        let context = self.pass.context();
        if self.first_alive == 0 && edge + rest(0) >= floor {
            return true;
        }
        self.first_alive = self.first_alive.max(1);
        let end = context.problem.columns().min(self.window.end * V::LANES);
        while self.first_alive <= end {
            let chunk = (self.first_alive - 1) / V::LANES;
            let best = P::best(&self.chunks[chunk]);
            for column in self.first_alive..=end.min((chunk + 1) * V::LANES) {
                if context.range.read(&best, (column - 1) % V::LANES) + rest(column) >= floor {
                    return true;
                }
                self.first_alive += 1;
            }
        }
        false
    }

    /// The chunks in which a local alignment that reaches the floor may start, in the rows up to `last_row`.
    #[inline(always)]
    fn startable(&self, floor: i64, rest: &impl Fn(usize) -> i64, last_row: usize) -> Option<Range<usize>> {
        let problem = self.pass.context().problem;
        let may_start = |&chunk: &usize| {
            let flanks = problem.flank(last_row, problem.columns().min((chunk + 1) * V::LANES));
            flanks + problem.weights.best_cut() + rest(chunk * V::LANES + 1) >= floor
        };
        let mut chunks = (0..self.chunks.len()).filter(may_start);
        let first = chunks.next()?;
        Some(first..chunks.next_back().unwrap_or(first) + 1)
    }

    /// Sets the window for the rows after `row`, up to `last_row`. Returns false if no cell in those rows can reach the
    /// floor.
    #[inline(always)]
    fn move_window(&mut self, course: &Course<impl Bound>, row: usize, last_row: usize) -> bool {
        let context = self.pass.context();
        let (rest, rest_below) = (course.bound.rest(row), course.bound.rest(last_row));
        let mut highest = context.range.unreachable;
        if self.first_alive == 0 {
            highest = self.pass.edge(row).into_iter().fold(highest, Ord::max);
        }
        let is_alive = self.find_first_alive(course.floor, &rest, highest);
        self.window.start =
            if is_alive { self.first_alive.saturating_sub(1) / V::LANES } else { self.window.end };
        let mut least_end = self.window.start + 1;
        if let Some(startable) =
            context.problem.is_local().then(|| self.startable(course.floor, &rest, last_row)).flatten()
        {
            if !is_alive {
                self.window = startable.end..startable.end;
            }
            let added = startable.start.min(self.window.start)..self.window.start;
            self.chunks[added.clone()].fill([context.state(context.range.unreachable); N]);
            self.window.start = added.start;
            self.first_alive =
                self.first_alive.min(startable.start * V::LANES + 1).max(added.start * V::LANES + 1);
            highest = highest.max(
                context.problem.flank(last_row, startable.end * V::LANES)
                    + context.problem.weights.best_cut(),
            );
            least_end = startable.end;
        } else if !is_alive {
            return false;
        }

        // A path that reaches the floor must leave this row from a chunk that passes the bound.
        for chunk in self.window.clone() {
            let best = P::best(&self.chunks[chunk]).largest() - context.range.bias;
            if best + rest(chunk * V::LANES + 1) >= course.floor {
                highest = highest.max(best);
            }
        }
        let reachable = highest + self.pass.gain(row..last_row);
        // A local alignment may also end within these rows.
        let rest_after = if context.problem.is_local() { &rest } else { &rest_below };
        let is_needed =
            |chunk: usize| chunk < least_end || reachable + rest_after(chunk * V::LANES + 1) >= course.floor;
        while !is_needed(self.window.end - 1) {
            self.window.end -= 1;
        }
        while self.window.end < self.chunks.len() && is_needed(self.window.end) {
            self.chunks[self.window.end] = self.pass.fresh(&self.chunks[self.window.end - 1]);
            self.window.end += 1;
        }
        true
    }
}
