//! From a genome's loci to the copies of each gene, the ortholog first, and to one verdict for each gene.

use std::cmp::Reverse;
use std::sync::Arc;

use super::identical::share_among_identical;
use super::lesions::Kind;
use super::locus::{GeneCopy, Locus, Sequence};
use super::orthologs::Orthology;
use super::params::{LEAST_BROKEN_COPY, LEAST_REMNANT};
use super::status::{Doubt, Status};
use super::synteny::{Marker, Synteny};
use crate::coord::Place;
use crate::map::{Outranked, References};

/// Why a gene has no ortholog among the loci.
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Absence {
    /// Nothing in the genome is like it.
    NoMatch,
    /// Only a paralog is there.
    Paralog,
    /// Another allele fits its locus better.
    OtherAllele,
    /// Its loci are below `--min-coverage` or `--min-identity`.
    BelowFloor,
    /// This run of N lies where its neighbours say that it should be.
    RunOfN(Arc<Sequence>, Place),
}

/// What a genome has of one reference gene.
pub struct Verdict {
    /// The index among the loci of the ortholog's best transcript, or why there is none.
    pub ortholog: Result<usize, Absence>,
    pub intact_transcripts: usize,
    /// How many places have the gene, paralogs without a reference of their own included.
    pub copies: usize,
}

pub struct Annotation {
    /// In the genome's order.
    pub loci: Vec<Locus>,
    /// One for each gene of the references.
    pub verdicts: Vec<Verdict>,
    /// How many transcripts have no row, since another isoform stands for them.
    pub unlisted_isoforms: usize,
    /// How many sequences the genome has.
    pub sequences: usize,
}

impl Annotation {
    pub fn status_of(&self, verdict: &Verdict) -> Status {
        match verdict.ortholog {
            Ok(locus) => self.loci[locus].status,
            Err(Absence::RunOfN(..)) => Status::Partial,
            Err(_) => Status::Missing,
        }
    }

    /// Adds the next gene's verdict and rows. Its first copy is its ortholog, unless there is an absence.
    fn add_gene(&mut self, copies: Vec<GeneCopy>, transcripts: usize, absence: Option<Absence>) {
        let numbers = if absence.is_none() { 1.. } else { 2.. };
        let mut verdict = Verdict {
            ortholog: absence.map_or(Ok(self.loci.len()), Err),
            intact_transcripts: 0,
            copies: copies.len(),
        };
        for (mut copy, number) in copies.into_iter().zip(numbers) {
            // A gene is intact if any transcript is.
            let best = copy.iter().position(|locus| locus.status == Status::Intact).unwrap_or(0);
            copy[..=best].rotate_right(1);
            let intact = copy.iter().filter(|locus| locus.status == Status::Intact).count();
            let rows = listed_isoforms(copy, number == 1);
            if number == 1 {
                verdict.intact_transcripts = intact;
                self.unlisted_isoforms += transcripts - rows.len();
            }
            self.loci.extend(rows.into_iter().map(|locus| Locus { copy: number, ..locus }));
        }
        self.verdicts.push(verdict);
    }

    /// How many genes have each status.
    pub fn counts(&self) -> [usize; 4] {
        let mut counts = [0; 4];
        self.verdicts.iter().for_each(|verdict| counts[self.status_of(verdict) as usize] += 1);
        counts
    }
}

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
    loci.iter_mut().for_each(|locus| prefer_syntenic_reference(locus, &orthology));
    mark_shadowed(&mut loci, references);
    // For each reference that lost a locus to another reference, whether it fitted nearly as well.
    let mut lost_closely = vec![None; references.len()];
    for other in loci.iter().flat_map(|locus| &locus.mapping.outranked) {
        lost_closely[other.reference] = lost_closely[other.reference].max(Some(other.is_close));
    }
    let mut by_gene = group_into_copies(loci, references);
    share_among_identical(&mut by_gene, references, &orthology);

    let mut annotation =
        Annotation { loci: Vec::new(), verdicts: Vec::new(), unlisted_isoforms: 0, sequences: 0 };
    for (gene, mut copies) in references.genes.iter().zip(by_gene) {
        let has_ortholog = put_ortholog_first(&mut copies, references, &orthology);
        let absence = match gene
            .transcripts
            .iter()
            .filter_map(|&own| lost_closely[references.representative_of(own)])
            .max()
        {
            Some(true) => Absence::OtherAllele,
            None if copies.is_empty() => Absence::NoMatch,
            _ => Absence::Paralog,
        };
        annotation.add_gene(copies, gene.transcripts.len(), (!has_ortholog).then_some(absence));
    }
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
        outranked.push(Outranked { reference: locus.reference(), is_close: false });
        *locus = alternatives.swap_remove(best);
        locus.mapping.outranked = outranked;
    }
}

/// Marks the loci that lie mostly in the exons of another gene that scores more. The loci come best first.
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
            let is_related =
                gene(one) == gene(other) && loci[one].mapping.strand == loci[other].mapping.strand;
            covered[one.max(other)] += if is_related { 0 } else { exon.overlap(later) };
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

/// The best isoform of a copy. For the ortholog, also each isoform with a lesion that the best isoform avoids.
fn listed_isoforms(mut copy: GeneCopy, is_ortholog: bool) -> Vec<Locus> {
    let breaks = |locus: &Locus| {
        locus
            .lesions
            .iter()
            .filter(|lesion| matches!(lesion.kind, Kind::Frameshift | Kind::Stop | Kind::Interruption))
            .count()
    };
    let (of_best, mut index) = (breaks(&copy[0]), 0..);
    copy.retain(|locus| {
        index.next() == Some(0)
            || (is_ortholog && (locus.status == Status::Disrupted || breaks(locus) > of_best))
    });
    copy
}

/// Tells a gene that lies under a run of N from a gene that is gone: the run lies between its neighbours.
fn find_genes_under_gaps(annotation: &mut Annotation, references: &References) {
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
