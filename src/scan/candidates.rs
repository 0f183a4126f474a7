//! Places in a query that look like a reference.

use std::ops::Range;

use super::index::Match;
use crate::seq::Strand;

/// How many earlier matches each one may be chained to.
const CHAIN_REACH: usize = 24;
/// What a gap or a frameshift between two matches costs, besides one for each codon of it.
const JUMP: i32 = 12;

/// Where one reference may lie.
#[derive(Debug, Clone)]
pub struct Candidate {
    pub reference: usize,
    pub strand: Strand,
    /// The nucleotides before the strand's first whole codon, in the frame of most of the match.
    pub head: usize,
    /// The nucleotides that match, along the strand and in the reference.
    pub query: Range<usize>,
    pub matched: Range<usize>,
    /// An estimate of its score.
    pub promise: i32,
}

impl Match {
    fn end(&self) -> usize {
        self.start + self.query.len()
    }

    /// What it adds to a chain that ends in `earlier`; none if it cannot follow that.
    fn gain_after(&self, earlier: &Match) -> Option<i32> {
        let overlap =
            earlier.query.end.saturating_sub(self.query.start).max(earlier.end().saturating_sub(self.start));
        let kept = self.query.len().checked_sub(overlap).filter(|&kept| kept > 0)?;
        let indel = (self.query.start + earlier.start).abs_diff(earlier.query.start + self.start);
        Some(
            (i64::from(self.score) * kept as i64 / self.query.len() as i64) as i32
                - JUMP
                - (indel / 3) as i32,
        )
    }
}

/// The best chains of one strand's matches that share none of them.
pub fn chains(mut matches: Vec<Match>, strand: Strand) -> Vec<Candidate> {
    matches.sort_by_cached_key(|found| (found.protein as u64) << 32 | found.query.start as u64);
    // For each match, the best chain that ends with it: its score, and the match before.
    let mut best: Vec<(i32, Option<usize>)> = Vec::with_capacity(matches.len());
    for (index, current) in matches.iter().enumerate() {
        let earlier = (0..index)
            .rev()
            .take(CHAIN_REACH)
            .take_while(|&earlier| matches[earlier].protein == current.protein);
        let chained = earlier.filter_map(|earlier| {
            Some((best[earlier].0 + current.gain_after(&matches[earlier])?, Some(earlier)))
        });
        best.push(chained.fold((current.score, None), Ord::max));
    }
    let (mut ends, mut is_taken) = (Vec::from_iter(0..matches.len()), vec![false; matches.len()]);
    ends.sort_by_cached_key(|&end| -best[end].0);
    let chain = |end: usize| {
        let (mut first, mut by_frame) = (end, [0; 3]);
        for member in std::iter::successors(Some(end), |&index| best[index].1) {
            if std::mem::replace(&mut is_taken[member], true) {
                return None;
            }
            first = member;
            by_frame[matches[member].query.start % 3] += matches[member].score;
        }
        let (first, last) = (&matches[first], &matches[end]);
        Some(Candidate {
            reference: last.protein,
            strand,
            head: (0..3).max_by_key(|&head| by_frame[head])?,
            query: first.query.start..last.query.end,
            matched: first.start..last.end(),
            promise: best[end].0,
        })
    };
    ends.into_iter().filter_map(chain).collect()
}
