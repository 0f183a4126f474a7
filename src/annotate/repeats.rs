//! Chains that only show that a reference has a piece of a repeat, as many a human gene has of an Alu.

use std::cmp::Reverse;
use std::ops::Range;

use super::chains::Chain;
use crate::alignment::Side;
use crate::scan::Reference;

/// A codon is in a repeat if so many chains match it, and as many again for each that matches the reference's usual
/// codon. A gene may have many copies, so those count, up to a limit.
const CROWD: usize = 16;
const MOST_COPIES: usize = 16;

/// For each of some chains, whether it is a repeat's. Such a one matches under half of a reference that has a repeat.
/// It promises no more than the crowd does; or not twice that, and lies mostly in the repeat.
pub fn among<'c>(chains: impl Iterator<Item = &'c Chain>, references: &[Reference]) -> Vec<bool> {
    let mut chains = Vec::from_iter(chains.enumerate());
    let mut is_repeat = vec![false; chains.len()];
    chains.sort_by_key(|(_, chain)| (chain.reference, Reverse(chain.promise)));
    for own in chains.chunk_by(|x, y| x.1.reference == y.1.reference).filter(|own| own.len() > CROWD) {
        let length = references[own[0].1.reference].record.bases.len();
        let mut depths = vec![0; length / 3];
        own.iter().flat_map(|(_, chain)| codons(chain)).for_each(|codon| depths[codon] += 1);
        let usual = *depths.clone().select_nth_unstable(length / 6).1;
        let is_deep = |&codon: &usize| depths[codon] > CROWD * (1 + usual.min(MOST_COPIES));
        let (has_repeat, of_crowd) = ((0..depths.len()).any(|codon| is_deep(&codon)), own[CROWD].1.promise);
        for (index, chain) in own.iter().filter(|(_, chain)| has_repeat && 6 * codons(chain).count() < length)
        {
            is_repeat[*index] = chain.promise <= of_crowd
                || chain.promise < 2 * of_crowd
                    && 2 * codons(chain).filter(is_deep).count() > codons(chain).count();
        }
    }
    is_repeat
}

/// The reference's codons that a chain matches, each once.
fn codons(chain: &Chain) -> impl Iterator<Item = usize> {
    let new = chain.anchors.iter().scan(0, |done, anchor| {
        let Range { start, end } = anchor.span(Side::A);
        Some(start.max(std::mem::replace(done, end.max(*done))) / 3..end / 3)
    });
    new.flatten()
}
