//! The exact engine: the block kernel on the narrowest lanes that cannot overflow, or the automaton.

use anyhow::Result;

use super::block::{self, Kernel};
use super::problem::Problem;
use super::{Goal, SimdLevel, Solution, Weights, automaton};
use crate::alignment::Alignment;
use crate::scoring::Score;
use crate::seq::Cds;

/// Whether to skip the parts of the table that no best alignment can cross. The result is the same.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Pruning {
    On,
    Off,
}

/// Maximises Definition 3. It keeps its tables between pairs, so each thread has its own.
pub struct Exact {
    pruning: Pruning,
    kernels: Vec<Box<dyn Kernel>>,
}

impl Exact {
    /// An engine on the given instruction set.
    pub fn new(level: SimdLevel, pruning: Pruning) -> Self {
        Exact { pruning, kernels: block::kernels(level) }
    }

    /// Aligns a pair, unless its optimum is below `least`. It fails only if the automaton is needed and its
    /// table would not fit.
    pub fn align(
        &mut self,
        weights: &Weights,
        cds: [Cds; 2],
        goal: Goal,
        least: Option<Score>,
    ) -> Result<Option<Solution>> {
        let problem = Problem::new(weights, cds);
        let codons = problem.rows() + problem.columns();
        let least = least.map_or(i64::MIN, |score| weights.weight(score, codons));
        let has_blocks = problem.rows() > 0 && problem.columns() > 0;
        let kernel = self.kernels.iter_mut().find(|kernel| kernel.fits(&problem));
        let found = match kernel.filter(|_| has_blocks && !weights.frameshifts_too_cheap) {
            Some(kernel) => kernel.solve(&problem, goal, self.pruning, least),
            None => Some(automaton::solve(&problem, goal)?),
        };
        let complete = |core| match problem.is_local() {
            true => Alignment::from_local_core(cds, &core).path,
            false => Alignment::from_core(cds, core).path,
        };
        let reaching = found.filter(|&(weight, _)| weight >= least);
        Ok(reaching.map(|(weight, core)| Solution {
            score: weights.score(weight, codons),
            path: core.map(complete),
        }))
    }
}
