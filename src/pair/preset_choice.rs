//! `--preset auto`: the preset that suits a pair, or a family. `docs/accuracy.md` has the measurements.

use bio::alphabets::dna::revcomp;

use super::sketch::Sketch;
use crate::scoring::Preset;

/// From here up, `close` is the more accurate.
const CLOSE_IDENTITY: f64 = 0.96;

/// The preset for a pair that matches like this, or not at all.
pub fn for_pair(sketch: Option<&Sketch>) -> Preset {
    if sketch.is_some_and(|sketch| sketch.identity >= CLOSE_IDENTITY) {
        Preset::Close
    } else {
        Preset::Distant
    }
}

/// `close` harms a distant pair far more than `distant` does a close one, so it takes all members to be
/// close to the longest. Their order plays no part.
pub fn for_family<'a>(mut members: impl Iterator<Item = &'a [u8]> + Clone, both_strands: bool) -> Preset {
    let Some(longest) = members.clone().max_by_key(|&bases| (bases.len(), bases)) else {
        return Preset::Distant;
    };
    let is_close = |bases: &[u8]| for_pair(Sketch::new([longest, bases]).as_ref()) == Preset::Close;
    let all_close = members.all(|bases| is_close(bases) || (both_strands && is_close(&revcomp(bases))));
    if all_close { Preset::Close } else { Preset::Distant }
}
