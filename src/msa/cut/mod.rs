//! Step 2: each sequence in the family's codons, as its exact alignments with some others suggest.

mod frames;
mod partners;

use anyhow::Result;

use super::Method;
use super::codon::Codon;
use super::family::Family;
pub use frames::{Priors, STOP_COST};

pub struct Cut {
    /// For each sequence.
    pub codons: Vec<Vec<Codon>>,
    /// For each, the partners that match it beyond chance.
    pub partners: Vec<Vec<usize>>,
}

impl Cut {
    pub fn by_partners(family: &Family, method: &Method) -> Result<Cut> {
        let partners = partners::align(family, &method.pairs)?;
        Ok(Cut {
            codons: frames::cut(family, &partners, method.code()),
            partners: partners.iter().map(|own| own.iter().map(|partner| partner.index).collect()).collect(),
        })
    }
}
