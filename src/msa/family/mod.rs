//! Step 1: collects the distinct sequences, puts them on one strand and in a canonical order, and estimates their
//! distances.

mod kmers;
mod standing;
mod strands;

use std::cmp::Reverse;

use anyhow::Result;
use bio::alphabets::dna::revcomp;

use super::codon::Codon;
use super::{Method, limits};
use crate::analysis::Symmetric;
use crate::seq::Strand;
pub use kmers::by_distance;
pub use standing::Standing;

/// One input sequence.
#[derive(Clone, Copy)]
pub struct Given<'a> {
    pub bases: &'a [u8],
    /// Whether the user has declared that the sequence has no frameshift.
    pub is_intact: bool,
    /// The sequence's row, if it belongs to an existing alignment that other sequences are added to.
    pub old_row: Option<&'a [Codon]>,
}

pub struct Family<'a> {
    /// The distinct sequences, longest first.
    pub sequences: Vec<Vec<u8>>,
    pub old_rows: Vec<Option<&'a [Codon]>>,
    pub standings: Vec<Standing>,
    pub distances: Symmetric,
    /// For each input, its index in `sequences` and the strand that is used.
    pub inputs: Vec<(usize, Strand)>,
}

/// Removes duplicates. Returns the inputs that are kept, in canonical order, and each input's index in that list. A
/// copy of an existing row is merged with that row, and a copy of an intact sequence is intact. Inputs with the same
/// bases stay apart only if they are existing rows that differ.
fn distinct(given: &[Given]) -> (Vec<usize>, Vec<usize>) {
    let mut order = Vec::from_iter(0..given.len());
    order.sort_by_key(|&index| {
        let Given { bases, is_intact, old_row } = given[index];
        (Reverse(bases.len()), bases, Reverse(old_row), Reverse(is_intact))
    });
    let (mut kept, mut indexes) = (Vec::new(), vec![0; given.len()]);
    for same in order.chunk_by(|&x, &y| {
        given[x].bases == given[y].bases && given[y].old_row.is_none_or(|row| Some(row) == given[x].old_row)
    }) {
        same.iter().for_each(|&input| indexes[input] = kept.len());
        kept.push(same[0]);
    }
    (kept, indexes)
}

impl<'a> Family<'a> {
    pub fn gather(given: &[Given<'a>], method: &Method) -> Result<Family<'a>> {
        let (kept, first) = distinct(given);
        let unturned = Vec::from_iter(kept.iter().map(|&index| given[index]));
        limits::ensure_alignable(unturned.iter().map(|own| own.bases.len()))?;
        let strands = if method.both_strands {
            strands::choose(&unturned, &method.pairs)?
        } else {
            vec![Strand::Forward; unturned.len()]
        };
        let turn = |(own, &strand): (&Given, _)| {
            if strand == Strand::Forward { own.bases.to_vec() } else { revcomp(own.bases) }
        };
        let bases: Vec<_> = unturned.iter().zip(&strands).map(turn).collect();
        let turned = Vec::from_iter(unturned.iter().zip(&bases).map(|(&own, bases)| Given { bases, ..own }));
        let (kept, second) = distinct(&turned);
        let sequences = Vec::from_iter(kept.iter().map(|&index| bases[index].clone()));
        Ok(Family {
            old_rows: kept.iter().map(|&index| unturned[index].old_row).collect(),
            standings: kept.iter().map(|&index| Standing::of(turned[index], method.code())).collect(),
            distances: kmers::distances(&sequences),
            sequences,
            inputs: first.into_iter().map(|index| (second[index], strands[index])).collect(),
        })
    }

    /// The weight of `witness`'s evidence on the frame of `own`. A nearer witness counts for less, because it is more
    /// likely to share a frameshift with `own`. A near witness is discounted less if it is an ORF from its first codon
    /// and `own` is not, since it then cannot share the frameshift.
    pub fn say(&self, witness: usize, own: usize) -> f32 {
        let is_sounder =
            self.standings[own] < Standing::Started && self.standings[witness] >= Standing::Started;
        let floor = if is_sounder { 0.1 } else { 0.01 };
        (self.distances.get(witness, own) + floor).powi(2) as f32
    }

    pub fn is_old(&self, index: usize) -> bool {
        self.old_rows[index].is_some()
    }
}
