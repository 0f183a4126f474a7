//! Where gaps and incomplete codons go.

use fastrand::Rng;

use super::cases::{Pair, Repeat, scheme_with};
use crate::alignment::{Alignment, Column, Path, Side};
use crate::engine::{Goal, Pruning, SimdLevel, Weights};
use crate::scoring::{Ends, Scheme};
use crate::testing::{paper_scheme, random_bases};

fn path(pair: &Pair, weights: &Weights) -> Path {
    pair.checked(&pair.solve(weights, SimdLevel::best(), Pruning::On, Goal::Path), &weights.scheme).path
}

fn runs(path: &Path) -> Vec<(Column, usize)> {
    path.stretches().map(|stretch| (stretch.kind, stretch.length)).collect()
}

fn assert_rows(rows: [&str; 2], scheme: Scheme) {
    let [a, b] = rows.map(|row| row.replace('-', ""));
    let (pair, weights) = (Pair::new(a.as_bytes(), b.as_bytes()), Weights::new(scheme));
    let alignment = Alignment { cds: pair.cds(), path: path(&pair, &weights) };
    assert_eq!(Side::BOTH.map(|side| alignment.row(side)), rows);
}

fn gene(rng: &mut Rng) -> Vec<u8> {
    [b"ATG".as_slice(), &random_bases(rng, b"ACGT", 300), b"TAA"].concat()
}

#[test]
fn a_gap_that_can_slide_lies_leftmost() {
    assert_rows(["ATGTGGAAAAAAAAATGGTAA", "ATGTGG---AAAAAATGGTAA"], paper_scheme());
    assert_rows(["ATGTGG------AAATGGTAA", "ATGTGGAAAAAAAAATGGTAA"], paper_scheme());
}

#[test]
fn an_end_gap_stays_at_the_end() {
    assert_rows(["ATGTGGAAACCCGGGAAA", "ATGTGGAAA---------"], paper_scheme());
    assert_rows(["---------ATGTGGAAA", "ATGCCCGGGATGTGGAAA"], paper_scheme());
}

#[test]
fn a_gene_cut_short_has_no_stray_nucleotide() {
    let (mut rng, weights) = (Rng::with_seed(7), Weights::new(paper_scheme()));
    for missing in (1..40).cycle().take(200) {
        let whole = gene(&mut rng);
        let kept = whole.len() - missing;
        let pair = Pair::new(&whole, &whole[..kept]);
        assert_eq!(runs(&path(&pair, &weights)), [(Column::Pair, kept), (Column::OnlyA, missing)]);
        assert_eq!(runs(&path(&pair.swapped(), &weights)), [(Column::Pair, kept), (Column::OnlyB, missing)]);
    }
}

#[test]
fn one_deletion_gives_one_whole_gap_with_both_ends_paired() {
    let mut rng = Rng::with_seed(8);
    for costs in [[1100, 100, 3000, 100, 0], [1100, 100, 1500, 0, 400]] {
        let weights = Weights::new(scheme_with(costs));
        for length in [1, 2, 3, 4, 5, 7].into_iter().cycle().take(600) {
            let whole = gene(&mut rng);
            let start = rng.usize(100..200);
            let pair = Pair::new(&whole, &[&whole[..start], &whole[start + length..]].concat());
            for pair in [pair.swapped(), pair] {
                let solution = pair.solve(&weights, SimdLevel::best(), Pruning::On, Goal::Path);
                let alignment = pair.checked(&solution, &weights.scheme);
                let found = runs(&alignment.path);
                assert_eq!((found[0].0, found[found.len() - 1].0), (Column::Pair, Column::Pair));
                assert_eq!(alignment.frameshifts(&weights.scheme).len(), usize::from(length % 3 != 0));

                // The gap may be split only if that scores more than any whole gap.
                let whole_gap = |before: usize| {
                    let mut path = Path::default();
                    [
                        (Column::Pair, before),
                        (found[1].0, length),
                        (Column::Pair, whole.len() - length - before),
                    ]
                    .into_iter()
                    .for_each(|(kind, count)| path.push(kind, count));
                    Alignment { cds: pair.cds(), path }.score(&weights.scheme)
                };
                let split_pays = || (start - 30..start + 30).all(|before| whole_gap(before) < solution.score);
                assert!(found.len() == 3 || split_pays(), "{}", Repeat(&pair, &weights.scheme));
            }
        }
    }
}

#[test]
fn a_fragment_returns_to_its_place() {
    let (mut rng, weights) = (Rng::with_seed(9), Weights::new(Scheme { ends: Ends::Free, ..paper_scheme() }));
    for _ in 0..200 {
        let whole = gene(&mut rng);
        let (start, end) = (rng.usize(1..100), rng.usize(200..300));
        let pair = Pair { frames: [1, 1 + (3 - start % 3) % 3], ..Pair::new(&whole, &whole[start..end]) };
        let expected =
            [(Column::OnlyA, start), (Column::Pair, end - start), (Column::OnlyA, whole.len() - end)];
        assert_eq!(runs(&path(&pair, &weights)), expected);
    }
}
