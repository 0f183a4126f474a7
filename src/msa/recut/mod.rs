//! Step 3: the sequences with a broken codon or a premature stop are cut again, against their neighbours in a quick
//! draft alignment.

mod table;

use std::collections::BTreeSet;

use anyhow::Result;
use rayon::prelude::*;

use super::Method;
use super::codon::{Codon, is_broken};
use super::cut::Cut;
use super::family::{Family, Standing, by_distance};
use super::group::{Group, Member};
use super::join::Plan;
use crate::seq::{GeneticCode, STOP};

const MOST_DRAFTS: usize = 2;
/// The number of nearest neighbours that a sequence is compared with, besides its partners.
const NEIGHBOURS: usize = 12;

/// Whether a sequence has a broken or incomplete codon, or a premature stop.
fn is_doubtful(codons: &[Codon], code: &GeneticCode) -> bool {
    codons.iter().any(is_broken) || codons.iter().rev().skip(1).any(|codon| code.translate(codon) == STOP)
}

/// The members of the draft that sequence `own` is compared with. `members` is indexed by sequence.
fn neighbours(own: usize, members: &[Option<&Member>], family: &Family, cut: &Cut) -> Vec<Member> {
    let nearest = by_distance(&family.distances, own).into_iter().take(NEIGHBOURS);
    let chosen: BTreeSet<_> = nearest.chain(cut.partners[own].iter().copied()).collect();
    let others = chosen.into_iter().filter_map(|other| members[other].cloned()).collect();
    let mut others = family.standings[own].witnesses(others, |other: &Member| family.standings[other.index]);
    others.iter_mut().for_each(|other| other.weight = family.say(other.index, own));
    let total: f32 = others.iter().map(|other| other.weight).sum();
    others.iter_mut().for_each(|other| other.weight /= total);
    others
}

pub fn against_drafts(cut: &mut Cut, family: &Family, plan: &Plan, method: &Method) -> Result<()> {
    let each = cut.codons.iter().zip(&family.standings);
    let mut doubtful: Vec<_> = each
        .map(|(codons, &standing)| standing != Standing::Vouched && is_doubtful(codons, method.code()))
        .collect();
    for _ in 0..MOST_DRAFTS {
        if !doubtful.contains(&true) {
            break;
        }
        let draft = plan.draft(&cut.codons)?;
        let members = draft.by_index(cut.codons.len());
        let cut_again = |own: &Member| {
            let others = Group { members: neighbours(own.index, &members, family, cut), width: draft.width };
            (own.index, table::against(own, others, &cut.codons, method))
        };
        let again: Vec<_> =
            draft.members.par_iter().filter(|own| doubtful[own.index]).map(cut_again).collect();
        for (index, new) in again {
            doubtful[index] = !new.iter().map(is_broken).eq(cut.codons[index].iter().map(is_broken));
            cut.codons[index] = new;
        }
    }
    Ok(())
}
