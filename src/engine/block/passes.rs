//! The two exact passes, one in frame only and one with frameshifts. Each runs the recurrence along a row, and defines
//! the table's edges and endings.

use std::ops::Range;

use super::fill::carry::Carry;
use super::fill::context::Context;
use super::fill::local::Ramp;
use super::fill::profile::Profile;
use super::fill::sweep::{Ending, Pass};
use super::recurrence::{self, Left, ShiftWeights, plane::*};
use crate::alignment::Side;
use crate::engine::Weights;
use crate::engine::problem::Problem;
use crate::engine::vector::Vector;
use crate::seq::nucleotide::{LETTERS, letter_symbol};

/// The weights of triplets of A along B. A row reads one symbol's `codons` and two symbols' `shifted`.
pub struct TripletProfile<V> {
    /// The weights against each codon of B in frame, and against the triplets 1 and 2 nt into that codon as FSext.
    codons: Profile<V, 3>,
    /// The weights against each codon of B as FSext.
    shifted: Profile<V, 1>,
}

impl<V: Vector> TripletProfile<V> {
    pub fn new() -> Self {
        TripletProfile { codons: Profile::new(), shifted: Profile::new() }
    }

    /// Fills the profile from B's triplet symbols, three for each codon. The codons may be in any order.
    pub fn build(&mut self, context: &Context<V>, b: &[u8]) {
        let Problem { weights: Weights { in_frame, shifted, .. }, row_symbols, .. } = context.problem;
        let parts = [(in_frame, b), (shifted, &b[1..]), (shifted, &b[2..])];
        self.codons.build(context.token, row_symbols, b.len() / 3, parts);
        self.shifted.build(context.token, row_symbols, b.len() / 3, [(shifted, b)]);
    }

    /// The weights along some chunks of a row: for A's codon, and for the triplets that start at the codon's second and
    /// third nucleotides.
    #[inline(always)]
    pub fn row(&self, problem: &Problem, row: usize, chunks: Range<usize>) -> (&[[V; 3]], [&[[V; 1]]; 2]) {
        let (symbols, first, count) =
            (&problem.sides[Side::A].triplets[3 * (row - 1)..][..3], chunks.start, chunks.len());
        (
            self.codons.row(symbols[0], first, count),
            [self.shifted.row(symbols[1], first, count), self.shifted.row(symbols[2], first, count)],
        )
    }
}

/// Fills a profile with one side's half of each nucleotide score. The profile has a part for each nucleotide of B's
/// codon.
pub fn build_letter_profile<V: Vector>(context: &Context<V>, profile: &mut Profile<V, 3>) {
    let b = &context.problem.sides[Side::B];
    let letters: Vec<_> = b.bases.iter().map(|&letter| letter_symbol(letter)).collect();
    let parts = [0, 1, 2].map(|offset| (&context.problem.weights.half_letter, &letters[offset..]));
    profile.build(context.token, &LETTERS.map(letter_symbol), b.codons, parts);
}

/// The state to the left of a row's window: column 0 if the window starts there, and otherwise unreachable.
#[inline(always)]
pub fn start_row<V: Vector>(
    context: &Context<V>,
    row: usize,
    first: usize,
    edge: impl FnOnce() -> [i64; ALL],
) -> Carry<V> {
    let mut vectors = [context.state(context.range.unreachable); ALL];
    let mut corner_above = vectors[CORNER];
    if first == 0 {
        corner_above = context.state(context.problem.lead_in(Side::A, row - 1));
        for (vector, weight) in vectors.iter_mut().zip(edge()) {
            *vector = context.state(weight);
        }
    }
    Carry::new(context.step(context.problem.weights.gap_open), corner_above, vectors)
}

/// Offers to end at the corner of a block in the last row or column.
#[inline(always)]
pub fn offer_corner(problem: &Problem, row: usize, column: usize, corner: i64, best: &mut Ending) {
    let weight = corner + problem.lead_out(Side::A, row) + problem.lead_out(Side::B, column);
    best.offer(Ending { weight, row, column, plane: CORNER });
}

