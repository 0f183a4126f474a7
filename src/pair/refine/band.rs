//! The best alignment of a window, a nucleotide at a time. A large window is searched only near its guide,
//! so time and memory are linear in its length.

use std::ops::Range;

use super::Scorer;
use crate::alignment::Block;

const UNREACHABLE: i32 = i32::MIN / 4;
/// How many nucleotides the band reaches from the guide.
const REACH: usize = 24;
/// The most cells of a window that is filled whole, and of one that deserves a thorough search.
const LARGEST_WHOLE: usize = 20_000;
const LARGEST_THOROUGH: usize = 500_000;

/// How an alignment may meet one end of a window.
#[derive(Clone, Copy)]
pub enum Edge<'a> {
    /// At the corner.
    Fixed,
    /// Anywhere that has a cost, given the nucleotides of A and of B between there and the corner. Where
    /// there are some of both, the cost depends on the frame alone.
    Loose(&'a dyn Fn([usize; 2]) -> Option<i32>),
}

impl Edge<'_> {
    fn weight(self, outside: [usize; 2]) -> i32 {
        match self {
            Edge::Fixed if outside == [0, 0] => 0,
            Edge::Fixed => UNREACHABLE,
            Edge::Loose(cost) => cost(outside).map_or(UNREACHABLE, |cost| -cost),
        }
    }
}

/// A part of both sequences, with a way through it that pairs something.
pub struct Window<'a> {
    pub from: [usize; 2],
    pub to: [usize; 2],
    pub guide: &'a [Block],
    /// For its start and its end. The end's cost does not depend on the frame.
    pub edges: [Edge<'a>; 2],
}

/// Some blocks and their weight.
pub struct Found {
    pub worth: i32,
    pub blocks: Vec<Block>,
}

/// The best weight of every `STRIDE`-th cell of a band.
struct Table<const STRIDE: usize> {
    weights: Vec<i32>,
    /// For each row and for the end, where its weights start, and its first column.
    rows: Vec<(usize, usize)>,
}

impl<const STRIDE: usize> Table<STRIDE> {
    fn get(&self, [a, b]: [usize; 2]) -> Option<i32> {
        let ((start, first), (end, _)) = (self.rows[a], self.rows[a + 1]);
        self.weights[start..end].get(b.checked_sub(first)? / STRIDE).copied()
    }
}

