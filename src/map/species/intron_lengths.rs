//! How common introns are in a genome, and how long.

use crate::map::align::costs::nats;
use crate::map::params::{LONGEST_INSERTION, USUAL_MAX_INTRON};

/// In nucleotides: the shortest intron of any species, as in ciliates, and the shortest of most.
pub const SHORTEST_INTRON: usize = 15;
const USUAL_SHORTEST: usize = 30;
/// Before any intron is seen, one starts every 200 coding nucleotides, and its length is spread evenly over the
/// doublings from 30 nt to 30 kb. That belief counts as so many introns.
const PRIOR_INTRONS: f64 = 6.0;
const USUAL_SPACING: f64 = 200.0;
const USUAL_LONGEST: usize = 30_000;
/// Outside that range, the prior is this much lower.
const PRIOR_TAIL: f64 = 0.1;
/// With fewer introns than this, a genome says nothing of its longest.
const FEWEST_FOR_LIMIT: usize = 40;
/// The limit is this many times the length that 95% of the introns stay under. In humans that length is about 25 kb.
const LIMIT_FACTOR: usize = 16;
/// In nucleotides. Very few introns of any species are longer.
const HIGHEST_LIMIT: usize = 600_000;

/// Lengths are counted in bins of a quarter of a doubling.
const BINS: usize = 4 * 32;

#[inline]
fn bin_of(length: usize) -> usize {
    let doublings = (length | 4).ilog2() as usize;
    (4 * doublings + (length >> (doublings - 2) & 3)).min(BINS - 1)
}

pub struct IntronLengths {
    /// For each bin, the cost of one length in it.
    costs: [i32; BINS],
    /// The cost of an intron at one given place in a gene.
    pub opening: i32,
    /// The cost of the commonest length.
    pub least_cost: i32,
    pub shortest: usize,
    pub longest: usize,
    pub median: usize,
}

impl IntronLengths {
    /// From the lengths of the introns that were seen in so many coding nucleotides.
    pub fn new(mut lengths: Vec<usize>, coding: usize) -> IntronLengths {
        lengths.sort_unstable();
        let usual = bin_of(USUAL_SHORTEST)..bin_of(USUAL_LONGEST);
        let prior = |bin: usize| {
            PRIOR_INTRONS / usual.len() as f64 * if usual.contains(&bin) { 1.0 } else { PRIOR_TAIL }
        };
        let mut counts: [f64; BINS] = std::array::from_fn(prior);
        for bin in lengths.iter().map(|&length| bin_of(length)) {
            // Each length counts for its neighbours too, so that a few introns give a smooth curve.
            let smoothing = [1.0, 2.0, 4.0, 2.0, 1.0].map(|weight| weight / 10.0);
            counts[bin - 2..].iter_mut().zip(smoothing).for_each(|(count, weight)| *count += weight);
        }
        let total = PRIOR_INTRONS + lengths.len() as f64;
        let width = |bin: usize| 2_f64.powi(bin as i32 / 4 - 2);
        let percentile = |percent: usize| lengths.get(lengths.len() * percent / 100).copied();
        let long = percentile(95).filter(|_| lengths.len() >= FEWEST_FOR_LIMIT);
        let learned_limit = long.map(|long| LIMIT_FACTOR * long);
        // A much longer intron would pass over other genes, so the tail falls exponentially.
        let beyond_usual = |bin: usize| {
            long.map_or(0.0, |long| (width(bin) * (4 + bin % 4) as f64 / long as f64 - 4.0).clamp(0.0, 100.0))
        };
        let has_tiny = percentile(5).is_some_and(|length| length < USUAL_SHORTEST);
        let costs =
            std::array::from_fn(|bin| nats((total * width(bin) / counts[bin]).ln() + beyond_usual(bin)));
        IntronLengths {
            costs,
            least_cost: costs[bin_of(SHORTEST_INTRON)..].iter().copied().fold(i32::MAX, i32::min),
            opening: nats(((coding as f64 + PRIOR_INTRONS * USUAL_SPACING) / total).ln()),
            shortest: if has_tiny { SHORTEST_INTRON } else { USUAL_SHORTEST },
            longest: learned_limit.unwrap_or(USUAL_MAX_INTRON).clamp(LONGEST_INSERTION, HIGHEST_LIMIT),
            median: percentile(50).unwrap_or(1000),
        }
    }

    /// The cost of an intron's having this length.
    #[inline]
    pub fn cost(&self, length: usize) -> i32 {
        self.costs[bin_of(length)]
    }
}
