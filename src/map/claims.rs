//! Which references read which codons of a query. A gene in another frame, on the other strand or in an intron takes
//! none of another gene's codons.

use std::collections::BTreeSet;

use super::anchor::Ungapped;
use crate::seq::Strand;

/// In nucleotides: claims are looked up by bins of this size.
const BIN: usize = 1024;

/// The codons that a chain or a mapping reads.
#[derive(Clone, Copy)]
pub struct Claim<'a> {
    pub reference: usize,
    pub strand: Strand,
    pub codons: &'a [Ungapped],
}

impl Claim<'_> {
    /// Its length in nucleotides.
    pub fn len(self) -> usize {
        self.codons.iter().map(|run| run.length).sum()
    }

    fn bins(self) -> impl Iterator<Item = usize> {
        self.codons.iter().flat_map(|run| run.on_strand.0 / BIN..=run.strand_span().end.0 / BIN)
    }

    /// The codons that two claims both read, as each has them. One reference cannot lie twice on the same nucleotides,
    /// whatever the frame.
    pub fn shared_with(self, other: Claim) -> Vec<[Ungapped; 2]> {
        let mut shared = Vec::new();
        for own in self.codons {
            for run in other
                .codons
                .iter()
                .filter(|run| run.frame() == own.frame() || self.reference == other.reference)
            {
                shared.extend(
                    own.strand_span()
                        .intersection(run.strand_span())
                        .map(|span| [own.within(span), run.within(span)]),
                );
            }
        }
        shared
    }
}

/// An index of the claims on one query, each by its owner's number.
#[derive(Default)]
pub struct Claims(BTreeSet<(Strand, usize, usize)>);

impl Claims {
    pub fn add(&mut self, claim: Claim, owner: usize) {
        self.0.extend(claim.bins().map(|bin| (claim.strand, bin, owner)));
    }

    /// The owners of the claims that may share codons with a claim, in order.
    pub fn near(&self, claim: Claim) -> Vec<usize> {
        let in_bin = |bin: usize| {
            self.0.range((claim.strand, bin, 0)..(claim.strand, bin + 1, 0)).map(|entry| entry.2)
        };
        let mut owners = Vec::from_iter(claim.bins().flat_map(in_bin));
        owners.sort_unstable();
        owners.dedup();
        owners
    }
}
