//! What the passes over a pair share.

use super::range::LaneRange;
use crate::engine::problem::Problem;
use crate::engine::vector::Vector;

#[derive(Clone, Copy)]
pub struct Context<'a, V: Vector> {
    pub token: V::Token,
    pub problem: &'a Problem<'a>,
    pub range: LaneRange,
}

impl<V: Vector> Context<'_, V> {
    /// A state's weight in every lane.
    #[inline(always)]
    pub fn state(&self, weight: i64) -> V {
        self.range.splat(self.token, weight)
    }

    /// A weight to add to a state, in every lane. Unlike a state's weight, it has no bias.
    #[inline(always)]
    pub fn step(&self, weight: i64) -> V {
        V::splat(self.token, weight)
    }
}
