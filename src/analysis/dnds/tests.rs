//! The estimates against a known truth, and where there is none to be had.

use fastrand::Rng;

use super::codons::{CodonTable, Step, digits, is_transition};
use super::{DnDs, Tally, Withheld};
use crate::pair::RateMethod;
use crate::seq::nucleotide::spelled;
use crate::seq::{GeneticCode, STOP};
use crate::testing::random_bases;

const METHODS: [RateMethod; 2] = [RateMethod::Counting, RateMethod::Likelihood];

fn estimate_by(method: RateMethod, code: u8, [a, b]: [&[u8]; 2]) -> DnDs {
    let code = GeneticCode::new(code).unwrap();
    DnDs::new(&Tally::new(a.chunks(3).zip(b.chunks(3)).map(Into::into), &code), &code, method)
}

/// A pair that has evolved under the codon model with kappa 4, and with this share of G and C at third positions.
fn evolved(rng: &mut Rng, codons: usize, gc3: f64, ds: f64, omega: f64) -> [Vec<u8>; 2] {
    let (code, at) = (GeneticCode::default(), (1.0 - gc3) / 2.0);
    let share = |position: usize, base: usize| if position < 2 { 0.25 } else { [at, 0.5 - at][base % 2] };
    let frequency =
        |codon: usize| (0..3).map(|position| share(position, digits(codon)[position])).product::<f64>();
    let table = CodonTable::of(&code);
    let mutation_rate = |step: &Step| frequency(step.to) * if is_transition(step.bases) { 4.0 } else { 1.0 };
    let sense: f64 = (0..64).filter(|&codon| table.is_sense(codon)).map(frequency).sum();
    let per_site = table.steps().iter().map(|step| frequency(step.from) * mutation_rate(step)).sum::<f64>()
        / sense
        / 3.0;
    let mut pair = [Vec::new(), Vec::new()];
    while pair[0].len() < 3 * codons {
        let mut codon = rng.usize(..64);
        if !table.is_sense(codon) || rng.f64() > 16.0 * frequency(codon) {
            continue;
        }
        pair[0].extend(spelled(codon));
        let mut time = ds / per_site;
        while time > 0.0 {
            let rate = |step: &Step| mutation_rate(step) * if step.is_silent { 1.0 } else { omega };
            let waits = table
                .steps()
                .iter()
                .filter(|step| step.from == codon)
                .map(|step| (-rng.f64().ln() / rate(step), step.to));
            let (wait, next) = waits.min_by(|x, y| x.0.total_cmp(&y.0)).unwrap();
            time -= wait;
            codon = if time > 0.0 { next } else { codon };
        }
        pair[1].extend(spelled(codon));
    }
    pair
}

#[test]
fn maximum_likelihood_recovers_old_and_gc_rich_pairs() {
    let rng = &mut Rng::with_seed(52);
    for (gc3, ds, omega) in [(0.5, 0.05, 2.0), (0.9, 1.0, 0.1), (0.5, 4.0, 0.1)] {
        let [a, b] = evolved(rng, 20_000, gc3, ds, omega);
        let found = estimate_by(RateMethod::Likelihood, 1, [&a, &b]);
        let is_near = |found: Option<f64>, truth: f64| (found.unwrap() / truth - 1.0).abs() < 0.1;
        assert!(is_near(found.ds, ds) && is_near(found.dn, ds * omega), "{found:?}");
    }
    let [a, b] = evolved(rng, 5000, 0.5, 50.0, 0.005);
    let found = estimate_by(RateMethod::Likelihood, 1, [&a, &b]);
    assert!(found.ds.is_none_or(|ds| ds > 5.0) && (found.dn.unwrap() - 0.25).abs() < 0.02, "{found:?}");
}

