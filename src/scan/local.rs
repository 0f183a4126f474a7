//! The pair's engine, on parts of a reference and a query.

use std::ops::Range;

use anyhow::Result;

use crate::alignment::{Block, Side};
use crate::engine::{Goal, Pruning, SimdLevel, Weights};
use crate::pair::{Aligner, Costing, Frame, Settings};
use crate::scoring::{Costs, Ends, Preset, Scheme, Score};
use crate::seq::{Cds, GeneticCode, Record};

/// Out of frame, a protein's codons score only on their own side, so half as much; a frameshift must cost less to
/// be seen as soon. Tuned on the first half of the nifH reads.
const FRAMESHIFT_IN_PROTEIN: Score = Score::whole(-9);

/// Local ends, with the query's frame left open. A protein has no nucleotides to choose a preset by.
pub fn settings(code: &GeneticCode, level: SimdLevel, pruning: Pruning) -> Settings {
    let mut accurate = Settings::accurate(code, Ends::Local, level, pruning);
    if code.has_residues {
        let scheme = &accurate.costing.weights(Some(Preset::Distant)).scheme;
        let costs = Costs { fs_open: FRAMESHIFT_IN_PROTEIN, ..scheme.costs };
        accurate.costing = Costing::Fixed(Box::new(Weights::new(Scheme { costs, ..scheme.clone() })));
    }
    Settings { frames: [Frame::Fixed(1), Frame::Auto], ..accurate }
}

/// A reference, one strand of a query, and the part of each to align.
pub struct Window<'a> {
    pub reference: Cds<'a>,
    pub query: &'a [u8],
    pub spans: [Range<usize>; 2],
}

impl Window<'_> {
    /// The spans, with the reference's starting at a codon.
    fn spans(&self) -> [Range<usize>; 2] {
        let [a, b] = self.spans.clone();
        [self.reference.codons_within(a.clone()).start.min(a.end)..a.end, b]
    }

    fn parts(&self) -> [&[u8]; 2] {
        let [a, b] = self.spans();
        [&self.reference.bases[a], &self.query[b]]
    }

    /// Blocks of the parts as those of the whole sequences.
    fn placed(&self, blocks: impl Iterator<Item = Block>) -> Vec<Block> {
        let spans = self.spans();
        blocks
            .map(|block| Block {
                start: Side::BOTH.map(|side| block.start[side] + spans[side].start),
                ..block
            })
            .collect()
    }
}

/// A refined alignment.
pub struct Aligned {
    /// At least one.
    pub blocks: Vec<Block>,
    pub score: Score,
    pub preset: Option<Preset>,
}

/// One thread's means of aligning windows.
pub struct Local<'a> {
    settings: &'a Settings,
    aligner: Aligner<'a>,
}

impl<'a> Local<'a> {
    pub fn new(settings: &'a Settings) -> Self {
        Local { settings, aligner: Aligner::new(settings, None) }
    }

    pub fn scheme(&self, preset: Option<Preset>) -> &'a Scheme {
        &self.settings.costing.weights(preset).scheme
    }

    /// The pairs of the optimum under `distant`, if it reaches `least`; none are given if only the score is the
    /// goal. The strand's first whole codon comes after `head` nucleotides.
    pub fn optimum(
        &mut self,
        window: &Window,
        head: usize,
        goal: Goal,
        least: Score,
    ) -> Result<Option<(Score, Vec<Block>)>> {
        let ([a, b], weights) = (window.parts(), self.settings.costing.weights(Some(Preset::Distant)));
        let cds = [Cds::new(a, 1), Cds::new(b, (head + 2 * window.spans[Side::B].start) % 3 + 1)];
        let found = self.aligner.optimum(cds, weights, goal, Some(least))?;
        Ok(found.map(|found| (found.score, window.placed(found.path.unwrap_or_default().blocks()))))
    }

    /// The pair's own result, in the preset and the frame that suit it; none if nothing is paired.
    pub fn aligned(&mut self, window: &Window) -> Result<Option<Aligned>> {
        let parts = window.parts().map(Record::unnamed);
        let found = self.aligner.report(parts.each_ref(), Goal::Path, |report| Aligned {
            blocks: window.placed(report.alignment().path.blocks()),
            score: report.score,
            preset: report.preset,
        })?;
        Ok(found.filter(|found| !found.blocks.is_empty()))
    }
}
