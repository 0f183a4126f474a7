//! An alignment as its ungapped blocks, which is the easier form to edit.

use std::ops::Range;

use super::{Column, Path, Side};

/// An ungapped block: consecutive pairs of aligned nucleotides.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Block {
    /// The number of nucleotides of A and of B before the block.
    pub start: [usize; 2],
    pub length: usize,
}

impl Block {
    /// The number of nucleotides of A and of B up to the end of the block.
    pub fn end(self) -> [usize; 2] {
        self.at(self.length)
    }

    /// The positions of the pair that lies `offset` columns into the block.
    pub fn at(self, offset: usize) -> [usize; 2] {
        self.start.map(|start| start + offset)
    }

    /// The block's positions in one sequence.
    pub fn span(self, side: Side) -> Range<usize> {
        self.start[side]..self.end()[side]
    }

    /// The block's diagonal: its position in B minus its position in A.
    pub fn diagonal(self) -> isize {
        self.start[Side::B] as isize - self.start[Side::A] as isize
    }

    /// Whether the gaps between the two blocks add up to whole codons.
    pub fn is_in_frame_with(self, other: Block) -> bool {
        (self.diagonal() - other.diagonal()) % 3 == 0
    }

    /// The positions in A and B of each pair in the block.
    pub fn pairs(self) -> impl DoubleEndedIterator<Item = [usize; 2]> {
        (0..self.length).map(move |offset| self.at(offset))
    }

    /// The number of the block's pairs of letters that pass `is_counted`.
    #[inline]
    pub fn count(self, bases: [&[u8]; 2], is_counted: impl Fn(u8, u8) -> bool) -> usize {
        let [a, b] = Side::BOTH.map(|side| &bases[side][self.start[side]..self.end()[side]]);
        // Byte-sized sums take the fewest instructions, and a chunk is too short to overflow a byte.
        let count = |(a, b): (&[u8], &[u8])| {
            a.iter().zip(b).fold(0_u8, |sum, (&x, &y)| sum + u8::from(is_counted(x, y)))
        };
        a.chunks(224).zip(b.chunks(224)).map(count).map(usize::from).sum()
    }

    /// The sum of [`Block::count`] over several blocks.
    #[inline]
    pub fn count_all(blocks: &[Block], bases: [&[u8]; 2], is_counted: impl Fn(u8, u8) -> bool) -> usize {
        blocks.iter().map(|block| block.count(bases, &is_counted)).sum()
    }

    /// The total number of pairs in the blocks.
    pub fn paired(blocks: &[Block]) -> usize {
        blocks.iter().map(|block| block.length).sum()
    }

    /// The nucleotides of one side from the first pair to the last. There must be a block.
    pub fn extent(blocks: &[Block], side: Side) -> Range<usize> {
        blocks[0].start[side]..blocks[blocks.len() - 1].end()[side]
    }

    /// The parts of the blocks that lie between `from` and `to`, each of which is a position in A and a position in B.
    pub fn clipped(blocks: &[Block], from: [usize; 2], to: [usize; 2]) -> Vec<Block> {
        let clip = |block: &Block| {
            let skipped = from[0].saturating_sub(block.start[0]).max(from[1].saturating_sub(block.start[1]));
            let kept = block
                .length
                .min(to[0].saturating_sub(block.start[0]))
                .min(to[1].saturating_sub(block.start[1]));
            (skipped < kept).then(|| Block { start: block.at(skipped), length: kept - skipped })
        };
        blocks.iter().filter_map(clip).collect()
    }

    /// The first `length` columns of the block.
    pub fn prefix(self, length: usize) -> Block {
        Block { length, ..self }
    }

    /// The last `length` columns of the block.
    pub fn suffix(self, length: usize) -> Block {
        Block { start: self.at(self.length - length), length }
    }

    /// The block extended to the left by `count` pairs.
    pub fn grown_back(self, count: usize) -> Block {
        Block { start: self.start.map(|start| start - count), length: self.length + count }
    }

    /// The block with A and B exchanged.
    pub fn swapped(self) -> Block {
        Block { start: [self.start[1], self.start[0]], ..self }
    }

    /// The number of unpaired nucleotides of A and of B between this block and a later block.
    pub fn gaps_to(self, next: Block) -> [usize; 2] {
        Side::BOTH.map(|side| next.start[side] - self.end()[side])
    }

