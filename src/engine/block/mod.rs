//! The block kernel: Definition 3 a codon pair at a time, on vectors along each row. O(nm) time.
//!
//! Read `recurrence` first, which states the recurrence. Then read `search`, which takes a pair through the steps: the
//! `screen`, the exact `passes`, and `traceback`. Every step uses `fill` to fill its table.

mod fill;
mod passes;
mod recurrence;
mod screen;
mod search;
mod traceback;

use fearless_simd::Simd;

use super::problem::Problem;
use super::vector::{Register16, Register32, Short16, Single};
use super::{Goal, Pruning, SimdLevel};
use crate::alignment::Path;
use screen::runs;
use search::Search;

/// The block kernel on one kind of lane.
pub trait Kernel {
    /// Whether the pair's weights fit in the lanes without overflow.
    fn fits(&self, problem: &Problem) -> bool;
    /// The best weight and, if `goal` asks for it, its path. May return `None` for a pair that cannot reach `least`.
    fn solve(
        &mut self,
        problem: &Problem,
        goal: Goal,
        pruning: Pruning,
        least: i64,
    ) -> Option<(i64, Option<Path>)>;
}

/// The kernels of one instruction set, narrowest lanes first.
pub fn kernels(level: SimdLevel) -> Vec<Box<dyn Kernel>> {
    let mut kernels = match level {
        SimdLevel::Scalar => Vec::new(),
        #[cfg(target_arch = "x86_64")]
        SimdLevel::Avx2(token) => vector_kernels(token),
        #[cfg(target_arch = "x86_64")]
        SimdLevel::Avx512(token) => vector_kernels(token),
        #[cfg(target_arch = "aarch64")]
        SimdLevel::Neon(token) => vector_kernels(token),
    };
    kernels.push(Box::new(Search::<Single, Single>::new((), Box::new(|_| false))));
    kernels
}

fn vector_kernels<S: Simd>(token: S) -> Vec<Box<dyn Kernel>> {
    vec![
        Box::new(Search::<Register16<S>, Short16<S>>::new(token, runs::proof(token))),
        Box::new(Search::<Register32<S>, Register32<S>>::new(token, runs::proof(token))),
    ]
}
