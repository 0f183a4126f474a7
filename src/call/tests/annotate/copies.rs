//! Which locus is whose.

use super::introns::with_introns;
use super::*;
use crate::seq::STOP;

fn references_and_copies(found: &Annotation) -> Vec<[usize; 2]> {
    found.loci.iter().map(|locus| [locus.reference(), locus.copy]).collect()
}

#[test]
fn each_paralog_takes_its_own_locus_and_copies_rank_by_score() {
    assert_rate(100, |rng| {
        let gene = random_gene(rng, 300);
        let paralog = diverged(rng, &gene, 0.2);
        let copies = [diverged(rng, &gene, 0.1), diverged(rng, &paralog, 0.02), diverged(rng, &gene, 0.02)];
        let mut contig = Contig::new(rng);
        copies.iter().for_each(|copy| _ = contig.add(copy));
        let found = annotate(&[&gene, &paralog], &[&contig.bases], 11);
        assert_eq!(references_and_copies(&found), [[0, 2], [1, 1], [0, 1]]);
    });
}

#[test]
fn a_far_paralog_does_not_stand_in_for_a_lost_gene() {
    assert_rate(100, |rng| {
        let genes = [(); 5].map(|()| random_gene(rng, 300));
        let copies =
            [0, 1, 2, 3, 4].map(|index| diverged(rng, &genes[index], if index == 4 { 0.4 } else { 0.01 }));
        let mut contig = Contig::new(rng);
        copies.iter().for_each(|copy| _ = contig.add(copy));
        let found = annotate(&genes.each_ref().map(Vec::as_slice), &[&contig.bases], 11);
        assert_eq!(missing(&found), [(4, Absence::Paralog)]);
        assert_eq!(references_and_copies(&found), [[0, 1], [1, 1], [2, 1], [3, 1], [4, 2]]);
    });
}

#[test]
fn identical_references_share_out_their_loci() {
    let rng = &mut Rng::with_seed(1);
    let gene = random_gene(rng, 200);
    let mut contig = Contig::new(rng);
    (0..2).for_each(|_| _ = contig.add(&gene));
    let found = annotate(&[&gene, &gene, &gene], &[&contig.bases], 11);
    assert_eq!((references_and_copies(&found), missing(&found)), (vec![[0, 1], [2, 1], [1, 1]], vec![]));
}

#[test]
fn nested_genes_are_kept_in_the_same_frame_and_in_another() {
    assert_rate(100, |rng| {
        let (code, mut outer) = (GeneticCode::new(11).unwrap(), random_gene(rng, 400));
        let is_open = |bases: &[u8]| code.translate_all(bases).all(|residue| residue != STOP);
        let inner = std::iter::repeat_with(|| random_gene(rng, 60))
            .find(|inner| is_open(&[b"C", &inner[..], b"CC"].concat()))
            .unwrap();
        outer.splice(150..150, [b"C", &inner[..], b"CC"].concat());
        outer[600..603].copy_from_slice(b"ATG");
        let mut contig = Contig::new(rng);
        contig.add(&outer);
        let genes = [&outer[..], &inner, &outer[600..]];
        let found = annotate(&genes, &[&contig.bases], 11);
        assert_eq!(found.counts(), [3, 0, 0, 0]);
        found.loci.iter().for_each(|locus| assert_eq!(locus.cds_bases(), genes[locus.reference()]));
    });
}

#[test]
fn the_broken_copies_of_a_short_gene_rank_after_the_intact_one() {
    assert_rate(100, |rng| {
        let repeat = random_gene(rng, 70);
        let mut contig = Contig::new(rng);
        let place = contig.add(&repeat);
        (0..6)
            .for_each(|copy| _ = contig.add(&[&repeat[..80 + 9 * copy], &repeat[81 + 9 * copy..]].concat()));
        let found = annotate(&[&repeat], &[&contig.bases], 11);
        assert_intact_at(&found.loci[0], &[place]);
        assert!(found.loci[1..].iter().all(|locus| locus.copy > 1 && locus.status == Status::Disrupted));
        assert_eq!((found.loci.len(), found.counts()), (7, [1, 0, 0, 0]));
    });
}

#[test]
fn a_piece_of_a_repeat_does_not_stand_in_for_a_lost_gene() {
    assert_rate(100, |rng| {
        let [repeat, lost, kept] = [60, 200, 200].map(|codons| random_gene(rng, codons));
        let genes = [lost, kept].map(|gene| [&gene[..300], &repeat[3..180], &gene[300..]].concat());
        let mut contigs = vec![genes[1].clone()];
        contigs.extend(
            (0..40).map(|_| [noise(rng, 300), diverged(rng, &repeat, 0.05), noise(rng, 300)].concat()),
        );
        let contigs = Vec::from_iter(contigs.iter().map(Vec::as_slice));
        for contigs in [&contigs[..], &[&contigs.concat()]] {
            let found = annotate(&[&genes[0], &genes[1]], contigs, 1);
            assert_eq!(
                (references_and_copies(&found)[0], found.counts()[3], missing(&found)[0].0),
                ([1, 1], 1, 0)
            );
        }
    });
}

