//! Step 4: the sequences' codons are put in columns.
//!
//! `progressive` joins groups along a tree, and `added` joins new sequences to an old alignment. `posterior` says
//! how likely two columns are to pair, within the band that the `guides` draw, and `library` gathers those chances
//! for the `pairing`. `unrelated` sequences stay out of it.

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
    /// Those that are neither old rows nor unrelated sequences.
    joined: Vec<usize>,
    /// Their tree, unless there are old rows to add them to.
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

    /// A quick alignment of the relatives.
    pub fn draft(&self, codons: &[Vec<Codon>]) -> Result<Group> {
        self.relatives(codons, true)
    }

    /// The thorough one, and then each unrelated sequence in columns of its own. Its members are in the family's order.
    pub fn align(&self, codons: &[Vec<Codon>]) -> Result<Group> {
        let mut group = self.relatives(codons, false)?;
        let unrelated = (0..codons.len()).filter(|&index| self.homologies[index] == Homology::Unrelated);
        unrelated.for_each(|index| group.append(Group::of_one(index, codons[index].len())));
        group.members.sort_by_key(|member| member.index);
        Ok(group)
    }
}
