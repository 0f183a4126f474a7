//! One pair from records to a report: its preset, its strand, its frames and its alignment.

use anyhow::{Result, bail, ensure};
use bio::alphabets::dna::revcomp;

use super::preset_choice::Trial;
use super::sketch::Sketch;
use super::{Method, Report, Settings, frames, preset_choice, refine, strands};
use crate::alignment::{Alignment, Path, Side};
use crate::engine::{Exact, Goal, Solution, Weights, align_published};
use crate::scoring::{Preset, Score};
use crate::seq::reading_frame::most_open;
use crate::seq::{Cds, Record, Strand};

/// A pair with a strand chosen for each sequence.
struct Orientation<'r> {
    records: [&'r Record; 2],
    /// The part of each strand that is aligned, and how many nucleotides lie before and after it.
    bases: [&'r [u8]; 2],
    flanks: [[usize; 2]; 2],
    strands: [Strand; 2],
    /// The frames that need not be searched for.
    known_frames: [Option<usize>; 2],
    /// None if nothing matches, or nothing asked.
    sketch: Option<Sketch>,
}

/// An alignment and its score. The path is empty if only the score was wanted.
type Scored<'r> = (Alignment<'r>, Score);

/// A pair that was aligned and refined in order to choose its preset.
type Tried<'r> = (Trial<'r>, Scored<'r>);

/// What is asked of the engine.
#[derive(Clone, Copy)]
struct Task<'w> {
    weights: &'w Weights,
    goal: Goal,
    /// Nothing that scores less is of use.
    least: Option<Score>,
}

/// One thread's means of aligning.
pub struct Aligner<'a> {
    settings: &'a Settings,
    /// What `--preset auto` takes for every pair, if it is not to choose for each.
    family_preset: Option<Preset>,
    exact: Option<Exact>,
}

impl<'a> Aligner<'a> {
    pub fn new(settings: &'a Settings, family_preset: Option<Preset>) -> Self {
        Aligner { settings, family_preset, exact: None }
    }

    /// Aligns a pair and lends the result to `consume`, unless it scores below the settings' least.
    pub fn report<T>(
        &mut self,
        records: [&Record; 2],
        goal: Goal,
        consume: impl FnOnce(&Report) -> T,
    ) -> Result<Option<T>> {
        let settings = self.settings;
        let given = records.map(|record| record.bases.as_slice());
        let [same, opposite] = match settings.both_strands {
            true => strands::hypotheses(given, settings).map(Some),
            false => [None; 2],
        };
        let is_turned =
            |side: Side| [same, opposite].iter().flatten().any(|strands| strands[side] == Strand::Reverse);
        let turned = Side::BOTH.map(|side| if is_turned(side) { revcomp(given[side]) } else { Vec::new() });
        let orient = |strands: [Strand; 2]| {
            let bases =
                |side: Side| if strands[side] == Strand::Forward { given[side] } else { &turned[side][..] };
            self.orient(records, Side::BOTH.map(bases), strands)
        };
        let (same, opposite) = (orient(same.unwrap_or([Strand::Forward; 2])), opposite.map(orient));
        let sketch_score = |orientation: &Orientation| orientation.sketch.as_ref().map(|sketch| sketch.score);
        let (likelier, other) = match opposite {
            Some(opposite) if sketch_score(&opposite) > sketch_score(&same) => (opposite, Some(same)),
            opposite => (same, opposite),
        };
        let (preset, judged) = self.preset_for(&likelier)?;
        let weights = settings.costing.weights(preset);

        let task = Task { weights, goal, least: settings.least_score };
        let (mut refined, judged) = judged.map(|(trial, scored)| (trial.refined, scored)).unzip();
        let mut best = match judged {
            Some(judged) => Some(judged).filter(|judged| Some(judged.1) >= task.least),
            None => self.in_best_frames(&likelier, task)?,
        };
        if let Some(other) = &other {
            // Between equal scores, the input is taken to have both sequences on the same strand.
            let beating =
                best.as_ref().map(|best| best.1 + Score(i64::from(other.strands[0] != other.strands[1])));
            let task = Task { least: beating.or(task.least), ..task };
            // A strand that matches nowhere, beside one that does, has no frame worth a search.
            let challenger = match likelier.sketch.is_some() && other.sketch.is_none() {
                true => self.solve(other, self.open_frames(other), task)?,
                false => self.in_best_frames(other, task)?,
            };
            refined = refined.filter(|_| challenger.is_none());
            best = challenger.or(best);
        }
        let Some((optimum, score)) = best else { return Ok(None) };
        ensure!(
            weights.scheme.frameshifts
                || !matches!(settings.method, Method::Given)
                || !optimum.splits_codons(weights.scheme.ends),
            "a gap splits a codon, which --no-frameshifts forbids"
        );
        Ok(Some(consume(&Report::new(records, optimum, score, preset, settings).with_refined(refined))))
    }

