//! Where a reference lies in a query, and which others it shuts out.

use std::ops::Range;

use crate::alignment::{Block, Side};
use crate::seq::Strand;

#[derive(Debug, Clone)]
pub struct Locus {
    pub reference: usize,
    /// The nucleotides before the reference's first whole codon.
    pub head: usize,
    pub strand: Strand,
    /// At least one, with the reference as A and the strand as B. Neighbours may overlap a little.
    pub blocks: Vec<Block>,
    /// Kept beside the blocks, since each hit is held against every candidate.
    spans: [Range<usize>; 2],
}

/// How many positions two spans share.
pub fn shared(x: &Range<usize>, y: &Range<usize>) -> usize {
    x.end.min(y.end).saturating_sub(x.start.max(y.start))
}

/// Whether two spans share more than half of the shorter.
pub fn overlap(x: &Range<usize>, y: &Range<usize>) -> bool {
    2 * shared(x, y) > x.len().min(y.len())
}

impl Locus {
    pub fn new(reference: usize, head: usize, strand: Strand, blocks: Vec<Block>) -> Locus {
        let spans = Side::BOTH.map(|side| Block::extent(&blocks, side));
        Locus { reference, head, strand, blocks, spans }
    }

    pub fn span(&self, side: Side) -> Range<usize> {
        self.spans[side].clone()
    }

    /// The frame of the strand in which the gene starts.
    pub fn frame(&self) -> usize {
        self.phase(&self.blocks[0]) as usize + 1
    }

    /// Its span in the query as one of a given strand.
    pub fn span_on(&self, strand: Strand, query_length: usize) -> Range<usize> {
        let span = self.span(Side::B);
        if strand == self.strand { span } else { query_length - span.end..query_length - span.start }
    }

    /// Whether two cannot both be there: most of the shorter is read as the same codons by the other, or both
    /// are one reference. A gene in another frame, on the other strand or inside an insertion is no rival.
    pub fn is_rival_of(&self, other: &Locus, query_length: usize) -> bool {
        let spans = [self.span(Side::B), other.span_on(self.strand, query_length)];
        if self.reference == other.reference {
            return overlap(&spans[0], &spans[1]);
        }
        if self.strand != other.strand || shared(&spans[0], &spans[1]) == 0 {
            return false;
        }
        let mut in_common = 0;
        for own in &self.blocks {
            let alike = other.blocks.iter().filter(|block| other.phase(block) == self.phase(own));
            in_common += alike.map(|block| shared(&own.span(Side::B), &block.span(Side::B))).sum::<usize>();
        }
        2 * in_common > Block::paired(&self.blocks).min(Block::paired(&other.blocks))
    }

    /// How often the frame shifts between its blocks.
    pub fn shifts(&self) -> usize {
        self.blocks.windows(2).filter(|two| !two[0].is_in_frame_with(two[1])).count()
    }

    /// Where along the strand, modulo 3, the codons of one of its blocks start.
    fn phase(&self, block: &Block) -> isize {
        (block.diagonal() + self.head as isize).rem_euclid(3)
    }
}
