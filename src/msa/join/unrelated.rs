//! Finds the sequences that do not belong to the family. The user gave them as a family, so a sequence is left
//! unaligned only on good evidence.

use anyhow::Result;
use rayon::prelude::*;

use super::posterior::Posterior;
use crate::msa::Method;
use crate::msa::codon::Codon;
use crate::msa::cut::Cut;
use crate::msa::family::{Family, by_distance};
use crate::msa::profile::Profile;
use crate::pair::Aligner;

/// The sequences without a partner share a budget of `COMPARISONS` comparisons. Each is compared with at least one
/// neighbour, and at most `MOST_NEIGHBOURS`.
const COMPARISONS: usize = 600;
const MOST_NEIGHBOURS: usize = 12;
/// Thresholds on the log-odds above the control, in nats. Unrelated sequences seldom exceed the control by `CHANCE` on
/// average. A further `SHOWN` against any one neighbour shows homology.
const CHANCE: f64 = 3.5;
const SHOWN: f64 = 6.0;
/// The control's log-odds varies by about this share of its value.
const NOISE: f64 = 0.15;
/// With fewer codons than this, a distant homolog often scores no better than an unrelated sequence.
const TOO_SHORT_TO_TELL: usize = 70;

/// Whether a sequence belongs to its family.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Homology {
    Shown,
    /// Homology is not shown, but the sequence is aligned all the same.
    Doubtful,
    /// The sequence shares no column with any other.
    Unrelated,
}

/// The strength of the evidence that a sequence belongs to the family.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Evidence {
    Clear,
    Faint,
    TooShort,
    Nothing,
}

/// Compares a sequence with some others. The control is the sequence's own codons in reverse order, which are unrelated
/// to the family but have the same length and composition. The first and last codons stay in place, since any two genes
/// share a start and a stop.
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

/// Judges whether each sequence belongs to the family.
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
    // If the family's own members are barely detectable as homologs, a sequence with weaker evidence may just be a
    // little more distant.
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
