//! Lanes, pruning and the goal change nothing in the result.

use fastrand::Rng;

use super::cases::{Pair, Repeat, any_scheme, scheme_with};
use crate::engine::{Goal, Pruning, SimdLevel, Weights};
use crate::scoring::Ends;
use crate::testing::random_bases;

/// Compares every way to run with the unpruned scalar kernel.
fn assert_all_agree(pair: &Pair, weights: &Weights) {
    let repeat = Repeat(pair, &weights.scheme);
    let expected = pair.solve(weights, SimdLevel::Scalar, Pruning::Off, Goal::Path);
    pair.checked(&expected, &weights.scheme);
    for level in SimdLevel::available() {
        for pruning in [Pruning::On, Pruning::Off] {
            let name = level.name();
            assert_eq!(
                pair.solve(weights, level, pruning, Goal::Path),
                expected,
                "{name} {pruning:?} {repeat}"
            );
            assert_eq!(
                pair.solve(weights, level, pruning, Goal::Score).score,
                expected.score,
                "{name} {repeat}"
            );
        }
    }
    let swapped = pair.swapped().solve(weights, SimdLevel::best(), Pruning::On, Goal::Score);
    assert_eq!(swapped.score, expected.score, "swapped {repeat}");
}

fn kernel_weights(rng: &mut Rng) -> Weights {
    std::iter::repeat_with(|| Weights::new(any_scheme(rng)))
        .find(|weights| !weights.frameshifts_too_cheap)
        .unwrap()
}

#[test]
fn around_every_lane_width() {
    let mut rng = Rng::with_seed(3);
    for lanes in [1, 4, 8, 16, 32, 64, 96] {
        for length in 3 * lanes - 3..=3 * lanes + 5 {
            let weights = kernel_weights(&mut rng);
            for _ in 0..4 {
                assert_all_agree(&Pair::random(&mut rng, length), &weights);
            }
        }
    }
}

/// `FSEPSA_TEST_ROUNDS` makes this a longer search.
#[test]
fn on_repeats_gaps_frameshifts_and_unrelated_pairs() {
    let mut rng = Rng::with_seed(4);
    for _ in 0..std::env::var("FSEPSA_TEST_ROUNDS").map_or(150, |rounds| rounds.parse().unwrap()) {
        let weights = kernel_weights(&mut rng);
        for longest in [40, 100, 100, 250, 250, 700] {
            let length = rng.usize(3..longest);
            assert_all_agree(&Pair::random(&mut rng, length), &weights);
        }
    }
}

#[test]
fn where_shifted_runs_barely_pay() {
    let (mut rng, mut counts) = (Rng::with_seed(7), [0; 2]);
    for costs in [[1100, 100, 3000, 100, 0], [1100, 0, 3000, 0, 0], [500, 20, 1200, 20, 0]] {
        let weights = Weights::new(scheme_with(costs));
        for length in (9..36).flat_map(|length| [length; 6]) {
            // A long unrelated start, then short runs in common, with a nucleotide lost or gained between them.
            let [mut a, mut b] = [(); 2].map(|()| random_bases(&mut rng, b"ACGT", 210));
            for index in 0..rng.usize(1..24) {
                let run = random_bases(&mut rng, b"ACGT", length);
                let longer = if index > 0 && index % 2 == 0 { &mut a } else { &mut b };
                longer.push(b'C');
                [&mut a, &mut b].into_iter().for_each(|bases| bases.extend(&run));
            }
            [&mut a, &mut b]
                .into_iter()
                .for_each(|bases| bases.resize(bases.len().next_multiple_of(3), b'A'));
            let pair = Pair::new(&a, &b);
            assert_all_agree(&pair, &weights);
            let solution = pair.solve(&weights, SimdLevel::best(), Pruning::On, Goal::Path);
            counts[usize::from(pair.checked(&solution, &weights.scheme).splits_codons(Ends::Global))] += 1;
        }
    }
    assert!(counts.iter().all(|&count| count > 80), "{counts:?}");
}

#[test]
fn around_the_end_of_16_bits() {
    // With costs in hundredths, a pair of tryptophans weighs 1,302, so 16-bit lanes run out within these lengths.
    let weights = Weights::new(scheme_with([300, 101, 600, 100, 0]));
    for codons in 1..70 {
        let whole = b"TGG".repeat(codons);
        assert_all_agree(&Pair::new(&whole, &whole), &weights);
    }
    // With costs in tenths, 16-bit lanes run out near 400 tryptophans or 900 random codons.
    let weights = Weights::new(scheme_with([1100, 100, 1000, 20, 0]));
    let mut rng = Rng::with_seed(5);
    for codons in (340..520).step_by(12) {
        let mut shifted = b"TGG".repeat(codons);
        shifted.remove(rng.usize(..shifted.len()));
        assert_all_agree(&Pair::new(&b"TGG".repeat(codons), &shifted), &weights);
        assert_all_agree(&Pair::random(&mut rng, 6 * codons), &weights);
    }
}

#[test]
fn past_the_end_of_32_bits() {
    let mut rng = Rng::with_seed(6);
    let weights = Weights::new(scheme_with([1_000_000, 999_999, 1_000_000, 1, 0]));
    for codons in [20, 2_050, 2_300] {
        let a = random_bases(&mut rng, b"ACGT", 3 * codons);
        let pair = Pair::new(&a, &a[4..]);
        let solution = pair.solve(&weights, SimdLevel::best(), Pruning::On, Goal::Path);
        pair.checked(&solution, &weights.scheme);
        assert_eq!(solution, pair.solve(&weights, SimdLevel::Scalar, Pruning::Off, Goal::Path));
    }
}
