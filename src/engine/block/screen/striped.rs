//! The screen on whole rows, for pairs where pruning would skip little.
//!
//! Each lane takes a stretch of consecutive columns, as in Farrar's layout:
//!
//! ```text
//!            lane 0   lane 1   lane 2
//! chunk 0    1        4        7
//! chunk 1    2        5        8
//! chunk 2    3        6        9
//! ```
//!
//! A block's left neighbour is then in the same lane of the previous chunk. No lanes are shifted, and a running maximum
//! takes one step. The values that flow into a stretch from the stretches on its left are found once for each row, and
//! are applied when the row is read.

use super::corridor::Corridor;
use super::{ANY_RUN, PLANES, RUN, SO_FAR, Screen};
use crate::alignment::Side;
use crate::engine::block::fill::context::Context;
use crate::engine::block::fill::profile::Profile;
use crate::engine::block::fill::sweep::{Ending, HOPELESS, Pass};
use crate::engine::block::recurrence::plane::{CORNER, CORNER_GAP};
use crate::engine::block::recurrence::{self, Left};
use crate::engine::problem::Problem;
use crate::engine::vector::Vector;

/// B's triplet symbols in striped order, three for each codon.
pub fn dealt_out<V: Vector>(problem: &Problem) -> Vec<u8> {
    let count = problem.columns().div_ceil(V::LANES);
    let mut dealt = vec![[0; 3]; count * V::LANES];
    for (lane, stretch) in problem.sides[Side::B].triplets.as_chunks().0.chunks(count).enumerate() {
        dealt[lane..].iter_mut().step_by(V::LANES).zip(stretch).for_each(|(slot, codon)| *slot = *codon);
    }
    dealt.into_flattened()
}

/// The values of the previous chunk, which holds each lane's left neighbour.
struct Neighbours<V> {
    gap_open: V,
    planes: [V; PLANES],
    best_corners: V,
}

impl<V: Vector> Left<V> for Neighbours<V> {
    #[inline(always)]
    fn diagonal(&mut self, above: V) -> V {
        self.beside(CORNER, above)
    }

    #[inline(always)]
    fn beside(&mut self, plane: usize, own: V) -> V {
        std::mem::replace(&mut self.planes[plane], own)
    }

    #[inline(always)]
    fn gap(&mut self, _: usize, own: V) -> V {
        // A gap opened at its own column cannot win.
        self.best_corners = self.best_corners.max(own);
        self.best_corners + self.gap_open
    }

    #[inline(always)]
    fn or_gap(&mut self, plane: usize, own: V) -> V {
        own.max(self.gap(plane, own))
    }
}

/// The values that flow into each lane of a row from the lanes on its left, and have not been applied yet.
#[derive(Clone, Copy)]
struct Owed<V> {
    corner: V,
    so_far: V,
}

impl<V: Vector> Owed<V> {
    #[inline(always)]
    fn paid(self, mut chunk: [V; PLANES]) -> [V; PLANES] {
        (chunk[CORNER], chunk[SO_FAR]) = (chunk[CORNER].max(self.corner), chunk[SO_FAR].max(self.so_far));
        chunk
    }
}

/// Fills a screen whose rows have at least two chunks, and returns the best weight. The screen's profile must be built
/// from [`dealt_out`] triplets.
pub fn sweep<V: Vector>(screen: &Screen<V>, corridor: &mut Corridor<V>) -> i64 {
    V::run(
        screen.context().token,
        #[inline(always)]
        || match screen.context().problem.is_local() {
            true => fill::<V, true>(screen, corridor),
            false => fill::<V, false>(screen, corridor),
        },
    )
}

