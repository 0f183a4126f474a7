//! From a chain to its exons. This is a heuristic: `search` adds the exons that the chain lacks, and `table` finds the
//! best way through the `band` around them all, by the scores of `codons` and splice `sites`.

mod band;
mod codons;
mod known;
mod search;
pub mod sites;
mod table;

use std::ops::Range;

use super::chains::Chain;
use crate::alignment::{Block, Side};
use crate::changes::Gene;
use crate::scan::LONGEST_INSERTION;
use crate::scoring::Matrix;
use band::Band;
use codons::Codons;
use search::Hole;
pub use search::Searcher;
use table::Table;

/// A shorter one is more likely to hide a frameshift or a stop.
pub const SHORTEST_INTRON: usize = 30;
/// In codons: a match may run so far into an intron by chance.
const OVERRUN: usize = 4;
/// A hole is filled whole if it has up to so many cells for each unmatched codon, within these limits.
const FILLED_PER_CODON: usize = 6_000;
const FILLED: [usize; 2] = [16_000, 500_000];
/// A hole is searched for so many exons, and one more for every so many codons, up to a limit.
const FEWEST_SOUGHT: usize = 3;
const CODONS_PER_SOUGHT: usize = 16;
const MOST_SOUGHT: usize = 24;
/// For each unit of a chain's promise, so many cells of a hole may be filled, and its outer exons are sought this far
/// away. That bounds what fragments and chance cost.
const FILLED_PER_PROMISE: usize = 3_000;
const REACH_PER_PROMISE: usize = 250;

/// Some of a strand that is read without a jump, and what it stands for in the reference.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Exon {
    pub reference: Range<usize>,
    pub strand: Range<usize>,
}

/// A reference, and the strand that a chain of it lies on.
pub struct Splicing<'a> {
    pub gene: Gene<'a>,
    pub head: usize,
    pub strand: &'a [u8],
    pub max_intron: usize,
    pub matrix: &'a Matrix,
    pub searcher: &'a Searcher,
}

impl Splicing<'_> {
    /// At least one exon.
    pub fn exons(&self, chain: &Chain) -> Vec<Exon> {
        let [a, b] = Side::BOTH.map(|side| chain.span(side));
        let whole = vec![Exon { reference: self.head + a.start..self.head + a.end, strand: b }];
        if self.max_intron == 0 && !chain.has_long_gap() {
            return whole;
        }
        let codons = Codons::new(self.gene, self.head, self.matrix, self.strand, &chain.anchors);
        let mut band = Band::new(codons.rows(), chain.room.clone());
        let cores = Vec::from_iter(chain.anchors.iter().map(|&anchor| codons.core_of(anchor, self.strand)));
        let chain = &Chain { anchors: cores, room: chain.room.clone(), ..*chain };
        let junctions = if self.max_intron > 0 { &self.gene.coding.junctions[..] } else { &[] };
        chain.anchors.iter().for_each(|&anchor| band.add_diagonal(anchor, true));
        let effort = chain.promise as usize;
        let expected = known::expected_exons(junctions, self.gene.bases.len(), &chain.anchors);
        expected.into_iter().for_each(|exon| band.add_diagonal(exon, false));
        self.holes(chain, codons.rows()).iter().for_each(|hole| self.cover(hole, effort, &codons, &mut band));
        let (columns, longest) = (band.columns(), self.max_intron.max(LONGEST_INSERTION));
        let exons =
            Table::new(&codons, self.strand, &columns, junctions, longest, self.max_intron > 0).exons();
        if exons.is_empty() { whole } else { exons }
    }

    /// Where the chain leaves codons unmatched: between its anchors, and with introns beyond its ends.
    fn holes(&self, chain: &Chain, rows: usize) -> Vec<Hole> {
        let (reach, span) =
            (self.max_intron.min(REACH_PER_PROMISE * chain.promise as usize), chain.span(Side::B));
        let first = Block { start: [0, span.start.saturating_sub(reach).max(chain.room.start)], length: 0 };
        let last = Block { start: [3 * rows, (span.end + reach).min(chain.room.end)], length: 0 };
        let ends = [first, last].map(|end| Vec::from_iter((reach > 0).then_some(end)));
        let anchors = [&ends[0][..], &chain.anchors, &ends[1]].concat();
        let hole = |two: &[Block]| {
            let ([from, start], [to, end]) = (two[0].end(), two[1].start);
            let is_anchored = [0, 1].map(|side| two[side].length > 0);
            // An intron splits one codon, and a match takes in no stop that the reference lacks.
            let is_explained = match is_anchored {
                [true, true] => from + 3 >= to,
                [true, false] => {
                    from >= to
                        || from + 3 == to
                            && self.gene.code.stops(&self.strand[start..end.min(start + 3)]).next().is_some()
                }
                _ => from >= to,
            };
            (!is_explained && start <= end).then(|| Hole {
                rows: (from / 3).saturating_sub(OVERRUN)..rows.min(to / 3 + OVERRUN),
                positions: start.saturating_sub(3 * OVERRUN).max(chain.room.start)
                    ..chain.room.end.min(end + 3 * OVERRUN),
                is_anchored,
            })
        };
        anchors.windows(2).filter_map(hole).collect()
    }

    /// Adds all of a small hole to the band, and the likeliest exons of a large one.
    fn cover(&self, hole: &Hole, effort: usize, codons: &Codons, band: &mut Band) {
        let rows = hole.rows.start..hole.rows.end + 1;
        let cells = (FILLED_PER_CODON * rows.len().saturating_sub(2 * OVERRUN))
            .min(FILLED_PER_PROMISE * effort)
            .clamp(FILLED[0], FILLED[1]);
        let (Range { start, end }, width) = (hole.positions.clone(), cells / rows.len());
        if end - start <= width {
            return band.add_rectangle(rows, start..end);
        }
        // The gene may go on beyond its outermost match, or after one short intron.
        let near = width / 4;
        match hole.is_anchored {
            [true, false] if near > 3 * rows.len() => band.add_rectangle(rows.clone(), start..start + near),
            [false, true] if near > 3 * rows.len() => band.add_rectangle(rows.clone(), end - near..end),
            _ => {}
        }
        let wanted = MOST_SOUGHT.min(FEWEST_SOUGHT + rows.len().min(effort) / CODONS_PER_SOUGHT);
        self.searcher
            .exons(codons, self.strand, hole, wanted)
            .into_iter()
            .for_each(|exon| band.add_diagonal(exon, false));
    }
}
