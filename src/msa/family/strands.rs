//! `--strand auto`: chooses which sequences to reverse-complement, so that the whole family is on one strand.

use std::cmp::Reverse;

use anyhow::Result;
use bio::alphabets::dna::revcomp;
use rayon::prelude::*;

use super::Given;
use crate::engine::{Goal, Solution};
use crate::pair::{Aligner, Settings};
use crate::scoring::{Preset, Score, threshold};
use crate::seq::Strand;
use crate::seq::reading_frame::most_open;

/// The most sequences that serve as anchors, against which the other sequences are oriented.
const MOST_ANCHORS: usize = 12;

/// A sequence's best match with an anchor so far.
#[derive(Clone, Copy)]
struct Vote {
    score: Score,
    /// Whether the score is above chance.
    is_sure: bool,
    is_turned: bool,
}

/// Orients each sequence by the first anchor that it matches above chance, or else by the anchor that it matches best.
/// Rows of an existing alignment keep their strand, and are the first anchors.
pub fn choose(given: &[Given], settings: &Settings) -> Result<Vec<Strand>> {
    let sequences = Vec::from_iter(given.iter().map(|own| own.bases));
    let (code, weights) = (settings.code(), settings.costing.weights(Some(Preset::Distant)));
    let reversed: Vec<_> = sequences.iter().map(|&bases| revcomp(bases)).collect();
    let read = |(&forward, reverse)| {
        let both = [forward, reverse].map(|bases| most_open(bases, code));
        (both.map(|(cds, _)| cds), both.map(|(_, open)| open))
    };
    let (cds, open): (Vec<_>, Vec<_>) =
        sequences.iter().zip(reversed.iter().map(Vec::as_slice)).map(read).unzip();
    let mut anchors = Vec::from_iter(0..cds.len());
    anchors
        .sort_by_key(|&index| Reverse((given[index].old_row.is_some(), open[index][0].max(open[index][1]))));

    let first_vote =
        |own: &Given| Vote { score: Score(-1), is_sure: own.old_row.is_some(), is_turned: false };
    let mut votes = Vec::from_iter(given.iter().map(first_vote));
    votes[anchors[0]].is_sure = true;
    for _ in 0..MOST_ANCHORS {
        let Some(place) = anchors.iter().position(|&index| votes[index].is_sure) else { break };
        let anchor = anchors.remove(place);
        let anchor = cds[anchor][usize::from(votes[anchor].is_turned)];
        let doubtful = votes.par_iter_mut().zip(&cds).filter(|(vote, _)| !vote.is_sure);
        doubtful.try_for_each_init(
            || Aligner::new(settings, None),
            |aligner, (vote, both)| -> Result<()> {
                for (&own, is_turned) in both.iter().zip([false, true]) {
                    let least = Some(vote.score + Score(1));
                    if let Some(Solution { score, .. }) =
                        aligner.optimum([anchor, own], weights, Goal::Score, least)?
                    {
                        let chance = threshold(own.bases.len(), MOST_ANCHORS * anchor.bases.len());
                        *vote = Vote { score, is_sure: score >= chance, is_turned };
                    }
                }
                Ok(())
            },
        )?;
    }
    Ok(coding_strands(&votes, &open, given.iter().all(|own| own.old_row.is_none())))
}

/// Chooses the coding strand of each sequence, since the votes only make the sequences agree with each other. `open`
/// holds the length of each sequence's longest stop-free stretch on each strand.
fn coding_strands(votes: &[Vote], open: &[[usize; 2]], may_flip: bool) -> Vec<Strand> {
    // The coding strand has the longer stop-free stretches. If the two strands are about equal, most of the input is
    // assumed to be on the coding strand.
    let total = |flip: bool| {
        open.iter().zip(votes).map(|(open, vote)| open[usize::from(vote.is_turned != flip)]).sum::<usize>()
    };
    let is_mostly_turned = 2 * votes.iter().filter(|vote| vote.is_turned).count() > votes.len();
    let flip = may_flip && is_mostly_turned != (4 * total(!is_mostly_turned) > 5 * total(is_mostly_turned));
    let strand = |(vote, &[forward, reverse]): (&Vote, &[usize; 2])| {
        let is_plain = !vote.is_sure && forward.max(reverse) > 2 * forward.min(reverse);
        let is_reverse = if is_plain { reverse > forward } else { vote.is_turned != flip };
        if is_reverse { Strand::Reverse } else { Strand::Forward }
    };
    votes.iter().zip(open).map(strand).collect()
}
