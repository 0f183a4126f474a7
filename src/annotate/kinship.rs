//! References that are not each a gene of their own.

use std::collections::{HashMap, HashSet};

use crate::scan::Reference;

/// Two CDS that share so many nucleotides letter for letter share an exon. Proteins need twice as many.
const SHARED_EXON: usize = 60;

/// For each reference, the first that is identical to it.
pub fn first_twins(references: &[Reference]) -> Vec<usize> {
    let mut firsts = HashMap::new();
    let twins = references.iter().enumerate().map(|(index, reference)| {
        let coding = &reference.record.coding;
        *firsts.entry((&reference.record.bases, coding.junctions.len(), coding.slips.len())).or_insert(index)
    });
    twins.collect()
}

/// Whether one is the start or the end of the other, as a gene is that is read from a second start, or up to a slip.
pub fn is_nested(inner: &Reference, outer: &Reference) -> bool {
    let [inner, outer] = [inner, outer].map(|reference| &reference.record.bases);
    let equal = |pairs: &mut dyn Iterator<Item = (&u8, &u8)>| pairs.take_while(|(x, y)| x == y).count();
    let at_start = || equal(&mut inner.iter().zip(outer));
    let at_end = || equal(&mut inner.iter().rev().zip(outer.iter().rev()));
    inner.len() < outer.len() && 10 * at_start().max(at_end()) >= 9 * inner.len()
}

/// Whether two references seem to be spliced from one gene.
pub fn share_an_exon(one: &Reference, other: &Reference) -> bool {
    let length = SHARED_EXON << u8::from(one.record.coding.source == crate::seq::Source::Protein);
    let words: HashSet<_> = one.record.bases.chunks_exact(length / 2).collect();
    let is_shared = |word: &[u8]| words.contains(&word[..length / 2]) && words.contains(&word[length / 2..]);
    other.record.bases.windows(length).any(is_shared)
}
