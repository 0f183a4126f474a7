//! What only a whole genome can tell: which loci are genes, how a reference's copies rank, and what is missing.

use std::cmp::Reverse;

use super::locus::{Locus, Place, Status};
use super::{Annotator, kinship};
use crate::seq::Source;

/// A far paralog is this many times as distant as the genome's usual gene, and so much more. Distance is the
/// negative logarithm of the share of equal amino acids.
const FAR_FACTOR: f64 = 3.0;
const FAR_MARGIN: f64 = 0.25;
/// With fewer genes, nothing is usual.
const FEWEST_FOR_USUAL: usize = 3;
/// A locus that holds less of its reference shares a domain or a repeat with it. The first is for any, and
/// the second for a broken further copy or far paralog. Tuned on half of the genes.
const LEAST_REMNANT: f64 = 0.1;
const LEAST_SHARE: f64 = 0.5;
/// A reference of fewer nucleotides, with more broken copies than this, is a repeat that was called a gene.
const LONGEST_REPEAT: usize = 300;
const MOST_BROKEN: usize = 2;

pub struct Annotation {
    /// In the genome's order.
    pub loci: Vec<Locus>,
    /// The references without a locus, or with none but those of far paralogs.
    pub missing: Vec<usize>,
    /// How many of those have a far paralog.
    pub with_paralog: usize,
    /// How many references are not listed, since another isoform took their locus.
    pub isoforms: usize,
}

impl Annotation {
    /// How many rows have each status.
    pub fn counts(&self) -> [usize; 4] {
        let mut counts = [0, 0, 0, self.missing.len()];
        self.loci.iter().for_each(|locus| counts[locus.status as usize] += 1);
        counts
    }
}