    /// How far the gap between this block and `next` can slide to the left and to the right without changing which
    /// letters are paired. Both blocks keep at least one pair.
    pub fn play(self, next: Block, bases: [&[u8]; 2]) -> [usize; 2] {
        let Some(side) = Side::BOTH.into_iter().find(|side| self.gaps_to(next)[side.other()] == 0) else {
            return [0, 0];
        };
        let (letters, start, end) = (bases[side], self.end()[side], next.start[side]);
        [
            (1..self.length).take_while(|steps| letters[start - steps] == letters[end - steps]).count(),
            (0..next.length - 1).take_while(|steps| letters[start + steps] == letters[end + steps]).count(),
        ]
    }

    /// The blocks, with empty blocks dropped and touching blocks merged.
    pub fn joined(blocks: impl IntoIterator<Item = Block>) -> Vec<Block> {
        let mut joined = Vec::new();
        blocks.into_iter().for_each(|block| block.append_to(&mut joined));
        joined
    }

    /// Extends the blocks along their diagonals, to pair as much as possible between and around them. There must be at
    /// least one block.
    pub fn filled(blocks: &[Block], lengths: [usize; 2]) -> Vec<Block> {
        let first = blocks[0].start;
        let mut previous = Block { start: first.map(|start| start - first[0].min(first[1])), length: 0 };
        let mut filled = Vec::new();
        for &block in blocks.iter().chain([&Block { start: lengths, length: 0 }]) {
            let [a, b] = previous.gaps_to(block);
            Block { start: previous.end(), length: a.min(b) }.append_to(&mut filled);
            block.append_to(&mut filled);
            previous = block;
        }
        filled
    }

    /// Appends the block to a list, merging it with the last block if the two touch. An empty block is dropped.
    pub fn append_to(self, blocks: &mut Vec<Block>) {
        match blocks.last_mut() {
            Some(last) if last.end() == self.start => last.length += self.length,
            _ if self.length > 0 => blocks.push(self),
            _ => {}
        }
    }
}

impl Path {
    /// The paired stretches.
    pub fn blocks(&self) -> impl Iterator<Item = Block> {
        let paired = self.stretches().filter(|stretch| stretch.kind == Column::Pair);
        paired.map(|stretch| Block { start: stretch.start, length: stretch.length })
    }

    /// The path through these blocks. Where both sequences are unpaired between two blocks, A's nucleotides come first.
    pub fn through(blocks: &[Block], lengths: [usize; 2]) -> Path {
        let start = blocks.first().map_or([0, 0], |first| first.start);
        let (mut inner, mut previous) = (Path::default(), Block { start, length: 0 });
        for &block in blocks {
            Side::BOTH.into_iter().for_each(|side| inner.push(side.alone(), previous.gaps_to(block)[side]));
            inner.push(Column::Pair, block.length);
            previous = block;
        }
        inner.flanked(start, lengths)
    }

    /// The path placed at `start` in longer sequences. At each end the longer flank lies outermost.
    pub fn flanked(&self, start: [usize; 2], lengths: [usize; 2]) -> Path {
        let (mut path, mut after) = (Path::default(), Side::BOTH.map(|side| lengths[side] - start[side]));
        let longer_first = |flanks: [usize; 2]| {
            if flanks[Side::B] > flanks[Side::A] { [Side::B, Side::A] } else { Side::BOTH }
        };
        longer_first(start).into_iter().for_each(|side| path.push(side.alone(), start[side]));
        for stretch in self.stretches() {
            path.push(stretch.kind, stretch.length);
            after = Side::BOTH.map(|side| after[side] - stretch.span(side).len());
        }
        longer_first(after).into_iter().rev().for_each(|side| path.push(side.alone(), after[side]));
        path
    }

    /// The columns from one place on the path to a later one.
    pub fn between(&self, from: [usize; 2], to: [usize; 2]) -> Path {
        self.restricted(Side::BOTH.map(|side| from[side]..to[side]))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn blocks_give_back_their_path() {
        let path = Path::from_rows(b"---TTACG-TCC-GG-AA", b"CCC--ACGATC-AGGT--");
        assert_eq!(Path::through(&path.blocks().collect::<Vec<_>>(), [12, 13]), path);
    }
}
