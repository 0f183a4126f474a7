//! One gene without introns: what breaks it, and what does not.

use super::*;

/// A gene of 300 codons, and a copy of it at 90% identity.
fn gene_and_copy(rng: &mut Rng) -> [Vec<u8>; 2] {
    let gene = random_gene(rng, 300);
    let copy = diverged(rng, &gene, 0.1);
    [gene, copy]
}

#[test]
fn a_planted_lesion_is_the_one_reported() {
    assert_rate(96, |rng| {
        let ([gene, copy], codon) = (gene_and_copy(rng), rng.usize(80..200));
        let (before, after) = copy.split_at(3 * codon);
        let (element, rest) = (noise(rng, 1300), noise(rng, 900));
        for (kind, parts) in [
            ("stop", [before, b"TAG", &after[3..]]),
            ("frameshift", [before, b"", &after[1..]]),
            ("frameshift", [before, b"C", after]),
            ("interruption", [before, &element, after]),
            ("truncation", [before, WALL, &rest]),
        ] {
            for code in [11, 1] {
                let (locus, _) = planted(rng, &gene, &[parts.concat()], code);
                // By chance, an element has the ends of an intron.
                if code == 11 || kind != "interruption" {
                    assert_broken_by(&locus, kind, codon + 1);
                }
            }
        }
    });
}

#[test]
fn a_start_or_a_stop_may_move_by_a_tenth() {
    assert_rate(100, |rng| {
        let [gene, copy] = gene_and_copy(rng);
        let end = copy.len() - 3;
        let longer = random_gene(rng, 12);
        for moved in [
            [b"ATG", &copy[60..]].concat(),
            [&copy[..end - 60], b"TGA"].concat(),
            [&copy[..end], &longer[3..]].concat(),
        ] {
            let (locus, places) = planted(rng, &gene, &[moved], 11);
            assert_eq!((locus.status, locus.place()), (Status::Intact, places[0]));
        }
        let early = [&copy[..end - 150], b"TGA", &copy[end - 147..]].concat();
        assert_broken_by(&planted(rng, &gene, &[early], 11).0, "stop", 252);
    });
}

#[test]
fn a_frameshift_before_a_later_start_is_forgiven() {
    assert_rate(100, |rng| {
        let mut gene = random_gene(rng, 400);
        gene[60..63].copy_from_slice(b"ATG");
        let (locus, places) = planted(rng, &gene, &[[&gene[..45], b"C", WALL, &gene[45..]].concat()], 11);
        assert_eq!((locus.status, locus.place().last), (Status::Intact, places[0].last));
        assert!(gene.ends_with(locus.cds_bases()) && locus.cds_bases().len() >= gene.len() - 60);
    });
}

#[test]
fn a_contigs_end_or_a_run_of_n_makes_a_gene_partial() {
    assert_rate(100, |rng| {
        let ([gene, copy], cut) = (gene_and_copy(rng), rng.usize(300..600));
        let [left, right] = [noise(rng, 500), noise(rng, 500)];
        let halves = [[&left, &copy[..cut]].concat(), [&copy[cut..], &right].concat()];
        for code in [11, 1] {
            assert_eq!(statuses(&annotate(&[&gene], &[&halves[0], &halves[1]], code)), [Status::Partial; 2]);
            for hidden in [
                [&copy[..cut], &[b'N'; 100]].concat(),
                [&copy[..cut], &[b'N'; 100], &copy[cut + 50..]].concat(),
            ] {
                let (locus, _) = planted(rng, &gene, &[hidden], code);
                assert_eq!((locus.status, locus.lesions), (Status::Partial, vec![]));
            }
        }
    });
}

#[test]
fn a_gene_across_the_origin_is_one_locus() {
    assert_rate(100, |rng| {
        let ([gene, copy], cut) = (gene_and_copy(rng), rng.usize(100..800));
        let circle = [&copy[cut..], WALL, &noise(rng, 5000), WALL, &copy[..cut]].concat();
        let place = |before: usize| Place {
            first: circle.len() + 1 - before,
            last: circle.len() + copy.len() - before,
        };
        assert_intact_at(&only(annotate(&[&gene], &[&circle], 11)), &[place(cut)]);
        let reverse = only(annotate(&[&gene], &[&revcomp(&circle)], 11));
        assert_intact_at(&reverse, &[place(copy.len() - cut)]);
        assert_eq!(reverse.cds_bases(), copy);
    });
}

