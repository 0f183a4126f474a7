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
/// In nats: what chance seldom gives beyond the control, on average; and how much more than that, beside one
/// neighbour, shows a relative.
const CHANCE: f64 = 3.5;
const SHOWN: f64 = 6.0;
/// The control varies by about this share of itself.
const NOISE: f64 = 0.15;
/// With fewer codons, a far relative often shows no more than an unrelated sequence does.
const TOO_SHORT_TO_TELL: usize = 70;

/// Whether a sequence belongs to its family.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Homology {
    Shown,
    /// It is aligned all the same.
    Doubtful,
    /// It shares no column.
    Unrelated,
}

/// What speaks for a sequence's being of the family.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Evidence {
    Clear,
    Faint,
    TooShort,
    Nothing,
}

/// Compares a sequence with some others. Its own codons in reverse are the control: they are of no family, and
/// have the same length and composition. The first and the last stay, since any two genes share a start and a stop.
fn judge(own: &[Codon], others: &[&[Codon]], method: &Method) -> Result<Evidence> {
    let mut reversed = own.to_vec();
    reversed.get_mut(1..own.len() - 1).unwrap_or_default().reverse();
    let (both, mut aligner) = ([own, &reversed].map(Profile::of_one), Aligner::new(&method.pairs, None));
    let mut total = 0.0;
    for other in others {
        let other = Profile::of_one(other);
        let [real, control] = both.each_ref().map(|own| Posterior::new([own, &other], method, &mut aligner));
        let control = control?.relatedness;
        let excess = real?.relatedness - control - NOISE * control.max(0.0) - CHANCE;
        total += excess;
        if excess >= SHOWN {
            return Ok(Evidence::Clear);
        }
    }
    let is_short =
        own.len() < TOO_SHORT_TO_TELL || others.iter().all(|other| other.len() < TOO_SHORT_TO_TELL);
    Ok(match () {
        _ if is_short => Evidence::TooShort,
        _ if total > 0.0 => Evidence::Faint,
        _ => Evidence::Nothing,
    })
}

/// For each sequence.
pub fn judge_homology(
    family: &Family,
    Cut { codons, partners }: &Cut,
    method: &Method,
) -> Result<Vec<Homology>> {
    let is_alone = |&index: &usize| partners[index].is_empty() && codons.len() > 1 && !family.is_old(index);
    let alone = Vec::from_iter((0..codons.len()).filter(is_alone));
    let tried = (COMPARISONS / alone.len().max(1)).clamp(1, MOST_NEIGHBOURS);
    let judge = |&index: &usize| {
        let nearest = by_distance(&family.distances, index).into_iter().take(tried);
        judge(&codons[index], &Vec::from_iter(nearest.map(|other| codons[other].as_slice())), method)
    };
    let found: Vec<_> = alone.par_iter().map(judge).collect::<Result<_>>()?;
    // In a family whose own members are barely seen to be related, one that shows less may be just a little further.
    let [clear, faint, nothing] = [Evidence::Clear, Evidence::Faint, Evidence::Nothing]
        .map(|kind| found.iter().filter(|&&own| own == kind).count());
    let mut homologies = vec![Homology::Shown; codons.len()];
    for (index, evidence) in alone.into_iter().zip(found) {
        homologies[index] = match evidence {
            Evidence::Clear => Homology::Shown,
            Evidence::TooShort => Homology::Doubtful,
            Evidence::Faint if clear + faint > nothing + 1 => Homology::Doubtful,
            Evidence::Nothing if clear > nothing => Homology::Doubtful,
            _ => Homology::Unrelated,
        };
    }
    Ok(homologies)
}
