//! The estimates against a known truth, and where there is none to be had.

use fastrand::Rng;

use super::{DnDs, Withheld};
use crate::seq::{GeneticCode, STOP};
use crate::testing::random_bases;

fn estimate(code: u8, [a, b]: [&[u8]; 2]) -> DnDs {
    DnDs::new(a.chunks(3).zip(b.chunks(3)).map(Into::into), &GeneticCode::new(code).unwrap())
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
        let found = estimate(1, [&ancestor, &copy]);
        assert!(
            (found.omega.unwrap() / omega - 1.0).abs() < 0.12 && (found.ds.unwrap() - 0.3).abs() < 0.03,
            "{found:?}"
        );
    }
}

#[test]
fn what_cannot_be_told_is_none() {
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
    for code in GeneticCode::ids().flat_map(|code| [code; 200]) {
        let length = 3 * rng.usize(1..6);
        let found =
            estimate(code, [&random_bases(rng, b"ACGT", length), &random_bases(rng, b"ACGT", length)]);
        let is_sound = |value: &f64| value.is_finite() && value.is_sign_positive();
        assert!([found.dn, found.ds, found.omega].iter().flatten().all(is_sound), "{found:?}");
    }
}

#[test]
fn the_code_decides_what_is_silent() {
    let [a, b] =
        [b"ATA", b"ATG"].map(|codon| [&b"GCTGAACGTCTGAAAGGTCACGATTACCCG".repeat(5), &codon[..]].concat());
    let is_silent = |code| estimate(code, [&a, &b]).dn == Some(0.0);
    assert_eq!([is_silent(1), is_silent(2)], [false, true]);
}
