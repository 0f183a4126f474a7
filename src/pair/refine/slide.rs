//! Moving one gap along its two blocks.

use super::Scorer;
use super::odds::NAT;
use crate::alignment::Block;

/// A gap is slid no further than where it has lost this much.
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

impl Scorer<'_> {
    /// The cost of starting this gap at each place that it can slide to, by how many pairs it has passed.
    fn start_costs(&self, before: Block, after: Block, side: usize) -> impl Fn(isize) -> i32 {
        let is_whole_codons = before.gaps_to(after)[side].is_multiple_of(3);
        move |count| {
            if is_whole_codons { self.start_cost(before.end()[0].wrapping_add_signed(count)) } else { 0 }
        }
    }

    /// Puts each gap where it is worth most. Blocks keep at least one pair.
    pub(super) fn slide_to_best(&self, blocks: &mut [Block]) {
        for_each_gap(blocks, |before, after, side| {
            let start_cost = self.start_costs(*before, *after, side);
            let mut best = (-start_cost(0), 0);
            for (direction, room) in [(-1, before.length), (1, after.length)] {
                let mut gain = 0;
                for steps in 1..room as isize {
                    let offset = if direction < 0 { -steps } else { steps - 1 };
                    let worth = |[a, b]: [usize; 2]| {
                        self.pair([a.wrapping_add_signed(offset), b.wrapping_add_signed(offset)])
                    };
                    let (on_before, on_after) = (worth(before.end()), worth(after.start));
                    gain += direction as i32 * (on_before - on_after);
                    if gain < best.0 - DROP {
                        break;
                    }
                    if gain > best.0 && gain - start_cost(direction * steps) > best.0 {
                        best = (gain - start_cost(direction * steps), direction * steps);
                    }
                }
            }
            shift(before, after, best.1);
        });
    }

    /// Of the places at which a gap removes the same letters, takes the leftmost; for whole codons, the
    /// leftmost between two codons if there is one.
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
