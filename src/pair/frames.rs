//! `--frame auto`: the frames in which two sequences start to match.

use super::Frame;
use crate::alignment::{Block, Side};
use crate::seq::reading_frame::is_intact_gene;
use crate::seq::{Cds, GeneticCode};

/// A sequence's frame if the user has given it, or if it is an intact gene.
pub fn known(frame: Frame, bases: &[u8], code: &GeneticCode) -> Option<usize> {
    match frame {
        Frame::Fixed(frame) => Some(frame),
        Frame::Auto => is_intact_gene(bases, code).then_some(1),
    }
}

/// The frames that agree where the homology starts, and of those the ones that the stops within it favour.
/// More than one is left only if the stops cannot tell.
pub fn fitting(
    bases: [&[u8]; 2],
    known: [Option<usize>; 2],
    homology: &[Block],
    code: &GeneticCode,
) -> Vec<[usize; 2]> {
    let (start, end) = (homology[0].start, homology[homology.len() - 1].end());
    let agreeing = (0..3).map(|offset| start.map(|start| (start + offset) % 3 + 1));
    let allowed = |frames: &[usize; 2]| {
        Side::BOTH.iter().all(|&side| known[side].is_none_or(|frame| frame == frames[side]))
    };
    let mut candidates: Vec<_> = agreeing.filter(allowed).collect();
    if candidates.len() == 1 {
        return candidates;
    }
    let doubt = |frames: &[usize; 2]| {
        let [(stops_a, first_a), (stops_b, _)] = Side::BOTH.map(|side| {
            let codons = Cds::new(bases[side], frames[side]).codons_within(start[side]..end[side]);
            let matched = bases[side].get(codons).unwrap_or_default();
            (code.stops(&matched[..matched.len().saturating_sub(3)]).count(), matched.first_chunk())
        });
        // After a frameshift, only one of the two is still read in its true frame.
        (stops_a.min(stops_b), first_a != Some(b"ATG"), stops_a)
    };
    let least = candidates.iter().map(doubt).min();
    candidates.retain(|frames| Some(doubt(frames)) == least);
    candidates.sort_unstable();
    candidates
}
