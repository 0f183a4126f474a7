//! Reads the list of changes off an alignment.

use super::change::{Change, Edit, Effect};
use super::list::Changes;
use super::{Gene, effect, gaps};
use crate::alignment::{Block, Side};
use crate::seq::STOP;
use crate::seq::nucleotide::base_set;

/// Whether the query's letter is a change. N is not a change, nor is a base that an ambiguous reference letter allows.
fn is_change(old: u8, new: u8) -> bool {
    old != new && new != b'N' && base_set(new) & !base_set(old) != 0
}

impl<'a> Changes<'a> {
    /// Lists the changes in an alignment of at least one block, in which the reference is A.
    pub fn new(gene: Gene<'a>, query: &'a [u8], blocks: &[Block]) -> Self {
        let blocks = gaps::normalize_gaps(&gene, query, blocks);
        let (changes, mut list) = (Changes { gene, query, blocks, list: Vec::new() }, Vec::new());
        let mut last_judged = (usize::MAX, false);
        let mut differs = |&[a, b]: &[usize; 2]| match gene.is_protein() {
            true => {
                let codon = gene.codon_of(a);
                if last_judged.0 != codon {
                    last_judged = (codon, gene.rules_out(codon, changes.facing(codon)));
                }
                last_judged.1
            }
            // The reference's N stands for any base, but cannot make a stop codon inside the gene.
            false if gene.bases[a] == b'N' => {
                let codon = gene.codon_of(a);
                codon + 1 < gene.codon_count() && gene.code.translate(&changes.facing(codon)) == STOP
            }
            false => is_change(gene.bases[a], query[b]),
        };
        for (index, block) in changes.blocks.iter().enumerate() {
            let letters = gene.bases[block.span(Side::A)].iter().zip(&query[block.span(Side::B)]);
            let unequal =
                block.pairs().zip(letters).filter(|(_, (old, new))| old != new || gene.is_protein());
            for [a, b] in unequal.map(|(pair, _)| pair).filter(&mut differs) {
                add(&gene, Edit { lost: a..a + 1, gained: b..b + 1 }, false, &mut list);
            }
            if let Some(next) = changes.blocks.get(index + 1) {
                let [lost, gained] = Side::BOTH.map(|side| block.end()[side]..next.start[side]);
                add(&gene, Edit { lost, gained }, true, &mut list);
            }
        }
        for change in &mut list {
            (change.effect, change.is_interruption) = effect::of(&changes, change);
        }
        Changes { list, ..changes }
    }
}

/// Merges an edit into the last change if the two share a codon. Otherwise the edit starts a new change.
fn add(gene: &Gene, edit: Edit, is_gap: bool, list: &mut Vec<Change>) {
    let (codons, gap) = (gene.codons_over(&edit.lost), is_gap.then(|| edit.clone()));
    match list.last_mut().filter(|last| codons.start < last.codons.end) {
        Some(last) => {
            (last.edit.lost.end, last.edit.gained.end) = (edit.lost.end, edit.gained.end);
            (last.codons.end, last.gap) = (codons.end, gap.or(last.gap.take()));
        }
        None => list.push(Change { edit, gap, codons, effect: Effect::Unknown, is_interruption: false }),
    }
}