#[inline(always)]
fn fill<V: Vector, const LOCAL: bool>(screen: &Screen<V>, corridor: &mut Corridor<V>) -> i64 {
    let (context, problem) = (screen.context(), screen.context().problem);
    let (count, nothing) = (problem.columns().div_ceil(V::LANES), context.state(context.range.unreachable));
    let mut row = StripedRow::<V, LOCAL> {
        screen,
        number: 0,
        edge: screen.edge(0),
        chunks: top_row(screen, count),
        owed: Owed { corner: nothing, so_far: nothing },
        records: vec![nothing; if LOCAL { count } else { 0 }],
    };
    let mut best = Ending {
        weight: if LOCAL { problem.least_optimum() } else { HOPELESS },
        row: 0,
        column: 0,
        plane: 0,
    };
    loop {
        if !LOCAL {
            row.offer_endings(&mut best);
        }
        if corridor.needs(row.number) {
            for (kept, chunk) in
                corridor.keep_striped(context.token, row.number, count, &best).iter_mut().zip(&row.chunks)
            {
                *kept = chunk[SO_FAR].max(row.owed.so_far);
            }
        }
        if row.number == problem.rows() {
            return if LOCAL { best.weight.max(row.best_local_ending()) } else { best.weight };
        }
        row.advance();
    }
}

/// The row that was filled last.
struct StripedRow<'a, V: Vector, const LOCAL: bool> {
    screen: &'a Screen<'a, V>,
    number: usize,
    /// The planes of column 0.
    edge: [i64; PLANES],
    chunks: Vec<[V; PLANES]>,
    owed: Owed<V>,
    /// For local ends: in each column, the best ending so far, less the flanks before its block.
    records: Vec<V>,
}

impl<V: Vector, const LOCAL: bool> StripedRow<'_, V, LOCAL> {
    /// Replaces this row with the next row.
    #[inline(always)]
    fn advance(&mut self) {
        let (screen, context, owed, count) =
            (self.screen, self.screen.context(), self.owed, self.chunks.len());
        let (problem, nothing) = (context.problem, context.state(context.range.unreachable));
        let (flank, stretch) = (problem.flank(self.number, 0), problem.flank(0, count));
        let mut flanks = context.state(flank) + V::multiples(context.token, stretch);
        let mut less_flanks = context.step(-flank) + V::multiples(context.token, -stretch);
        self.number += 1;
        let (weights, edge) = (screen.row(self.number, 0..count), screen.edge(self.number));
        let above_edge = std::mem::replace(&mut self.edge, edge);

        // The first chunk's left neighbours are in the last chunk, one lane further left.
        let mut left = Neighbours {
            gap_open: screen.costs.gap_open,
            planes: owed.paid(self.chunks[count - 2]),
            best_corners: nothing,
        };
        let last_flanks = flanks + context.step(problem.flank(0, count - 1));
        weights.block(count - 1, owed.paid(self.chunks[count - 1]), &mut left, LOCAL.then_some(last_flanks));
        for plane in [CORNER, SO_FAR, ANY_RUN] {
            left.planes[plane] = left.planes[plane].shift_in(context.state(above_edge[plane]));
        }
        for plane in RUN {
            left.planes[plane] = left.planes[plane].shift_in(context.state(edge[plane]));
        }
        left.best_corners = nothing;

        let (mut so_far, records) = (nothing, self.records.as_mut_slice());
        for (index, chunk) in self.chunks.iter_mut().enumerate() {
            let mut block = weights.block(index, owed.paid(*chunk), &mut left, LOCAL.then_some(flanks));
            so_far = so_far.max(block[SO_FAR].max(block[ANY_RUN]).max(left.best_corners));
            block[SO_FAR] = so_far;
            if LOCAL {
                records[index] = records[index].max(weights.local_endings(&block) + less_flanks);
                flanks = flanks + context.step(problem.flank(0, 1));
                less_flanks = less_flanks + context.step(-problem.flank(0, 1));
            }
            *chunk = block;
        }
        let (corner, edge_so_far) = (context.state(edge[CORNER]), context.state(edge[SO_FAR]));
        self.owed = Owed {
            corner: left.best_corners.running_max().shift_in(corner).max(corner) + screen.costs.gap_open,
            so_far: so_far.running_max().shift_in(edge_so_far).max(edge_so_far),
        };
    }

    /// Offers the blocks in which an alignment that is not local may leave the table.
    #[inline(always)]
    fn offer_endings(&self, best: &mut Ending) {
        let (Context { problem, range, .. }, count) = (self.screen.context(), self.chunks.len());
        let (is_last, [a, b]) = (self.number == problem.rows(), &problem.sides);
        if !is_last && !a.overhangs[1] {
            return;
        }
        let first = if is_last && b.overhangs[1] { 0 } else { b.codons };
        if first == 0 {
            self.screen.endings(self.number, 0, |plane| self.edge[plane], best);
        }
        for column in first.max(1)..=b.codons {
            let chunk = self.owed.paid(self.chunks[(column - 1) % count]);
            self.screen.endings(
                self.number,
                column,
                |plane| range.read(&chunk[plane], (column - 1) / count),
                best,
            );
        }
    }

    #[inline(always)]
    fn best_local_ending(&self) -> i64 {
        let (Context { problem, range, .. }, count) = (self.screen.context(), self.chunks.len());
        let records =
            (0..problem.columns()).map(|column| range.read(&self.records[column % count], column / count));
        records.fold(HOPELESS, i64::max) + problem.least_optimum() - problem.flank(1, 1)
    }
}

