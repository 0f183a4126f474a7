//! One reference against one strand: all that the dynamic program needs to score a way through them.
//!
//! A *row* is a number of the reference's whole codons, and a *column* is a position on the strand.

use std::cell::Cell;

use super::costs::{self, Costs};
use crate::changes::Gene;
use crate::map::anchor::Ungapped;
use crate::map::species::Species;
use crate::map::species::codon_odds::{
    AMBIGUOUS, CodonOdds, READ_THROUGH_KIND, START_KIND, STEP, STOP_KIND, SYMBOLS, UNKNOWN_KIND,
};
use crate::pair::Ladder;
use crate::seq::nucleotide::differs;
use crate::seq::{Junction, STOP, Source};

pub struct GeneModel<'a> {
    pub gene: Gene<'a>,
    /// The reference's nucleotides before its first whole codon.
    pub head: usize,
    pub strand: &'a [u8],
    pub species: &'a Species,
    pub odds: &'a CodonOdds,
    pub costs: Costs,
    /// The longest intron; 0 if there are none.
    pub max_intron: usize,
    /// The kind of each whole codon of the reference.
    pub kinds: Vec<u8>,
}

impl<'a> GeneModel<'a> {
    /// The odds are those of the divergence that the anchors show.
    pub fn new(
        gene: Gene<'a>,
        strand: &'a [u8],
        anchors: &[Ungapped],
        max_intron: usize,
        species: &'a Species,
        ladder: &Ladder,
    ) -> Self {
        let differences: usize =
            anchors.iter().map(|anchor| anchor.block().count([gene.bases, strand], differs)).sum();
        let pairs: usize = anchors.iter().map(|anchor| anchor.length).sum();
        let odds = species.codon_odds((differences as f64 + 0.5) / (pairs as f64 + 10.0), ladder);
        let head = gene.start_of(gene.codons_within(&(0..gene.bases.len())).start);
        let kind = |codon: &[u8]| match usize::from(species.symbols.get(codon)) {
            AMBIGUOUS => UNKNOWN_KIND as u8,
            _ if gene.code.translate(codon) == STOP => READ_THROUGH_KIND as u8,
            number => number as u8,
        };
        let mut kinds = Vec::from_iter(gene.bases[head..].chunks_exact(3).map(kind));
        let last = kinds.len() - 1;
        for (row, kind, is_there) in [(0, START_KIND, gene.has_start), (last, STOP_KIND, gene.has_stop)] {
            kinds[row] = if is_there { kind as u8 } else { kinds[row] };
        }
        GeneModel {
            gene,
            head,
            strand,
            species,
            odds,
            costs: Costs::new(odds.divergence, max_intron > 0, strand.len()),
            max_intron,
            kinds,
        }
    }

    pub fn rows(&self) -> usize {
        self.kinds.len()
    }

    /// The symbol of the triplet that starts at a position.
    #[inline]
    pub fn symbol_at(&self, position: usize) -> usize {
        self.strand
            .get(position..position + 3)
            .map_or(AMBIGUOUS, |triplet| self.species.symbols.get(triplet).into())
    }

    pub fn is_stop_at(&self, position: usize) -> bool {
        self.strand
            .get(position..position + 3)
            .is_some_and(|triplet| self.gene.code.translate(triplet) == STOP)
    }

    /// The score of the reference's codon after `row` against a symbol.
    #[inline]
    pub fn score(&self, row: usize, symbol: usize) -> i32 {
        STEP * i32::from(self.odds.steps[usize::from(self.kinds[row])][symbol])
    }

    /// Its scores against all symbols, in [`STEP`]s.
    pub fn steps(&self, row: usize) -> [i8; SYMBOLS] {
        let mut steps = self.odds.steps[usize::from(self.kinds[row])];
        let is_near_end = row < costs::NEAR_END || row + costs::NEAR_END >= self.rows();
        let cost = if is_near_end { costs::STOP_NEAR_END } else { self.costs.stop };
        for &stop in &self.odds.stops {
            steps[stop] = if STEP * i32::from(steps[stop]) == -costs::STOP {
                (-cost / STEP) as i8
            } else {
                steps[stop]
            };
        }
        steps
    }

    pub fn is_unknown(&self, row: usize) -> bool {
        usize::from(self.kinds[row]) == UNKNOWN_KIND
    }

    /// The introns that the reference's annotation has.
    pub fn known_introns(&self) -> &'a [Junction] {
        if self.max_intron > 0 { &self.gene.coding.junctions } else { &[] }
    }

    /// The cost of an intron where the reference has none, or is not known to have one.
    pub fn new_intron_cost(&self) -> i32 {
        let novelty = if self.gene.coding.source == Source::Annotation { costs::NOVEL_INTRON } else { 0 };
        self.species.introns.opening + novelty
    }

    /// What it costs for the alignment to start at a cell. A query that starts just where the reference does, as a CDS
    /// does, gains as much as a stop codon would give.
    pub fn start_cost(&self, row: usize, column: usize) -> i32 {
        match (row, column) {
            (0, 0) => -costs::STOP_CODON,
            (0, _) | (_, 0..3) => 0,
            _ => self.costs.clip,
        }
    }

    /// What it costs for the alignment to end at a cell. A protein has no stop of its own, so a stop may follow it.
    pub fn end_cost(&self, row: usize, column: usize) -> i32 {
        match (self.rows() - row, self.strand.len() - column) {
            (0, 0) => -costs::STOP_CODON,
            (0, _) if !self.gene.has_stop && self.is_stop_at(column) => -costs::STOP_CODON,
            (0, _) | (_, 0..3) => 0,
            _ => self.costs.clip,
        }
    }
}

/// Remembers the latest stretch without a stop in each frame, so that a long ORF is not read again for every cell.
#[derive(Default)]
pub struct OpenFrames([Cell<[usize; 2]>; 3]);

impl OpenFrames {
    /// Whether no stop codon starts between two positions, in the frame of the first.
    pub fn is_open(&self, model: &GeneModel, start: usize, end: usize) -> bool {
        let (known, end) = (&self.0[start % 3], start + (end - start).next_multiple_of(3));
        let ([first, last], mut reached) = (known.get(), end);
        while reached > start && !model.is_stop_at(reached - 3) {
            reached = if first < reached && reached <= last { first } else { reached - 3 };
        }
        known.set([reached, end]);
        reached <= start
    }
}
