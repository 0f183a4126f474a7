//! A chain's exons end to end, which is what the exact engine aligns.

use std::ops::Range;

use anyhow::Result;

use super::piece;
use super::splice::{Exon, SHORTEST_INTRON, sites};
use crate::alignment::Block;
use crate::changes::{Gene, unknown};
use crate::scan::{LONGEST_INSERTION, Local, Window};
use crate::seq::Cds;

/// The nucleotides at each end in which a start or a stop is sought, beyond what the reference could need.
const FLANK: usize = 12_000;
/// How far the engine may go past the ends of a piece, besides what the reference lacks there.
const MARGIN: usize = 45;

/// Where an intron was taken out.
#[derive(Debug, Clone, Copy)]
pub struct Joint {
    /// The spliced nucleotides before it.
    pub position: usize,
    pub kind: JointKind,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum JointKind {
    Plain,
    /// The reference has proper splice sites after so many of its nucleotides, and these are none.
    BrokenSite(usize),
    /// Codons of the reference are missing here.
    ExonLost,
    /// A run of N in the intron may hide some.
    ExonHidden,
}

pub struct Spliced {
    /// The exons, with a flank at each end.
    pub bases: Vec<u8>,
    /// Where those lie on the strand.
    pub parts: Vec<Range<usize>>,
    pub joints: Vec<Joint>,
    /// What the engine aligns at once: the stretches between long insertions and lost exons, with `bases` as strand.
    pieces: Vec<Exon>,
}

/// What lies between two exons; none if it is an insertion and no intron.
fn joint_kind(
    gene: &Gene,
    strand: &[u8],
    [before, after]: [&Exon; 2],
    max_intron: usize,
) -> Option<JointKind> {
    let between = before.strand.end..after.strand.start;
    let (own, is_skip) = (sites::of(&strand[between.clone()]), before.reference.end < after.reference.start);
    let known = gene.coding.junctions.iter().find(|known| known.position == before.reference.end);
    // A run of N this near an exon may hold the rest of it.
    let edge = between.len().min(SHORTEST_INTRON);
    let edges = [between.start..between.start + edge, between.end - edge..between.end];
    let may_hide = is_skip && unknown::is_near(strand, between.clone())
        || edges.into_iter().any(|edge| unknown::is_near(strand, edge));
    match known {
        _ if between.len() > max_intron => None,
        _ if may_hide => Some(JointKind::ExonHidden),
        None if !sites::are_proper(own) && between.len() <= LONGEST_INSERTION => None,
        _ if is_skip => Some(JointKind::ExonLost),
        Some(known) if sites::are_proper(known.sites) && !sites::are_proper(own) => {
            Some(JointKind::BrokenSite(known.position))
        }
        _ => Some(JointKind::Plain),
    }
}

impl Spliced {
    /// From at least one exon.
    pub fn new(gene: &Gene, strand: &[u8], exons: &[Exon], max_intron: usize) -> Spliced {
        let flank = FLANK + gene.bases.len();
        let first = exons[0].strand.start.saturating_sub(flank);
        let (mut parts, mut joints, mut pieces) = (Vec::new(), Vec::new(), Vec::<Exon>::new());
        parts.push(first..first);
        let mut length = 0;
        for (index, exon) in exons.iter().enumerate() {
            let kind =
                exons[..index].last().and_then(|before| joint_kind(gene, strand, [before, exon], max_intron));
            if let Some(kind) = kind {
                joints.push(Joint { position: length, kind });
                parts.push(exon.strand.start..exon.strand.start);
            }
            let part = parts.last_mut().expect("there is one from the start");
            length += exon.strand.end - std::mem::replace(&mut part.end, exon.strand.end);
            match (pieces.last_mut(), kind) {
                (Some(piece), Some(JointKind::Plain | JointKind::BrokenSite(_))) => {
                    (piece.reference.end, piece.strand.end) = (exon.reference.end, length);
                }
                _ => pieces.push(Exon {
                    reference: exon.reference.clone(),
                    strand: length - exon.strand.len()..length,
                }),
            }
        }
        parts.last_mut().into_iter().for_each(|last| last.end = strand.len().min(last.end + flank));
        let bases = Vec::from_iter(parts.iter().map(|part| &strand[part.clone()])).concat();
        Spliced { bases, parts, joints, pieces }
    }

    /// The exact alignment of each piece, one after the other. The outer ones stay within `room` on the strand.
    pub fn aligned(&self, local: &mut Local, reference: Cds, room: &Range<usize>) -> Result<Vec<Block>> {
        let (mut blocks, length) = (Vec::<Block>::new(), reference.bases.len());
        let beyond = |lacking: usize| lacking + lacking / 4 + MARGIN;
        let first = room.start.saturating_sub(self.parts[0].start + MARGIN);
        let last = self.bases.len() - self.parts[self.parts.len() - 1].end.saturating_sub(room.end + MARGIN);
        let is_joint = |position: usize| self.joints.iter().any(|joint| joint.position == position);
        for (index, Exon { reference: own, strand }) in self.pieces.iter().enumerate() {
            let from = match blocks.last().map(|last| last.end()) {
                Some([a, _]) if is_joint(strand.start) => [a.max(own.start), strand.start],
                Some([a, b]) => {
                    [a.max(own.start.saturating_sub(MARGIN)), b.max(strand.start.saturating_sub(MARGIN))]
                }
                None => [0, strand.start.saturating_sub(beyond(own.start)).max(first)],
            };
            let to = match self.pieces.get(index + 1) {
                Some(_) if is_joint(strand.end) => [own.end, strand.end],
                Some(next) => [next.reference.start, next.strand.start.min(strand.end + MARGIN)],
                None => [length, last.min(strand.end + beyond(length.saturating_sub(own.end)))],
            };
            let frame = (strand.start + reference.head() + 2 * own.start) % 3;
            let spans = [from[0]..to[0].min(length), from[1]..to[1]];
            blocks.extend(piece::aligned(local, Window { reference, query: &self.bases, spans }, frame)?);
        }
        Ok(blocks)
    }
}

/// Where a span of some parts, read end to end, lies on their strand: each piece after the nucleotides before it.
pub fn on_strand(parts: &[Range<usize>], span: Range<usize>) -> impl Iterator<Item = (usize, Range<usize>)> {
    let offsets = parts.iter().scan(0, |before, part| Some(std::mem::replace(before, *before + part.len())));
    parts.iter().zip(offsets).filter_map(move |(part, offset)| {
        let [start, end] = [span.start, span.end].map(|at| at.clamp(offset, offset + part.len()));
        (start < end).then(|| (start, part.start + start - offset..part.start + end - offset))
    })
}
