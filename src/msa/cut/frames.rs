//! Cuts each sequence into codons in the family's frame. A frameshift leaves a broken codon of one or two nucleotides.
//!
//! First, each sequence is cut independently. The family's frame is the frame that has no stops, and in which
//! substitutions are silent. A broken codon is cheap where the alignments with many partners have a frameshifting gap.
//! Then each sequence in turn is cut again, with votes from its partners' cuts.

use rayon::prelude::*;

use super::partners::Partner;
use crate::msa::codon::{Codon, GAP_CODON, ending_in, letters, starting_with};
use crate::msa::family::{Family, Standing};
use crate::scoring::{Matrix, Preset};
use crate::seq::nucleotide::matches;
use crate::seq::reading_frame::is_whole;
use crate::seq::{GeneticCode, STOP, UNKNOWN};

/// A frameshifting gap in the alignment with a partner supports a broken codon within this many nucleotides.
const BREAK_REACH: usize = 24;
/// The evidence for a frame, in nats. A silent substitution adds `SILENT`. An amino-acid change adds `MATRIX_UNIT`
/// times its matrix score. A stop codon subtracts `STOP_COST`.
const SILENT: f32 = 2.2;
const MATRIX_UNIT: f32 = 0.35;
pub const STOP_COST: f32 = 6.0;
/// The discount on a broken codon, in nats, where every partner supports the break.
const SHOWN_BY_ALL: f32 = 8.0;
/// A partner's vote counts for one nat where the bases match, and for this many nats where they do not.
const WEAK_VOTE: f32 = 0.3;
const ROUNDS_OF_VOTES: usize = 2;
/// The codon position given to the nucleotides of a broken codon, which cast no votes.
const UNPLACED: u8 = 3;

/// The prior costs, in nats, of reading a sequence other than as whole codons from its first nucleotide.
#[derive(Clone, Copy)]
pub struct Priors {
    pub breaking: f32,
    /// The cost of an incomplete first codon.
    pub late_start: f32,
}

impl Priors {
    /// The costs are higher for a sequence that already reads as an ORF, or that starts with ATG.
    pub fn new(bases: &[u8], code: &GeneticCode) -> Priors {
        let (doubt, start) = (
            if is_whole(bases, code) { 4.0 } else { 0.0 },
            if bases.starts_with(b"ATG") { 3.0 } else { 0.0 },
        );
        Priors { breaking: 12.0 + doubt, late_start: 2.0 + start + doubt }
    }
}

/// For each position, the summed weight of the partners whose alignments span the position.
fn coverage(partners: &[&Partner], length: usize) -> Vec<f32> {
    let mut sums = vec![0.0; length];
    for Partner { blocks, weight, .. } in partners {
        let span =
            blocks.first().zip(blocks.last()).map_or(0..0, |(first, last)| first.start[0]..last.end()[0]);
        sums[span].iter_mut().for_each(|sum| *sum += weight);
    }
    sums
}

/// The log-odds at each position of a sequence, in nats, from the sequence itself and from its partners.
struct Evidence {
    /// The log-odds that a whole codon starts at each position.
    coding: Vec<f32>,
    /// The log-odds that a broken codon starts at each position.
    breaking: Vec<f32>,
    /// The log-odds that the first codon has only one nucleotide, and only two.
    late_start: [f32; 2],
}

