//! Moving one gap along its two blocks.

use super::Scorer;
use super::odds::NAT;
use crate::alignment::Block;

/// The X-drop: a gap stops sliding once the log-odds has fallen this far below its best.
const DROP: i32 = 15 * NAT;

/// Moves the gap between two blocks so that `count` more pairs lie before it.
fn shift(before: &mut Block, after: &mut Block, count: isize) {
    before.length = before.length.wrapping_add_signed(count);
    after.length = after.length.wrapping_add_signed(-count);
    after.start = after.start.map(|start| start.wrapping_add_signed(count));
}

/// Calls `place` on the two blocks of each lone gap, with the side that is unpaired there.
fn for_each_gap(blocks: &mut [Block], mut place: impl FnMut(&mut Block, &mut Block, usize)) {
    for index in 1..blocks.len() {
        let [.., before, after] = &mut blocks[..=index] else { continue };
        match before.gaps_to(*after) {
            [_, 0] => place(before, after, 0),
            [0, _] => place(before, after, 1),
            _ => {}
        }
    }
}

/// Slides a gap in one direction, given the old and the new log-odds of each pair that the gap passes. `best` keeps the
/// highest gain and the number of pairs passed to reach it.
#[inline]
fn slide_one_way(
    pair_scores: impl Iterator<Item = (i32, i32)>,
    direction: isize,
    start_cost: impl Fn(isize) -> i32,
    best: &mut (i32, isize),
) {
    let (mut gain, mut count) = (0, 0);
    for (old, new) in pair_scores {
        (gain, count) = (gain + new - old, count + direction);
        if gain < best.0 - DROP {
            break;
        } else if gain > best.0 && gain - start_cost(count) > best.0 {
            *best = (gain - start_cost(count), count);
        }
    }
}

impl Scorer<'_> {
    /// The cost of starting this gap at each place that it can slide to, as a function of the number of pairs passed.
    fn start_costs(&self, before: Block, after: Block, side: usize) -> impl Fn(isize) -> i32 {
        let is_whole_codons = before.gaps_to(after)[side].is_multiple_of(3);
        move |count| {
            if is_whole_codons { self.start_cost(before.end()[0].wrapping_add_signed(count)) } else { 0 }
        }
    }

    /// Slides each gap to the place with the highest log-odds. Every block keeps at least one pair.
    pub(super) fn slide_to_best(&self, blocks: &mut [Block]) {
        for_each_gap(blocks, |before, after, side| {
            let start_cost = self.start_costs(*before, *after, side);
            let mut best = (-start_cost(0), 0);
            let [left, right] = [before.length - 1, after.length - 1];
            // These are the log-odds of the pairs that the gap would pass, before and after the slide.
            let [old, new] = [before.end(), after.start]
                .map(|edge| self.pairs(Block { start: edge.map(|end| end - left), length: left }));
            slide_one_way(old.rev().zip(new.rev()), -1, &start_cost, &mut best);
            let [old, new] =
                [after.start, before.end()].map(|start| self.pairs(Block { start, length: right }));
            slide_one_way(old.zip(new), 1, &start_cost, &mut best);
            shift(before, after, best.1);
        });
    }

    /// Left-aligns each gap among the places at which it removes the same letters. A gap of whole codons takes the
    /// leftmost place between two codons, if there is such a place.
    pub(super) fn slide_to_leftmost(&self, blocks: &mut [Block]) {
        for_each_gap(blocks, |before, after, side| {
            let is_equal = |count: isize| {
                let at =
                    |edge: [usize; 2], side: usize| self.bases[side][edge[side].wrapping_add_signed(count)];
                at(before.end(), side) == at(after.start, side) || at(after.start, 1 - side) == b'N'
            };
            let left = (1..before.length as isize).take_while(|&steps| is_equal(-steps)).count();
            let right = (0..after.length as isize - 1).take_while(|&steps| is_equal(steps)).take(2);
            let start_cost = self.start_costs(*before, *after, side);
            let best = (-(left as isize)..=right.count() as isize).min_by_key(|&count| start_cost(count));
            shift(before, after, best.unwrap_or(0));
        });
    }
}
