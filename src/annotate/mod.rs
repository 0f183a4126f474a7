//! Reference genes in whole genomes. `docs/annotate.md` describes the method.
//!
//! Along each `sequence`, matches become `chains`. Those that are no `repeats` go by the `claims` on its codons to
//! `resolve`: `splice` finds the exons, the exact engine aligns them `spliced`, and `open_frame` reads the gene that is
//! there. That is a `locus`. Then the `genome` as a whole ranks them.

mod chains;
mod claims;
mod genome;
mod kinship;
mod locus;
mod open_frame;
mod origin;
mod parted;
mod piece;
mod repeats;
mod resolve;
mod sequence;
mod splice;
mod spliced;
#[cfg(test)]
mod tests;
mod unspliced;

use anyhow::Result;

use crate::engine::Weights;
use crate::pair::{Costing, Frame, Settings};
use crate::scan::{GenomeIndex, Reference};
use crate::scoring::{Costs, Preset, Scheme, Score, threshold};
pub use genome::Annotation;
pub use locus::{Locus, Place, Status};
use splice::Searcher;
pub use unspliced::seems_unspliced;

/// The longest intron, unless the user or the genetic code says otherwise.
pub const USUAL_MAX_INTRON: usize = 200_000;
/// The genetic codes of bacteria and archaea.
const BACTERIAL_CODES: [u8; 3] = [4, 11, 25];
/// A chain needs this share of the threshold for a genome of this length.
const LEAST_PROMISE: f64 = 0.75;
const USUAL_GENOME: usize = 10_000_000;
/// Each intron gives chance about this much more room.
const FOR_EACH_INTRON: Score = Score::whole(15);
/// Above this share of equal amino acids, low complexity explains nothing.
const SURELY_RELATED: f64 = 0.9;

/// What the user has asked for.
#[derive(Clone, Copy)]
pub struct Choices {
    pub max_intron: Option<usize>,
    /// Under these a locus is none.
    pub least_coverage: f64,
    pub least_identity: f64,
    /// The nucleotides that are seeded at once. No result depends on it.
    pub window: usize,
}

/// What all genomes of a run are searched for, and how.
pub struct Annotator<'a> {
    pub references: &'a [Reference],
    pub settings: Settings,
    choices: Choices,
    /// Of identical references, only the first is searched for.
    first_twins: Vec<usize>,
    index: GenomeIndex<'a>,
    searcher: Searcher,
    /// The nucleotides of all references.
    length: usize,
    least_promise: i32,
}

/// `distant` for every pair, so that all scores compare; and with no charge for a changed nucleotide, which would
/// lose the relatives that only their amino acids show. A chain tells the frame.
fn for_genomes(settings: Settings) -> Settings {
    let scheme = &settings.costing.weights(Some(Preset::Distant)).scheme;
    let costs = Costs { codon_mismatch: Score(0), ..scheme.costs };
    let costing = Costing::Fixed(Box::new(Weights::new(Scheme { costs, ..scheme.clone() })));
    Settings { costing, frames: [Frame::Fixed(1); 2], ..settings }
}

impl<'a> Annotator<'a> {
    /// The settings are those of `scan`.
    pub fn new(references: &'a [Reference], settings: Settings, choices: Choices) -> Result<Self> {
        let first_twins = kinship::first_twins(references);
        let gene = |(index, reference): (usize, &'a Reference)| match first_twins[index] == index {
            true => &reference.record.bases[reference.cds().head()..],
            false => &[],
        };
        let length = references.iter().map(|reference| reference.record.bases.len()).sum();
        Ok(Annotator {
            references,
            index: GenomeIndex::new(references.iter().enumerate().map(gene).collect(), settings.code())?,
            settings: for_genomes(settings),
            choices,
            first_twins,
            searcher: Searcher::new(),
            length,
            least_promise: (LEAST_PROMISE * threshold(USUAL_GENOME, length).to_f64()) as i32,
        })
    }

    /// Under a bacterial code, only a reference that has introns itself is given any, as in a plastid.
    fn max_intron(&self, reference: usize) -> usize {
        let has_introns = !BACTERIAL_CODES.contains(&self.settings.code().id)
            || !self.references[reference].record.coding.junctions.is_empty();
        self.choices.max_intron.unwrap_or(if has_introns { USUAL_MAX_INTRON } else { 0 })
    }

    /// Whether chance gives a locus to under one in 1,000 genomes of this length. A short gene may show that by its
    /// nucleotides, if it is whole: each equal one halves chance twice, and each other costs about as much as two.
    fn is_significant(&self, locus: &Locus, length: usize) -> bool {
        let (reference, length) = (&self.references[locus.reference], length.max(locus.sequence.length));
        let bits = || {
            let same = locus.equal_nucleotides(reference);
            2.0 * same as f64 - 4.0 * (reference.record.bases.len() - same) as f64
        };
        let least = threshold(length, self.length) + FOR_EACH_INTRON * locus.joints.len();
        let explained = || {
            let paired = &reference.record.bases[reference.cds().codons_within(locus.paired_span())];
            Score::whole(self.index.by_composition(paired).into())
        };
        locus.score >= least && (locus.likeness > SURELY_RELATED || locus.score >= least + explained())
            || bits() >= (2e3 * length as f64 * self.references.len() as f64).log2()
    }

    fn reaches_floors(&self, locus: &Locus) -> bool {
        let Choices { least_coverage, least_identity, .. } = self.choices;
        least_coverage + least_identity == 0.0
            || locus.hit(self.references, &self.settings).reaches(least_coverage, least_identity)
    }
}
