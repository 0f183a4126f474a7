//! The matches of one reference that follow each other along a strand.

use std::ops::Range;

use crate::alignment::{Block, Side};
use crate::changes::SHORTEST_INTERRUPTION;
use crate::scan::{LONGEST_INSERTION, Match, shared};
use crate::scoring::gap_free_chance;
use crate::seq::Strand;

/// How many earlier matches each one may be chained to.
const REACH: usize = 48;
/// What a gap or a frameshift between two matches costs, besides its length. It is the engine's cost of a gap.
const JUMP: i32 = 12;

/// A match may run so far past its exon by chance, if it is of low complexity.
const LONGEST_OVERRUN: usize = 120;

/// Where one reference may lie.
#[derive(Debug, Clone)]
pub struct Chain {
    pub reference: usize,
    pub strand: Strand,
    /// At least one, with the reference's whole codons as A and the strand as B. Neighbours may overlap.
    pub anchors: Vec<Block>,
    /// An estimate of its score.
    pub promise: i32,
    /// The part of the strand between the reference's neighbouring copies.
    pub room: Range<usize>,
}

impl Chain {
    pub fn span(&self, side: Side) -> Range<usize> {
        Block::extent(&self.anchors, side)
    }

    /// Whether a gap in it is too long for the engine to bridge.
    pub fn has_long_gap(&self) -> bool {
        self.anchors
            .windows(2)
            .any(|two| two[0].diagonal().abs_diff(two[1].diagonal()) >= SHORTEST_INTERRUPTION)
    }

    /// Whether two hold the same part of their reference, and so are two copies and not two parts.
    fn repeats(&self, other: &Chain) -> bool {
        let [own, other] = [self, other].map(|chain| chain.span(Side::A));
        shared(&own, &other) > (own.len().min(other.len()) / 2).max(LONGEST_OVERRUN.min(own.len() / 2))
    }
}

/// What a match adds to a chain that ends in an earlier one; none if it cannot follow that.
fn gain(earlier: &Match, later: &Match, longest_gap: usize) -> Option<i32> {
    let ends = [earlier.start + earlier.query.len(), earlier.query.end];
    let overlap = ends[0].saturating_sub(later.start).max(ends[1].saturating_sub(later.query.start));
    let kept =
        later.query.len().checked_sub(overlap).filter(|&kept| kept > 0 && overlap < earlier.query.len())?;
    let [lost, gained] = [later.start + overlap - ends[0], later.query.start + overlap - ends[1]];
    if gained > lost + longest_gap {
        return None;
    }
    // A long gap costs what chance would find in as much room.
    let by_chance = JUMP + gap_free_chance((lost / 3 + 1) as f64 * (gained + 1) as f64) * 2 / 3;
    let cost = (JUMP + (lost.abs_diff(gained) / 3) as i32).min(by_chance);
    // What both hold counts once, at the better rate.
    let rate = |found: &Match| i64::from(found.score) * overlap as i64 / found.query.len() as i64;
    Some(later.score - rate(later).max(rate(earlier).min(rate(later) + kept as i64)) as i32 - cost)
}

/// For each match, the scores of those whose middle lies before its start, and before its end.
fn scores_before(matches: &[Match], weakest: i32) -> Vec<[i64; 2]> {
    let middle = |found: &Match| found.query.start + found.query.len() / 2;
    let mut sums =
        Vec::from_iter(matches.iter().map(|found| (middle(found), i64::from(found.score - weakest).max(0))));
    sums.sort_unstable();
    (1..sums.len()).for_each(|index| sums[index].1 += sums[index - 1].1);
    let before =
        |position: usize| sums[..sums.partition_point(|sum| sum.0 < position)].last().map_or(0, |sum| sum.1);
    matches.iter().map(|found| [before(found.query.start), before(found.query.end)]).collect()
}

/// What chains are made by.
#[derive(Clone, Copy)]
pub struct Chaining {
    pub strand: Strand,
    pub length: usize,
    pub max_intron: usize,
    /// The score that chance gives a match, and the least promise of a chain.
    pub weakest: i32,
    pub least: i32,
}

impl Chaining {
    /// The best chains that share no match. The matches are of one reference, in the order of their starts.
    pub fn chains(self, matches: &[Match]) -> Vec<Chain> {
        let best = self.links(matches);
        let mut ends = Vec::from_iter((0..matches.len()).filter(|&end| best[end].0 >= self.least));
        ends.sort_by_key(|&end| -best[end].0);
        let (mut is_taken, mut chains) = (vec![false; matches.len()], Vec::new());
        for end in ends {
            let members = std::iter::successors(Some(end), |&index| best[index].1);
            let members =
                Vec::from_iter(members.take_while(|&index| !std::mem::replace(&mut is_taken[index], true)));
            let Some(&first) = members.last() else { continue };
            let promise = best[end].0 - best[first].0 + matches[first].score;
            let anchor = |&index: &usize| {
                let Match { start, query, .. } = &matches[index];
                Block { start: [*start, query.start], length: query.len() }
            };
            if promise >= self.least {
                let (reference, anchors) = (matches[end].protein, members.iter().rev().map(anchor).collect());
                chains.push(Chain { reference, strand: self.strand, anchors, promise, room: 0..self.length });
            }
        }
        keep_apart(&mut chains);
        chains
    }

    /// For each match, the best chain that ends with it: its score, and the match before.
    fn links(self, matches: &[Match]) -> Vec<(i32, Option<usize>)> {
        let (mut best, before) = (Vec::<(i32, Option<usize>)>::new(), scores_before(matches, self.weakest));
        for (index, current) in matches.iter().enumerate() {
            let chained = (0..index).rev().take(REACH).filter_map(|earlier| {
                let gain = gain(&matches[earlier], current, self.max_intron.max(LONGEST_INSERTION))?;
                // A link from one tandem copy into the next passes over the rest of both.
                let passed = (before[index][0] - before[earlier][1]).clamp(0, 1 << 20) as i32;
                Some((best[earlier].0 + gain - passed, Some(earlier)))
            });
            best.push(chained.fold((current.score, None), Ord::max));
        }
        best
    }
}

/// Ends each chain's room at the neighbouring copies, so that it takes none of their exons.
fn keep_apart(chains: &mut [Chain]) {
    chains.sort_by_key(|chain| chain.span(Side::B).start);
    for index in 0..chains.len() {
        let (own, span) = (&chains[index], chains[index].span(Side::B));
        let is_copy = |other: &&Chain| 3 * other.promise >= own.promise && own.repeats(other);
        let earlier =
            chains[..index].iter().rev().take(REACH).filter(is_copy).map(|other| other.span(Side::B).end);
        let later =
            chains[index + 1..].iter().take(REACH).filter(is_copy).map(|other| other.span(Side::B).start);
        let start = earlier.filter(|&end| end <= span.start).max().unwrap_or(own.room.start);
        chains[index].room = start..later.filter(|&start| start >= span.end).min().unwrap_or(own.room.end);
    }
}
