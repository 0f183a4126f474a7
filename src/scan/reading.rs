//! A query read in its reference's frame.

use std::ops::Range;

use crate::alignment::{Block, Side};
use crate::seq::nucleotide::{differs, matches};
use crate::seq::{GeneticCode, UNKNOWN};

/// Of a longer frameshift against a distant reference, the whole codons may never have been the query's.
const LONGEST_SURE_LOSS: usize = 12;

fn is_distant(bases: [&[u8]; 2], blocks: &[Block]) -> bool {
    9 * Block::count_all(blocks, bases, differs) > Block::count_all(blocks, bases, matches)
}

/// The aligned part of a query with its frameshifts undone: N for what was lost, and nothing for what was
/// gained. N fills a codon that an end cuts.
pub struct Reading {
    /// Whole codons.
    bases: Vec<u8>,
    /// Those of them that no end cuts.
    uncut: Range<usize>,
    /// For each base, the number of the reference's nucleotides before it, and whether it is inserted there.
    places: Vec<(usize, bool)>,
}

/// One codon of a [`Reading`].
pub struct Codon<'a> {
    pub bases: &'a [u8; 3],
    /// The reference's codon, from 0, that it stands for or is inserted at.
    pub number: usize,
    pub is_inserted: bool,
}

impl Reading {
    /// From at least one block, with the reference as A.
    pub(super) fn new(
        bases @ [reference, query]: [&[u8]; 2],
        blocks: &[Block],
        code: &GeneticCode,
    ) -> Reading {
        let mut reading = Reading { bases: Vec::new(), uncut: 0..0, places: Vec::new() };
        let (start, end) = (blocks[0].start[Side::A], blocks[blocks.len() - 1].end()[Side::A]);
        reading.add_lost(start - start % 3..start);
        let (mut lone, is_distant) = (Vec::new(), is_distant(bases, blocks));
        for (index, &block) in blocks.iter().enumerate() {
            reading.bases.extend(&query[block.start[Side::B]..block.end()[Side::B]]);
            reading.places.extend(block.pairs().map(|at| (at[Side::A], false)));
            let Some(&next) = blocks.get(index + 1) else { break };
            let ([lost, gained], [place, in_query]) = (block.gaps_to(next), block.end());
            let kept = if block.is_in_frame_with(next) { gained } else { gained.min(lost) };
            reading.bases.extend(&query[in_query..in_query + kept]);
            reading.places.extend(std::iter::repeat_n((place, true), kept));
            if !block.is_in_frame_with(next) {
                lone.extend((lost == 1 && gained == 0).then_some((reading.bases.len(), reference[place])));
                let unmatched = lost - kept;
                let is_doubtful = unmatched > LONGEST_SURE_LOSS && is_distant;
                reading.add_lost(
                    place + kept..place + kept + if is_doubtful { unmatched % 3 } else { unmatched },
                );
            }
        }
        reading.uncut = (start % 3).next_multiple_of(3)..reading.bases.len() / 3 * 3;
        reading.add_lost(end..end.next_multiple_of(3));
        reading.settle_lost(lone, code);
        reading
    }

    fn add_lost(&mut self, places: Range<usize>) {
        self.bases.extend(places.clone().map(|_| b'N'));
        self.places.extend(places.map(|place| (place, false)));
    }

    /// Moves each lone N that stands for a lost base along the run of that base, to where its
    /// codon still has one meaning, if there is such a place. Nobody can tell which base of a run was lost.
    fn settle_lost(&mut self, lone: Vec<(usize, u8)>, code: &GeneticCode) {
        for (index, lost) in lone {
            let run = self.bases[index + 1..].iter().take_while(|&&letter| letter == lost).count();
            let is_known = |&place: &usize| {
                let letter = |at: usize| {
                    self.bases[if at == place {
                        index
                    } else if (index..place).contains(&at) {
                        at + 1
                    } else {
                        at
                    }]
                };
                code.translate(&[0, 1, 2].map(|phase| letter(place / 3 * 3 + phase))) != UNKNOWN
            };
            if let Some(place) = (index..=index + run).find(is_known) {
                self.bases.swap(index, place);
            }
        }
    }

    /// The corrected sequence, from its first whole codon to its last.
    pub fn corrected(&self) -> &[u8] {
        self.bases.get(self.uncut.clone()).unwrap_or_default()
    }

    /// The codons in order. One that a gap splits goes with its middle base.
    pub fn codons(&self) -> impl Iterator<Item = Codon<'_>> {
        let codons = self.bases.as_chunks().0.iter().zip(self.places.as_chunks::<3>().0);
        codons.map(|(bases, &[_, (place, is_inserted), _])| Codon { bases, number: place / 3, is_inserted })
    }

    /// The codon that holds the base paired with one position of the reference.
    pub(super) fn codon_at(&self, position: usize) -> &[u8] {
        let index =
            self.places.partition_point(|&(place, is_inserted)| (place, !is_inserted) < (position, true));
        &self.bases[index / 3 * 3..][..3]
    }
}
