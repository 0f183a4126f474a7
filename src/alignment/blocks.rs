//! An alignment as its ungapped blocks, which is the easier form to edit.

use std::ops::Range;

use super::{Column, Path, Side};

/// Consecutive pairs of nucleotides.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Block {
    /// The number of nucleotides of A and of B before it.
    pub start: [usize; 2],
    pub length: usize,
}

impl Block {
    /// The number of nucleotides of A and of B up to its end.
    pub fn end(self) -> [usize; 2] {
        self.at(self.length)
    }

    /// The positions of the pair that lies `offset` columns into it.
    pub fn at(self, offset: usize) -> [usize; 2] {
        self.start.map(|start| start + offset)
    }

    /// Its positions in one sequence.
    pub fn span(self, side: Side) -> Range<usize> {
        self.start[side]..self.end()[side]
    }

    /// How far B is ahead of A.
    pub fn diagonal(self) -> isize {
        self.start[Side::B] as isize - self.start[Side::A] as isize
    }

    /// Whether the gaps between it and another add up to whole codons.
    pub fn is_in_frame_with(self, other: Block) -> bool {
        (self.diagonal() - other.diagonal()) % 3 == 0
    }

    /// Its pairs of positions.
    pub fn pairs(self) -> impl DoubleEndedIterator<Item = [usize; 2]> {
        (0..self.length).map(move |offset| self.at(offset))
    }

    /// How many of its pairs of letters pass a test.
    #[inline]
    pub fn count(self, bases: [&[u8]; 2], is_counted: impl Fn(u8, u8) -> bool) -> usize {
        let [a, b] = Side::BOTH.map(|side| &bases[side][self.start[side]..self.end()[side]]);
        // Counting in bytes takes the fewest steps.
        let count = |(a, b): (&[u8], &[u8])| {
            a.iter().zip(b).fold(0_u8, |sum, (&x, &y)| sum + u8::from(is_counted(x, y)))
        };
        a.chunks(224).zip(b.chunks(224)).map(count).map(usize::from).sum()
    }

    /// The same for several blocks.
    #[inline]
    pub fn count_all(blocks: &[Block], bases: [&[u8]; 2], is_counted: impl Fn(u8, u8) -> bool) -> usize {
        blocks.iter().map(|block| block.count(bases, &is_counted)).sum()
    }

    /// How many pairs some blocks have.
    pub fn paired(blocks: &[Block]) -> usize {
        blocks.iter().map(|block| block.length).sum()
    }

    /// The nucleotides of one side from the first pair to the last. There must be a block.
    pub fn extent(blocks: &[Block], side: Side) -> Range<usize> {
        blocks[0].start[side]..blocks[blocks.len() - 1].end()[side]
    }

    /// The parts of the blocks that lie between two places.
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

    /// Its first columns.
    pub fn prefix(self, length: usize) -> Block {
        Block { length, ..self }
    }

    /// Its last columns.
    pub fn suffix(self, length: usize) -> Block {
        Block { start: self.at(self.length - length), length }
    }

    /// With so many more pairs before it.
    pub fn grown_back(self, count: usize) -> Block {
        Block { start: self.start.map(|start| start - count), length: self.length + count }
    }

    /// With A and B exchanged.
    pub fn swapped(self) -> Block {
        Block { start: [self.start[1], self.start[0]], ..self }
    }

    /// The nucleotides of A and of B between it and a later block.
    pub fn gaps_to(self, next: Block) -> [usize; 2] {
        Side::BOTH.map(|side| next.start[side] - self.end()[side])
    }

    /// How far the gap between it and the next block can move to the left and to the right, and still leave
    /// the same letters paired. Both blocks keep a pair.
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

    /// The blocks without the empty ones, and with those that touch made one.
    pub fn joined(blocks: impl IntoIterator<Item = Block>) -> Vec<Block> {
        let mut joined = Vec::new();
        blocks.into_iter().for_each(|block| block.append_to(&mut joined));
        joined
    }

    /// At least one block, with as much paired between and around them as their diagonals allow.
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

    /// Appends it to a list, as part of the last block if it continues that. An empty block is dropped.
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

    /// The path through these blocks. Where both sequences are unpaired between two, A comes first.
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
