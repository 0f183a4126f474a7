//! Runs pairs into each kind of output: a stream, a matrix, a tree or a page.

use std::fmt;

use anyhow::{Context, Result, bail};

use super::plan::Pair;
use super::redundant_pairs::RedundantPairs;
use super::runner::{Tasks, Worker};
use super::{Family, Plan, Runner};
use crate::analysis::{Clustering, Symmetric, Tree};
use crate::engine::Goal;
use crate::output::newick::newick;
use crate::output::pairs::html::{Histogram, LARGEST_FAMILY, LONGEST_LIST, Page, add_rates};
use crate::output::pairs::{Format, Style, matrix};
use crate::output::{Counter, Destination, Level, Part};
use crate::pair::{Aligner, Report, Settings, hints, preset_choice};
use crate::scoring::Preset;

static BETTER_PRESET: Counter = Counter {
    level: Level::Hint,
    message: |[pairs, unsuited, summed_per_mille, _]| {
        let percent = summed_per_mille as f64 / 10.0 / unsuited as f64;
        (2 * unsuited > pairs)
            .then(|| format!("at about {percent:.0}% identity, --preset auto aligns more accurately"))
    },
};

/// A run whose tasks are pairs.
pub struct PairRun<'a> {
    pub settings: &'a Settings,
    pub runner: Runner<'a>,
}

impl<'a> PairRun<'a> {
    /// Writes any format for the pairs of some families.
    pub fn write_families(&self, families: &[Family], style: &Style, out: Destination) -> Result<()> {
        match (families, style.format) {
            ([family], Format::Matrix | Format::Phylip) => self.write_matrix(family, style, out),
            ([family], Format::Html) if family.records.len() > 2 => self.write_heat_map(family, style, out),
            ([], Format::Matrix | Format::Phylip) => bail!("there is no family to make a matrix of"),
            _ => self.write_pairs(Family::pairs_of(families), style, out),
        }
    }

    /// Writes any format that does not need a whole family.
    pub fn write_pairs(&self, plan: Plan, style: &Style, out: Destination) -> Result<()> {
        let (plan, is_single_pair) = match style.format {
            Format::Html => return self.write_list_page(plan, style, out),
            Format::Text => plan.peek_if_single(),
            _ => (plan, false),
        };
        let style = Style { is_single_pair, ..*style };
        self.runner.stream(self.tasks(plan), &|| self.worker_for(&style, None), style.header().into(), out)
    }

    /// Writes the page that lists the first pairs, with a histogram of the dS of all pairs.
    fn write_list_page(&self, plan: Plan, style: &Style, mut out: Destination) -> Result<()> {
        let (total, mut redundant) = (plan.total, RedundantPairs::new(plan.may_repeat));
        let mut rest = plan.pairs().peekable();
        let listed: Vec<_> = rest.by_ref().take(LONGEST_LIST).collect::<Result<_>>()?;
        let is_cut = rest.peek().is_some();
        let tasks = self.tasks(Plan::of_pairs(listed.iter().cloned()));
        let (mut all, mut histogram) =
            (self.runner.collect(tasks, &|| self.worker_for(style, None))?, Histogram::default());
        for (_, rates) in
            listed.iter().zip(std::mem::take(&mut all.rates)).filter(|(pair, _)| redundant.is_new(pair))
        {
            histogram.add(rates);
        }
        if style.dnds && is_cut {
            let tasks = Tasks {
                items: Box::new(
                    rest.filter(|pair| pair.as_ref().map_or(true, |pair| redundant.is_new(pair))),
                ),
                total: total.map(|total| total - listed.len()),
                ..Plan::of_rows(Vec::new()).tasks()
            };
            let only_rates = |report: &Report, part: &mut Part| {
                add_rates(report, part);
                Ok(())
            };
            let remarks =
                self.runner.run(tasks, &|| self.worker(Goal::Path, None, only_rates), &mut |part| {
                    part.rates.into_iter().for_each(|rates| histogram.add(rates));
                    Ok(())
                })?;
            all.remarks.absorb(remarks);
        }
        histogram.redundant = redundant.count();
        out.write(&Page::of_list(&listed, is_cut, histogram).render(&mut all, self.settings.code())?)?;
        self.runner.finish(out, all.remarks)
    }

