//! A first alignment, against which the doubtful sequences are cut again.

use std::collections::BTreeSet;

use rayon::prelude::*;

use super::codon::{Codon, is_broken};
use super::group::{Group, Member};
use super::partners::{Partners, independence};
use super::words::by_distance;
use super::{Method, recut};
use crate::analysis::Symmetric;
use crate::seq::{GeneticCode, STOP};

/// A sequence is compared with so many of its nearest neighbours, and with its partners.
const NEIGHBOURS: usize = 12;

/// Whether a sequence has a broken or incomplete codon, or a premature stop.
pub fn is_doubtful(codons: &[Codon], code: &GeneticCode) -> bool {
    codons.iter().any(is_broken) || codons.iter().rev().skip(1).any(|codon| code.translate(codon) == STOP)
}

pub struct Draft<'a> {
    pub group: &'a Group,
    pub codons: &'a [Vec<Codon>],
    pub partners: &'a Partners,
    pub distances: &'a Symmetric,
}

impl Draft<'_> {
    /// The new codons of each doubtful member, with its index.
    pub fn cut_again(&self, doubtful: &[bool], method: &Method) -> Vec<(usize, Vec<Codon>)> {
        let mut members = vec![None; self.codons.len()];
        self.group.members.iter().for_each(|member| members[member.index] = Some(member));
        let cut = |own: &Member| {
            let nearest = by_distance(self.distances, own.index).into_iter().take(NEIGHBOURS);
            let chosen: BTreeSet<_> =
                nearest.chain(self.partners.0[own.index].iter().map(|partner| partner.index)).collect();
            let mut others: Vec<_> = chosen.into_iter().filter_map(|other| members[other].cloned()).collect();
            others
                .iter_mut()
                .for_each(|other| other.weight = independence(self.distances.get(own.index, other.index)));
            let total: f32 = others.iter().map(|other| other.weight).sum();
            others.iter_mut().for_each(|other| other.weight /= total);
            (
                own.index,
                recut::against(own, Group { members: others, width: self.group.width }, self.codons, method),
            )
        };
        self.group.members.par_iter().filter(|member| doubtful[member.index]).map(cut).collect()
    }
}
