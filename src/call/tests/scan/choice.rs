//! Which reference, and which copy, a query gets.

use bio::alphabets::dna::revcomp;
use fastrand::Rng;

use super::{Hits, best_hit, flanked, scan_with, spliced};
use crate::call::Status;
use crate::seq::GeneticCode;
use crate::testing::{random_bases, random_gene};

#[test]
fn a_damaged_copy_never_beats_a_sound_one() {
    let rng = &mut Rng::with_seed(40);
    // Its second half reads W and C, which score most, when a base before it is lost.
    let gene =
        [&random_gene(rng, 150)[..450], &b"CTGGTGCTGGTGTTGGTG".repeat(3), &random_gene(rng, 9)[3..]].concat();
    let (damaged, changed) = (spliced(&gene, 447, 1, ""), spliced(&gene, 0, 3, "CTG"));
    let score = |query: &[u8]| best_hit(&gene, query, |hit| hit.report.score);
    assert!(score(&damaged) > score(&gene));
    for sound in [&gene, &changed] {
        let copies = [flanked(rng, sound), flanked(rng, &damaged)];
        let queries = [
            copies.concat(),
            [&copies[1][..], &copies[0]].concat(),
            [revcomp(&copies[1]), copies[0].clone()].concat(),
        ];
        for is_indexed in [true, false] {
            let found =
                scan_with((Hits::Best, is_indexed), std::slice::from_ref(&gene), &queries, |hit| hit.status);
            assert_eq!(found, [[Status::Intact]; 3]);
        }
    }
}

#[test]
fn an_identical_allele_wins() {
    let (rng, code) = (&mut Rng::with_seed(41), GeneticCode::new(1).unwrap());
    let mut alleles = vec![random_gene(rng, 200)];
    while alleles.len() < 400 {
        let mut allele = alleles[rng.usize(..alleles.len())].clone();
        allele[rng.usize(3..600)] = b"ACGT"[rng.usize(..4)];
        if code.stops(&allele).count() == 1 && !alleles.contains(&allele) {
            alleles.push(allele);
        }
    }
    // One that another holds whole.
    alleles.push(alleles[0][..570].to_vec());
    let queries: Vec<_> = alleles
        .iter()
        .map(|allele| if rng.bool() && allele.len() > 570 { flanked(rng, allele) } else { revcomp(allele) })
        .collect();
    let found = scan_with((Hits::Best, true), &alleles, &queries, |hit| hit.reference);
    assert_eq!(found.concat(), Vec::from_iter(0..alleles.len()));
}

#[test]
fn a_gene_in_another_frame_or_on_the_other_strand_keeps_its_hit() {
    // Without T and A, no frame of either strand has a stop.
    let rng = &mut Rng::with_seed(42);
    let open = |rng: &mut Rng| {
        [
            random_bases(rng, b"ACG", 2),
            random_bases(rng, b"CG", 1),
            random_bases(rng, b"CGT", 2),
            random_bases(rng, b"CG", 1),
        ]
        .concat()
    };
    let host: Vec<_> = (0..200).flat_map(|_| open(rng)).collect();
    let genes = [host.clone(), host[301..601].to_vec(), revcomp(&host[700..1000]), host[90..390].to_vec()];
    for is_indexed in [true, false] {
        let found = scan_with((Hits::All, is_indexed), &genes, std::slice::from_ref(&host), |hit| {
            (hit.reference, hit.coverage())
        });
        // So biased a sequence may match a short piece of itself elsewhere.
        let long = Vec::from_iter(found.concat().into_iter().filter(|hit| hit.1 > 0.25));
        assert_eq!(long, [(0, 1.0), (1, 1.0), (2, 1.0)]);
    }
}

#[test]
fn an_interrupted_copy_never_beats_a_sound_one() {
    let rng = &mut Rng::with_seed(43);
    for _ in 0..20 {
        let gene = random_gene(rng, 300);
        let interrupted = [&gene[..412], &random_bases(rng, b"ACGT", 1500), &gene[400..]].concat();
        let query = [flanked(rng, &interrupted), flanked(rng, &spliced(&gene, 0, 3, "CTG"))].concat();
        assert_eq!(best_hit(&gene, &query, |hit| hit.status), Status::Intact);
    }
}
