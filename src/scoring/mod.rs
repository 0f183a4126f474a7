//! How alignments are scored: exact decimal scores, matrices, costs, presets and mutation probabilities.

mod chance;
mod matrix;
mod matrix_values;
mod mutation;
mod preset;
mod scheme;
mod score;

pub use chance::{KarlinAltschul, threshold, ungapped_chance_score};
pub use matrix::{AMINO_ACIDS, Matrix, amino_acid_index};
pub use mutation::Mutation;
pub use preset::Preset;
pub use scheme::{Costs, Ends, Scheme};
pub use score::Score;
