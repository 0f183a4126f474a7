//! References that are the same sequence. The mapper searches for only one of them, and the others get their loci here.

use std::cmp::Reverse;

use super::locus::{GeneCopy, Locus};
use super::orthologs::Orthology;
use crate::map::References;
use crate::map::params::CLOSE_SECONDARY;

/// Gives each reference that was not searched for its share of the loci of the reference that was.
pub fn share_among_identical(by_gene: &mut [Vec<GeneCopy>], references: &References, orthology: &Orthology) {
    let represented = (0..references.len()).map(|own| (references.representative_of(own), own));
    let mut represented = Vec::from_iter(represented.filter(|(searched, own)| searched != own));
    represented.sort_unstable();
    for set in represented.chunk_by(|x, y| x.0 == y.0) {
        let (searched, home) = (set[0].0, references.gene_of(set[0].0));
        let (isoforms, mut members): (Vec<_>, Vec<_>) =
            set.iter().map(|two| two.1).partition(|&own| references.gene_of(own) == home);
        let mut found = Vec::new();
        for copy in &mut by_gene[home] {
            if let Some(locus) = copy.iter().find(|locus| locus.reference() == searched).cloned() {
                copy.extend(isoforms.iter().map(|&own| as_reference(&locus, own)));
                found.push(locus);
            }
        }
        if members.is_empty() || found.is_empty() {
            continue;
        }
        members.push(searched);
        members.sort_unstable();
        let support = |member: usize, locus: usize| {
            orthology.synteny.support(Orthology::marker_as(&found[locus], references.gene_of(member)))
        };
        let assigned = assign_loci(&members, &found, support);
        for &(member, locus) in assigned.iter().filter(|own| own.0 != searched) {
            let (locus, is_shared) = (&found[locus], assigned.contains(&(searched, locus)));
            let is_it = |own: &Locus| {
                (own.reference(), own.sequence.rank, own.place())
                    == (searched, locus.sequence.rank, locus.place())
            };
            by_gene[home].retain(|copy| is_shared || copy.len() > 1 || !is_it(&copy[0]));
            by_gene[references.gene_of(member)].push(vec![as_reference(locus, member)]);
        }
    }
}

/// Pairs references with the indexes of loci. Each reference takes the locus that has its neighbours, or else the next
/// locus. If none is left, it shares the best locus, unless gene order says that its own locus is gone.
fn assign_loci(
    members: &[usize],
    found: &[Locus],
    support: impl Fn(usize, usize) -> Option<usize>,
) -> Vec<(usize, usize)> {
    let mut pairs =
        Vec::from_iter(members.iter().flat_map(|&member| (0..found.len()).map(move |locus| (member, locus))));
    let is_as_good = |locus: usize| {
        f64::from(found[locus].mapping.score) >= CLOSE_SECONDARY * f64::from(found[0].mapping.score)
    };
    pairs.sort_by_cached_key(|&(member, locus)| {
        let support = support(member, locus).unwrap_or(0);
        Reverse((support > 0, is_as_good(locus), support))
    });
    let mut assigned: Vec<(usize, usize)> = Vec::new();
    for (member, locus) in pairs {
        if (is_as_good(locus) || support(member, locus) > Some(0))
            && assigned.iter().all(|own| own.0 != member && own.1 != locus)
        {
            assigned.push((member, locus));
        }
    }
    let best_has_owner = assigned.iter().any(|&(member, locus)| locus == 0 && support(member, 0) > Some(0));
    let shares = |member: usize| {
        assigned.iter().all(|own| own.0 != member) && !(best_has_owner && support(member, 0) == Some(0))
    };
    let sharing = Vec::from_iter(members.iter().filter(|&&member| shares(member)).map(|&member| (member, 0)));
    [assigned, sharing].concat()
}

fn as_reference(locus: &Locus, reference: usize) -> Locus {
    let mut locus = locus.clone();
    locus.mapping.reference = reference;
    locus
}
