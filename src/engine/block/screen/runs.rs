//! A quick proof that no optimal alignment has a frameshift. The proof succeeds for most pairs when frameshifts are
//! expensive, and takes an eighth of the screen's operations.
//!
//! Between two corners, `k` shifted runs need `k + 1` FSinit codons. Suppose that no run gains more than one FSinit
//! codon costs. The stretch then weighs at most the one remaining FSinit codon, which is less than two gaps in its
//! place would weigh. The weights of such weak runs fit in bytes, so the best run that ends in each block is found on
//! 64 lanes, [striped](super::striped).

use fearless_simd::{i8x64, prelude::*, u8x64};

use crate::alignment::Side;
use crate::engine::problem::Problem;
use crate::engine::vector::SplitTable;

/// The proof is not tried on a table with more blocks than this, where chance too often gives a strong run.
const MOST_BLOCKS: usize = 1 << 23;

/// Returns true if no optimal alignment of a pair can have a frameshift. The closure reuses its memory between pairs.
pub type Proof = Box<dyn FnMut(&Problem) -> bool>;

pub fn proof<S: Simd>(token: S) -> Proof {
    let mut profile = Vec::new();
    Box::new(move |problem| {
        let Some((limit, tables)) = limit_and_tables(problem) else { return false };
        token.vectorize(
            #[inline(always)]
            || {
                let count = build_profile(token, problem, tables, &mut profile);
                all_runs_within(token, problem, &profile, count, limit)
            },
        )
    })
}

/// The most that a shifted run may weigh, and the weights of FSext codons. `None` if the proof does not apply.
fn limit_and_tables<'a>(problem: &Problem<'a>) -> Option<(u8, &'a [SplitTable])> {
    let (weights, lone_fsinit) = (problem.weights, problem.weights.lone_fsinit());
    // A run at an open end needs no FSinit codon there.
    let is_closed = problem.sides.iter().all(|coded| coded.overhangs == [false; 2]);
    let is_dear = lone_fsinit < 2 * weights.gap_open && weights.two_openings() < 2 * weights.gap_open;
    let fits_bytes =
        weights.past_end < 64 && weights.best_potential.max(weights.worst_substitution) <= i8::MAX.into();
    let limit =
        u8::try_from(-lone_fsinit.max(weights.two_openings())).ok().filter(|&limit| limit < u8::MAX)?;
    let applies = is_closed && is_dear && fits_bytes && problem.rows() * problem.columns() <= MOST_BLOCKS;
    Some((limit, weights.shifted.bytes.as_deref().filter(|_| applies)?))
}

/// Fills in each symbol's weights against the triplets 0, 1 and 2 nt into B's codons. Returns the number of chunks in a
/// row.
#[inline(always)]
fn build_profile<S: Simd>(
    token: S,
    problem: &Problem,
    tables: &[SplitTable],
    profile: &mut Vec<i8x64<S>>,
) -> usize {
    let count = problem.columns().div_ceil(64);
    let mut symbols = vec![[problem.weights.past_end; 64]; 3 * count];
    for (lane, stretch) in problem.sides[Side::B].triplets.as_chunks::<3>().0.chunks(count).enumerate() {
        for (chunk, codon) in stretch.iter().enumerate() {
            (0..3).for_each(|offset| symbols[offset * count + chunk][lane] = codon[offset]);
        }
    }
    profile.resize(tables.len() * symbols.len(), i8x64::splat(token, 0));
    for (table, row) in tables.iter().zip(profile.chunks_exact_mut(symbols.len())) {
        let table = u8x64::from_slice(token, &table.low);
        for (weights, symbols) in row.iter_mut().zip(&symbols) {
            *weights = table.swizzle_dyn(u8x64::from_slice(token, symbols)).bitcast();
        }
    }
    count
}

#[inline(always)]
fn all_runs_within<S: Simd>(
    token: S,
    problem: &Problem,
    profile: &[i8x64<S>],
    count: usize,
    limit: u8,
) -> bool {
    // The lowest byte value stands for an empty run, so a sum that saturates starts a new run.
    let (empty, limit) =
        (i8x64::splat(token, i8::MIN), i8x64::splat(token, i8::MIN.wrapping_add_unsigned(limit)));
    let a = &problem.sides[Side::A].triplets;
    let weights = |position: usize, offset: usize| {
        let symbol = a.get(position).copied().unwrap_or(problem.weights.past_end);
        &profile[(3 * usize::from(symbol) + offset) * count..][..count]
    };
    // With B one or two nucleotides ahead, the best run through A's last codon.
    let mut runs = vec![[empty; 2]; count];
    for start in (0..=a.len()).step_by(3) {
        let of_b = [weights(start.wrapping_sub(1), 0), weights(start.wrapping_sub(2), 0)];
        let of_a = [weights(start, 1), weights(start, 2)];
        let [one, two] = runs[count - 1];
        let (mut left, mut best) =
            ([one.shift_elements_right::<1>(i8::MIN), two.shift_elements_right::<1>(i8::MIN)], [empty; 2]);
        for (chunk, runs) in runs[..count].iter_mut().enumerate() {
            for shift in 0..2 {
                let through_b = left[shift].saturating_add(of_b[shift][chunk]);
                let through_a = through_b.saturating_add(of_a[shift][chunk]);
                left[shift] = std::mem::replace(&mut runs[shift], through_a);
                best[shift] = best[shift].max(through_b.max(through_a));
            }
        }
        if best[0].max(best[1]).simd_gt(limit).any_true() {
            return false;
        }
    }
    true
}

#[cfg(test)]
mod tests {
    use fearless_simd::{Level, dispatch};

    use super::*;
    use crate::engine::Weights;
    use crate::engine::tests::cases::Pair;
    use crate::testing::paper_scheme;

    /// Follows every shifted diagonal, a codon of either sequence at a time.
    fn best_run(problem: &Problem) -> i64 {
        let ([rows, columns], mut best) = (problem.sides.each_ref().map(|coded| 3 * coded.codons), 0);
        let starts = (0..rows).map(|a| [a, 0]).chain((1..columns).map(|b| [0, b]));
        for [a, b] in starts.filter(|[a, b]| a % 3 != b % 3) {
            let codons = (a..rows).zip(b..columns).filter(|(a, b)| a % 3 == 0 || b % 3 == 0);
            codons.fold(0, |run, at| {
                let run = (run + problem.shifted(at.into())).max(0);
                best = best.max(run);
                run
            });
        }
        best
    }

    #[test]
    fn bytes_find_the_best_run() {
        let (mut rng, weights) = (fastrand::Rng::with_seed(8), Weights::new(paper_scheme()));
        let tables = weights.shifted.bytes.as_deref().unwrap();
        for length in (30..700).step_by(5) {
            let pair = Pair::random(&mut rng, length);
            let problem = Problem::new(&weights, pair.cds());
            if problem.rows().min(problem.columns()) == 0 {
                continue;
            }
            let is_within = |limit: i64| {
                dispatch!(Level::new(), token => {
                    let mut profile = Vec::new();
                    let count = build_profile(token, &problem, tables, &mut profile);
                    all_runs_within(token, &problem, &profile, count, limit as u8)
                })
            };
            let best = best_run(&problem).min(255);
            assert!(best == 255 || is_within(best), "{length}");
            assert!(best == 0 || !is_within(best - 1), "{length}");
        }
    }
}
