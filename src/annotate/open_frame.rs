//! The gene that is there. It may start and stop some codons from where its reference does.
//!
//! If an open frame from a start to a stop holds all of the reference but a tenth at each end, that is the gene, and
//! what lies beyond it is no lesion. Else the gene is all that is aligned.

use std::ops::Range;

use crate::alignment::{Block, Side};
use crate::changes::{Changes, Effect, Gene, unknown};
use crate::scan::clipped;
use crate::seq::{STOP, Source};

/// A gene may lack one in so many of its reference's nucleotides at each end, and at least this many.
const TOLERATED_SHARE: usize = 10;
const LEAST_TOLERATED: usize = 15;
/// What must be aligned beyond a lesion for it to be believed, under `distant`. Tuned on half of the genes.
const BELIEVED: f64 = 25.0;
/// The usual starts of bacteria, each with how many nucleotides nearer it must lie to be preferred to ATG.
const STARTS: [(&[u8; 3], usize); 3] = [(b"ATG", 0), (b"GTG", 12), (b"TTG", 30)];

/// How a gene ends on one side.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Ending {
    Whole,
    /// It lacks too much of the reference, or a start.
    Short,
    /// The end of the sequence or a run of N hides the rest.
    Hidden,
}

pub struct Reading {
    /// At least one.
    pub blocks: Vec<Block>,
    /// The gene's nucleotides, with its stop.
    pub extent: Range<usize>,
    pub ends: [Ending; 2],
}

/// An alignment of spliced exons, and what is known of their surroundings.
pub struct Frames<'a> {
    pub gene: Gene<'a>,
    pub bases: &'a [u8],
    /// Whether an exon may have been missed beyond each end.
    pub may_lack_exons: bool,
    /// Whether it may lie where the assembly has nothing.
    pub may_hide_exons: [bool; 2],
}

/// The first whole codon of some blocks and the end of their last; none if they have no whole codon.
fn edges(gene: &Gene, blocks: &[Block]) -> Option<[[usize; 2]; 2]> {
    let whole = |block: &Block| {
        let codons = gene.codons_within(&block.span(Side::A));
        let place = |codon: usize| block.at(gene.start_of(codon) - block.start[Side::A]);
        (!codons.is_empty() && gene.start_of(codons.end) - gene.start_of(codons.start) >= 3)
            .then(|| [place(codons.start), place(codons.end)])
    };
    Some([blocks.iter().find_map(whole)?[0], blocks.iter().rev().find_map(whole)?[1]])
}

/// The blocks without what chance would align beyond a run of N, which costs nothing to cross.
pub fn short_of_runs(mut blocks: Vec<Block>, bases: &[u8], merit: impl Fn(&[Block]) -> f64) -> Vec<Block> {
    let runs = unknown::runs(bases, Block::extent(&blocks, Side::B));
    for run in runs.iter().rev().chain(&runs) {
        let before = Block::clipped(&blocks, [0, 0], [usize::MAX, run.start]);
        let after = Block::clipped(&blocks, [0, run.end], [usize::MAX; 2]);
        let [lesser, greater] =
            if merit(&before) < merit(&after) { [before, after] } else { [after, before] };
        if merit(&lesser) < BELIEVED && !greater.is_empty() {
            blocks = greater;
        }
    }
    blocks
}

/// The blocks between one frameshift or stop and the next, without outer ones that chance would explain as well.
pub fn stretches(changes: &Changes, merit: impl Fn(&[Block]) -> f64) -> Vec<Vec<Block>> {
    let (gene, mut start, mut all) = (&changes.gene, 0, Vec::new());
    for change in
        changes.list.iter().filter(|change| matches!(change.effect, Effect::Frameshift | Effect::Stop))
    {
        all.push(clipped(&changes.blocks, start..gene.start_of(change.codons.start)));
        start = gene.start_of(change.codons.end);
    }
    all.push(clipped(&changes.blocks, start..gene.bases.len()));
    all.retain(|blocks| edges(gene, blocks).is_some());
    if all.len() <= 1 {
        return all;
    }
    let (mut best, mut run) = ((f64::MIN, 0..0), (0.0, 0));
    for (index, blocks) in all.iter().enumerate() {
        run = if run.0 > BELIEVED { (run.0 - BELIEVED, run.1) } else { (0.0, index) };
        run.0 += merit(blocks);
        if run.0 > best.0 {
            best = (run.0, run.1..index + 1);
        }
    }
    all.drain(best.1).collect()
}

