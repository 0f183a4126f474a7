//! A part of a pair that is to be aligned again.

use crate::alignment::Block;

/// A value below every weight, which can still be added to without overflow.
pub const UNREACHABLE: i32 = i32::MIN / 4;

/// How an alignment may meet one end of a window.
#[derive(Clone, Copy)]
pub enum Edge<'a> {
    /// The alignment must reach the window's corner.
    Fixed,
    /// The alignment may end anywhere for which the function gives a cost. The function takes the numbers of
    /// nucleotides of A and of B between that place and the corner. If both numbers are above 0, the cost must depend
    /// on the frame alone, and be no lower than elsewhere in that frame.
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

/// A part of both sequences, with a guide alignment through it that has at least one pair.
pub struct Window<'a> {
    pub from: [usize; 2],
    pub to: [usize; 2],
    pub guide: &'a [Block],
    /// The rules for the window's start and end. The cost at the end must not depend on the frame.
    pub edges: [Edge<'a>; 2],
}

impl Window<'_> {
    pub fn size(&self) -> [usize; 2] {
        [0, 1].map(|side| self.to[side] - self.from[side])
    }
}
