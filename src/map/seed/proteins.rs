//! The references' translations, end to end, and how they score against a query's.

use anyhow::{Result, ensure};

use crate::map::params::X_DROP;
use crate::scoring::{AMINO_ACIDS, Preset, amino_acid_index};
use crate::seq::GeneticCode;

/// The residue that stands between two proteins. It matches nothing.
pub const SEPARATOR: u8 = AMINO_ACIDS.len() as u8;
/// Each protein starts at a multiple of this, after at least as many separators.
const PADDING: usize = 8;

/// A residue is its index in [`AMINO_ACIDS`]. An *offset* counts residues over all proteins.
pub struct Proteins {
    pub residues: Vec<u8>,
    starts: Vec<usize>,
    /// The protein at every [`PADDING`]-th offset.
    owners: Vec<u32>,
    /// The number of residues without the separators.
    pub total: usize,
    scores: [[i8; 32]; 32],
    code: GeneticCode,
}

impl Proteins {
    pub fn new<'a>(genes: impl Iterator<Item = &'a [u8]>, code: &GeneticCode) -> Result<Self> {
        let (mut scores, matrix) = ([[i8::MIN; 32]; 32], Preset::matrix());
        for (row, &x) in scores.iter_mut().zip(AMINO_ACIDS) {
            row.iter_mut()
                .zip(AMINO_ACIDS)
                .for_each(|(score, &y)| *score = matrix.score(x, y).to_f64() as i8);
        }
        let (mut residues, mut starts, mut owners, mut total) =
            (vec![SEPARATOR; PADDING], Vec::new(), vec![0], 0);
        for (number, gene) in genes.enumerate() {
            starts.push(residues.len());
            total += gene.len() / 3;
            residues.extend(code.translate_all(gene).map(|letter| amino_acid_index(letter) as u8));
            residues.resize(residues.len().next_multiple_of(PADDING) + PADDING, SEPARATOR);
            owners.resize(residues.len() / PADDING, number as u32);
        }
        ensure!(residues.len() < 1 << 31, "there are too many sequences to index; split them");
        Ok(Proteins { residues, starts, owners, total, scores, code: code.clone() })
    }

    pub fn count(&self) -> usize {
        self.starts.len()
    }

    /// The protein that holds an offset.
    #[inline]
    pub fn owner(&self, offset: u32) -> usize {
        self.owners[offset as usize / PADDING] as usize
    }

    /// The offset of a protein's first residue.
    pub fn start(&self, protein: usize) -> usize {
        self.starts[protein]
    }

    #[inline]
    pub fn residue_of(&self, codon: &[u8]) -> u8 {
        amino_acid_index(self.code.translate(codon)) as u8
    }

    /// The residues of each of the three frames.
    pub fn translate_frames(&self, bases: &[u8]) -> [Vec<u8>; 3] {
        let letters = self.code.translate_every_frame(bases);
        let whole = &letters[..letters.len().saturating_sub(2)];
        [0, 1, 2].map(|head| {
            whole.iter().skip(head).step_by(3).map(|&letter| amino_acid_index(letter) as u8).collect()
        })
    }

    /// The BLOSUM62 score of two residues.
    #[inline]
    pub fn score(&self, x: u8, y: u8) -> i32 {
        self.scores[usize::from(x % 32)][usize::from(y % 32)].into()
    }

    /// The same for two amino acids by their letters.
    #[inline]
    pub fn score_letters(&self, x: u8, y: u8) -> i32 {
        self.score(amino_acid_index(x) as u8, amino_acid_index(y) as u8)
    }

    /// X-drop extension: the length and the score of the best prefix of some pairs of residues.
    #[inline]
    pub fn extend<'r>(&self, pairs: impl Iterator<Item = (&'r u8, &'r u8)>) -> (usize, i32) {
        // The length rides in the low bits of the sum, so that keeping the best of both takes no branch.
        let (mut sum, mut best) = (0_i64, 0);
        for (&x, &y) in pairs {
            sum += (i64::from(self.score(x, y)) << 32) + 1;
            best = best.max(sum);
            if sum < best - (i64::from(X_DROP) << 32) {
                break;
            }
        }
        (best as u32 as usize, (best >> 32) as i32)
    }

    /// The score of the best stretch of an ungapped match, less what low complexity explains. A long repeat thus takes
    /// nothing from what the match has outside it.
    pub fn score_beyond_composition(&self, own: &[u8], other: &[u8]) -> i32 {
        let explained = i64::from(self.composition_score(own.iter().copied(), other.iter().copied()));
        let (length, mut stretch, mut best) = (own.len().max(1) as i64, 0, 0);
        for (&x, &y) in own.iter().zip(other) {
            stretch = (stretch + length * i64::from(self.score(x, y)) - explained).max(0);
            best = best.max(stretch);
        }
        (best / length) as i32
    }

    /// The part of a score that low complexity explains. Shuffled proteins score about -1 for each residue, and few
    /// come above -0.5. This is twice what the two stretches, shuffled, would score beyond that.
    pub fn composition_score(&self, own: impl Iterator<Item = u8>, other: impl Iterator<Item = u8>) -> i32 {
        let (mut own_counts, mut other_counts) = ([0_i32; 32], [0_i32; 32]);
        own.for_each(|residue| own_counts[usize::from(residue % 32)] += 1);
        other.for_each(|residue| other_counts[usize::from(residue % 32)] += 1);
        let against_other =
            |row: &[i8; 32]| (0..32).map(|y| i32::from(row[y]) * other_counts[y]).sum::<i32>();
        let present = own_counts.iter().zip(&self.scores).filter(|(count, _)| **count > 0);
        let total: i64 = present.map(|(&count, row)| i64::from(count) * i64::from(against_other(row))).sum();
        let length: i32 = own_counts.iter().sum();
        (2 * (total / i64::from(length.max(1))) as i32 + length).max(0)
    }
}