/// The pass over alignments without FSinit or FSext codons.
pub struct InFrame<'a, V: Vector> {
    pub context: Context<'a, V>,
    pub triplets: &'a Profile<V, 1>,
}

impl<V: Vector> Pass<V, IN_FRAME> for InFrame<'_, V> {
    #[inline(always)]
    fn context(&self) -> &Context<'_, V> {
        &self.context
    }

    #[inline(always)]
    fn top(&self, column: usize) -> [i64; IN_FRAME] {
        [self.context.problem.lead_in(Side::B, column), self.context.range.unreachable]
    }

    #[inline(always)]
    fn edge(&self, row: usize) -> [i64; IN_FRAME] {
        [self.context.problem.lead_in(Side::A, row), self.context.range.unreachable]
    }

    #[inline(always)]
    fn fill(&self, row: usize, first: usize, chunks: &mut [[V; IN_FRAME]]) {
        let problem = self.context.problem;
        let gap_open = self.context.step(problem.weights.gap_open);
        let mut left = start_row(
            &self.context,
            row,
            first,
            #[inline(always)]
            || [self.edge(row)[CORNER]; ALL],
        );
        let codon = self.triplets.row(problem.sides[Side::A].triplets[3 * (row - 1)], first, chunks.len());
        let mut flanks = Ramp::new(&self.context, row, first, 0);
        for (chunk, weights) in chunks.iter_mut().zip(codon) {
            let mut diagonal = left.diagonal(chunk[CORNER]);
            if let Some(flanks) = Ramp::advance(&mut flanks) {
                diagonal = diagonal.max(flanks);
            }
            *chunk = recurrence::corner(*chunk, diagonal, &mut left, [weights[0], gap_open], None);
        }
    }

    /// A pair of IM codons weighs at most twice the potential of either codon.
    #[inline(always)]
    fn gain(&self, rows: Range<usize>) -> i64 {
        2 * self.context.problem.potential_of_rows(&rows)
    }

    #[inline(always)]
    fn best(chunk: &[V; IN_FRAME]) -> V {
        chunk[CORNER]
    }

    #[inline(always)]
    fn local_hope(&self, chunk: &[V; IN_FRAME]) -> Option<V> {
        Some(chunk[CORNER])
    }

    #[inline(always)]
    fn endings(&self, row: usize, column: usize, read: impl Fn(usize) -> i64, best: &mut Ending) {
        offer_corner(self.context.problem, row, column, read(CORNER), best);
    }
}

/// The pass over all alignments, frameshifts included.
pub struct Full<'a, V: Vector> {
    pub context: Context<'a, V>,
    pub triplets: &'a TripletProfile<V>,
    pub letters: &'a Profile<V, 3>,
}

impl<V: Vector> Full<'_, V> {
    /// The top or left edge after `codons` of one sequence. A codon cut by an open start enters the table
    /// as a promised state, since its remaining nucleotides must be paired.
    #[inline(always)]
    fn border(&self, side: Side, codons: usize) -> [i64; ALL] {
        let problem = self.context.problem;
        let mut planes = [self.context.range.unreachable; ALL];
        planes[CORNER] = problem.lead_in(side, codons);
        if codons > 0 {
            let before = problem.lead_in(side, codons - 1);
            for passed in [1, 2] {
                planes[[RIGHT, BOTTOM][side][passed - 1]] = before;
                if problem.sides[side].overhangs[0] {
                    let mut start = [0, 0];
                    start[side] = 3 * (codons - 1) + passed;
                    let cut = problem.weights.cut + problem.half_pairs(start, 3 - passed);
                    planes[[RIGHT_PROMISED, BOTTOM_PROMISED][side][passed - 1]] = before + cut;
                }
            }
        }
        planes
    }
}

