//! What `annotate` concludes, against genes that were planted in seeded random genomes.

mod copies;
mod introns;
mod lesions;
mod orthologs;
mod tolerance;

use bio::alphabets::dna::revcomp;
use fastrand::Rng;

use super::{WALL, annotate, annotated, assert_rate, noise, numbered};
use crate::call::{Absence, Annotation, Locus, Status};
use crate::coord::Place;
use crate::seq::{GeneticCode, Record, Strand};
use crate::testing::{diverged, random_bases, random_gene, record};

/// Further than an outer exon is expected.
const SPACER: usize = 12_000;

/// A sequence that is built from left to right, and begins and ends with a spacer.
struct Contig<'r> {
    rng: &'r mut Rng,
    bases: Vec<u8>,
}

impl<'r> Contig<'r> {
    fn new(rng: &'r mut Rng) -> Self {
        Contig { bases: noise(rng, SPACER), rng }
    }

    /// Adds exons and what lies between them, and tells the places of the exons.
    fn add_parts(&mut self, parts: &[Vec<u8>]) -> Vec<Place> {
        self.bases.extend(WALL);
        let place = |part: &Vec<u8>| {
            self.bases.extend(part);
            Place { first: self.bases.len() + 1 - part.len(), last: self.bases.len() }
        };
        let places = parts.iter().map(place).collect::<Vec<_>>().into_iter().step_by(2).collect();
        self.bases.extend([WALL, &noise(self.rng, SPACER)].concat());
        places
    }

    fn add(&mut self, gene: &[u8]) -> Place {
        self.add_parts(&[gene.to_vec()])[0]
    }
}

/// The genes without an ortholog, each with the reason.
fn missing(found: &Annotation) -> Vec<(usize, Absence)> {
    found
        .verdicts
        .iter()
        .enumerate()
        .filter_map(|(gene, verdict)| Some((gene, verdict.ortholog.clone().err()?)))
        .collect()
}

fn statuses(found: &Annotation) -> Vec<Status> {
    found.loci.iter().map(|locus| locus.status).collect()
}

fn only(mut found: Annotation) -> Locus {
    let places = Vec::from_iter(found.loci.iter().map(Locus::place));
    assert_eq!((places.len(), missing(&found)), (1, vec![]), "{places:?}");
    found.loci.remove(0)
}

/// The locus of a gene in a genome that has these exons, with introns between them, and the exons' places.
fn planted(rng: &mut Rng, gene: &[u8], parts: &[Vec<u8>], code: u8) -> (Locus, Vec<Place>) {
    let mut contig = Contig::new(rng);
    let places = contig.add_parts(parts);
    (only(annotate(&[gene], &[&contig.bases], code)), places)
}

/// Checks that a locus is broken by this lesion alone. A gap may slide along a repeat.
#[track_caller]
fn assert_broken_by(locus: &Locus, kind: &str, codon: usize) {
    let is_it = matches!(locus.lesions[..], [lesion] if lesion.kind.name() == kind && lesion.codon.abs_diff(codon) <= 9);
    assert!(is_it && locus.status == Status::Disrupted, "{:?} for {kind}:{codon}", locus.lesions);
}

#[track_caller]
fn assert_intact_at(locus: &Locus, places: &[Place]) {
    assert_eq!((locus.status, &locus.lesions[..]), (Status::Intact, &[][..]));
    assert_eq!(Vec::from_iter(locus.exons()), places);
}

#[test]
fn genes_are_found_at_their_places_on_both_strands_and_the_rest_are_missing() {
    assert_rate(100, |rng| {
        let genes = [40, 300, 1200, 200].map(|codons| random_gene(rng, codons));
        let copies = genes.each_ref().map(|gene| diverged(rng, gene, 0.1));
        let mut contig = Contig::new(rng);
        let places = [contig.add(&copies[0]), contig.add(&revcomp(&copies[1])), contig.add(&copies[2])];
        let found = annotate(&genes.each_ref().map(Vec::as_slice), &[&contig.bases], 11);
        assert_eq!((found.counts(), missing(&found)), ([3, 0, 0, 1], vec![(3, Absence::NoMatch)]));
        for (index, locus) in found.loci.iter().enumerate() {
            assert_intact_at(locus, &[places[index]]);
            assert_eq!((locus.reference(), locus.mapping.strand == Strand::Reverse), (index, index == 1));
            assert_eq!(locus.cds_bases(), copies[index]);
        }
    });
}

#[test]
fn no_result_depends_on_the_window() {
    let rng = &mut Rng::with_seed(1);
    let genes = Vec::from_iter((0..12).map(|number| random_gene(rng, 60 + 40 * number)));
    let mut bases = Vec::new();
    for gene in &genes {
        let copy = diverged(rng, gene, 0.35);
        bases.extend([introns::with_introns(rng, &copy, &[100], 300).concat(), noise(rng, 500)].concat());
    }
    let summary = |window: usize| {
        let found = annotated(numbered(&genes), &[record("contig", &bases)], 1, window);
        Vec::from_iter(
            found
                .loci
                .into_iter()
                .map(|locus| (locus.reference(), Vec::from_iter(locus.exons()), locus.mapping.score)),
        )
    };
    let whole = summary(1 << 18);
    assert!(whole.len() >= 10);
    [7, 100, 1001].into_iter().for_each(|window| assert_eq!(summary(window), whole));
}
