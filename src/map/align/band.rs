//! The part of the table that is filled: for each column, one run of rows.

use std::ops::Range;

/// Rows are filled so many at a time.
pub const LANES: usize = 16;

/// A cell of the table, as its row and its column.
pub type Cell = [usize; 2];

#[derive(Debug, Clone)]
pub struct Column {
    pub position: usize,
    pub rows: Range<usize>,
}

/// Columns in a row, whose runs of rows move down evenly.
struct Shape {
    columns: Range<usize>,
    /// The first row of the first column, which may be above the table, and how far it moves over all columns.
    first_row: isize,
    descent: isize,
    height: isize,
}

/// An ungapped run of codons in the table.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Run {
    pub start: Cell,
    pub codons: usize,
}

impl Run {
    /// The cell after so many of its codons.
    pub fn at(self, codons: usize) -> Cell {
        [self.start[0] + codons, self.start[1] + 3 * codons]
    }

    pub fn end(self) -> Cell {
        self.at(self.codons)
    }

    /// The part that some of its codons make.
    pub fn part(self, codons: Range<usize>) -> Run {
        Run { start: self.at(codons.start), codons: codons.len() }
    }
}

/// A run that is surely aligned as it is, so that the table passes over it in one step.
#[derive(Clone, Copy)]
pub struct Shortcut {
    pub run: Run,
    pub score: i32,
}

pub struct Band {
    pub columns: Vec<Column>,
    /// In the order of the strand.
    pub shortcuts: Vec<Shortcut>,
}

pub struct BandBuilder {
    rows: usize,
    room: Range<usize>,
    shapes: Vec<Shape>,
}

impl BandBuilder {
    /// For a reference of so many codons, within some columns.
    pub fn new(rows: usize, room: Range<usize>) -> Self {
        BandBuilder { rows, room, shapes: Vec::new() }
    }

    /// Adds the cells around a run, and around so many more codons before it and after it.
    pub fn add_diagonal(&mut self, Run { start: [row, column], codons }: Run, margins: [usize; 2]) {
        let before = margins[0].min(column / 3).min(row + 1);
        let length = before + codons + margins[1].min(self.rows.saturating_sub(row + codons) + 1);
        self.shapes.push(Shape {
            columns: column - 3 * before..column - 3 * before + 3 * length + 3,
            first_row: row as isize - (before + LANES / 2 - 1) as isize,
            descent: length as isize + 1,
            height: LANES as isize,
        });
    }

    /// Adds the cells around the straight line from one cell to a later cell.
    pub fn add_line(&mut self, from: Cell, to: Cell) {
        let (descent, columns) = ((to[0] - from[0]) as isize, from[1]..to[1] + 1);
        let height = LANES as isize + 3 * descent / columns.len() as isize / 2 * 2;
        self.shapes.push(Shape { columns, first_row: from[0] as isize + 1 - height / 2, descent, height });
    }

    /// Adds all cells from one corner to the other.
    pub fn add_rectangle(&mut self, from: Cell, to: Cell) {
        let height = (to[0] + 1 - from[0]) as isize;
        self.shapes.push(Shape {
            columns: from[1]..to[1] + 1,
            first_row: from[0] as isize,
            descent: 0,
            height,
        });
    }

    /// Gives each column the rows of all shapes that cross it.
    pub fn build(mut self, shortcuts: Vec<Shortcut>) -> Band {
        self.shapes.sort_by_key(|shape| shape.columns.start);
        let mut columns = Vec::<Column>::new();
        for Shape { columns: own, first_row, descent, height } in self.shapes {
            let within = own.start.max(self.room.start)..own.end.min(self.room.end + 1);
            let first = columns.partition_point(|column| column.position < within.start);
            // The slope has 32 binary places, which spares each column a division.
            let slope = ((descent as i64) << 32) / own.len().max(1) as i64 + 1;
            for (index, position) in (first..).zip(within) {
                let top = first_row + ((slope * (position - own.start) as i64) >> 32) as isize;
                let start = top.clamp(0, self.rows as isize) as usize;
                let rows = start..((top + height).max(0) as usize).clamp(start + 1, self.rows + 1);
                match columns.get_mut(index) {
                    Some(column) => {
                        column.rows = column.rows.start.min(rows.start)..column.rows.end.max(rows.end)
                    }
                    None => columns.push(Column { position, rows }),
                }
            }
        }
        Band { columns, shortcuts }
    }
}
