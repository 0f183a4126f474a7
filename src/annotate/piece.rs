//! The exact alignment of a stretch without introns or long gaps.
//!
//! The engine scores a shifted region in both frames. Between far relatives that is too little, and a local alignment
//! ends at the frameshift. So what it leaves of the reference is tried in the other two frames.

use std::ops::Range;

use anyhow::Result;

use crate::alignment::{Block, Side};
use crate::engine::Goal;
use crate::scan::{Local, Window};
use crate::scoring::{Score, threshold};

/// So many nucleotides beyond an end are tried, if there are at least the fewest.
const TRIED: usize = 240;
const FEWEST_TRIED: usize = 36;

fn part<'a>(window: &Window<'a>, spans: [Range<usize>; 2]) -> Window<'a> {
    Window { spans, ..*window }
}

/// The query's codons start at positions that leave this remainder by 3.
fn in_frame(local: &mut Local, window: &Window, frame: usize) -> Result<Vec<Block>> {
    let [a, b] = window.spans.clone();
    let spans = [a, b.start + (frame + 2 * b.start) % 3..b.end];
    if spans.iter().any(|span| span.len() < 6) {
        return Ok(Vec::new());
    }
    Ok(local.aligned(&part(window, spans))?.map_or(Vec::new(), |found| found.blocks))
}

/// The frame, other than a block's, in which a window has a match that chance does not explain.
fn other_frame(local: &mut Local, window: &Window, block: Block) -> Result<Option<usize>> {
    let [a, b] = window.spans.each_ref().map(Range::len);
    if a.min(b) < FEWEST_TRIED {
        return Ok(None);
    }
    let (own, mut best) =
        ((block.diagonal() + window.reference.head() as isize).rem_euclid(3) as usize, None);
    for frame in [1, 2].map(|shift| (own + shift) % 3) {
        let least = best.map_or(threshold(a, b), |(score, _)| score + Score(1));
        best = local.optimum(window, frame, Goal::Score, least)?.map(|found| (found.0, frame)).or(best);
    }
    Ok(best.map(|best| best.1))
}

/// The pairs of a window whose codons mostly are in this frame of the query.
pub fn aligned(local: &mut Local, window: Window, frame: usize) -> Result<Vec<Block>> {
    let mut blocks = in_frame(local, &window, frame)?;
    while let Some(&last) = blocks.last() {
        let rest = Side::BOTH.map(|side| last.end()[side]..window.spans[side].end);
        let near = rest.clone().map(|span| span.start..span.end.min(span.start + TRIED));
        let Some(frame) = other_frame(local, &part(&window, near), last)? else { break };
        let further = in_frame(local, &part(&window, rest), frame)?;
        if further.is_empty() {
            break;
        }
        blocks.extend(further);
    }
    while let Some(&first) = blocks.first() {
        let rest = Side::BOTH.map(|side| window.spans[side].start..first.start[side]);
        let near = rest.clone().map(|span| span.start.max(span.end.saturating_sub(TRIED))..span.end);
        let Some(frame) = other_frame(local, &part(&window, near), first)? else { break };
        let further = in_frame(local, &part(&window, rest), frame)?;
        if further.is_empty() {
            break;
        }
        blocks.splice(..0, further);
    }
    Ok(blocks)
}
