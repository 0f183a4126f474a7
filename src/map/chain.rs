//! Chaining: the anchors of one reference that follow each other along a strand.
//!
//! This is the dynamic program of minimap2 (Li 2018), which looks back a fixed number of anchors, in O(n).

use std::collections::{BTreeMap, BTreeSet};

use super::anchor::{Anchor, Ungapped};
use super::params::{CHAIN_LOOKBACK, CONFIDENT_CHAIN, GAP_COST};
use super::references::References;
use crate::coord::{RefPos, Span, StrandPos};
use crate::scoring::ungapped_chance_score;
use crate::seq::Strand;

/// Where one reference may lie.
#[derive(Debug, Clone)]
pub struct Chain {
    pub reference: usize,
    pub query: usize,
    pub strand: Strand,
    /// At least one, in order. Neighbours may overlap.
    pub anchors: Vec<Ungapped>,
    /// The anchors' scores, less the costs of the gaps between them.
    pub score: i32,
    /// The part of the strand between the neighbouring copies of the reference.
    pub room: Span<StrandPos>,
}

impl Chain {
    pub fn strand_span(&self) -> Span<StrandPos> {
        self.anchors[0].strand_span().hull(self.anchors[self.anchors.len() - 1].strand_span())
    }

    pub fn reference_span(&self) -> Span<RefPos> {
        self.anchors[0].reference_span().hull(self.anchors[self.anchors.len() - 1].reference_span())
    }

    /// Whether two chains hold mostly the same part of their reference, and so are two copies and not two parts.
    fn is_copy_of(&self, other: &Chain) -> bool {
        let [own, other] = [self, other].map(Chain::reference_span);
        2 * own.overlap(other) > own.len().min(other.len())
    }
}

/// The limits of chaining, for one reference on one strand.
#[derive(Clone, Copy)]
pub struct Chainer {
    pub strand_length: usize,
    /// In nucleotides: the longest intron or insertion.
    pub longest_gap: usize,
    /// The score that chance gives an anchor.
    pub chance_score: i32,
    pub least_score: i32,
}

impl Chainer {
    /// The best chains that share no anchor. The anchors are in the order of the strand.
    pub fn find_chains(self, anchors: &[Anchor]) -> Vec<Chain> {
        let links = self.link_anchors(anchors);
        let mut ends = Vec::from_iter((0..anchors.len()).filter(|&end| links[end].score >= self.least_score));
        ends.sort_by_key(|&end| -links[end].score);
        let (mut is_taken, mut chains) = (vec![false; anchors.len()], Vec::new());
        for end in ends {
            let members = std::iter::successors(Some(end), |&index| links[index].previous);
            let members =
                Vec::from_iter(members.take_while(|&index| !std::mem::replace(&mut is_taken[index], true)));
            let Some(&first) = members.last() else { continue };
            let score = links[end].score - links[first].score + anchors[first].score;
            if score >= self.least_score && members.iter().any(|&index| !anchors[index].is_repeat) {
                let Anchor { reference, query, strand, .. } = anchors[end];
                chains.push(Chain {
                    reference: reference as usize,
                    query: query as usize,
                    strand,
                    anchors: members.iter().rev().map(|&index| anchors[index].hit).collect(),
                    score,
                    room: Span::new(StrandPos(0), self.strand_length),
                });
            }
        }
        keep_copies_apart(&mut chains);
        chains
    }

    /// For each anchor, the best chain that ends with it.
    fn link_anchors(self, anchors: &[Anchor]) -> Vec<Link> {
        let (mut links, passed) = (Vec::<Link>::with_capacity(anchors.len()), self.scores_before(anchors));
        // The earlier anchors, in the order of their ends. A long anchor starts before many chance anchors, but ends late.
        let (mut by_end, end) = (Vec::new(), |index: usize| anchors[index].hit.strand_span().end);
        for (index, anchor) in anchors.iter().enumerate() {
            let linked = by_end.iter().rev().take(CHAIN_LOOKBACK).filter_map(|&earlier: &usize| {
                let gain = self.gain(&anchors[earlier], anchor)?;
                // A link from one tandem copy into the next passes over the rest of both, and pays for that.
                // Within one ORF, it passes over further units of a repeat in the same gene.
                let passed =
                    if anchors[earlier].orf == anchor.orf { 0 } else { passed[index].0 - passed[earlier].1 };
                let skipped = passed.clamp(0, 1 << 20) as i32;
                Some(Link { score: links[earlier].score + gain - skipped, previous: Some(earlier) })
            });
            links.push(linked.fold(Link { score: anchor.score, previous: None }, Ord::max));
            by_end.insert(by_end.partition_point(|&earlier| end(earlier) <= end(index)), index);
        }
        links
    }

