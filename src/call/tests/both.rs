//! `scan` and `annotate` have one mapper and one list of lesions, and differ only in their policies.

use bio::alphabets::dna::revcomp;
use proptest::prelude::*;

use super::{Hits, Rng, WALL, annotate, annotated, noise, numbered, scanned};
use crate::call::{Hit, Kind, Lesion, Status};
use crate::testing::{diverged, random_gene};

const KINDS: [Kind; 7] = [
    Kind::Frameshift,
    Kind::Stop,
    Kind::Interruption,
    Kind::Deletion,
    Kind::StartLost,
    Kind::StopLost,
    Kind::Truncation,
];

/// A gene of 302 codons with a lesion of this kind, after so many codons unless it belongs to an end.
fn with_lesion(rng: &mut Rng, gene: &[u8], kind: Kind, codon: usize) -> Vec<u8> {
    let (before, after) = gene.split_at(3 * codon);
    match kind {
        Kind::Frameshift if rng.bool() => [before, &after[rng.usize(1..3)..]].concat(),
        Kind::Frameshift => [before, b"C", after].concat(),
        Kind::Stop => [before, b"TAG", &after[3..]].concat(),
        Kind::Interruption => [before, &noise(rng, 1300), after].concat(),
        Kind::Deletion => [&gene[..3 * (30 + codon / 2)], &gene[3 * (110 + codon / 2)..]].concat(),
        Kind::StartLost => [b"ACC", &gene[3..]].concat(),
        Kind::StopLost => [&gene[..gene.len() - 3], b"CAA"].concat(),
        _ => [&gene[..3 * (100 + codon / 2)], WALL].concat(),
    }
}

fn listed(lesions: &[Lesion]) -> Vec<(Kind, usize, usize)> {
    lesions.iter().map(|lesion| (lesion.kind, lesion.codon, lesion.length)).collect()
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: proptest::test_runner::RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::with_cases(400) })]

    #[test]
    fn both_commands_list_the_planted_lesion(seed: u64, kind in 0..KINDS.len(), codon in 20..280_usize, is_reverse: bool) {
        let (rng, kind) = (&mut Rng::with_seed(seed), KINDS[kind]);
        let gene = random_gene(rng, 300);
        let copy = diverged(rng, &gene, 0.02);
        let contig = [&noise(rng, 600), WALL, &with_lesion(rng, &copy, kind, codon), &noise(rng, 600)].concat();
        let contig = if is_reverse { revcomp(contig) } else { contig };
        let by_annotate = Vec::from_iter(annotate(&[&gene], &[&contig], 11).loci.iter().map(|locus| listed(&locus.lesions)));
        let by_scan = scanned((Hits::Best, true), numbered(&[&gene]), &[contig], |hit| listed(&hit.lesions)).remove(0);
        prop_assert_eq!(&by_scan, &by_annotate);
        prop_assert!(by_scan[0].iter().any(|lesion| lesion.0 == kind), "{:?} for {:?}", by_scan, kind);
    }
}

#[test]
fn a_lesion_near_an_end_counts_in_scan_and_is_listed_but_forgiven_in_annotate() {
    let rng = &mut Rng::with_seed(1);
    let gene = random_gene(rng, 300);
    let contig =
        [&noise(rng, 600), WALL, &with_lesion(rng, &gene, Kind::Stop, 290), &noise(rng, 600)].concat();
    let verdict = |status: Status, lesions: &[Lesion]| {
        (status, Vec::from_iter(lesions.iter().map(|own| (own.codon, own.is_counted))))
    };
    let locus = &annotate(&[&gene], &[&contig], 11).loci[0];
    assert_eq!(verdict(locus.status, &locus.lesions), (Status::Intact, vec![(291, false)]));
    let hits =
        scanned((Hits::Best, true), numbered(&[&gene]), &[contig], |hit| verdict(hit.status, &hit.lesions));
    assert_eq!(hits, [[(Status::Disrupted, vec![(291, true)])]]);
}

/// Sixty relatives of one gene, and a contig with three more relatives.
fn family_and_contig(rng: &mut Rng) -> (Vec<Vec<u8>>, Vec<u8>) {
    let ancestor = random_gene(rng, 150);
    let mut family = Vec::from_iter((0..60).map(|_| diverged(rng, &ancestor, 0.02)));
    family.extend_from_within(..5);
    (family, (0..3).flat_map(|_| [noise(rng, 400), diverged(rng, &ancestor, 0.15)].concat()).collect())
}

#[test]
fn no_answer_depends_on_the_order_of_the_references() {
    for seed in 0..20 {
        let rng = &mut Rng::with_seed(seed);
        let (family, contig) = family_and_contig(rng);
        let mut references = numbered(&family);
        let reads = Vec::from_iter(contig.chunks(200).map(<[u8]>::to_vec));
        let mut answer = || {
            rng.shuffle(&mut references);
            let read = |hit: &Hit| (hit.report.ids()[0].to_owned(), hit.query_span(), hit.report.score);
            let loci = annotated(references.clone(), &numbered(&[&contig]), 11, 1 << 18).loci;
            let mut loci = Vec::from_iter(
                loci.iter()
                    .map(|locus| (references[locus.reference()].id().to_owned(), locus.place(), locus.copy)),
            );
            loci.sort();
            (scanned((Hits::Best, true), references.clone(), &reads, read), loci)
        };
        let first = answer();
        assert!(first.1.len() >= 3);
        assert_eq!(answer(), first, "seed {seed}");
    }
}

#[test]
fn no_answer_depends_on_a_base_added_before_the_contig() {
    for seed in 0..20 {
        let (family, contig) = family_and_contig(&mut Rng::with_seed(seed));
        let answer = |added: usize| {
            let contig = [&b"CC"[..added], &contig].concat();
            let loci = annotated(numbered(&family), &numbered(&[&contig]), 1, 1 << 18).loci;
            let loci = Vec::from_iter(
                loci.iter().map(|locus| (locus.reference(), locus.place().first - added, locus.status)),
            );
            (
                scanned((Hits::All, true), numbered(&family), &[contig], |hit| {
                    (hit.reference, hit.query_span().start - added)
                }),
                loci,
            )
        };
        assert_eq!([answer(1), answer(2)], [answer(0), answer(0)], "seed {seed}");
    }
}
