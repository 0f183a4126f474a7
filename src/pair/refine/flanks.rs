//! Where the homology starts and stops, when the ends are free.

use super::Scorer;
use super::gap_costs::GapCosts;
use super::odds::NAT;
use super::window::{Edge, Window};
use crate::alignment::{Block, End};
use crate::scoring::Ends;

/// A run of columns with at least this log-odds is a sure match: chance cannot explain it.
const SURE: i32 = 20 * NAT;
/// A flank is not realigned if it has no gap, and loses less than this outside the sure match.
const PLAIN_LOSS: i32 = 2 * NAT;
/// The least that a frameshift costs in a flank, where there are many places to match by chance.
const FLANK_FRAMESHIFT: i32 = 12 * NAT;
/// The discount on a gap of one nucleotide in a flank.
const FLANK_SINGLE: i32 = 7 * NAT / 2;
/// The cost for each sequence that continues past the end of the homology.
const UNPAIRED_FLANK: i32 = 5 * NAT;
/// How far outside the outermost sure match a shorter match is searched for, in nucleotides.
const FLANK_SEARCHED: usize = 300;
/// A flank is left unpaired only if it is longer than `SHORT_FLANK`, and loses more than `MILD_LOSS` when paired.
const SHORT_FLANK: usize = 12;
const MILD_LOSS: i32 = 15 * NAT;
/// With local ends, a flank in which only one sequence ends may be an adapter. That flank is paired only if it loses at
/// most this.
const LOCAL_LOSS: i32 = 10 * NAT;
/// The highest divergence that is assumed in a flank. Beyond it, the weights can hardly tell a diverged end from
/// unrelated sequence. The limit is higher where stop codons can expose unrelated sequence.
const MOST_DIVERGED: f64 = 0.4;
const MOST_DIVERGED_IF_GUARDED: f64 = 0.5;

/// The outermost run of columns that chance cannot explain.
struct SureMatch {
    /// The position of the run's innermost pair: the number of whole blocks outside it, and the number of pairs outside
    /// it in its own block.
    blocks: usize,
    pairs: usize,
    /// The distance in each sequence from the run's innermost pair to its outermost pair.
    span: [usize; 2],
    /// The log-odds of the pairs and gaps outside the run.
    outside: i32,
}

