//! From a chain to its locus: splice it, align it, read it, and judge it.

use std::ops::Range;
use std::sync::Arc;

use anyhow::Result;

use super::Annotator;
use super::chains::Chain;
use super::claims::Codons;
use super::locus::{Locus, Sequence, Status, changes};
use super::open_frame::{Ending, Frames, Reading, short_of_runs, stretches};
use super::splice::Splicing;
use super::spliced::{Joint, JointKind, Spliced, on_strand};
use crate::alignment::{Block, Side};
use crate::changes::{Changes, Effect, Gene, Lesion, SHORTEST_INTERRUPTION, unknown};
use crate::scan::{Local, Reference, merit, read_to_ends};
use crate::scoring::{Preset, Scheme, Score};
use crate::seq::Record;

/// What a long gap costs, whatever its length: a gap and a frameshift.
const LONG_GAP: Score = Score::whole(-26);
/// An outer exon may lie so far off, which nine in ten human introns allow, or twice the gene's longest intron.
const USUAL_REACH: usize = 10_000;
/// A gene may lose exons in frame up to this share of its length, as many isoforms do.
const DISPENSABLE: f64 = 0.2;
/// Below this share of equal amino acids, an exon that is not found may only have diverged.
const SURELY_FOUND: f64 = 0.6;

/// A strand of a sequence.
#[derive(Clone, Copy)]
pub struct Site<'a> {
    pub sequence: &'a Arc<Sequence>,
    pub bases: &'a [u8],
}

/// The score of some pairs in the reference's frame, with a limit to what one gap costs.
fn score(reference: &Reference, bases: &[u8], blocks: &[Block], scheme: &Scheme) -> Score {
    let is_short = |x: &Block, y: &Block| x.gaps_to(*y).iter().all(|&gap| gap < SHORTEST_INTERRUPTION / 2);
    let runs = blocks.chunk_by(is_short).map(|run| merit(reference.cds(), bases, run, scheme));
    runs.reduce(|sum, next| sum + LONG_GAP + next).unwrap_or(Score(0))
}

impl Annotator<'_> {
    /// None if nothing is aligned.
    pub(super) fn resolve(&self, local: &mut Local, site: Site, chain: &Chain) -> Result<Option<Locus>> {
        let (reference, scheme) = (&self.references[chain.reference], local.scheme(Some(Preset::Distant)));
        let (gene, max_intron) = (reference.gene(self.settings.code()), self.max_intron(chain.reference));
        let (head, matrix, searcher) = (reference.cds().head(), &scheme.matrix, &self.searcher);
        let exons = Splicing { gene, head, strand: site.bases, max_intron, matrix, searcher }.exons(chain);
        let spliced = Spliced::new(&gene, site.bases, &exons, max_intron);
        let (bases, blocks) = (&spliced.bases[..], spliced.aligned(local, reference.cds(), &chain.room)?);
        if blocks.is_empty() {
            return Ok(None);
        }
        let merit = |blocks: &[Block]| score(reference, bases, blocks, scheme).to_f64();
        let blocks = short_of_runs(read_to_ends(gene, bases, blocks), bases, merit);
        let aligned = changes(gene, bases, &blocks, &spliced.joints);
        let stretches = stretches(&aligned, merit);
        let may_hide_exons = may_hide_exons(&aligned, &spliced, site.bases, max_intron);
        let frames = Frames { gene, bases, may_lack_exons: max_intron > 0, may_hide_exons };
        let reading = frames.read(&aligned.blocks, &stretches);
        Ok(reading.map(|reading| self.judged(&spliced, reading, site, chain, scheme)))
    }

    fn judged(
        &self,
        spliced: &Spliced,
        reading: Reading,
        site: Site,
        chain: &Chain,
        scheme: &Scheme,
    ) -> Locus {
        let (reference, Reading { blocks, extent, ends }) = (&self.references[chain.reference], reading);
        let (gene, cds) = (
            reference.gene(self.settings.code()),
            Record {
                header: site.sequence.id.clone(),
                id_length: site.sequence.id.len(),
                ..Record::unnamed(&spliced.bases[extent.clone()])
            },
        );
        let codons = codons(spliced, &blocks, reference.cds().head(), chain);
        let moved =
            |block: &Block| Block { start: [block.start[0], block.start[1] - extent.start], ..*block };
        let blocks = Vec::from_iter(blocks.iter().map(moved));
        let inner = spliced
            .joints
            .iter()
            .filter(|joint| extent.start < joint.position && joint.position < extent.end);
        let joints =
            Vec::from_iter(inner.map(|&joint| Joint { position: joint.position - extent.start, ..joint }));
        let changes = changes(gene, &cds.bases, &blocks, &joints);
        let (lesions, likeness) = (lesions(&changes, &joints, ends), likeness(&changes));
        let is_hidden = ends.contains(&Ending::Hidden)
            || joints.iter().any(|joint| joint.kind == JointKind::ExonHidden)
            || unknown::is_near(&cds.bases, 0..cds.bases.len());
        let status = match is_broken(&changes, &lesions, likeness) {
            true => Status::Disrupted,
            false if is_hidden => Status::Partial,
            false => Status::Intact,
        };
        Locus {
            reference: chain.reference,
            sequence: site.sequence.clone(),
            strand: chain.strand,
            exons: on_strand(&spliced.parts, extent).map(|placed| placed.1).collect(),
            codons,
            score: score(reference, &cds.bases, &changes.blocks, scheme),
            has_start: ends[0] == Ending::Whole
                && gene.has_start
                && cds.bases.first_chunk().is_some_and(|first| gene.code.is_start(first)),
            cds,
            blocks,
            joints,
            status,
            lesions,
            likeness,
            outdone: Vec::new(),
            copy: 0,
        }
    }
}