    /// What an anchor adds to a chain that ends in an earlier anchor; none if it cannot follow that anchor.
    fn gain(self, earlier: &Anchor, later: &Anchor) -> Option<i32> {
        let (from, to) = (earlier.hit.block().end(), later.hit.block().start);
        let overlap = from[0].saturating_sub(to[0]).max(from[1].saturating_sub(to[1]));
        // An anchor may overrun its exon so far that it holds all codons of the next exon, and then it must give way.
        let kept = later.hit.length.saturating_sub(overlap);
        if overlap >= earlier.hit.length || (kept == 0 && to[1] < from[1]) {
            return None;
        }
        let [lost, gained] = [0, 1].map(|side| to[side] + overlap - from[side]);
        if gained > lost + self.longest_gap {
            return None;
        }
        // A long gap costs what chance would find in as much room.
        let by_chance = ungapped_chance_score((lost / 3 + 1) as f64 * (gained + 1) as f64) * 2 / 3;
        let cost = GAP_COST + ((lost.abs_diff(gained) / 3) as i32).min(by_chance);
        // The codons that both anchors hold count once.
        let of_overlap =
            |anchor: &Anchor| i64::from(anchor.score) * overlap as i64 / anchor.hit.length as i64;
        let twice = match kept {
            0 => of_overlap(earlier),
            _ => of_overlap(later).max(of_overlap(earlier).min(of_overlap(later) + kept as i64)),
        };
        Some(later.score - twice as i32 - cost)
    }

    /// For each anchor, the summed scores beyond chance of the anchors before its start, and before its end.
    fn scores_before(self, anchors: &[Anchor]) -> Vec<(i64, i64)> {
        let middle_and_score = |anchor: &Anchor| {
            (anchor.hit.on_strand + anchor.hit.length / 2, i64::from(anchor.score - self.chance_score).max(0))
        };
        let mut sums = Vec::from_iter(anchors.iter().filter(|anchor| !anchor.is_echo).map(middle_and_score));
        sums.sort_unstable();
        (1..sums.len()).for_each(|index| sums[index].1 += sums[index - 1].1);
        let before = |position: StrandPos| {
            sums[..sums.partition_point(|sum| sum.0 < position)].last().map_or(0, |sum| sum.1)
        };
        anchors
            .iter()
            .map(|anchor| (before(anchor.hit.on_strand), before(anchor.hit.strand_span().end)))
            .collect()
    }
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Link {
    score: i32,
    previous: Option<usize>,
}

/// Ends each chain's room at the neighbouring copies, so that its gene takes none of their exons.
fn keep_copies_apart(chains: &mut [Chain]) {
    chains.sort_by_key(Chain::strand_span);
    for index in 0..chains.len() {
        let (own, span) = (&chains[index], chains[index].strand_span());
        let is_copy = |other: &&Chain| 3 * other.score >= own.score && own.is_copy_of(other);
        let earlier = chains[..index]
            .iter()
            .rev()
            .take(CHAIN_LOOKBACK)
            .filter(is_copy)
            .map(|other| other.strand_span().end);
        let later = chains[index + 1..]
            .iter()
            .take(CHAIN_LOOKBACK)
            .filter(is_copy)
            .map(|other| other.strand_span().start);
        chains[index].room = Span {
            start: earlier.filter(|&end| end <= span.start).max().unwrap_or(own.room.start),
            end: later.filter(|&start| start >= span.end).min().unwrap_or(own.room.end),
        };
    }
}

/// The best chain of each gene, if it is strong and holds half of its reference.
pub fn confident_chains<'c>(chains: &'c [Chain], references: &References) -> Vec<&'c Chain> {
    let mut best: BTreeMap<usize, &Chain> = BTreeMap::new();
    for chain in chains.iter().filter(|chain| chain.score >= CONFIDENT_CHAIN) {
        let own = best.entry(references.gene_of(chain.reference)).or_insert(chain);
        *own = if chain.score > own.score { chain } else { own };
    }
    let holds_half = |chain: &&Chain| {
        2 * chain.anchors.iter().map(|anchor| anchor.length).sum::<usize>()
            > references[chain.reference].len()
    };
    best.into_values().filter(holds_half).collect()
}

/// Ends each chain's room at the nearest confident genes on its strand. An exon without an anchor is weak evidence,
/// and does not justify an intron that holds a whole gene.
pub fn end_rooms_at_other_genes(chains: &mut [Chain], references: &References) {
    let spans = Vec::from_iter(
        confident_chains(chains, references)
            .into_iter()
            .map(|own| ((own.query, own.strand), own.strand_span())),
    );
    let starts = BTreeSet::from_iter(spans.iter().map(|&(strand, span)| (strand, span.start)));
    let ends = BTreeSet::from_iter(spans.iter().map(|&(strand, span)| (strand, span.end)));
    for chain in chains {
        let (strand, span, room) = ((chain.query, chain.strand), chain.strand_span(), chain.room);
        chain.room = Span {
            start: ends
                .range((strand, room.start)..=(strand, span.start))
                .next_back()
                .map_or(room.start, |end| end.1),
            end: starts
                .range((strand, span.end)..=(strand, room.end))
                .next()
                .map_or(room.end, |start| start.1),
        };
    }
}
