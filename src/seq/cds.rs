//! A sequence read as codons.

use std::ops::Range;

/// Which strand of the input a [`Cds`] reads.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Strand {
    Forward,
    Reverse,
}

impl Strand {
    pub const BOTH: [Strand; 2] = [Strand::Forward, Strand::Reverse];

    pub fn opposite(self) -> Strand {
        if self == Strand::Forward { Strand::Reverse } else { Strand::Forward }
    }

    /// `+` or `-`.
    pub fn sign(self) -> char {
        if self == Strand::Forward { '+' } else { '-' }
    }
}

/// A coding sequence: an incomplete codon of 0 to 2 nt, then whole codons, then another incomplete codon.
#[derive(Debug, Clone, Copy)]
pub struct Cds<'a> {
    /// The nucleotides in reading order, so already complemented on the reverse strand.
    pub bases: &'a [u8],
    /// The position, 1 to 3, at which the first whole codon starts.
    pub frame: usize,
    /// The strand of the input that `bases` was read from.
    pub strand: Strand,
    /// The number of nucleotides before and after `bases` on that strand, such as the lengths of an mRNA's UTRs.
    pub flanks: [usize; 2],
}

impl<'a> Cds<'a> {
    /// The forward strand in the given frame.
    pub fn new(bases: &'a [u8], frame: usize) -> Self {
        Cds { bases, frame, strand: Strand::Forward, flanks: [0, 0] }
    }

    /// The number of nucleotides before the first whole codon.
    pub fn head(&self) -> usize {
        (self.frame - 1).min(self.bases.len())
    }

    /// The number of nucleotides after the last whole codon.
    pub fn tail(&self) -> usize {
        (self.bases.len() - self.head()) % 3
    }

    /// The positions that whole codons cover.
    pub fn core(&self) -> Range<usize> {
        self.head()..self.bases.len() - self.tail()
    }

    /// The nucleotides of the whole codons.
    pub fn core_bases(&self) -> &'a [u8] {
        &self.bases[self.core()]
    }

    /// The positions of the whole codons that lie inside `span`; empty if there is none.
    pub fn codons_within(&self, span: Range<usize>) -> Range<usize> {
        let head = self.head();
        let start = head + span.start.saturating_sub(head).next_multiple_of(3);
        let end = head + span.end.saturating_sub(head) / 3 * 3;
        start..end.max(start)
    }

    /// The frame as counted from the start of the input's strand, flank included.
    pub fn input_frame(&self) -> usize {
        (self.flanks[0] + self.frame - 1) % 3 + 1
    }

    /// The length of the input, flanks included.
    pub fn input_length(&self) -> usize {
        self.flanks[0] + self.bases.len() + self.flanks[1]
    }

    /// The 1-based position in the input of `bases[index]`. On the reverse strand, positions decrease as `index` grows.
    pub fn coordinate(&self, index: usize) -> usize {
        match self.strand {
            Strand::Forward => self.flanks[0] + index + 1,
            Strand::Reverse => self.flanks[1] + self.bases.len() - index,
        }
    }

    /// The number of the input's nucleotides to the left of the break before `bases[index]`.
    pub fn coordinate_of_break(&self, index: usize) -> usize {
        self.coordinate(index) - usize::from(self.strand == Strand::Forward)
    }
}
