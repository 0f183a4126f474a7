//! What each codon of a reference scores against each triplet, as log odds in quarters of a bit.

use std::ops::Range;

use crate::alignment::Block;
use crate::changes::Gene;
use crate::scoring::Matrix;
use crate::seq::nucleotide::{is_definite, letter_symbol, matches};
use crate::seq::{STOP, UNKNOWN};

/// What a frameshift or a premature stop costs. Tuned on half of the genes.
pub const LESION: i32 = 64;
/// What the gene's own start and stop score.
const END_CODON: i32 = 24;
/// The 64 triplets, and one for all that are ambiguous.
pub const TRIPLETS: usize = 65;
/// Sharper odds than those of this identity would lose a gene's less conserved exons.
const MOST_IDENTITY: f64 = 0.8;

/// The number below [`TRIPLETS`] of three letters.
pub fn triplet(letters: [u8; 3]) -> usize {
    match letters.iter().all(|&letter| is_definite(letter)) {
        true => letters.iter().fold(0, |number, &letter| 4 * number + usize::from(letter_symbol(letter))),
        false => TRIPLETS - 1,
    }
}

/// The rows are the reference's whole codons, and a stop if it has none.
pub struct Codons<'a> {
    pub gene: Gene<'a>,
    /// The reference's nucleotides before the first row.
    pub head: usize,
    /// For each row, its place in each of `scores`.
    pub kinds: Vec<u16>,
    /// For each triplet, its score against each kind of codon.
    pub scores: Vec<Vec<i16>>,
}

/// The odds of an equal and of another letter, at an identity, if chance gives an equal one at a rate.
fn odds(identity: f64, chance: f64) -> [f64; 2] {
    [identity / chance, (1.0 - identity) / (1.0 - chance)].map(|ratio| 4.0 * ratio.log2())
}

impl<'a> Codons<'a> {
    /// The matrix is for far relatives. The more alike the anchors are, the more it is mixed with odds of identity:
    /// of nucleotides, so that silent places count, or else of amino acids.
    pub fn new(gene: Gene<'a>, head: usize, matrix: &Matrix, strand: &[u8], anchors: &[Block]) -> Self {
        let identity = identity(&gene, head, strand, anchors).clamp(0.3, MOST_IDENTITY);
        let (chance, least) = if gene.is_protein() { (0.06, 0.4) } else { (0.25, 0.55) };
        let share = 0.5 * ((identity - least) / (MOST_IDENTITY - least)).max(0.0);
        let [same, other] = odds(identity, chance);
        let score =
            |(own, residue, is_end): ([u8; 3], u8, bool), letters: [u8; 3]| {
                let read = if own == letters { residue } else { gene.code.translate(&letters) };
                let by_letters = match gene.is_protein() {
                    true => {
                        if read == residue {
                            same
                        } else {
                            other
                        }
                    }
                    false => (0..3).map(|at| if matches(own[at], letters[at]) { same } else { other }).sum(),
                };
                match (residue, read) {
                    _ if is_end
                        && (read == residue
                            || residue == b'M' && letters[1..] == *b"TG" && gene.code.id != 1) =>
                    {
                        END_CODON
                    }
                    (STOP, STOP) => 0,
                    (_, STOP) => -LESION,
                    (STOP, _) => -END_CODON,
                    _ if residue == UNKNOWN => 0,
                    _ => (2.0 * (1.0 - share) * matrix.score(residue, read).to_f64() + share * by_letters)
                        .round() as i32,
                }
            };
        let codons = gene.codons_within(&(head..gene.bases.len()));
        let is_end = |codon: usize| gene.is_start(codon) || gene.has_stop && codon + 1 == codons.end;
        let rows = codons.clone().map(|codon| (gene.triplet(codon), gene.residue(codon), is_end(codon)));
        let rows = Vec::from_iter(rows.chain((!gene.has_stop).then_some((*b"NNN", STOP, true))));
        let mut distinct = rows.clone();
        distinct.sort_unstable();
        distinct.dedup();
        let column = |number: usize| {
            let letters = [4, 2, 0].map(|shift| b"ACGT"[number >> shift & 3]);
            distinct
                .iter()
                .map(|&kind| if number < TRIPLETS - 1 { score(kind, letters) as i16 } else { -2 })
                .collect()
        };
        Codons {
            gene,
            head,
            kinds: rows.iter().map(|row| distinct.partition_point(|kind| kind < row) as u16).collect(),
            scores: (0..TRIPLETS).map(column).collect(),
        }
    }

    pub fn rows(&self) -> usize {
        self.kinds.len()
    }

    /// A match without the ends that score far less than the rest, which may lie in introns.
    pub fn core_of(&self, block: Block, strand: &[u8]) -> Block {
        let score = |[a, b]: [usize; 2]| self.score(a / 3, triplet([0, 1, 2].map(|at| strand[b + at])));
        let scores = Vec::from_iter(block.pairs().step_by(3).map(score));
        let toll = scores.iter().sum::<i32>().max(0) / (3 * scores.len() as i32);
        let (_, run) = best_run(scores.iter().map(|score| score - toll));
        Block { start: block.at(3 * run.start), length: 3 * run.len() }
    }

    pub fn score(&self, row: usize, triplet: usize) -> i32 {
        self.scores[triplet][usize::from(self.kinds[row])].into()
    }
}

/// The sum and the places of the best run of at least one score.
pub fn best_run(scores: impl Iterator<Item = i32>) -> (i32, Range<usize>) {
    let (mut best, mut sum, mut start) = ((i32::MIN, 0..0), 0, 0);
    for (index, score) in scores.enumerate() {
        if sum <= 0 {
            (sum, start) = (0, index);
        }
        sum += score;
        if sum > best.0 {
            best = (sum, start..index + 1);
        }
    }
    best
}

/// The share of equal nucleotides in some anchors, or for a protein of equal amino acids.
fn identity(gene: &Gene, head: usize, strand: &[u8], anchors: &[Block]) -> f64 {
    let (bases, paired) = ([&gene.bases[head..], strand], Block::paired(anchors) as f64);
    if !gene.is_protein() {
        return Block::count_all(anchors, bases, matches) as f64 / paired;
    }
    let codons = anchors.iter().flat_map(|anchor| anchor.pairs().step_by(3));
    let same =
        codons.filter(|&[a, b]| gene.code.translate(&bases[0][a..]) == gene.code.translate(&strand[b..]));
    3.0 * same.count() as f64 / paired
}
