//! One pair from records to a report: its frames, its strand and its alignment.

use anyhow::{Result, ensure};
use bio::alphabets::dna::revcomp;

use super::{Frame, Method, Report, Settings};
use crate::alignment::{Alignment, Path, Side};
use crate::engine::{Exact, Goal, Solution, align_published};
use crate::seq::reading_frame::plausible_frames;
use crate::seq::{Cds, Record, Strand};

/// One thread's means of aligning.
pub struct Aligner<'a> {
    settings: &'a Settings,
    exact: Option<Exact<'a>>,
}

impl<'a> Aligner<'a> {
    pub fn new(settings: &'a Settings) -> Self {
        Aligner { settings, exact: None }
    }

    /// Aligns a pair and lends the result to `consume`.
    pub fn report<T>(
        &mut self,
        records: [&Record; 2],
        goal: Goal,
        consume: impl FnOnce(&Report) -> T,
    ) -> Result<T> {
        let [a, b] = records.map(|record| record.bases.as_slice());
        let reverse = if self.settings.both_strands { revcomp(b) } else { Vec::new() };
        let mut best = self.in_best_frames(records, [a, b], Strand::Forward, goal)?;
        if self.settings.both_strands {
            let mut on_reverse = |goal| self.in_best_frames(records, [a, &reverse], Strand::Reverse, goal);
            if on_reverse(Goal::Score)?.score > best.score {
                best = on_reverse(goal)?;
            }
        }
        Ok(consume(&best))
    }

    /// Of several plausible frames, those in which the alignment starts in frame win, and then the score.
    /// By score alone, a sequence would take the frame of its longer side of a frameshift.
    fn in_best_frames<'r>(
        &mut self,
        records: [&'r Record; 2],
        bases: [&'r [u8]; 2],
        strand: Strand,
        goal: Goal,
    ) -> Result<Report<'r>>
    where
        'a: 'r,
    {
        let scheme = &self.settings.weights.scheme;
        let [frames_a, frames_b] = Side::BOTH.map(|side| match self.settings.frames[side] {
            Frame::Fixed(frame) => vec![frame],
            Frame::Auto => plausible_frames(bases[side], &scheme.code),
        });
        let goal = if frames_a.len() * frames_b.len() > 1 { Goal::Path } else { goal };
        let rank = |report: &Report| {
            let alignment = report.alignment();
            (
                alignment.coding_stretches().next().is_some_and(|first| alignment.shift(first) == 0),
                report.score,
            )
        };
        let mut best: Option<Report> = None;
        for (&frame_a, &frame_b) in frames_a.iter().flat_map(|a| frames_b.iter().map(move |b| (a, b))) {
            let cds =
                [Cds::new(bases[Side::A], frame_a), Cds { bases: bases[Side::B], frame: frame_b, strand }];
            let Solution { score, path } = self.solve(records, cds, goal)?;
            let report =
                Report::new(records, Alignment { cds, path: path.unwrap_or_default() }, score, scheme);
            if best.as_ref().is_none_or(|best| rank(&report) > rank(best)) {
                best = Some(report);
            }
        }
        let best = best.expect("some frame is always plausible");
        let is_given = matches!(self.settings.method, Method::Given);
        ensure!(
            scheme.frameshifts || !is_given || !best.alignment().splits_codons(),
            "a gap splits a codon, which --no-frameshifts forbids"
        );
        Ok(best)
    }

    fn solve(&mut self, records: [&Record; 2], cds: [Cds; 2], goal: Goal) -> Result<Solution> {
        let weights = &self.settings.weights;
        match self.settings.method {
            Method::Exact(level, pruning) => {
                self.exact.get_or_insert_with(|| Exact::new(weights, level, pruning)).align(cds, goal)
            }
            Method::Published => align_published(cds, &weights.scheme, goal),
            Method::Baseline(baseline) => baseline.align(cds, &weights.scheme),
            Method::Given => {
                let alignment =
                    Alignment { cds, path: Path::from_rows(&records[Side::A].row, &records[Side::B].row) };
                Ok(Solution { score: alignment.score(&weights.scheme), path: Some(alignment.path) })
            }
        }
    }
}
