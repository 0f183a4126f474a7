//! Which evidence makes a locus the ortholog.

use super::*;

/// Enough genes for their order to count as evidence, and a copy of each at about 98% identity.
fn ordered_genes(rng: &mut Rng) -> [Vec<Vec<u8>>; 2] {
    let genes = Vec::from_iter((0..110).map(|_| random_gene(rng, 120)));
    let copies = genes.iter().map(|gene| diverged(rng, gene, 0.02)).collect();
    [genes, copies]
}

/// What `annotate` finds in a bacterium that has these genes, one after the other.
fn annotate_in_order(genes: &[Vec<u8>], copies: &[Vec<u8>]) -> Annotation {
    let genome = [WALL, &copies.join(WALL), WALL].concat();
    annotate(&Vec::from_iter(genes.iter().map(Vec::as_slice)), &[&genome], 11)
}

fn ortholog_of(found: &Annotation, gene: usize) -> &Locus {
    &found.loci[found.verdicts[gene].ortholog.clone().expect("an ortholog")]
}

#[test]
fn a_fast_gene_among_its_neighbours_is_the_ortholog() {
    assert_rate(90, |rng| {
        let [genes, mut copies] = ordered_genes(rng);
        copies[50] = diverged(rng, &genes[50], 0.42);
        assert_eq!(missing(&annotate_in_order(&genes, &copies)), []);
    });
}

#[test]
fn a_near_paralog_among_other_neighbours_does_not_stand_in_for_a_lost_gene() {
    assert_rate(96, |rng| {
        let [genes, mut copies] = ordered_genes(rng);
        copies.remove(50);
        copies.insert(90, diverged(rng, &genes[50], 0.25));
        assert_eq!(missing(&annotate_in_order(&genes, &copies)), [(50, Absence::Paralog)]);
    });
}

#[test]
fn the_copy_among_its_neighbours_outranks_a_closer_one_elsewhere() {
    assert_rate(100, |rng| {
        let [genes, mut copies] = ordered_genes(rng);
        copies[50] = diverged(rng, &genes[50], 0.1);
        copies.insert(90, genes[50].clone());
        assert_eq!(ortholog_of(&annotate_in_order(&genes, &copies), 50).cds_bases(), copies[50]);
    });
}

#[test]
fn the_neighbours_tell_which_of_two_alike_genes_is_lost() {
    assert_rate(96, |rng| {
        let [mut genes, mut copies] = ordered_genes(rng);
        genes[80] = diverged(rng, &genes[20], 0.02);
        // Gene conversion has made the remaining copy more like the lost gene.
        copies[20] = diverged(rng, &genes[80], 0.03);
        copies.remove(80);
        let lost = missing(&annotate_in_order(&genes, &copies));
        assert!(matches!(lost[..], [(80, _)]), "{lost:?}");
    });
}

#[test]
fn a_fast_protein_whose_silent_sites_are_young_is_the_ortholog() {
    assert_rate(100, |rng| {
        let genes = Vec::from_iter((0..5).map(|_| random_gene(rng, 300)));
        let (mut copies, other) = (genes.clone(), random_gene(rng, 300));
        for codon in (3..900).step_by(3).filter(|codon| codon / 3 % 12 >= 6) {
            copies[4][codon..codon + 3].copy_from_slice(&other[codon..codon + 3]);
        }
        assert_eq!(missing(&annotate_in_order(&genes, &copies)), []);
    });
}

#[test]
fn a_whole_copy_outranks_a_closer_fragment() {
    assert_rate(100, |rng| {
        let gene = random_gene(rng, 300);
        let copy = diverged(rng, &gene, 0.04);
        let mut contig = Contig::new(rng);
        let place = contig.add(&copy);
        let found = annotate(&[&gene], &[&gene[300..540], &contig.bases], 11);
        assert_intact_at(ortholog_of(&found, 0), &[place]);
    });
}

#[test]
fn a_shared_domain_is_neither_a_remnant_nor_a_further_copy() {
    assert_rate(96, |rng| {
        let [lost, kept, host] = [800, 300, 300].map(|codons| random_gene(rng, codons));
        let mut contig = Contig::new(rng);
        let place = contig.add(&kept);
        for domain in [&lost[900..1050], &kept[300..570]] {
            contig.add(&[&host[..450], domain, &host[450..]].concat());
        }
        let found = annotate(&[&lost, &kept], &[&contig.bases], 11);
        assert_eq!(missing(&found), [(0, Absence::NoMatch)]);
        assert_eq!(Vec::from_iter(found.loci.iter().map(Locus::place)), [place]);
    });
}
