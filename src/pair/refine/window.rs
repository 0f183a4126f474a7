//! A part of a pair that is to be aligned again.

use crate::alignment::Block;

/// Below every weight, and safe to add to.
pub const UNREACHABLE: i32 = i32::MIN / 4;

/// How an alignment may meet one end of a window.
#[derive(Clone, Copy)]
pub enum Edge<'a> {
    /// At the corner.
    Fixed,
    /// Anywhere that has a cost, given the nucleotides of A and of B between there and the corner. Where
    /// there are some of both, the cost depends on the frame alone, and is no lower than elsewhere in that frame.
    Loose(&'a dyn Fn([usize; 2]) -> Option<i32>),
}

impl Edge<'_> {
    pub fn is_fixed(self) -> bool {
        matches!(self, Edge::Fixed)
    }

    pub fn weight(self, outside: [usize; 2]) -> i32 {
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

impl Window<'_> {
    pub fn size(&self) -> [usize; 2] {
        [0, 1].map(|side| self.to[side] - self.from[side])
    }
}