impl<V: Vector> Pass<V, ALL> for Full<'_, V> {
    #[inline(always)]
    fn context(&self) -> &Context<'_, V> {
        &self.context
    }

    #[inline(always)]
    fn top(&self, column: usize) -> [i64; ALL] {
        self.border(Side::B, column)
    }

    #[inline(always)]
    fn edge(&self, row: usize) -> [i64; ALL] {
        self.border(Side::A, row)
    }

    #[inline(always)]
    fn fill(&self, row: usize, first: usize, chunks: &mut [[V; ALL]]) {
        let (weights, a) = (self.context.problem.weights, &self.context.problem.sides[Side::A]);
        let (gap_open, fs_open) = (self.context.step(weights.gap_open), self.context.step(weights.fs_open));
        let mut left = start_row(
            &self.context,
            row,
            first,
            #[inline(always)]
            || self.edge(row),
        );
        let (start, count) = (3 * (row - 1), chunks.len());
        let letters = |offset: usize| self.letters.row(a.letter(start + offset), first, count);
        let (codon, [from_second, from_third]) =
            self.triplets.row(self.context.problem, row, first..first + count);
        let half = [letters(0), letters(1), letters(2)];
        let (mut flanks, cut) = (Ramp::new(&self.context, row, first, 0), self.context.step(weights.cut));
        for (index, chunk) in chunks.iter_mut().enumerate() {
            let start = Ramp::advance(&mut flanks).zip(Some(cut));
            let shift_weights = ShiftWeights {
                fs_open,
                half: [half[0][index], half[1][index], half[2][index]],
                a_shifted: [codon[index][1], codon[index][2]],
                b_shifted: [from_second[index][0], from_third[index][0]],
            };
            *chunk = recurrence::block(chunk, &mut left, [codon[index][0], gap_open], &shift_weights, start);
        }
    }

    #[inline(always)]
    fn best(chunk: &[V; ALL]) -> V {
        let inside = chunk[BOTTOM[0]].max(chunk[BOTTOM[1]]);
        chunk[CORNER].max(inside).max(chunk[BOTTOM_PROMISED[0]].max(chunk[BOTTOM_PROMISED[1]]))
    }

    #[inline(always)]
    fn local_hope(&self, chunk: &[V; ALL]) -> Option<V> {
        let weights = self.context.problem.weights;
        let bottom = chunk[BOTTOM_PROMISED[0]].max(chunk[BOTTOM_PROMISED[1]]);
        let promised = bottom.max(chunk[RIGHT_PROMISED[0]].max(chunk[RIGHT_PROMISED[1]]));
        Some(chunk[CORNER].max(promised + self.context.step(weights.worst_substitution + weights.best_cut())))
    }

    /// An alignment may end in a promised codon. That codon is then a cut codon, so its prepaid FSext weight is taken
    /// back.
    #[inline(always)]
    fn endings(&self, row: usize, column: usize, read: impl Fn(usize) -> i64, best: &mut Ending) {
        let problem = self.context.problem;
        offer_corner(problem, row, column, read(CORNER), best);
        let at = [row, column];
        for side in Side::BOTH {
            let other_is_done = at[side.other()] == problem.sides[side.other()].codons;
            let may_stop = problem.is_local() || (other_is_done && problem.sides[side].overhangs[1]);
            if may_stop && row > 0 && column > 0 {
                for paired in [1, 2] {
                    let mut start = at.map(|codons| 3 * codons - paired);
                    start[side] = 3 * (at[side] - 1);
                    let plane = [RIGHT_PROMISED, BOTTOM_PROMISED][side][paired - 1];
                    let cut =
                        problem.weights.cut + problem.half_pairs(start, paired) - problem.shifted(start);
                    let rest = problem.lead_out(Side::A, row) + problem.lead_out(Side::B, column);
                    best.offer(Ending { weight: read(plane) + cut + rest, row, column, plane });
                }
            }
        }
    }
}
