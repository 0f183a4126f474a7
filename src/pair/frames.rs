//! `--frame`: finds the coding part of each sequence, and the frames in which two sequences start to match.

use std::ops::Range;

use super::Frame;
use super::orfs::start_beside;
use crate::alignment::{Block, Side};
use crate::seq::reading_frame::is_intact_gene;
use crate::seq::{Cds, GeneticCode, Orf, Record, Source};

/// The part of a sequence that is aligned.
pub struct CodingPart {
    pub span: Range<usize>,
    /// The frame of the part, or `None` if the frame must be searched for.
    pub frame: Option<usize>,
}

/// The coding parts of two sequences under `--frame`. Each sequence must already be on the strand that is to be
/// aligned.
pub fn coding_parts(
    choices: [Frame; 2],
    records: [&Record; 2],
    bases: [&[u8]; 2],
    code: &GeneticCode,
) -> [CodingPart; 2] {
    // An annotated file has already said where the CDS is.
    let has_orf = |side: Side| choices[side] == Frame::Orf && records[side].coding.source == Source::Plain;
    let orfs = Side::BOTH.map(|side| has_orf(side).then(|| Orf::longest(bases[side], code)));
    Side::BOTH.map(|side| {
        let whole = |frame| CodingPart { span: 0..bases[side].len(), frame };
        match (choices[side], orfs[side].clone()) {
            (_, Some(orf)) => {
                let other = bases[side.other()];
                let relative = orfs[side.other()].clone().unwrap_or_else(|| Orf::longest(other, code));
                let orf =
                    start_beside(orf, bases[side], &other[relative.first_codon..relative.span.end], code);
                CodingPart { frame: Some(orf.frame()), span: orf.span }
            }
            (Frame::Fixed(frame), _) => whole(Some(frame)),
            (Frame::Auto, _) => whole(is_intact_gene(bases[side], code).then_some(1)),
            (Frame::Orf, None) => whole(Some(1)),
        }
    })
}

/// The pairs of frames that put both sequences in frame where the homology starts. Of those, only the pairs with the
/// fewest stops in the homologous part are kept. More than one pair is returned only if the stops cannot decide.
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
        // After a frameshift, only one of the two sequences is still read in its true frame.
        (stops_a.min(stops_b), first_a != Some(b"ATG"), stops_a)
    };
    let least = candidates.iter().map(doubt).min();
    candidates.retain(|frames| Some(doubt(frames)) == least);
    candidates.sort_unstable();
    candidates
}
