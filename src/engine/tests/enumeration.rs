//! The optimum is the best score of all alignments.

use fastrand::Rng;

use super::cases::{Pair, Repeat, any_scheme};
use crate::alignment::{Alignment, Column, Path, Side};
use crate::engine::problem::Problem;
use crate::engine::{Goal, Pruning, SimdLevel, Weights, automaton};
use crate::scoring::{Scheme, Score};
use crate::testing::random_bases;

fn best_of_all(pair: &Pair, scheme: &Scheme, path: &Path, left: [usize; 2]) -> Option<Score> {
    if left == [0, 0] {
        let alignment = Alignment { cds: pair.cds(), path: path.clone() };
        return (scheme.frameshifts || !alignment.splits_codons(scheme.ends))
            .then(|| alignment.score(scheme));
    }
    let extended = Column::ALL.into_iter().filter_map(|kind| {
        let [a, b] = Side::BOTH.map(|side| left[side].checked_sub(usize::from(kind.holds(side))));
        let mut longer = path.clone();
        longer.push(kind, 1);
        best_of_all(pair, scheme, &longer, [a?, b?])
    });
    extended.max()
}

#[test]
fn tiny_pairs() {
    let mut rng = Rng::with_seed(1);
    let mut on_automaton = 0;
    for _ in 0..120 {
        let weights = Weights::new(any_scheme(&mut rng));
        on_automaton += usize::from(weights.frameshifts_too_cheap);
        for _ in 0..5 {
            let lengths = [[6, 6], [7, 6], [9, 4], [3, 11], [rng.usize(..8), rng.usize(..8)]][rng.usize(..5)];
            let alphabet = [b"ACGTN".as_slice(), b"TG", b"TTGG"][rng.usize(..3)];
            let bases = lengths.map(|length| random_bases(&mut rng, alphabet, length));
            let pair = Pair { bases, frames: [(); 2].map(|()| [1, 1, 1, 2, 3][rng.usize(..5)]) };
            let solution = pair.solve(&weights, SimdLevel::best(), Pruning::On, Goal::Path);
            let expected = best_of_all(&pair, &weights.scheme, &Path::default(), lengths);
            assert_eq!(Some(solution.score), expected, "{}", Repeat(&pair, &weights.scheme));
            pair.checked(&solution, &weights.scheme);
        }
    }
    assert!(
        (20..100).contains(&on_automaton),
        "both engines must be tried, but {on_automaton} of 120 were one"
    );
}

#[test]
fn the_kernel_equals_the_automaton_on_longer_pairs() {
    let mut rng = Rng::with_seed(2);
    for _ in 0..200 {
        let weights = Weights::new(Scheme { frameshifts: true, ..any_scheme(&mut rng) });
        for _ in 0..15 {
            let length = rng.usize(3..70);
            let pair = Pair::random(&mut rng, length);
            let problem = Problem::new(&weights, pair.cds());
            let (weight, _) = automaton::solve(&problem, Goal::Score).unwrap();
            let solution = pair.solve(&weights, SimdLevel::best(), Pruning::On, Goal::Path);
            let expected = weights.score(weight, problem.rows() + problem.columns());
            assert_eq!(solution.score, expected, "{}", Repeat(&pair, &weights.scheme));
            pair.checked(&solution, &weights.scheme);
        }
    }
}
