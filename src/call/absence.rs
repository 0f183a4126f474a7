//! Why a gene has no ortholog among the loci.

use std::collections::HashSet;

use super::orthologs::Orthology;
use super::params::ALLELE_SHARE;
use super::synteny::{Marker, Synteny};
use super::verdict::{Absence, Annotation, Verdict};
use crate::coord::Place;
use crate::map::{References, sampled_stretches};

/// Marks the missing genes that are nearly identical to a gene that was found. The mapper follows up only a few of many
/// similar references, so the references are compared with each other.
pub fn find_other_alleles(Annotation { loci, verdicts, .. }: &mut Annotation, references: &References) {
    let stretches = |reference: usize| sampled_stretches(references[reference].cds().core_bases());
    let first_transcript = |gene: usize| references.genes[gene].transcripts[0];
    let missing = Vec::from_iter((0..verdicts.len()).filter(|&gene| verdicts[gene].copies == 0));
    if missing.is_empty() {
        return;
    }
    let found = HashSet::<u64>::from_iter(loci.iter().flat_map(|locus| stretches(locus.reference())));
    for gene in missing {
        let are_shared = Vec::from_iter(stretches(first_transcript(gene)).map(|own| found.contains(&own)));
        if are_shared.iter().filter(|&&own| own).count() as f64 > ALLELE_SHARE * are_shared.len() as f64 {
            verdicts[gene].ortholog = Err(Absence::OtherAllele);
        }
    }
}

/// Tells a gene that lies under a run of N from a gene that is gone: the run lies between its neighbours.
pub fn find_genes_under_gaps(annotation: &mut Annotation, references: &References) {
    let Annotation { loci, verdicts, .. } = annotation;
    let marker = |(gene, verdict): (usize, &Verdict)| {
        Some(Orthology::marker_as(&loci[*verdict.ortholog.as_ref().ok()?], gene))
    };
    let markers: Vec<Option<Marker>> = verdicts.iter().enumerate().map(marker).collect();
    let mut sequences =
        Vec::from_iter(loci.iter().map(|locus| &locus.sequence).filter(|sequence| !sequence.gaps.is_empty()));
    sequences.sort_by_key(|sequence| sequence.rank);
    for (gene, verdict) in
        verdicts.iter_mut().enumerate().filter(|(_, verdict)| verdict.ortholog == Err(Absence::NoMatch))
    {
        let Some((rank, between)) = Synteny::expected_place(&markers, gene) else { continue };
        let Ok(sequence) =
            sequences.binary_search_by_key(&rank, |sequence| sequence.rank).map(|index| sequences[index])
        else {
            continue;
        };
        let is_inside = |marker: &Marker| {
            marker.sequence == rank && between.first < marker.place.first && marker.place.last < between.last
        };
        let gap = sequence.gaps.iter().max_by_key(|gap| gap.overlap(between));
        let could_hide = |gap: &&Place| {
            gap.overlap(between) > 0
                && 2 * gap.length() >= references[references.genes[gene].transcripts[0]].len().min(200)
        };
        if let Some(&gap) = gap.filter(could_hide).filter(|_| !markers.iter().flatten().any(is_inside)) {
            verdict.ortholog = Err(Absence::RunOfN(sequence.clone(), gap));
        }
    }
}
