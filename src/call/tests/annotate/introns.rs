//! One gene with introns.

use super::*;
use crate::seq::{Junction, Source};

const ENDS: [[&[u8]; 2]; 3] =
    [[b"GTAAGT", b"TTTCTTTTCCTTGCAG"], [b"GCAAGT", b"TTTCTTTTCCTTGCAG"], [b"ATATCCTTT", b"TTCCTTAACTCTCCAC"]];

fn intron(rng: &mut Rng, [donor, acceptor]: [&[u8]; 2], length: usize) -> Vec<u8> {
    [donor, &noise(rng, length - donor.len() - acceptor.len()), acceptor].concat()
}

/// Exons and GT-AG introns in turn. The introns lie after so many nucleotides of the gene.
pub fn with_introns(rng: &mut Rng, gene: &[u8], positions: &[usize], length: usize) -> Vec<Vec<u8>> {
    let edges = [&[0], positions, &[gene.len()]].concat();
    let both =
        edges.windows(2).flat_map(|exon| [intron(rng, ENDS[0], length), gene[exon[0]..exon[1]].to_vec()]);
    both.skip(1).collect()
}

/// One of 300 codons, and a copy at 90% identity in five exons, with introns of all phases.
fn gene_and_parts(rng: &mut Rng) -> (Vec<u8>, Vec<Vec<u8>>) {
    let gene = random_gene(rng, 300);
    let copy = diverged(rng, &gene, 0.1);
    (gene, with_introns(rng, &copy, &POSITIONS, 700))
}

const POSITIONS: [usize; 4] = [150, 331, 500, 720];

/// As [`planted`], for a reference whose annotation has introns of this length at the [`POSITIONS`].
fn planted_for_annotation(
    rng: &mut Rng,
    gene: &[u8],
    length: usize,
    parts: &[Vec<u8>],
) -> (Locus, Vec<Place>) {
    let junctions = POSITIONS.map(|position| Junction { position, length, sites: [*b"GT", *b"AG"] });
    planted_for_junctions(rng, gene, &junctions, parts)
}

fn planted_for_junctions(
    rng: &mut Rng,
    gene: &[u8],
    junctions: &[Junction],
    parts: &[Vec<u8>],
) -> (Locus, Vec<Place>) {
    let (mut reference, mut contig) = (record("gene", gene), Contig::new(rng));
    reference.coding.source = Source::Annotation;
    reference.coding.junctions = junctions.into();
    let places = contig.add_parts(parts);
    (only(annotated(vec![reference], &[record("contig", &contig.bases)], 1, 1 << 18)), places)
}

/// A gene with no GT or AG around a position. Another splice site there could spare it a lesion.
fn without_sites_near(rng: &mut Rng, position: usize) -> Vec<u8> {
    let mut gene = random_gene(rng, 300);
    let start = position / 3 * 3 - 45;
    gene.splice(start..start + 90, random_bases(rng, b"AAC", 90));
    gene
}

#[test]
fn each_kind_of_intron_is_found_in_each_phase_and_on_each_strand() {
    assert_rate(96, |rng| {
        for ends in ENDS {
            let (gene, mut parts) = gene_and_parts(rng);
            for (index, length) in [(1, 60), (3, 700), (5, 30_000)] {
                parts[index] = intron(rng, ends, length);
            }
            let (locus, places) = planted(rng, &gene, &parts, 1);
            assert_intact_at(&locus, &places);
            let (reverse, mut places) =
                planted(rng, &gene, &Vec::from_iter(parts.iter().rev().map(revcomp)), 1);
            places.reverse();
            assert_intact_at(&reverse, &places);
        }
    });
}

#[test]
fn a_short_exon_is_found() {
    assert_rate(100, |rng| {
        let gene = random_gene(rng, 300);
        let parts = with_introns(rng, &gene, &[18, 300, 315, 600, gene.len() - 20], 500);
        let (locus, places) = planted(rng, &gene, &parts, 1);
        assert_intact_at(&locus, &places);
    });
}

#[test]
fn an_intron_hides_no_stop_that_it_splits() {
    assert_rate(100, |rng| {
        let gene = without_sites_near(rng, 450);
        let broken = [&gene[..450], b"TGA", &gene[453..]].concat();
        for phase in [1, 2] {
            let parts = with_introns(rng, &broken, &[200, 450 + phase], 700);
            assert_broken_by(&planted(rng, &gene, &parts, 1).0, "stop", 151);
        }
    });
}

