//! `--strand auto`: which sequences to turn, so that the family reads one way.

use std::cmp::Reverse;

use anyhow::Result;
use bio::alphabets::dna::revcomp;
use rayon::prelude::*;

use crate::engine::Goal;
use crate::pair::{Aligner, Settings};
use crate::scan::threshold;
use crate::scoring::{Preset, Score};
use crate::seq::reading_frame::{longest_open_stretch, most_open_frame};
use crate::seq::{Cds, Strand};

/// How many sequences the others may be compared with.
const MOST_ANCHORS: usize = 12;

/// Each sequence follows the first anchor that it surely matches, or else the one that it matches best.
pub fn choose(sequences: &[&[u8]], settings: &Settings) -> Result<Vec<Strand>> {
    let (code, weights) = (settings.code(), settings.costing.weights(Some(Preset::Distant)));
    let reversed: Vec<_> = sequences.iter().map(|&bases| revcomp(bases)).collect();
    let both =
        |(&forward, reverse)| [forward, reverse].map(|bases| Cds::new(bases, most_open_frame(bases, code)));
    let cds: Vec<_> = sequences.iter().zip(reversed.iter().map(Vec::as_slice)).map(both).collect();
    let open: Vec<_> = cds.iter().map(|both| both.map(|cds| longest_open_stretch(cds, code))).collect();
    let mut anchors = Vec::from_iter(0..cds.len());
    anchors.sort_by_key(|&index| Reverse(open[index][0].max(open[index][1])));

    // For each sequence, its best score so far, whether that is beyond chance, and whether to turn it.
    let mut best = vec![(Score(-1), false, false); cds.len()];
    best[anchors[0]].1 = true;
    for _ in 0..MOST_ANCHORS {
        let Some(place) = anchors.iter().position(|&index| best[index].1) else { break };
        let anchor = anchors.remove(place);
        let anchor = cds[anchor][usize::from(best[anchor].2)];
        let doubtful = best.par_iter_mut().zip(&cds).filter(|(best, _)| !best.1);
        doubtful.try_for_each_init(
            || Aligner::new(settings, None),
            |aligner, (best, both)| -> Result<()> {
                for (&own, is_turned) in both.iter().zip([false, true]) {
                    if let Some(found) =
                        aligner.optimum([anchor, own], weights, Goal::Score, Some(best.0 + Score(1)))?
                    {
                        let chance = threshold(own.bases.len(), MOST_ANCHORS * anchor.bases.len());
                        *best = (found.score, found.score >= chance, is_turned);
                    }
                }
                Ok(())
            },
        )?;
    }

    // The coding strand is the more open. Where both are about as open, most of the input is right.
    let total = |flip: bool| {
        open.iter().zip(&best).map(|(open, best)| open[usize::from(best.2 != flip)]).sum::<usize>()
    };
    let is_mostly_turned = 2 * best.iter().filter(|best| best.2).count() > best.len();
    let flip = is_mostly_turned != (4 * total(!is_mostly_turned) > 5 * total(is_mostly_turned));
    let strand = |(&(_, is_sure, is_turned), open): (&(Score, bool, bool), &[usize; 2])| {
        let is_plain = !is_sure && open[0].max(open[1]) > 2 * open[0].min(open[1]);
        if if is_plain { open[1] > open[0] } else { is_turned != flip } {
            Strand::Reverse
        } else {
            Strand::Forward
        }
    };
    Ok(best.iter().zip(&open).map(strand).collect())
}
