//! One gene of a genome, aligned to its reference.

use std::ops::Range;
use std::sync::Arc;

use super::claims::Codons;
use super::spliced::{Joint, JointKind, on_strand};
use crate::alignment::{Alignment, Block, Path, Side};
use crate::changes::{Changes, Effect, Gene, Lesion};
use crate::pair::{Report, Settings};
use crate::scan::{Hit, Reference};
use crate::scoring::Score;
use crate::seq::nucleotide::matches;
use crate::seq::{Cds, Record, Strand};

/// How far sliding may have moved the gap of a lost exon from its junction.
const SLID: usize = 15;

/// What a reference is found to be.
#[derive(Debug, Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
pub enum Status {
    Intact,
    Disrupted,
    Partial,
    Missing,
}

impl Status {
    pub const NAMES: [&str; 4] = ["intact", "disrupted", "partial", "missing"];

    /// The word in the output.
    pub fn name(self) -> &'static str {
        Self::NAMES[self as usize]
    }
}

/// One of a genome's sequences.
#[derive(Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Sequence {
    /// How many come before it.
    pub rank: usize,
    pub id: String,
    pub length: usize,
}

/// Nucleotides as users count them: on the forward strand, from 1, with both ends. Across the origin of a circular
/// sequence the count goes on past its length, as in GFF3. All other positions are offsets along a strand.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Place {
    pub first: usize,
    pub last: usize,
}

impl Place {
    pub fn length(self) -> usize {
        self.last + 1 - self.first
    }
}

pub struct Locus {
    /// Its rank among the references.
    pub reference: usize,
    pub sequence: Arc<Sequence>,
    pub strand: Strand,
    /// At least one, along the strand.
    pub(super) exons: Vec<Range<usize>>,
    pub(super) codons: Vec<Codons>,
    /// The exons end to end, and their pairs with the reference.
    pub cds: Record,
    pub(super) blocks: Vec<Block>,
    pub(super) joints: Vec<Joint>,
    /// Whether it begins with its start codon.
    pub has_start: bool,
    pub status: Status,
    pub lesions: Vec<Lesion>,
    /// That of its pairs in the reference's frame, under `distant`.
    pub score: Score,
    /// The share of equal amino acids.
    pub(super) likeness: f64,
    /// Other references that match here, less well.
    pub(super) outdone: Vec<usize>,
    /// Its rank among the loci of its reference, from 1.
    pub copy: usize,
}

/// The changes of spliced exons, in which a gap at the place of a lost exon is no frameshift.
pub fn changes<'a>(gene: Gene<'a>, bases: &'a [u8], blocks: &[Block], joints: &[Joint]) -> Changes<'a> {
    let mut changes = Changes::new(gene, bases, blocks);
    for Joint { position, kind } in joints {
        let effect = match kind {
            JointKind::ExonLost => Effect::ExonLost,
            JointKind::ExonHidden => Effect::ExonHidden,
            _ => continue,
        };
        let near = changes.list.iter_mut().filter_map(|change| {
            let gap = change.gap.as_ref()?;
            let is_near = gap.gained.start <= position + SLID && *position <= gap.gained.end + SLID;
            is_near.then_some((gap.lost.len(), change))
        });
        if let Some((_, change)) = near.max_by_key(|found| found.0) {
            (change.effect, change.is_interruption) = (effect, false);
        }
    }
    changes
}

impl Locus {
    /// The exons in the order in which they are read.
    pub fn exons(&self) -> impl ExactSizeIterator<Item = Place> {
        self.exons.iter().map(|exon| self.placed(exon))
    }

    /// The same, without what interrupts the gene.
    pub fn coding_parts(&self, changes: &Changes) -> Vec<Place> {
        let interruptions = changes.list.iter().filter(|change| change.is_interruption);
        let (mut parts, mut start) = (Vec::new(), 0);
        let gaps = interruptions.filter_map(|change| change.gap.as_ref()).map(|gap| gap.gained.clone());
        for gap in gaps.chain(std::iter::once(self.cds.bases.len()..0)) {
            parts.extend(on_strand(&self.exons, start..gap.start).map(|(_, part)| self.placed(&part)));
            start = gap.end;
        }
        parts
    }

    fn placed(&self, span: &Range<usize>) -> Place {
        let length = self.sequence.length;
        let mirror = if self.exons[self.exons.len() - 1].end > length { 2 * length } else { length };
        match self.strand {
            Strand::Forward => Place { first: span.start + 1, last: span.end },
            Strand::Reverse => Place { first: mirror - span.end + 1, last: mirror - span.start },
        }
    }

    /// From its first exon to its last.
    pub fn place(&self) -> Place {
        let whole = |x: Place, y: Place| Place { first: x.first.min(y.first), last: x.last.max(y.last) };
        self.exons().reduce(whole).expect("a locus has an exon")
    }

    /// The reference's nucleotides from the first pair to the last.
    pub(super) fn paired_span(&self) -> Range<usize> {
        Block::extent(&self.blocks, Side::A)
    }

    /// How many of its pairs match.
    pub(super) fn equal_nucleotides(&self, reference: &Reference) -> usize {
        Block::count_all(&self.blocks, [&reference.record.bases, &self.cds.bases], matches)
    }

    /// The share of its reference that is paired.
    pub(super) fn paired_share(&self, reference: &Reference) -> f64 {
        Block::paired(&self.blocks) as f64 / reference.record.bases.len() as f64
    }

    /// Its alignment, as the formats of `scan` take it.
    pub fn hit<'a>(&'a self, references: &'a [Reference], settings: &'a Settings) -> Hit<'a> {
        let reference = &references[self.reference];
        let changes = changes(reference.gene(settings.code()), &self.cds.bases, &self.blocks, &self.joints);
        let cds = [reference.cds(), Cds::new(&self.cds.bases, 1)];
        let path = Path::through(&changes.blocks, Side::BOTH.map(|side| cds[side].bases.len()));
        let report = Report::settled(
            [&reference.record, &self.cds],
            Alignment { cds, path },
            self.score,
            None,
            settings,
        );
        Hit { report, reference: self.reference, changes }
    }
}
