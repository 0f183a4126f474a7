//! Progressive alignment along a UPGMA guide tree. A small clade is aligned from the links between all its sequences. A
//! larger clade is split into parts, which are aligned first and then linked as profiles.

use std::collections::BinaryHeap;

use anyhow::Result;
use rayon::prelude::*;

use super::library::Library;
use crate::analysis::{Clustering, Symmetric, Tree};
use crate::msa::Method;
use crate::msa::codon::Codon;
use crate::msa::group::Group;
use crate::msa::profile::Profile;

/// In a family of up to `LARGEST_UNSPLIT` sequences, each sequence is a part. In a larger family, each clade is split
/// into at most `MOST_PARTS` parts.
const LARGEST_UNSPLIT: usize = 24;
const MOST_PARTS: usize = 12;

/// A guide tree. Its first nodes are the leaves, which stand for the sequences in `members`.
pub struct Order {
    members: Vec<usize>,
    children: Vec<Vec<(usize, f64)>>,
}

impl Order {
    pub fn new(members: Vec<usize>, distances: &Symmetric) -> Order {
        let distances = Symmetric::from_fn(members.len(), |x, y| distances.get(members[x], members[y]));
        Order { members, children: Tree::new(&distances, Clustering::Upgma).children }
    }

    fn root(&self) -> usize {
        self.children.len().saturating_sub(1)
    }
}

#[derive(Clone, Copy)]
pub struct Progressive<'a> {
    pub method: &'a Method,
    pub codons: &'a [Vec<Codon>],
}

/// The leaves below each node.
fn clades(tree: &Tree) -> Vec<Vec<usize>> {
    let mut clades: Vec<Vec<usize>> = Vec::new();
    for (node, children) in tree.children.iter().enumerate() {
        let below = children.iter().flat_map(|child| clades[child.0].iter().copied());
        clades.push(if children.is_empty() { vec![node] } else { below.collect() });
    }
    clades
}

impl Progressive<'_> {
    fn alone(&self, index: usize) -> Group {
        Group::of_one(index, self.codons[index].len())
    }

    /// Aligns the sequences of a guide tree. A draft joins only two parts at a time.
    pub fn align(&self, order: &Order, is_draft: bool) -> Result<Group> {
        let most_parts = match order.members.len() {
            _ if is_draft => 2,
            count @ ..=LARGEST_UNSPLIT => count,
            _ => MOST_PARTS,
        };
        self.align_clade(order, order.root(), most_parts)
    }

    fn align_clade(&self, order: &Order, node: usize, most_parts: usize) -> Result<Group> {
        let Order { members, children } = order;
        if children.get(node).is_none_or(Vec::is_empty) {
            return Ok(members.get(node).map_or_else(Group::default, |&leaf| self.alone(leaf)));
        }
        // Nodes are numbered by height, so the highest is split first.
        let mut nodes = BinaryHeap::from([node]);
        while let Some(&highest) =
            nodes.peek().filter(|&&highest| highest >= members.len() && nodes.len() < most_parts)
        {
            nodes.pop();
            nodes.extend(children[highest].iter().map(|child| child.0));
        }
        let parts =
            nodes.into_sorted_vec().into_par_iter().map(|node| self.align_clade(order, node, most_parts));
        self.align_parts(parts.collect::<Result<_>>()?)
    }

    fn align_parts(&self, mut parts: Vec<Group>) -> Result<Group> {
        let profiles: Vec<_> = parts.par_iter().map(|part| Profile::new(part, self.codons)).collect();
        let library = Library::new(&Vec::from_iter(&profiles), self.method)?;
        let tree = Tree::new(&library.distances, Clustering::Upgma);

        // In these groups a member is a part, and its codons are the part's columns.
        let mut groups: Vec<_> =
            parts.iter().enumerate().map(|(index, part)| Group::of_one(index, part.width)).collect();
        groups
            .iter_mut()
            .zip(&parts)
            .for_each(|(group, part)| group.members[0].weight = (part.members.len() as f32).sqrt().sqrt());
        for children in &tree.children[parts.len()..] {
            let joined = library.join([0, 1].map(|child| std::mem::take(&mut groups[children[child].0])));
            groups.push(joined);
        }
        let mut whole = groups.pop().unwrap_or_default();
        // Iterative refinement: each clade in turn is split off and realigned with the rest.
        let clades = clades(&tree);
        for clade in clades[..clades.len() - 2].iter().filter(|_| parts.len() > 2) {
            let (inside, outside) =
                whole.members.into_iter().partition(|member| clade.contains(&member.index));
            let mut sides = [inside, outside].map(|members| Group { members, width: whole.width });
            sides.iter_mut().for_each(|side| drop(side.compact()));
            whole = library.join(sides);
        }

        let (total, mut members) = (whole.members.iter().map(|part| part.weight).sum::<f32>(), Vec::new());
        for placed in whole.members {
            let part = &mut parts[placed.index];
            part.renumber(&placed.columns);
            part.members.iter_mut().for_each(|member| member.weight *= placed.weight / total);
            members.append(&mut part.members);
        }
        Ok(Group { members, width: whole.width })
    }
}