/// Where an open frame ends, and whether that is at a stop.
type Limit = (usize, bool);

impl Frames<'_> {
    /// The reading of some `stretches` of these blocks; none if there is no stretch.
    pub fn read(&self, blocks: &[Block], stretches: &[Vec<Block>]) -> Option<Reading> {
        let spans = Vec::from_iter(stretches.iter().filter_map(|blocks| edges(&self.gene, blocks)));
        let [first, last] = [spans.first()?[0], spans.last()?[1]];
        let (last_stretch, first_stretch) = (&stretches[stretches.len() - 1], &stretches[0]);
        let blocks =
            Block::clipped(blocks, first_stretch[0].start, last_stretch[last_stretch.len() - 1].end());
        if spans.len() > 1
            && let Some(open) = spans.iter().find_map(|&span| self.open_around(span, &blocks, [first, last]))
        {
            return Some(open);
        }
        let (start, stop) = (self.start(first, spans[0][1][Side::B], false), self.stop(last, false));
        Self::within(&blocks, start, stop)
    }

    fn within(blocks: &[Block], start: (usize, Ending), stop: (usize, Ending)) -> Option<Reading> {
        let blocks = Block::clipped(blocks, [0, start.0], [usize::MAX, stop.0]);
        (!blocks.is_empty()).then_some(Reading { blocks, extent: start.0..stop.0, ends: [start.1, stop.1] })
    }

    fn tolerated(&self) -> usize {
        LEAST_TOLERATED.max(self.gene.bases.len() / TOLERATED_SHARE)
    }

    /// The open frame through one stretch, if it is the gene. It may pass over frameshifts that undo each other.
    fn open_around(
        &self,
        [from, to]: [[usize; 2]; 2],
        all: &[Block],
        outermost: [[usize; 2]; 2],
    ) -> Option<Reading> {
        let ((start, _), (end, is_stop)) = (self.limit_before(from[Side::B]), self.limit_after(to));
        let in_frame = |blocks: Vec<Block>, start: [usize; 2]| {
            blocks.into_iter().filter(move |block| block.is_in_frame_with(Block { start, length: 0 }))
        };
        let end = if is_stop && !self.is_own_stop(all, end) { end - 3 } else { end };
        let before = in_frame(Block::clipped(all, [0, start], from), from);
        let after = in_frame(Block::clipped(all, to, [usize::MAX, end]), to);
        let blocks = Block::joined(before.chain(Block::clipped(all, from, to)).chain(after));
        let [first, last] = edges(&self.gene, &blocks)?;
        let shifted = Block::paired(&Block::clipped(all, first, last)).saturating_sub(Block::paired(&blocks));
        let start = self.start(first, last[Side::B], first[Side::A] > outermost[0][Side::A]);
        let stop = self.stop(last, last[Side::A] < outermost[1][Side::A]);
        let is_gene = shifted <= self.tolerated() && start.1 != Ending::Short && stop.1 != Ending::Short;
        Self::within(&blocks, start, stop).filter(|_| is_gene)
    }

    /// Whether the stop that ends at a position faces the reference's.
    fn is_own_stop(&self, blocks: &[Block], end: usize) -> bool {
        self.gene.has_stop && blocks.last().is_some_and(|last| last.end() == [self.gene.bases.len(), end])
    }

    /// Whether a codon is a stop; none if it lies beyond the sequence or in a run of N.
    fn is_stop_at(&self, position: usize) -> Option<bool> {
        let codon = self.bases.get(position..position + 3)?;
        let is_hidden = codon.contains(&b'N') && unknown::is_near(self.bases, position..position + 3);
        (!is_hidden).then(|| self.gene.code.translate(codon) == STOP)
    }

    fn limit_before(&self, mut position: usize) -> Limit {
        loop {
            match position.checked_sub(3).and_then(|before| self.is_stop_at(before)) {
                Some(false) => position -= 3,
                ended => return (position, ended.is_some()),
            }
        }
    }

    fn limit_after(&self, [a, mut position]: [usize; 2]) -> Limit {
        if self.gene.has_stop && a == self.gene.bases.len() {
            position -= 3;
        }
        loop {
            match self.is_stop_at(position) {
                Some(false) => position += 3,
                Some(true) => return (position + 3, true),
                None => return (position, false),
            }
        }
    }

    /// Where the gene starts, given its first aligned codon, and whether a lesion lies before that.
    fn start(&self, [a, b]: [usize; 2], end: usize, is_after_lesion: bool) -> (usize, Ending) {
        let ((limit, is_stop), tolerated) = (self.limit_before(b), self.tolerated());
        // Codons that are open but not aligned may just have diverged.
        let lacking = |start: usize| {
            if is_after_lesion { a + start.saturating_sub(b) } else { (a + start).saturating_sub(b) }
        };
        if !is_stop && b - limit + 3 <= a && (a <= tolerated || !is_after_lesion) {
            return (limit, Ending::Hidden);
        }
        let furthest =
            if self.may_lack_exons { limit.max(b.saturating_sub((a + tolerated) / 3 * 3)) } else { limit };
        let places = (furthest..end).step_by(3).take_while(|&start| lacking(start) <= tolerated || start < b);
        let costs =
            places.filter_map(|start| Some((self.start_cost(start, (start + a).abs_diff(b))?, start)));
        let found = costs.filter(|&(_, start)| self.gene.has_start && lacking(start) <= tolerated).min();
        match found.map(|found| found.1) {
            _ if self.may_hide_exons[0]
                && !is_after_lesion
                && found.map_or(a, |found| lacking(found.1)) > LEAST_TOLERATED =>
            {
                (b, Ending::Hidden)
            }
            Some(start) => (start, Ending::Whole),
            None if a <= tolerated
                && (!self.gene.has_start || self.may_lack_exons && a > 0 && !is_after_lesion) =>
            {
                (b, Ending::Whole)
            }
            None if !is_stop && lacking(limit) <= tolerated => (limit, Ending::Hidden),
            None => (b, Ending::Short),
        }
    }

    /// How unlikely a start is at some distance from the reference's; none if the codon is no start.
    fn start_cost(&self, position: usize, distance: usize) -> Option<usize> {
        let (codon, code) = (self.bases[position..].first_chunk()?, self.gene.code);
        let usual = STARTS.iter().find(|start| start.0 == codon).filter(|start| start.1 == 0 || code.id != 1);
        match usual {
            _ if distance == 0
                && (usual.is_some()
                    || !self.may_lack_exons
                    || self.gene.bases.starts_with(codon)
                    || code.id != 1) =>
            {
                code.is_start(codon).then_some(0)
            }
            Some((_, rarity)) if code.is_start(codon) => Some(distance + rarity),
            _ => None,
        }
    }

    /// Where the gene stops, given the end of its last aligned codon, and whether a lesion lies after that.
    fn stop(&self, [a, b]: [usize; 2], is_before_lesion: bool) -> (usize, Ending) {
        let ((limit, is_stop), tolerated) = (self.limit_after([a, b]), self.tolerated());
        let rest = self.gene.bases.len() - a;
        let lacking = if is_before_lesion { rest } else { rest.saturating_sub(limit.saturating_sub(b)) };
        let is_cut = !self.gene.has_stop && self.gene.coding.source == Source::Annotation;
        match is_stop {
            // Such a gene is a fragment, or gets its stop from the poly(A) tail.
            _ if is_cut && rest < 3 && limit != b + 3 && b + rest <= self.bases.len() => {
                (b + rest, Ending::Whole)
            }
            _ if is_before_lesion && lacking > tolerated => (b, Ending::Short),
            false if limit.saturating_sub(b) + 3 <= rest => (limit, Ending::Hidden),
            false => (b, Ending::Whole),
            true if self.may_hide_exons[1] && !is_before_lesion && lacking > LEAST_TOLERATED => {
                (b, Ending::Hidden)
            }
            true if lacking > tolerated => (if self.may_lack_exons { b } else { limit }, Ending::Short),
            // A reference that is a fragment says nothing of what follows it.
            true if !self.gene.has_stop && !self.gene.has_start && limit > b + rest + tolerated => {
                (b, Ending::Whole)
            }
            true => (limit, Ending::Whole),
        }
    }
}
