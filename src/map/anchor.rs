//! Ungapped hits of whole codons, which seeding finds and chaining joins.

use crate::alignment::Block;
use crate::coord::{Frame, RefPos, Span, StrandPos};
use crate::seq::Strand;

/// Codons of a reference that face codons of a strand, without a gap.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Ungapped {
    pub on_strand: StrandPos,
    pub on_reference: RefPos,
    /// In nucleotides.
    pub length: usize,
}

impl Ungapped {
    pub fn strand_span(self) -> Span<StrandPos> {
        Span::new(self.on_strand, self.length)
    }

    pub fn reference_span(self) -> Span<RefPos> {
        Span::new(self.on_reference, self.length)
    }

    pub fn frame(self) -> Frame {
        Frame::of(self.on_strand)
    }

    /// How far the strand is ahead of the reference.
    pub fn diagonal(self) -> isize {
        self.block().diagonal()
    }

    /// The part that lies in a span of the strand. The span must be inside the hit.
    pub fn within(self, span: Span<StrandPos>) -> Ungapped {
        Ungapped {
            on_strand: span.start,
            on_reference: self.on_reference + (span.start - self.on_strand),
            length: span.len(),
        }
    }

    /// The same pairs, with the reference as A.
    pub fn block(self) -> Block {
        Block { start: [self.on_reference.0, self.on_strand.0], length: self.length }
    }
}

/// An ungapped hit with its score, and the two sequences that it joins.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Anchor {
    pub reference: u32,
    /// The number of the query among those that are mapped together.
    pub query: u32,
    pub strand: Strand,
    pub hit: Ungapped,
    /// Where the open reading frame starts that it was seeded in.
    pub orf: u32,
    /// The BLOSUM62 score, plus the [`nucleotide_bonus`].
    pub score: i32,
    /// Whether another part of the same reference matches these codons better, as in a repeated domain.
    pub is_echo: bool,
    /// Whether it is a piece of a repeat, which can join a chain but cannot make a chain by itself.
    pub is_repeat: bool,
}

/// What equal nucleotides add to a score. The bonus ranks references whose proteins match equally well, and it is
/// nothing once a quarter of the nucleotides differ.
pub fn nucleotide_bonus(length: usize, differences: usize) -> i32 {
    (length as i32 / 2 - 2 * differences as i32).max(0)
}
