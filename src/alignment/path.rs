//! The columns of an alignment, as runs of one kind.

use std::ops::{Index, IndexMut, Range};

use crate::seq::nucleotide::GAP;

/// One of the two sequences. A `Side` can index any array of two elements.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Side {
    A,
    B,
}

impl Side {
    /// A, then B.
    pub const BOTH: [Side; 2] = [Side::A, Side::B];

    /// The opposite sequence.
    pub fn other(self) -> Side {
        [Side::B, Side::A][self]
    }

    /// The column in which this sequence faces a gap.
    pub fn alone(self) -> Column {
        [Column::OnlyA, Column::OnlyB][self]
    }

    /// `a` or `b`, as in the output's column names.
    pub fn letter(self) -> char {
        ['a', 'b'][self]
    }
}

impl<T> Index<Side> for [T; 2] {
    type Output = T;
    fn index(&self, side: Side) -> &T {
        &self[side as usize]
    }
}

impl<T> IndexMut<Side> for [T; 2] {
    fn index_mut(&mut self, side: Side) -> &mut T {
        &mut self[side as usize]
    }
}

/// What a column holds.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Column {
    /// A nucleotide of each sequence.
    Pair,
    /// A nucleotide of A and a gap.
    OnlyA,
    /// A gap and a nucleotide of B.
    OnlyB,
}

impl Column {
    /// The three kinds, in the order of their discriminants.
    pub const ALL: [Column; 3] = [Column::Pair, Column::OnlyA, Column::OnlyB];

    /// The column with a nucleotide on the given sides; none if both are gaps.
    pub fn holding(has_nucleotide: [bool; 2]) -> Option<Column> {
        match has_nucleotide {
            [true, true] => Some(Column::Pair),
            [true, false] => Some(Column::OnlyA),
            [false, true] => Some(Column::OnlyB),
            [false, false] => None,
        }
    }

    /// Whether the column has a nucleotide of that sequence.
    pub fn holds(self, side: Side) -> bool {
        self != side.other().alone()
    }
}

/// A maximal run of columns of one kind, with its position in the alignment.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Stretch {
    /// The kind of the stretch's columns.
    pub kind: Column,
    /// The number of columns in the stretch.
    pub length: usize,
    /// The number of columns before the stretch.
    pub column: usize,
    /// The number of nucleotides of A and of B before the stretch.
    pub start: [usize; 2],
}

impl Stretch {
    /// The positions that the stretch covers in one sequence.
    pub fn span(&self, side: Side) -> Range<usize> {
        self.start[side]..self.start[side] + if self.kind.holds(side) { self.length } else { 0 }
    }
}

/// A list of columns. Neighbouring runs always differ in kind.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Path {
    runs: Vec<(Column, usize)>,
}

impl Path {
    /// The columns of two aligned rows of equal length. Columns in which both rows have a gap are dropped.
    pub fn from_rows(a: &[u8], b: &[u8]) -> Path {
        a.iter().zip(b).filter_map(|(&a, &b)| Column::holding([a != GAP, b != GAP])).collect()
    }

    /// Appends `count` columns.
    pub fn push(&mut self, kind: Column, count: usize) {
        match self.runs.last_mut() {
            Some((last, length)) if *last == kind => *length += count,
            _ if count > 0 => self.runs.push((kind, count)),
            _ => {}
        }
    }

    /// The kind of the last column.
    pub fn last(&self) -> Option<Column> {
        self.runs.last().map(|run| run.0)
    }

    /// Reverses the order of the columns.
    pub fn reverse(&mut self) {
        self.runs.reverse();
    }

    /// Appends more nucleotides to each sequence, with no gap before them in their own row.
    pub fn attach(&mut self, mut extra: [usize; 2]) {
        if let Some((kind, length)) = self.runs.pop_if(|run| run.0 != Column::Pair) {
            extra[if kind == Column::OnlyA { Side::A } else { Side::B }] += length;
        }
        let paired = extra[0].min(extra[1]);
        self.push(Column::Pair, paired);
        for side in Side::BOTH {
            self.push(side.alone(), extra[side] - paired);
        }
    }

    /// The number of columns.
    pub fn columns(&self) -> usize {
        self.runs.iter().map(|run| run.1).sum()
    }

    /// The runs in order.
    pub fn stretches(&self) -> impl Iterator<Item = Stretch> {
        self.runs.iter().scan((0, [0, 0]), |(column, start), &(kind, length)| {
            let stretch = Stretch { kind, length, column: *column, start: *start };
            *column += length;
            *start = Side::BOTH.map(|side| stretch.span(side).end);
            Some(stretch)
        })
    }

    /// The path that is left when the nucleotides outside `kept` are erased.
    pub fn restricted(&self, kept: [Range<usize>; 2]) -> Path {
        let mut path = Path::default();
        for stretch in self.stretches() {
            let mut done = 0;
            while done < stretch.length {
                let mut count = stretch.length - done;
                let remains = Side::BOTH.map(|side| {
                    let position = stretch.start[side] + done;
                    let next_edge =
                        [kept[side].start, kept[side].end].into_iter().find(|&edge| edge > position);
                    count = next_edge.map_or(count, |edge| count.min(edge - position));
                    stretch.kind.holds(side) && kept[side].contains(&position)
                });
                if let Some(kind) = Column::holding(remains) {
                    path.push(kind, count);
                }
                done += count;
            }
        }
        path
    }

    /// One side's letters with its gaps.
    pub fn row(&self, side: Side, letters: &[u8]) -> String {
        let mut row = Vec::with_capacity(self.columns());
        for stretch in self.stretches() {
            row.extend_from_slice(&letters[stretch.span(side)]);
            row.resize(stretch.column + stretch.length, GAP);
        }
        String::from_utf8(row).expect("sequences are ASCII")
    }

    /// The column of each nucleotide of one sequence.
    pub fn columns_of(&self, side: Side) -> Vec<usize> {
        self.stretches()
            .flat_map(|stretch| stretch.column..stretch.column + stretch.span(side).len())
            .collect()
    }
}

impl FromIterator<Column> for Path {
    fn from_iter<I: IntoIterator<Item = Column>>(columns: I) -> Path {
        let mut path = Path::default();
        columns.into_iter().for_each(|kind| path.push(kind, 1));
        path
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn path(a: &str, b: &str) -> Path {
        Path::from_rows(a.as_bytes(), b.as_bytes())
    }

    #[test]
    fn attached_nucleotides_fill_the_end_gap() {
        let mut found = path("AAACCC", "AAA---");
        found.attach([1, 2]);
        assert_eq!(found, path("AAACCCG", "AAACC--"));
        assert_eq!(found.restricted([0..6, 0..3]), path("AAACCC", "AAA---"));
    }

    #[test]
    fn columns_of_two_gaps_are_dropped() {
        assert_eq!(path("A--C-", "A-T--"), path("A-C", "AT-"));
    }
}
