//! An alignment as its gap-free blocks, which is the easier form to edit.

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
        a.iter().zip(b).map(|(&x, &y)| u32::from(is_counted(x, y))).sum::<u32>() as usize
    }

    /// Its first columns.
    pub fn prefix(self, length: usize) -> Block {
        Block { length, ..self }
    }

    /// Its last columns.
    pub fn suffix(self, length: usize) -> Block {
        Block { start: self.at(self.length - length), length }
    }

    /// With A and B exchanged.
    pub fn swapped(self) -> Block {
        Block { start: [self.start[1], self.start[0]], ..self }
    }

    /// The nucleotides of A and of B between it and a later block.
    pub fn gaps_to(self, next: Block) -> [usize; 2] {
        Side::BOTH.map(|side| next.start[side] - self.end()[side])
    }

    /// The blocks without the empty ones, and with those that touch made one.
    pub fn joined(blocks: impl IntoIterator<Item = Block>) -> Vec<Block> {
        let mut joined = Vec::new();
        blocks.into_iter().for_each(|block| block.append_to(&mut joined));
        joined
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

    /// The path through these blocks. Where both sequences are unpaired, A comes first, except that at an
    /// end the longer flank lies outermost, as the overhang.
    pub fn through(blocks: &[Block], lengths: [usize; 2]) -> Path {
        let (mut path, mut previous) = (Path::default(), Block { start: [0, 0], length: 0 });
        for (index, &block) in blocks.iter().chain([&Block { start: lengths, length: 0 }]).enumerate() {
            let gaps = previous.gaps_to(block);
            let is_b_first = match index {
                0 => gaps[Side::B] > gaps[Side::A],
                _ => index == blocks.len() && gaps[Side::A] > gaps[Side::B],
            };
            let first = if is_b_first { Side::B } else { Side::A };
            [first, first.other()].into_iter().for_each(|side| path.push(side.alone(), gaps[side]));
            path.push(Column::Pair, block.length);
            previous = block;
        }
        path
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