impl Annotator<'_> {
    /// From the loci of all sequences, which have so many nucleotides.
    pub fn annotation(&self, mut loci: Vec<Locus>, length: usize) -> Annotation {
        loci.retain(|locus| self.is_significant(locus, length) && self.reaches_floors(locus));
        self.excuse_parted(&mut loci);
        let holds_enough =
            |locus: &Locus| locus.paired_share(&self.references[locus.reference]) >= LEAST_REMNANT;
        loci.retain(|locus| locus.status == Status::Partial || holds_enough(locus));
        loci.sort_by_cached_key(|locus| (locus.sequence.rank, locus.place(), locus.reference));
        let shadows = shadows(&loci);
        let mut copies = self.copies(&mut loci);
        let least_likeness =
            least_likeness(copies.iter().filter_map(|own| Some(loci[*own.first()?].likeness)));
        let mut is_found = vec![false; copies.len()];
        for (reference, own) in copies.iter_mut().enumerate() {
            is_found[reference] = own.iter().any(|&index| loci[index].likeness >= least_likeness);
            self.put_gene_first(own, &loci, least_likeness);
            self.drop_non_genes(own, is_found[reference], &loci, &shadows);
            own.iter()
                .zip(if is_found[reference] { 1.. } else { 2.. })
                .for_each(|(&index, copy)| loci[index].copy = copy);
        }
        loci.retain(|locus| locus.copy > 0);
        let is_isoform = self.isoforms(&loci, &is_found);
        let missing =
            Vec::from_iter((0..copies.len()).filter(|&index| !is_found[index] && !is_isoform[index]));
        Annotation {
            with_paralog: missing.iter().filter(|&&reference| !copies[reference].is_empty()).count(),
            isoforms: is_isoform.iter().filter(|&&is_isoform| is_isoform).count(),
            loci,
            missing,
        }
    }

    /// Each reference's loci, the best first. Identical references take one each of theirs, in the genome's order.
    fn copies(&self, loci: &mut [Locus]) -> Vec<Vec<usize>> {
        let mut copies = vec![Vec::new(); self.references.len()];
        let mut by_score = Vec::from_iter(0..loci.len());
        by_score.sort_by_key(|&index| Reverse(loci[index].score));
        by_score.into_iter().for_each(|index| copies[loci[index].reference].push(index));
        for (reference, &first) in self.first_twins.iter().enumerate().filter(|(own, first)| own != *first) {
            if copies[first].len() > 1 {
                let index = copies[first].remove(1);
                loci[index].reference = reference;
                copies[reference].push(index);
            }
        }
        copies
    }

    /// A processed copy has lost its introns, and may yet score more than the gene. So may a far paralog.
    fn put_gene_first(&self, own: &mut [usize], loci: &[Locus], least_likeness: f64) {
        own.sort_by_key(|&index| loci[index].likeness < least_likeness);
        let Some(best) = own.first().map(|&index| &loci[index]) else { return };
        let coding = &self.references[best.reference].record.coding;
        let is_parent = |&index: &usize| {
            let other = &loci[index];
            other.joints.len() > 2 * best.joints.len()
                && other.likeness >= least_likeness
                && other.score >= best.score.half()
        };
        let has_no_introns = coding.source == Source::Annotation && coding.junctions.is_empty();
        if let Some(rank) = own.iter().position(is_parent).filter(|_| !has_no_introns) {
            own[..=rank].rotate_right(1);
        }
    }

    /// The first copy stays, whatever it is.
    fn drop_non_genes(&self, own: &mut Vec<usize>, is_found: bool, loci: &[Locus], shadows: &[bool]) {
        let Some(&first) = own.first() else { return };
        let reference = &self.references[loci[first].reference];
        let broken = own.iter().filter(|&&index| loci[index].status == Status::Disrupted).count();
        let is_repeat = reference.record.bases.len() < LONGEST_REPEAT && broken > MOST_BROKEN;
        own.retain(|&index| match (&loci[index], loci[index].status) {
            _ if index == first && is_found => true,
            (locus, Status::Intact) if locus.score == loci[first].score && is_found => true,
            (_, Status::Disrupted) if is_repeat => false,
            (locus, status) => {
                !shadows[index]
                    && (status != Status::Disrupted || locus.paired_share(reference) >= LEAST_SHARE)
            }
        });
    }

    /// Which references were not found because another isoform took their locus.
    fn isoforms(&self, loci: &[Locus], is_found: &[bool]) -> Vec<bool> {
        let mut is_isoform = vec![false; is_found.len()];
        for locus in loci.iter().filter(|locus| self.max_intron(locus.reference) > 0) {
            for &other in locus.outdone.iter().chain([&self.first_twins[locus.reference]]) {
                let [own, lesser] = [locus.reference, other].map(|index| &self.references[index]);
                is_isoform[other] = is_isoform[other]
                    || other == self.first_twins[locus.reference]
                    || kinship::share_an_exon(own, lesser);
            }
        }
        (0..is_found.len()).map(|index| !is_found[index] && is_isoform[self.first_twins[index]]).collect()
    }
}

/// The share of equal amino acids below which a locus is a far paralog's, given those of the references' best.
fn least_likeness(of_best: impl Iterator<Item = f64>) -> f64 {
    let mut all = Vec::from_iter(of_best);
    all.sort_by(f64::total_cmp);
    match all.len() {
        ..FEWEST_FOR_USUAL => 0.0,
        count => all[count / 2].powf(FAR_FACTOR) * (-FAR_MARGIN).exp(),
    }
}

/// For each of a genome's loci in order, whether most of it lies in the exons of a better one.
fn shadows(loci: &[Locus]) -> Vec<bool> {
    let mut exons = Vec::new();
    for (index, locus) in loci.iter().enumerate() {
        exons.extend(locus.exons().map(|exon| (locus.sequence.rank, exon, index)));
    }
    exons.sort_unstable();
    let mut covered = vec![0; loci.len()];
    for (at, &(rank, Place { last, .. }, one)) in exons.iter().enumerate() {
        for &(_, later, other) in
            exons[at + 1..].iter().take_while(|later| later.0 == rank && later.1.first <= last)
        {
            let lesser = if loci[one].score < loci[other].score { one } else { other };
            covered[lesser] += last.min(later.last) + 1 - later.first;
        }
    }
    loci.iter().zip(covered).map(|(locus, covered)| 2 * covered > locus.cds.bases.len()).collect()
}
