//! The changes from a reference to a query.

use std::ops::Range;

use super::Gene;
use super::change::{Change, Edit, Effect};
use crate::alignment::{Block, Side};
use crate::seq::UNKNOWN;

/// All the changes in a query relative to a reference. Every count, row, sequence and picture in the output is derived
/// from this list.
pub struct Changes<'a> {
    pub gene: Gene<'a>,
    pub query: &'a [u8],
    /// The aligned blocks, with the reference as A and the gaps normalised to agree with `list`.
    pub blocks: Vec<Block>,
    /// The changes, in order. No two changes share a codon.
    pub list: Vec<Change>,
}

impl Changes<'_> {
    /// The nucleotides of one side from the first pair to the last.
    pub fn span(&self, side: Side) -> Range<usize> {
        Block::extent(&self.blocks, side)
    }

    /// The reference position that is aligned with a query position. A position inside an insertion maps to the
    /// insertion point. `None` outside the aligned part.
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

    /// The number of nucleotides in the reference's exons that are lost from the query, or hidden by a run of N.
    pub fn in_absent_exons(&self) -> usize {
        let exons = self.list.iter().filter(|change| change.is_of_exon());
        exons.filter_map(|change| change.gap.as_ref()).map(|gap| gap.lost.len()).sum()
    }

    /// The numerator and denominator of amino-acid identity over the aligned part. The numerator counts the codons that
    /// keep the reference's amino acid. The denominator counts the paired codons whose amino acid is known on both
    /// sides, plus the inserted and deleted codons.
    pub fn residue_counts(&self) -> [usize; 2] {
        let paired = self.blocks.iter().flat_map(|block| self.gene.codons_within(&block.span(Side::A)));
        let residues = paired
            .map(|codon| [self.gene.residue(codon), self.gene.translate_at(codon, &self.facing(codon))]);
        let known = Vec::from_iter(residues.filter(|both| !both.contains(&UNKNOWN)));
        let gaps = self
            .list
            .iter()
            .filter(|change| !change.is_interruption && !change.is_of_exon() && !change.is_unaligned())
            .filter_map(|change| change.gap.as_ref());
        let unpaired: usize = gaps.map(|gap| gap.lost.len().max(gap.gained.len()).div_ceil(3)).sum();
        [known.iter().filter(|[old, new]| old == new).count(), known.len() + unpaired]
    }

    /// The query's letters that are paired with a codon of the reference, with N at each unpaired position.
    pub(super) fn facing(&self, codon: usize) -> [u8; 3] {
        self.gene.spell(codon, |position| {
            let block =
                self.blocks.get(self.blocks.partition_point(|block| block.end()[Side::A] <= position))?;
            Some(self.query[block.at(position.checked_sub(block.start[Side::A])?)[Side::B]])
        })
    }

    /// The query's letters for the codons that a gap touches, with `middle` in place of the gap.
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

    /// The translation of the query's letters for the codons of a change.
    pub(super) fn residues(&self, change: &Change) -> Vec<u8> {
        let letters = self.letters(change);
        let triplets = letters.as_chunks().0.iter().zip(change.codons.start..);
        triplets.map(|(triplet, codon)| self.gene.translate_at(codon, triplet)).collect()
    }
}
