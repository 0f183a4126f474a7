//! A query read in its reference's frame.

use std::ops::Range;

use super::Gene;
use super::change::{Change, Edit, Effect};
use super::gaps::SHORT_HOLE;
use super::list::Changes;
use crate::alignment::{Block, Side};
use crate::seq::nucleotide::{differs, matches};
use crate::seq::{STOP, UNKNOWN};

/// The longest frameshifting deletion, in nucleotides, that is filled completely with N if the reference is distant.
/// The query may never have had the whole codons of a longer deletion. Tuned on the nifH reads.
const LONGEST_SURE_LOSS: usize = 12;

/// The aligned part of a query with its frameshifts and interruptions undone. Deleted nucleotides become N, and
/// inserted nucleotides are removed. A codon that an end of the alignment cuts is padded with N.
pub struct Mended<'a> {
    gene: Gene<'a>,
    codons: Vec<[u8; 3]>,
    /// For each codon, the reference's codon that it corresponds to. `None` for an inserted codon.
    places: Vec<Option<usize>>,
    /// The range of `codons` that neither end of the alignment cuts.
    uncut: Range<usize>,
    /// The number of the query's nucleotides that have no counterpart in the reference.
    pub inserted: usize,
}

impl<'a> Changes<'a> {
    pub fn mended(&self) -> Mended<'a> {
        let (gene, span) = (self.gene, self.span(Side::A));
        let mut mended = Mended { gene, codons: Vec::new(), places: Vec::new(), uncut: 0..0, inserted: 0 };
        let (all, is_distant) = (gene.codons_over(&span), self.is_distant());
        let (mut done, mut lone) = (all.start, Vec::new());
        for change in &self.list {
            (done..change.codons.start).for_each(|codon| mended.push(self.facing(codon), Some(codon)));
            let first = mended.codons.len();
            match &change.gap {
                Some(gap) => self.mend_gap(change, gap, is_distant, &mut mended),
                None => mended.push(self.facing(change.codons.start), Some(change.codons.start)),
            }
            // Mending must not create a stop codon, so a stop is masked unless the list of changes or the reference has
            // it.
            let has_stop =
                change.codons.clone().any(|codon| gene.code.translate(&gene.triplet(codon)) == STOP);
            if !has_stop && (change.effect != Effect::Stop || change.is_interruption) {
                let stops =
                    mended.codons[first..].iter_mut().filter(|codon| gene.code.translate(*codon) == STOP);
                stops.for_each(|codon| *codon = *b"NNN");
            }
            if let Some(Edit { lost, .. }) = change
                .gap
                .as_ref()
                .filter(|gap| (gap.lost.len(), gap.gained.len()) == (1, 0) && change.effect != Effect::Slip)
            {
                lone.push((3 * first + gene.phase(lost.start), gene.bases[lost.start]));
            }
            done = change.codons.end;
        }
        (done..all.end).for_each(|codon| mended.push(self.facing(codon), Some(codon)));
        let is_cut = [span.start, span.end].map(|edge| usize::from(gene.phase(edge) != 0));
        mended.uncut = is_cut[0]..mended.codons.len() - is_cut[1];
        lone.into_iter().for_each(|(index, letter)| mended.fill_lost(index, letter));
        mended
    }

    fn is_distant(&self) -> bool {
        let bases = [self.gene.bases, self.query];
        9 * Block::count_all(&self.blocks, bases, differs) > Block::count_all(&self.blocks, bases, matches)
    }

    fn mend_gap(&self, change: &Change, gap: &Edit, is_distant: bool, mended: &mut Mended) {
        let (lost, gained) = (gap.lost.len(), &self.query[gap.gained.clone()]);
        let (kept, unmatched) = match gap.shifts_frame() {
            _ if change.is_interruption => (0, lost),
            true => (gained.len().min(lost), lost.saturating_sub(gained.len())),
            false => (gained.len(), 0),
        };
        let filled = if unmatched > LONGEST_SURE_LOSS && is_distant { unmatched % 3 } else { unmatched };
        // Nucleotides that a slipping ribosome reads twice are not lost, so they are copied from the reference.
        let filling = match change.effect {
            Effect::Slip => self.gene.bases[gap.lost.start + kept..][..filled].to_vec(),
            _ => b"N".repeat(filled),
        };
        let letters = self.around(gap, &[&gained[..kept], &filling].concat());
        let (phase, facing) =
            (self.gene.phase(gap.lost.start), if lost <= SHORT_HOLE { kept.min(lost) } else { 0 });
        mended.inserted += if change.effect == Effect::Slip { 0 } else { gained.len() - facing };
        // A codon is assigned to the reference's codon that its middle base faces.
        for (index, &codon) in letters.as_chunks().0.iter().enumerate() {
            let place = match (3 * index + 1).checked_sub(phase) {
                Some(middle) if middle >= kept + filled => Some(change.codons.end - 1),
                Some(middle) if (facing..kept).contains(&middle) => None,
                _ => Some(change.codons.start + index),
            };
            mended.push(codon, place);
        }
    }
}

impl Mended<'_> {
    fn push(&mut self, codon: [u8; 3], place: Option<usize>) {
        self.codons.push(codon);
        self.places.push(place);
    }

    /// Moves the N that stands for a deleted base back along a homopolymer run of that base. The N goes to the first
    /// position at which its codon still translates unambiguously, if there is such a position. Any position is as
    /// valid as another, since nobody can tell which base of a run was deleted.
    fn fill_lost(&mut self, index: usize, lost: u8) {
        let (code, bases) = (self.gene.code, self.codons.as_flattened_mut());
        let run = bases[..index].iter().rev().take_while(|&&letter| letter == lost).count();
        for place in index - run..index {
            bases.swap(index, place);
            let [there, here] = [place, index].map(|at| code.translate(&bases[at / 3 * 3..]));
            if there != UNKNOWN && here != STOP {
                return;
            }
            bases.swap(index, place);
        }
    }

    /// The corrected sequence, from its first whole codon to its last.
    pub fn corrected(&self) -> &[u8] {
        self.codons.get(self.uncut.clone()).unwrap_or_default().as_flattened()
    }

    /// The translation of the corrected sequence.
    pub fn protein(&self) -> Vec<u8> {
        self.uncut.clone().map(|index| self.residue(index)).collect()
    }

    fn residue(&self, index: usize) -> u8 {
        match self.places[index].filter(|&codon| index == 0 || codon > 0) {
            Some(codon) => self.gene.translate_at(codon, &self.codons[index]),
            None => self.gene.code.translate(&self.codons[index]),
        }
    }

    /// For each whole codon of the reference, the query's corresponding codon, if the query has one.
    pub fn stacked(&self) -> Vec<Option<[u8; 3]>> {
        let whole = self.gene.codons_within(&(0..self.gene.bases.len()));
        let mut row = vec![None; whole.len()];
        for (&codon, place) in self.codons.iter().zip(&self.places) {
            if let Some(place) = place.filter(|place| whole.contains(place)) {
                row[place - whole.start] = Some(codon);
            }
        }
        row
    }
}