#[test]
fn an_intron_hides_no_frameshift_near_it() {
    assert_rate(100, |rng| {
        for distance in [15, 40] {
            let (gene, mut parts) = gene_and_parts(rng);
            parts[4].remove(distance);
            assert_broken_by(&planted(rng, &gene, &parts, 1).0, "frameshift", (POSITIONS[1] + distance) / 3);
        }
    });
}

#[test]
fn a_lost_exon_breaks_a_gene_unless_a_run_of_n_may_hide_it() {
    assert_rate(94, |rng| {
        let (gene, mut parts) = gene_and_parts(rng);
        parts.drain(4..6);
        let (locus, places) = planted(rng, &gene, &parts, 1);
        assert_broken_by(&locus, "exon_lost", POSITIONS[1] / 3);
        assert_eq!(Vec::from_iter(locus.exons()), places);
        parts[3][300..500].fill(b'N');
        let (locus, _) = planted(rng, &gene, &parts, 1);
        assert_eq!((locus.status, locus.lesions), (Status::Partial, vec![]));
    });
}

#[test]
fn an_exon_that_ends_in_a_run_of_n_makes_a_gene_partial() {
    assert_rate(100, |rng| {
        let (gene, mut parts) = gene_and_parts(rng);
        parts[4][rng.usize(110..150)..].fill(b'N');
        parts[5][..200].fill(b'N');
        let (locus, _) = planted(rng, &gene, &parts, 1);
        assert_eq!((locus.status, locus.doubt), (Status::Partial, Some(crate::call::Doubt::RunOfN)));
    });
}

#[test]
fn a_gene_on_two_contigs_is_partial_and_one_half_alone_is_truncated() {
    assert_rate(100, |rng| {
        let (gene, parts) = gene_and_parts(rng);
        let halves = [&parts[..5], &parts[6..]].map(|parts| {
            let mut contig = Contig::new(rng);
            contig.add_parts(parts);
            contig.bases
        });
        assert_eq!(
            statuses(&annotate(&[&gene], &[&revcomp(&halves[1]), &halves[0]], 1)),
            [Status::Partial; 2]
        );
        assert_broken_by(&only(annotate(&[&gene], &[&halves[0]], 1)), "truncation", POSITIONS[2] / 3);
    });
}

#[test]
fn a_broken_splice_site_is_a_lesion_where_the_references_introns_are_known() {
    assert_rate(100, |rng| {
        let gene = without_sites_near(rng, POSITIONS[1]);
        let mut parts = with_introns(rng, &gene, &POSITIONS, 700);
        parts[3].splice(5..5, WALL.iter().copied().chain([b'C'; 60]));
        let (locus, places) = planted_for_annotation(rng, &gene, 500, &parts);
        assert_intact_at(&locus, &places);
        parts[3][0] = b'A';
        assert_broken_by(&planted_for_annotation(rng, &gene, 500, &parts).0, "splice_site", POSITIONS[1] / 3);
    });
}

#[test]
fn under_a_bacterial_code_an_intron_is_an_interruption() {
    let rng = &mut Rng::with_seed(1);
    let gene = random_gene(rng, 300);
    let parts = with_introns(rng, &gene, &[450], 900);
    assert_broken_by(&planted(rng, &gene, &parts, 11).0, "interruption", 151);
}

#[test]
fn an_annotated_exon_that_is_lost_is_not_made_up_from_the_intron() {
    assert_rate(94, |rng| {
        let gene = random_gene(rng, 300);
        let mut parts = with_introns(rng, &gene, &POSITIONS, 700);
        parts.splice(3..6, [[&parts[3][..670], &parts[5][30..]].concat()]);
        assert_broken_by(&planted_for_annotation(rng, &gene, 700, &parts).0, "exon_lost", POSITIONS[1] / 3);
    });
}

#[test]
fn the_annotated_introns_of_a_ciliate_are_found_in_each_phase() {
    assert_rate(100, |rng| {
        let gene = random_gene(rng, 300);
        let mut parts = with_introns(rng, &gene, &POSITIONS, 700);
        parts.iter_mut().skip(1).step_by(2).for_each(|part| *part = b"GTAATAATATATTTAG".to_vec());
        let (locus, places) = planted_for_annotation(rng, &gene, 16, &parts);
        assert_intact_at(&locus, &places);
    });
}

