//! A gene that was found in parts, because its exons lie on several contigs or beyond an unusually long intron. Each
//! part alone looks truncated.

use super::lesions::{Kind, Lesion};
use super::locus::Locus;
use super::status::{Doubt, Status};
use crate::coord::Place;
use crate::seq::Strand;

/// The parts of one gene differ less than this in their amino-acid identity.
const ALIKE: f64 = 0.2;

/// Stops counting each truncation whose missing part is another locus, if one intron could join the two. `reaches` has
/// the longest such intron across the ends of two sequences, and within one. The loci are those of one reference.
pub fn excuse_parted_gene(loci: &mut [Locus], reaches: [usize; 2]) {
    for index in 0..loci.len() {
        let doubt_about = |lesion: &Lesion| {
            let mut others = loci.iter().filter(|_| lesion.kind == Kind::Truncation);
            others.find_map(|other| match lesion.is_missing_start() {
                true => parting(other, &loci[index], reaches),
                false => parting(&loci[index], other, reaches),
            })
        };
        let (doubts, locus) = (Vec::from_iter(loci[index].lesions.iter().map(doubt_about)), &mut loci[index]);
        locus
            .lesions
            .iter_mut()
            .zip(&doubts)
            .for_each(|(lesion, doubt)| lesion.is_counted &= doubt.is_none());
        if locus.status == Status::Disrupted && locus.main_lesion().is_none() {
            (locus.status, locus.doubt) = (Status::Partial, doubts.into_iter().flatten().next());
        }
    }
}

/// What parts two loci, if the later continues the earlier.
fn parting(earlier: &Locus, later: &Locus, [across, within]: [usize; 2]) -> Option<Doubt> {
    let [one, other] = [earlier, later].map(|locus| locus.mapping.reference_span());
    let is_continued = one.start < other.start
        && 4 * one.overlap(other) < one.len().min(other.len())
        && (earlier.mapping.identity - later.mapping.identity).abs() < ALIKE;
    let ([_, after], [before, _]) = (flanks(earlier), flanks(later));
    if earlier.sequence.rank != later.sequence.rank {
        return (is_continued && after + before < across).then_some(Doubt::ContigEnd);
    }
    let between = (after + before)
        .checked_sub(earlier.sequence.length)
        .filter(|_| earlier.mapping.strand == later.mapping.strand);
    (is_continued && between.is_some_and(|length| (across..within).contains(&length)))
        .then_some(Doubt::EndNotFound)
}

/// The nucleotides of its strand before a locus, and after it.
fn flanks(locus: &Locus) -> [usize; 2] {
    let Place { first, last } = locus.place();
    let [left, right] = [first - 1, locus.sequence.length.saturating_sub(last)];
    if locus.mapping.strand == Strand::Forward { [left, right] } else { [right, left] }
}
