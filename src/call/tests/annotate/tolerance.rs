//! How much a gene may lack, and when its lack is no evidence.

use super::introns::with_introns;
use super::*;
use crate::call::Doubt;

#[test]
fn a_far_relative_may_be_shorter_than_a_close_one() {
    assert_rate(96, |rng| {
        let gene = random_gene(rng, 400);
        for (divergence, status) in [(0.01, Status::Disrupted), (0.35, Status::Intact)] {
            let shorter = [&diverged(rng, &gene, divergence)[..960], b"TAA"].concat();
            assert_eq!(planted(rng, &gene, &[shorter], 11).0.status, status);
        }
    });
}

#[test]
fn an_open_end_that_does_not_align_is_divergence_only_in_a_far_relative() {
    assert_rate(90, |rng| {
        let [gene, foreign] = [400; 2].map(|codons| random_gene(rng, codons));
        for (divergence, status) in [(0.01, Status::Disrupted), (0.3, Status::Intact)] {
            let copy = [&diverged(rng, &gene, divergence)[..660], &foreign[660..]].concat();
            assert_eq!(planted(rng, &gene, &[copy], 11).0.status, status);
        }
    });
}

#[test]
fn one_domain_does_not_show_that_a_far_gene_is_whole() {
    assert_rate(90, |rng| {
        let [gene, foreign] = [600; 2].map(|codons| random_gene(rng, codons));
        let copy = [&foreign[..690], &diverged(rng, &gene, 0.3)[690..1110], &foreign[1110..]].concat();
        let (locus, _) = planted(rng, &gene, &[copy], 11);
        assert_eq!((locus.status, locus.doubt), (Status::Partial, Some(Doubt::Diverged)));
    });
}

#[test]
fn a_short_gene_may_stop_four_codons_early() {
    assert_rate(100, |rng| {
        let gene = random_gene(rng, 30);
        let early = [&gene[..gene.len() - 15], b"TGA", &gene[gene.len() - 12..]].concat();
        assert_eq!(planted(rng, &gene, &[early], 11).0.status, Status::Intact);
    });
}

#[test]
fn two_frameshifts_that_restore_the_frame_break_a_gene_only_if_they_are_far_apart() {
    assert_rate(96, |rng| {
        let mut gene = random_gene(rng, 300);
        // Without T, no frame has a stop.
        gene.splice(300..600, random_bases(rng, b"ACG", 300));
        for (end, status) in [(360, Status::Intact), (580, Status::Disrupted)] {
            let shifted = [&gene[..310], &gene[311..end], b"C", &gene[end..]].concat();
            assert_eq!(planted(rng, &gene, &[shifted], 11).0.status, status);
        }
    });
}

#[test]
fn an_exon_that_a_far_relative_seems_to_lack_is_no_evidence() {
    assert_rate(90, |rng| {
        let gene = random_gene(rng, 600);
        let copy = diverged(rng, &gene, 0.5);
        let mut parts = with_introns(rng, &copy, &[800, 1201], 500);
        parts.drain(2..4);
        assert_ne!(planted(rng, &gene, &parts, 1).0.status, Status::Disrupted);
    });
}

#[test]
fn a_start_codon_that_is_not_found_may_lie_in_a_tiny_exon() {
    assert_rate(90, |rng| {
        let mut gene = random_gene(rng, 300);
        gene.splice(3..150, random_bases(rng, b"ACG", 147));
        let (locus, _) = planted(rng, &gene, &[[b"CCC", &gene[3..]].concat()], 1);
        assert_ne!(locus.status, Status::Disrupted);
    });
}

#[test]
fn a_last_exon_may_lie_under_a_run_of_n() {
    assert_rate(100, |rng| {
        let gene = random_gene(rng, 300);
        let mut parts = with_introns(rng, &gene, &[300, 600], 700);
        parts[4].fill(b'N');
        let (locus, _) = planted(rng, &gene, &parts, 1);
        assert_eq!((locus.status, locus.doubt), (Status::Partial, Some(Doubt::RunOfN)));
    });
}

#[test]
fn a_far_paralog_on_another_contig_does_not_excuse_a_truncation() {
    assert_rate(96, |rng| {
        let gene = random_gene(rng, 400);
        let halves = [gene[..600].to_vec(), diverged(rng, &gene, 0.3)[600..].to_vec()].map(|half| {
            let mut contig = Contig::new(rng);
            contig.add(&half);
            contig.bases
        });
        assert_eq!(annotate(&[&gene], &[&halves[0], &halves[1]], 1).loci[0].status, Status::Disrupted);
    });
}
