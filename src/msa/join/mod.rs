//! Step 4: the sequences' codons are put in columns.
//!
//! `progressive` joins groups along a tree, and `added` joins new sequences to an old alignment. `posterior` says
//! how likely two columns are to pair, within the band that the `guides` draw, and `library` gathers those chances
//! for the `pairing`. `strangers` stay out of it.

mod added;
mod guides;
mod library;
mod pairing;
mod posterior;
mod progressive;
mod strangers;

use anyhow::Result;

use super::codon::Codon;
use super::cut::Cut;
use super::family::Family;
use super::group::Group;
use super::{Method, limits};
use added::Adding;
pub use guides::Guides;
use progressive::{Order, Progressive};
pub use strangers::Kinship;

/// Which sequences are joined, and in what order.
pub struct Plan<'a> {
    family: &'a Family<'a>,
    method: &'a Method,
    /// Those that are neither old rows nor strangers.
    joined: Vec<usize>,
    /// Their tree, unless there are old rows to add them to.
    order: Option<Order>,
    pub kinships: Vec<Kinship>,
}

impl<'a> Plan<'a> {
    pub fn new(family: &'a Family, cut: &Cut, method: &'a Method) -> Result<Plan<'a>> {
        let kinships = strangers::kinships(family, cut, method)?;
        let strangers = (0..kinships.len()).filter(|&index| kinships[index] == Kinship::Stranger);
        limits::ensure_writable(strangers.map(|index| cut.codons[index].len()).sum(), family, &cut.codons)?;
        let is_joined = |&index: &usize| kinships[index] != Kinship::Stranger && !family.is_old(index);
        let joined = Vec::from_iter((0..kinships.len()).filter(is_joined));
        let is_new = family.old_rows.iter().all(Option::is_none);
        let order = is_new.then(|| Order::new(joined.clone(), &family.distances));
        Ok(Plan { family, method, joined, order, kinships })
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

    /// The thorough one, and then each stranger in columns of its own. Its members are in the family's order.
    pub fn align(&self, codons: &[Vec<Codon>]) -> Result<Group> {
        let mut group = self.relatives(codons, false)?;
        let strangers = (0..codons.len()).filter(|&index| self.kinships[index] == Kinship::Stranger);
        strangers.for_each(|index| group.append(Group::of_one(index, codons[index].len())));
        group.members.sort_by_key(|member| member.index);
        Ok(group)
    }
}
