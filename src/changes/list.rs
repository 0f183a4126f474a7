//! The changes from a reference to a query.

use std::ops::Range;

use super::effect::{self, Effect};
use super::{Gene, gaps};
use crate::alignment::{Block, Side};
use crate::seq::nucleotide::base_set;
use crate::seq::{STOP, UNKNOWN};

/// Some nucleotides of the reference, and those that the query has for them.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Edit {
    pub lost: Range<usize>,
    pub gained: Range<usize>,
}

impl Edit {
    pub fn shifts_frame(&self) -> bool {
        self.lost.len() % 3 != self.gained.len() % 3
    }
}

/// All that differs in one codon, or in the codons that one gap touches.
#[derive(Debug, Clone)]
pub struct Change {
    /// From its first differing nucleotide to its last.
    pub edit: Edit,
    /// What is unpaired in it.
    pub gap: Option<Edit>,
    /// The reference's codons; none for an insertion between two.
    pub codons: Range<usize>,
    pub effect: Effect,
    /// Whether the frameshift or the stop comes with a long insertion, such as a mobile element.
    pub is_interruption: bool,
}

impl Change {
    fn is_of_exon(&self) -> bool {
        matches!(self.effect, Effect::ExonLost | Effect::ExonHidden)
    }
}

/// The one account of a query against a reference, of which every count, row, sequence and picture is a view.
pub struct Changes<'a> {
    pub gene: Gene<'a>,
    pub query: &'a [u8],
    /// The pairs, with the reference as A and the gaps where the list has them.
    pub blocks: Vec<Block>,
    /// In order. No two share a codon.
    pub list: Vec<Change>,
}

/// N is no change, nor is a base that an ambiguous reference allows.
fn is_change(old: u8, new: u8) -> bool {
    old != new && new != b'N' && base_set(new) & !base_set(old) != 0
}

impl<'a> Changes<'a> {
    /// From at least one block, with the reference as A.
    pub fn new(gene: Gene<'a>, query: &'a [u8], blocks: &[Block]) -> Self {
        let blocks = gaps::settled(&gene, query, blocks);
        let (changes, mut list) = (Changes { gene, query, blocks, list: Vec::new() }, Vec::new());
        let differs = |&[a, b]: &[usize; 2]| match gene.is_protein() {
            true => gene.rules_out(gene.codon_of(a), changes.facing(gene.codon_of(a))),
            // N stands for any base, but a gene has no stop there.
            false if gene.bases[a] == b'N' => {
                let codon = gene.codon_of(a);
                codon + 1 < gene.codon_count() && gene.code.translate(&changes.facing(codon)) == STOP
            }
            false => is_change(gene.bases[a], query[b]),
        };
        for (index, block) in changes.blocks.iter().enumerate() {
            for [a, b] in block.pairs().filter(differs) {
                add(&gene, Edit { lost: a..a + 1, gained: b..b + 1 }, false, &mut list);
            }
            if let Some(next) = changes.blocks.get(index + 1) {
                let [lost, gained] = Side::BOTH.map(|side| block.end()[side]..next.start[side]);
                add(&gene, Edit { lost, gained }, true, &mut list);
            }
        }
        for change in &mut list {
            (change.effect, change.is_interruption) = effect::of(&changes, change);
        }
        Changes { list, ..changes }
    }

    /// The nucleotides of one side from the first pair to the last.
    pub fn span(&self, side: Side) -> Range<usize> {
        Block::extent(&self.blocks, side)
    }

    /// The reference's position that faces a position of the query, or the nearest before it; none outside the pairs.
    pub fn reference_position(&self, on_query: usize) -> Option<usize> {
        let block =
            self.blocks[..self.blocks.partition_point(|block| block.start[Side::B] <= on_query)].last()?;
        (on_query <= self.span(Side::B).end)
            .then(|| block.start[Side::A] + block.length.min(on_query - block.start[Side::B]))
    }

    /// How many changes have this effect.
    pub fn count(&self, effect: Effect) -> usize {
        self.list.iter().filter(|change| change.effect == effect).count()
    }

    /// The nucleotides of the reference's exons that the query lacks, or hides.
    pub fn in_absent_exons(&self) -> usize {
        let exons = self.list.iter().filter(|change| change.is_of_exon());
        exons.filter_map(|change| change.gap.as_ref()).map(|gap| gap.lost.len()).sum()
    }

    /// Of the codons from the first pair to the last, those with the reference's amino acid, and all: its own that
    /// are known on both sides, and those that a gap adds or takes.
    pub fn residue_counts(&self) -> [usize; 2] {
        let paired = self.blocks.iter().flat_map(|block| self.gene.codons_within(&block.span(Side::A)));
        let residues = paired
            .map(|codon| [self.gene.residue(codon), self.gene.translate_at(codon, &self.facing(codon))]);
        let known = Vec::from_iter(residues.filter(|both| !both.contains(&UNKNOWN)));
        let gaps = self
            .list
            .iter()
            .filter(|change| !change.is_interruption && !change.is_of_exon())
            .filter_map(|change| change.gap.as_ref());
        let unpaired: usize = gaps.map(|gap| gap.lost.len().max(gap.gained.len()).div_ceil(3)).sum();
        [known.iter().filter(|[old, new]| old == new).count(), known.len() + unpaired]
    }

    /// The letters of the query that are paired with a codon of the reference, and N for the rest.
    pub(super) fn facing(&self, codon: usize) -> [u8; 3] {
        self.gene.spell(codon, |position| {
            let block =
                self.blocks.get(self.blocks.partition_point(|block| block.end()[Side::A] <= position))?;
            Some(self.query[block.at(position.checked_sub(block.start[Side::A])?)[Side::B]])
        })
    }

    /// The codons that a gap touches, with `middle` in its place.
    pub(super) fn around(&self, gap: &Edit, middle: &[u8]) -> Vec<u8> {
        let (gene, Range { start, end }) = (&self.gene, gap.lost.clone());
        let (first, last) = (self.facing(gene.codon_of(start)), self.facing(gene.codon_of(end)));
        [&first[..gene.phase(start)], middle, &last[3 - (3 - gene.phase(end)) % 3..]].concat()
    }

    /// The query's own letters for the codons of a change.
    pub(super) fn letters(&self, change: &Change) -> Vec<u8> {
        match &change.gap {
            Some(gap) => self.around(gap, &self.query[gap.gained.clone()]),
            None => self.facing(change.codons.start).to_vec(),
        }
    }

    /// What those letters code for.
    pub(super) fn residues(&self, change: &Change) -> Vec<u8> {
        let letters = self.letters(change);
        let triplets = letters.as_chunks().0.iter().zip(change.codons.start..);
        triplets.map(|(triplet, codon)| self.gene.translate_at(codon, triplet)).collect()
    }
}

/// Adds an edit to the last change if they share a codon, and else as a new one.
fn add(gene: &Gene, edit: Edit, is_gap: bool, list: &mut Vec<Change>) {
    let (codons, gap) = (gene.codons_over(&edit.lost), is_gap.then(|| edit.clone()));
    match list.last_mut().filter(|last| codons.start < last.codons.end) {
        Some(last) => {
            (last.edit.lost.end, last.edit.gained.end) = (edit.lost.end, edit.gained.end);
            (last.codons.end, last.gap) = (codons.end, gap.or(last.gap.take()));
        }
        None => list.push(Change { edit, gap, codons, effect: Effect::Unknown, is_interruption: false }),
    }
}