#[test]
fn a_simulated_omega_is_recovered() {
    let (rng, code) = (&mut Rng::with_seed(50), GeneticCode::new(1).unwrap());
    let is_sense = |codon: &[u8]| code.translate(codon) != STOP;
    let codons = (0..20_000).map(|_| random_bases(rng, b"ACGT", 3)).filter(|codon| is_sense(codon));
    let ancestor: Vec<_> = codons.flatten().collect();
    for omega in [0.1, 1.0] {
        let mut copy = ancestor.clone();
        // Each site mutates 0.3 times, with kappa 4.
        for _ in 0..copy.len() * 3 / 10 {
            let site = rng.usize(..copy.len());
            let (codon, old) = (site / 3 * 3..site / 3 * 3 + 3, copy[site]);
            let (residue, rank) =
                (code.translate(&copy[codon.clone()]), b"TCAG".iter().position(|&base| base == old).unwrap());
            copy[site] = b"TCAG"[rank ^ [1, 1, 1, 1, 2, 3][rng.usize(..6)]];
            if !is_sense(&copy[codon.clone()])
                || (code.translate(&copy[codon]) != residue && rng.f64() > omega)
            {
                copy[site] = old;
            }
        }
        let found = estimate_by(RateMethod::Counting, 1, [&ancestor, &copy]);
        assert!(
            (found.omega.unwrap() / omega - 1.0).abs() < 0.12 && (found.ds.unwrap() - 0.3).abs() < 0.03,
            "{found:?}"
        );
    }
}

#[test]
fn what_cannot_be_told_is_none() {
    METHODS.into_iter().for_each(check_undefined_rates);
}

fn check_undefined_rates(method: RateMethod) {
    let estimate = |code, pair: [&[u8]; 2]| estimate_by(method, code, pair);
    let gene = b"ATGGCTGAACGTCTGAAAGGTTGGCACGATTACCCGATC";
    let same = estimate(1, [gene, gene]);
    assert_eq!(same, DnDs { dn: Some(0.0), ds: Some(0.0), omega: None, codons: 13, withheld: None });
    assert!(same.dn.unwrap().is_sign_positive() && same.ds.unwrap().is_sign_positive());

    let nothing = DnDs { dn: None, ds: None, omega: None, codons: 0, withheld: None };
    assert_eq!(
        [estimate(1, [gene, &[b'N'; 39]]), estimate(1, [b"", b""]), estimate(1, [b"TAA", b"TAC"])],
        [nothing; 3]
    );
    assert_eq!(estimate(1, [b"ATG", b"ATG"]), DnDs { codons: 1, ..nothing });

    let saturated =
        estimate(1, [&b"GCTGGCCCAACGGTTTCACGTCTG".repeat(20), &b"GCAGGGCCTACCGTGTCGAGATTA".repeat(20)]);
    assert_eq!((saturated.ds, saturated.omega, saturated.codons), (None, None, 160));
    assert_eq!(saturated.withheld, Some(Withheld::Saturated));
}

#[test]
fn any_tiny_pair_gives_numbers_or_none() {
    let rng = &mut Rng::with_seed(51);
    for (turn, code) in GeneticCode::ids().flat_map(|code| [code; 200]).enumerate() {
        let method = METHODS[usize::from(turn % 20 == 0)];
        let length = 3 * rng.usize(1..6);
        let found = estimate_by(
            method,
            code,
            [&random_bases(rng, b"ACGT", length), &random_bases(rng, b"ACGT", length)],
        );
        let is_sound = |value: &f64| value.is_finite() && value.is_sign_positive();
        assert!([found.dn, found.ds, found.omega].iter().flatten().all(is_sound), "{found:?}");
    }
}

#[test]
fn the_code_decides_what_is_silent() {
    let [a, b] =
        [b"ATA", b"ATG"].map(|codon| [&b"GCTGAACGTCTGAAAGGTCACGATTACCCG".repeat(5), &codon[..]].concat());
    for method in METHODS {
        let is_silent = |code| estimate_by(method, code, [&a, &b]).dn == Some(0.0);
        assert_eq!([is_silent(1), is_silent(2)], [false, true]);
    }
}
