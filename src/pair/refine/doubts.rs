//! Realigning around the gaps that sliding alone leaves in doubt.

use super::Scorer;
use super::gap_costs::chance_gain;
use super::odds::NAT;
use super::window::{Edge, Window};
use crate::alignment::Block;

/// Pairs worth this much are sure of their diagonal, and bound a window.
const ANCHOR: i32 = 12 * NAT;
/// A window reaches no further from a gap, even if it finds no anchor.
const LONGEST_ANCHOR: usize = 45;
/// The longest windows of a diverged pair that are realigned: with one gap, in one frame, and with a frameshift.
const LONGEST_AROUND_GAP: usize = 120;
const LONGEST_IN_FRAME: usize = 200;
const LONGEST_SHIFTED: usize = 400;
/// In cells.
const LARGEST_SHORT_PAIR: usize = 1 << 16;
/// An end gap is this much cheaper to open than an inner one.
const END_GAP_DISCOUNT: i32 = NAT;
/// What a new frameshift must gain besides, if it shifts a single codon.
const ONE_CODON_DOUBT: i32 = 3 * NAT;
/// Where up to four codons are replaced, chance matches are shorter than this, and no more is left unpaired in both.
const SHORTEST_SURE_SHIFT: usize = 12;
const MOST_REPLACED: usize = 24;

/// A part of the alignment, as it has been settled.
struct Piece {
    blocks: Vec<Block>,
    /// Better blocks that need a frameshift where there was none, and what they gain.
    shifted: Option<(Vec<Block>, i32)>,
}

impl Piece {
    fn of(blocks: Vec<Block>) -> Piece {
        Piece { blocks, shifted: None }
    }
}

/// How many pairs of these worths it takes to be sure of their diagonal.
fn anchor_length(pair_scores: impl Iterator<Item = i32>) -> usize {
    let (mut best_run, mut count) = (0, 0);
    for log_odds in pair_scores.take(LONGEST_ANCHOR) {
        (best_run, count) = ((best_run + log_odds).max(0), count + 1);
        if best_run >= ANCHOR {
            break;
        }
    }
    count
}

/// Whether some blocks leave their frame for so few pairs that codons were more likely replaced. Lone
/// nucleotides are the common errors of reads, so those are believed.
fn is_replacement(blocks: &[Block]) -> bool {
    let shifted = || blocks.iter().filter(|block| !block.is_in_frame_with(blocks[0]));
    let unpaired = || blocks.windows(2).map(|two| two[0].gaps_to(two[1]).iter().sum::<usize>());
    (1..SHORTEST_SURE_SHIFT).contains(&shifted().map(|block| block.length).sum())
        && blocks[0].is_in_frame_with(blocks[blocks.len() - 1])
        && unpaired().any(|length| length > 1)
        && unpaired().sum::<usize>() <= MOST_REPLACED
}

