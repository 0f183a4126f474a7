//! A gene's exons joined end to end, and aligned with its reference.

use super::model::GeneModel;
use super::traceback::{Move, Step};
use crate::alignment::{Block, Side};
use crate::coord::{RefPos, Span, SplicedPos, StrandPos};
use crate::pair::{Ladder, slide_gaps};
use crate::seq::STOP;
use crate::seq::nucleotide::matches;

/// In codons: a longer stretch that does not align parts the homology in two.
const LONGEST_BRIDGED: usize = 5;
/// In nucleotides: the least that is kept beyond each end of the alignment, and the most.
const FLANK: std::ops::RangeInclusive<usize> = 60..=30_000;

#[derive(Debug, Clone)]
pub struct Transcript {
    /// At least one, in the order of the strand. The outer ones reach on to the first stop in every frame.
    pub exons: Vec<Span<StrandPos>>,
    pub bases: Vec<u8>,
    /// At least one, with the reference as A and `bases` as B.
    pub blocks: Vec<Block>,
    /// The stretches of the reference that face a stretch of the strand without matching it. The blocks may pair them all
    /// the same.
    pub unmatched: Vec<Span<RefPos>>,
}

impl Transcript {
    /// None if no codon is aligned.
    pub(super) fn new(model: &GeneModel, steps: &[Step], ladder: &Ladder) -> Option<Transcript> {
        let steps = supported(model, steps)?;
        let (start, end) = (steps[0].from[1], steps[steps.len() - 1].to[1]);
        let flank = |stop_at: &dyn Fn(usize) -> bool| {
            let first_stop =
                |frame: usize| (frame..*FLANK.end()).step_by(3).find(|&distance| stop_at(distance));
            (0..3).map(|frame| first_stop(frame).unwrap_or(*FLANK.end()) + 3).fold(*FLANK.start(), usize::max)
        };
        let before = flank(&|distance| start.checked_sub(distance + 3).is_none_or(|at| model.is_stop_at(at)));
        let after =
            flank(&|distance| end + distance >= model.strand.len() || model.is_stop_at(end + distance));
        let mut exons = vec![Span {
            start: StrandPos(start.saturating_sub(before)),
            end: StrandPos(model.strand.len().min(end + after)),
        }];
        let (mut blocks, mut unmatched, mut removed) = (Vec::new(), Vec::new(), exons[0].start.0);
        for step in steps {
            let place = |[row, column]: [usize; 2], removed: usize| [model.head + 3 * row, column - removed];
            let from = place(step.from, removed);
            let mut paired = usize::MAX;
            if let Move::Intron(intron) = step.kind {
                let last = exons.len() - 1;
                let end = std::mem::replace(&mut exons[last].end, intron.start);
                exons.push(Span { start: intron.end, end });
                (removed, paired) = (removed + intron.len(), intron.start.0 - step.from[1]);
            }
            let to = place(step.to, removed);
            let shared = to[0].saturating_sub(from[0]).min(to[1] - from[1]);
            if matches!(step.kind, Move::Open | Move::Jump) && shared > 3 * LONGEST_BRIDGED {
                unmatched.push(Span::new(RefPos(from[0]), shared));
            }
            if step.kind != Move::Jump || shared <= 3 * LONGEST_BRIDGED {
                for block in [
                    Block { start: from, length: shared.min(paired) },
                    Block { start: to, length: 0 }.grown_back(shared.saturating_sub(paired)),
                ] {
                    // A duplicated target site is paired only once.
                    let done = blocks.last().map_or(0, |last: &Block| last.end()[Side::A]);
                    block
                        .suffix(block.length.min(block.end()[Side::A].saturating_sub(done)))
                        .append_to(&mut blocks);
                }
            }
        }
        let bases = Vec::from_iter(exons.iter().map(|exon| &model.strand[exon.range()])).concat();
        if blocks.len() > 1 {
            slide_gaps([model.gene.bases, &bases], model.head, &mut blocks, ladder);
        }
        pair_last_nucleotides(model, &bases, &mut blocks);
        Some(Transcript { exons, bases, blocks, unmatched })
    }

    /// Where the introns were taken out, each with its place on the strand.
    pub fn introns(&self) -> impl Iterator<Item = (SplicedPos, Span<StrandPos>)> {
        self.exons.windows(2).scan(SplicedPos(0), |junction, two| {
            *junction = *junction + two[0].len();
            Some((*junction, Span { start: two[0].end, end: two[1].start }))
        })
    }

