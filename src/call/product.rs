//! What a locus codes for: the parts of the genome that are read, and the protein.

use super::locus::Locus;
use crate::alignment::Side;
use crate::changes::Changes;
use crate::coord::{Place, Span, SplicedPos};
use crate::seq::{STOP, UNKNOWN};

impl Locus {
    /// The spans of the transcript that the ribosome reads, in order. Two spans overlap where it slips back, and an
    /// interruption of a disrupted gene lies between two spans.
    fn coding_spans(&self, changes: &Changes) -> Vec<Span<SplicedPos>> {
        let interruptions = changes
            .list
            .iter()
            .filter(|change| change.is_interruption && !self.is_open)
            .filter_map(|change| change.gap.as_ref());
        let slips = self
            .slips
            .iter()
            .map(|slip| (slip.position.0, slip.position.0.saturating_add_signed(slip.skipped)));
        let mut breaks =
            Vec::from_iter(interruptions.map(|gap| (gap.gained.start, gap.gained.end)).chain(slips));
        breaks.retain(|&(end, _)| self.cds.range().contains(&end));
        breaks.sort_unstable();
        let mut start = self.cds.start;
        let span = |(end, next): (usize, usize)| Span {
            start: std::mem::replace(&mut start, SplicedPos(next)),
            end: SplicedPos(end),
        };
        breaks
            .into_iter()
            .chain([(self.cds.end.0, 0)])
            .map(span)
            .filter(|span| span.start < span.end)
            .collect()
    }

    /// The places of those spans.
    pub fn coding_parts(&self, changes: &Changes) -> Vec<Place> {
        self.coding_spans(changes).into_iter().flat_map(|span| self.places_of(span)).collect()
    }

    /// The codons of the CDS that the reference shows to be read against the genetic code, each with its amino acid. That
    /// is X for a stop that the reference has too, without an explanation.
    pub fn recoded_codons(&self, changes: &Changes) -> Vec<(SplicedPos, u8)> {
        let gene = &changes.gene;
        let recoded = changes.blocks.iter().flat_map(|block| {
            gene.codons_within(&block.span(Side::A)).filter_map(|codon| {
                let position = block.at(gene.start_of(codon) - block.start[Side::A])[Side::B];
                let triplet = changes.query[position..]
                    .first_chunk()
                    .filter(|_| self.cds.start.0 <= position && position + 3 < self.cds.end.0)?;
                let residue =
                    match (gene.translate_at(codon, triplet), gene.code.translate(&gene.triplet(codon))) {
                        (STOP, STOP) if !gene.has_stop || codon + 1 < gene.codon_count() => UNKNOWN,
                        (residue, _) => residue,
                    };
                (residue != gene.code.translate(triplet) && !gene.is_start(codon))
                    .then_some((SplicedPos(position), residue))
            })
        });
        recoded.collect()
    }

    /// The translation of its ORF; or, if it has none, its translation in the reference's frame.
    pub fn protein(&self, changes: &Changes) -> Vec<u8> {
        let (gene, bases) = (&changes.gene, changes.query);
        let mut protein = if self.is_open {
            let (positions, recoded) = (
                Vec::from_iter(self.coding_spans(changes).into_iter().flat_map(Span::range)),
                self.recoded_codons(changes),
            );
            let residue = |codon: &[usize; 3]| {
                let exception = recoded.iter().find(|own| own.0.0 == codon[0]);
                exception
                    .map_or_else(|| gene.code.translate(&codon.map(|position| bases[position])), |own| own.1)
            };
            Vec::from_iter(positions.as_chunks().0.iter().map(residue))
        } else {
            // The codons beyond the alignment are the gene's own, in the frames of its ends.
            let [covered, aligned] = Side::BOTH.map(|side| changes.span(side));
            let head = bases
                .get(self.cds.start.0..aligned.start + (3 - gene.phase(covered.start)) % 3)
                .unwrap_or_default();
            let tail = bases
                .get(aligned.end.saturating_sub(gene.phase(covered.end))..self.cds.end.0)
                .unwrap_or_default();
            gene.code
                .translate_all(head)
                .chain(changes.mended().protein())
                .chain(gene.code.translate_all(tail))
                .collect()
        };
        protein.iter_mut().take(usize::from(self.has_start)).for_each(|first| *first = b'M');
        protein.iter_mut().rev().take(usize::from(self.has_stop)).for_each(|last| *last = STOP);
        protein
    }
}
