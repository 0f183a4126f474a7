//! A gene across the origin of a circular sequence. Few files say which sequences are circular, so the gene itself
//! may show it: its two parts meet there without a gap.

use std::ops::Range;

use anyhow::Result;

use super::Annotator;
use super::chains::Chain;
use super::claims::Codons;
use super::locus::{Locus, Status};
use super::resolve::Site;
use crate::alignment::{Block, Side};
use crate::scan::Local;
use crate::scoring::Score;

/// So much of each end is joined, besides the length of the reference.
const JOINED: usize = 20_000;
/// What the lesser part must add to show a circle. Chance gives that to under one end in ten thousand.
const SURE: Score = Score::whole(30);
/// Fewer nucleotides could not add that, though a weaker chain may seem to gain it from them.
const FEWEST_ACROSS: usize = 15;

/// Whether a header says `circular`, as those of NCBI and of assemblers do, and does not deny it.
pub fn is_declared(header: &str) -> bool {
    let header = header.to_ascii_lowercase();
    let denials = ["=f", "=n", "=0"];
    header.split("circular").skip(1).any(|rest| !denials.iter().any(|denial| rest.starts_with(denial)))
}

impl Annotator<'_> {
    /// The locus of a chain that goes on across the origin, if that is better than the one that ends there.
    pub(super) fn across_origin(
        &self,
        local: &mut Local,
        (site, is_circular): (Site, bool),
        chain: &Chain,
        linear: &Locus,
    ) -> Result<Option<Locus>> {
        let (length, gene) = (site.bases.len(), self.references[chain.reference].record.bases.len());
        let (joined, span) = (length.min(JOINED + gene), chain.span(Side::B));
        let to_end = length - span.end;
        if span.start.min(to_end) > gene || span.len() + span.start.min(to_end) > joined {
            return Ok(None);
        }
        let [lacks_start, lacks_end] = [chain.span(Side::A).start, gene - chain.span(Side::A).end];
        let is_at_start = lacks_start + to_end > lacks_end + span.start;
        if is_at_start && span.end > joined || !is_at_start && span.start + joined < length {
            return Ok(None);
        }
        let ring = [&site.bases[length - joined..], &site.bases[..joined]].concat();
        let moved = |anchor: &Block| {
            let start = anchor.start[Side::B] + joined - if is_at_start { 0 } else { length };
            Block { start: [anchor.start[Side::A], start], ..*anchor }
        };
        let chain =
            Chain { anchors: chain.anchors.iter().map(moved).collect(), room: 0..ring.len(), ..*chain };
        let Some(mut locus) = self.resolve(local, Site { bases: &ring, ..site }, &chain)? else {
            return Ok(None);
        };

        let (start, end) = (locus.exons[0].start, locus.exons[locus.exons.len() - 1].end);
        let is_across =
            |span: &Range<usize>| span.start + FEWEST_ACROSS <= joined && joined + FEWEST_ACROSS <= span.end;
        let is_seamless = locus.codons.iter().any(|codons| is_across(&codons.span));
        let is_better = match is_circular {
            true => locus.score > linear.score || locus.status == Status::Intact,
            false => is_seamless && locus.score >= linear.score + SURE,
        };
        if !is_better || start >= joined || end <= joined || end - start > length {
            return Ok(None);
        }
        let shift = length - joined;
        locus.exons.iter_mut().for_each(|exon| *exon = exon.start + shift..exon.end + shift);
        let parted = |Codons { strand, frame, span }: Codons| {
            let before = span.start.min(joined) + shift..span.end.min(joined) + shift;
            let after = span.start.max(joined) - joined..span.end.max(joined) - joined;
            [(frame + shift, before), (frame + 2 * joined, after)].map(|(frame, span)| Codons {
                strand,
                frame: frame % 3,
                span,
            })
        };
        locus.codons =
            locus.codons.into_iter().flat_map(parted).filter(|codons| !codons.span.is_empty()).collect();
        Ok(Some(locus))
    }
}