impl Evidence {
    /// All partners give evidence of silent substitutions. Only the witnesses, which are the partners trusted on this
    /// sequence's frame, give evidence of broken codons.
    fn new(
        own: usize,
        Family { sequences, standings, .. }: &Family,
        [partners, witnesses]: [&[&Partner]; 2],
        code: &GeneticCode,
        matrix: &Matrix,
    ) -> Evidence {
        let bases = &sequences[own];
        let amino_acids = code.translate_every_frame(bases);
        let mut changes = vec![0.0; bases.len()];
        for &&Partner { index, ref blocks, weight } in partners {
            for [a, b] in blocks.iter().flat_map(|block| block.prefix(block.length.saturating_sub(2)).pairs())
            {
                let faced = &sequences[index][b..b + 3];
                changes[a] += weight
                    * match (amino_acids[a], code.translate(faced)) {
                        _ if *faced == bases[a..a + 3] => 0.0,
                        (UNKNOWN, _) | (_, UNKNOWN) => 0.0,
                        (old, new) if old == new => SILENT,
                        (old, new) => MATRIX_UNIT * matrix.score(old, new).to_f64() as f32,
                    };
            }
        }
        let mut shifting = vec![0.0; bases.len()];
        for &&Partner { ref blocks, weight, .. } in witnesses {
            let mut marked = 0;
            for two in blocks.windows(2).filter(|two| !two[0].is_in_frame_with(two[1])) {
                let start = two[0].end()[0].saturating_sub(BREAK_REACH).max(marked);
                marked = bases.len().min(two[1].start[0] + BREAK_REACH);
                shifting[start..marked].iter_mut().for_each(|count| *count += weight);
            }
        }
        let is_stop = |at: usize| at + 5 < bases.len() && amino_acids[at] == STOP;
        let priors = Priors::new(bases, code);
        let [heard, witnessed] = [partners, witnesses].map(|some| coverage(some, bases.len()));
        let coding =
            |at: usize| changes[at] / heard[at].max(f32::EPSILON) - if is_stop(at) { STOP_COST } else { 0.0 };
        let is_vouched = standings[own] == Standing::Vouched;
        let breaking = |at: usize| match witnessed[at].max(shifting[at]) {
            all if all == 0.0 || is_vouched => f32::NEG_INFINITY,
            all => SHOWN_BY_ALL * shifting[at] / all - priors.breaking,
        };
        // A sequence declared intact cannot have a broken codon. If it has a frameshift all the same, the frame of its
        // longer part would win, and would leave the gene incomplete at both ends. That frame is ruled out if it has a
        // stop.
        let late_start = |head: usize| {
            let is_forced =
                is_vouched && head != bases.len() % 3 && (head..bases.len()).step_by(3).any(is_stop);
            if is_forced { f32::NEG_INFINITY } else { -priors.late_start }
        };
        Evidence {
            coding: (0..bases.len()).map(coding).collect(),
            breaking: (0..bases.len()).map(breaking).collect(),
            late_start: [1, 2].map(late_start),
        }
    }

    /// The codon lengths of the best cut, by dynamic programming. `votes` holds each nucleotide's votes for the three
    /// codon positions.
    fn best_cut(&self, votes: &[[f32; 3]]) -> Vec<u8> {
        let length = self.coding.len();
        let vote = |at: usize, place: usize| votes.get(at).map_or(0.0, |votes| votes[place]);
        let mut best = vec![(0.0, 0); length + 1];
        for end in 1..=length {
            let ending_in = |size: usize| {
                let start = end.checked_sub(size)?;
                let placed =
                    |first: usize| (0..size).map(|offset| vote(start + offset, first + offset)).sum::<f32>();
                let log_odds = match size {
                    3 => self.coding[start] + placed(0),
                    _ if end == length => placed(0) - 0.5,
                    _ if start == 0 => self.late_start[size - 1] + placed(3 - size),
                    1 => self.breaking[start] + placed(0).max(placed(1)).max(placed(2)),
                    _ => {
                        self.breaking[start]
                            + placed(0).max(placed(1)).max(vote(start, 0) + vote(start + 1, 2))
                    }
                };
                Some((best[start].0 + f64::from(log_odds), size as u8))
            };
            best[end] = [1, 2, 3]
                .into_iter()
                .filter_map(ending_in)
                .max_by(|x, y| x.0.total_cmp(&y.0))
                .unwrap_or_default();
        }
        let ends = std::iter::successors(Some(length), |&end| {
            Some(end - usize::from(best[end].1)).filter(|&end| end > 0)
        });
        let mut sizes: Vec<_> = ends.map(|end| best[end].1).collect();
        sizes.reverse();
        sizes
    }
}

