//! Cuts each sequence into the family's codons, a few of them broken.
//!
//! First each is cut alone: the family's frame is the one without stops, in which changes are silent, and a
//! break is cheap where many partners have a shifting gap. Then each in turn follows its partners' cuts.

use rayon::prelude::*;

use super::partners::Partner;
use crate::msa::codon::{Codon, ending_in, starting_with};
use crate::scoring::{Matrix, Preset};
use crate::seq::nucleotide::matches;
use crate::seq::reading_frame::internal_stops;
use crate::seq::{Cds, GeneticCode, STOP, UNKNOWN};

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
        let is_open =
            bases.len().is_multiple_of(3) && internal_stops(Cds::new(bases, 1), code).next().is_none();
        let (doubt, start) =
            (if is_open { 4.0 } else { 0.0 }, if bases.starts_with(b"ATG") { 3.0 } else { 0.0 });
        Priors { breaking: 12.0 + doubt, late_start: 2.0 + start + doubt }
    }
}

/// What a sequence and its partners say of each position, in nats.
struct Evidence {
    /// For a codon that starts there.
    coding: Vec<f32>,
    /// For a broken codon that does.
    breaking: Vec<f32>,
    /// For an incomplete first codon.
    late_start: f32,
}

impl Evidence {
    fn new(
        own: usize,
        sequences: &[Vec<u8>],
        partners: &[Partner],
        code: &GeneticCode,
        matrix: &Matrix,
    ) -> Evidence {
        let bases = &sequences[own];
        let amino_acids = code.translate_every_frame(bases);
        let (mut changes, mut heard) = (vec![0.0; bases.len()], vec![0_f32; bases.len()]);
        let mut shifting = vec![0.0; bases.len()];
        for &Partner { index, ref blocks, weight } in partners {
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
            let span =
                blocks.first().zip(blocks.last()).map_or(0..0, |(first, last)| first.start[0]..last.end()[0]);
            heard[span].iter_mut().for_each(|count| *count += weight);
            let mut marked = 0;
            for two in blocks.windows(2).filter(|two| !two[0].is_in_frame_with(two[1])) {
                let start = two[0].end()[0].saturating_sub(BREAK_REACH).max(marked);
                marked = bases.len().min(two[1].start[0] + BREAK_REACH);
                shifting[start..marked].iter_mut().for_each(|count| *count += weight);
            }
        }
        let is_stop = |at: usize| at + 5 < bases.len() && amino_acids[at] == STOP;
        let priors = Priors::new(bases, code);
        let coding =
            |at: usize| changes[at] / heard[at].max(f32::EPSILON) - if is_stop(at) { STOP_COST } else { 0.0 };
        let breaking = |at: usize| match heard[at].max(shifting[at]) {
            0.0 => f32::NEG_INFINITY,
            all => SHOWN_BY_ALL * shifting[at] / all - priors.breaking,
        };
        Evidence {
            coding: (0..bases.len()).map(coding).collect(),
            breaking: (0..bases.len()).map(breaking).collect(),
            late_start: -priors.late_start,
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
                let worth = match size {
                    3 => self.coding[start] + placed(0),
                    _ if end == length => placed(0) - 0.5,
                    _ if start == 0 => self.late_start + placed(3 - size),
                    1 => self.breaking[start] + placed(0).max(placed(1)).max(placed(2)),
                    _ => {
                        self.breaking[start]
                            + placed(0).max(placed(1)).max(vote(start, 0) + vote(start + 1, 2))
                    }
                };
                Some((best[start].0 + f64::from(worth), size as u8))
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

/// Each nucleotide's place in its codon.
fn places(sizes: &[u8]) -> Vec<u8> {
    sizes
        .iter()
        .flat_map(|&size| (0..size).map(move |place| if size == 3 { place } else { UNPLACED }))
        .collect()
}

/// For each nucleotide, how many of the partners that face it have each place there.
fn votes(own: usize, sequences: &[Vec<u8>], partners: &[Partner], places: &[Vec<u8>]) -> Vec<[f32; 3]> {
    let (mut votes, mut heard) = (vec![[0.0; 3]; sequences[own].len()], vec![0_f32; sequences[own].len()]);
    for &Partner { index, ref blocks, weight } in partners {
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
pub fn cut(sequences: &[Vec<u8>], partners: &[Vec<Partner>], code: &GeneticCode) -> Vec<Vec<Codon>> {
    let (matrix, indexes) = (Preset::matrix(), 0..sequences.len());
    let evidence: Vec<_> = indexes
        .clone()
        .into_par_iter()
        .map(|own| Evidence::new(own, sequences, &partners[own], code, &matrix))
        .collect();
    let mut cuts: Vec<_> = evidence.par_iter().map(|evidence| evidence.best_cut(&[])).collect();
    let mut all_places: Vec<_> = cuts.iter().map(|sizes| places(sizes)).collect();
    // The shortest go first: of two that disagree, the fragment or the isoform gives way.
    for own in (0..ROUNDS_OF_VOTES).flat_map(|_| indexes.clone().rev()) {
        cuts[own] = evidence[own].best_cut(&votes(own, sequences, &partners[own], &all_places));
        all_places[own] = places(&cuts[own]);
    }
    let codons = |(bases, sizes): (&Vec<u8>, &Vec<u8>)| {
        let mut rest = bases.as_slice();
        let codon = |(index, &size): (usize, &u8)| {
            let bases = rest.split_off(..usize::from(size)).unwrap_or_default();
            if index == 0 && sizes.len() > 1 { ending_in(bases) } else { starting_with(bases) }
        };
        sizes.iter().enumerate().map(codon).collect()
    };
    sequences.iter().zip(&cuts).map(codons).collect()
}
