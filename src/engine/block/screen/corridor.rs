//! The corridor: the screen of the reversed pair, used as an upper bound on the rest of an alignment.

use super::{PLANES, SO_FAR};
use crate::alignment::Side;
use crate::engine::block::fill::context::Context;
use crate::engine::block::fill::range::LaneRange;
use crate::engine::block::fill::sweep::{Bound, Course, Ending, HOPELESS, Keeper};
use crate::engine::problem::Problem;
use crate::engine::vector::Vector;

#[derive(Clone, Copy)]
struct SavedRow {
    /// The index in the store of the row's first chunk.
    offset: usize,
    first_column: usize,
    last_column: usize,
    /// The weight on the left edge, and the best weight that has left by the right edge.
    edges: [i64; 2],
}

/// The screen's values, saved at the rows between strips.
pub struct Corridor<'a, V> {
    reversed: &'a Problem<'a>,
    range: LaneRange,
    strip: usize,
    rows: Vec<SavedRow>,
    store: &'a mut Vec<V>,
    best: i64,
    /// The number of chunks in a row, if the rows are striped.
    stripes: Option<u32>,
}

impl<'a, V: Vector> Corridor<'a, V> {
    /// An empty corridor, to be filled as the [`Keeper`] of a screen with strips of this height.
    pub fn new(context: &Context<'a, V>, strip: usize, store: &'a mut Vec<V>) -> Self {
        store.clear();
        let rows = Vec::with_capacity(context.problem.rows() / strip + 2);
        Corridor {
            reversed: context.problem,
            range: context.range,
            strip,
            rows,
            store,
            best: HOPELESS,
            stripes: None,
        }
    }

    /// The plan for a forward pass. Strips are counted from the far end, so that their borders fall on the saved rows.
    pub fn course(&self, floor: i64) -> Course<'_, Self> {
        Course {
            bound: self,
            floor,
            first_strip: (self.reversed.rows() - 1) % self.strip + 1,
            strip: self.strip,
        }
    }

    #[inline(always)]
    fn start_row(&mut self, row: usize, first: usize, count: usize, best: &Ending) {
        self.best = best.weight;
        let left_edge = self.reversed.lead_in(Side::A, row).max(0) + self.reversed.weights.best_cut();
        self.rows.push(SavedRow {
            offset: self.store.len(),
            first_column: first * V::LANES + 1,
            last_column: self.reversed.columns().min((first + count) * V::LANES),
            edges: [if first == 0 { left_edge } else { HOPELESS }, best.weight],
        });
    }

    /// Whether a row lies between two strips, or is the first or last.
    #[inline(always)]
    pub fn needs(&self, row: usize) -> bool {
        row.is_multiple_of(self.strip) || row == self.reversed.rows()
    }

    /// Reserves a whole striped row of `count` chunks, and returns the chunks for the caller to fill with `SO_FAR`.
    #[inline(always)]
    pub fn keep_striped(&mut self, token: V::Token, row: usize, count: usize, best: &Ending) -> &mut [V] {
        self.stripes = Some(count as u32);
        self.start_row(row, 0, count, best);
        let offset = self.store.len();
        self.store.resize(offset + count, V::splat(token, 0));
        &mut self.store[offset..]
    }
}

impl<V: Vector> Keeper<V, PLANES> for Corridor<'_, V> {
    #[inline(always)]
    fn boundary(&mut self, row: usize, first: usize, chunks: &[[V; PLANES]], best: &Ending) {
        self.start_row(row, first, chunks.len(), best);
        self.store.extend(chunks.iter().map(|chunk| chunk[SO_FAR]));
    }
}

impl<V: Vector> Bound for Corridor<'_, V> {
    #[inline(always)]
    fn rest(&self, row: usize) -> impl Fn(usize) -> i64 {
        let row = self.reversed.rows() - row;
        // Past the row at which pruning emptied the screen's window, only the screen's endings remain.
        let past_last = SavedRow { offset: 0, first_column: 1, last_column: 0, edges: [HOPELESS, self.best] };
        let saved = self.rows.get(row.div_ceil(self.strip)).copied().unwrap_or(past_last);
        let (chunks, range, columns) = (&self.store[saved.offset..], self.range, self.reversed.columns());
        let overhanging = saved.edges[1] - self.reversed.lead_out(Side::A, row);
        move |column| {
            // A state inside B's codon has not finished that codon, so the codon counts toward the rest.
            let inside = match (columns + 1 - column).min(saved.last_column).checked_sub(saved.first_column) {
                Some(index) => match self.stripes {
                    Some(count) => {
                        range.read(&chunks[(index as u32 % count) as usize], (index as u32 / count) as usize)
                    }
                    None => range.read(&chunks[index / V::LANES], index % V::LANES),
                },
                None => saved.edges[0],
            };
            if column == 0 { inside.max(overhanging) } else { inside }
        }
    }
}
