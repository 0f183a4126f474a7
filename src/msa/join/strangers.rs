//! Which sequences are not of the family. The user said that all are, so one is left out only on good evidence.

use anyhow::Result;
use rayon::prelude::*;

use super::posterior::Posterior;
use crate::msa::Method;
use crate::msa::codon::Codon;
use crate::msa::cut::Cut;
use crate::msa::family::{Family, by_distance};
use crate::msa::profile::Profile;
use crate::pair::Aligner;

/// The sequences without a partner share so many comparisons, of which each has at least one and at most so many.
const COMPARISONS: usize = 600;
const MOST_NEIGHBOURS: usize = 12;
/// In nats: what chance seldom gives beyond the control, on average; and how much more than that, over some
/// neighbours in a row, shows a relative.
const CHANCE: f64 = 3.5;
const SHOWN: f64 = 7.0;
/// The control varies by about this share of itself.
const NOISE: f64 = 0.15;
/// With fewer codons, a far relative often shows no more than a stranger does.
const TOO_SHORT_TO_TELL: usize = 70;

/// Whether a sequence belongs to its family.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Kinship {
    Shown,
    /// It is aligned all the same.
    Doubtful,
    /// It shares no column.
    Stranger,
}

/// Compares a sequence with some others. Its own codons in reverse are the control: they are of no family, and
/// have the same length and composition. Faint evidence is not enough for the only one without a partner.
fn judge(own: &[Codon], others: &[&[Codon]], is_the_only_one: bool, method: &Method) -> Result<Kinship> {
    let reversed = Vec::from_iter(own.iter().rev().copied());
    let (both, mut aligner) = ([own, &reversed].map(Profile::of_one), Aligner::new(&method.pairs, None));
    let (mut total, mut best_run) = (0.0, 0_f64);
    for other in others {
        let other = Profile::of_one(other);
        let [real, control] = both.each_ref().map(|own| Posterior::new([own, &other], method, &mut aligner));
        let control = control?.relatedness;
        let excess = real?.relatedness - control - NOISE * control.max(0.0) - CHANCE;
        (total, best_run) = (total + excess, (best_run + excess).max(0.0));
        if best_run >= SHOWN {
            return Ok(Kinship::Shown);
        }
    }
    let is_short =
        own.len() < TOO_SHORT_TO_TELL || others.iter().all(|other| other.len() < TOO_SHORT_TO_TELL);
    Ok(if is_short || total > 0.0 && !is_the_only_one { Kinship::Doubtful } else { Kinship::Stranger })
}

/// For each sequence.
pub fn kinships(family: &Family, Cut { codons, partners }: &Cut, method: &Method) -> Result<Vec<Kinship>> {
    let is_alone = |&index: &usize| partners[index].is_empty() && codons.len() > 1 && !family.is_old(index);
    let alone = Vec::from_iter((0..codons.len()).filter(is_alone));
    let tried = (COMPARISONS / alone.len().max(1)).clamp(1, MOST_NEIGHBOURS);
    let judge = |&index: &usize| {
        let nearest = by_distance(&family.distances, index).into_iter().take(tried);
        judge(
            &codons[index],
            &Vec::from_iter(nearest.map(|other| codons[other].as_slice())),
            alone.len() == 1,
            method,
        )
    };
    let found: Vec<_> = alone.par_iter().map(judge).collect::<Result<_>>()?;
    // In a family whose own members are barely seen to be related, one that is not may be just a little further.
    let count = |kinship: Kinship| found.iter().filter(|&&own| own == kinship).count();
    let is_far_flung = count(Kinship::Shown) > count(Kinship::Stranger);
    let mut kinships = vec![Kinship::Shown; codons.len()];
    for (index, &own) in alone.into_iter().zip(&found) {
        kinships[index] = if is_far_flung && own == Kinship::Stranger { Kinship::Doubtful } else { own };
    }
    Ok(kinships)
}
