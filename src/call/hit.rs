//! A judged alignment, as the formats of `scan` and `annotate` take it.

use std::ops::Range;

use super::lesions::{Kind, Lesion, is_large_deletion};
use super::status::Status;
use crate::alignment::{Block, Side};
use crate::changes::{Change, Changes, Effect};
use crate::coord::RefPos;
use crate::pair::{Report, Span};
use crate::seq::Strand;
use crate::seq::nucleotide::{is_definite, matches};

/// The coverage and the identity below which a hit is ignored.
#[derive(Clone, Copy, Default, PartialEq)]
pub struct Floors {
    pub coverage: f64,
    pub identity: f64,
}

/// The reference is A, and the query B.
pub struct Hit<'a> {
    pub report: Report<'a>,
    /// Its rank among the references.
    pub reference: usize,
    /// Its blocks are those of the report.
    pub changes: Changes<'a>,
    pub lesions: Vec<Lesion>,
    pub status: Status,
}

impl<'a> Hit<'a> {
    /// The number of indels that shift the frame.
    pub fn frameshifts(&self) -> usize {
        self.changes.count(Effect::Frameshift)
    }

    /// The number of changes that bring a premature stop in the reference's frame.
    pub fn stops(&self) -> usize {
        self.changes.count(Effect::Stop)
    }

    /// The share of the reference before its first lesion.
    pub fn unharmed(&self) -> f64 {
        self.lesions
            .first()
            .map_or(1.0, |first| first.on_reference.0 as f64 / self.changes.gene.bases.len() as f64)
    }

    /// The reference's nucleotides that lost exons and large deletions take, or that cannot be seen or aligned.
    fn absent(&self) -> usize {
        let is_absent = |&(index, change): &(usize, &Change)| {
            matches!(change.effect, Effect::ExonLost | Effect::ExonHidden)
                || is_large_deletion(&self.changes, index)
                || change.is_unaligned()
        };
        let gaps = self
            .changes
            .list
            .iter()
            .enumerate()
            .filter(is_absent)
            .filter_map(|(_, change)| change.gap.as_ref());
        let paired_in = |&Lesion { on_reference: RefPos(start), length, .. }: &Lesion| {
            Block::paired(&Block::clipped(&self.changes.blocks, [start, 0], [start + length, usize::MAX]))
        };
        let replaced =
            self.lesions.iter().filter(|lesion| lesion.kind == Kind::Deletion && lesion.change.is_none());
        gaps.map(|gap| gap.lost.len()).chain(replaced.map(paired_in)).sum()
    }

    pub fn strand(&self) -> Strand {
        self.report.optimum.cds[Side::B].strand
    }

    /// The reference, and the strand of the query that matches it.
    pub fn bases(&self) -> [&'a [u8]; 2] {
        self.report.optimum.cds.map(|cds| cds.bases)
    }

    /// The aligned nucleotides of that strand.
    pub fn query_span(&self) -> Range<usize> {
        self.changes.span(Side::B)
    }

    /// The aligned nucleotides of the reference.
    pub fn reference_span(&self) -> Range<usize> {
        self.changes.span(Side::A)
    }

    /// Both spans in the coordinates of the input.
    pub fn coordinates(&self) -> Span {
        self.report.span().expect("a hit has pairs")
    }

    /// The share of the reference that it spans, without lost exons and large deletions.
    pub fn coverage(&self) -> f64 {
        (self.reference_span().len() - self.absent()) as f64 / self.bases()[Side::A].len() as f64
    }

    /// Whether its coverage and its identity, as the table rounds them, are at least these.
    pub fn reaches(&self, Floors { coverage, identity }: Floors) -> bool {
        let rounded = |share: f64| (share * 1e4).round() / 1e4;
        rounded(self.coverage()) >= coverage && (identity == 0.0 || rounded(self.identity()) >= identity)
    }

    /// Its matches, and its columns without those of interruptions, slips, absent exons and unaligned stretches, and those with an ambiguous
    /// letter. Against a protein they are of amino acids.
    pub fn identity_counts(&self) -> [usize; 2] {
        if self.changes.gene.is_protein() {
            return self.changes.residue_counts();
        }
        let (blocks, bases) = (&self.changes.blocks, self.bases());
        let ambiguous = Block::count_all(blocks, bases, |x, y| !is_definite(x) | !is_definite(y));
        let foreign = self.changes.list.iter().filter_map(|change| match change.gap.as_ref()? {
            gap if change.is_unaligned() && !change.is_of_exon() => Some(gap.gained.len() + gap.lost.len()),
            gap if change.is_interruption => Some(gap.gained.len()),
            gap => (change.effect == Effect::Slip).then(|| gap.gained.len().abs_diff(gap.lost.len())),
        });
        let foreign = foreign.sum::<usize>() + self.changes.in_absent_exons();
        [
            Block::count_all(blocks, bases, matches),
            self.report.alignment().paired_columns().len() - ambiguous - foreign,
        ]
    }

    pub fn identity(&self) -> f64 {
        let [matches, columns] = self.identity_counts();
        matches as f64 / columns.max(1) as f64
    }
}
