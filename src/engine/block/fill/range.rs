//! Fitting a pair's weights into lanes without overflow.

use crate::engine::problem::Problem;
use crate::engine::vector::Vector;

/// How weights are stored in lanes. Gaps extend for free, so no state falls more than a few opening costs below zero.
/// No state rises above the sum of all potentials. The arithmetic therefore never needs to saturate.
#[derive(Debug, Clone, Copy)]
pub struct LaneRange {
    /// An even offset that is added to every stored weight, so that the negative half of a lane's range is used too.
    pub bias: i64,
    /// Stands for minus infinity: below the weight of every state that an alignment can reach.
    pub unreachable: i64,
    /// The most weight that any one codon adds, in any class.
    pub best_codon: i64,
}

impl LaneRange {
    /// The range for this pair, or `None` if the lanes are too narrow.
    pub fn new<V: Vector>(problem: &Problem) -> Option<LaneRange> {
        let weights = problem.weights;
        let fs_open = if weights.scheme.frameshifts { weights.fs_open.abs() } else { 0 };
        let depth = 4 * (fs_open - weights.gap_open + 2 * weights.worst_substitution + 1);
        let fsinit_gain = if weights.scheme.frameshifts { weights.best_fsinit().max(0) } else { 0 };
        let best_codon = weights.best_potential.max(weights.best_cut()) + fsinit_gain;
        // The screen may round up by 1 for each codon, and lanes past the last column gain weight as real columns do.
        let codons = (problem.rows() + problem.columns()) as i64;
        let potential: i64 = problem.sides.iter().map(|coded| coded.potential_left[0]).sum();
        let height = potential
            + codons * fsinit_gain
            + problem.rows() as i64
            + (2 * V::LANES.max(16) as i64 + 8) * best_codon;
        let half_range = 1_i64 << (V::BITS - 1);
        (2 * depth < half_range && 2 * depth + height < 2 * half_range).then_some(LaneRange {
            bias: 2 * depth - half_range,
            unreachable: -depth,
            best_codon,
        })
    }

    /// A weight in every lane.
    #[inline(always)]
    pub fn splat<V: Vector>(&self, token: V::Token, weight: i64) -> V {
        V::splat(token, weight + self.bias)
    }

    /// The weight in one lane.
    #[inline(always)]
    pub fn read<V: Vector>(&self, vector: &V, lane: usize) -> i64 {
        vector.lane(lane) - self.bias
    }
}