    /// The choice of `--preset auto`; and the alignment under it, if it took that to choose.
    fn preset_for<'r>(&mut self, pair: &Orientation<'r>) -> Result<(Option<Preset>, Option<Tried<'r>>)> {
        let (settings, sketch) = (self.settings, pair.sketch.as_ref());
        if !settings.is_auto() {
            return Ok((None, None));
        }
        if self.family_preset.is_some() {
            return Ok((self.family_preset, None));
        }
        let can_judge = matches!(settings.method, Method::Exact(..));
        if !can_judge || !preset_choice::is_in_doubt(sketch, pair.bases) {
            return Ok((Some(preset_choice::by_sketch(sketch)), None));
        }
        let mut tried = |preset: Preset| -> Result<Option<Tried<'r>>> {
            let weights = settings.costing.weights(Some(preset));
            let found = self.in_best_frames(pair, Task { weights, goal: Goal::Path, least: None })?;
            Ok(found.map(|found| (Trial::new(&found.0, &weights.scheme, &settings.ladder), found)))
        };
        let Some(close) = tried(Preset::Close)?.filter(|(trial, _)| trial.is_close) else {
            return Ok((Some(Preset::Distant), None));
        };
        Ok(match tried(Preset::Distant)?.filter(|(distant, _)| distant.log_odds >= close.0.log_odds) {
            Some(distant) => (Some(Preset::Distant), Some(distant)),
            None => (Some(Preset::Close), Some(close)),
        })
    }

    fn orient<'r>(
        &self,
        records: [&'r Record; 2],
        whole: [&'r [u8]; 2],
        strands: [Strand; 2],
    ) -> Orientation<'r> {
        let settings = self.settings;
        let parts = frames::coding_parts(settings.frames, records, whole, settings.code());
        let bases = Side::BOTH.map(|side| &whole[side][parts[side].span.clone()]);
        let flanks =
            Side::BOTH.map(|side| [parts[side].span.start, whole[side].len() - parts[side].span.end]);
        let known_frames = parts.map(|part| part.frame);
        let is_needed = settings.is_auto() || settings.both_strands || known_frames.contains(&None);
        Orientation {
            records,
            bases,
            flanks,
            strands,
            known_frames,
            sketch: is_needed.then(|| Sketch::new(bases)).flatten(),
        }
    }

    /// A guess at the frames from each sequence alone.
    fn open_frames(&self, pair: &Orientation) -> [usize; 2] {
        Side::BOTH.map(|side| {
            pair.known_frames[side]
                .unwrap_or_else(|| most_open(pair.bases[side], self.settings.code()).0.frame)
        })
    }

    fn in_best_frames<'r>(&mut self, pair: &Orientation<'r>, mut task: Task) -> Result<Option<Scored<'r>>> {
        if let [Some(a), Some(b)] = pair.known_frames {
            return self.solve(pair, [a, b], task);
        }
        // Amino acids may show a homology that no k-mer does.
        let (rough, mut guessed) = match &pair.sketch {
            Some(sketch) => (sketch.filled(pair.bases.map(<[u8]>::len)), None),
            None => {
                let guessed =
                    self.solve(pair, self.open_frames(pair), Task { goal: Goal::Path, least: None, ..task })?;
                (guessed.iter().flat_map(|guessed| guessed.0.path.blocks()).collect(), guessed)
            }
        };
        let candidates = match refine::homology(pair.bases, pair.known_frames, rough, &self.settings.ladder) {
            Some(homology) => frames::fitting(pair.bases, pair.known_frames, &homology, self.settings.code()),
            None => vec![self.open_frames(pair)],
        };
        let mut best = None;
        for frames in candidates {
            let found = match guessed.take_if(|guessed| guessed.0.cds.map(|cds| cds.frame) == frames) {
                Some(guessed) => Some(guessed).filter(|guessed| Some(guessed.1) >= task.least),
                None => self.solve(pair, frames, task)?,
            };
            task.least = found.as_ref().map(|found| found.1 + Score(1)).or(task.least);
            best = found.or(best);
        }
        Ok(best)
    }

    fn solve<'r>(
        &mut self,
        pair: &Orientation<'r>,
        frames: [usize; 2],
        task: Task,
    ) -> Result<Option<Scored<'r>>> {
        let cds = Side::BOTH.map(|side| Cds {
            bases: pair.bases[side],
            frame: frames[side],
            strand: pair.strands[side],
            flanks: pair.flanks[side],
        });
        if let Method::Given = self.settings.method {
            let [a, b] = pair.records.map(|record| &record.row);
            let kept = cds.map(|cds| cds.flanks[0]..cds.flanks[0] + cds.bases.len());
            let alignment = Alignment { cds, path: Path::from_rows(a, b).restricted(kept) };
            let score = alignment.score(&task.weights.scheme);
            return Ok(Some((alignment, score)));
        }
        let found = self.optimum(cds, task.weights, task.goal, task.least)?;
        Ok(found.map(|Solution { score, path }| (Alignment { cds, path: path.unwrap_or_default() }, score)))
    }

    /// What the method finds in these frames, unless it scores below `least`.
    pub fn optimum(
        &mut self,
        cds: [Cds; 2],
        weights: &Weights,
        goal: Goal,
        least: Option<Score>,
    ) -> Result<Option<Solution>> {
        let found = match self.settings.method {
            Method::Exact(level, pruning) => {
                return self
                    .exact
                    .get_or_insert_with(|| Exact::new(level, pruning))
                    .align(weights, cds, goal, least);
            }
            Method::Published => align_published(cds, &weights.scheme, goal)?,
            Method::Baseline(baseline) => baseline.align(cds, &weights.scheme)?,
            Method::Given => bail!("given rows are scored, not aligned"),
        };
        Ok(Some(found).filter(|found| Some(found.score) >= least))
    }
}

impl Report<'_> {
    /// Aligns the same records again under `--preset auto`, and lends the result to `read`. It gives none if the
    /// pair is not the exact engine's work under a fixed preset that allows frameshifts.
    pub fn under_auto<T>(&self, read: impl FnOnce(&Report) -> T) -> Option<T> {
        let (own, Method::Exact(level, pruning)) = (self.settings, self.settings.method) else { return None };
        if own.is_auto() || !self.scheme.frameshifts {
            return None;
        }
        let auto = Settings::accurate(own.code(), own.ends(), level, pruning);
        let auto = Settings { frames: own.frames, both_strands: own.both_strands, ..auto };
        Aligner::new(&auto, None).report(self.records, Goal::Path, read).ok().flatten()
    }
}
