//! What an annotated reference's own introns say of where its exons lie in a close relative.

use crate::alignment::{Block, Side};
use crate::seq::Junction;

/// The exons that have no anchor's middle, each where it would lie if the introns from the nearest anchor on had
/// kept their lengths.
pub fn expected_exons(junctions: &[Junction], length: usize, anchors: &[Block]) -> Vec<Block> {
    let with_introns = |position: usize| {
        let earlier = junctions.iter().take_while(|known| known.position <= position);
        position + earlier.map(|known| known.length).sum::<usize>()
    };
    let edges =
        Vec::from_iter([0].into_iter().chain(junctions.iter().map(|known| known.position)).chain([length]));
    let expected = |exon: &[usize]| {
        let middle = |anchor: &&Block| anchor.at(anchor.length / 2);
        let [a, b] = middle(
            &anchors
                .iter()
                .min_by_key(|anchor| middle(anchor)[Side::A].abs_diff(exon[0].midpoint(exon[1])))?,
        );
        let start = (b + with_introns(exon[0])).checked_sub(with_introns(a))?;
        Some(Block { start: [exon[0], start], length: exon[1] - exon[0] })
            .filter(|_| !(exon[0]..exon[1]).contains(&a))
    };
    edges.windows(2).filter(|_| !junctions.is_empty()).filter_map(expected).collect()
}
