//! The screen: a cheap table that is exact for in-frame alignments, and an upper bound for those with frameshifts.
//!
//! Shifted diagonals are followed exactly, but every FSinit codon is given its best possible nucleotides. Whatever lies
//! before a shifted run costs at most two openings, of FSinit codons or gaps, however long it is. The screen takes a
//! third of the full recurrence's work, and never underrates an alignment. It has two uses:
//!
//! - In-frame weights are even, and a path is made odd when it leaves a frameshift. So an even optimum
//!   proves that every alignment with a frameshift is strictly worse, and is the true optimum.
//! - Filled from the far end, the screen is a tight bound that confines the exact passes to a corridor.

pub mod corridor;
pub mod potential;
pub mod runs;
pub mod striped;

use std::cell::Cell;
use std::ops::Range;

use super::fill::context::Context;
use super::fill::local::Ramp;
use super::fill::sweep::{Ending, HOPELESS, Pass};
use super::passes::{TripletProfile, offer_corner, start_row};
use super::recurrence::plane::{ALL, CORNER, CORNER_GAP};
use super::recurrence::{self, Left};
use crate::alignment::Side;
use crate::engine::vector::Vector;

/// The best of all states above or to the left, the ends of shifted runs included.
pub const SO_FAR: usize = 2;
/// A shifted run through B's codon, with B one or two nucleotides ahead of A.
pub const RUN: [usize; 2] = [3, 4];
/// The best shifted run through either sequence's codon.
pub const ANY_RUN: usize = 5;
/// The number of planes.
pub const PLANES: usize = 6;

/// The weights that all blocks share.
#[derive(Clone, Copy)]
pub struct Costs<V> {
    pub gap_open: V,
    lone_fsinit: V,
    opening: V,
    two_openings: V,
    cut: V,
}

/// The weights of one row, for some vectors of columns.
pub struct RowWeights<'a, V> {
    codon: &'a [[V; 3]],
    from_second: &'a [[V; 1]],
    from_third: &'a [[V; 1]],
    costs: Costs<V>,
}

impl<V: Vector> RowWeights<'_, V> {
    /// Runs the recurrence on the chunk at `index`, below `above`. The `SO_FAR` plane is copied unchanged.
    #[inline(always)]
    pub fn block(
        &self,
        index: usize,
        above: [V; PLANES],
        left: &mut impl Left<V>,
        flanks: Option<V>,
    ) -> [V; PLANES] {
        let Costs { gap_open, lone_fsinit, opening, two_openings, cut } = self.costs;
        let (codon, [from_second], [from_third]) =
            (&self.codon[index], self.from_second[index], self.from_third[index]);
        let (mut diagonal, mut from_afar) =
            (left.diagonal(above[CORNER]), left.beside(SO_FAR, above[SO_FAR]) + two_openings);
        let mut entry = from_afar.max(diagonal.max(left.beside(ANY_RUN, above[ANY_RUN])) + lone_fsinit);
        if let Some(flanks) = flanks {
            let in_cut_codon = flanks + cut;
            (diagonal, entry) = (diagonal.max(flanks), entry.max(in_cut_codon));
            from_afar = from_afar.max(in_cut_codon + opening);
        }
        let through_a = [above[RUN[0]].max(entry) + codon[1], above[RUN[1]].max(entry) + codon[2]];
        let into_b = [left.beside(RUN[0], through_a[0]), left.beside(RUN[1], through_a[1])];
        let through_b = [into_b[0].max(entry) + from_third, into_b[1].max(entry) + from_second];

        let run_ends = into_b[0].max(into_b[1]).max(above[RUN[0]].max(above[RUN[1]]));
        let exit = (run_ends + lone_fsinit).max(from_afar).make_odd();
        let [corner, gap] = recurrence::corner(
            [above[CORNER], above[CORNER_GAP]],
            diagonal,
            left,
            [codon[0], gap_open],
            Some(exit),
        );
        let any_run = through_a[0].max(through_a[1]).max(through_b[0].max(through_b[1]));
        [corner, gap, above[SO_FAR], through_b[0], through_b[1], any_run]
    }

    /// The best way to end a local alignment in a chunk's blocks, before the flanks.
    #[inline(always)]
    pub fn local_endings(&self, chunk: &[V; PLANES]) -> V {
        chunk[CORNER].max((chunk[ANY_RUN] + self.costs.cut).make_odd())
    }
}

/// The pass that runs the screen's recurrence along a window of each row.
pub struct Screen<'a, V: Vector> {
    context: Context<'a, V>,
    triplets: &'a TripletProfile<V>,
    pub costs: Costs<V>,
    /// The weight of the best local ending so far, or just under the floor. Shifted runs end in states that no plane
    /// keeps, so `fill` looks for local endings itself.
    pub best_local: Cell<i64>,
}

impl<'a, V: Vector> Screen<'a, V> {
    pub fn new(context: Context<'a, V>, triplets: &'a TripletProfile<V>, floor: i64) -> Self {
        let problem = context.problem;
        // Two cut codons alone may be the whole alignment.
        let least = if problem.is_local() {
            (problem.least_optimum() + 4 * problem.weights.best_half_letter) | 1
        } else {
            HOPELESS
        };
        let weights = problem.weights;
        let costs = Costs {
            gap_open: context.step(weights.gap_open),
            lone_fsinit: context.step(weights.lone_fsinit()),
            opening: context.step(weights.opening()),
            two_openings: context.step(weights.two_openings()),
            cut: context.step(weights.best_cut()),
        };
        Screen { context, triplets, costs, best_local: Cell::new(least.max(floor - 1)) }
    }