#[test]
fn a_foreign_middle_breaks_a_close_gene_but_may_be_divergence_in_a_far_one() {
    assert_rate(86, |rng| {
        let (gene, foreign) = (random_gene(rng, 300), random_gene(rng, 130));
        let replaced = |copy: &[u8]| [&copy[..270], &foreign[3..363], &copy[630..]].concat();
        assert_broken_by(&planted(rng, &gene, &[replaced(&gene)], 11).0, "deletion", 91);
        // With introns, the same stretch may be read as an intron in the place of a lost exon.
        assert_eq!(planted(rng, &gene, &[replaced(&gene)], 1).0.status, Status::Disrupted);
        let far = replaced(&diverged(rng, &gene, 0.35));
        assert_eq!(planted(rng, &gene, &[far], 11).0.status, Status::Intact);
    });
}

#[test]
fn an_ambiguous_start_codon_is_not_lost() {
    let rng = &mut Rng::with_seed(1);
    let [gene, copy] = gene_and_copy(rng);
    let (locus, places) = planted(rng, &gene, &[[b"N", &copy[1..]].concat()], 11);
    assert_intact_at(&locus, &places);
}

#[test]
fn a_gene_is_not_joined_across_the_ends_of_a_contig_that_denies_being_circular() {
    let rng = &mut Rng::with_seed(1);
    let gene = random_gene(rng, 300);
    let bases = [&gene[450..], &noise(rng, 5000), &gene[..450]].concat();
    let contig = Record { header: "c non-circular".into(), ..record("c", &bases) };
    assert_eq!(statuses(&annotated(numbered(&[gene]), &[contig], 11, 1 << 18)), [Status::Partial; 2]);
}

#[test]
fn a_repeat_that_has_grown_is_coding_sequence() {
    assert_rate(90, |rng| {
        let (ends, unit) = (random_gene(rng, 300), random_gene(rng, 60));
        let with_units = |count: usize| [&ends[..450], &unit[3..183].repeat(count), &ends[450..]].concat();
        let (locus, places) = planted(rng, &with_units(6), &[with_units(14)], 1);
        assert_intact_at(&locus, &places);
    });
}

#[test]
fn a_deletion_in_frame_near_the_end_of_a_close_gene_is_no_truncation() {
    assert_rate(94, |rng| {
        let gene = random_gene(rng, 120);
        let (locus, places) = planted(rng, &gene, &[[&gene[..309], &gene[348..]].concat()], 1);
        assert_intact_at(&locus, &places);
    });
}

#[test]
fn a_bacterial_gene_keeps_its_gtg_start_before_a_later_atg() {
    assert_rate(100, |rng| {
        let gene = random_gene(rng, 300);
        let (locus, places) = planted(rng, &gene, &[[b"GTG", &gene[3..6], b"ATG", &gene[9..]].concat()], 11);
        assert_intact_at(&locus, &places);
    });
}

#[test]
fn a_peptide_of_twelve_codons_is_found_by_its_nucleotides() {
    assert_rate(90, |rng| {
        let gene = [b"ATG", &b"GCTTCTCTGGTTATC".repeat(2)[..], b"AGCTAA"].concat();
        let (other, mut contig) = (random_gene(rng, 30_000), Contig::new(rng));
        let place = contig.add(&gene);
        assert_intact_at(&annotate(&[&gene, &other], &[&contig.bases], 11).loci[0], &[place]);
    });
}

#[test]
fn half_of_a_gene_of_low_complexity_is_found_if_it_is_identical() {
    assert_rate(96, |rng| {
        let codons = Vec::from_iter((0..300).map(|_| [*b"AAA", *b"GAA"][rng.usize(..2)]));
        let gene = [b"ATG", codons.as_flattened(), b"TAA"].concat();
        assert_broken_by(&planted(rng, &gene, &[gene[..450].to_vec()], 1).0, "truncation", 151);
    });
}
