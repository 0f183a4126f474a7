//! The exact pairwise alignments that show where sequences disagree on the frame.

use std::cmp::Reverse;
use std::collections::BTreeSet;

use anyhow::Result;
use rayon::prelude::*;

use crate::alignment::Block;
use crate::analysis::Symmetric;
use crate::engine::Goal;
use crate::msa::family::{Family, by_distance};
use crate::pair::{Aligner, Settings};
use crate::scoring::threshold;
use crate::seq::Record;
use crate::seq::reading_frame::most_open;

/// The number of partners that each sequence chooses, and the most that it keeps, including the sequences that chose
/// it.
const CHOSEN: usize = 4;
const MOST_HEARD: usize = 12;

/// Another sequence of the family, and the pairwise alignment in which that sequence is B.
pub struct Partner {
    pub index: usize,
    pub blocks: Vec<Block>,
    /// The weight of the partner's evidence on the frame.
    pub weight: f32,
}

/// Chooses a sequence's partners. Near neighbours locate a frameshift best, but may share it. So the other sequences
/// are split into rings of increasing distance, and the most intact sequence of each ring is chosen.
fn choose(own: usize, distances: &Symmetric, openness: &[usize]) -> Vec<usize> {
    let others = by_distance(distances, own);
    let (mut chosen, mut start) = (Vec::new(), 0);
    for ring in 0..CHOSEN {
        let end = (others.len() as f64).powf((ring as f64 / (CHOSEN - 1) as f64).sqrt()).round() as usize;
        let end = end.max(start + 1).min(others.len());
        chosen.extend(others[start..end].iter().copied().min_by_key(|&other| Reverse(openness[other])));
        start = end;
    }
    chosen
}

/// Aligns each sequence with a few partners, and keeps the alignments that score above chance. Each sequence is read in
/// the frame with its longest stop-free stretch. A row of an existing alignment chooses no partners.
pub fn align(family: &Family, settings: &Settings) -> Result<Vec<Vec<Partner>>> {
    let Family { sequences, distances, .. } = family;
    let readings = sequences.iter().map(|bases| most_open(bases, settings.code()));
    let (heads, openness): (Vec<_>, Vec<_>) = readings.map(|(cds, open)| (cds.head(), open)).unzip();
    let choose = |own: usize| if family.is_old(own) { Vec::new() } else { choose(own, distances, &openness) };
    let chosen: Vec<_> = (0..sequences.len()).into_par_iter().map(choose).collect();
    let each =
        chosen.iter().enumerate().flat_map(|(x, others)| others.iter().map(move |&y| [x.min(y), x.max(y)]));
    let pairs = Vec::from_iter(each.collect::<BTreeSet<_>>());

    let align_pair = |aligner: &mut Aligner, pair: &[usize; 2]| {
        let [a, b] = pair.map(|index| Record::unnamed(&sequences[index][heads[index]..]));
        aligner.report([&a, &b], Goal::Path, |report| {
            let is_related = report.score >= threshold(a.bases.len(), b.bases.len());
            let widened = |block: Block| Block {
                start: [0, 1].map(|side| block.start[side] + heads[pair[side]]),
                ..block
            };
            is_related.then(|| report.alignment().path.blocks().map(widened).collect::<Vec<_>>())
        })
    };
    let found: Vec<_> =
        pairs.par_iter().map_init(|| Aligner::new(settings, None), align_pair).collect::<Result<_>>()?;

    let mut partners = Vec::from_iter(sequences.iter().map(|_| Vec::new()));
    for ([a, b], blocks) in
        pairs.into_iter().zip(found).filter_map(|(pair, blocks)| Some((pair, blocks.flatten()?)))
    {
        let swapped = blocks.iter().map(|block| block.swapped()).collect();
        partners[b].push(Partner { index: a, weight: family.say(a, b), blocks: swapped });
        partners[a].push(Partner { index: b, weight: family.say(b, a), blocks });
    }
    for (partners, chosen) in partners.iter_mut().zip(&chosen) {
        partners.sort_by_key(|partner| (!chosen.contains(&partner.index), Reverse(openness[partner.index])));
        partners.truncate(MOST_HEARD);
    }
    Ok(partners)
}
