//! The exact engine: the block kernel on the narrowest lanes that cannot overflow, or the automaton.

use anyhow::Result;

use super::block::{self, Kernel};
use super::problem::Problem;
use super::{Goal, SimdLevel, Solution, Weights, automaton};
use crate::alignment::Alignment;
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

    /// Aligns a pair. It fails only if the automaton is needed and its table would not fit.
    pub fn align(&mut self, weights: &Weights, cds: [Cds; 2], goal: Goal) -> Result<Solution> {
        let problem = Problem::new(weights, cds);
        let has_blocks = problem.rows() > 0 && problem.columns() > 0;
        let from_kernel = (has_blocks && !weights.frameshifts_too_cheap)
            .then(|| self.kernels.iter_mut().find_map(|kernel| kernel.solve(&problem, goal, self.pruning)));
        let (weight, core) = match from_kernel.flatten() {
            Some(found) => found,
            None => automaton::solve(&problem, goal)?,
        };
        let score = weights.score(weight, problem.rows() + problem.columns());
        Ok(Solution { score, path: core.map(|core| Alignment::from_core(cds, core).path) })
    }
}
