//! The part of a table of codons by positions that is worth filling: for each position, one run of rows.

use std::ops::Range;

use crate::alignment::{Block, Side};

/// In codons: how far an exon may reach beyond a match, and how far inside a match it may end or have a gap.
const MARGIN: usize = 16;
/// The rows on each side of a diagonal there, and in the middle of a long match.
const WIDE: isize = 7;
const NARROW: isize = 1;

/// A position of the strand, and the numbers of codons that may lie before it.
#[derive(Debug, Clone)]
pub struct Column {
    pub position: usize,
    pub rows: Range<usize>,
    /// Those on the diagonal of one of the chain's matches. Only there may a jump do without a splice site.
    pub anchored: Range<usize>,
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

    fn add(&mut self, position: usize, rows: Range<usize>, anchored: Range<usize>) {
        let [rows, anchored] = [rows, anchored].map(|rows| rows.start..rows.end.min(self.rows + 1));
        if !rows.is_empty() && (self.room.start..=self.room.end).contains(&position) {
            self.columns.push(Column { position, rows, anchored });
        }
    }

    /// Adds the surroundings of a match.
    pub fn add_diagonal(&mut self, block: Block, is_anchor: bool) {
        let Range { start, end } = block.span(Side::B);
        for position in start.saturating_sub(3 * MARGIN)..=end + 3 * MARGIN {
            let is_inner = position >= start + 3 * MARGIN && position + 3 * MARGIN <= end;
            let (ahead, width) = (position as isize - block.diagonal(), if is_inner { NARROW } else { WIDE });
            let around = |width: isize| {
                let [first, end] =
                    [-width, width + 1].map(|offset| (ahead.div_euclid(3) + offset).max(0) as usize);
                first..end
            };
            let is_on_diagonal = is_anchor && ahead % 3 == 0;
            self.add(position, around(width), if is_on_diagonal { around(0) } else { 0..0 });
        }
    }

    pub fn add_rectangle(&mut self, rows: Range<usize>, positions: Range<usize>) {
        positions.for_each(|position| self.add(position, rows.clone(), 0..0));
    }

    /// The columns in order, each once.
    pub fn columns(mut self) -> Vec<Column> {
        self.columns.sort_by_key(|column| column.position);
        self.columns.dedup_by(|later, earlier| {
            let is_same = later.position == earlier.position;
            if is_same {
                earlier.rows = hull(&earlier.rows, &later.rows);
                earlier.anchored = hull(&earlier.anchored, &later.anchored);
            }
            is_same
        });
        self.columns
    }
}

fn hull(x: &Range<usize>, y: &Range<usize>) -> Range<usize> {
    match (x.is_empty(), y.is_empty()) {
        (false, false) => x.start.min(y.start)..x.end.max(y.end),
        (false, true) => x.clone(),
        (true, _) => y.clone(),
    }
}
