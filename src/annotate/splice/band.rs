//! The part of a table of codons by positions that is worth filling: for each position, one run of rows.

use std::ops::Range;

use crate::alignment::{Block, Side};

/// In codons: how far an exon may reach beyond a match, and how far inside a match it may end or have a gap.
const MARGIN: usize = 16;
/// The rows on each side of a diagonal there, and in the middle of a long match.
const WIDE: usize = 7;
const NARROW: usize = 1;

/// A position of the strand, and the numbers of codons that may lie before it.
#[derive(Debug, Clone)]
pub struct Column {
    pub position: usize,
    pub rows: Range<usize>,
}

pub struct Band {
    rows: usize,
    room: Range<usize>,
    columns: Vec<Column>,
}

impl Band {
    /// For so many codons, within a part of the strand.
    pub fn new(rows: usize, room: Range<usize>) -> Band {
        Band { rows, room, columns: Vec::new() }
    }

    fn add(&mut self, position: usize, rows: Range<usize>) {
        let rows = rows.start..rows.end.min(self.rows + 1);
        if !rows.is_empty() && (self.room.start..=self.room.end).contains(&position) {
            self.columns.push(Column { position, rows });
        }
    }

    /// Adds the surroundings of a match.
    pub fn add_diagonal(&mut self, block: Block) {
        let Range { start, end } = block.span(Side::B);
        for position in start.saturating_sub(3 * MARGIN)..=end + 3 * MARGIN {
            let is_inner = position >= start + 3 * MARGIN && position + 3 * MARGIN <= end;
            let (row, width) =
                ((position as isize - block.diagonal()).div_euclid(3), if is_inner { NARROW } else { WIDE });
            let clamped = |row: isize| row.max(0) as usize;
            self.add(position, clamped(row - width as isize)..clamped(row + width as isize + 1));
        }
    }

    pub fn add_rectangle(&mut self, rows: Range<usize>, positions: Range<usize>) {
        positions.for_each(|position| self.add(position, rows.clone()));
    }

    /// The columns in order, each once.
    pub fn columns(mut self) -> Vec<Column> {
        self.columns.sort_by_key(|column| column.position);
        self.columns.dedup_by(|later, earlier| {
            let is_same = later.position == earlier.position;
            if is_same {
                earlier.rows = earlier.rows.start.min(later.rows.start)..earlier.rows.end.max(later.rows.end);
            }
            is_same
        });
        self.columns
    }
}