#[test]
fn an_intron_beyond_the_limit_leaves_a_gene_partial() {
    let rng = &mut Rng::with_seed(1);
    let gene = random_gene(rng, 300);
    let parts = with_introns(rng, &gene, &[450], 250_000);
    let mut contig = Contig::new(rng);
    contig.add_parts(&parts);
    assert!(
        statuses(&annotate(&[&gene], &[&contig.bases], 1)).iter().all(|&status| status == Status::Partial)
    );
}

#[test]
fn a_truncated_gene_takes_no_exon_from_its_neighbour() {
    assert_rate(100, |rng| {
        let [mut gene, neighbour] = [300, 400].map(|codons| random_gene(rng, codons));
        gene[..15].copy_from_slice(&neighbour[..15]);
        let mut contig = Contig::new(rng);
        let taken = contig.add(&[&neighbour[..15], b"GTAAGT", &neighbour[21..]].concat());
        contig.add(&[&b"TTTCTTTTCCTTGCAG"[..], &gene[15..]].concat());
        let found = annotate(&[&gene, &neighbour], &[&contig.bases], 1);
        assert!(found.loci.iter().all(|locus| locus.reference() == 1 || locus.place().first > taken.last));
    });
}

#[test]
fn an_annotation_places_exons_that_are_too_short_to_be_found() {
    assert_rate(96, |rng| {
        let (gene, positions) = (random_gene(rng, 300), [3, 400, 406]);
        let junctions =
            positions.map(|position| Junction { position, length: 8000, sites: [*b"GT", *b"AG"] });
        let mut parts = with_introns(rng, &gene, &positions, 8000);
        // Another start codon with a donor lies nearer, and only the intron's length tells against it.
        parts[1].splice(7000..7009, *b"ATGGTAAGT");
        let (locus, places) = planted_for_junctions(rng, &gene, &junctions, &parts);
        assert_intact_at(&locus, &places);
    });
}

#[test]
fn odd_splice_sites_that_the_reference_has_too_are_no_lesion() {
    assert_rate(96, |rng| {
        let (gene, position) = (random_gene(rng, 300), 9);
        let parts = [gene[..position].to_vec(), intron(rng, [b"TT", b"GC"], 500), gene[position..].to_vec()];
        let junction = Junction { position, length: 500, sites: [*b"TT", *b"GC"] };
        let (locus, places) = planted_for_junctions(rng, &gene, &[junction], &parts);
        assert_intact_at(&locus, &places);
    });
}

#[test]
fn a_close_relatives_lost_exon_is_not_made_up_from_the_intron() {
    assert_rate(96, |rng| {
        let gene = random_gene(rng, 300);
        let mut parts = with_introns(rng, &gene, &[450, 479], 700);
        parts.drain(2..4);
        assert_broken_by(&planted(rng, &gene, &parts, 1).0, "exon_lost", 151);
    });
}

#[test]
fn a_first_exon_of_two_codons_is_found_before_a_short_intron() {
    assert_rate(90, |rng| {
        let gene = random_gene(rng, 300);
        let parts = with_introns(rng, &gene, &[6], 300);
        let (locus, places) = planted(rng, &gene, &parts, 1);
        assert_intact_at(&locus, &places);
    });
}

#[test]
fn a_short_diverged_exon_is_found_between_long_introns() {
    assert_rate(70, |rng| {
        let gene = random_gene(rng, 300);
        let copy = diverged(rng, &gene, 0.15);
        let parts = with_introns(rng, &copy, &[450, 471], 20_000);
        let (locus, places) = planted(rng, &gene, &parts, 1);
        assert_intact_at(&locus, &places);
    });
}

#[test]
fn halves_that_lie_far_apart_are_not_joined_in_a_genome_of_short_introns() {
    assert_rate(96, |rng| {
        let genes = [(); 13].map(|()| random_gene(rng, 300));
        let mut bases = with_introns(rng, &genes[0], &[450], 50_000).concat();
        for gene in &genes[1..] {
            bases.extend([WALL, &with_introns(rng, gene, &POSITIONS, 80).concat()].concat());
        }
        let found = annotate(&genes.each_ref().map(Vec::as_slice), &[&bases], 1);
        assert!(found.loci.iter().all(|locus| locus.place().length() < 2000) && missing(&found).is_empty());
    });
}
