//! What a pair of nucleotides and a gap are worth at a given divergence, as log-odds in hundredths of a nat.
//!
//! A change is likelier if it is a transition, and if it is silent or keeps a similar amino acid in the codon
//! of the sequence whose frame is trusted: the reader.

use crate::scoring::{Matrix, Preset};
use crate::seq::nucleotide::{LETTERS, letter_symbol};
use crate::seq::{GeneticCode, STOP};

/// One nat.
pub const NAT: i32 = 100;

/// How much likelier a transition is than each transversion.
const TRANSITION_BIAS: f64 = 2.5;
/// The share of amino-acid changes that last, where the matrix scores them 0.
const ACCEPTED: f64 = 0.22;
/// How fast that share grows with the matrix's score.
const SIMILARITY_SLOPE: f64 = 0.25;
/// The share of changes to or from a stop that last.
const STOPS_ACCEPTED: f64 = 0.1;
/// The share of changes that last where the codon is unknown.
const MEAN_ACCEPTED: f64 = 0.4;

/// A nucleotide of the reader: three for each codon, then each letter outside any codon.
const CONTEXTS: usize = 3 * 64 + LETTERS.len();

/// The weights at one divergence.
pub struct Odds {
    /// The share of nucleotides that differ.
    pub divergence: f64,
    pairs: [[i16; LETTERS.len()]; CONTEXTS],
}

/// A nucleotide of the reader with its codon, if that is whole and unambiguous.
#[inline]
pub fn context(bases: &[u8], head: Option<usize>, position: usize) -> usize {
    let in_codon = || {
        let phase = position.checked_sub(head?)? % 3;
        let [x, y, z] =
            bases[position - phase..].first_chunk()?.map(|letter| usize::from(letter_symbol(letter)));
        (x | y | z < 4).then_some(3 * (16 * x + 4 * y + z) + phase)
    };
    in_codon().unwrap_or_else(|| 3 * 64 + usize::from(letter_symbol(bases[position])))
}

impl Odds {
    /// The worth of each of the [`LETTERS`] beside a nucleotide of the reader. An ambiguous one has none.
    #[inline]
    pub fn row(&self, context: usize) -> &[i16; LETTERS.len()] {
        &self.pairs[context]
    }

    /// After `time`, in which a free nucleotide turns into each of its transversions at a rate of 1/4.
    fn after(time: f64, rates: &[[f64; 4]]) -> Odds {
        let (mut pairs, mut changed) = ([[0; LETTERS.len()]; CONTEXTS], 0.0);
        for (row, rates) in pairs.iter_mut().zip(rates) {
            let changes = rates.map(|rate| (1.0 - (-time * rate).exp()) / 4.0);
            let any_change: f64 = changes.iter().sum();
            changed += any_change;
            for (odds, change) in row.iter_mut().zip(changes) {
                *odds = nats((4.0 * if change > 0.0 { change } else { 1.0 - any_change }).ln()) as i16;
            }
        }
        let divergence = changed / rates.len() as f64;
        Odds { divergence, pairs }
    }
}

pub fn nats(value: f64) -> i32 {
    (value * f64::from(NAT)).round() as i32
}

/// [`Odds`] from nearly identical sequences to barely related ones.
pub struct Ladder(Vec<Odds>);

impl Ladder {
    pub fn new(code: &GeneticCode) -> Ladder {
        let rates = rates(code);
        Ladder((0..17).map(|step| Odds::after(0.005 * 1.6_f64.powi(step), &rates)).collect())
    }

    /// The rung for this many differences in this many pairs.
    pub fn rung(&self, differences: usize, pairs: usize) -> &Odds {
        let divergence = (differences as f64 + 0.5) / (pairs as f64 + 10.0);
        let lower = self.0.partition_point(|odds| odds.divergence * 1.2 < divergence);
        &self.0[lower.min(self.0.len() - 1)]
    }
}

/// For each context but the ambiguous one, the rate of change to each base; 0 to its own.
fn rates(code: &GeneticCode) -> Vec<[f64; 4]> {
    let similarity = Matrix::built_in(Preset::MATRIX).expect("the presets' matrix is built in");
    let mutation = |from: usize, to: usize| [0.0, 1.0, TRANSITION_BIAS, 1.0][from ^ to];
    let acceptance = |old: u8, new: u8| match () {
        () if old == new => 1.0,
        () if old == STOP || new == STOP => STOPS_ACCEPTED,
        () => ACCEPTED * (SIMILARITY_SLOPE * similarity.score(old, new).to_f64()).exp(),
    };
    let in_codon = |context: usize| {
        let (phase, symbols) = (context % 3, [4, 2, 0].map(|shift| (context / 3) >> shift & 3));
        let codon = symbols.map(|symbol| LETTERS[symbol]);
        std::array::from_fn(|to| {
            let mut changed = codon;
            changed[phase] = LETTERS[to];
            mutation(symbols[phase], to) * acceptance(code.translate(&codon), code.translate(&changed))
        })
    };
    let alone = |from: usize| std::array::from_fn(|to| MEAN_ACCEPTED * mutation(from, to));
    (0..3 * 64).map(in_codon).chain((0..4).map(alone)).collect()
}
