//! A quick lower estimate of the optimal weight, by k-mer seeding, ungapped X-drop extension and chaining. It takes
//! about O(n + m) time.
//!
//! Pruning uses the estimate as its first floor, and checks that the floor was reached. A poor estimate therefore costs
//! time, but never exactness.

use super::problem::Problem;
use crate::alignment::Side;

/// The number of earlier hits that chaining tries as the predecessor of each hit.
const CHAIN_REACH: usize = 48;
/// The X-drop: an extension stops after falling this many typical codon pairs below its best weight.
const DROP_CODONS: i64 = 5;
/// After this many consecutive k-mers of B give no seed, only every fourth k-mer is looked up.
const PATIENCE: usize = 48;
const REPEATED: u32 = u32::MAX;

/// An ungapped hit: codons `first..end` of A, facing the nucleotides of B that lie `diagonal` further on.
#[derive(Debug, Clone, Copy)]
struct Match {
    first: usize,
    end: usize,
    diagonal: isize,
    weight: i64,
}

impl Match {
    fn empty(codon: usize, diagonal: isize) -> Match {
        Match { first: codon, end: codon, diagonal, weight: 0 }
    }

    /// The positions in A and B of a codon on this diagonal.
    fn start_of(&self, codon: usize) -> [usize; 2] {
        [3 * codon, (3 * codon).wrapping_add_signed(self.diagonal)]
    }
}

/// What the chain of hits predicts about the best alignment.
pub struct Estimate {
    /// A weight that the best alignment is expected to reach.
    pub weight: i64,
    pub has_frameshift: bool,
}

pub fn estimate(problem: &Problem) -> Estimate {
    let found = chain(problem, &find_matches(problem));
    Estimate { weight: found.weight.max(problem.least_optimum()), ..found }
}

/// The ungapped hits in the order of B. An empty hit at each corner of the table starts and ends the list.
fn find_matches(problem: &Problem) -> Vec<Match> {
    let [a, b] = problem.sides.each_ref().map(|coded| coded.triplets.as_slice());
    // A k-mer is four codons, or six if the table is large. There is a symbol for every position, so eight bytes hold
    // the symbols of three consecutive codons. This mask selects those three.
    const THREE: u64 = 0x00ff_0000_ff00_00ff;
    let further = if a.len() * b.len() < 1 << 24 { 0xff } else { THREE };
    let kmer = |triplets: &[u8], start: usize| {
        let eight = |start: usize| Some(u64::from_le_bytes(*triplets.get(start..)?.first_chunk()?));
        let symbols = eight(start)? & THREE | (eight(start + 9)? & further) << 8;
        Some((symbols.wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 32) as u32)
    };
    let bits = (2 * problem.rows()).next_power_of_two().trailing_zeros();
    let slot = |kmer: u32| (kmer >> (32 - bits)) as usize;
    // Each slot stores its k-mer's hash, so a miss costs one comparison that the processor predicts well.
    let mut codon_of_kmer = vec![(u32::MAX, REPEATED); 1 << bits];
    for (codon, kmer) in (0..).map_while(|codon| kmer(a, 3 * codon)).enumerate() {
        let entry = &mut codon_of_kmer[slot(kmer)];
        *entry = (kmer, if entry.0 == kmer { REPEATED } else { codon as u32 });
    }

    // Repeats give no unique k-mer, so the diagonals of the two corners are always tried.
    let mut matches = vec![Match::empty(0, 0), extend(problem, 0, 0)];
    let (mut position, frameshifts) = (3 * matches[1].end, problem.weights.scheme.frameshifts);
    let mut misses = 0;
    while let Some(wanted) = kmer(b, position) {
        let (known, codon) = codon_of_kmer[slot(wanted)];
        if known == wanted && codon != REPEATED {
            let codon = codon as usize;
            let found = extend(problem, codon, position as isize - 3 * codon as isize);
            position = position.max((3 * found.end).saturating_add_signed(found.diagonal - 1));
            matches.push(found);
            misses = 0;
        }
        // Where nothing matches, the scan steps by 4 nucleotides, which still visits every frame.
        misses += 1;
        position += if !frameshifts {
            3 - position % 3
        } else if misses < PATIENCE {
            1
        } else {
            4
        };
    }
    let last_diagonal = b.len() as isize - a.len() as isize;
    if matches.last().is_some_and(|last| (last.end, last.diagonal) != (problem.rows(), last_diagonal)) {
        matches.push(extend(problem, problem.rows(), last_diagonal));
    }
    matches.push(Match::empty(problem.rows(), last_diagonal));
    matches
}

/// The best ungapped hit around the start of one codon of A.
fn extend(problem: &Problem, codon: usize, diagonal: isize) -> Match {
    let (weights, [a, b]) = (problem.weights, &problem.sides);
    let first = (-diagonal).max(0).unsigned_abs().div_ceil(3);
    let end = a.codons.min((3 * b.codons).saturating_add_signed(-diagonal) / 3);
    let phase = diagonal.rem_euclid(3) as usize;
    // The `gap_extend` credit makes even unrelated codons gain weight, so the credit is subtracted during extension.
    let credit = 2 * weights.cut;
    let drop = DROP_CODONS * 2 * weights.unpaired_loss;
    let start = |at: usize| Match::empty(codon, diagonal).start_of(at);
    let in_frame = |codon| problem.in_frame(start(codon)) - credit;
    let shifted = |codon| {
        problem.shifted(start(codon)) + problem.shifted(start(codon).map(|at| at + 3 - phase)) - credit
    };
    let [(before, gain_before), (after, gain_after)] = match phase {
        0 => [
            best_prefix((first..codon).rev().map(in_frame), drop),
            best_prefix((codon..end).map(in_frame), drop),
        ],
        _ => [
            best_prefix((first..codon).rev().map(shifted), drop),
            best_prefix((codon..end).map(shifted), drop),
        ],
    };
    let weight = gain_before + gain_after + credit * (before + after) as i64;
    Match { first: codon - before, end: codon + after, diagonal, weight }
}

