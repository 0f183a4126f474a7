//! The band of cells to fill when two profiles are aligned: the cells near a guide alignment, and the holes that the
//! guide leaves unaligned.

use std::ops::Range;

/// The largest hole that is filled completely, in cells. A larger hole is searched only along its edges.
pub const LARGEST_HOLE: usize = 250_000;
/// A run of this many guide pairs on one diagonal is reliable enough to bound a hole.
const SURE_RUN: usize = 8;

/// For each of `size[0]` rows, the range of columns to fill. The ranges never move left from one row to the next.
pub fn around(guide: &[[usize; 2]], size: [usize; 2], reach: usize) -> Vec<Range<usize>> {
    let mut band = vec![size[1]..0; size[0]];
    let mut cover = |from: [usize; 2], to: [usize; 2]| {
        for columns in &mut band[from[0]..size[0].min(to[0] + 1)] {
            *columns = columns.start.min(from[1])..columns.end.max(to[1] + 1);
        }
    };
    let corners = || [[0, 0]].into_iter().chain(guide.iter().copied()).chain([size]);
    for (from, to) in corners().zip(corners().skip(1)) {
        cover(from, [to[0], from[1]]);
        cover([to[0].min(size[0] - 1), from[1]], to);
    }
    let runs = guide.chunk_by(|x, y| y[0] - x[0] == y[1] - x[1]).filter(|run| run.len() >= SURE_RUN);
    let mut from = [0, 0];
    for (to, next) in runs.map(|run| (run[0], run[run.len() - 1])).chain([(size, size)]) {
        if (to[0] - from[0]) * (to[1] - from[1]) <= LARGEST_HOLE {
            cover(from, to);
        }
        from = next;
    }
    let widened = |row: usize| {
        let start = band[row.saturating_sub(reach)].start.min(band[row].start.saturating_sub(reach));
        let end = band[(row + reach).min(size[0] - 1)].end.max(band[row].end + reach);
        start.min(size[1] - 1)..end.min(size[1])
    };
    (0..size[0]).map(widened).collect()
}

/// The smallest band that contains both bands.
pub fn hull(one: &[Range<usize>], other: &[Range<usize>]) -> Vec<Range<usize>> {
    one.iter().zip(other).map(|(x, y)| x.start.min(y.start)..x.end.max(y.end)).collect()
}
