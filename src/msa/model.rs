//! Codon substitution models: the odds that two codons share a column by homology rather than by chance, for a grid of
//! divergences.
//!
//! Nucleotides mutate for some time, with a bias to transitions. Amino acids pair as the presets' matrix says, with a
//! bonus for staying the same. Close genes are thus judged by their bases, and distant genes by their proteins.

use std::sync::OnceLock;

use crate::scoring::{AMINO_ACIDS, Mutation, Preset};
use crate::seq::nucleotide::spelled;
use crate::seq::{GeneticCode, STOP};

const TIMES: [f64; 11] = [0.01, 0.025, 0.05, 0.1, 0.18, 0.3, 0.5, 0.8, 1.3, 2.2, 10.0];
const BONUSES: [f64; 6] = [0.25, 0.5, 1.0, 2.0, 4.5, 12.0];
/// The nats in one unit of the matrix, and the odds of two stops.
const MATRIX_UNIT: f64 = 0.31;
const SHARED_STOP: f64 = 200.0;
/// How common each of the [`AMINO_ACIDS`] is in the data behind BLOSUM62.
const PER_MILLE: [f64; 20] = [
    74.0, 52.0, 45.0, 54.0, 25.0, 34.0, 54.0, 74.0, 26.0, 68.0, 99.0, 58.0, 25.0, 47.0, 39.0, 57.0, 51.0,
    13.0, 32.0, 73.0,
];
/// The number of classes of codon pair: the same codon, a silent change, and an amino-acid change by one, two or three
/// substitutions.
const CLASSES: usize = 5;

pub type Odds = [[f32; 64]; 64];

/// The codon substitution model at one point of the grid.
pub struct Model {
    pub odds: Odds,
    /// The expected share of codons that change their amino acid. `divergence` is the share of nucleotides that change.
    pub missense: f64,
    pub divergence: f64,
    /// The logarithm of each class's share.
    classes: [f64; CLASSES],
}

/// A grid of models, made when it is first needed.
pub struct Models {
    amino_acids: [u8; 64],
    grid: OnceLock<Vec<Model>>,
}

fn changes(x: usize, y: usize) -> usize {
    [4, 2, 0].into_iter().filter(|shift| (x ^ y) >> shift & 3 != 0).count()
}

impl Models {
    pub fn new(code: &GeneticCode) -> Models {
        Models {
            amino_acids: std::array::from_fn(|number| code.translate(&spelled(number))),
            grid: OnceLock::new(),
        }
    }

    fn class(&self, x: usize, y: usize) -> usize {
        if self.amino_acids[x] == self.amino_acids[y] { usize::from(x != y) } else { 1 + changes(x, y) }
    }

    /// The maximum-likelihood model for some pairs of codon numbers. `unpaired` is the number of the shorter sequence's
    /// codons that are in no pair.
    pub fn fitting(&self, pairs: impl Iterator<Item = [usize; 2]>, unpaired: usize) -> &Model {
        // Pseudocounts keep a few pairs, which were aligned because they match, from passing for close sequences.
        let mut counts =
            [0.05, 0.1, 0.15, 0.35, 0.35].map(|share| share * (2 + unpaired.min(100) / 10) as f64);
        pairs.for_each(|[x, y]| counts[self.class(x, y)] += 1.0);
        let fit =
            |model: &Model| model.classes.iter().zip(counts).map(|(log, count)| log * count).sum::<f64>();
        let grid = self.grid.get_or_init(|| self.make_grid());
        grid.iter()
            .map(|model| (fit(model), model))
            .max_by(|x, y| x.0.total_cmp(&y.0))
            .map_or(&grid[0], |best| best.1)
    }

    fn make_grid(&self) -> Vec<Model> {
        let matrix = Preset::matrix();
        let similarity = self.amino_acids.map(|x| {
            self.amino_acids.map(|y| {
                if x == STOP && y == STOP {
                    SHARED_STOP
                } else {
                    (MATRIX_UNIT * matrix.score(x, y).to_f64()).exp()
                }
            })
        });
        TIMES.iter().flat_map(|&time| BONUSES.map(|bonus| self.make(time, bonus, &similarity))).collect()
    }

    fn make(&self, time: f64, bonus: f64, similarity: &[[f64; 64]; 64]) -> Model {
        let Mutation { same, transition, transversion } = Mutation::after(time);
        // The probabilities are indexed by the XOR of the two bases' numbers.
        let bases = [same, transition, transversion, transversion];
        let mutation: [f64; 64] =
            std::array::from_fn(|bits| bases[bits >> 4] * bases[bits >> 2 & 3] * bases[bits & 3]);
        let stays = |x: usize, y: usize| if self.amino_acids[x] == self.amino_acids[y] { bonus } else { 1.0 };
        let weights: [[f64; 64]; 64] = std::array::from_fn(|x| {
            std::array::from_fn(|y| mutation[x ^ y] * similarity[x][y] * stays(x, y))
        });

        // Rows and columns are scaled until each codon is as common in related pairs as in unrelated ones.
        let shares = self.amino_acids.map(|amino_acid| {
            let synonyms = self.amino_acids.iter().filter(|&&other| other == amino_acid).count();
            let per_mille = AMINO_ACIDS
                .iter()
                .zip(PER_MILLE)
                .find(|entry| *entry.0 == amino_acid)
                .map_or(4.0, |entry| entry.1);
            per_mille / 1000.0 / synonyms as f64
        });
        let mut scales = [1.0; 64];
        for _ in 0..6 {
            let scaled: [f64; 64] = std::array::from_fn(|y| scales[y] * shares[y]);
            let sum =
                |x: usize| weights[x].iter().zip(scaled).map(|(weight, scaled)| weight * scaled).sum::<f64>();
            scales = std::array::from_fn(|x| (scales[x] / sum(x)).sqrt());
        }
        let odds: Odds =
            std::array::from_fn(|x| std::array::from_fn(|y| (weights[x][y] * scales[x] * scales[y]) as f32));
        let (mut classes, mut divergence) = ([0.0; CLASSES], 0.0);
        for (x, y) in (0..64 * 64).map(|cell| (cell / 64, cell % 64)) {
            let share = f64::from(odds[x][y]) * shares[x] * shares[y];
            classes[self.class(x, y)] += share;
            divergence += share * changes(x, y) as f64 / 3.0;
        }
        let total: f64 = classes.iter().sum();
        Model {
            odds,
            missense: classes[2..].iter().sum(),
            divergence,
            classes: classes.map(|share| (share / total).ln()),
        }
    }
}