/// The length and sum of the best prefix. The search stops once the sum falls `drop` below its best (X-drop).
#[inline(always)]
fn best_prefix(weights: impl Iterator<Item = i64>, drop: i64) -> (usize, i64) {
    let (mut sum, mut best) = (0, (0, 0));
    for (index, weight) in weights.enumerate() {
        sum += weight;
        best = if sum > best.1 { (index + 1, sum) } else { best };
        if sum < best.1 - drop {
            break;
        }
    }
    best
}

/// The best chain of hits joined by gaps, from corner to corner of the table.
fn chain(problem: &Problem, matches: &[Match]) -> Estimate {
    // For each hit, the best chain that ends with that hit: the chain's weight, and the index of the previous hit.
    let mut chains: Vec<Option<(i64, usize)>> = vec![Some((0, 0))];
    for (index, current) in matches.iter().enumerate().skip(1) {
        let earlier = [0].into_iter().chain(index.saturating_sub(CHAIN_REACH).max(1)..index);
        let extended =
            |earlier: usize| Some((chains[earlier]?.0 + join(problem, &matches[earlier], current)?, earlier));
        let best = match index == matches.len() - 1 {
            true => (0..index).filter_map(extended).max(),
            false => earlier.filter_map(extended).max(),
        };
        chains.push(best.map(|(weight, earlier)| (weight + current.weight, earlier)));
    }
    let (mut total, mut index) = (Estimate { weight: 0, has_frameshift: false }, matches.len() - 1);
    while let Some((_, earlier)) = chains[index].filter(|_| index > 0) {
        let (from, to) = (&matches[earlier], &matches[index]);
        total.has_frameshift |= to.diagonal % 3 != 0;
        total.weight += to.weight + join(problem, from, to).max(bridge(problem, from, to)).unwrap_or(0);
        index = earlier;
    }
    total
}

/// The weight of leaving everything between two hits unpaired. `None` if the hits overlap too far.
fn join(problem: &Problem, from: &Match, to: &Match) -> Option<i64> {
    let (weights, potential_left) = (problem.weights, &problem.sides[Side::A].potential_left);
    let b_codon = |codon: usize, diagonal: isize| codon as isize + diagonal.div_euclid(3);
    let skipped = [
        to.first as isize - from.end as isize,
        b_codon(to.first, to.diagonal) - b_codon(from.end, from.diagonal),
    ];
    let is_shifted = from.diagonal % 3 != 0 || to.diagonal % 3 != 0;
    let is_corner = [from.end == 0, to.first == problem.rows()];
    if problem.is_local() && is_corner.contains(&true) {
        let flank = (skipped[0] + skipped[1]) as i64 - 2 * i64::from(is_shifted);
        return (skipped[0].min(skipped[1]) >= -1)
            .then(|| flank * weights.overhang - i64::from(is_shifted) * 4 * weights.worst_substitution);
    }
    // Codons that both hits cover are dropped from the first hit, and are assumed to have matched perfectly.
    let overlap = (2 * isize::from(is_shifted) - skipped[0].min(skipped[1])).max(0);
    let kept_end = from.end.checked_add_signed(-overlap).filter(|&end| end >= from.first);
    let given_up = 2 * (potential_left[kept_end?] - potential_left[from.end]);
    let gaps = skipped.iter().filter(|&skipped| skipped + overlap > 0).count() as i64;
    let broken_codons = if is_shifted { 2 * (weights.fs_open - weights.worst_substitution) } else { 0 };
    let may_overhang = |side: Side| (0..2).any(|end| is_corner[end] && problem.sides[side].overhangs[end]);
    let overhang = Side::BOTH
        .into_iter()
        .filter(|&side| may_overhang(side))
        .map(|side| skipped[side] as i64 - 1)
        .fold(0, i64::max);
    Some(gaps * weights.gap_open + broken_codons - given_up + overhang * weights.overhang)
}

/// The weight of extending two in-frame hits toward each other along their diagonals, with one gap in the best place.
fn bridge(problem: &Problem, from: &Match, to: &Match) -> Option<i64> {
    if from.diagonal % 3 != 0 || to.diagonal % 3 != 0 {
        return None;
    }
    let deleted = (from.diagonal - to.diagonal).max(0).unsigned_abs() / 3;
    let on_from = |codon: usize| problem.in_frame(from.start_of(codon));
    let on_to = |codon: usize| problem.in_frame(to.start_of(codon + deleted));
    let meeting = to
        .first
        .checked_sub(deleted)
        .filter(|&meeting| meeting >= from.first && from.end + deleted <= to.end)?;
    // The gap starts at the first place in this range, and then moves through it.
    let places = from.end.min(meeting)..from.end.max(meeting);
    let mut weight: i64 = match from.end < meeting {
        true => places.clone().map(on_to).sum(),
        false => -places.clone().map(on_from).sum::<i64>(),
    };
    let mut best = weight;
    for codon in places {
        weight += on_from(codon) - on_to(codon);
        best = best.max(weight);
    }
    Some(best + if from.diagonal == to.diagonal { 0 } else { problem.weights.gap_open })
}
