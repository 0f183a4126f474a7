//! One query from its record to its hits.

use std::cmp::Reverse;
use std::ops::Range;
use std::sync::Arc;

use anyhow::Result;
use bio::alphabets::dna::revcomp;

use super::candidates::{Candidate, chains};
use super::extended::Extended;
use super::{Hit, Index};
use crate::alignment::Side;
use crate::engine::{Goal, Solution};
use crate::pair::{Aligner, Settings};
use crate::scoring::{Preset, Score};
use crate::seq::{Cds, Record, Strand};

/// Candidates with this share of the leader's promise are aligned too, up to this many in all.
const RIVAL_SHARE: f64 = 0.9;
const RIVALS: usize = 3;
/// A candidate needs this share of the threshold.
const LEAST_PROMISE: f64 = 0.5;
/// Nucleotides that a window takes in, beyond what the rest of the reference could need.
const MARGIN: usize = 90;

/// A value of `--hits`.
#[derive(Debug, Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
pub enum Hits {
    /// The best reference
    Best,
    /// Every gene that the query holds; of those that overlap, the best
    All,
}

/// What all queries of a run are searched for, and how.
pub struct Search<'a> {
    pub references: &'a [Arc<Record>],
    /// None for an exhaustive search.
    pub index: Option<Index<'a>>,
    /// Local ends, with the query's frame left open.
    pub settings: &'a Settings,
    pub hits: Hits,
}

/// A query on both strands.
#[derive(Clone, Copy)]
struct Query<'q> {
    record: &'q Record,
    reverse: &'q [u8],
    /// The least score of a hit.
    threshold: Score,
}

impl<'q> Query<'q> {
    fn on(&self, strand: Strand) -> Cds<'q> {
        Cds {
            bases: if strand == Strand::Forward { &self.record.bases } else { self.reverse },
            frame: 1,
            strand,
        }
    }

    /// A span of one strand as one of another.
    fn turned(&self, span: &Range<usize>, from: Strand, to: Strand) -> Range<usize> {
        if from == to { span.clone() } else { self.reverse.len() - span.end..self.reverse.len() - span.start }
    }

    /// Whether two spans share more than half of the shorter.
    fn overlap(&self, (own, strand): (&Range<usize>, Strand), other: (&Range<usize>, Strand)) -> bool {
        let other = self.turned(other.0, other.1, strand);
        2 * own.end.min(other.end).saturating_sub(own.start.max(other.start)) > own.len().min(other.len())
    }
}

/// The least score, under `distant`, that unrelated DNA reaches in under one of 1,000 searches of this size.
pub fn threshold(query_length: usize, reference_length: usize) -> Score {
    let cells = query_length as f64 * reference_length as f64;
    Score::whole((3.2 * cells.max(1e4).ln()).ceil() as i64)
}

/// One thread's means of scanning.
pub struct Scanner<'a> {
    search: &'a Search<'a>,
    reference_length: usize,
    aligner: Aligner<'a>,
    extended: Extended,
}

impl<'a> Scanner<'a> {
    pub fn new(search: &'a Search) -> Self {
        let reference_length = search.references.iter().map(|reference| reference.bases.len()).sum();
        Scanner {
            search,
            reference_length,
            aligner: Aligner::new(search.settings, None),
            extended: Extended::new(),
        }
    }

    /// Finds a query's hits, and lends them to `consume` in the query's order.
    pub fn scan<T>(&mut self, record: &Record, consume: impl FnOnce(&[Hit]) -> T) -> Result<T> {
        let reverse = revcomp(&record.bases);
        let query =
            Query { record, reverse: &reverse, threshold: threshold(reverse.len(), self.reference_length) };
        let mut candidates = Vec::new();
        for strand in [Strand::Forward, Strand::Reverse] {
            match &self.search.index {
                Some(index) => candidates.extend(chains(
                    index.matches(query.on(strand).bases, self.search.hits == Hits::All, &mut self.extended),
                    strand,
                )),
                None => self.try_all(query, strand, &mut candidates)?,
            }
        }
        candidates
            .retain(|candidate| f64::from(candidate.promise) >= LEAST_PROMISE * query.threshold.to_f64());
        candidates.sort_by_key(|candidate| (Reverse(candidate.promise), candidate.reference));

        let mut hits: Vec<Hit> = Vec::new();
        while let Some(leader) = candidates.first().cloned() {
            let is_rival = |other: &&Candidate| {
                self.search.hits == Hits::Best
                    || query.overlap((&leader.query, leader.strand), (&other.query, other.strand))
            };
            let rivals = candidates
                .iter()
                .take_while(|other| other.promise as f64 >= RIVAL_SHARE * leader.promise as f64)
                .filter(is_rival);
            let found = self.best_of(query, rivals.take(RIVALS), &hits)?;
            let is_taken = |span: &Range<usize>, strand, hit: &Hit| {
                query.overlap((span, strand), (&hit.query_span(), hit.strand()))
            };
            match found
                .filter(|found| !hits.iter().any(|hit| is_taken(&found.query_span(), found.strand(), hit)))
            {
                found if self.search.hits == Hits::Best => {
                    hits.extend(found);
                    break;
                }
                Some(hit) => {
                    candidates.retain(|other| !is_taken(&other.query, other.strand, &hit));
                    hits.push(hit);
                }
                None => drop(candidates.remove(0)),
            }
        }
        hits.sort_by_key(|hit| query.turned(&hit.query_span(), hit.strand(), Strand::Forward).start);
        Ok(consume(&hits))
    }

