//! What gaps cost in one pair, in the units of [`super::odds`]. `docs/methods/model.md` lists the values.

use super::odds::nats;
use crate::alignment::Block;

/// The cost of opening a gap, in nats, for a pair with few gaps and no other difference.
const OPEN: f64 = 7.5;

#[derive(Clone, Copy)]
pub struct GapCosts {
    pub open: i32,
    /// The cost of opening a gap in a flank. It ignores the pair's divergence, because the flanks may be unrelated.
    pub open_in_flank: i32,
    /// The cost of each nucleotide of a gap.
    pub extend: i32,
    /// The extra cost of a length that is not a multiple of 3.
    pub frameshift: i32,
    /// The discount on a gap of one nucleotide, which is the commonest frameshift and the commonest read error.
    pub single: i32,
    /// The extra cost of a gap of whole codons that starts inside a codon.
    pub inside_codon: i32,
    /// The least total gain for which refinement adds frameshifts that the codon alignment did not have.
    pub new_frameshifts: i32,
    /// Whether frameshifts are everywhere, as in a raw read.
    pub is_riddled: bool,
}

impl GapCosts {
    /// The costs for a pair that has these blocks. In a diverged pair a match is weaker evidence, so frameshifts and
    /// long gaps cost more. Gaps are commoner there, so opening a gap costs less. The slopes were tuned on the
    /// simulation's first seed and the nifH reads.
    pub fn new(blocks: &[Block], divergence: f64) -> GapCosts {
        let pairs = Block::paired(blocks);
        let shifts = blocks.windows(2).filter(|two| !two[0].is_in_frame_with(two[1])).count();
        let is_riddled = shifts >= 5 && 100 * shifts > pairs;
        // This cost is lower than the usual opening cost only where gaps are everywhere.
        let open_by_frequency = 2.0 + ((pairs + 1000) as f64 / blocks.len().max(1) as f64).ln();
        GapCosts {
            open: nats(open_by_frequency.min(OPEN - 5.0 * divergence)),
            open_in_flank: nats(open_by_frequency.min(OPEN)),
            extend: nats(0.03 + 0.2 * divergence),
            frameshift: if is_riddled { 0 } else { nats(12.0 * divergence.min(0.2)) },
            inside_codon: nats((3.0 - 15.0 * divergence).max(0.5)),
            new_frameshifts: if is_riddled { 0 } else { nats(5.5) },
            is_riddled,
            single: nats(5.0 * divergence.min(0.2)),
        }
    }

    /// The costs where one sequence may be a read, whose errors are lone nucleotides.
    pub fn for_reads(self) -> GapCosts {
        GapCosts { single: 3 * self.single, ..self }
    }

    /// The costs inside a hole where `a` and `b` nucleotides of the two sequences are unpaired. A larger hole has
    /// longer chance matches, so gaps open at a higher cost. An island of matches in the hole pays that cost twice.
    pub fn in_hole(self, [a, b]: [usize; 2]) -> GapCosts {
        let excess = (a as f64 * b as f64 / 60_000.0).max(1.0);
        GapCosts { open: self.open + nats(1.5 * excess.ln()), ..self }
    }

    /// The cost of a gap that shifts no frame.
    pub fn in_frame(&self, length: usize) -> i32 {
        self.open + self.extend * length as i32
    }

    /// The cost of one gap, wherever it starts.
    pub fn of(&self, length: usize) -> i32 {
        match length {
            0 => 0,
            1 => self.in_frame(1) + self.frameshift - self.single,
            _ => self.in_frame(length) + if length.is_multiple_of(3) { 0 } else { self.frameshift },
        }
    }
}

/// The log-odds that allowing frameshifts gains by chance, in a hole of `a` by `b` nucleotides. A hole that could be
/// two alternative exons has room for about three chance matches in a row, and each match has about `a * b` places.
pub fn chance_gain([a, b]: [usize; 2]) -> i32 {
    nats(3.0 * ((a + 10) as f64 * (b + 10) as f64 / 10_000.0).max(1.0).ln())
}
