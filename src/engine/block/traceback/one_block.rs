//! The recurrence on a single block, with values that remember their columns.

use super::traced::{Source, Traced};
use crate::alignment::Column;
use crate::engine::block::recurrence::{self, Best, Left, ShiftWeights, Start, plane::*};
use crate::engine::problem::Problem;

/// Whether A's codon is an InDel in this plane.
pub fn is_gap(plane: usize) -> bool {
    plane == CORNER_GAP || BOTTOM_GAP.contains(&plane)
}

/// What one block reads.
#[derive(Clone, Copy)]
pub struct Surroundings<'a> {
    pub problem: &'a Problem<'a>,
    /// The block's row and column.
    pub at: [usize; 2],
    pub weight_of: &'a dyn Fn(Source) -> i64,
}

impl Surroundings<'_> {
    /// One plane's weight and routes, with or without frameshifts.
    pub fn solve(mut self, plane: usize, is_in_frame: bool) -> Traced {
        let (problem, start) = (self.problem, self);
        let [a, b] = self.at.map(|codons| 3 * (codons - 1));
        let in_frame = [problem.in_frame([a, b]), problem.weights.gap_open];
        let above = |plane: usize| {
            start.traced(Source::Above(plane as u8), if is_gap(plane) { Column::OnlyA } else { Column::Pair })
        };
        if is_in_frame {
            let diagonal = start.at_corner(start.traced(Source::Diagonal, Column::Pair));
            return recurrence::corner(std::array::from_fn(above), diagonal, &mut self, in_frame, None)
                [plane];
        }
        let weights = ShiftWeights {
            fs_open: problem.weights.fs_open,
            half: [0, 1, 2].map(|r| [0, 1, 2].map(|s| problem.half_pairs([a + r, b + s], 1))),
            a_shifted: [1, 2].map(|offset| problem.shifted([a, b + offset])),
            b_shifted: [1, 2].map(|offset| problem.shifted([a + offset, b])),
        };
        recurrence::block(&std::array::from_fn(above), &mut self, in_frame, &weights, start)[plane]
    }

    fn traced(&self, source: Source, last: Column) -> Traced {
        Traced::new((self.weight_of)(source), source, last)
    }

    fn or_start(self, own: Traced, source: Source, weight: i64) -> Traced {
        let flanks = self.problem.flank(self.at[0] - 1, self.at[1] - 1);
        if self.problem.is_local() { own.or(Traced::start(flanks + weight, source)) } else { own }
    }
}

impl Start<Traced> for Surroundings<'_> {
    fn at_corner(self, own: Traced) -> Traced {
        self.or_start(own, Source::Diagonal, 0)
    }

    fn in_codon(self, plane: usize, own: Traced, pairs: i64) -> Traced {
        let source = if BOTTOM_PROMISED.contains(&plane) { Source::Above } else { Source::Beside };
        self.or_start(own, source(plane as u8), self.problem.weights.cut + pairs)
    }
}

impl Left<Traced> for Surroundings<'_> {
    fn diagonal(&mut self, _: Traced) -> Traced {
        self.traced(Source::Diagonal, Column::Pair)
    }

    fn beside(&mut self, plane: usize, _: Traced) -> Traced {
        self.traced(Source::Beside(plane as u8), Column::Pair)
    }

    fn gap(&mut self, plane: usize, _: Traced) -> Traced {
        self.traced(Source::Gap(plane as u8), Column::OnlyB) + self.problem.weights.gap_open
    }

    fn or_gap(&mut self, plane: usize, own: Traced) -> Traced {
        own.or(self.gap(plane, own))
    }
}
