//! A pair's premature stops, and what each one means.

use serde::Serialize;

use crate::alignment::{Block, Side};
use crate::pair::Report;
use crate::scoring::Ends;
use crate::seq::reading_frame::internal_stops;
use crate::seq::{STOP, Strand};

/// How far chance matches may extend an alignment into unrelated flanks, in nucleotides.
const CHANCE_REACH: usize = 30;

/// Why a sequence has a stop where it does.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum StopKind {
    /// The stop is in frame, and the other sequence has no stop there.
    Mutation,
    /// The stop is in frame, and the other sequence has a stop there too.
    Shared,
    /// The stop is in frame, among codons that the other sequence lacks.
    Inserted,
    /// The stop is read in a shifted frame.
    Shifted,
}

/// A stop before the end of a sequence.
#[derive(Debug, Serialize)]
pub struct Stop {
    pub sequence: char,
    /// The position of the stop's first nucleotide in the input, counted from 1.
    pub position: usize,
    /// The stop's number among the sequence's whole codons, counted from 1.
    pub codon_number: usize,
    pub codon: String,
    pub kind: StopKind,
}

impl Report<'_> {
    /// The premature stops of one sequence. These exclude the last codon, stops in a free flank, and all stops from the
    /// point at which both sequences end their gene.
    pub fn premature_stops(&self, side: Side) -> Vec<Stop> {
        let (alignment, code) = (self.alignment(), &self.scheme.code);
        let (own, other) = (alignment.cds[side], alignment.cds[side.other()]);
        if internal_stops(own, code).next().is_none() {
            return Vec::new();
        }
        let (blocks, is_in_frame): (Vec<Block>, _) =
            (alignment.path.blocks().collect(), alignment.frame_test(side));
        let judged =
            if self.scheme.ends == Ends::Global { 0..own.bases.len() } else { self.related_span(side) };
        // Chance matches carry the homology a little past the stop that ends both genes.
        let is_gene_end = |start: usize, faced: usize| {
            faced + 3 == other.core().end
                || (self.scheme.ends != Ends::Global && start + CHANCE_REACH >= judged.end)
        };
        let partner = |position: usize| {
            let block = blocks.get(blocks.partition_point(|block| block.end()[side] <= position))?;
            Some(block.at(position.checked_sub(block.start[side])?)[side.other()])
        };
        let stop = |start: usize| {
            let faced_stop = partner(start).filter(|&at| {
                other.bases[at..].first_chunk::<3>().is_some_and(|codon| code.translate(codon) == STOP)
            });
            let kind = match faced_stop {
                _ if !is_in_frame(&(start..start + 3)) => StopKind::Shifted,
                Some(faced) if is_gene_end(start, faced) => return None,
                Some(_) => StopKind::Shared,
                None if (start..start + 3).any(|position| partner(position).is_some()) => StopKind::Mutation,
                None => StopKind::Inserted,
            };
            Some(Stop {
                sequence: side.letter(),
                position: own.coordinate(start),
                codon_number: start / 3 + 1,
                codon: String::from_utf8_lossy(&own.bases[start..start + 3]).into_owned(),
                kind,
            })
        };
        internal_stops(own, code)
            .filter(|start| judged.start <= *start && start + 3 < judged.end)
            .filter(|&start| {
                own.strand == Strand::Reverse || self.records[side].coding.recoded_at(start).is_none()
            })
            .map_while(stop)
            .collect()
    }
}
