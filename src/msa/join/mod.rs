//! Step 4: aligns the sequences' codons in columns.
//!
//! `progressive` joins groups along a guide tree, and `added` adds new sequences to an existing alignment. `posterior`
//! computes the probability that two columns pair, within the band that `guides` gives. `library` collects those
//! probabilities, and `pairing` chooses the columns to merge. `unrelated` finds the sequences that are left unaligned.

mod added;
mod guides;
mod library;
mod pairing;
mod posterior;
mod progressive;
mod unrelated;

use anyhow::Result;

use super::codon::Codon;
use super::cut::Cut;
use super::family::Family;
use super::group::Group;
use super::{Method, limits};
use added::Adding;
pub use guides::Guides;
use progressive::{Order, Progressive};
pub use unrelated::Homology;

/// Which sequences are joined, and in what order.
pub struct Plan<'a> {
    family: &'a Family<'a>,
    method: &'a Method,
    /// The sequences to align: all except the rows of an existing alignment and the unrelated sequences.
    joined: Vec<usize>,
    /// The guide tree of `joined`. `None` if the sequences are added to an existing alignment.
    order: Option<Order>,
    pub homologies: Vec<Homology>,
}

impl<'a> Plan<'a> {
    pub fn new(family: &'a Family, cut: &Cut, method: &'a Method) -> Result<Plan<'a>> {
        let homologies = unrelated::judge_homology(family, cut, method)?;
        let unrelated = (0..homologies.len()).filter(|&index| homologies[index] == Homology::Unrelated);
        limits::ensure_writable(
            unrelated.map(|index| cut.codons[index].len()).sum(),
            family.inputs.iter().map(|input| cut.codons[input.0].len()),
        )?;
        let is_joined = |&index: &usize| homologies[index] != Homology::Unrelated && !family.is_old(index);
        let joined = Vec::from_iter((0..homologies.len()).filter(is_joined));
        let is_new = family.old_rows.iter().all(Option::is_none);
        let order = is_new.then(|| Order::new(joined.clone(), &family.distances));
        Ok(Plan { family, method, joined, order, homologies })
    }

    fn relatives(&self, codons: &[Vec<Codon>], is_draft: bool) -> Result<Group> {
        let progressive = Progressive { method: self.method, codons };
        match &self.order {
            Some(order) => progressive.align(order, is_draft),
            None => Adding { family: self.family, progressive }.align(&self.joined, is_draft),
        }
    }

    /// A quick draft alignment of the related sequences.
    pub fn draft(&self, codons: &[Vec<Codon>]) -> Result<Group> {
        self.relatives(codons, true)
    }

    /// The final alignment of the related sequences, followed by each unrelated sequence in columns of its own. The
    /// members are in the family's order.
    pub fn align(&self, codons: &[Vec<Codon>]) -> Result<Group> {
        let mut group = self.relatives(codons, false)?;
        let unrelated = (0..codons.len()).filter(|&index| self.homologies[index] == Homology::Unrelated);
        unrelated.for_each(|index| group.append(Group::of_one(index, codons[index].len())));
        group.members.sort_by_key(|member| member.index);
        Ok(group)
    }
}