    /// Aligns every reference in every frame. For all hits, it goes on to the left and right of each.
    fn try_all(&mut self, query: Query, strand: Strand, candidates: &mut Vec<Candidate>) -> Result<()> {
        for (reference, head) in
            (0..self.search.references.len()).flat_map(|reference| (0..3).map(move |head| (reference, head)))
        {
            let mut windows = Vec::from_iter(Some(0..query.reverse.len()));
            while let Some(window) = windows.pop() {
                let found =
                    self.local(reference, (query.on(strand), head), &window, Goal::Path, query.threshold)?;
                let Some(Solution { score, path: Some(path) }) = found else { continue };
                let Some((first, last)) = path.blocks().next().zip(path.blocks().last()) else { continue };
                let span = window.start + first.start[Side::B]..window.start + last.end()[Side::B];
                if self.search.hits == Hits::All {
                    windows.extend([window.start..span.start, span.end..window.end]);
                }
                let (matched, promise) =
                    (first.start[Side::A]..last.end()[Side::A], score.to_f64().ceil() as i32);
                candidates.push(Candidate { reference, strand, head, query: span, matched, promise });
            }
        }
        Ok(())
    }

    /// The optimum under `distant` in a window of one strand and frame, if it reaches `least`.
    fn local(
        &mut self,
        reference: usize,
        (strand, head): (Cds, usize),
        window: &Range<usize>,
        goal: Goal,
        least: Score,
    ) -> Result<Option<Solution>> {
        let part = Cds::new(&strand.bases[window.clone()], (head + 2 * window.start) % 3 + 1);
        let cds = [Cds::new(&self.search.references[reference].bases, 1), part];
        self.aligner.optimum(
            cds,
            self.search.settings.costing.weights(Some(Preset::Distant)),
            goal,
            Some(least),
        )
    }

    /// Aligns the rival that scores most, or of equals the first reference, if it reaches the threshold.
    fn best_of<'q, 'c>(
        &mut self,
        query: Query<'q>,
        rivals: impl Iterator<Item = &'c Candidate>,
        hits: &[Hit],
    ) -> Result<Option<Hit<'q>>>
    where
        'a: 'q,
    {
        let mut best: Option<(Score, &Candidate, Range<usize>)> = None;
        for rival in rivals {
            let window = self.window(query, rival, hits);
            let least = match &best {
                Some((score, leader, _)) => *score + Score(i64::from(leader.reference <= rival.reference)),
                None => query.threshold,
            };
            let found = self.local(
                rival.reference,
                (query.on(rival.strand), rival.head),
                &window,
                Goal::Score,
                least,
            )?;
            best = found.map(|found| (found.score, rival, window)).or(best);
        }
        let Some((_, winner, window)) = best else { return Ok(None) };
        let (reference, strand, settings) =
            (&*self.search.references[winner.reference], query.on(winner.strand), self.search.settings);
        let part = Record::unnamed(&strand.bases[window.clone()]);
        let report = self.aligner.report([reference, &part], Goal::Path, |report| {
            report.within([reference, query.record], strand, window.start, settings)
        })?;
        Ok(report.and_then(Hit::new))
    }

    /// The part of a strand that could hold a candidate's whole reference, short of the hits beside it.
    fn window(&self, query: Query, candidate: &Candidate, hits: &[Hit]) -> Range<usize> {
        let (own, length) = (&candidate.query, self.search.references[candidate.reference].bases.len());
        let reach = |unmatched: usize| 2 * unmatched + length / 2 + MARGIN;
        let mut start = own.start.saturating_sub(reach(candidate.matched.start));
        let mut end = query.reverse.len().min(own.end + reach(length - candidate.matched.end));
        for other in hits.iter().map(|hit| query.turned(&hit.query_span(), hit.strand(), candidate.strand)) {
            match other.start < own.start {
                true => start = start.max(other.end.min(own.start.saturating_sub(MARGIN))),
                false => end = end.min(other.start.max(own.end + MARGIN)),
            }
        }
        start..end
    }
}
