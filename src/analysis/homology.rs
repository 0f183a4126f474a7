//! Whether an alignment is better than chance.
//!
//! A global aligner pairs any two sequences, related or not. The test here takes the best-scoring stretch of the
//! alignment, as BLAST would, and asks for its E-value (Karlin and Altschul 1990).

use std::sync::LazyLock;

use crate::alignment::{Alignment, CodonPair};
use crate::scoring::{AMINO_ACIDS, KarlinAltschul, Preset, amino_acid_index};
use crate::seq::GeneticCode;

/// Unrelated pairs reach this E-value about once in a thousand.
const HIGHEST_E_VALUE: f64 = 1e-3;
/// BLAST's gap costs for BLOSUM62, to which [`KarlinAltschul::GAPPED`] belongs.
const GAP_OPEN: f64 = 11.0;
const GAP_EXTEND: f64 = 1.0;

const RESIDUES: usize = AMINO_ACIDS.len();

/// For two amino acids, the BLOSUM62 score and the odds that it stands for.
static BLOSUM62: LazyLock<[[(f64, f64); RESIDUES]; RESIDUES]> = LazyLock::new(|| {
    let matrix = Preset::matrix();
    let entry = |score: f64| (score, (KarlinAltschul::UNGAPPED.lambda * score).exp());
    AMINO_ACIDS.map(|x| AMINO_ACIDS.map(|y| entry(matrix.score(x, y).to_f64())))
});

/// Whether the paired codons of an alignment show that its sequences are related.
pub fn is_beyond_chance(alignment: &Alignment, pairs: &[CodonPair], code: &GeneticCode) -> bool {
    let residues_of = |pair: &CodonPair| pair.codons.map(|codon| amino_acid_index(code.translate(codon)));
    let residues = Vec::from_iter(pairs.iter().map(residues_of));
    let [bias_a, bias_b] = [1, 0].map(|other| composition_bias(residues.iter().map(|pair| pair[other])));

    let [codons_a, codons_b] = alignment.cds.map(|cds| (cds.bases.len() / 3) as f64);
    let needed = KarlinAltschul::GAPPED.score_for(HIGHEST_E_VALUE, codons_a * codons_b);
    let (mut score, mut previous) = (0.0_f64, None::<&CodonPair>);
    pairs.iter().zip(residues).any(|(pair, [a, b])| {
        if let Some(previous) = previous.replace(pair) {
            let skipped = [0, 1].map(|side| pair.start[side] - previous.start[side] - 3);
            if skipped != [0, 0] {
                score -= GAP_OPEN + GAP_EXTEND * (skipped[0].max(skipped[1]) / 3) as f64;
            }
        }
        score = score.max(0.0) + BLOSUM62[a][b].0 - (bias_a[a] + bias_b[b]) / 2.0;
        score >= needed
    })
}

/// For each amino acid, the score that is expected from the other sequence's composition alone. Subtracting
/// it keeps two unrelated genes that are both rich in asparagine, for example, from looking related.
fn composition_bias(other: impl ExactSizeIterator<Item = usize>) -> [f64; RESIDUES] {
    let (total, mut counts) = (other.len().max(1) as f64, [0_u32; RESIDUES]);
    other.for_each(|residue| counts[residue] += 1);
    BLOSUM62.each_ref().map(|row| {
        let odds: f64 = row.iter().zip(counts).map(|(&(_, odds), count)| odds * f64::from(count)).sum();
        (odds / total).ln() / KarlinAltschul::UNGAPPED.lambda
    })
}
