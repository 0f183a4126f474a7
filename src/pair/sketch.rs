//! A quick outline of where two sequences match, in any frame, by chaining ungapped hits. About O(n + m).
//!
//! The sketch is a heuristic. It is used to choose presets and frames, and never bounds an alignment.

use crate::alignment::{Block, Side};
use crate::seq::nucleotide::{base_set, differs, matches};

/// A k-mer is a spaced seed of ten out of fourteen nucleotides, two bits each. The seed skips every third nucleotide.
/// In the coding frame these are third codon positions, where most substitutions are silent.
const KMER_MASK: u32 = 0b1111_001111_001111_001111_001111;
const KMER_SPAN: usize = 14;
/// The X-drop: an extension stops this far below its best score. Matches score 1 and mismatches -1.
const DROP: i32 = 10;
/// The lowest score of a hit that is kept. Weaker hits too often arise by chance.
const WEAKEST_MATCH: i32 = 12;
/// The number of earlier hits that chaining tries as the predecessor of each hit.
const CHAIN_REACH: usize = 32;

#[derive(Clone, Copy)]
struct Match {
    block: Block,
    score: i32,
}

/// A collinear chain of ungapped hits that scores above chance.
pub struct Sketch {
    blocks: Vec<Block>,
    /// The chain score: about the number of matches minus the number of mismatches.
    pub score: i32,
    /// The number of matching nucleotides. `different` counts the mismatches, plus one for each link between two hits.
    pub same: usize,
    pub different: usize,
}

impl Sketch {
    /// Sketches a pair, or returns `None` if the sequences look unrelated. The order of the sequences does not matter.
    pub fn new(bases: [&[u8]; 2]) -> Option<Sketch> {
        let is_swapped = (bases[0].len(), bases[0]) > (bases[1].len(), bases[1]);
        let ordered = if is_swapped { [bases[1], bases[0]] } else { bases };
        let (score, mut blocks) = chain(&find_matches(ordered));
        // Chance reaches a score of ln(nm) / ln 3 about once.
        let chance = (bases[0].len() as f64 * bases[1].len() as f64).log(3.0);
        if f64::from(score) < chance + 7.0 {
            return None;
        }
        if is_swapped {
            blocks.iter_mut().for_each(|block| *block = block.swapped());
        }
        let same = Block::count_all(&blocks, bases, matches);
        let different = Block::count_all(&blocks, bases, differs) + blocks.len() - 1;
        Some(Sketch { blocks, score, same, different })
    }

    /// The number of ungapped hits in the chain.
    pub fn pieces(&self) -> usize {
        self.blocks.len()
    }

    pub fn paired(&self) -> usize {
        Block::paired(&self.blocks)
    }

    /// A rough alignment: the hits, extended along their diagonals.
    pub fn filled(&self, lengths: [usize; 2]) -> Vec<Block> {
        Block::filled(&self.blocks, lengths)
    }
}

/// The k-mer that starts at each position.
fn kmers(bases: &[u8]) -> Vec<u32> {
    let mut kmer = 0_u32;
    let roll = |letter: &u8| {
        // These two bits tell A, C, G and T apart.
        kmer = kmer << 2 | u32::from(letter >> 1 & 3);
        kmer & KMER_MASK
    };
    let mut kmers: Vec<_> = bases.iter().map(roll).collect();
    kmers.drain(..bases.len().min(KMER_SPAN - 1));
    kmers
}

/// The ungapped hits, in the order of B.
fn find_matches(bases: [&[u8]; 2]) -> Vec<Match> {
    let bits = (4 * bases[0].len().max(1)).next_power_of_two().trailing_zeros();
    let slot = |kmer: u32| (kmer.wrapping_mul(0x9e37_79b9) >> (32 - bits)) as usize;
    let [a, b] = bases.map(kmers);
    let mut first_with_kmer = vec![0_u32; 1 << bits];
    for (position, &kmer) in a.iter().enumerate().rev() {
        first_with_kmer[slot(kmer)] = position as u32;
    }
    let in_a = |kmer: u32| first_with_kmer[slot(kmer)] as usize;
    let (mut found, mut position) = (Vec::new(), 0);
    while let Some(skipped) = b.iter().skip(position).position(|&kmer| a.get(in_a(kmer)) == Some(&kmer)) {
        position += skipped;
        let next = extend(bases, [in_a(b[position]), position]);
        position += 1;
        if next.score >= WEAKEST_MATCH {
            position = position.max(next.block.end()[1]);
            found.push(next);
        }
    }
    found
}

/// The best ungapped hit through a seed, by X-drop extension in both directions.
fn extend([a, b]: [&[u8]; 2], [in_a, in_b]: [usize; 2]) -> Match {
    let (before, gain_before) = best_prefix(a[..in_a].iter().rev().zip(b[..in_b].iter().rev()));
    let (after, gain_after) = best_prefix(a[in_a..].iter().zip(&b[in_b..]));
    let block = Block { start: [in_a - before, in_b - before], length: before + after };
    Match { block, score: gain_before + gain_after }
}

fn best_prefix<'a>(pairs: impl Iterator<Item = (&'a u8, &'a u8)>) -> (usize, i32) {
    let (mut sum, mut best) = (0, (0, 0));
    for (index, (&x, &y)) in pairs.enumerate() {
        // An ambiguous letter counts as a mismatch, so that an extension stops in a run of N. The test equals
        // `matches`, but its table lookup is a little quicker for one letter at a time.
        sum += 2 * i32::from((x == y) & base_set(x).is_power_of_two()) - 1;
        best = if sum > best.1 { (index + 1, sum) } else { best };
        if sum < best.1 - DROP {
            break;
        }
    }
    best
}

/// The part of `later` that lies after `earlier` in both sequences, if any does.
fn beyond(earlier: Block, later: Block) -> Option<Block> {
    let [a, b] = Side::BOTH.map(|side| earlier.end()[side].saturating_sub(later.start[side]));
    (a.max(b) < later.length).then(|| later.suffix(later.length - a.max(b)))
}

/// The best chain and its score. A link costs what chance would gain from the number of places that the next hit could
/// lie in.
fn chain(found: &[Match]) -> (i32, Vec<Block>) {
    let mut best: Vec<(i32, Option<usize>)> = Vec::with_capacity(found.len());
    let mut best_end: Option<usize> = None;
    for (index, current) in found.iter().enumerate() {
        let after = |earlier: usize| {
            let (from, kept) = (found[earlier].block, beyond(found[earlier].block, current.block)?);
            let gain = i64::from(current.score) * kept.length as i64 / current.block.length as i64;
            let places = (1 + from.diagonal().abs_diff(kept.diagonal()))
                * (1 + from.gaps_to(kept)[0].min(from.gaps_to(kept)[1]));
            Some((best[earlier].0 + gain as i32 - 6 - places.ilog(3) as i32, Some(earlier)))
        };
        let chained = (index.saturating_sub(CHAIN_REACH)..index).chain(best_end).filter_map(after).max();
        best.push(chained.filter(|chained| chained.0 > current.score).unwrap_or((current.score, None)));
        best_end = best_end.filter(|&best_end| best[best_end].0 >= best[index].0).or(Some(index));
    }
    let members: Vec<_> = std::iter::successors(best_end, |&index| best[index].1).collect();
    let mut blocks: Vec<Block> = Vec::new();
    for block in members.iter().rev().map(|&index| found[index].block) {
        blocks.extend(blocks.last().map_or(Some(block), |&earlier| beyond(earlier, block)));
    }
    (best_end.map_or(0, |best_end| best[best_end].0), blocks)
}
