//! Positions, each with the type of the sequence that it counts along.
//!
//! A position is the number of nucleotides before a point, so the first is 0 and a [`Span`] excludes its end. Only a
//! [`Place`] counts as users do.

use std::ops::{Add, Range, Sub};

/// What all kinds of position can do.
pub trait Position: Copy + Ord + Add<usize, Output = Self> {
    fn index(self) -> usize;
}

macro_rules! position {
    ($(#[$doc:meta])* $name:ident) => {
        $(#[$doc])*
        #[derive(Debug, Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
        pub struct $name(pub usize);

        impl Position for $name {
            fn index(self) -> usize {
                self.0
            }
        }

        impl Add<usize> for $name {
            type Output = $name;
            fn add(self, nucleotides: usize) -> $name {
                $name(self.0 + nucleotides)
            }
        }

        impl Sub for $name {
            type Output = usize;
            fn sub(self, earlier: $name) -> usize {
                self.0 - earlier.0
            }
        }
    };
}

position!(
    /// A position in a reference CDS. A protein counts three for each residue.
    RefPos
);
position!(
    /// A position along one strand of a contig or a read. On the reverse strand, 0 is the input's last nucleotide.
    StrandPos
);
position!(
    /// A position along a gene's exons, joined end to end.
    SplicedPos
);

/// The nucleotides from one position up to another.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Span<P> {
    pub start: P,
    pub end: P,
}

impl<P: Position> Span<P> {
    pub fn new(start: P, length: usize) -> Self {
        Span { start, end: start + length }
    }

    /// The span as indexes into its sequence.
    pub fn range(self) -> Range<usize> {
        self.start.index()..self.end.index()
    }

    pub fn len(self) -> usize {
        self.range().len()
    }

    /// The nucleotides that two spans share, if there are any.
    pub fn intersection(self, other: Self) -> Option<Self> {
        let shared = Span { start: self.start.max(other.start), end: self.end.min(other.end) };
        (shared.start < shared.end).then_some(shared)
    }

    /// How many nucleotides two spans share.
    pub fn overlap(self, other: Self) -> usize {
        self.intersection(other).map_or(0, Span::len)
    }

    /// The shortest span that holds both spans.
    pub fn hull(self, other: Self) -> Self {
        Span { start: self.start.min(other.start), end: self.end.max(other.end) }
    }
}

/// One of the three reading frames of a strand.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Frame(usize);

impl Frame {
    /// The frame in which a codon starts at this position.
    pub fn of(codon_start: StrandPos) -> Frame {
        Frame(codon_start.0 % 3)
    }

    /// The frame as `--frame` counts it, from 1 to 3.
    pub fn number(self) -> usize {
        self.0 + 1
    }
}

/// How many nucleotides of a codon lie before an exon's start: 0, 1 or 2.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Phase(usize);

impl Phase {
    /// The phase after so many coding nucleotides.
    pub fn after(nucleotides: usize) -> Phase {
        Phase(nucleotides % 3)
    }

    /// The phase as GFF gives it: the nucleotides from the exon's start to its first whole codon.
    pub fn in_gff(self) -> usize {
        (3 - self.0) % 3
    }
}

/// Nucleotides as users count them: on the forward strand, from 1, with both ends. Across the origin of a circular
/// sequence the count goes on past its length, as in GFF3.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Place {
    pub first: usize,
    pub last: usize,
}

impl Place {
    pub fn length(self) -> usize {
        self.last + 1 - self.first
    }

    /// How many nucleotides two places share.
    pub fn overlap(self, other: Place) -> usize {
        (self.last.min(other.last) + 1).saturating_sub(self.first.max(other.first))
    }
}
