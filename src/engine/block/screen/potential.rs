//! The simplest bound on the rest of an alignment: every remaining codon adds its potential, the most that it can.

use crate::engine::block::fill::sweep::Bound;
use crate::engine::problem::Problem;

/// Sums the potentials of the remaining codons, minus a loss for each codon that the difference in length leaves
/// unpaired.
pub struct PotentialBound<'a> {
    left: [&'a [i64]; 2],
    unpaired_loss: i64,
    cut_codons: i64,
}

impl<'a> PotentialBound<'a> {
    pub fn new(problem: &'a Problem) -> Self {
        let open_ends = problem.sides.iter().flat_map(|coded| coded.overhangs).filter(|&open| open).count();
        PotentialBound {
            left: problem.sides.each_ref().map(|coded| coded.potential_left.as_slice()),
            unpaired_loss: problem.weights.unpaired_loss,
            cut_codons: open_ends as i64 * problem.weights.best_cut(),
        }
    }

    /// Roughly the most columns of a row that alignments reaching `floor` can cross, ignoring the table's width.
    pub fn widest_window(&self, floor: i64) -> usize {
        let affordable_loss = self.left[0][0] + self.left[1][0] + self.cut_codons - floor;
        let width = affordable_loss.checked_div(self.unpaired_loss).and_then(|width| width.try_into().ok());
        width.unwrap_or(usize::MAX)
    }
}

impl Bound for PotentialBound<'_> {
    #[inline(always)]
    fn rest(&self, row: usize) -> impl Fn(usize) -> i64 {
        let ([left_a, left_b], unpaired_loss) = (self.left, self.unpaired_loss);
        let (rows_left, of_a) = (left_a.len() - row, left_a[row] + self.cut_codons);
        move |column| {
            // A state inside B's codon has not finished that codon. This also makes the difference in length inexact.
            let passed = column.saturating_sub(1);
            let unpaired = rows_left.abs_diff(left_b.len() - passed).saturating_sub(2);
            of_a + left_b[passed] - unpaired_loss * unpaired as i64
        }
    }
}
