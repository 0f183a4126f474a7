//! `--related`: a plan of only those pairs that the mapper finds to be homologous.

use std::cmp::Reverse;
use std::ops::Range;

use anyhow::Result;

use super::plan::{Group, PairRow};
use super::runner::{Tasks, Worker};
use super::{PairRun, Plan};
use crate::map::params::HOMOLOGS;
use crate::map::{Mapper, Options, Readings, Reference, References, gene_key};
use crate::output::{Level, counted};
use crate::pair::Frame;
use crate::seq::reading_frame::internal_stops;

/// A value of `--related`.
#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
pub enum Related {
    /// Every pair of homologs
    All,
    /// Only reciprocal best hits, such as the orthologs of two species
    Best,
}

/// Two records by their indexes, the lower first, and their score.
type Hit = ([usize; 2], i32);

/// The pairs in which each record scores best with the other. Of equal scores, the earlier partner wins.
fn reciprocal_best(hits: &[Hit], count: usize) -> Vec<Hit> {
    let mut best = vec![None; count];
    for &([a, b], score) in hits {
        for (own, partner) in [(a, b), (b, a)] {
            best[own] = best[own].max(Some((score, Reverse(partner))));
        }
    }
    let is_best = |own: usize, partner: usize| best[own].is_some_and(|best| best.1.0 == partner);
    hits.iter().copied().filter(|&([a, b], _)| is_best(a, b) && is_best(b, a)).collect()
}

impl PairRun<'_> {
    /// The related pairs within each group, in the order of all pairs.
    pub fn related_within(&self, groups: &[Group], related: Related) -> Result<Plan<'static>> {
        let rows: Vec<_> =
            groups.iter().map(|group| self.related_rows(group, None, related)).collect::<Result<_>>()?;
        Ok(self.plan_of(
            rows.concat(),
            groups.iter().map(|group| group.len() * group.len().saturating_sub(1) / 2).sum(),
        ))
    }

    /// The related pairs of a record of A and a record of B, in the order of all pairs.
    pub fn related_across(&self, [a, b]: [Group; 2], related: Related) -> Result<Plan<'static>> {
        let rows = self.related_rows(&[&a[..], &b[..]].concat().into(), Some(a.len()), related)?;
        // One file may be given as both A and B.
        Ok(Plan { may_repeat: true, ..self.plan_of(rows, a.len() * b.len()) })
    }

    fn plan_of(&self, rows: Vec<PairRow>, all: usize) -> Plan<'static> {
        self.runner
            .messages
            .tell(Level::Note, &format!("--related chose {} of {}", rows.len(), counted(all, "pair")));
        Plan::of_rows(rows)
    }

    /// A row for each related pair. If `first_of_b` is given, a pair has one record before that index and one after.
    fn related_rows(
        &self,
        group: &Group,
        first_of_b: Option<usize>,
        related: Related,
    ) -> Result<Vec<PairRow>> {
        let mut hits = self.search(group, first_of_b, related == Related::Best)?;
        hits.sort_unstable_by_key(|&(pair, score)| (pair, -score));
        hits.dedup_by_key(|hit| hit.0);
        if related == Related::Best {
            // A transcript's best hit in its own genome would be another transcript of its gene.
            let are_isoforms =
                |[a, b]: [usize; 2]| gene_key(&group[a]).is_some_and(|key| Some(key) == gene_key(&group[b]));
            hits.retain(|hit| first_of_b.is_some() || !are_isoforms(hit.0));
            hits = reciprocal_best(&hits, group.len());
        }
        Ok(hits
            .into_iter()
            .map(|([a, b], _)| PairRow { a: group[a].clone(), group: group.clone(), partners: b..b + 1 })
            .collect())
    }

    /// Searches each record against its later partners. A record that may be out of frame is searched in every frame,
    /// and against its earlier partners too, since the index holds only one frame of it.
    fn search(&self, group: &Group, first_of_b: Option<usize>, needs_scores: bool) -> Result<Vec<Hit>> {
        let (settings, count) = (self.settings, group.len());
        let references = group.iter().map(|record| Reference::new(record.clone(), settings.code()));
        let references = References::each_apart(references.collect(), settings.code().clone())?;
        let options = Options {
            max_intron: Some(0),
            only_best: false,
            is_exhaustive: false,
            window: usize::MAX,
            explain: None,
        };
        let mapper = Mapper::new(&references, settings, HOMOLOGS, options);
        let search_for = |query: usize| -> (Range<usize>, Readings) {
            let has_stops = internal_stops(references[query].cds(), settings.code()).next().is_some();
            let readings = match settings.both_strands {
                true => Readings::SixFrames,
                false if has_stops || settings.frames != [Frame::Fixed(1); 2] => Readings::ThreeFrames,
                false => Readings::OwnFrame,
            };
            let partners = match (first_of_b, readings) {
                (Some(first), _) if query < first => first..count,
                (Some(_), Readings::OwnFrame) => 0..0,
                (Some(first), _) => 0..first,
                (None, Readings::OwnFrame) => query + 1..count,
                (None, _) => 0..count,
            };
            (partners, readings)
        };
        let new_worker = || -> Worker<usize> {
            Box::new(|query, part| {
                let (partners, readings) = search_for(query);
                let found = mapper.find_homologs(query, partners, readings, needs_scores);
                part.hits.extend(
                    found.into_iter().map(|(other, score)| ([query.min(other), query.max(other)], score)),
                );
                Ok(())
            })
        };
        let tasks = Tasks {
            items: Box::new((0..count).map(Ok)),
            total: Some(count),
            plural: "sequences searched",
            work: |_| 1 << 23,
        };
        let hits = self.runner.collect(tasks, &new_worker)?.hits;
        self.runner.messages.restart_progress();
        Ok(hits)
    }
}