    #[inline(always)]
    pub fn row(&self, row: usize, chunks: Range<usize>) -> RowWeights<'_, V> {
        let (codon, [from_second, from_third]) = self.triplets.row(self.context.problem, row, chunks);
        RowWeights { codon, from_second, from_third, costs: self.costs }
    }

    /// The weight, on top of its block's flanks, that a state must exceed to be the best local ending so far.
    #[inline(always)]
    fn local_record(&self) -> i64 {
        let problem = self.context.problem;
        self.best_local.get() - problem.least_optimum() + problem.flank(1, 1)
    }

    /// Keeps the best ending among a chunk's states.
    #[inline(always)]
    fn end_locally(&self, row: usize, chunk: usize, states: V) {
        let (problem, before) = (self.context.problem, chunk * V::LANES);
        for lane in 0..V::LANES.min(problem.columns() - before) {
            let rest = problem.least_optimum() - problem.flank(row, before + lane + 1);
            self.best_local.set(self.best_local.get().max(self.context.range.read(&states, lane) + rest));
        }
    }

    #[inline(always)]
    fn fill_row<const LOCAL: bool>(&self, row: usize, first: usize, chunks: &mut [[V; PLANES]]) {
        let context = &self.context;
        let weights = self.row(row, first..first + chunks.len());
        let mut left = start_row(
            context,
            row,
            first,
            #[inline(always)]
            || {
                let mut planes = [0; ALL];
                planes[..PLANES].copy_from_slice(&self.edge(row));
                let above = self.edge(row - 1);
                (planes[SO_FAR], planes[ANY_RUN]) = (above[SO_FAR], above[ANY_RUN]);
                planes
            },
        );
        let mut best_run =
            context.state(if first == 0 { self.edge(row)[SO_FAR] } else { context.range.unreachable });
        let (mut ramp, mut record) = (Ramp::new(context, row, first, 0), context.step(self.local_record()));
        for (index, chunk) in chunks.iter_mut().enumerate() {
            let flanks = if LOCAL { Ramp::advance(&mut ramp) } else { None };
            let mut block = weights.block(index, *chunk, &mut left, flanks);
            block[SO_FAR] = block[SO_FAR].max(left.best_corners).max(best_run);
            // This is rare, because a shifted run must first gain more than its FSinit codon cost.
            if block[ANY_RUN].exceeds_anywhere(block[SO_FAR]) {
                block[SO_FAR] = block[SO_FAR].max(block[ANY_RUN].running_max());
                best_run = block[SO_FAR].spread_last();
            }
            if let Some(flanks) = flanks {
                let endings = weights.local_endings(&block);
                if endings.exceeds_anywhere(flanks + record) {
                    self.end_locally(row, first + index, endings);
                    record = context.step(self.local_record());
                }
            }
            *chunk = block;
        }
    }

    /// The top or left edge after `codons` of one sequence. A cut codon starts a run.
    #[inline(always)]
    fn border(&self, side: Side, codons: usize) -> [i64; PLANES] {
        let (problem, unreachable) = (self.context.problem, self.context.range.unreachable);
        let corner = problem.lead_in(side, codons);
        let is_cut = codons > 0 && problem.sides[side].overhangs[0];
        let run =
            if is_cut { problem.lead_in(side, codons - 1) + problem.weights.best_cut() } else { unreachable };
        [corner, unreachable, corner.max(run).max(0), run, run, run]
    }
}

impl<V: Vector> Pass<V, PLANES> for Screen<'_, V> {
    #[inline(always)]
    fn context(&self) -> &Context<'_, V> {
        &self.context
    }

    #[inline(always)]
    fn top(&self, column: usize) -> [i64; PLANES] {
        self.border(Side::B, column)
    }

    #[inline(always)]
    fn edge(&self, row: usize) -> [i64; PLANES] {
        self.border(Side::A, row)
    }

    #[inline(always)]
    fn fresh(&self, left: &[V; PLANES]) -> [V; PLANES] {
        let mut chunk = [self.context.state(self.context.range.unreachable); PLANES];
        chunk[SO_FAR] = left[SO_FAR].spread_last();
        chunk
    }

    #[inline(always)]
    fn fill(&self, row: usize, first: usize, chunks: &mut [[V; PLANES]]) {
        match self.context.problem.is_local() {
            true => self.fill_row::<true>(row, first, chunks),
            false => self.fill_row::<false>(row, first, chunks),
        }
    }

    #[inline(always)]
    fn best(chunk: &[V; PLANES]) -> V {
        chunk[SO_FAR]
    }

    #[inline(always)]
    fn endings(&self, row: usize, column: usize, read: impl Fn(usize) -> i64, best: &mut Ending) {
        let problem = self.context.problem;
        offer_corner(problem, row, column, read(CORNER), best);
        let run = read(RUN[0]).max(read(RUN[1]));
        let mut offer_cut = |before: i64, overhang: i64| {
            let weight = (before + problem.weights.best_cut() + overhang) | 1;
            best.offer(Ending { weight, row, column, plane: RUN[0] });
        };
        if row < problem.rows() {
            offer_cut(
                run.max(read(SO_FAR) + problem.weights.best_fsinit()),
                problem.lead_out(Side::A, row + 1),
            );
        } else if column > 0 && problem.sides[Side::B].overhangs[1] {
            offer_cut(run, problem.lead_out(Side::B, column));
        }
    }
}
