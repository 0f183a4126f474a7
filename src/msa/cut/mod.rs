//! Step 2: cuts each sequence into the family's codons, using exact pairwise alignments with a few other sequences,
//! called its partners.

mod frames;
mod partners;

use anyhow::Result;

use super::Method;
use super::codon::Codon;
use super::family::Family;
pub use frames::{Priors, STOP_COST};

pub struct Cut {
    /// The codons of each sequence.
    pub codons: Vec<Vec<Codon>>,
    /// For each sequence, the partners whose alignment with it scores above chance.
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
