//! The recurrence on vectors: what passes from one vector of columns to the next along a row.

use crate::alignment::Column;
use crate::engine::block::recurrence::{Best, Left, plane};
use crate::engine::vector::Vector;

impl<V: Vector> Best for V {
    type Weight = V;
    #[inline(always)]
    fn or(self, other: V) -> V {
        self.max(other)
    }
    #[inline(always)]
    fn then(self, _: &[Column]) -> V {
        self
    }
}

/// The values of the last columns filled, for each plane.
pub struct Carry<V> {
    gap_open: V,
    corner_above: V,
    previous: [V; plane::ALL],
    best_so_far: [V; plane::ALL],
    /// For each column just filled, the best corner weight in this row up to that column.
    pub best_corners: V,
}

impl<V: Vector> Carry<V> {
    /// Starts a row whose left edge has these values.
    #[inline(always)]
    pub fn new(gap_open: V, corner_above: V, edge: [V; plane::ALL]) -> Self {
        Carry { gap_open, corner_above, previous: edge, best_so_far: edge, best_corners: edge[plane::CORNER] }
    }

    #[inline(always)]
    fn running_max(&mut self, plane: usize, own: V) -> V {
        let best = own.running_max().max(self.best_so_far[plane]);
        self.best_so_far[plane] = best.spread_last();
        best
    }
}

impl<V: Vector> Left<V> for Carry<V> {
    #[inline(always)]
    fn diagonal(&mut self, above: V) -> V {
        above.shift_in(std::mem::replace(&mut self.corner_above, above))
    }

    #[inline(always)]
    fn beside(&mut self, plane: usize, own: V) -> V {
        own.shift_in(std::mem::replace(&mut self.previous[plane], own))
    }

    #[inline(always)]
    fn gap(&mut self, plane: usize, own: V) -> V {
        let before = self.best_so_far[plane];
        self.running_max(plane, own).shift_in(before) + self.gap_open
    }

    #[inline(always)]
    fn or_gap(&mut self, plane: usize, own: V) -> V {
        // A gap that opens at its own column cannot win, so the lanes need no shift here.
        self.best_corners = self.running_max(plane, own);
        own.max(self.best_corners + self.gap_open)
    }
}