    /// The pieces of the strand that a span of the transcript was made from, each after its own start.
    pub fn on_strand(&self, span: Span<SplicedPos>) -> impl Iterator<Item = (SplicedPos, Span<StrandPos>)> {
        let starts = [SplicedPos(0)].into_iter().chain(self.introns().map(|(junction, _)| junction));
        starts.zip(&self.exons).filter_map(move |(start, exon)| {
            let own = Span::new(start, exon.len()).intersection(span)?;
            Some((own.start, Span::new(exon.start + (own.start - start), own.len())))
        })
    }

    /// The transcript's nucleotides from the first pair to the last.
    pub fn aligned_span(&self) -> Span<SplicedPos> {
        let range = Block::extent(&self.blocks, Side::B);
        Span::new(SplicedPos(range.start), range.len())
    }

    /// The part of the transcript that lies in a span, which must hold all its pairs.
    pub fn cut_to(&self, span: Span<SplicedPos>) -> Transcript {
        let moved = |block: &Block| Block {
            start: [block.start[Side::A], block.start[Side::B] - span.start.0],
            ..*block
        };
        Transcript {
            exons: self.on_strand(span).map(|(_, exon)| exon).collect(),
            bases: self.bases[span.range()].to_vec(),
            blocks: self.blocks.iter().map(moved).collect(),
            unmatched: self.unmatched.clone(),
        }
    }
}

/// The steps without outer parts that chance explains as well. A stretch that does not align costs little, so a start
/// codon or a few chance matches beyond it prove nothing.
fn supported<'s>(model: &GeneModel, mut steps: &'s [Step]) -> Option<&'s [Step]> {
    let (costs, first, last) = (model.costs, steps.first()?.from, steps.last()?.to);
    let is_clipped =
        [model.start_cost(first[0], first[1]), model.end_cost(last[0], last[1])].map(|cost| cost > 0);
    // What the steps beyond a step must score, if that step breaks the homology.
    let support = |step: &Step, side: usize| match step.kind {
        Move::Codons | Move::Frameshift => None,
        Move::Intron(intron) => {
            let has_hidden_site =
                [intron.start.0, intron.end.0 - 1].iter().any(|&at| model.strand[at] == b'N');
            (step.to[0] - step.from[0] > LONGEST_BRIDGED || (is_clipped[side] && has_hidden_site))
                .then_some(costs.support)
        }
        _ => (step.to[0].saturating_sub(step.from[0]).max((step.to[1] - step.from[1]) / 3) > LONGEST_BRIDGED)
            .then_some(costs.support),
    };
    let score = |steps: &[Step]| steps.iter().map(|step| step.score).sum::<i32>();
    while let Some((at, least)) = (0..steps.len()).find_map(|at| Some((at, support(&steps[at], 0)?)))
        && score(&steps[..at]) < least.min(score(&steps[at..]))
    {
        steps = &steps[at + 1..];
    }
    while let Some((at, least)) = (0..steps.len()).rev().find_map(|at| Some((at, support(&steps[at], 1)?)))
        && score(&steps[at..]) < least.min(score(&steps[..at]))
    {
        steps = &steps[..at];
    }
    let is_pair = |step: &Step| step.kind == Move::Codons;
    Some(&steps[steps.iter().position(is_pair)?..=steps.iter().rposition(is_pair)?])
}

/// Pairs the one or two nucleotides of a codon that either sequence cuts, and a stop with which the query ends.
fn pair_last_nucleotides(model: &GeneModel, bases: &[u8], blocks: &mut [Block]) {
    let (reference, first) = (model.gene.bases, blocks[0].start);
    let equal_before = (1..=2.min(first[0]).min(first[1]))
        .take_while(|back| matches(reference[first[0] - back], bases[first[1] - back]));
    let cut = first[0].min(first[1]);
    blocks[0] = blocks[0].grown_back(if cut < 3 { cut } else { equal_before.count() });

    let last = &mut blocks[blocks.len() - 1];
    let [reference, bases] = [&reference[last.end()[0]..], &bases[last.end()[1]..]];
    let ends_with_stop = (3..6).contains(&bases.len()) && model.gene.code.translate(bases) == STOP;
    last.length += match reference.len().min(bases.len()) {
        // Where a contig ends, the nucleotides of a cut codon may as well be the start of an intron.
        ..3 if model.max_intron > 0 && reference.len() >= 3 => 0,
        cut @ ..3 => cut,
        _ if ends_with_stop => 3,
        _ => reference.iter().zip(bases).take(2).take_while(|(x, y)| matches(**x, **y)).count(),
    };
}
