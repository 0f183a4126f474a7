//! What `scan` concludes, against mutations planted in seeded random genes.

mod choice;
mod lesions;

use bio::alphabets::dna::revcomp;
use fastrand::Rng;

use super::{Hits, numbered, scanned};
use crate::call::{Hit, Status};
use crate::seq::Strand;
use crate::testing::{diverged, random_bases, random_gene};

/// What `read` makes of each hit of each query. The references are named by their numbers.
fn scan_with<T>(
    options: (Hits, bool),
    genes: &[Vec<u8>],
    queries: &[Vec<u8>],
    read: impl Fn(&Hit) -> T,
) -> Vec<Vec<T>> {
    scanned(options, numbered(genes), queries, read)
}

fn best_hit<T>(gene: &[u8], query: &[u8], read: impl Fn(&Hit) -> T) -> T {
    scan_with((Hits::Best, true), &[gene.to_vec()], &[query.to_vec()], read).remove(0).remove(0)
}

fn spliced(gene: &[u8], start: usize, lost: usize, gained: &str) -> Vec<u8> {
    [&gene[..start], gained.as_bytes(), &gene[start + lost..]].concat()
}

fn flanked(rng: &mut Rng, bases: &[u8]) -> Vec<u8> {
    let [before, after] =
        [rng.usize(20..200), rng.usize(20..200)].map(|count| random_bases(rng, b"ACGT", count));
    [&before, bases, &after].concat()
}

/// M A E R L K G W H D Y P I F N E Q M C S, and 60 more codons.
fn known_gene() -> Vec<u8> {
    let rest = random_gene(&mut Rng::with_seed(1), 60);
    [b"ATGGCTGAACGTCTGAAAGGTTGGCACGATTACCCGATCTTCAACGAGCAGATGTGCAGC", &rest[..]].concat()
}

#[test]
fn each_kind_of_change_has_its_name() {
    let gene = known_gene();
    for (start, lost, gained, expected) in [
        (17, 1, "G", "silent c.18A>G K6K"),
        (16, 1, "G", "missense c.17A>G K6R"),
        (16, 1, "R", "missense c.17A>R K6KR"),
        (15, 2, "GC", "missense c.16_17delinsGC K6A"),
        (23, 1, "A", "stop c.24G>A W8*"),
        (24, 3, "", "deletion c.25_27del H9del"),
        (24, 0, "TCATCT", "insertion c.24_25insTCATCT W8_H9insSS"),
        (32, 1, "", "frameshift c.35del P12fs"),
        (32, 0, "C", "frameshift c.35dup I13fs"),
        (15, 3, "NNN", ""),
    ] {
        let names = |hit: &Hit| {
            let each = hit.changes.mutations().into_iter();
            each.map(|found| format!("{} {} {}", found.kind, found.nucleotide, found.protein))
                .collect::<String>()
        };
        assert_eq!(best_hit(&gene, &spliced(&gene, start, lost, gained), names), expected);
    }
}

#[test]
fn changes_past_a_frameshift_are_read_in_the_references_frame() {
    let gene = known_gene();
    let query = spliced(&spliced(&gene, 48, 1, "T"), 20, 1, "");
    let (changes, stops) = best_hit(&gene, &query, |hit| (hit.changes.mutations(), hit.stops()));
    assert_eq!(Vec::from_iter(changes.iter().map(|change| &change.protein)), ["W8fs", "Q17*"]);
    assert_eq!(stops, 1);
}

#[test]
fn correction_restores_the_frame_and_keeps_whole_codons() {
    let gene = known_gene();
    let corrected = |query: Vec<u8>| best_hit(&gene, &query, |hit| hit.changes.mended().corrected().to_vec());
    assert_eq!(corrected(spliced(&gene, 25, 1, "")), spliced(&gene, 25, 1, "N"));
    assert_eq!(corrected(spliced(&gene, 36, 4, "")), spliced(&gene, 36, 4, "NNNN"));
    assert_eq!(corrected(spliced(&gene, 27, 0, "TT")), gene);
    assert_eq!(corrected(spliced(&gene, 24, 0, "TCATCT")), spliced(&gene, 24, 0, "TCATCT"));
    assert_eq!(corrected(gene[10..200].to_vec()), gene[12..198]);
}

#[test]
fn a_gap_in_an_assembly_is_no_frameshift() {
    let gene = known_gene();
    assert_eq!(best_hit(&gene, &spliced(&gene, 100, 30, &"N".repeat(50)), |hit| hit.status), Status::Intact);
}

#[test]
fn flanks_neither_invent_a_frameshift_nor_hide_one() {
    let rng = &mut Rng::with_seed(2);
    let genes: Vec<_> = (0..60).map(|_| random_gene(rng, 150)).collect();
    for frameshifts in [0, 1] {
        let query = |(number, gene): (usize, &Vec<u8>)| {
            let place = [rng.usize(20..45), gene.len() - rng.usize(20..45)][number / 2 % 2];
            let changed = spliced(&diverged(rng, gene, 0.05), place, frameshifts, "");
            let read = flanked(rng, &changed);
            if number % 2 == 0 { read } else { revcomp(read) }
        };
        let queries: Vec<_> = genes.iter().enumerate().map(query).collect();
        let read = |hit: &Hit| (hit.report.ids()[0].to_owned(), hit.strand(), hit.frameshifts());
        for (number, hits) in scan_with((Hits::Best, true), &genes, &queries, read).into_iter().enumerate() {
            assert_eq!(
                hits,
                [(number.to_string(), [Strand::Forward, Strand::Reverse][number % 2], frameshifts)]
            );
        }
    }
}

#[test]
fn all_hits_are_the_best_gene_at_each_place() {
    let rng = &mut Rng::with_seed(3);
    let mut genes: Vec<_> = (0..3).map(|_| random_gene(rng, 120)).collect();
    genes.push(diverged(rng, &genes[0], 0.1));
    let parts = [genes[1].clone(), revcomp(&genes[0]), genes[1].clone()];
    let genome: Vec<_> = parts.iter().flat_map(|gene| flanked(rng, gene)).collect();
    for is_indexed in [true, false] {
        let read = |hit: &Hit| format!("{}{} {}", hit.report.ids()[0], hit.strand().sign(), hit.coverage());
        let found = scan_with((Hits::All, is_indexed), &genes, std::slice::from_ref(&genome), read);
        assert_eq!(found, [["1+ 1", "0- 1", "1+ 1"]]);
    }
}

#[test]
fn unrelated_and_tiny_queries_have_no_hit() {
    let rng = &mut Rng::with_seed(4);
    let (genes, lengths) = ([random_gene(rng, 200), b"AT".to_vec()], (1..8).chain([300; 100]));
    let queries: Vec<_> =
        lengths.map(|count| random_bases(rng, b"ACGT", count)).chain([vec![b'N'; 90]]).collect();
    for is_indexed in [true, false] {
        assert!(scan_with((Hits::Best, is_indexed), &genes, &queries, |_| ()).iter().all(Vec::is_empty));
    }
}
