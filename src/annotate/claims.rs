//! Which codons of a sequence are spoken for. A gene in another frame, on the other strand or in an intron takes
//! none of another's.

use std::collections::BTreeMap;
use std::ops::Range;

use crate::scan::shared;
use crate::seq::Strand;

/// Some nucleotides of a strand that are read as codons.
#[derive(Debug, Clone)]
pub struct Codons {
    pub strand: Strand,
    /// Where along the strand, modulo 3, they start.
    pub frame: usize,
    pub span: Range<usize>,
}

/// For each strand and frame, spans that do not overlap: by their start, their end and their owner.
#[derive(Default, Clone)]
pub struct Claims([[BTreeMap<usize, (usize, usize)>; 3]; 2]);

impl Claims {
    /// The claims that overlap some codons, the last first.
    fn over<'a>(&'a self, codons: &'a Codons) -> impl Iterator<Item = (Range<usize>, usize)> + 'a {
        let before = self.0[codons.strand as usize][codons.frame].range(..codons.span.end).rev();
        before
            .map(|(&start, &(end, owner))| (start..end, owner))
            .take_while(|claim| claim.0.end > codons.span.start)
    }

    /// If most of a gene's codons are claimed, the owner of most.
    pub fn owner_of(&self, gene: &[Codons]) -> Option<usize> {
        let mut by_owner = BTreeMap::<usize, usize>::new();
        for codons in gene {
            self.over(codons)
                .for_each(|(span, owner)| *by_owner.entry(owner).or_default() += shared(&span, &codons.span));
        }
        let is_taken =
            2 * by_owner.values().sum::<usize>() > gene.iter().map(|codons| codons.span.len()).sum();
        by_owner.into_iter().rev().max_by_key(|entry| entry.1).filter(|_| is_taken).map(|entry| entry.0)
    }

    /// Gives an owner those of a gene's codons that are still free.
    pub fn add(&mut self, gene: &[Codons], owner: usize) {
        for codons in gene {
            let (taken, mut end) = (Vec::from_iter(self.over(codons).map(|claim| claim.0)), codons.span.end);
            for span in taken.into_iter().chain(std::iter::once(0..codons.span.start)) {
                if span.end < end {
                    self.0[codons.strand as usize][codons.frame].insert(span.end, (end, owner));
                }
                end = span.start.max(codons.span.start);
            }
        }
    }
}
