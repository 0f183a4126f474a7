//! Chains that only show that a reference has a piece of a repeat, as many a human gene has of an Alu.

use std::cmp::Reverse;

use super::chains::Chain;
use crate::alignment::{Block, Side};
use crate::scan::Reference;

/// A codon is in a repeat if so many chains match it, and as many again for each that matches the reference's usual
/// codon. A gene may have many copies, so those count, up to a limit.
const CROWD: usize = 16;
const MOST_COPIES: usize = 16;

/// For each of some chains, whether it is a repeat's: it spans under half its reference, lies mostly in a repeat, and
/// does not promise twice what the crowd does.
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
        for (index, chain) in own {
            is_repeat[*index] = 2 * chain.span(Side::A).len() < length
                && chain.promise < 2 * own[CROWD].1.promise
                && 2 * codons(chain).filter(is_deep).count() > codons(chain).count();
        }
    }
    is_repeat
}

fn codons(chain: &Chain) -> impl Iterator<Item = usize> {
    let of_anchor = |anchor: &Block| anchor.start[Side::A] / 3..anchor.end()[Side::A] / 3;
    chain.anchors.iter().flat_map(of_anchor)
}
