//! Which sequences are not of the family.

use anyhow::Result;
use rayon::prelude::*;

use super::posterior::Posterior;
use crate::msa::Method;
use crate::msa::cut::Cut;
use crate::msa::family::{Family, by_distance};
use crate::msa::group::Group;
use crate::msa::profile::Profile;
use crate::pair::Aligner;

/// How many neighbours a doubtful sequence is compared with.
const NEIGHBOURS_TRIED: usize = 24;
/// Unrelated genes gain up to so many nats of relatedness for each codon beyond the first so many.
const CHANCE_PER_CODON: f64 = 0.2;
const TOO_SHORT_TO_TELL: f64 = 45.0;

/// For each sequence, whether it matches a neighbour better than unrelated ones do.
pub fn relatives(family: &Family, Cut { codons, partners }: &Cut, method: &Method) -> Result<Vec<bool>> {
    let profile = |index: usize| Profile::new(&Group::of_one(index, codons[index].len()), codons);
    let has_relative = |index: usize| {
        if !partners[index].is_empty() || codons.len() == 1 {
            return Ok(true);
        }
        let (own, mut aligner) = (profile(index), Aligner::new(&method.pairs, None));
        for other in by_distance(&family.distances, index).into_iter().take(NEIGHBOURS_TRIED) {
            let needed =
                CHANCE_PER_CODON * (codons[index].len().min(codons[other].len()) as f64 - TOO_SHORT_TO_TELL);
            if Posterior::new([&own, &profile(other)], method, &mut aligner)?.relatedness >= needed {
                return Ok(true);
            }
        }
        Ok(false)
    };
    (0..codons.len()).into_par_iter().map(has_relative).collect()
}
