//! An alignment and what can be read off it, whichever tool made it.

mod blocks;
mod codon_pairs;
mod codons;
mod criteria;
mod end;
mod frameshifts;
mod local;
mod path;
mod score;

pub use blocks::Block;
pub use codon_pairs::CodonPair;
pub use codons::{CodonClass, CodonRun};
pub use criteria::Criteria;
pub use end::End;
pub use frameshifts::{Frameshift, Indel};
pub use path::{Column, Path, Side, Stretch};

use crate::seq::Cds;

/// Two coding sequences and the columns that align all of their nucleotides.
#[derive(Debug, Clone)]
pub struct Alignment<'a> {
    /// Sequences A and B.
    pub cds: [Cds<'a>; 2],
    /// The columns.
    pub path: Path,
}

impl<'a> Alignment<'a> {
    /// Completes an alignment of the whole codons: each incomplete codon goes right beside its neighbour.
    pub fn from_core(cds: [Cds<'a>; 2], mut path: Path) -> Self {
        path.attach(cds.map(|cds| cds.tail()));
        path.reverse();
        path.attach(cds.map(|cds| cds.head()));
        path.reverse();
        Alignment { cds, path }
    }

    /// One sequence with its gaps.
    pub fn row(&self, side: Side) -> String {
        self.path.row(side, self.cds[side].bases)
    }

    /// The stretches of paired columns.
    pub fn paired(&self) -> impl Iterator<Item = Stretch> {
        self.path.stretches().filter(|stretch| stretch.kind == Column::Pair)
    }

    /// The frame of B relative to A in a paired stretch: 0 if in frame, 1 if B has gained a nucleotide (modulo 3), and
    /// 2 if B has lost a nucleotide.
    pub fn shift(&self, stretch: Stretch) -> usize {
        let phase = |side: Side| (stretch.start[side] + 3 - self.cds[side].head()) % 3;
        (phase(Side::B) + 3 - phase(Side::A)) % 3
    }

    /// For each side, the offsets in a paired stretch of its IM or FSext codons.
    pub fn facing_codons(&self, stretch: Stretch) -> [std::ops::Range<usize>; 2] {
        let offsets = |side: Side, span: std::ops::Range<usize>| {
            span.start.saturating_sub(stretch.start[side])..span.end.saturating_sub(stretch.start[side])
        };
        let [a, b] = Side::BOTH.map(|side| offsets(side, self.cds[side].core()));
        let (first, end) = (a.start.max(b.start), a.end.min(b.end).min(stretch.length));
        Side::BOTH.map(|side| {
            offsets(
                side,
                self.cds[side].codons_within(stretch.start[side] + first..stretch.start[side] + end),
            )
        })
    }

    /// The paired stretches that hold an IM or FSext codon.
    pub fn coding_stretches(&self) -> impl Iterator<Item = Stretch> {
        self.paired().filter(|&stretch| self.facing_codons(stretch).iter().any(|codons| !codons.is_empty()))
    }
}
