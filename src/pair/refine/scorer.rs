//! A pair of sequences with the log-odds and gap costs that refinement scores it by.

use super::gap_costs::GapCosts;
use super::odds::{Ladder, Odds, Symbols};
use crate::alignment::Block;
use crate::scoring::Ends;
use crate::seq::nucleotide::differs;

/// Below this divergence, a few matches are enough evidence for a shifted stretch that the codon alignment missed.
const CLOSE: f64 = 0.05;

/// Scores alignments of one pair. Side 0 is the reader, whose codons tell silent changes from others.
#[derive(Clone, Copy)]
pub struct Scorer<'a> {
    pub bases: [&'a [u8]; 2],
    /// The number of nucleotides before each sequence's first whole codon, where that is known.
    pub heads: [Option<usize>; 2],
    pub contexts: &'a [u8],
    pub histories: &'a [u8],
    pub odds: &'a Odds,
    pub ladder: &'a Ladder,
    pub gaps: GapCosts,
    pub ends: Ends,
    /// Whether gaps may shift the frame.
    pub frameshifts: bool,
}

fn fitted<'a>(bases: [&[u8]; 2], blocks: &[Block], ladder: &'a Ladder) -> (&'a Odds, GapCosts) {
    let differences = Block::count_all(blocks, bases, differs);
    let pairs = Block::paired(blocks);
    let odds = ladder.fitting((differences as f64 + 0.5) / (pairs as f64 + 10.0));
    (odds, GapCosts::new(blocks, odds.divergence))
}

impl<'a> Scorer<'a> {
    /// The weights for the divergence that these blocks show, with local ends and frameshifts.
    pub fn new(
        bases: [&'a [u8]; 2],
        heads: [Option<usize>; 2],
        symbols: &'a Symbols,
        blocks: &[Block],
        ladder: &'a Ladder,
    ) -> Self {
        let (Symbols { contexts, histories }, (odds, gaps)) = (symbols, fitted(bases, blocks, ladder));
        Scorer { bases, heads, contexts, histories, odds, ladder, gaps, ends: Ends::Local, frameshifts: true }
    }

    /// The same pair and rules, with the weights for other blocks.
    pub fn refitted(&self, blocks: &[Block]) -> Self {
        let (odds, gaps) = fitted(self.bases, blocks, self.ladder);
        Scorer { odds, gaps, ..*self }
    }

    pub fn lengths(&self) -> [usize; 2] {
        self.bases.map(<[u8]>::len)
    }

    pub fn has_free_ends(&self) -> bool {
        self.ends != Ends::Global
    }

    pub fn is_close(&self) -> bool {
        self.odds.divergence < CLOSE
    }

    /// The log-odds of pairing two positions.
    #[inline]
    pub fn pair(&self, [own, other]: [usize; 2]) -> i32 {
        self.odds.log_odds(self.contexts[own], self.histories[other])
    }

    /// The log-odds of each of a block's pairs.
    #[inline]
    pub fn pairs(&self, block: Block) -> impl DoubleEndedIterator<Item = i32> {
        let (odds, [own, other]) = (self.odds, block.start);
        let symbols =
            self.contexts[own..][..block.length].iter().zip(&self.histories[other..][..block.length]);
        symbols.map(move |(&context, &history)| odds.log_odds(context, history))
    }

    /// The extra cost of starting a whole-codon gap after `position` nucleotides of the reader.
    pub fn start_cost(&self, position: usize) -> i32 {
        if self.heads[0].is_some_and(|head| position % 3 != head) { self.gaps.inside_codon } else { 0 }
    }

    /// Whether a pair at these positions is known to be out of frame.
    pub fn is_shifted(&self, [a, b]: [usize; 2]) -> bool {
        matches!(self.heads, [Some(head_a), Some(head_b)] if (a + head_b) % 3 != (b + head_a) % 3)
    }

    /// The extra cost of starting the alignment at these positions, if they are out of frame. `None` if that is
    /// forbidden.
    pub fn shifted_start_cost(&self, at: [usize; 2]) -> Option<i32> {
        if self.is_shifted(at) { self.frameshifts.then_some(self.gaps.frameshift) } else { Some(0) }
    }
}