impl Window<'_> {
    /// The best alignment with gaps of any length.
    pub fn in_any_frame(&self, scorer: &Scorer) -> Found {
        self.fill::<1>(scorer, 0)
    }

    /// The best alignment that keeps to the frame of one block.
    pub fn in_frame_of(&self, block: Block, scorer: &Scorer) -> Found {
        let corner = Block { start: self.from, length: 0 };
        self.fill::<3>(scorer, (block.diagonal() - corner.diagonal()).rem_euclid(3) as usize)
    }

    fn size(&self) -> [usize; 2] {
        [0, 1].map(|side| self.to[side] - self.from[side])
    }

    /// For each row, the columns to fill. Both count from the window's start.
    fn band(&self, scorer: &Scorer) -> Vec<Range<usize>> {
        let [rows, columns] = self.size();
        // Close sequences show short matches anywhere, and a guide without an anchor is no guide.
        let is_thorough = scorer.is_close() || [rows, columns] == scorer.lengths();
        if rows * columns <= if is_thorough { LARGEST_THOROUGH } else { LARGEST_WHOLE } {
            return vec![0..columns + 1; rows + 1];
        }
        // The guide's first column in each row, and the last of the last row.
        let (mut entries, mut column) = (Vec::with_capacity(rows + 2), 0);
        for block in self.guide {
            entries.resize(block.start[0] - self.from[0] + 1, column);
            column = block.end()[1] - self.from[1];
            entries.extend(column + 1 - block.length..=column);
        }
        entries.resize(rows + 1, column);
        entries.push(columns);
        let around = |row: usize| {
            let first = entries[row.saturating_sub(REACH)].min(entries[row].saturating_sub(REACH));
            let last = entries[(row + REACH).min(rows) + 1].max(entries[row + 1] + REACH);
            first..last.min(columns) + 1
        };
        (0..=rows).map(around).collect()
    }

    /// Fills every cell, or with a `STRIDE` of 3 those whose diagonal is `frame`, modulo 3.
    fn fill<const STRIDE: usize>(&self, scorer: &Scorer, frame: usize) -> Found {
        let (band, gaps, size) = (self.band(scorer), scorer.gaps, self.size());
        let cells = band.iter().map(|columns| columns.len() / STRIDE + 1).sum();
        let mut table =
            Table::<STRIDE> { weights: Vec::with_capacity(cells), rows: Vec::with_capacity(band.len() + 1) };
        // Column `b` is at `b / STRIDE`; in the rows of best weights, at one more.
        let width = size[1] / STRIDE + 3;
        let mut letters = vec![0; STRIDE * width];
        for (index, &letter) in scorer.histories[self.from[1]..self.to[1]].iter().enumerate() {
            letters[(index + 1) % STRIDE * width + (index + 1) / STRIDE] = letter;
        }
        // The best weights of four rows, those in a gap of whole codons of three, and those in any other gap.
        // The band only moves right, so older rows leave nothing in the cells that are read.
        let mut memory = vec![UNREACHABLE; 8 * width];
        let mut rows = memory.chunks_exact_mut(width);
        let mut new_row = || rows.next().unwrap_or_default();
        let (mut best, codons_down) = ([(); 4].map(|()| new_row()), [(); 3].map(|()| new_row()));
        let down = new_row();
        let inner_starts = [3, 4, 5].map(|b| self.edges[0].weight([3, b]));
        let (open, single, open_codons) = (gaps.in_frame(1) + gaps.frameshift, gaps.of(1), gaps.of(3));
        let mut ending = (UNREACHABLE, size);
        for (a, columns) in band.iter().enumerate() {
            let [row, above, second_above, third_above] = best;
            let first = columns.start + (a + frame + 2 * columns.start) % STRIDE;
            let (start, count) = (first / STRIDE, columns.end.saturating_sub(first).div_ceil(STRIDE));
            (row[start], row[start + count + 1]) = (UNREACHABLE, UNREACHABLE);
            let cells = &mut row[start + 1..][..count];

            let pairs = if a > 0 { scorer.row(self.from[0] + a - 1) } else { &[0; 128] };
            let letters = &letters[first % STRIDE * width + start..][..count];
            let diagonal = &above[first.div_ceil(STRIDE)..][..count];
            let (over, third_over) = (&above[start + 1..][..count], &third_above[start + 1..][..count]);
            let (codons_down, down) =
                (&mut codons_down[a % 3][start..][..count], &mut down[start..][..count]);
            let open_codons = open_codons + scorer.start_cost(self.from[0] + a);
            for (index, cell) in cells.iter_mut().enumerate() {
                codons_down[index] =
                    (third_over[index] - open_codons).max(codons_down[index] - 3 * gaps.extend);
                *cell = codons_down[index]
                    .max(diagonal[index] + i32::from(pairs[usize::from(letters[index] % 128)]));
                if STRIDE == 1 {
                    down[index] = (over[index] - open).max(down[index] - gaps.extend);
                    *cell = (*cell).max(down[index]).max(over[index] - single);
                }
            }
            if a == 0 || matches!(self.edges[0], Edge::Loose(_)) {
                self.offer_starts::<STRIDE>(cells, [a, first], inner_starts);
            }
            // The last cells' weights, and those in a gap of whole codons, the latest first. No gap along a row
            // follows another, which keeps the chain from cell to cell short.
            let (mut left, mut codons_left, mut across) = ([UNREACHABLE; 3], [UNREACHABLE; 3], UNREACHABLE);
            for cell in cells.iter_mut() {
                let (own, back) = (*cell, 3 / STRIDE - 1);
                let codons = (left[back] - open_codons).max(codons_left[back] - 3 * gaps.extend);
                *cell = own.max(codons);
                if STRIDE == 1 {
                    across = (left[0] - open).max(across - gaps.extend);
                    *cell = (*cell).max(across).max(left[0] - single);
                }
                (left, codons_left) = ([own, left[0], left[1]], [codons, codons_left[0], codons_left[1]]);
            }
            table.rows.push((table.weights.len(), first));
            table.weights.extend_from_slice(cells);
            if matches!(self.edges[1], Edge::Loose(_)) || a == size[0] {
                self.offer_endings::<STRIDE>(cells, [a, first], &mut ending);
            }
            best = [third_above, row, above, second_above];
        }
        table.rows.push((table.weights.len(), 0));
        Found { worth: ending.0, blocks: self.trace(scorer, &table, ending.1) }
    }

    /// Lets an alignment start in a row's cells. `inner` has the weights off the window's borders, by frame.
    fn offer_starts<const STRIDE: usize>(&self, cells: &mut [i32], [a, first]: [usize; 2], inner: [i32; 3]) {
        let on_border = if a == 0 { cells.len() } else { usize::from(first == 0).min(cells.len()) };
        for (cell, b) in cells[..on_border].iter_mut().zip((first..).step_by(STRIDE)) {
            *cell = (*cell).max(self.edges[0].weight([a, b]));
        }
        let starts = [0, 1, 2].map(|index| inner[(first + STRIDE * (on_border + index) + 2 * a) % 3]);
        for three in cells[on_border..].chunks_mut(3) {
            three.iter_mut().zip(starts).for_each(|(cell, start)| *cell = start.max(*cell));
        }
    }

    /// Keeps the best way to end, and of equals the first.
    fn offer_endings<const STRIDE: usize>(
        &self,
        cells: &[i32],
        [a, first]: [usize; 2],
        best: &mut (i32, [usize; 2]),
    ) {
        let (size, inner) = (self.size(), self.edges[1].weight([1, 1]));
        for (&weight, b) in cells.iter().zip((first..).step_by(STRIDE)) {
            let outside = [size[0] - a, size[1] - b];
            if weight + inner > best.0 || outside[0] == 0 || outside[1] == 0 {
                let weight = weight + self.edges[1].weight(outside);
                *best = if weight > best.0 { (weight, [a, b]) } else { *best };
            }
        }
    }

    /// Finds each step again from the weights. Of equals it takes the start, then a pair, then the shortest gap.
    fn trace<const STRIDE: usize>(
        &self,
        scorer: &Scorer,
        table: &Table<STRIDE>,
        mut at: [usize; 2],
    ) -> Vec<Block> {
        let mut blocks: Vec<Block> = Vec::new();
        let mut weight = table.get(at).unwrap_or(UNREACHABLE);
        while weight > 0 || weight != self.edges[0].weight(at) {
            let end = [0, 1].map(|side| self.from[side] + at[side]);
            let paired = (at[0] > 0 && at[1] > 0).then(|| weight - scorer.pair(end.map(|end| end - 1)));
            if paired.is_some_and(|before| table.get(at.map(|at| at - 1)) == Some(before)) {
                let continued = blocks.pop_if(|block| block.start == end).map_or(0, |block| block.length);
                blocks.push(Block { start: end.map(|end| end - 1), length: continued + 1 });
                (at, weight) = (at.map(|at| at - 1), paired.unwrap_or(weight));
                continue;
            }
            let before_gap = |(length, side): (usize, usize)| {
                let mut from = at;
                from[side] = at[side].checked_sub(length)?;
                let (before, gaps) = (table.get(from)?, scorer.gaps);
                let is_whole_codons = length.is_multiple_of(3);
                let cost = gaps.of(length) + if is_whole_codons { scorer.start_cost(end[0]) } else { 0 };
                let as_any_gap = STRIDE == 1 && before - gaps.in_frame(length) - gaps.frameshift >= weight;
                (before - cost >= weight || as_any_gap).then_some((from, before))
            };
            let lengths = (STRIDE..=at[0].max(at[1])).step_by(STRIDE);
            let found = lengths.flat_map(|length| [(length, 0), (length, 1)]).find_map(before_gap);
            (at, weight) = found.expect("every weight comes from a start, a pair or a gap");
        }
        blocks.reverse();
        blocks
    }
}
