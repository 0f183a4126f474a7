//! Each planted lesion is the one reported, wherever it lies.

use bio::alphabets::dna::revcomp;
use fastrand::Rng;

use super::{Hits, best_hit, flanked, scan_with, spliced};
use crate::call::{Hit, Lesion, Status};
use crate::testing::{diverged, random_bases, random_gene};

fn verdict(hit: &Hit) -> String {
    let lesions: Vec<_> = hit.lesions.iter().map(Lesion::to_string).collect();
    format!("{} {}", hit.status.name(), lesions.join(","))
}

#[test]
fn a_gene_is_read_to_both_its_ends() {
    let rng = &mut Rng::with_seed(30);
    for _ in 0..40 {
        let (gene, stop) = (random_gene(rng, 98), ["TAA", "TAG", "TGA"][rng.usize(..3)]);
        let stops = [2, 3, 4, 97, 98, 99].map(|codon| (codon, stop, format!("disrupted stop:{codon}")));
        let lost = [
            (1, "ACG", "intact start_lost:1"),
            (100, "CAA", "intact stop_lost:100"),
            (100, "GCC", "intact stop_lost:100"),
        ];
        for (codon, new, expected) in
            stops.into_iter().chain(lost.map(|(codon, new, told)| (codon, new, told.into())))
        {
            let query = flanked(rng, &spliced(&gene, 3 * codon - 3, 3, new));
            assert_eq!(best_hit(&gene, &query, |hit| (verdict(hit), hit.coverage())), (expected, 1.0));
        }
    }
}

#[test]
fn a_gene_that_is_a_codon_shorter_or_longer_is_intact() {
    let rng = &mut Rng::with_seed(31);
    for _ in 0..40 {
        let gene = spliced(&random_gene(rng, 98), 291, 6, "TGGCAT");
        for query in
            [spliced(&gene, 294, 6, "TGA"), spliced(&gene, 297, 0, "GCC"), spliced(&gene, 3, 0, "CCC")]
        {
            assert!(best_hit(&gene, &query, |hit| hit.lesions.is_empty()));
            let query = [&query, &b"CCCGGGCCCGGG"[..]].concat();
            assert_eq!(best_hit(&gene, &query, |hit| hit.status), Status::Intact);
        }
    }
}

#[test]
fn a_query_that_ends_with_its_premature_stop_is_disrupted() {
    let gene = spliced(&random_gene(&mut Rng::with_seed(32), 98), 150, 3, "TGG");
    assert_eq!(best_hit(&gene, &[&gene[..150], b"TAG"].concat(), verdict), "disrupted stop:51");
}

#[test]
fn the_parts_of_an_interrupted_gene_are_one_hit() {
    let rng = &mut Rng::with_seed(33);
    for (place, length) in [15, 40, 200, 600, 1100, 1185]
        .into_iter()
        .flat_map(|place| [300, 1201, 10_000].map(|length| (place, length)))
    {
        let (gene, element) = (random_gene(rng, 398), random_bases(rng, b"ACGT", length));
        let query = flanked(rng, &[&gene[..place], &element, &gene[place - 5..]].concat());
        let read = |hit: &Hit| {
            // A short repeat in the gene may match the other strand too.
            if hit.coverage() < 0.05 {
                return None;
            }
            let (lesions, corrected) = (&hit.lesions, hit.changes.mended().corrected().to_vec());
            assert!(
                lesions[0].codon.abs_diff(place / 3) < 5 && corrected == gene,
                "{place} {length} {lesions:?}"
            );
            Some((
                hit.status,
                Vec::from_iter(lesions.iter().map(|lesion| lesion.kind.name())),
                hit.identity(),
            ))
        };
        for options in [(Hits::Best, true), (Hits::All, true), (Hits::All, false)] {
            for hits in
                scan_with(options, std::slice::from_ref(&gene), &[revcomp(&query), query.clone()], read)
            {
                let hits = Vec::from_iter(hits.into_iter().flatten());
                assert_eq!(hits, [(Status::Disrupted, vec!["interruption"], 1.0)], "{place} {length}");
            }
        }
    }
}

#[test]
fn an_elements_own_gene_is_a_hit_too() {
    let rng = &mut Rng::with_seed(34);
    let genes = [random_gene(rng, 300), random_gene(rng, 200)];
    let query = [&genes[0][..300], &flanked(rng, &genes[1]), &genes[0][300..]].concat();
    let found = scan_with((Hits::All, true), &genes, &[query], |hit| (hit.reference, hit.status));
    assert_eq!(found, [[(0, Status::Disrupted), (1, Status::Intact)]]);
}

#[test]
fn a_truncated_gene_is_not_joined_to_a_copy_beside_it() {
    let rng = &mut Rng::with_seed(35);
    let gene = random_gene(rng, 300);
    for divergence in [0.0, 0.2] {
        let copy = diverged(rng, &gene, divergence);
        let query = [&gene[..600], &b"CCGG".repeat(100), &copy].concat();
        let found = scan_with((Hits::All, true), std::slice::from_ref(&gene), &[query], |hit| {
            (hit.status, Vec::from_iter(hit.lesions.iter().map(|lesion| lesion.kind.name())))
        });
        assert_eq!(found, [[(Status::Intact, vec!["truncation"]), (Status::Intact, vec![])]]);
    }
}

#[test]
fn a_gene_is_truncated_only_where_the_query_goes_on() {
    let gene = spliced(&random_gene(&mut Rng::with_seed(36), 98), 147, 6, "TATTAT");
    let with = |flank: &[u8]| best_hit(&gene, &[&gene[..150], flank].concat(), verdict);
    assert_eq!(with(&b"CCGG".repeat(50)), "intact truncation:51");
    assert_eq!([with(b""), with(&b"N".repeat(200))], ["intact ", "intact "]);
}

#[test]
fn replaced_codons_seldom_raise_an_alarm() {
    let rng = &mut Rng::with_seed(37);
    let gene = random_gene(rng, 98);
    let replaced = |_| {
        let (start, lost, gained) = (3 * rng.usize(1..94), 3 * rng.usize(2..=4), rng.usize(2..=4));
        [&gene[..start], &random_gene(rng, gained)[3..][..3 * gained], &gene[start + lost..]].concat()
    };
    let queries: Vec<_> = (0..2000).map(replaced).collect();
    let found = scan_with((Hits::Best, true), std::slice::from_ref(&gene), &queries, |hit| hit.status);
    assert!(found.iter().filter(|&hits| *hits != [Status::Intact]).count() < 10);
}

#[test]
fn most_frameshifts_of_a_raw_read_are_found() {
    let rng = &mut Rng::with_seed(50);
    let count = |_| {
        let gene = random_gene(rng, 400);
        let mut read = diverged(rng, &gene, 0.1);
        for _ in 0..60 {
            let position = rng.usize(..read.len());
            if rng.bool() { read.insert(position, b'C') } else { _ = read.remove(position) }
        }
        best_hit(&gene, &read, |hit| hit.frameshifts())
    };
    // Neighbouring indels often undo each other, so not all 60 of a read can be seen.
    let found: usize = (0..20).map(count).sum();
    assert!((34 * 20..60 * 20).contains(&found), "{found}");
}
