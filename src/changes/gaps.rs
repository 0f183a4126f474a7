//! Normalises an alignment's gaps before changes are read from it.

use super::Gene;
use crate::alignment::{Block, Side};

/// If both sequences have the same number of unpaired nucleotides, and no more than this, their codons are still taken
/// to face each other.
pub const SHORT_HOLE: usize = 15;

/// An equivalent alignment in which no two gaps touch the same codon. Gaps with no whole codon paired between them are
/// merged. Each gap is shifted as far toward the 3' end as it can go, as HGVS requires.
pub fn normalize_gaps(gene: &Gene, query: &[u8], blocks: &[Block]) -> Vec<Block> {
    let (bases, mut blocks) = ([gene.bases, query], without_islands(gene, blocks));
    loop {
        for index in 1..blocks.len() {
            let [before, after] = narrowed(blocks[index - 1], blocks[index], bases);
            let [_, steps] = if before.end() == after.start { [0, 0] } else { before.play(after, bases) };
            (blocks[index - 1], blocks[index]) =
                (before.prefix(before.length + steps), after.suffix(after.length - steps));
        }
        let joined = Block::joined(blocks);
        blocks = without_islands(gene, &joined);
        if blocks.len() == joined.len() {
            return blocks;
        }
    }
}

fn without_islands(gene: &Gene, blocks: &[Block]) -> Vec<Block> {
    let is_kept = |&(index, block): &(usize, &Block)| {
        index == 0 || index + 1 == blocks.len() || !gene.codons_within(&block.span(Side::A)).is_empty()
    };
    blocks.iter().enumerate().filter(is_kept).map(|(_, &block)| block).collect()
}

/// Extends two blocks into the unpaired hole between them, for as long as the letters are equal. A short hole of the
/// same length in both sequences is paired completely.
fn narrowed(before: Block, after: Block, [reference, query]: [&[u8]; 2]) -> [Block; 2] {
    let [lost, gained] = before.gaps_to(after);
    let room = lost.min(gained);
    let is_equal = |&[a, b]: &[usize; 2]| reference[a] == query[b];
    let ahead = match lost == gained && room <= SHORT_HOLE {
        true => room,
        false => Block { start: before.end(), length: room }.pairs().take_while(is_equal).count(),
    };
    let behind =
        after.grown_back(room - ahead).prefix(room - ahead).pairs().rev().take_while(is_equal).count();
    [before.prefix(before.length + ahead), after.grown_back(behind)]
}
