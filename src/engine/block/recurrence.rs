//! The recurrence, stated once, for one codon of A against one codon of B: a block.
//!
//! The recurrence is the paper's D, D_F, G_A and G_B, regrouped so that nothing branches on `i mod 3`. It is also
//! corrected so that a codon facing three adjacent gaps cannot be read as FSinit. The vector kernels run the recurrence
//! on many columns at once. Traceback runs it on one block, with values that remember their columns.
//!
//! Inside a block, `at_rs` is the best weight after `r` nucleotides of A's codon and `s` of B's. An FSinit
//! codon pays `fs_open` when it ends. An FSext codon is paid in advance, at its first nucleotide: its
//! state is *promised* two more pairs.

use std::ops::Add;

use crate::alignment::Column::{self, OnlyA as A, OnlyB as B, Pair as P};

/// The values that a block passes to its neighbours. Each value has a plane: its own layer of the table.
pub mod plane {
    /// Both codons are finished.
    pub const CORNER: usize = 0;
    /// The corner, with A's codon an InDel.
    pub const CORNER_GAP: usize = 1;
    /// The number of planes when frameshifts are left out.
    pub const IN_FRAME: usize = 2;
    /// A's codon is finished, and one or two nucleotides of B's codon are passed.
    pub const BOTTOM: [usize; 2] = [2, 3];
    /// As `BOTTOM`, with A's codon an InDel.
    pub const BOTTOM_GAP: [usize; 2] = [4, 5];
    /// As `BOTTOM`, with B's codon a promised FSext.
    pub const BOTTOM_PROMISED: [usize; 2] = [6, 7];
    /// B's codon is finished, and one or two nucleotides of A's codon are passed.
    pub const RIGHT: [usize; 2] = [8, 9];
    /// As `RIGHT`, with A's codon a promised FSext.
    pub const RIGHT_PROMISED: [usize; 2] = [10, 11];
    /// The number of planes.
    pub const ALL: usize = 12;
}
use plane::*;

/// The best of some alignments that end at one place.
pub trait Best: Copy + Add<Self::Weight, Output = Self> {
    type Weight: Copy + Add<Output = Self::Weight>;
    /// The better of the two.
    fn or(self, other: Self) -> Self;
    /// The same alignments with more columns.
    fn then(self, columns: &[Column]) -> Self;
}

/// The values that a block reads from the blocks to its left. A vector finds those values in its own lanes, so each
/// method is given this block's value.
pub trait Left<T> {
    /// The corner of the block above and to the left.
    fn diagonal(&mut self, above: T) -> T;
    /// The value of this plane in the block to the left.
    fn beside(&mut self, plane: usize, own: T) -> T;
    /// The best way to this plane with B's codon an InDel.
    fn gap(&mut self, plane: usize, own: T) -> T;
    /// The better of `own` and [`Left::gap`].
    fn or_gap(&mut self, plane: usize, own: T) -> T;
}

/// The flanks before a block, where a local alignment may start.
pub trait Start<T: Best>: Copy {
    /// The better of `own` and starting at the corner.
    fn at_corner(self, own: T) -> T;
    /// The better of `own` and starting inside a cut codon. The start is a promised state of the block above or to the
    /// left. `pairs` is the cut codon's half of the weight of its promised pairs.
    fn in_codon(self, plane: usize, own: T, pairs: T::Weight) -> T;
}

/// The weights that one block needs for frameshifts.
#[derive(Clone, Copy)]
pub struct ShiftWeights<W> {
    pub fs_open: W,
    /// One side's half for pairing nucleotide `r` of A's codon with nucleotide `s` of B's.
    pub half: [[W; 3]; 3],
    /// A's codon as FSext, when its first nucleotide faces the second or the third of B's.
    pub a_shifted: [W; 2],
    /// B's codon as FSext, when its first nucleotide faces the second or the third of A's.
    pub b_shifted: [W; 2],
}

/// The best state with A's codon an InDel: either a new gap opens from `open`, or `gap` is extended.
#[inline(always)]
fn gap_down<T: Best>(gap: T, open: T, gap_open: T::Weight) -> T {
    gap.or(open + gap_open).then(&[A, A, A])
}

/// The in-frame planes. `shifted` is the best way to the corner through an FSinit codon, if allowed.
#[inline(always)]
pub fn corner<T: Best>(
    above: [T; IN_FRAME],
    diagonal: T,
    left: &mut impl Left<T>,
    [in_frame, gap_open]: [T::Weight; 2],
    shifted: Option<T>,
) -> [T; IN_FRAME] {
    let gap = gap_down(above[CORNER_GAP], above[CORNER], gap_open);
    let mut best = (diagonal + in_frame).then(&[P, P, P]).or(gap);
    if let Some(shifted) = shifted {
        best = best.or(shifted);
    }
    [left.or_gap(CORNER, best), gap]
}

