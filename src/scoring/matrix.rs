//! Amino-acid substitution matrices.

use anyhow::{Result, bail};

use super::{Score, matrix_values};

/// Everything that a triplet can translate to.
pub const AMINO_ACIDS: &[u8; 22] = b"ARNDCQEGHILKMFPSTWYVX*";

const INDEX: [u8; 256] = {
    let mut indices = [0; 256];
    let mut index = 0;
    while index < AMINO_ACIDS.len() {
        indices[AMINO_ACIDS[index] as usize] = index as u8;
        index += 1;
    }
    indices
};

enum Values {
    Bio(fn(u8, u8) -> i32),
    Triangle(&'static [i8; 253]),
}

const BUILT_IN: &[(&str, Values)] = &[
    ("BLOSUM30", Values::Bio(bio::scores::blosum30)),
    ("BLOSUM45", Values::Bio(bio::scores::blosum45)),
    ("BLOSUM50", Values::Triangle(matrix_values::BLOSUM50)),
    ("BLOSUM62", Values::Bio(bio::scores::blosum62)),
    ("BLOSUM80", Values::Triangle(matrix_values::BLOSUM80)),
    ("BLOSUM80-half", Values::Triangle(matrix_values::BLOSUM80_HALF)),
    ("BLOSUM90", Values::Triangle(matrix_values::BLOSUM90)),
    ("BLOSUM100", Values::Triangle(matrix_values::BLOSUM100)),
    ("PAM10", Values::Triangle(matrix_values::PAM10)),
    ("PAM30", Values::Triangle(matrix_values::PAM30)),
    ("PAM40", Values::Bio(bio::scores::pam40)),
    ("PAM70", Values::Triangle(matrix_values::PAM70)),
    ("PAM120", Values::Bio(bio::scores::pam120)),
    ("PAM200", Values::Bio(bio::scores::pam200)),
    ("PAM250", Values::Bio(bio::scores::pam250)),
];

/// A symmetric table of scores over [`AMINO_ACIDS`].
#[derive(Debug, Clone, PartialEq)]
pub struct Matrix {
    /// The name of a built-in matrix, or of the file that the matrix was read from.
    pub name: String,
    scores: Box<[[Score; 22]; 22]>,
}

impl Matrix {
    /// The names of the built-in matrices.
    pub fn names() -> impl Iterator<Item = &'static str> {
        BUILT_IN.iter().map(|entry| entry.0)
    }

    /// The built-in matrix with this name, ignoring case.
    pub fn built_in(name: &str) -> Option<Matrix> {
        let (name, values) = BUILT_IN.iter().find(|entry| entry.0.eq_ignore_ascii_case(name))?;
        let score = |x: u8, y: u8| match values {
            Values::Bio(score) => i64::from(score(x, y)),
            Values::Triangle(values) => {
                let (row, column) = (
                    amino_acid_index(x).max(amino_acid_index(y)),
                    amino_acid_index(x).min(amino_acid_index(y)),
                );
                i64::from(values[row * (row + 1) / 2 + column])
            }
        };
        Matrix::new(name, |x, y| Score::whole(score(x, y))).ok()
    }

    /// Builds a matrix from a scoring function. Fails if the scores are not symmetric, as the model requires.
    pub fn new(name: &str, score: impl Fn(u8, u8) -> Score) -> Result<Matrix> {
        let scores = Box::new(AMINO_ACIDS.map(|x| AMINO_ACIDS.map(|y| score(x, y))));
        for (&x, &y) in AMINO_ACIDS.iter().flat_map(|x| AMINO_ACIDS.iter().map(move |y| (x, y))) {
            let (forth, back) = (
                scores[amino_acid_index(x)][amino_acid_index(y)],
                scores[amino_acid_index(y)][amino_acid_index(x)],
            );
            if forth != back {
                let (x, y) = (char::from(x), char::from(y));
                bail!(
                    "the matrix is not symmetric: {x} against {y} is {forth}, but {y} against {x} is {back}"
                );
            }
        }
        Ok(Matrix { name: name.to_owned(), scores })
    }

    /// The score of two of the [`AMINO_ACIDS`].
    pub fn score(&self, x: u8, y: u8) -> Score {
        self.scores[amino_acid_index(x)][amino_acid_index(y)]
    }
}

/// The place of a letter in [`AMINO_ACIDS`].
pub fn amino_acid_index(amino_acid: u8) -> usize {
    usize::from(INDEX[usize::from(amino_acid)])
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn built_in_matrices_have_their_known_tryptophan_scores() {
        let found: Vec<_> =
            Matrix::names().map(|name| Matrix::built_in(name).unwrap().score(b'W', b'W')).collect();
        assert_eq!(found, [20, 15, 15, 11, 16, 11, 11, 17, 13, 13, 13, 13, 12, 18, 17].map(Score::whole));
    }

    #[test]
    fn an_asymmetric_matrix_is_refused() {
        let error = Matrix::new("m", |x, y| Score::whole(i64::from((x, y) == (b'A', b'R')))).unwrap_err();
        assert!(error.to_string().contains("A against R is 1, but R against A is 0"));
    }
}
