//! From a genome's loci to the copies of each gene, the ortholog first.

use std::cmp::Reverse;
use std::collections::HashSet;

use super::absence::{find_genes_under_gaps, find_other_alleles};
use super::identical::share_among_identical;
use super::locus::{GeneCopy, Locus};
use super::orthologs::Orthology;
use super::params::{LEAST_BROKEN_COPY, LEAST_REMNANT};
use super::status::{Doubt, Status};
use super::verdict::{Absence, Annotation};
use crate::map::References;

pub fn rank_copies(mut loci: Vec<Locus>, references: &References) -> Annotation {
    loci.retain(|locus| {
        let is_fragment = locus.status == Status::Partial || 2 * locus.cds.len() > locus.sequence.length;
        is_fragment || locus.mapping.aligned_share(&references[locus.reference()]) >= LEAST_REMNANT
    });
    // Ties go by name and place, never by the order of the sequences.
    loci.sort_by_cached_key(|locus| {
        (
            Reverse(locus.mapping.nucleotide_score()),
            locus.sequence.id.clone(),
            locus.place(),
            references[locus.reference()].record.id(),
        )
    });
    let orthology = Orthology::new(references, &best_of_each_gene(&loci, references));
    for locus in loci.iter_mut().filter(|locus| !locus.mapping.is_exact(&references[locus.reference()])) {
        prefer_syntenic_reference(locus, &orthology);
    }
    mark_shadowed(&mut loci, references);
    let outranked =
        HashSet::<usize>::from_iter(loci.iter().flat_map(|locus| locus.mapping.outranked.clone()));
    let mut by_gene = group_into_copies(loci, references);
    share_among_identical(&mut by_gene, references, &orthology);

    let mut annotation =
        Annotation { loci: Vec::new(), verdicts: Vec::new(), unlisted_isoforms: 0, sequences: 0 };
    for (gene, mut copies) in references.genes.iter().zip(by_gene) {
        let has_ortholog = put_ortholog_first(&mut copies, references, &orthology);
        let is_outranked =
            gene.transcripts.iter().any(|&own| outranked.contains(&references.representative_of(own)));
        let absence = if is_outranked || !copies.is_empty() { Absence::Paralog } else { Absence::NoMatch };
        annotation.add_gene(copies, gene.transcripts.len(), (!has_ortholog).then_some(absence));
    }
    find_other_alleles(&mut annotation, references);
    find_genes_under_gaps(&mut annotation, references);
    sort_along_genome(annotation)
}

/// Sorts a gene's copies by the evidence, drops those that are no genes, and tells whether the first is the ortholog.
fn put_ortholog_first(copies: &mut Vec<GeneCopy>, references: &References, orthology: &Orthology) -> bool {
    let rank = |copy: &GeneCopy| (orthology.may_be_ortholog(&copy[0]), orthology.evidence(&copy[0]));
    copies.sort_by(|x, y| rank(y).partial_cmp(&rank(x)).expect("the evidence is a number"));
    let (has_ortholog, mut index) = (copies.first().is_some_and(|first| rank(first).0), 0..);
    // If the ortholog lies in another gene, as influenza's NEP does in NS1, so may its other copies.
    let is_nested = has_ortholog && copies[0][0].is_shadowed;
    copies.retain(|copy| {
        let is_apart = !copy[0].is_shadowed || (is_nested && copy[0].status == Status::Intact);
        (index.next() == Some(0) && (has_ortholog || is_apart)) || (is_apart && is_gene(&copy[0], references))
    });
    has_ortholog
}

/// The first locus of each gene.
fn best_of_each_gene<'l>(loci: &'l [Locus], references: &References) -> Vec<&'l Locus> {
    let mut is_seen = vec![false; references.genes.len()];
    loci.iter()
        .filter(|locus| !std::mem::replace(&mut is_seen[references.gene_of(locus.reference())], true))
        .collect()
}

