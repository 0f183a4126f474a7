//! The scoring model of a gene, from its start codon to its stop.
//!
//! Every score is a log-odds against random DNA, and a cost of c nats stands for a chance of e^-c. "Tuned" means on the
//! genes of the benchmark genomes whose name has an even CRC-32, and on the tuning half of `benches/lesions.py`.

use crate::seq::GeneticCode;

/// The units in one nat.
pub const NAT: i32 = 64;

pub const fn nats(value: f64) -> i32 {
    (value * NAT as f64 + 0.5_f64.copysign(value)) as i32
}

/// The natural logarithm of one more than a length, to a quarter of a doubling.
#[inline]
pub fn log_cost(length: usize) -> i32 {
    let (scaled, quarter) = (4 * (length + 1), nats(std::f64::consts::LN_2 / 4.0));
    let doublings = scaled.ilog2() as usize - 2;
    quarter * (4 * doublings + (scaled >> doublings & 3)) as i32
}

/// The score of a cell that no model reaches.
pub const NOWHERE: i32 = i32::MIN / 4;

/// The gene's own stop codon, which chance gives to one triplet in 21.
pub const STOP_CODON: i32 = nats(3.0);
/// A sense codon in the place of the stop. It is cheaper than any gap, so a lost stop is not read as a later one.
pub const STOP_LOST: i32 = nats(3.0);
/// A premature stop among aligned codons, and one in a stretch that does not align. Tuned.
pub const STOP: i32 = nats(9.0);
pub const UNALIGNED_STOP: i32 = nats(12.0);
/// In codons. Selection tolerates a stop this near to either end of a gene, so the stop costs less there. Tuned.
pub const NEAR_END: usize = 5;
pub const STOP_NEAR_END: i32 = nats(4.0);
/// What a gap adds to a frameshift beside it, since one event may have made both. Tuned.
pub const GAP_AT_FRAMESHIFT: i32 = nats(4.0);
/// For each codon that only one sequence has. Tuned.
pub const GAP_EXTEND: i32 = nats(0.2);
/// In codons. An insertion without a stop costs no more for being longer than this, since a repeat grows by whole units.
pub const LONG_INSERTION: usize = 30;
/// A read with at least this many frameshifts, at most this many codons apart, is a raw read. Tuned on 454 reads.
pub const RAW_READ: (usize, f64) = (4, 50.0);

// Introns. All are tuned.

/// The least that a splice site can score. A worse one is none.
pub const NO_SITE: i32 = nats(-4.0);
/// The score of a site that has the reference's own two nucleotides, whatever they are, and of one that has lost them.
pub const KEPT_SITE: i32 = nats(3.0);
pub const BROKEN_SITE: i32 = nats(-7.0);
/// For an intron that an annotated reference does not have.
pub const NOVEL_INTRON: i32 = nats(3.0);
/// For an intron that the reference has too, besides the logarithm of its change in length.
pub const KNOWN_INTRON: i32 = nats(2.0);
/// For an intron of whole codons without a stop, and for each of those codons. Few real introns are like that, least of
/// all long ones, but those that are invented inside a repeat are.
pub const OPEN_INTRON: [i32; 2] = [nats(1.0), nats(0.1)];
/// For an intron that passes over exactly some exons of an annotated reference. It is less than any gap, so that a lost
/// exon is not mended with a chance splice site.
pub const KNOWN_EXON_SKIP: i32 = nats(2.0);

/// The score of a triplet in the place of the reference's start codon.
pub fn start_codon(triplet: [u8; 3], code: &GeneticCode) -> i32 {
    nats(match &triplet {
        b"ATG" => 4.0,
        b"GTG" | b"TTG" if code.id != 1 && code.is_start(&triplet) => 2.5,
        _ if code.is_start(&triplet) && code.id != 1 => -1.0,
        // An ATG one or two codons away explains the gene better than a lost start does.
        _ => -3.4,
    })
}

/// The share of a gene's codons that change freely, at a divergence. Tuned.
pub fn fast_codon_share(divergence: f64) -> f64 {
    0.004 + 0.3 * divergence
}

/// Below this share of differing nucleotides, gaps are rare and exons are hard to miss.
const CLOSE_DIVERGENCE: f64 = 0.1;

/// The costs that follow from a gene's divergence, and from whether it may have introns. All are tuned.
#[derive(Clone, Copy)]
pub struct Costs {
    /// For leaving the homology: a gap, a diverged stretch, or both.
    pub gap_open: i32,
    /// For each pair of codons that do not match there.
    pub diverged: i32,
    /// For an intron that passes over exons, besides the logarithm of their length.
    pub exon_skip: i32,
    /// For an indel of one nucleotide, and of two.
    pub frameshift: [i32; 2],
    pub stop: i32,
    /// For an alignment that stops short of an end of the reference.
    pub clip: i32,
    /// For a long insertion or a rearrangement, besides the logarithms of its lengths.
    pub jump: i32,
    /// For a jump back over a duplicated target site.
    pub duplication: i32,
    /// What an outer part of an alignment must score in order to be believed, beyond a stretch that does not align.
    pub support: i32,
}

impl Costs {
    /// `length` is that of the query.
    pub fn new(divergence: f64, has_introns: bool, length: usize) -> Costs {
        // With introns, there are more ways to explain a stretch by chance, and a jump must not undercut an intron.
        let choose = |without: f64, with: f64| nats(if has_introns { with } else { without });
        // A query under 1 kb is a read, in which a frameshift is likelier than in an assembly.
        let frameshift = 9.0 + 2.0 * divergence + 2.0 * (length as f64 / 1000.0).ln().min(0.0);
        // Indels and lost ends are about as much rarer in a close relative as substitutions are.
        let closeness = (CLOSE_DIVERGENCE / divergence).ln().max(0.0);
        Costs {
            gap_open: choose(8.5, 6.0 + closeness),
            diverged: choose(0.4, (0.4 - divergence).max(0.0)),
            exon_skip: nats(9.5 - 2.5 * closeness),
            frameshift: [frameshift, frameshift + 1.0].map(|cost| choose(cost, cost + 4.5)),
            stop: choose(9.0, 11.0),
            clip: choose(10.0, 7.0 + closeness),
            jump: choose(15.0, 35.0),
            duplication: choose(0.0, 12.0),
            support: choose(10.0, 15.0),
        }
    }
}

/// The costs of a frameshift in a raw read that has one every so many codons.
pub fn raw_frameshift(spacing: f64) -> [i32; 2] {
    [2.0, 3.0].map(|more| nats(spacing.ln() + more))
}
