//! Step 4: the sequences' codons are put in columns.
//!
//! `progressive` joins groups along a tree. `posterior` says how likely two of their columns are to pair, and
//! `library` gathers those chances. `strangers` stay out of it.

mod library;
mod posterior;
mod progressive;
mod strangers;

use anyhow::Result;

use super::Method;
use super::codon::Codon;
use super::cut::Cut;
use super::family::Family;
use super::group::Group;
use progressive::{Guide, Progressive};

/// Which sequences are joined, and in what order.
pub struct Plan<'a> {
    method: &'a Method,
    tree: Guide,
    pub is_related: Vec<bool>,
}

impl<'a> Plan<'a> {
    pub fn new(family: &Family, cut: &Cut, method: &'a Method) -> Result<Plan<'a>> {
        let is_related = strangers::relatives(family, cut, method)?;
        let related = (0..is_related.len()).filter(|&index| is_related[index]).collect();
        Ok(Plan { method, tree: Guide::new(related, &family.distances), is_related })
    }

    /// A quick alignment of the relatives.
    pub fn draft(&self, codons: &[Vec<Codon>]) -> Result<Group> {
        Progressive { method: self.method, codons }.draft(&self.tree)
    }

    /// The thorough one, and then each stranger in columns of its own.
    pub fn align(&self, codons: &[Vec<Codon>]) -> Result<Group> {
        let mut group = Progressive { method: self.method, codons }.align(&self.tree)?;
        let strangers = (0..codons.len()).filter(|&index| !self.is_related[index]);
        strangers.for_each(|index| group.append(Group::of_one(index, codons[index].len())));
        Ok(group)
    }
}
