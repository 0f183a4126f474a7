//! Which strand of a sequence codes.
//!
//! Stop codons alone cannot tell, since the antisense strand of a short or GC-rich gene often has an ORF too. But the
//! antisense ORF codes for an unusual protein: rich in serine, arginine and leucine, and poor in acidic residues and
//! lysine. A relative tells more, since most of its differences are silent in the true frame only.

use bio::alphabets::dna::revcomp;

use super::nucleotide::spelled;
use super::reading_frame::is_whole;
use super::{GeneticCode, STOP, UNKNOWN};

/// The frequency of each amino acid in proteins, per 1,000 residues (Robinson and Robinson 1991).
#[rustfmt::skip]
const AMINO_ACIDS_PER_MILLE: [(u8, f64); 20] = [
    (b'A', 78.0), (b'C', 19.0), (b'D', 54.0), (b'E', 63.0), (b'F', 39.0), (b'G', 74.0), (b'H', 22.0),
    (b'I', 51.0), (b'K', 57.0), (b'L', 90.0), (b'M', 22.0), (b'N', 45.0), (b'P', 52.0), (b'Q', 43.0),
    (b'R', 51.0), (b'S', 71.0), (b'T', 58.0), (b'V', 64.0), (b'W', 13.0), (b'Y', 32.0),
];
/// A pseudogene may have a few stops in its frame, so a stop is rare there and not impossible.
const STOPS_PER_MILLE: f64 = 0.2;
/// What it costs, in nats, for the coding stretch to start or stop at one given codon among some hundreds.
const INNER_END: f64 = 6.0;

/// The share of changed codons that are silent in a gene whose omega is about 0.2, and in a frame that does not code.
const SILENT_SHARES: [f64; 2] = [0.6, 0.25];
/// The log-odds for an intact gene, which no other evidence can outweigh.
const CERTAIN: f64 = 1e9;

/// The log-odds, in nats, that the forward strand codes rather than the reverse strand, by the sequence alone.
pub fn forward_log_odds(bases: &[u8], code: &GeneticCode) -> f64 {
    forward_log_odds_beside(bases, || bases.to_vec(), None, code)
}

/// The same with more evidence. `relative` gives the sequence with a relative's nucleotides in the aligned places.
/// `frame` is the frame in which the coding strand will be read, if that is fixed. Reverse-complementing the input
/// changes only the sign.
pub fn forward_log_odds_beside(
    bases: &[u8],
    relative: impl FnOnce() -> Vec<u8>,
    frame: Option<usize>,
    code: &GeneticCode,
) -> f64 {
    if is_whole_gene(bases, code) {
        return CERTAIN;
    }
    let reverse = revcomp(bases);
    if is_whole_gene(&reverse, code) {
        return -CERTAIN;
    }
    let (models, relative) = (amino_acid_log_odds(bases, code), relative());
    let [in_gene, by_chance] = SILENT_SHARES;
    let [silent, other] = [in_gene / by_chance, (1.0 - in_gene) / (1.0 - by_chance)].map(f64::ln);
    let coding = |own: &[u8], relative: &[u8]| {
        let (residues, changed) = (code.translate_every_frame(own), code.translate_every_frame(relative));
        let of_change = |at: usize| match own.get(at..at + 3) == relative.get(at..at + 3) {
            true => 0.0,
            false if residues[at] == changed[at] => silent,
            false => other,
        };
        let [usual, any] = models.each_ref().map(|weights| {
            best_coding_stretch(own.len(), frame, |at| weights[usize::from(residues[at])] + of_change(at))
        });
        usual.max(any) + (-(usual - any).abs()).exp().ln_1p()
    };
    coding(bases, &relative) - coding(&reverse, &revcomp(&relative))
}

/// Whether a sequence is one ORF from a start to a stop. Bacteria start with GTG and TTG too, and their users do not
/// always give `--code 11`.
fn is_whole_gene(bases: &[u8], code: &GeneticCode) -> bool {
    matches!(bases, [b'A' | b'G' | b'T', b'T', b'G', ..])
        && bases.last_chunk::<3>().is_some_and(|last| code.translate(last) == STOP)
        && is_whole(bases, code)
}

/// The log-odds of each amino acid against random DNA with this sequence's GC content, under two models. The first
/// model is a protein of the usual composition. The second is random DNA that only avoids stop codons.
fn amino_acid_log_odds(bases: &[u8], code: &GeneticCode) -> [[f64; 256]; 2] {
    let count = |letters: [u8; 2]| 1.0 + bases.iter().filter(|base| letters.contains(base)).count() as f64;
    let gc = count(*b"GC") / (count(*b"GC") + count(*b"AT"));
    let mut by_chance = [0.0; 256];
    for codon in (0..64).map(spelled) {
        let chances = codon.map(|base| if b"GC".contains(&base) { gc / 2.0 } else { (1.0 - gc) / 2.0 });
        by_chance[usize::from(code.translate(&codon))] += chances.iter().product::<f64>();
    }
    let mut weights = [0.0; 256];
    for (residue, per_mille) in AMINO_ACIDS_PER_MILLE.into_iter().chain([(STOP, STOPS_PER_MILLE)]) {
        weights[usize::from(residue)] = (per_mille / 1000.0 / by_chance[usize::from(residue)]).ln();
    }
    let mut only_open = [-(-by_chance[usize::from(STOP)]).ln_1p(); 256];
    for unchanged in [STOP, UNKNOWN].map(usize::from) {
        only_open[unchanged] = weights[unchanged];
    }
    [weights, only_open]
}

/// The highest sum of weights over consecutive codons, in any frame. The stretch may run off either end for free, but
/// off the start only in `frame`, if that is given.
fn best_coding_stretch(length: usize, frame: Option<usize>, weight_at: impl Fn(usize) -> f64) -> f64 {
    let mut sums = [1, 2, 3].map(|own| if frame.is_none_or(|frame| frame == own) { 0.0 } else { -INNER_END });
    let mut best = f64::MIN;
    for position in 0..length.saturating_sub(2) {
        let sum = &mut sums[position % 3];
        *sum = (*sum + weight_at(position)).max(-INNER_END);
        best = best.max(*sum - INNER_END);
    }
    sums.into_iter().fold(best, f64::max)
}
