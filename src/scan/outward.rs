//! One end of a hit, seen from within, so that one rule serves both ends.

use std::ops::Range;

use crate::alignment::{Block, End, Side};

/// A reference and a query, whose positions rise toward one end of the gene.
#[derive(Clone, Copy)]
pub struct Outward<'a> {
    pub bases: [&'a [u8]; 2],
    pub end: End,
}

impl<'a> Outward<'a> {
    pub fn both(bases: [&'a [u8]; 2]) -> [Outward<'a>; 2] {
        [End::Start, End::Stop].map(|end| Outward { bases, end })
    }

    pub fn opposite(self) -> Self {
        Outward { end: if self.end == End::Start { End::Stop } else { End::Start }, ..self }
    }

    pub fn lengths(&self) -> [usize; 2] {
        self.bases.map(<[u8]>::len)
    }

    /// A span of a sequence as one of this view, or back.
    pub fn span(&self, side: Side, span: Range<usize>) -> Range<usize> {
        let length = self.bases[side].len();
        if self.end == End::Start { length - span.end..length - span.start } else { span }
    }

    /// Likewise for blocks.
    pub fn turned(&self, blocks: &[Block]) -> Vec<Block> {
        let turn = |&block: &Block| Block {
            start: Side::BOTH.map(|side| self.span(side, block.span(side)).start),
            ..block
        };
        if self.end == End::Start { blocks.iter().rev().map(turn).collect() } else { blocks.to_vec() }
    }

    /// The letters at two positions of this view.
    pub fn letters(&self, at: [usize; 2]) -> [u8; 2] {
        Side::BOTH.map(|side| self.bases[side][self.span(side, at[side]..at[side] + 1).start])
    }
}

/// The pairs within a span of the reference.
pub fn clipped(blocks: &[Block], span: Range<usize>) -> Vec<Block> {
    Block::clipped(blocks, [span.start, 0], [span.end, usize::MAX])
}