#[test]
fn tandem_copies_are_not_chained_into_one_gene() {
    assert_rate(100, |rng| {
        let gene = random_gene(rng, 300);
        // Each copy has one half that is better than the other's, and a chimera would score most.
        let [near, far] = [0.02, 0.2].map(|divergence| diverged(rng, &gene, divergence));
        let copies = [[&near[..450], &far[450..]].concat(), [&far[..450], &near[450..]].concat()];
        let copies = copies.map(|copy| with_introns(rng, &copy, &[200, 450, 700], 400));
        let mut contig = Contig::new(rng);
        let places = copies.map(|parts| contig.add_parts(&parts));
        let found = annotate(&[&gene], &[&contig.bases], 1);
        assert_eq!(found.loci.len(), 2);
        found.loci.iter().zip(&places).for_each(|(locus, places)| assert_intact_at(locus, places));
    });
}

#[test]
fn a_processed_copy_does_not_displace_the_gene() {
    assert_rate(90, |rng| {
        let gene = random_gene(rng, 300);
        let copy = diverged(rng, &gene, 0.08);
        let parts = with_introns(rng, &copy, &[200, 450, 700], 400);
        let mut contig = Contig::new(rng);
        contig.add(&gene);
        contig.add_parts(&parts);
        let found = annotate(&[&gene], &[&contig.bases], 1);
        let ranks = Vec::from_iter(found.loci.iter().map(|locus| (locus.exons().count(), locus.copy)));
        assert_eq!(ranks, [(1, 2), (4, 1)]);
        assert!(found.loci[0].mapping.score > found.loci[1].mapping.score);
    });
}

#[test]
fn a_locus_takes_the_best_isoform_and_the_others_are_not_missing() {
    assert_rate(96, |rng| {
        let gene = random_gene(rng, 300);
        let (shorter, longer) = ([&gene[..300], &gene[450..]].concat(), random_gene(rng, 50));
        let longer = [&gene[..300], &longer[3..153], &gene[300..]].concat();
        let parts = with_introns(rng, &gene, &[300, 450, 700], 400);
        let mut contig = Contig::new(rng);
        let places = contig.add_parts(&parts);
        let found = annotate(&[&shorter, &longer, &gene], &[&contig.bases], 1);
        assert_eq!(found.unlisted_isoforms, 2);
        let locus = only(found);
        assert_eq!(locus.reference(), 2);
        assert_intact_at(&locus, &places);
    });
}

#[test]
fn every_losing_allele_of_a_large_panel_is_told_from_an_absent_gene() {
    let rng = &mut Rng::with_seed(1);
    let gene = random_gene(rng, 400);
    let mut panel = Vec::from_iter((0..60).map(|_| diverged(rng, &gene, 0.005)));
    panel.push(random_gene(rng, 400));
    let mut contig = Contig::new(rng);
    contig.add(&panel[0]);
    let found = annotate(&Vec::from_iter(panel.iter().map(Vec::as_slice)), &[&contig.bases], 11);
    let losers = (1..60).map(|allele| (allele, Absence::OtherAllele));
    assert_eq!(missing(&found), Vec::from_iter(losers.chain([(60, Absence::NoMatch)])));
}

#[test]
fn the_last_gene_of_a_virus_may_lie_under_a_run_of_n() {
    let rng = &mut Rng::with_seed(1);
    let genes = [200; 3].map(|codons| random_gene(rng, codons));
    for (rest, status) in [(vec![b'N'; 700], Status::Partial), (noise(rng, 700), Status::Missing)] {
        let genome = [&genes[0], WALL, &genes[1], WALL, &rest].concat();
        for genome in [revcomp(&genome), genome] {
            let found = annotate(&genes.each_ref().map(Vec::as_slice), &[&genome], 11);
            assert_eq!(found.status_of(&found.verdicts[2]), status);
        }
    }
}

#[test]
fn paralogs_that_differ_only_at_their_start_are_two_genes() {
    let rng = &mut Rng::with_seed(1);
    let [one, start] = [300; 2].map(|codons| random_gene(rng, codons));
    let other = [&start[..270], &one[270..]].concat();
    assert_eq!(annotate(&[&one, &other], &[&noise(rng, 100)], 1).verdicts.len(), 2);
}

#[test]
fn an_allele_that_is_held_exactly_beats_a_slightly_longer_one() {
    assert_rate(100, |rng| {
        let mut held = random_gene(rng, 300);
        held[30..33].copy_from_slice(b"ATG");
        let mut longer = held.clone();
        longer[12..15].copy_from_slice(if held[12] == b'G' { b"TGG" } else { b"GGC" });
        let mut contig = Contig::new(rng);
        contig.add(&held);
        let found = annotate(&[&longer, &held[30..]], &[&contig.bases], 11);
        assert_eq!(references_and_copies(&found), [[1, 1]]);
    });
}

#[test]
fn deep_reads_are_not_taken_for_a_repeat() {
    let gene = random_gene(&mut Rng::with_seed(1), 300);
    assert_eq!(annotate(&[&gene], &[&gene[..240]; 300], 1).counts(), [0, 0, 1, 0]);
}