    /// Writes a tree in Newick notation.
    pub fn write_tree(&self, family: &Family, clustering: Clustering, mut out: Destination) -> Result<()> {
        let (scores, all) = self.square(family, &Style::plain(Format::Phylip))?;
        out.write(&newick(&Tree::new(&scores.distances(), clustering), &family.ids()))?;
        self.runner.finish(out, all.remarks)
    }

    fn write_matrix(&self, family: &Family, style: &Style, mut out: Destination) -> Result<()> {
        let ((values, mut all), ids) = (self.square(family, style)?, family.ids());
        out.write_with(|out| match style.format {
            Format::Phylip => matrix::write_phylip(&ids, &values.distances(), &mut all.remarks, out),
            _ => matrix::write_tsv(&ids, &values, &mut all.remarks, out),
        })?;
        self.runner.finish(out, all.remarks)
    }

    fn write_heat_map(&self, family: &Family, style: &Style, mut out: Destination) -> Result<()> {
        let shown = family.first(family.records.len().min(LARGEST_FAMILY));
        let (scores, mut all) = self.square(&shown, style)?;
        let page = Page::of_family(&shown.records, family.records.len(), &scores);
        out.write(&page.render(&mut all, self.settings.code())?)?;
        self.runner.finish(out, all.remarks)
    }

    /// Aligns all pairs of a family. Returns the matrix of values, and the rest of the output.
    fn square(&self, family: &Family, style: &Style) -> Result<(Symmetric, Part)> {
        let (plan, members) =
            (family.square_plan()?, family.records.iter().map(|record| record.bases.as_slice()));
        let preset =
            self.settings.is_auto().then(|| preset_choice::for_family(members, self.settings.both_strands));
        let mut all = self.runner.collect(self.tasks(plan), &|| self.worker_for(style, preset))?;
        if let Some(name) = preset.map(Preset::name) {
            all.remarks.say(
                Level::Note,
                format!("--preset auto took {name} for the whole family, so that the scores can be compared"),
            );
        }
        Ok((Symmetric::new(family.records.len(), std::mem::take(&mut all.values)), all))
    }

    /// Turns the plan into tasks. Gives a hint for the first pair whose stops suggest another frame, strand
    /// or genetic code.
    fn tasks<'p>(&self, plan: Plan<'p>) -> Tasks<'p, Pair>
    where
        'a: 'p,
    {
        let (tasks, messages) = (plan.tasks(), self.runner.messages);
        if messages.is_quiet() {
            return tasks;
        }
        let mut check = hints::ReadingCheck::new(self.settings);
        let items = tasks.items.inspect(move |pair| {
            if let Some(hint) = pair.as_ref().ok().and_then(|[a, b]| check.hint([a, b])) {
                messages.tell(Level::Hint, &hint);
            }
        });
        Tasks { items: Box::new(items), ..tasks }
    }

    fn worker_for(&self, &style: &Style, family_preset: Option<Preset>) -> Worker<'a, Pair> {
        let goal = if style.score_only { Goal::Score } else { Goal::Path };
        self.worker(goal, family_preset, move |report, part| style.write(report, part))
    }

    /// Aligns each pair and gives it to `write`.
    pub fn worker(
        &self,
        goal: Goal,
        family_preset: Option<Preset>,
        write: impl Fn(&Report, &mut Part) -> fmt::Result + 'a,
    ) -> Worker<'a, Pair> {
        let advised_on =
            self.settings.plain_preset.filter(|_| goal == Goal::Path && self.runner.messages.is_watched());
        let mut aligner = Aligner::new(self.settings, family_preset);
        Box::new(move |[a, b], part| {
            let written = aligner.report([&a, &b], goal, |report| {
                if let Some(preset) = advised_on {
                    let identity = hints::identity_unsuited_to(preset, report);
                    let per_mille = identity.map_or(0, |identity| (1000.0 * identity).round() as usize);
                    part.remarks.count(&BETTER_PRESET, &[1, identity.iter().len(), per_mille]);
                }
                write(report, part)
            });
            Ok(written.with_context(|| format!("{}, with {}", a.place(), b.id()))?.unwrap_or(Ok(()))?)
        })
    }
}