/// Splits a sequence into codons of the given lengths.
fn codons(mut bases: &[u8], sizes: &[u8]) -> Vec<Codon> {
    let codon = |(index, &size): (usize, &u8)| {
        let bases = bases.split_off(..usize::from(size)).unwrap_or_default();
        if index == 0 && sizes.len() > 1 { ending_in(bases) } else { starting_with(bases) }
    };
    sizes.iter().enumerate().map(codon).collect()
}

/// Each nucleotide's position in its codon.
fn places(codons: &[Codon]) -> Vec<u8> {
    let sizes = codons.chunks(1).map(|codon| letters(codon).count() as u8);
    sizes.flat_map(|size| (0..size).map(move |place| if size == 3 { place } else { UNPLACED })).collect()
}

/// For each nucleotide, the weighted share of its aligned partners that put it at each of the three codon positions.
fn votes(own: usize, sequences: &[Vec<u8>], partners: &[&Partner], places: &[Vec<u8>]) -> Vec<[f32; 3]> {
    let (mut votes, mut heard) = (vec![[0.0; 3]; sequences[own].len()], vec![0_f32; sequences[own].len()]);
    for &&Partner { index, ref blocks, weight } in partners {
        for [a, b] in blocks.iter().flat_map(|block| block.pairs()) {
            heard[a] += weight;
            if let Some(votes) = votes[a].get_mut(usize::from(places[index][b])) {
                *votes +=
                    weight * if matches(sequences[own][a], sequences[index][b]) { 1.0 } else { WEAK_VOTE };
            }
        }
    }
    votes.iter().zip(heard).map(|(votes, heard)| votes.map(|sum| sum / heard.max(f32::EPSILON))).collect()
}

/// The codons of each sequence. The position of the fillers within a broken codon is decided later.
pub fn cut(family: &Family, partners: &[Vec<Partner>], code: &GeneticCode) -> Vec<Vec<Codon>> {
    let Family { sequences, standings, old_rows, .. } = family;
    let (matrix, indexes) = (Preset::matrix(), 0..sequences.len());
    let partners = Vec::from_iter(partners.iter().map(Vec::from_iter));
    let witnesses =
        |own: usize| standings[own].witnesses(partners[own].clone(), |other| standings[other.index]);
    let witnesses = Vec::from_iter(indexes.clone().map(witnesses));
    let evidence = |own: usize| Evidence::new(own, family, [&partners[own], &witnesses[own]], code, &matrix);
    let evidence: Vec<_> = indexes.clone().into_par_iter().map(evidence).collect();
    let first_cut = |own: usize| match old_rows[own] {
        Some(row) => row.iter().copied().filter(|&codon| codon != GAP_CODON).collect(),
        None => codons(&sequences[own], &evidence[own].best_cut(&[])),
    };
    let mut cuts: Vec<_> = indexes.clone().into_par_iter().map(first_cut).collect();
    let mut all_places: Vec<_> = cuts.iter().map(|codons| places(codons)).collect();
    // When two sequences disagree, the sequence that is cut first gives way. Damaged sequences therefore go first, and
    // then shorter sequences, which may be fragments or isoforms.
    let mut order = Vec::from_iter(indexes.rev().filter(|&own| !family.is_old(own)));
    order.sort_by_key(|&own| standings[own]);
    for &own in (0..ROUNDS_OF_VOTES).flat_map(|_| &order) {
        let votes = votes(own, sequences, &witnesses[own], &all_places);
        cuts[own] = codons(&sequences[own], &evidence[own].best_cut(&votes));
        all_places[own] = places(&cuts[own]);
    }
    cuts
}
