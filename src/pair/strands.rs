//! `--strand auto`: which of two sequences to reverse-complement.

use std::cell::LazyCell;

use bio::alphabets::dna::revcomp;

use super::sketch::Sketch;
use super::{Frame, Settings};
use crate::alignment::Side;
use crate::seq::Strand::{self, Forward, Reverse};
use crate::seq::{GeneticCode, coding_strand};

/// The log-odds, in nats, at which a strand is taken as certain: about a thousand to one.
const SURE: f64 = 7.0;

/// Whether a sequence, by itself, plainly codes on its reverse strand.
pub fn is_surely_reversed(bases: &[u8], code: &GeneticCode) -> bool {
    coding_strand::forward_log_odds(bases, code) < -SURE
}

/// The strands of A and B for two hypotheses: that the input has both on the same strand, and on opposite strands.
///
/// An alignment's score tells the two hypotheses apart. The score cannot tell a coding strand from a non-coding strand,
/// since the nucleotides of two antisense strands align as well as those of two coding strands. The codons decide that.
pub fn hypotheses(bases: [&[u8]; 2], settings: &Settings) -> [[Strand; 2]; 2] {
    // The rough alignment depends on the order of its sequences, which the order of the files must not decide.
    let sides = if bases[Side::A] <= bases[Side::B] { Side::BOTH } else { [Side::B, Side::A] };
    let ([first, second], frames) = (sides.map(|side| bases[side]), sides.map(|side| settings.frames[side]));
    let log_odds = |second: &[u8]| joint_log_odds([first, second], frames, settings.code());
    // Most pairs come on their coding strands, so turning both takes strong evidence.
    let same = if log_odds(second) < -SURE { [Reverse; 2] } else { [Forward; 2] };
    // If both are intact genes as given, B lies antisense to A, and is shown in A's frame.
    let a_codes = log_odds(&revcomp(second)) * if sides[0] == Side::A { 1.0 } else { -1.0 };
    [same, if a_codes < 0.0 { [Reverse, Forward] } else { [Forward, Reverse] }]
}

/// The log-odds that two sequences both code as given, rather than both on the other strand. It is the mean of the two
/// sequences' log-odds, since relatives are no independent evidence.
fn joint_log_odds(bases: [&[u8]; 2], frames: [Frame; 2], code: &GeneticCode) -> f64 {
    let blocks = LazyCell::new(|| Sketch::new(bases).map(|sketch| sketch.filled(bases.map(<[u8]>::len))));
    let of_side = |side: Side| {
        let relative = || {
            let mut letters = bases[side].to_vec();
            for block in blocks.iter().flatten() {
                letters[block.span(side)].copy_from_slice(&bases[side.other()][block.span(side.other())]);
            }
            letters
        };
        let frame = if let Frame::Fixed(frame) = frames[side] { Some(frame) } else { None };
        coding_strand::forward_log_odds_beside(bases[side], relative, frame, code)
    };
    (of_side(Side::A) + of_side(Side::B)) / 2.0
}
