//! What the dynamic program scores: the symbols that a column's nucleotides make, and each symbol's score in each row.

use std::ops::Range;

use super::band::{Column, LANES};
use super::model::GeneModel;
use crate::map::species::codon_odds::{AMBIGUOUS, PAIRS, SINGLES, SYMBOLS};

/// A table spares each column five comparisons of letters.
static SYMBOL_OF_LETTER: [u8; 256] = {
    let mut symbols = [4; 256];
    (symbols[b'A' as usize], symbols[b'C' as usize], symbols[b'G' as usize], symbols[b'T' as usize]) =
        (0, 1, 2, 3);
    symbols
};

/// The symbols that the last nucleotides before a column make, for each way to pair them with one codon.
#[derive(Clone, Copy)]
pub struct Facing {
    pub triplet: usize,
    /// For each number of nucleotides, 1, 2, 4 and 5: up to two symbols, by where the indel lies in the codon.
    pub broken: [(usize, [usize; 2]); 4],
}

impl Facing {
    /// `recent` has the last five nucleotides, in order.
    #[inline(always)]
    pub fn new(recent: [u8; 5], triplet: usize) -> Facing {
        let at = |index: usize| usize::from(SYMBOL_OF_LETTER[usize::from(recent[index])]);
        let (a, b, c, d, e) = (at(0), at(1), at(2), at(3), at(4));
        let of = |x: usize, y: usize, z: usize| if (x | y | z) < 4 { 16 * x + 4 * y + z } else { AMBIGUOUS };
        let single = if e < 4 { SINGLES + e } else { AMBIGUOUS };
        let pair = if (d | e) < 4 { PAIRS + 4 * d + e } else { AMBIGUOUS };
        let broken = [
            (1, [single; 2]),
            (2, [pair; 2]),
            (4, [of(b, c, e), of(b, d, e)]),
            (5, [of(a, b, e), of(a, d, e)]),
        ];
        Facing { triplet, broken }
    }
}

/// The profile of the rows that some column has.
pub fn build_profile(model: &GeneModel, rows: Range<usize>, columns: &[Column]) -> Vec<i8> {
    let (mut profile, mut is_used) = (vec![i8::MIN; SYMBOLS * rows.len()], vec![false; rows.end]);
    let mut marked = 0..0;
    for column in
        columns.iter().filter(|column| std::mem::replace(&mut marked, column.rows.clone()) != column.rows)
    {
        is_used[column.rows.start..][..column.rows.len().next_multiple_of(LANES)].fill(true);
    }
    for row in (rows.start.max(1)..rows.end.min(model.rows() + 1)).filter(|&row| is_used[row]) {
        let (steps, offset) = (model.steps(row - 1), row - rows.start);
        profile
            .chunks_exact_mut(rows.len())
            .zip(&steps)
            .for_each(|(of_symbol, &steps)| of_symbol[offset] = steps);
    }
    profile
}
