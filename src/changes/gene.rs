//! A reference as numbered codons.

use std::ops::Range;

use crate::seq::nucleotide::{base_set, is_definite, readings, spelled};
use crate::seq::{Cds, Coding, GeneticCode, STOP, Source, UNKNOWN};

static PLAIN: Coding = Coding::PLAIN;

/// A reference whose codons are numbered from 0. An incomplete codon at either end is padded with N, and is numbered
/// too.
#[derive(Clone, Copy)]
pub struct Gene<'a> {
    pub bases: &'a [u8],
    pub code: &'a GeneticCode,
    pub coding: &'a Coding,
    /// The number of nucleotides that the first codon lacks.
    lacking: usize,
    /// Whether the first codon is the gene's start codon, and whether the last codon is its stop codon.
    pub has_start: bool,
    pub has_stop: bool,
}

impl<'a> Gene<'a> {
    pub fn new(cds: Cds<'a>, code: &'a GeneticCode) -> Self {
        let has_stop = cds.tail() == 0
            && cds.core_bases().last_chunk::<3>().is_some_and(|last| code.translate_last(last) == STOP);
        // A fragment may begin with an alternative start codon by chance, so alternative starts count only in a whole
        // gene.
        let is_start = |first: &[u8; 3]| first == b"ATG" || (has_stop && code.is_start(first));
        let has_start = cds.head() == 0 && cds.bases.first_chunk().is_some_and(is_start);
        Gene { bases: cds.bases, code, coding: &PLAIN, lacking: (3 - cds.head()) % 3, has_start, has_stop }
    }

    /// Adds the annotation from the reference's file, such as recoded codons and ribosomal slips.
    pub fn with(self, coding: &'a Coding) -> Self {
        let is_recoded = coding.recoded_at(self.bases.len().saturating_sub(3)).is_some();
        Gene { coding, has_stop: self.has_stop && !is_recoded, ..self }
    }

    /// Whether the reference came from a protein, so that only the translation of its codons is known.
    pub fn is_protein(&self) -> bool {
        self.coding.source == Source::Protein
    }

    pub fn codon_count(&self) -> usize {
        self.codons_over(&(0..self.bases.len())).end
    }

    /// The codon that holds a position.
    pub fn codon_of(&self, position: usize) -> usize {
        (position + self.lacking) / 3
    }

    /// How many nucleotides of its codon come before a position.
    pub fn phase(&self, position: usize) -> usize {
        (position + self.lacking) % 3
    }

    /// The codons that a span touches. An empty span touches the codon that it splits, if any.
    pub fn codons_over(&self, span: &Range<usize>) -> Range<usize> {
        self.codon_of(span.start)..self.codon_of(span.end + 2)
    }

    /// The codons that lie wholly in a span.
    pub fn codons_within(&self, span: &Range<usize>) -> Range<usize> {
        self.codon_of(span.start + 2)..self.codon_of(span.end)
    }

    /// The number of nucleotides before a codon.
    pub fn start_of(&self, codon: usize) -> usize {
        (3 * codon).saturating_sub(self.lacking).min(self.bases.len())
    }

    /// Builds a triplet by calling `letter` on each position of a codon. A position with no letter gets N.
    pub fn spell(&self, codon: usize, letter: impl Fn(usize) -> Option<u8>) -> [u8; 3] {
        [0, 1, 2].map(|phase| (3 * codon + phase).checked_sub(self.lacking).and_then(&letter).unwrap_or(b'N'))
    }

    pub fn triplet(&self, codon: usize) -> [u8; 3] {
        self.spell(codon, |position| self.bases.get(position).copied())
    }

    pub fn is_start(&self, codon: usize) -> bool {
        self.has_start && codon == 0
    }

    /// The amino acid that a triplet codes for at this codon's position. Any start codon gives M at the start. A
    /// recoded codon, such as TGA for selenocysteine, keeps its meaning if the triplet is unchanged.
    pub fn translate_at(&self, codon: usize, triplet: &[u8; 3]) -> u8 {
        match self.coding.recoded_at(self.start_of(codon)) {
            _ if self.is_start(codon) && self.code.is_start(triplet) => b'M',
            Some(residue) if *triplet == self.triplet(codon) => residue,
            _ if self.has_stop && self.start_of(codon + 1) == self.bases.len() => {
                self.code.translate_last(triplet)
            }
            _ => self.code.translate(triplet),
        }
    }

    pub fn residue(&self, codon: usize) -> u8 {
        if self.is_start(codon) { b'M' } else { self.translate_at(codon, &self.triplet(codon)) }
    }

    /// Whether a triplet certainly codes for a different amino acid than the reference's codon does.
    pub fn rules_out(&self, codon: usize, triplet: [u8; 3]) -> bool {
        let (own, residue) = (self.triplet(codon), self.residue(codon));
        match self.translate_at(codon, &triplet) {
            STOP if residue == UNKNOWN => true,
            _ if residue == UNKNOWN => {
                (0..3).any(|place| base_set(own[place]) & base_set(triplet[place]) == 0)
            }
            UNKNOWN => readings(triplet).all(|number| self.translate_at(codon, &spelled(number)) != residue),
            other => other != residue,
        }
    }

    /// How many nucleotides of a span are not in a codon of unknown meaning, such as a protein's X.
    pub fn known_nucleotides(&self, span: Range<usize>) -> usize {
        // Only an ambiguous codon and a recoded codon can be unknown.
        let is_plain = self.coding.recoded.is_empty()
            && self.bases[span.clone()].iter().fold(true, |all, &base| all & is_definite(base));
        let codons = if is_plain { 0..0 } else { self.codons_within(&span) };
        span.len() - 3 * codons.filter(|&codon| self.residue(codon) == UNKNOWN).count()
    }

    /// The number of a codon in the output, where the first whole codon is 1.
    pub fn number(&self, codon: usize) -> usize {
        codon + usize::from(self.lacking == 0)
    }
}
