//! Where the homology starts and stops, when the ends are free.

use super::Scorer;
use super::band::{Edge, Window};
use super::gap_costs::GapCosts;
use super::odds::NAT;
use crate::alignment::Block;

/// A run of columns worth this much is not chance.
const SURE: i32 = 20 * NAT;
/// An end that loses less than this outside its sure match has nothing to hide.
const PLAIN_LOSS: i32 = 5 * NAT;
/// The least that a frameshift costs in a flank, where chance has many places to match.
const FLANK_FRAMESHIFT: i32 = 12 * NAT;
/// For each sequence that goes on past the homology.
const UNPAIRED_FLANK: i32 = 4 * NAT;
/// How far outside the first sure match a shorter one is looked for.
const FLANK_SEARCHED: usize = 64;
/// A flank is left unpaired only if it is longer than this, and loses more than that when paired.
const SHORT_FLANK: usize = 12;
const MILD_LOSS: i32 = 15 * NAT;

/// One end of an alignment. Places are counted inward from it.
#[derive(Clone, Copy, PartialEq, Eq)]
enum End {
    Start,
    Stop,
}

impl End {
    /// The index of the item that lies `steps` inward among `count`.
    fn inward(self, steps: usize, count: usize) -> usize {
        if self == End::Start { steps } else { count - 1 - steps }
    }
}

/// The outermost run of columns that chance cannot explain.
struct SureMatch {
    /// How many blocks lie wholly outside its innermost pair, and how many pairs of the next.
    blocks: usize,
    pairs: usize,
    /// The columns from there outward to where the run starts.
    span: [usize; 2],
    /// What the pairs and gaps outside the run are worth.
    outside: i32,
}

impl Scorer<'_> {
    /// The blocks without what is unrelated at either end. None if nothing in them is surely related.
    pub(super) fn without_flanks(&self, mut blocks: Vec<Block>) -> Option<Vec<Block>> {
        for end in [End::Start, End::Stop] {
            let sure = self.sure_match(&blocks, end)?;
            let is_plain = sure.blocks == 0 && sure.outside > -PLAIN_LOSS;
            if !is_plain {
                blocks = self.realign_flank(&blocks, end, &sure);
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
        let frameshift = self.gaps.frameshift.max(FLANK_FRAMESHIFT - self.gaps.open);
        let scorer = Scorer { gaps: GapCosts { frameshift, ..self.gaps }, ..*self };
        let start_cost = |inside: [usize; 2]| {
            let unpaired = [0, 1].map(|side| from[side] + inside[side]);
            Some(flank_cost(unpaired) + scorer.shifted_start_cost(unpaired)?)
        };
        let stop_cost =
            |inside: [usize; 2]| Some(flank_cost([0, 1].map(|side| lengths[side] - to[side] + inside[side])));
        let edges = match end {
            End::Start => [Edge::Loose(&start_cost), Edge::Fixed],
            End::Stop => [Edge::Fixed, Edge::Loose(&stop_cost)],
        };
        let window = Window { from, to, guide: &clipped(blocks, from, to), edges };
        let flank =
            if self.frameshifts { window.in_any_frame(&scorer) } else { window.in_frame_of(anchor, &scorer) };
        let parts = match end {
            End::Start => [flank.blocks, clipped(blocks, at, lengths)],
            End::Stop => [clipped(blocks, [0, 0], at), flank.blocks],
        };
        Block::joined(parts.concat())
    }

    /// The blocks with each flank paired again, unless it differs too much to be a diverged end.
    pub(super) fn with_mild_flanks(&self, blocks: Vec<Block>) -> Vec<Block> {
        let (first, end, lengths) = (blocks[0].start, blocks[blocks.len() - 1].end(), self.lengths());
        let before = first[0].min(first[1]);
        let flanks = [
            Block { start: first.map(|start| start - before), length: before },
            Block { start: end, length: (lengths[0] - end[0]).min(lengths[1] - end[1]) },
        ];
        let is_mild = |flank: &Block| {
            flank.length <= SHORT_FLANK || flank.pairs().map(|at| self.pair(at)).sum::<i32>() >= -MILD_LOSS
        };
        let [head, tail] = flanks.map(|flank| Some(flank).filter(is_mild));
        Block::joined(head.into_iter().chain(blocks).chain(tail))
    }
}

/// What leaving these nucleotides outside costs. Related sequences most often end together, and next most
/// often where one of them does.
fn flank_cost(unpaired: [usize; 2]) -> i32 {
    unpaired.iter().filter(|&&count| count > 0).count() as i32 * UNPAIRED_FLANK
}

/// The parts of the blocks that lie between two places.
fn clipped(blocks: &[Block], from: [usize; 2], to: [usize; 2]) -> Vec<Block> {
    let clip = |block: &Block| {
        let skipped = from[0].saturating_sub(block.start[0]).max(from[1].saturating_sub(block.start[1]));
        let kept =
            block.length.min(to[0].saturating_sub(block.start[0])).min(to[1].saturating_sub(block.start[1]));
        (skipped < kept).then(|| Block { start: block.at(skipped), length: kept - skipped })
    };
    blocks.iter().filter_map(clip).collect()
}
