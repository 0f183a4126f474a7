//! A gene whose exons lie on several contigs. Each part alone looks truncated, if its contig ends far inside an intron.

use super::lesions::{Kind, Lesion};
use super::locus::Locus;
use super::status::{Doubt, Status};
use crate::coord::Place;
use crate::seq::Strand;

/// The parts of one gene differ less than this in their amino-acid identity.
const ALIKE: f64 = 0.2;

/// Stops counting each truncation whose missing part is on another sequence, within an intron's reach of both ends.
/// The loci are those of one reference.
pub fn excuse_parted_gene(loci: &mut [Locus], max_intron: usize) {
    for index in 0..loci.len() {
        let is_excused = |lesion: &Lesion| {
            let goes_on = |other: &Locus| match lesion.is_missing_start() {
                true => is_continued(other, &loci[index], max_intron),
                false => is_continued(&loci[index], other, max_intron),
            };
            lesion.kind == Kind::Truncation && loci.iter().any(goes_on)
        };
        let counts =
            Vec::from_iter(loci[index].lesions.iter().map(|lesion| lesion.is_counted && !is_excused(lesion)));
        let locus = &mut loci[index];
        locus
            .lesions
            .iter_mut()
            .zip(&counts)
            .for_each(|(lesion, &is_counted)| lesion.is_counted = is_counted);
        if locus.status == Status::Disrupted && !counts.contains(&true) {
            (locus.status, locus.doubt) = (Status::Partial, Some(Doubt::ContigEnd));
        }
    }
}

fn is_continued(earlier: &Locus, later: &Locus, max_intron: usize) -> bool {
    let [one, other] = [earlier, later].map(|locus| locus.mapping.reference_span());
    earlier.sequence.rank != later.sequence.rank
        && one.start < other.start
        && 4 * one.overlap(other) < one.len().min(other.len())
        && (earlier.mapping.identity - later.mapping.identity).abs() < ALIKE
        && flanks(earlier)[1] + flanks(later)[0] < max_intron
}

/// The nucleotides of its strand before a locus, and after it.
fn flanks(locus: &Locus) -> [usize; 2] {
    let Place { first, last } = locus.place();
    let [left, right] = [first - 1, locus.sequence.length.saturating_sub(last)];
    if locus.mapping.strand == Strand::Forward { [left, right] } else { [right, left] }
}