impl Scorer<'_> {
    /// The blocks with unrelated sequence trimmed from both ends. `None` if the blocks have no sure match.
    pub(super) fn without_flanks(&self, mut blocks: Vec<Block>) -> Option<Vec<Block>> {
        // A local optimum may have stopped short of an indel near an end.
        let [head, tail] = self.flanks_of(&blocks)?;
        blocks = Block::joined([head].into_iter().chain(blocks).chain([tail]));
        for end in [End::Start, End::Stop] {
            let sure = self.sure_match(&blocks, end)?;
            let is_plain = sure.blocks == 0 && sure.outside > -PLAIN_LOSS;
            if !is_plain {
                blocks = self.with_flank_realigned(&blocks, end, &sure);
            }
        }
        Some(blocks)
    }

    fn sure_match(&self, blocks: &[Block], end: End) -> Option<SureMatch> {
        let (mut total, mut outside, mut run_start, mut previous) = (0, 0, None, None::<Block>);
        for index in 0..blocks.len() {
            let block = blocks[end.inward(index, blocks.len())];
            if let Some(previous) = previous.replace(block) {
                let gaps = if end == End::Start { previous.gaps_to(block) } else { block.gaps_to(previous) };
                total -= gaps.into_iter().map(|length| self.gaps.of(length)).sum::<i32>();
            }
            for pairs in 0..block.length {
                let at = block.at(end.inward(pairs, block.length));
                if total <= outside {
                    (outside, run_start) = (total, Some(at));
                }
                total += self.pair(at);
                if total - outside >= SURE {
                    let span = [0, 1].map(|side| at[side].abs_diff(run_start.unwrap_or(at)[side]));
                    return Some(SureMatch { blocks: index, pairs, span, outside });
                }
            }
        }
        None
    }

    /// Realigns one flank. A flank that the pair's own weights leave unpaired may be a diverged end, so it is tried
    /// again with more lenient weights. With local ends, the lenient result is rejected if it pairs more stop codons.
    fn with_flank_realigned(&self, blocks: &[Block], end: End, sure: &SureMatch) -> Vec<Block> {
        let strict = self.for_flanks().realign_flank(blocks, end, sure);
        if self.reaches(&strict, end) {
            return strict;
        }
        let lenient = self.for_diverged_flanks().realign_flank(blocks, end, sure);
        let stops = |blocks: &[Block]| blocks.iter().map(|&block| self.stops_in(block)).sum::<usize>();
        if stops(&lenient) > stops(&strict) && self.ends == Ends::Local { strict } else { lenient }
    }

    fn for_flanks(&self) -> Self {
        let open = self.gaps.open_in_flank;
        let frameshift = self.gaps.frameshift.max(FLANK_FRAMESHIFT - open);
        Scorer { gaps: GapCosts { open, frameshift, single: FLANK_SINGLE, ..self.gaps }, ..*self }
    }

    /// The weights for three times the pair's divergence, since the ends of genes often diverge faster than their
    /// cores.
    fn for_diverged_flanks(&self) -> Self {
        let is_guarded_by_stops = self.ends == Ends::Local && self.heads[0].is_some();
        let most = if is_guarded_by_stops { MOST_DIVERGED_IF_GUARDED } else { MOST_DIVERGED };
        Scorer { odds: self.ladder.rung((3.0 * self.odds.divergence).min(most)), ..self.for_flanks() }
    }

    /// Whether the blocks go on to this end of either sequence.
    fn reaches(&self, blocks: &[Block], end: End) -> bool {
        self.flanks_of(blocks).is_some_and(|flanks| flanks[end as usize].length == 0)
    }

    /// Realigns from a sure match outward, with a free end.
    fn realign_flank(&self, blocks: &[Block], end: End, sure: &SureMatch) -> Vec<Block> {
        let (lengths, reach) = (self.lengths(), sure.span.map(|span| span + FLANK_SEARCHED));
        let index = end.inward(sure.blocks, blocks.len());
        let cut = if end == End::Start { sure.pairs } else { blocks[index].length - sure.pairs };
        let (anchor, at) = (blocks[index], blocks[index].at(cut));
        let [from, to] = match end {
            End::Start => [[0, 1].map(|side| at[side].saturating_sub(reach[side])), at],
            End::Stop => [at, [0, 1].map(|side| lengths[side].min(at[side] + reach[side]))],
        };
        let start_cost = |inside: [usize; 2]| {
            let unpaired = [0, 1].map(|side| from[side] + inside[side]);
            Some(flank_cost(unpaired) + self.shifted_start_cost(unpaired)?)
        };
        let stop_cost =
            |inside: [usize; 2]| Some(flank_cost([0, 1].map(|side| lengths[side] - to[side] + inside[side])));
        let edges = match end {
            End::Start => [Edge::Loose(&start_cost), Edge::Fixed],
            End::Stop => [Edge::Fixed, Edge::Loose(&stop_cost)],
        };
        let window =
            Window { from, to, guide: &Block::clipped(&Block::filled(blocks, lengths), from, to), edges };
        let flank =
            if self.frameshifts { window.in_any_frame(self) } else { window.in_frame_of(anchor, self) };
        let parts = match end {
            End::Start => [flank.blocks, Block::clipped(blocks, at, lengths)],
            End::Stop => [Block::clipped(blocks, [0, 0], at), flank.blocks],
        };
        Block::joined(parts.concat())
    }

    /// The blocks that extend the first and the last block along their diagonals, out to where a sequence ends.
    fn flanks_of(&self, blocks: &[Block]) -> Option<[Block; 2]> {
        let (first, end, lengths) = (blocks.first()?.start, blocks.last()?.end(), self.lengths());
        let before = first[0].min(first[1]);
        Some([
            Block { start: first.map(|start| start - before), length: before },
            Block { start: end, length: (lengths[0] - end[0]).min(lengths[1] - end[1]) },
        ])
    }

    /// The blocks with each flank paired again, unless it differs too much to be a diverged end.
    pub(super) fn with_mild_flanks(&self, blocks: Vec<Block>) -> Vec<Block> {
        let Some(flanks) = self.flanks_of(&blocks) else { return blocks };
        let end_together = [flanks[0].start == [0, 0], flanks[1].end() == self.lengths()];
        let scorer = self.for_diverged_flanks();
        let [head, tail] = [0, 1].map(|index| {
            let loss = || -scorer.pairs(flanks[index]).sum::<i32>();
            let is_mild = match self.ends == Ends::Local && !end_together[index] {
                true => loss() <= LOCAL_LOSS && self.stops_in(flanks[index]) == 0,
                false => flanks[index].length <= SHORT_FLANK || loss() <= MILD_LOSS,
            };
            is_mild.then_some(flanks[index])
        });
        Block::joined(head.into_iter().chain(blocks).chain(tail))
    }

    /// The number of stops in the other sequence that face the reader's codons in a block, not counting the reader's
    /// last codon.
    fn stops_in(&self, block: Block) -> usize {
        let Some(head) = self.heads[0] else { return 0 };
        let block = block.prefix(block.length.min((self.bases[0].len() - block.start[0]).saturating_sub(1)));
        let first = block.start[1] + (head + 2 * block.start[0]) % 3;
        self.ladder.code.stops(self.bases[1].get(first..block.end()[1]).unwrap_or_default()).count()
    }
}

/// The cost of leaving `unpaired` nucleotides of each sequence outside the alignment. Related sequences most often end
/// together. The next most common case is that the homology reaches the end of only one sequence.
fn flank_cost(unpaired: [usize; 2]) -> i32 {
    unpaired.iter().filter(|&&count| count > 0).count() as i32 * UNPAIRED_FLANK
}