impl Scorer<'_> {
    /// Cuts the blocks at their anchors, and realigns what lies between two anchors.
    pub(super) fn realign_windows(&self, blocks: &[Block]) -> Vec<Block> {
        let (Some(first), Some(last)) = (blocks.first(), blocks.last()) else { return Vec::new() };
        // Free ends have been settled.
        let corners = if self.has_free_ends() { [first.start, last.end()] } else { [[0, 0], self.lengths()] };
        let (mut pieces, mut guide, mut from) = (Vec::new(), Vec::new(), corners[0]);
        for &block in blocks {
            let head = if block.start == corners[0] { 0 } else { anchor_length(self.pairs(block)) };
            let tail = if block.end() == corners[1] { 0 } else { anchor_length(self.pairs(block).rev()) };
            if head + tail >= block.length {
                guide.push(block);
                continue;
            }
            block.prefix(head).append_to(&mut guide);
            pieces.push(self.realign_window([from, block.at(head)], std::mem::take(&mut guide)));
            pieces.push(Piece::of(vec![Block { start: block.at(head), length: block.length - head - tail }]));
            block.suffix(tail).append_to(&mut guide);
            from = block.at(block.length - tail);
        }
        pieces.push(self.realign_window([from, corners[1]], guide));

        let may_shift = self.is_worth_shifting(&pieces);
        let chosen =
            |piece: Piece| piece.shifted.filter(|_| may_shift).map_or(piece.blocks, |shifted| shifted.0);
        Block::joined(pieces.into_iter().flat_map(chosen))
    }

    /// Whether the pieces' new frameshifts, taken together, are more than chance.
    fn is_worth_shifting(&self, pieces: &[Piece]) -> bool {
        let alternatives = || pieces.iter().filter_map(|piece| piece.shifted.as_ref());
        let shifted =
            alternatives().flat_map(|(blocks, _)| blocks).filter(|block| self.is_shifted(block.start));
        let is_one_codon = shifted.map(|block| block.length / 3).max() == Some(1);
        let gain: i32 = alternatives().map(|(_, gain)| gain).sum();
        gain >= self.gaps.new_frameshifts + if is_one_codon { ONE_CODON_DOUBT } else { 0 }
    }

    /// In a diverged pair, a long window takes most of the time and gains little. A short pair is always searched.
    fn is_worth_searching(&self, size: [usize; 2], longest: usize) -> bool {
        let is_short_pair = size == self.lengths() && size[0] * size[1] <= LARGEST_SHORT_PAIR;
        self.is_close() || self.gaps.is_riddled || size[0].max(size[1]) <= longest || is_short_pair
    }

    /// Realigns a window, unless it has one gap and no mismatch.
    fn realign_window(&self, [from, to]: [[usize; 2]; 2], guide: Vec<Block>) -> Piece {
        let is_at_end = [from == [0, 0], to == self.lengths()].map(|at_end| at_end && !self.has_free_ends());
        let paired = Block::paired(&guide);
        let is_one_sided = (0..2).any(|side| to[side] - from[side] == paired);
        let is_lone_gap = is_one_sided && guide.len() + usize::from(is_at_end.contains(&true)) <= 2;
        let is_in_one_frame = guide.iter().all(|block| block.is_in_frame_with(guide[0]));
        let longest = match (is_lone_gap, is_in_one_frame) {
            (true, _) => LONGEST_AROUND_GAP,
            (false, true) => LONGEST_IN_FRAME,
            (false, false) => LONGEST_SHIFTED,
        };
        let is_clean =
            is_lone_gap && guide.iter().all(|&block| self.pairs(block).all(|log_odds| log_odds >= 0));
        if guide.is_empty()
            || is_clean
            || !self.is_worth_searching([0, 1].map(|side| to[side] - from[side]), longest)
        {
            return Piece::of(guide);
        }

        let end_gap = |unpaired: [usize; 2]| match unpaired {
            [0, 0] => Some(0),
            [0, length] | [length, 0] => Some(self.gaps.in_frame(length) - END_GAP_DISCOUNT),
            _ => None,
        };
        let start_gap = |unpaired| Some(end_gap(unpaired)? + self.shifted_start_cost(unpaired)?);
        let edges = [
            if is_at_end[0] { Edge::Loose(&start_gap) } else { Edge::Fixed },
            if is_at_end[1] { Edge::Loose(&end_gap) } else { Edge::Fixed },
        ];
        let window = Window { from, to, guide: &guide, edges };
        let unpaired = [0, 1].map(|side| to[side] - from[side] - paired);
        let scorer = &Scorer { gaps: self.gaps.in_hole(unpaired), ..*self };
        if !is_in_one_frame || (is_at_end[0] && self.is_shifted(guide[0].start)) {
            let found = window.in_any_frame(scorer).blocks;
            let is_anchored = found.first().is_some_and(|first| first.start == from)
                && found.last().is_some_and(|last| last.end() == to);
            let is_chance = is_anchored && !self.gaps.is_riddled && is_replacement(&found);
            return Piece::of(if is_chance { window.in_frame_of(found[0], scorer).blocks } else { found });
        }
        let in_frame = window.in_frame_of(guide[0], scorer);
        let may_shift = self.frameshifts && (self.is_close() || self.gaps.is_riddled);
        let by_chance = in_frame.log_odds + chance_gain(unpaired);
        let shifted = may_shift.then(|| window.in_any_frame(scorer)).filter(|found| {
            found.log_odds > by_chance && (self.gaps.is_riddled || !is_replacement(&found.blocks))
        });
        Piece {
            shifted: shifted.map(|found| (found.blocks, found.log_odds - by_chance)),
            blocks: in_frame.blocks,
        }
    }
}
