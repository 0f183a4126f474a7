//! Cuts each sequence into the family's codons, a few of them broken.
//!
//! First each is cut alone: the family's frame is the one without stops, in which changes are silent, and a
//! break is cheap where many partners have a shifting gap. Then each in turn follows its partners' cuts.

use rayon::prelude::*;

use super::partners::Partner;
use crate::msa::codon::{Codon, GAP_CODON, ending_in, letters, starting_with};
use crate::msa::family::{Family, Standing};
use crate::scoring::{Matrix, Preset};
use crate::seq::nucleotide::matches;
use crate::seq::reading_frame::is_whole;
use crate::seq::{GeneticCode, STOP, UNKNOWN};

/// How far from a partner's shifting gap a break counts as shown.
const BREAK_REACH: usize = 24;
/// The nats that a silent change speaks for a frame, that another does for each unit of the matrix, and that a
/// stop speaks against it.
const SILENT: f32 = 2.2;
const MATRIX_UNIT: f32 = 0.35;
pub const STOP_COST: f32 = 6.0;
/// How much less a break costs where every partner shows it.
const SHOWN_BY_ALL: f32 = 8.0;
/// A vote is worth one nat where the bases match, and else this.
const WEAK_VOTE: f32 = 0.3;
const ROUNDS_OF_VOTES: usize = 2;
/// The place in a codon of a nucleotide whose codon is broken.
const UNPLACED: u8 = 3;

/// What it costs, in nats, to read a sequence otherwise than from its start to its end.
#[derive(Clone, Copy)]
pub struct Priors {
    pub breaking: f32,
    /// For an incomplete first codon.
    pub late_start: f32,
}

impl Priors {
    /// It takes more to doubt a sequence that reads well as it is.
    pub fn new(bases: &[u8], code: &GeneticCode) -> Priors {
        let (doubt, start) = (
            if is_whole(bases, code) { 4.0 } else { 0.0 },
            if bases.starts_with(b"ATG") { 3.0 } else { 0.0 },
        );
        Priors { breaking: 12.0 + doubt, late_start: 2.0 + start + doubt }
    }
}

/// For each position, the weight of the partners that reach across it.
fn coverage(partners: &[&Partner], length: usize) -> Vec<f32> {
    let mut sums = vec![0.0; length];
    for Partner { blocks, weight, .. } in partners {
        let span =
            blocks.first().zip(blocks.last()).map_or(0..0, |(first, last)| first.start[0]..last.end()[0]);
        sums[span].iter_mut().for_each(|sum| *sum += weight);
    }
    sums
}

/// What a sequence and its partners say of each position, in nats.
struct Evidence {
    /// For a codon that starts there.
    coding: Vec<f32>,
    /// For a broken codon that does.
    breaking: Vec<f32>,
    /// For a first codon of one nucleotide, and of two.
    late_start: [f32; 2],
}

impl Evidence {
    /// All partners show where changes are silent, and the witnesses among them where a codon may be broken.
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
        // With a frameshift that may not be shown, the frame of the longer part would win. That one would leave a
        // gene incomplete at both ends.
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

    /// The lengths of the best codons, given each nucleotide's votes for each place in a codon.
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

/// A sequence in codons of these lengths.
fn codons(mut bases: &[u8], sizes: &[u8]) -> Vec<Codon> {
    let codon = |(index, &size): (usize, &u8)| {
        let bases = bases.split_off(..usize::from(size)).unwrap_or_default();
        if index == 0 && sizes.len() > 1 { ending_in(bases) } else { starting_with(bases) }
    };
    sizes.iter().enumerate().map(codon).collect()
}

/// Each nucleotide's place in its codon.
fn places(codons: &[Codon]) -> Vec<u8> {
    let sizes = codons.chunks(1).map(|codon| letters(codon).count() as u8);
    sizes.flat_map(|size| (0..size).map(move |place| if size == 3 { place } else { UNPLACED })).collect()
}

/// For each nucleotide, how many of the partners that face it have each place there.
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

/// The codons of each sequence. Where a broken one has its fillers is settled later.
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
    // Of two that disagree, the one that goes first gives way: the damaged one, or else the fragment or isoform.
    let mut order = Vec::from_iter(indexes.rev().filter(|&own| !family.is_old(own)));
    order.sort_by_key(|&own| standings[own]);
    for &own in (0..ROUNDS_OF_VOTES).flat_map(|_| &order) {
        let votes = votes(own, sequences, &witnesses[own], &all_places);
        cuts[own] = codons(&sequences[own], &evidence[own].best_cut(&votes));
        all_places[own] = places(&cuts[own]);
    }
    cuts
}