/// All planes of a block.
///
/// A codon is *mixed* unless it has faced only gaps, and only a mixed codon may end as FSinit. So the values named
/// `a_mixed` leave out the path on which A's codon has faced only gaps, and `b_mixed` does the same for B's codon.
#[inline(always)]
pub fn block<T: Best>(
    above: &[T; ALL],
    left: &mut impl Left<T>,
    in_frame_weights @ [_, gap_open]: [T::Weight; 2],
    weights: &ShiftWeights<T::Weight>,
    start: impl Start<T>,
) -> [T; ALL] {
    let ShiftWeights { fs_open, half, a_shifted, b_shifted } = *weights;
    let (at_01, at_02, at_03) = (above[BOTTOM[0]], above[BOTTOM[1]], above[CORNER]);
    let at_00 = start.at_corner(left.diagonal(at_03));
    let (early_b, late_b) = (half[0][1] + half[1][2], half[0][2]);
    let (early_a, late_a) = (half[1][0] + half[2][1], half[2][0]);

    // B's codon ends in one or two pairs, whose A halves are still owed.
    let promised_01 = start.in_codon(BOTTOM_PROMISED[0], above[BOTTOM_PROMISED[0]], early_b);
    let promised_02 = start.in_codon(BOTTOM_PROMISED[1], above[BOTTOM_PROMISED[1]], late_b);
    let b_ends_13 = promised_02.or(at_02 + late_b + fs_open).then(&[P]);
    let b_ends_23 = promised_01.or(at_01 + early_b + fs_open).then(&[P, P]);
    let promised_13 = b_ends_13 + a_shifted[1];
    let promised_23 = b_ends_23 + a_shifted[0];

    // The first nucleotide of A's codon.
    let both_mixed_11 = pair(at_00, half[0][0]);
    let b_mixed_11 = both_mixed_11.or(at_01.then(&[A]));
    let a_mixed_12 = pair(at_01, half[0][1]).or(b_mixed_11.then(&[B]));
    let b_mixed_12 = a_mixed_12.or(at_02.then(&[A]));
    let both_mixed_13 = (b_ends_13 + late_b).or(b_mixed_12.then(&[B]) + fs_open);
    let b_mixed_13 = both_mixed_13.or(at_03.then(&[A]));
    let b_indel_13 = left.gap(RIGHT[0], b_mixed_13);
    let a_mixed_13 = both_mixed_13.or(b_indel_13);
    let at_13 = b_mixed_13.or(b_indel_13);
    let at_10 = left.beside(RIGHT[0], at_13);

    // The second nucleotide of A's codon.
    let both_mixed_21 = pair(at_10, half[1][0]).or(both_mixed_11.then(&[A])).or(at_10.then(&[B, A]));
    let b_mixed_21 = both_mixed_21.or(at_01.then(&[A, A]));
    let a_mixed_22 =
        pair(b_mixed_11.or(at_10.then(&[B])), half[1][1]).or(a_mixed_12.then(&[A])).or(b_mixed_21.then(&[B]));
    let b_mixed_22 = a_mixed_22.or(at_02.then(&[A, A]));
    let both_mixed_23 = (promised_01.then(&[P, P]) + early_b)
        .or(pair(b_mixed_12.or(at_10.then(&[B, B])), half[1][2]).or(b_mixed_22.then(&[B])) + fs_open)
        .or(a_mixed_13.then(&[A]));
    let b_mixed_23 = both_mixed_23.or(at_03.then(&[A, A]));
    let b_indel_23 = left.gap(RIGHT[1], b_mixed_23);
    let a_mixed_23 = both_mixed_23.or(b_indel_23);
    let at_23 = b_mixed_23.or(b_indel_23);
    let at_20 = left.beside(RIGHT[1], at_23);

    // The third nucleotide. A's codon ends in one or two pairs, whose B halves are still owed.
    let promised_10 = start.in_codon(RIGHT_PROMISED[0], left.beside(RIGHT_PROMISED[0], promised_13), early_a);
    let promised_20 = start.in_codon(RIGHT_PROMISED[1], left.beside(RIGHT_PROMISED[1], promised_23), late_a);
    let a_ends_31 = promised_20.or(at_20 + late_a + fs_open).then(&[P]);
    let a_ends_32 = promised_10.or(at_10 + early_a + fs_open).then(&[P, P]);
    let a_indel_31 = gap_down(above[BOTTOM_GAP[0]], at_01, gap_open);
    let a_indel_32 = gap_down(above[BOTTOM_GAP[1]], at_02, gap_open);
    let b_mixed_31 =
        (a_ends_31 + late_a).or(both_mixed_21.or(at_20.then(&[B])).then(&[A]) + fs_open).or(a_indel_31);
    let a_fsinit_32 =
        pair(b_mixed_21.or(at_20.then(&[B])), half[2][1]).or(a_mixed_22.or(at_20.then(&[B, B])).then(&[A]));
    let b_mixed_32 = (promised_10.then(&[P, P]) + early_a)
        .or(a_fsinit_32 + fs_open)
        .or(a_indel_32)
        .or(b_mixed_31.then(&[B]));
    let fsinit_33 = (pair(b_mixed_22.or(at_20.then(&[B, B])), half[2][2]) + fs_open)
        .or(a_mixed_23.then(&[A]))
        .or(b_mixed_32.then(&[B]));

    let [at_33, a_indel_33] =
        corner([at_03, above[CORNER_GAP]], at_00, left, in_frame_weights, Some(fsinit_33 + fs_open));
    let at_30 = left.beside(CORNER, at_33);
    [
        at_33,
        a_indel_33,
        b_mixed_31.or(at_30.then(&[B])),
        b_mixed_32.or(at_30.then(&[B, B])),
        a_indel_31,
        a_indel_32,
        a_ends_31 + b_shifted[1],
        a_ends_32 + b_shifted[0],
        at_13,
        at_23,
        promised_13,
        promised_23,
    ]
}

/// One more pair, in codons that are both FSinit or undecided.
#[inline(always)]
fn pair<T: Best>(before: T, half: T::Weight) -> T {
    before.then(&[P]) + (half + half)
}
