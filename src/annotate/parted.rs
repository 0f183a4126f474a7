//! A gene whose exons lie on several contigs. One of them alone looks truncated, if it ends far inside an intron.

use super::Annotator;
use super::locus::{Locus, Place, Status};
use crate::changes::Lesion;
use crate::scan::shared;
use crate::seq::Strand;

/// The parts of one gene differ less than this in their shares of equal amino acids.
const ALIKE: f64 = 0.2;

impl Annotator<'_> {
    /// Withdraws each truncation whose missing part is on another sequence, within an intron's reach of both ends.
    pub(super) fn excuse_parted(&self, loci: &mut [Locus]) {
        loci.sort_by_key(|locus| locus.reference);
        for own in loci.chunk_by_mut(|x, y| x.reference == y.reference) {
            for index in 0..own.len() {
                let is_excused = |lesion: &Lesion| {
                    let goes_on = |other: &Locus| match lesion.position {
                        0 => self.is_continued(other, &own[index]),
                        _ => self.is_continued(&own[index], other),
                    };
                    lesion.kind == Lesion::TRUNCATION && own.iter().any(goes_on)
                };
                let left =
                    Vec::from_iter(own[index].lesions.iter().copied().filter(|lesion| !is_excused(lesion)));
                if left.is_empty() && !own[index].lesions.is_empty() {
                    own[index].status = Status::Partial;
                }
                own[index].lesions = left;
            }
        }
    }

    fn is_continued(&self, earlier: &Locus, later: &Locus) -> bool {
        let [one, other] = [earlier, later].map(Locus::paired_span);
        earlier.sequence.rank != later.sequence.rank
            && one.start < other.start
            && 4 * shared(&one, &other) < one.len().min(other.len())
            && (earlier.likeness - later.likeness).abs() < ALIKE
            && flanks(earlier)[1] + flanks(later)[0] < self.max_intron(earlier.reference)
    }
}

/// The nucleotides of its strand before a locus, and after it.
fn flanks(locus: &Locus) -> [usize; 2] {
    let Place { first, last } = locus.place();
    let [left, right] = [first - 1, locus.sequence.length.saturating_sub(last)];
    if locus.strand == Strand::Forward { [left, right] } else { [right, left] }
}
