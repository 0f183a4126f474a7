//! `--preset auto`: the preset that suits a pair, or a family. `docs/benchmarks/accuracy.md` has the
//! measurements.

use bio::alphabets::dna::revcomp;

use super::refine::{self, Ladder};
use super::sketch::Sketch;
use crate::alignment::{Alignment, Block};
use crate::scoring::{Preset, Scheme};
use crate::seq::nucleotide::{differs, matches};

/// The `close` preset is the more accurate when at most one column in this many differs.
const CLOSE_SPACING: usize = 25;
/// An ungapped hit can run past a gap by chance, and so gain up to about this many false mismatches.
const FALSE_MISMATCHES: usize = 5;
/// Both presets align what the sketch has paired in the same way. The choice of preset therefore matters only if the
/// sketch leaves unpaired at least `LEAST_UNPAIRED` nucleotides of the shorter sequence, and at least one in
/// `UNPAIRED_SPACING`.
const LEAST_UNPAIRED: usize = 20;
const UNPAIRED_SPACING: usize = 40;
/// A close relative longer than this has a stretch without gaps that the sketch cannot miss.
const LONGEST_UNSEEN: usize = 400;
/// A pair whose lengths multiply to at most this has too few k-mers to judge by, and is cheap to align under both
/// presets.
const LARGEST_TINY: usize = 1 << 16;
/// A close pair needs at least this many matches. Unrelated sequences get fewer from their start codon, their stop
/// codon and two chance k-mers. Long unrelated sequences match in under a tenth of their length.
const FEWEST_MATCHES: usize = 24;

fn is_close(same: usize, different: usize) -> bool {
    CLOSE_SPACING * different <= same + different
}

/// The preset for a pair with this sketch. A pair with no sketch gets `distant`.
pub fn by_sketch(sketch: Option<&Sketch>) -> Preset {
    sketch.map_or(Preset::Distant, |sketch| by_counts(sketch.same, sketch.different))
}

/// The preset for a pair with `same` matches, and `different` mismatches and gaps.
pub fn by_counts(same: usize, different: usize) -> Preset {
    if is_close(same, different) { Preset::Close } else { Preset::Distant }
}

/// Whether a pair that the sketch takes for distant may be close, but short or rich in gaps.
pub fn is_in_doubt(sketch: Option<&Sketch>, bases: [&[u8]; 2]) -> bool {
    let [shorter, longer] = if bases[0].len() <= bases[1].len() { bases } else { [bases[1], bases[0]] };
    let Some(sketch @ &Sketch { same, different, .. }) = sketch else {
        return shorter.len() * longer.len() <= LARGEST_TINY
            || (shorter.len() <= LONGEST_UNSEEN && share_a_rare_kmer(shorter, longer));
    };
    !is_close(same, different)
        && is_close(same, different.saturating_sub(FALSE_MISMATCHES * sketch.pieces()))
        && sketch.paired() + LEAST_UNPAIRED.max(shorter.len() / UNPAIRED_SPACING) <= shorter.len()
}

/// Whether two sequences share a k-mer. The length k is chosen so that at most about a fifth of unrelated pairs of
/// these lengths share a k-mer.
fn share_a_rare_kmer(shorter: &[u8], longer: &[u8]) -> bool {
    let length = ((5.0 * shorter.len() as f64 * longer.len() as f64).log(4.0).ceil() as usize).clamp(1, 16);
    let kmers = |bases: &[u8]| {
        let rolled = bases.iter().scan(0_u32, |kmer, letter| {
            *kmer = (*kmer << 2 | u32::from(letter >> 1 & 3)) & u32::MAX >> (32 - 2 * length);
            Some(*kmer)
        });
        rolled.skip(length - 1).collect::<Vec<_>>()
    };
    let (own, mut may_be_own) = (kmers(shorter), [false; 1 << 12]);
    own.iter().for_each(|&kmer| may_be_own[kmer as usize % (1 << 12)] = true);
    kmers(longer).iter().any(|kmer| may_be_own[*kmer as usize % (1 << 12)] && own.contains(kmer))
}

/// The result of aligning a pair under one preset, after refinement.
pub struct Trial<'a> {
    pub refined: Alignment<'a>,
    /// The log odds of homology.
    pub log_odds: i32,
    pub is_close: bool,
}

impl<'a> Trial<'a> {
    pub fn new(optimum: &Alignment<'a>, scheme: &Scheme, ladder: &Ladder) -> Self {
        let (refined, bases) = (refine::refined(optimum, scheme, ladder), optimum.cds.map(|cds| cds.bases));
        let blocks: Vec<_> = refined.path.blocks().collect();
        let (same, different) =
            (Block::count_all(&blocks, bases, matches), Block::count_all(&blocks, bases, differs));
        let fewest = FEWEST_MATCHES.max(bases[0].len().min(bases[1].len()) / 10);
        Trial {
            log_odds: refine::log_odds(&refined, scheme.ends, ladder),
            is_close: same >= fewest && is_close(same, different),
            refined,
        }
    }
}

/// The preset for a whole family. `close` is chosen only if every member is close to the longest, because `close` harms
/// a distant pair far more than `distant` harms a close pair. The order of the members does not matter.
pub fn for_family<'a>(mut members: impl Iterator<Item = &'a [u8]> + Clone, both_strands: bool) -> Preset {
    let Some(longest) = members.clone().max_by_key(|&bases| (bases.len(), bases)) else {
        return Preset::Distant;
    };
    let is_close = |bases: &[u8]| by_sketch(Sketch::new([longest, bases]).as_ref()) == Preset::Close;
    let all_close = members.all(|bases| is_close(bases) || (both_strands && is_close(&revcomp(bases))));
    if all_close { Preset::Close } else { Preset::Distant }
}
