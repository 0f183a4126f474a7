//! What each codon of a reference scores against the nucleotides that face it, at one divergence.
//!
//! The chances come from the codon model of the pair's refinement, and are weighed by the genome's codon usage.

use crate::map::align::costs::{self, NAT};
use crate::seq::{GeneticCode, STOP};

/// A *symbol* is what faces a codon: one of the 64 triplets, as a number in base 4 over A, C, G and T; an ambiguous
/// triplet; one of the 16 pairs that a deletion of one nucleotide leaves; or one of the 4 bases that a deletion of two leaves.
pub const AMBIGUOUS: usize = 64;
pub const PAIRS: usize = 65;
pub const SINGLES: usize = 81;
pub const SYMBOLS: usize = 85;

/// A *kind* is a codon of the reference: one of the 64, or one of these.
pub const UNKNOWN_KIND: usize = 64;
pub const START_KIND: usize = 65;
pub const STOP_KIND: usize = 66;
/// A stop that the ribosome reads through, such as a selenocysteine.
pub const READ_THROUGH_KIND: usize = 67;
const KINDS: usize = 68;

/// The table counts in steps of so many units, so that a byte holds 16 nats.
pub const STEP: i32 = NAT / 8;

/// The letters of a triplet's number.
pub fn letters_of(triplet: usize) -> [u8; 3] {
    [4, 2, 0].map(|shift| b"ACGT"[triplet >> shift & 3])
}

/// The frequency of each triplet in genes, and anywhere in the genome.
pub struct Composition {
    pub in_genes: [f64; 64],
    pub anywhere: [f64; 64],
}

pub struct CodonOdds {
    /// The share of nucleotides that differ.
    pub divergence: f64,
    /// For each kind and symbol, the log-odds in [`STEP`]s.
    pub steps: [[i8; SYMBOLS]; KINDS],
    /// For each triplet, the log-odds that it codes, in the model's units. A stop has its cost in an unaligned stretch.
    pub coding: [i32; AMBIGUOUS + 1],
    /// The triplets that are stop codons.
    pub stops: Vec<usize>,
}

impl CodonOdds {
    /// `outcomes` has for each codon the chance of each codon that it has become, if all codons were equally common.
    pub fn new(
        divergence: f64,
        outcomes: &[[f64; 64]; 64],
        composition: &Composition,
        code: &GeneticCode,
    ) -> Self {
        let is_stop: [bool; 64] = std::array::from_fn(|triplet| code.translate(&letters_of(triplet)) == STOP);
        let normalised = |weights: [f64; 64]| {
            let sense: [f64; 64] =
                std::array::from_fn(|triplet| if is_stop[triplet] { 0.0 } else { weights[triplet] });
            let total: f64 = sense.iter().sum();
            sense.map(|weight| weight / total)
        };
        let any_codon = normalised(composition.in_genes);
        let row_of = |chances: [f64; 64]| {
            let mut row = partial_odds(&chances, &composition.anywhere);
            (0..64)
                .filter(|&triplet| is_stop[triplet])
                .for_each(|triplet| row[triplet] = in_steps(-costs::STOP));
            row
        };
        let mut steps = [row_of(any_codon); KINDS];
        // Some codons change much faster than the rest of their gene, and are as good as new.
        let fast = costs::fast_codon_share(divergence);
        for (row, outcomes) in steps.iter_mut().zip(outcomes) {
            let slow = normalised(std::array::from_fn(|new| outcomes[new] * composition.in_genes[new]));
            *row = row_of(std::array::from_fn(|new| (1.0 - fast) * slow[new] + fast * any_codon[new]));
        }
        for (triplet, &is_stop) in is_stop.iter().enumerate() {
            steps[START_KIND][triplet] = in_steps(costs::start_codon(letters_of(triplet), code));
            steps[STOP_KIND][triplet] = in_steps(if is_stop { costs::STOP_CODON } else { -costs::STOP_LOST });
            if is_stop {
                steps[READ_THROUGH_KIND][triplet] = in_steps(costs::STOP_CODON);
            }
        }
        let odds = |triplet: usize| (any_codon[triplet] / composition.anywhere[triplet]).ln();
        let mean: f64 = (0..64)
            .filter(|&triplet| !is_stop[triplet])
            .map(|triplet| any_codon[triplet] * odds(triplet))
            .sum();
        let coding = |triplet: usize| match is_stop.get(triplet) {
            None => 0,
            Some(true) => -costs::UNALIGNED_STOP,
            // Half of the mean is taken off, so that a long ORF cannot outscore homology by its codon usage alone.
            Some(false) => costs::nats(odds(triplet) - mean / 2.0),
        };
        CodonOdds {
            divergence,
            steps,
            coding: std::array::from_fn(coding),
            stops: (0..64).filter(|&triplet| is_stop[triplet]).collect(),
        }
    }
}

fn in_steps(score: i32) -> i8 {
    (score + STEP / 2).div_euclid(STEP).clamp(-127, 127) as i8
}

/// The log-odds of each symbol. A broken codon scores as its best reading, whichever nucleotides were lost.
fn partial_odds(chances: &[f64; 64], background: &[f64; 64]) -> [i8; SYMBOLS] {
    let (mut row, mut sums) = ([i8::MIN; SYMBOLS], [[[0.0; 2]; SYMBOLS]; 3]);
    for triplet in 0..64 {
        let [x, y, z] = [4, 2, 0].map(|shift| triplet >> shift & 3);
        let readings = [[4 * x + y, x], [4 * x + z, y], [4 * y + z, z]];
        for (sums, [pair, single]) in sums.iter_mut().zip(readings) {
            for symbol in [triplet, AMBIGUOUS, PAIRS + pair, SINGLES + single] {
                sums[symbol] = [sums[symbol][0] + chances[triplet], sums[symbol][1] + background[triplet]];
            }
        }
    }
    for (best, [chance, by_chance]) in sums.iter().flat_map(|sums| (0..SYMBOLS).zip(sums)) {
        row[best] = row[best].max(in_steps(costs::nats((chance / by_chance).max(1e-9).ln())));
    }
    row
}
