//! One pair with its weights.

use super::gap_costs::GapCosts;
use super::odds::{Ladder, Odds, context};
use crate::alignment::Block;
use crate::seq::nucleotide::{LETTERS, differs, letter_symbol};

/// Below this divergence, a few matches weigh enough to show a stretch that the codons did not.
const CLOSE: f64 = 0.05;

/// Side 0 is the reader, whose codons tell silent changes from others.
#[derive(Clone, Copy)]
pub struct Scorer<'a> {
    pub bases: [&'a [u8]; 2],
    /// The nucleotides before each one's first whole codon, where that is known.
    pub heads: [Option<usize>; 2],
    pub odds: &'a Odds,
    pub gaps: GapCosts,
    pub has_free_ends: bool,
    /// Whether gaps may shift the frame.
    pub frameshifts: bool,
}

impl<'a> Scorer<'a> {
    /// The weights for the divergence that these blocks show, with free ends and frameshifts.
    pub fn new(
        bases: [&'a [u8]; 2],
        heads: [Option<usize>; 2],
        blocks: &[Block],
        ladder: &'a Ladder,
    ) -> Self {
        let differences = blocks.iter().map(|block| block.count(bases, differs)).sum();
        let odds = ladder.rung(differences, blocks.iter().map(|block| block.length).sum());
        let gaps = GapCosts::new(blocks, odds.divergence);
        Scorer { bases, heads, odds, gaps, has_free_ends: true, frameshifts: true }
    }

    /// The same pair and rules, with the weights for other blocks.
    pub fn refitted(&self, blocks: &[Block], ladder: &'a Ladder) -> Self {
        let Scorer { odds, gaps, .. } = Scorer::new(self.bases, self.heads, blocks, ladder);
        Scorer { odds, gaps, ..*self }
    }

    pub fn lengths(&self) -> [usize; 2] {
        self.bases.map(<[u8]>::len)
    }

    pub fn is_close(&self) -> bool {
        self.odds.divergence < CLOSE
    }

    /// The worth of each letter beside one position of the reader.
    #[inline]
    pub fn row(&self, position: usize) -> &[i16; LETTERS.len()] {
        self.odds.row(context(self.bases[0], self.heads[0], position))
    }

    /// The worth of pairing two positions.
    #[inline]
    pub fn pair(&self, [own, other]: [usize; 2]) -> i32 {
        self.row(own)[usize::from(letter_symbol(self.bases[1][other]))].into()
    }

    /// The cost of a whole-codon gap's start, after so many nucleotides of the reader.
    pub fn start_cost(&self, position: usize) -> i32 {
        if self.heads[0].is_some_and(|head| position % 3 != head) { self.gaps.inside_codon } else { 0 }
    }

    /// Whether a pair at these positions is known to be out of frame.
    pub fn is_shifted(&self, [a, b]: [usize; 2]) -> bool {
        matches!(self.heads, [Some(head_a), Some(head_b)] if (a + head_b) % 3 != (b + head_a) % 3)
    }

    /// The cost of a first pair at these positions for being out of frame; none if that is forbidden.
    pub fn shifted_start_cost(&self, at: [usize; 2]) -> Option<i32> {
        if self.is_shifted(at) { self.frameshifts.then_some(self.gaps.frameshift) } else { Some(0) }
    }
}
