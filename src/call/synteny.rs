//! Gene order as evidence. An ortholog mostly keeps its neighbours, and a paralog has other neighbours.
//!
//! The order of the references is taken for their order in their own genome, if the query genome bears that out.

use crate::coord::Place;

/// So many genes on each side of a locus are its neighbours.
const NEIGHBOURS: usize = 4;
/// Two references are neighbours if at most so many genes lie between them.
const NEAR: usize = 8;
/// With fewer genes than this, chance makes too many of them neighbours.
const FEWEST_GENES: usize = 100;

/// The best locus of a gene.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Marker {
    pub sequence: usize,
    pub place: Place,
    pub gene: usize,
}

pub struct Synteny {
    /// In the genome's order; none if gene order tells nothing.
    markers: Vec<Marker>,
}

impl Synteny {
    pub fn new(mut markers: Vec<Marker>) -> Synteny {
        markers.sort_unstable();
        let synteny = Synteny { markers };
        let verdicts = Vec::from_iter(synteny.markers.iter().filter_map(|&marker| synteny.is_kept(marker)));
        let is_telling = verdicts.len() >= FEWEST_GENES
            && 2 * verdicts.iter().filter(|&&is_kept| is_kept).count() > verdicts.len();
        if is_telling { synteny } else { Synteny { markers: Vec::new() } }
    }

    /// How near a gene at a place is to its usual neighbours: the sum, over the place's neighbours, of how much nearer
    /// than [`NEAR`] their references are. None if the place has under two neighbours.
    pub fn support(&self, own: Marker) -> Option<usize> {
        let middle = self
            .markers
            .partition_point(|marker| (marker.sequence, marker.place) < (own.sequence, own.place));
        let is_other = |marker: &&Marker| {
            marker.gene != own.gene && 2 * marker.place.overlap(own.place) < own.place.length()
        };
        let is_on_sequence = |marker: &&Marker| marker.sequence == own.sequence;
        let before =
            self.markers[..middle].iter().rev().take_while(is_on_sequence).filter(is_other).take(NEIGHBOURS);
        let after =
            self.markers[middle..].iter().take_while(is_on_sequence).filter(is_other).take(NEIGHBOURS);
        let nearness = Vec::from_iter(
            before.chain(after).map(|marker| (NEAR + 1).saturating_sub(marker.gene.abs_diff(own.gene))),
        );
        (nearness.len() >= 2).then(|| nearness.iter().sum())
    }

    /// Whether a gene at a place has kept some of its neighbours; none if that cannot be told.
    pub fn is_kept(&self, own: Marker) -> Option<bool> {
        self.support(own).map(|support| support > 0)
    }

    /// The sequence and the stretch between the genes before and after a gene in the references' order. For the first or
    /// the last of the references, as in a virus, the stretch goes from its neighbour to the end of the sequence.
    pub fn expected_place(markers: &[Option<Marker>], gene: usize) -> Option<(usize, Place)> {
        let before = Vec::from_iter(markers[..gene].iter().rev().take(NEAR).flatten());
        let after = Vec::from_iter(markers[gene + 1..].iter().take(NEAR).flatten());
        let (one, other, [first, last]) = match (&before[..], &after[..]) {
            ([one, ..], [other, ..]) => {
                let (left, right) = (one.min(other).place, one.max(other).place);
                (one, other, [left.last.min(right.first), right.first])
            }
            ([near, far, ..], []) | ([], [near, far, ..]) => (
                near,
                far,
                if near > far { [near.place.last, usize::MAX / 2] } else { [1, near.place.first] },
            ),
            _ => return None,
        };
        (one.sequence == other.sequence).then_some((one.sequence, Place { first, last }))
    }
}
