//! A cheap table that is exact in frame and generous to frameshifts.
//!
//! Shifted diagonals are followed exactly, but every FSinit codon is given its best nucleotides, and what
//! lies between two shifted runs costs one FSinit codon however long it is. That takes a third of the full
//! recurrence's work, and never underrates an alignment. It serves twice:
//!
//! - In-frame weights are even, and a path is made odd when it leaves a frameshift. So an even optimum
//!   proves that every alignment with a frameshift is strictly worse, and is the true optimum.
//! - Filled from the far end, it is a tight bound that confines the exact passes to a corridor.

use std::cell::Cell;

use super::local::Ramp;
use super::passes::{TripletProfile, offer_corner, start_row};
use super::recurrence::plane::{ALL, CORNER, CORNER_GAP};
use super::recurrence::{self, Left};
use super::sweep::{Context, Ending, HOPELESS, Pass};
use super::vector::Vector;
use crate::alignment::Side;

/// The best of all states above or to the left, the ends of shifted runs included.
pub const SO_FAR: usize = 2;
/// A shifted run through B's codon, with B one or two nucleotides ahead of A.
const RUN: [usize; 2] = [3, 4];
/// The number of planes.
pub const PLANES: usize = 5;

/// The generous recurrence.
pub struct Screen<'a, V: Vector> {
    context: Context<'a, V>,
    triplets: &'a TripletProfile<V>,
    /// The best local ending so far, or just under the floor. Runs end in states that no plane keeps, so
    /// `fill` looks for these itself.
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
        Screen { context, triplets, best_local: Cell::new(least.max(floor - 1)) }
    }

    /// What a state must exceed, beyond its block's flanks, to end better than all before it.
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

    /// The top or left edge after `codons` of one sequence. A cut codon starts a run.
    #[inline(always)]
    fn border(&self, side: Side, codons: usize) -> [i64; PLANES] {
        let (problem, unreachable) = (self.context.problem, self.context.range.unreachable);
        let corner = problem.lead_in(side, codons);
        let is_cut = codons > 0 && problem.sides[side].overhangs[0];
        let run =
            if is_cut { problem.lead_in(side, codons - 1) + problem.weights.best_cut() } else { unreachable };
        [corner, unreachable, corner.max(run).max(0), run, run]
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
        let context = &self.context;
        let (weights, a) = (context.problem.weights, &context.problem.sides[Side::A]);
        let (gap_open, fsinit) = (context.step(weights.gap_open), context.step(weights.best_fsinit()));
        let gap_or_fsinit = gap_open.max(fsinit);
        let mut left = start_row(
            context,
            row,
            first,
            #[inline(always)]
            || {
                let mut planes = [0; ALL];
                planes[..PLANES].copy_from_slice(&self.edge(row));
                planes[SO_FAR] = self.edge(row - 1)[SO_FAR];
                planes
            },
        );
        let mut best_run =
            context.state(if first == 0 { self.edge(row)[SO_FAR] } else { context.range.unreachable });
        let count = chunks.len();
        let symbols = &a.triplets[3 * (row - 1)..][..3];
        let triplets = |offset: usize| self.triplets.row(symbols[offset], first, count);
        let (codon, from_second, from_third) = (triplets(0), triplets(1), triplets(2));
        let (mut ramp, cut) = (Ramp::new(context, row, first, 0), context.step(weights.best_cut()));
        let mut record = context.step(self.local_record());
        for (index, chunk) in chunks.iter_mut().enumerate() {
            let (mut entry, mut diagonal) =
                (left.beside(SO_FAR, chunk[SO_FAR]) + fsinit, left.diagonal(chunk[CORNER]));
            let flanks = Ramp::advance(&mut ramp);
            if let Some(flanks) = flanks {
                (entry, diagonal) = (entry.max(flanks + cut), diagonal.max(flanks));
            }
            let through_a =
                [chunk[RUN[0]].max(entry) + codon[index][2], chunk[RUN[1]].max(entry) + codon[index][3]];
            let into_b = [left.beside(RUN[0], through_a[0]), left.beside(RUN[1], through_a[1])];
            let through_b =
                [into_b[0].max(entry) + from_third[index][1], into_b[1].max(entry) + from_second[index][1]];

            let run_ends = into_b[0].max(into_b[1]).max(chunk[RUN[0]].max(chunk[RUN[1]]));
            let exit = (run_ends + fsinit).max(entry + gap_or_fsinit).make_odd();
            let above = [chunk[CORNER], chunk[CORNER_GAP]];
            let [corner, gap] =
                recurrence::corner(above, diagonal, &mut left, [codon[index][0], gap_open], Some(exit));

            let mut so_far = chunk[SO_FAR].max(left.best_corners).max(best_run);
            let runs = through_a[0].max(through_a[1]).max(through_b[0].max(through_b[1]));
            // A run has to earn back its FSinit codon first, so this is rare.
            if runs.exceeds_anywhere(so_far) {
                so_far = so_far.max(runs.running_max());
                best_run = so_far.spread_last();
            }
            if let Some(flanks) = flanks {
                let endings = corner.max((runs + cut).make_odd());
                if endings.exceeds_anywhere(flanks + record) {
                    self.end_locally(row, first + index, endings);
                    record = context.step(self.local_record());
                }
            }
            *chunk = [corner, gap, so_far, through_b[0], through_b[1]];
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
