//! All references of a run, and which of them are the same gene.

use std::collections::HashMap;
use std::ops::Deref;

use anyhow::Result;

use super::Reference;
use super::isoforms::{self, ReferenceGene};
use super::seed::Proteins;
use crate::seq::{GeneticCode, Source};

pub struct References {
    all: Vec<Reference>,
    pub code: GeneticCode,
    /// In the order of their first transcripts.
    pub genes: Vec<ReferenceGene>,
    gene_numbers: Vec<usize>,
    /// For each reference, the reference that is searched for in its place: of identical ones, the first by id.
    representatives: Vec<usize>,
    pub(super) proteins: Proteins,
    /// Whether any reference is a CDS, and not a protein.
    pub(super) has_nucleotides: bool,
    /// The nucleotides of the longest reference.
    pub(super) longest: usize,
}

impl References {
    /// `may_be_spliced` says whether references without an annotation may be isoforms.
    pub fn new(all: Vec<Reference>, code: GeneticCode, may_be_spliced: bool) -> Result<References> {
        let key = |number: usize| {
            let record = &all[number].record;
            (
                &record.bases,
                Vec::from_iter(record.coding.junctions.iter().map(|known| known.position)),
                record.coding.slips.len(),
            )
        };
        let (mut by_id, mut firsts) = (Vec::from_iter(0..all.len()), HashMap::new());
        by_id.sort_by_key(|&number| all[number].record.id());
        let mut representatives = vec![0; all.len()];
        by_id
            .into_iter()
            .for_each(|number| representatives[number] = *firsts.entry(key(number)).or_insert(number));
        References::with_representatives(all, code, may_be_spliced, representatives)
    }

    /// References that are each searched for, even if they are identical.
    pub fn each_apart(all: Vec<Reference>, code: GeneticCode) -> Result<References> {
        let representatives = (0..all.len()).collect();
        References::with_representatives(all, code, false, representatives)
    }

    fn with_representatives(
        all: Vec<Reference>,
        code: GeneticCode,
        may_be_spliced: bool,
        representatives: Vec<usize>,
    ) -> Result<References> {
        let indexed = |number: usize| {
            if representatives[number] == number { all[number].cds().core_bases() } else { &[] }
        };
        let proteins = Proteins::new((0..all.len()).map(indexed), &code)?;
        let (genes, mut gene_numbers) =
            (isoforms::group_into_genes(&all, may_be_spliced), vec![0; all.len()]);
        for (number, gene) in genes.iter().enumerate() {
            gene.transcripts.iter().for_each(|&transcript| gene_numbers[transcript] = number);
        }
        let longest = all.iter().map(Reference::len).max().unwrap_or(0);
        let has_nucleotides = all.iter().any(|own| own.record.coding.source != Source::Protein);
        Ok(References { all, code, genes, gene_numbers, representatives, proteins, has_nucleotides, longest })
    }

    /// The number of the gene that a reference is a transcript of.
    pub fn gene_of(&self, reference: usize) -> usize {
        self.gene_numbers[reference]
    }

    /// The identical reference whose hits stand for this reference's. Most references represent themselves.
    pub fn representative_of(&self, reference: usize) -> usize {
        self.representatives[reference]
    }
}

impl Deref for References {
    type Target = [Reference];

    fn deref(&self) -> &[Reference] {
        &self.all
    }
}
