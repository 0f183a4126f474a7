//! The best alignment of a window, a nucleotide at a time. A large window is searched only near its guide,
//! so time and memory are linear in its length.

use std::ops::Range;

use super::Scorer;
use crate::alignment::Block;
use crate::seq::nucleotide::letter_symbol;

const UNREACHABLE: i32 = i32::MIN / 4;
/// How many nucleotides the band reaches from the guide.
const REACH: usize = 24;
/// The most cells of a window that is filled whole, and of one that deserves a thorough search.
const LARGEST_WHOLE: usize = 20_000;
const LARGEST_THOROUGH: usize = 500_000;

/// The kinds of gap, as the nucleotides of A and of B that one step passes: whole codons, then any length.
const GAP_STEPS: [[usize; 2]; 4] = [[3, 0], [0, 3], [1, 0], [0, 1]];
/// A cell's lowest bits say how its best alignment ends: in one of the [`GAP_STEPS`], or in these.
const PAIR: u8 = 4;
const START: u8 = 5;
/// Above them, a bit for each kind of gap says that it is extended.
const EXTENDED: u8 = 8;

/// How an alignment may meet one end of a window.
#[derive(Clone, Copy)]
pub enum Edge<'a> {
    /// At the corner.
    Fixed,
    /// Anywhere that has a cost, given the nucleotides of A and of B between there and the corner.
    Loose(&'a dyn Fn([usize; 2]) -> Option<i32>),
}

/// A part of both sequences, with a way through it that pairs something.
pub struct Window<'a> {
    pub from: [usize; 2],
    pub to: [usize; 2],
    pub guide: &'a [Block],
    /// For its start and its end.
    pub edges: [Edge<'a>; 2],
}

/// Some blocks and their weight.
pub struct Found {
    pub worth: i32,
    pub blocks: Vec<Block>,
}

/// The best way to one cell, as it is being chosen.
struct Choice {
    best: i32,
    moves: u8,
}

impl Choice {
    /// Considers one kind of gap, and returns its best weight.
    #[inline(always)]
    fn gap(&mut self, kind: u8, opened: i32, extended: i32) -> i32 {
        let gap = opened.max(extended);
        let taken = if gap > self.best { self.moves & !(EXTENDED - 1) | kind } else { self.moves };
        *self = Choice {
            best: self.best.max(gap),
            moves: taken | (u8::from(extended >= opened) * (EXTENDED << kind)),
        };
        gap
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
        let letters = scorer.bases[1][self.from[1]..self.to[1]].iter().map(|&letter| letter_symbol(letter));
        let letters: Vec<_> = [0].into_iter().chain(letters).collect();
        // The last four rows, of the best weights and of those in a gap of whole codons. Column `b` is at
        // `b + 1`. The band only moves right, so older rows leave nothing in the cells that are read.
        let new_row = || vec![UNREACHABLE; size[1] + 2];
        let [mut best, mut codons_down] = [(); 2].map(|()| [(); 4].map(|()| new_row()));
        let mut down = new_row();
        let (mut moves, mut row_starts) = (Vec::new(), Vec::with_capacity(band.len()));
        let mut ending = (UNREACHABLE, size);
        for (a, columns) in band.iter().enumerate() {
            best.rotate_right(1);
            codons_down.rotate_right(1);
            let ([row, above, _, third_above], [codons_here, .., codons_above]) =
                (&mut best, &mut codons_down);
            let first = columns.start + (a + frame + 2 * columns.start) % STRIDE;
            let cells = (first..columns.end).step_by(STRIDE);
            row[columns.start..columns.end + 1].fill(UNREACHABLE);
            match self.edges[0] {
                Edge::Fixed => row[1] = if a == 0 { 0 } else { UNREACHABLE },
                Edge::Loose(cost) => {
                    cells.clone().for_each(|b| row[b + 1] = cost([a, b]).map_or(UNREACHABLE, |cost| -cost))
                }
            }

            let pairs = if a > 0 { scorer.row(self.from[0] + a - 1) } else { &[0; 5] };
            let (open_codons, open) = (gaps.of(3) + scorer.start_cost(self.from[0] + a), gaps.of(1));
            // The best weights of the last cells, and those in a gap of whole codons, the latest first.
            let (mut left, mut codons_left, mut across) = ([UNREACHABLE; 3], [UNREACHABLE; 3], UNREACHABLE);
            row_starts.push((moves.len(), first));
            moves.extend(cells.clone().map(|b| {
                let mut cell =
                    Choice { best: above[b] + i32::from(pairs[usize::from(letters[b])]), moves: PAIR };
                if row[b + 1] >= cell.best {
                    cell = Choice { best: row[b + 1], moves: START };
                }
                let codon_back = 3 / STRIDE - 1;
                codons_here[b + 1] =
                    cell.gap(0, third_above[b + 1] - open_codons, codons_above[b + 1] - 3 * gaps.extend);
                let codons =
                    cell.gap(1, left[codon_back] - open_codons, codons_left[codon_back] - 3 * gaps.extend);
                if STRIDE == 1 {
                    down[b + 1] = cell.gap(2, above[b + 1] - open, down[b + 1] - gaps.extend);
                    across = cell.gap(3, left[0] - open, across - gaps.extend);
                }
                (left, codons_left) =
                    ([cell.best, left[0], left[1]], [codons, codons_left[0], codons_left[1]]);
                row[b + 1] = cell.best;
                cell.moves
            }));

            match self.edges[1] {
                Edge::Fixed => ending.0 = row[size[1] + 1],
                Edge::Loose(cost) => {
                    let endings =
                        cells.filter_map(|b| Some((row[b + 1] - cost([size[0] - a, size[1] - b])?, [a, b])));
                    ending = endings.fold(ending, |best, other| if other.0 > best.0 { other } else { best });
                }
            }
        }
        let move_at = |[a, b]: [usize; 2]| moves[row_starts[a].0 + (b - row_starts[a].1) / STRIDE];
        Found { worth: ending.0, blocks: self.trace(ending.1, move_at) }
    }

    fn trace(&self, mut at: [usize; 2], move_at: impl Fn([usize; 2]) -> u8) -> Vec<Block> {
        let mut blocks: Vec<Block> = Vec::new();
        loop {
            match move_at(at) % EXTENDED {
                START => break,
                PAIR => {
                    let end = [0, 1].map(|side| self.from[side] + at[side]);
                    let continued = blocks.pop_if(|block| block.start == end).map_or(0, |block| block.length);
                    blocks.push(Block { start: end.map(|end| end - 1), length: continued + 1 });
                    at = at.map(|at| at - 1);
                }
                kind => loop {
                    let is_extended = move_at(at) & EXTENDED << kind != 0;
                    at = [0, 1].map(|side| at[side] - GAP_STEPS[usize::from(kind)][side]);
                    if !is_extended {
                        break;
                    }
                },
            }
        }
        blocks.reverse();
        blocks
    }
}
