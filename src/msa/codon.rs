//! What one column of one row holds.

use crate::seq::nucleotide::{self, GAP, base_set};

/// The letter that marks a missing nucleotide in a broken codon.
pub const FILLER: u8 = b'!';

/// Three letters, of which one or two may be fillers; or three gaps.
pub type Codon = [u8; 3];

pub const GAP_CODON: Codon = [GAP; 3];

pub fn is_broken(codon: &Codon) -> bool {
    codon.contains(&FILLER)
}

/// Builds a codon from a shape such as `..!`, by replacing the dots with `bases` in order.
pub fn shaped(shape: &str, bases: &[u8]) -> Codon {
    let mut bases = bases.iter().copied();
    [0, 1, 2].map(|place| (shape.as_bytes()[place] == b'.').then(|| bases.next()).flatten().unwrap_or(FILLER))
}

/// A codon that starts with these one to three bases, padded with fillers.
pub fn starting_with(bases: &[u8]) -> Codon {
    shaped("...", bases)
}

pub fn ending_in(bases: &[u8]) -> Codon {
    shaped(["!!.", "!..", "..."][bases.len() - 1], bases)
}

/// The nucleotides of some codons.
pub fn letters(codons: &[Codon]) -> impl Iterator<Item = u8> + '_ {
    codons.as_flattened().iter().copied().filter(|&letter| letter != FILLER && letter != GAP)
}

/// The numbers of the codons that an ambiguous or broken codon may stand for. A filler stands for any base.
pub fn readings(codon: &Codon) -> impl Iterator<Item = usize> + Clone + use<> {
    nucleotide::readings(codon.map(|letter| if letter == FILLER { b'N' } else { letter }))
}

/// The codon's number, if the codon has three unambiguous bases.
#[inline]
pub fn number(codon: &Codon) -> Option<usize> {
    let sets = codon.map(base_set);
    let [x, y, z] = sets.map(|set| set.trailing_zeros() as usize);
    sets.iter().all(|set| set.is_power_of_two()).then_some(16 * x + 4 * y + z)
}
