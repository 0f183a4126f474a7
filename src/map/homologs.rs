//! `--related`: the references that are homologous to one of them.
//!
//! The steps are the mapper's own: seed, chain and align. There is no selection, since every homolog is wanted.

use std::ops::Range;

use super::chain::{Chain, Chainer};
use super::params::{LONGEST_INSERTION, Seeding};
use super::seed::Seeder;
use super::{Mapper, Query};
use crate::seq::Strand;

/// Which readings of a query are searched.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Readings {
    /// The frame that the query has as a reference.
    OwnFrame,
    ThreeFrames,
    SixFrames,
}

impl Mapper<'_> {
    /// The references among `partners` that are homologous to the reference `query`, in order, each with its score.
    /// Unless `needs_scores`, a pair whose chain is significant by itself is not aligned, and has that chain's score.
    pub fn find_homologs(
        &self,
        query: usize,
        partners: Range<usize>,
        readings: Readings,
        needs_scores: bool,
    ) -> Vec<(usize, i32)> {
        let (own, index) = (&self.references[query], self.index(Seeding::AllPairs));
        let (strands, least_score) = (Query::new(&own.record), self.least_score(own.len()));
        let chainer = Chainer {
            strand_length: own.len(),
            longest_gap: LONGEST_INSERTION,
            chance_score: index.least_score,
            least_score: (self.preset.least_chain_share * f64::from(least_score)) as i32,
        };
        let mut chains = Vec::new();
        for &strand in &Strand::BOTH[..if readings == Readings::SixFrames { 2 } else { 1 }] {
            let heads = if readings == Readings::OwnFrame { own.frame - 1..own.frame } else { 0..3 };
            let seeder = Seeder::new(self.references, index, strands.on(strand), 0, strand);
            let mut anchors = seeder.find_all_anchors(heads, partners.clone());
            anchors.sort_unstable_by_key(|anchor| (anchor.reference, anchor.hit, anchor.is_echo));
            anchors.dedup_by_key(|anchor| (anchor.reference, anchor.hit));
            chains.extend(
                anchors.chunk_by(|x, y| x.reference == y.reference).flat_map(|own| chainer.find_chains(own)),
            );
        }
        chains.retain(|chain| chain.reference != query);
        chains.sort_by_key(|chain| (chain.reference, -chain.score));
        chains.dedup_by_key(|chain| chain.reference);

        let score = |chain: &Chain| {
            let beyond_composition = self.score_beyond_composition(chain, strands.on(chain.strand));
            if beyond_composition >= least_score && !needs_scores {
                return Some(chain.score);
            }
            let mapping = self.align_on(strands.on(chain.strand), chain, &self.unknown_species)?;
            (beyond_composition >= least_score || self.is_significant(&mapping, own.len()))
                .then(|| mapping.nucleotide_score())
        };
        chains.iter().filter_map(|chain| Some((chain.reference, score(chain)?))).collect()
    }
}
