//! Anchors that only show that a reference has a piece of a repeat, as many a human gene has of an Alu.

use std::cmp::Reverse;
use std::ops::Range;

use super::anchor::Anchor;
use super::params::REPEAT_DEPTH;

/// Takes from one reference's anchors what the crowd of a repeat's copies scores as well. The gene's own exon matches
/// better than that crowd, and keeps the difference.
///
/// `is_whole_read` tells an anchor that covers most of its query. Deep reads are no repeat.
pub fn discount_repeats(
    anchors: &mut [Anchor],
    reference_length: usize,
    is_whole_read: impl Fn(&Anchor) -> bool,
) {
    if anchors.len() <= REPEAT_DEPTH {
        return;
    }
    let codons = |anchor: &Anchor| anchor.hit.on_reference.0 / 3..anchor.hit.reference_span().end.0 / 3;
    let mut counted =
        Vec::from_iter(anchors.iter().filter(|anchor| !anchor.is_echo && !is_whole_read(anchor)));
    // The units of a repeat inside one gene are no copies in the genome.
    counted.dedup_by_key(|anchor| (anchor.query, anchor.strand, anchor.orf));
    let mut depths = vec![0; reference_length / 3 + 1];
    counted.iter().for_each(|anchor| depths[codons(anchor)].iter_mut().for_each(|depth| *depth += 1));
    // A gene may have many copies, so those raise the bar, up to a limit.
    let median = *depths.select_nth_unstable(reference_length / 6).1;
    let crowd = REPEAT_DEPTH * (1 + median.min(REPEAT_DEPTH));
    if depths.iter().all(|&depth| depth <= crowd) {
        return;
    }
    counted.sort_by_key(|anchor| (Reverse(anchor.score), anchor.hit.length));
    let mut crowd_scores = vec![0.0; depths.len()];
    depths.fill(0);
    for anchor in counted {
        for codon in codons(anchor) {
            depths[codon] += 1;
            if depths[codon] == crowd {
                crowd_scores[codon] = f64::from(anchor.score) / codons(anchor).len() as f64;
            }
        }
    }
    let is_crowded = |codons: Range<usize>| {
        2 * depths[codons.clone()].iter().filter(|&&depth| depth >= crowd).count() > codons.len()
    };
    let is_all_repeat = is_crowded(0..depths.len());
    for anchor in anchors {
        anchor.score -= crowd_scores[codons(anchor)].iter().sum::<f64>() as i32;
        anchor.is_repeat = !is_all_repeat && is_crowded(codons(anchor));
    }
}
