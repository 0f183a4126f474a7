//! From a chain to its gene: one dynamic program finds the exons and aligns them with the reference.
//!
//! `holes` plans the `band`, with the help of `exon_search`. The `table` is filled under the `model` and its `costs`,
//! with `introns` if there may be any. The `traceback` gives the steps of the `transcript`.

mod band;
pub mod costs;
mod exon_search;
mod holes;
mod introns;
mod model;
mod profile;
mod runs;
mod table;
mod traceback;
mod transcript;
mod unknown_exons;

use super::chain::Chain;
use super::species::Species;
use crate::changes::Gene;
use crate::pair::Ladder;
use model::GeneModel;
use table::ModelTable;
use traceback::Move;
pub use transcript::Transcript;

/// The best gene model near a chain; none if it aligns no codon.
pub fn align_chain(
    gene: Gene,
    strand: &[u8],
    chain: &Chain,
    max_intron: usize,
    species: &Species,
    ladder: &Ladder,
) -> Option<Transcript> {
    let mut model = GeneModel::new(gene, strand, &chain.anchors, max_intron, species, ladder);
    let band = holes::plan_band(&model, chain);
    let mut steps = ModelTable::fill(&model, &band).trace();
    // In a raw read, frameshifts are so common that each should cost less.
    let frameshifts = steps.iter().filter(|step| step.kind == Move::Frameshift).count();
    let spacing = steps.last()?.to[0].saturating_sub(steps[0].from[0]) as f64 / frameshifts.max(1) as f64;
    if frameshifts >= costs::RAW_READ.0 && spacing < costs::RAW_READ.1 {
        model.costs.frameshift = costs::raw_frameshift(spacing);
        steps = ModelTable::fill(&model, &band).trace();
    }
    Transcript::new(&model, &steps, ladder)
}
