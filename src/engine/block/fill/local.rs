//! What `--ends local` adds to a pass: an alignment may start and end in any block.
//!
//! A codon in a flank has the weight of an overhang. The weight of each flank is therefore a linear ramp across the
//! table.

use super::context::Context;
use crate::engine::block::recurrence::Start;
use crate::engine::vector::Vector;

/// The weight of the flanks before each block of a vector, updated as the vector moves along a row.
#[derive(Clone, Copy)]
pub struct Ramp<V> {
    next: V,
    step: V,
}

impl<V: Vector> Ramp<V> {
    /// The ramp for the chunks of `row` from `first` on, with `extra` added. `None` unless the ends are local.
    #[inline(always)]
    pub fn new(context: &Context<V>, row: usize, first: usize, extra: i64) -> Option<Self> {
        let problem = context.problem;
        if !problem.is_local() {
            return None;
        }
        let first = context.state(problem.flank(row - 1, first * V::LANES) + extra);
        Some(Ramp {
            next: first + V::multiples(context.token, problem.flank(0, 1)),
            step: context.step(problem.flank(0, V::LANES)),
        })
    }

    /// The weights for the next chunk.
    #[inline(always)]
    pub fn advance(ramp: &mut Option<Self>) -> Option<V> {
        let ramp = ramp.as_mut()?;
        let current = ramp.next;
        ramp.next = current + ramp.step;
        Some(current)
    }
}

/// The flanks' weights for a vector of blocks, and the weight of a cut codon.
impl<V: Vector> Start<V> for Option<(V, V)> {
    #[inline(always)]
    fn at_corner(self, own: V) -> V {
        match self {
            Some((flanks, _)) => own.max(flanks),
            None => own,
        }
    }

    #[inline(always)]
    fn in_codon(self, _: usize, own: V, pairs: V) -> V {
        match self {
            Some((flanks, cut)) => own.max(flanks + cut + pairs),
            None => own,
        }
    }
}