/// Gives a locus to a reference that fits it nearly as well, if only that reference has its neighbours there.
fn prefer_syntenic_reference(locus: &mut Locus, orthology: &Orthology) {
    let mut alternatives = std::mem::take(&mut locus.alternatives);
    let best = (0..alternatives.len()).rev().max_by_key(|&index| orthology.support(&alternatives[index]));
    if let Some(best) =
        best.filter(|&best| orthology.support(locus) == 0 && orthology.support(&alternatives[best]) > 0)
    {
        let mut outranked = std::mem::take(&mut locus.mapping.outranked);
        outranked.push(locus.reference());
        *locus = alternatives.swap_remove(best);
        locus.mapping.outranked = outranked;
    }
}

/// Marks the loci that lie mostly in the exons of a locus that scores more, unless that is an isoform. The loci come best first.
fn mark_shadowed(loci: &mut [Locus], references: &References) {
    let mut exons = Vec::new();
    for (index, locus) in loci.iter().enumerate() {
        exons.extend(locus.exons().map(|exon| (locus.sequence.rank, exon, index)));
    }
    exons.sort_unstable();
    let (mut covered, gene) =
        (vec![0; loci.len()], |index: usize| references.gene_of(loci[index].reference()));
    for (at, &(sequence, exon, one)) in exons.iter().enumerate() {
        for &(_, later, other) in
            exons[at + 1..].iter().take_while(|later| later.0 == sequence && later.1.first <= exon.last)
        {
            let are_isoforms = gene(one) == gene(other)
                && loci[one].reference() != loci[other].reference()
                && loci[one].mapping.strand == loci[other].mapping.strand;
            covered[one.max(other)] += if are_isoforms { 0 } else { exon.overlap(later) };
        }
    }
    loci.iter_mut()
        .zip(covered)
        .for_each(|(locus, covered)| locus.is_shadowed = 2 * covered > locus.cds.len());
}

/// For each gene, its copies. The loci of isoforms are one copy if they overlap.
fn group_into_copies(loci: Vec<Locus>, references: &References) -> Vec<Vec<GeneCopy>> {
    let mut by_gene: Vec<Vec<GeneCopy>> = Vec::from_iter(references.genes.iter().map(|_| Vec::new()));
    for locus in loci {
        let gene = references.gene_of(locus.reference());
        let overlaps = |other: &Locus| {
            (other.sequence.rank, other.mapping.strand) == (locus.sequence.rank, locus.mapping.strand)
                && other.place().overlap(locus.place()) > 0
        };
        // Another way through a gene's own repeats is no further copy.
        let is_same_gene = |other: &Locus| other.reference() == locus.reference() && overlaps(other);
        if locus.is_shadowed && by_gene[gene].iter().flatten().any(is_same_gene) {
            continue;
        }
        let takes_it = |copy: &&mut GeneCopy| {
            copy.iter().any(overlaps) && copy.iter().all(|other| other.reference() != locus.reference())
        };
        let has_isoforms = references.genes[gene].transcripts.len() > 1;
        match has_isoforms.then(|| by_gene[gene].iter_mut().find(takes_it)).flatten() {
            Some(copy) => copy.push(locus),
            None => by_gene[gene].push(vec![locus]),
        }
    }
    by_gene
}

/// Whether a further copy is a gene or a pseudogene, and not a shared domain.
fn is_gene(locus: &Locus, references: &References) -> bool {
    let is_hidden = locus.doubt.is_some_and(|doubt| !matches!(doubt, Doubt::Diverged | Doubt::EndNotFound));
    let is_long = locus.mapping.aligned_share(&references[locus.reference()]) >= LEAST_BROKEN_COPY;
    locus.status == Status::Intact || is_hidden || is_long
}

fn sort_along_genome(mut annotation: Annotation) -> Annotation {
    let mut numbered = Vec::from_iter(annotation.loci.into_iter().enumerate());
    numbered.sort_by_cached_key(|(_, locus)| (locus.sequence.rank, locus.place(), locus.reference()));
    let mut new_indexes = vec![0; numbered.len()];
    numbered.iter().enumerate().for_each(|(new, (old, _))| new_indexes[*old] = new);
    annotation
        .verdicts
        .iter_mut()
        .flat_map(|verdict| &mut verdict.ortholog)
        .for_each(|index| *index = new_indexes[*index]);
    Annotation { loci: numbered.into_iter().map(|(_, locus)| locus).collect(), ..annotation }
}