#[inline(always)]
fn top_row<V: Vector>(screen: &Screen<V>, count: usize) -> Vec<[V; PLANES]> {
    let (context, columns) = (screen.context(), screen.context().problem.columns());
    let mut level = [context.step(0); PLANES];
    for (vector, weight) in level.iter_mut().zip(screen.top(columns)) {
        *vector = context.state(weight);
    }
    let mut chunks = vec![level; count];
    // Unless B may overhang, the top row is constant.
    for column in (0..columns).filter(|_| context.problem.sides[Side::B].overhangs[0]) {
        for (vector, weight) in chunks[column % count].iter_mut().zip(screen.top(column + 1)) {
            vector.set_lane(column / count, weight + context.range.bias);
        }
    }
    chunks
}

/// Fills only the in-frame planes, for a pair with no open end, and returns the best weight. Rows are saved in
/// `corridor`, if one is given.
pub fn sweep_in_frame<V: Vector>(
    context: &Context<V>,
    codons: &Profile<V, 1>,
    mut corridor: Option<&mut Corridor<V>>,
) -> i64 {
    let (problem, a) = (context.problem, &context.problem.sides[Side::A]);
    let count = problem.columns().div_ceil(V::LANES);
    V::run(
        context.token,
        #[inline(always)]
        || {
            let (nothing, origin) = (context.state(context.range.unreachable), context.state(0));
            let gap_open = context.step(problem.weights.gap_open);
            let (edge, mut edge_above) = (origin + gap_open, origin);
            let (mut chunks, mut owed) = (vec![[edge, nothing]; count], nothing);
            for row in 0..=a.codons {
                if row > 0 {
                    let before = chunks[count - 1][CORNER]
                        .max(owed)
                        .shift_in(std::mem::replace(&mut edge_above, edge));
                    let mut left = Neighbours { gap_open, planes: [before; PLANES], best_corners: nothing };
                    for (chunk, &[pair]) in
                        chunks.iter_mut().zip(codons.row(a.triplets[3 * (row - 1)], 0, count))
                    {
                        let above = [chunk[CORNER].max(owed), chunk[CORNER_GAP]];
                        *chunk = recurrence::corner(
                            above,
                            left.diagonal(above[CORNER]),
                            &mut left,
                            [pair, gap_open],
                            None,
                        );
                    }
                    owed = left.best_corners.running_max().shift_in(edge).max(edge) + gap_open;
                }
                if let Some(corridor) = &mut corridor
                    && corridor.needs(row)
                {
                    let no_ending = Ending { weight: HOPELESS, row, column: 0, plane: CORNER };
                    let (kept, mut so_far) =
                        (corridor.keep_striped(context.token, row, count, &no_ending), origin);
                    for (kept, chunk) in kept.iter_mut().zip(&chunks) {
                        // A gap down a column has opened at the best corner above it.
                        so_far = so_far.max(chunk[CORNER].max(chunk[CORNER_GAP] - gap_open));
                        *kept = so_far;
                    }
                    let from_left = so_far.running_max().shift_in(origin);
                    for kept in kept {
                        *kept = kept.max(from_left);
                    }
                }
            }
            let last = problem.columns() - 1;
            context.range.read(&chunks[last % count][CORNER].max(owed), last / count)
        },
    )
}
