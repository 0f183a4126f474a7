//! A pair of sequences in the symbols that [`Weights`] scores.

use std::ops::Range;

use super::weights::Weights;
use crate::alignment::Side;
use crate::scoring::Ends;
use crate::seq::Cds;
use crate::seq::nucleotide::letter_symbol;

/// The whole codons of one sequence.
#[derive(Debug, Clone)]
pub struct Coded<'a> {
    /// The number of codons.
    pub codons: usize,
    /// The symbol of the triplet that starts at each position, in every frame.
    pub triplets: Vec<u8>,
    /// The nucleotides. Empty in a reversed sequence, where only triplets are read.
    pub bases: &'a [u8],
    /// Whether this sequence may overhang the other's start, and its end, with no opening cost.
    pub overhangs: [bool; 2],
    /// For each number of codons passed, the summed potential of the remaining codons. A codon's potential is the most
    /// weight that it can add.
    pub potential_left: Vec<i64>,
}

impl<'a> Coded<'a> {
    fn new(weights: &Weights, bases: &'a [u8], overhangs: [bool; 2]) -> Self {
        let (codons, triplets) = (bases.len() / 3, weights.symbols.at_each_position(bases, weights.past_end));
        let (mut potential_left, mut sum) = (vec![0; codons + 1], 0);
        for (left, codon) in potential_left.iter_mut().zip(triplets.as_chunks::<3>().0).rev() {
            sum += weights.potential[usize::from(codon[0])];
            *left = sum;
        }
        Coded { codons, triplets, bases, overhangs, potential_left }
    }

    fn reversed(&self) -> Self {
        let (mut triplets, whole) = (self.triplets.clone(), self.potential_left[0]);
        triplets[..(3 * self.codons).saturating_sub(2)].reverse();
        Coded {
            codons: self.codons,
            triplets,
            bases: &[],
            overhangs: [self.overhangs[1], self.overhangs[0]],
            potential_left: self.potential_left.iter().rev().map(|left| whole - left).collect(),
        }
    }

    /// The symbol of the nucleotide at `position`.
    #[inline(always)]
    pub fn letter(&self, position: usize) -> u8 {
        letter_symbol(self.bases[position])
    }
}

/// What an exact engine solves. Rows follow A, and columns B.
#[derive(Debug, Clone)]
pub struct Problem<'a> {
    pub weights: &'a Weights,
    pub sides: [Coded<'a>; 2],
    /// The symbols that occur among A's triplets.
    pub row_symbols: Vec<u8>,
}

impl<'a> Problem<'a> {
    /// Encodes the whole codons of a pair.
    pub fn new(weights: &'a Weights, cds: [Cds<'a>; 2]) -> Self {
        let sides = Side::BOTH.map(|side| {
            let (bases, other) = (cds[side].core_bases(), cds[side.other()]);
            let overhangs = [other.head(), other.tail()].map(|length| weights.scheme.is_open_end(length));
            Coded::new(weights, bases, overhangs)
        });
        let mut occurs = [false; 256];
        sides[Side::A].triplets.iter().for_each(|&symbol| occurs[usize::from(symbol)] = true);
        let row_symbols = (0..=weights.past_end).filter(|&symbol| occurs[usize::from(symbol)]).collect();
        Problem { weights, sides, row_symbols }
    }

    /// The same pair read from its far end. Definition 3 gives the same score in both directions.
    pub fn reversed(&self) -> Self {
        let sides = self.sides.each_ref().map(Coded::reversed);
        Problem { weights: self.weights, sides, row_symbols: self.row_symbols.clone() }
    }

    /// The number of codons of A.
    pub fn rows(&self) -> usize {
        self.sides[Side::A].codons
    }

    /// The number of codons of B.
    pub fn columns(&self) -> usize {
        self.sides[Side::B].codons
    }

    /// The summed potential of some codons of A.
    #[inline(always)]
    pub fn potential_of_rows(&self, codons: &Range<usize>) -> i64 {
        self.sides[Side::A].potential_left[codons.start] - self.sides[Side::A].potential_left[codons.end]
    }

    /// Whether an alignment may start and end anywhere.
    #[inline(always)]
    pub fn is_local(&self) -> bool {
        self.weights.scheme.ends == Ends::Local
    }

    /// The weight of leaving `row` codons of A and `column` codons of B in a free flank.
    #[inline(always)]
    pub fn flank(&self, row: usize, column: usize) -> i64 {
        self.weights.overhang * (row + column) as i64
    }

    /// A lower bound on the optimum: the weight of the alignment that pairs nothing.
    pub fn least_optimum(&self) -> i64 {
        if self.is_local() { self.flank(self.rows(), self.columns()) } else { 2 * self.weights.gap_open }
    }

    /// The weight of starting with this many unpaired codons of one sequence.
    #[inline(always)]
    pub fn lead_in(&self, side: Side, codons: usize) -> i64 {
        match codons {
            _ if self.sides[side].overhangs[0] => self.weights.overhang * codons as i64,
            0 => 0,
            _ => self.weights.gap_open,
        }
    }

    /// The weight of leaving all but the first `passed` codons of one sequence as an overhang.
    #[inline(always)]
    pub fn lead_out(&self, side: Side, passed: usize) -> i64 {
        self.weights.overhang * (self.sides[side].codons - passed) as i64
    }

    /// One side's half of the weight of `count` nucleotide pairs that start at these positions of A and B.
    #[inline(always)]
    pub fn half_pairs(&self, start: [usize; 2], count: usize) -> i64 {
        let letter = |side: Side, offset: usize| self.sides[side].letter(start[side] + offset);
        let mut sum = 0;
        for offset in 0..count {
            sum += self.weights.half_letter.get(letter(Side::A, offset), letter(Side::B, offset));
        }
        sum
    }

    /// The weight of an FSext codon, where the triplets start at these positions of A and B.
    #[inline(always)]
    pub fn shifted(&self, [a, b]: [usize; 2]) -> i64 {
        self.weights.shifted.get(self.sides[Side::A].triplets[a], self.sides[Side::B].triplets[b])
    }

    /// The weight of two IM codons that start at these positions.
    #[inline(always)]
    pub fn in_frame(&self, [a, b]: [usize; 2]) -> i64 {
        self.weights.in_frame.get(self.sides[Side::A].triplets[a], self.sides[Side::B].triplets[b])
    }
}