/// Whether the sequence ends, or has a run of N, within an intron's reach of each end of an alignment.
fn may_hide_exons(aligned: &Changes, spliced: &Spliced, strand: &[u8], max_intron: usize) -> [bool; 2] {
    let Gene { coding, .. } = aligned.gene;
    let own = spliced.parts.windows(2).map(|two| two[1].start - two[0].end);
    let longest = own.chain(coding.junctions.iter().map(|known| known.length)).max();
    let has_none = longest.is_none() && coding.source == crate::seq::Source::Annotation;
    let reach = if has_none { 0 } else { max_intron.min(USUAL_REACH.max(2 * longest.unwrap_or(0))) };
    let parts = Vec::from_iter(on_strand(&spliced.parts, aligned.span(Side::B)));
    let (start, end, covered) = (parts[0].1.start, parts[parts.len() - 1].1.end, aligned.span(Side::A));
    let is_hidden = |span: Range<usize>| span.len() < reach || unknown::is_near(strand, span);
    [
        reach > 0 && covered.start > 0 && is_hidden(start.saturating_sub(reach)..start),
        reach > 0 && covered.end < aligned.gene.bases.len() && is_hidden(end..strand.len().min(end + reach)),
    ]
}

/// Where some blocks' codons lie on the strand.
fn codons(spliced: &Spliced, blocks: &[Block], head: usize, chain: &Chain) -> Vec<Codons> {
    let of_block = |block: &Block| {
        let first = block.diagonal() + head as isize;
        on_strand(&spliced.parts, block.span(Side::B)).map(move |(before, span)| Codons {
            strand: chain.strand,
            frame: (first + span.start as isize - before as isize).rem_euclid(3) as usize,
            span,
        })
    };
    blocks.iter().flat_map(of_block).collect()
}

/// Those of the changes, and those that only the genome shows. A start or a stop that has moved is none.
fn lesions(changes: &Changes, joints: &[Joint], ends: [Ending; 2]) -> Vec<Lesion> {
    let effect = |lesion: &Lesion| lesion.change.map(|index| changes.list[index].effect);
    let mut all = changes.lesions();
    all.retain(|lesion| match effect(lesion) {
        Some(Effect::StartLost) => ends[0] == Ending::Short,
        Some(Effect::StopLost) | None => false,
        _ => true,
    });
    let is_explained = all.iter().any(|lesion| effect(lesion) == Some(Effect::StartLost));
    let at = |kind, position: usize| changes.lesion(kind, changes.gene.codon_of(position), None);
    all.extend((ends[0] == Ending::Short && !is_explained).then(|| at(Lesion::TRUNCATION, 0)));
    all.extend((ends[1] == Ending::Short).then(|| at(Lesion::TRUNCATION, changes.span(Side::A).end)));
    all.extend(joints.iter().filter_map(|joint| match joint.kind {
        JointKind::BrokenSite(position) => Some(at(Lesion::SPLICE_SITE, position)),
        _ => None,
    }));
    all.sort_by_key(|lesion| lesion.position);
    all
}

/// The share of the paired codons that have the reference's amino acid.
fn likeness(changes: &Changes) -> f64 {
    let changed = changes.count(Effect::Missense) + changes.count(Effect::Stop);
    (1.0 - 3.0 * changed as f64 / Block::paired(&changes.blocks) as f64).max(0.0)
}

/// Any lesion breaks a gene, but for exons that it can do without, or that may only have been missed.
fn is_broken(changes: &Changes, lesions: &[Lesion], likeness: f64) -> bool {
    let exons = changes.list.iter().filter(|change| change.effect == Effect::ExonLost);
    let gaps = Vec::from_iter(exons.filter_map(|change| change.gap.as_ref()));
    let lost: usize = gaps.iter().map(|gap| gap.lost.len()).sum();
    lesions.len() > gaps.len()
        || lost as f64 > DISPENSABLE * changes.gene.bases.len() as f64
        || likeness >= SURELY_FOUND && gaps.iter().any(|gap| gap.shifts_frame())
}
