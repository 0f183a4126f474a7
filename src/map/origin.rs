//! A gene across the origin of a circular sequence. Few files say which sequences are circular, so the gene itself may
//! show it: its two parts meet at the origin without a gap.

use super::anchor::Ungapped;
use super::chain::Chain;
use super::species::Species;
use super::{Mapper, Mapping, Query};
use crate::coord::{Span, StrandPos};

/// In nucleotides: so much of each end is joined, besides the length of the reference.
const JOINED: usize = 20_000;
/// In nucleotides: what must be aligned on each side of the origin, without a gap, to show a circle.
const FEWEST_ACROSS: usize = 15;
/// The score that the lesser part must add. Chance gives that to under one end in ten thousand.
const CONVINCING: i32 = 30;

/// Whether a header says `circular`, as those of NCBI and of assemblers do, or denies it. None if it does neither.
fn declared_circularity(header: &str) -> Option<bool> {
    let header = header.to_ascii_lowercase();
    let affirms = |(start, word): (usize, &str)| {
        let (before, after) =
            (header[..start].trim_end_matches([' ', '-', '_']), &header[start + word.len()..]);
        let value =
            after.trim_start().strip_prefix(['=', ':']).map(|value| value.trim_start_matches([' ', '"']));
        let is_negated = ["non", "not", "un"].iter().any(|prefix| before.ends_with(prefix));
        !is_negated && !value.is_some_and(|value| value.starts_with(['f', 'n', '0']))
    };
    header.match_indices("circular").map(affirms).max()
}

impl Mapper<'_> {
    /// The mapping of a chain that goes on across the origin, if that is better than `linear`, which ends there.
    pub(super) fn map_across_origin(
        &self,
        query: &Query,
        chain: &Chain,
        linear: &Mapping,
        species: &Species,
    ) -> Option<Mapping> {
        let (bases, gene) = (query.on(chain.strand), self.references[chain.reference].len());
        let (length, joined, span) =
            (bases.len(), bases.len().min(JOINED + gene), chain.strand_span().range());
        let [lacks_start, lacks_end] =
            [linear.reference_span().start.0, gene - linear.reference_span().end.0];
        let is_at_start = lacks_start + (length - span.end) > lacks_end + span.start;
        let (lacking, distance) =
            if is_at_start { (lacks_start, span.start) } else { (lacks_end, length - span.end) };
        let declared = declared_circularity(&query.record.header);
        let is_circular = declared == Some(true);
        if declared == Some(false) {
            return None;
        }
        if distance > gene || span.len() + distance > joined || (lacking < FEWEST_ACROSS && !is_circular) {
            return None;
        }
        let ring = [&bases[length - joined..], &bases[..joined]].concat();
        let moved = |anchor: &Ungapped| Ungapped {
            on_strand: StrandPos(anchor.on_strand.0 + joined - if is_at_start { 0 } else { length }),
            ..*anchor
        };
        let on_ring = Chain {
            anchors: chain.anchors.iter().map(moved).collect(),
            room: Span::new(StrandPos(0), ring.len()),
            ..*chain
        };
        let mut mapping = self.align_on(&ring, &on_ring, species)?;

        let aligned = Vec::from_iter(mapping.transcript.on_strand(mapping.transcript.aligned_span()));
        let (start, end) = (aligned[0].1.start.0, aligned[aligned.len() - 1].1.end.0);
        let is_across = |run: &Ungapped| {
            run.on_strand.0 + FEWEST_ACROSS <= joined && joined + FEWEST_ACROSS <= run.strand_span().end.0
        };
        let is_better = match is_circular {
            true => mapping.score >= linear.score,
            false => mapping.codons.iter().any(is_across) && mapping.score >= linear.score + CONVINCING,
        };
        // A protein's stop codon may be all that lies beyond the origin.
        if !is_better || start >= joined || end + 3 <= joined || end - start > length {
            return None;
        }
        let shift = length - joined;
        mapping
            .transcript
            .exons
            .iter_mut()
            .for_each(|exon| *exon = Span::new(exon.start + shift, exon.len()));
        let parted = |run: Ungapped| {
            let before = (joined.saturating_sub(run.on_strand.0) / 3 * 3).min(run.length);
            let skipped = joined.saturating_sub(run.on_strand.0).next_multiple_of(3).min(run.length);
            let after = run.within(Span { start: run.on_strand + skipped, end: run.strand_span().end });
            [
                Ungapped { on_strand: run.on_strand + shift, length: before, ..run },
                Ungapped { on_strand: StrandPos(after.on_strand.0.saturating_sub(joined)), ..after },
            ]
        };
        mapping.codons = mapping.codons.into_iter().flat_map(parted).filter(|run| run.length > 0).collect();
        Some(mapping)
    }
}

#[cfg(test)]
mod tests {
    use super::declared_circularity;

    #[test]
    fn a_header_may_deny_that_it_is_circular() {
        for header in ["c1 circular=true", "c1 [topology=circular]", "c1 circular: yes", "c1 Circular"] {
            assert_eq!(declared_circularity(header), Some(true), "{header}");
        }
        for header in
            ["c1 non-circular", "c1 circular: false", "c1 circular=N", "c1 not circular", "c1 noncircular"]
        {
            assert_eq!(declared_circularity(header), Some(false), "{header}");
        }
    }
}
