//! Which of a gene's loci is its ortholog.
//!
//! The evidence is a locus's distance beside that of the genome's other genes, its neighbours, its introns, and how much
//! of the reference it holds. Whether the locus is intact is no evidence: a broken ortholog outranks an intact paralog.

use super::locus::Locus;
use super::params::{
    COVERAGE_WEIGHT, INTRON_WEIGHT, MOVED_ORTHOLOG_DISTANCE, ORTHOLOG_DISTANCE, SYNTENY_WEIGHT,
    YOUNG_SILENT_SITES,
};
use super::synteny::{Marker, Synteny};
use crate::alignment::Side;
use crate::map::References;
use crate::seq::Source;

/// With fewer genes than this, no distance is usual.
const FEWEST_FOR_USUAL: usize = 3;

pub struct Orthology<'a> {
    references: &'a References,
    pub synteny: Synteny,
    /// The median distance of the genes' best loci; none if they are too few.
    usual_distance: Option<f64>,
}

/// Substitutions per amino acid, by the Poisson correction.
fn distance(locus: &Locus) -> f64 {
    -locus.mapping.identity.max(0.01).ln()
}

impl<'a> Orthology<'a> {
    /// From the best-scoring locus of each gene.
    pub fn new(references: &'a References, best: &[&Locus]) -> Self {
        let mut distances = Vec::from_iter(best.iter().map(|locus| distance(locus)));
        distances.sort_by(f64::total_cmp);
        let marker = |locus: &&Locus| Self::marker_as(locus, references.gene_of(locus.reference()));
        Orthology {
            references,
            synteny: Synteny::new(best.iter().map(marker).collect()),
            usual_distance: (distances.len() >= FEWEST_FOR_USUAL).then(|| distances[distances.len() / 2]),
        }
    }

    pub fn marker_as(locus: &Locus, gene: usize) -> Marker {
        Marker { sequence: locus.sequence.rank, place: locus.place(), gene }
    }

    fn marker(&self, locus: &Locus) -> Marker {
        Self::marker_as(locus, self.references.gene_of(locus.reference()))
    }

    /// How near a locus is to its gene's usual neighbours; 0 if that cannot be told.
    pub fn support(&self, locus: &Locus) -> usize {
        self.synteny.support(self.marker(locus)).unwrap_or(0)
    }

    /// Whether a locus can be the ortholog. One among the gene's usual neighbours can, however fast it has evolved.
    /// One among other neighbours must be about as close as the genome's usual gene.
    pub fn may_be_ortholog(&self, locus: &Locus) -> bool {
        let [factor, margin] = match self.synteny.is_kept(self.marker(locus)) {
            Some(true) => return true,
            Some(false) => MOVED_ORTHOLOG_DISTANCE,
            None if self.has_young_silent_sites(locus) => return true,
            None => ORTHOLOG_DISTANCE,
        };
        self.usual_distance.is_none_or(|usual| distance(locus) <= factor * usual + margin)
    }

    /// Whether the silent sites of a locus are far from saturated. A protein may evolve fast, but its silent sites keep
    /// the genome's pace, and those of an old paralog are as different as chance makes them.
    fn has_young_silent_sites(&self, locus: &Locus) -> bool {
        let gene = self.references[locus.reference()].gene(&self.references.code);
        let (cds, mut earlier) = (self.references[locus.reference()].cds(), [None; 256]);
        let (mut different, mut by_chance) = (0.0, 0.0_f64);
        for block in locus.mapping.transcript.blocks.iter().filter(|_| !gene.is_protein()) {
            for position in cds.codons_within(block.span(Side::A)).step_by(3) {
                let (old, new) = (
                    &cds.bases[position..][..3],
                    &locus.record.bases[position.wrapping_add_signed(block.diagonal())..][..3],
                );
                let residue = gene.code.translate(old);
                // Chance is measured against the reference's previous codon for this amino acid, which has the same bias.
                if let Some(other) =
                    earlier[usize::from(residue)].replace(old).filter(|_| gene.code.translate(new) == residue)
                {
                    different += f64::from(u8::from(old != new));
                    by_chance += f64::from(u8::from(other != new));
                }
            }
        }
        different + by_chance.sqrt() < YOUNG_SILENT_SITES * by_chance
    }

    /// The evidence that a locus is the ortholog, in units of distance.
    pub fn evidence(&self, locus: &Locus) -> f64 {
        let (mapping, reference) = (&locus.mapping, &self.references[locus.reference()]);
        let by_nucleotides = mapping.different as f64 / (mapping.equal + mapping.different).max(1) as f64;
        // A processed copy has lost its introns.
        let coding = &reference.record.coding;
        let has_introns = mapping.transcript.exons.len() > 1 + coding.junctions.len() / 2
            && (coding.source != Source::Annotation || !coding.junctions.is_empty());
        let introns = if has_introns { (mapping.transcript.exons.len() - 1).min(3) } else { 0 };
        SYNTENY_WEIGHT * self.support(locus).min(1) as f64
            + INTRON_WEIGHT * introns as f64
            + COVERAGE_WEIGHT * mapping.aligned_share(reference).ln()
            - distance(locus)
            - by_nucleotides
    }
}
