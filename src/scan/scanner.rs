//! One query from its record to its hits.

use std::cmp::Reverse;

use anyhow::Result;
use bio::alphabets::dna::revcomp;
use rayon::ThreadPool;

use super::candidates::{Candidate, chains, credit_other_parts};
use super::index::Extended;
use super::local::{Local, Window};
use super::locus::{Locus, overlap};
use super::merit::merit;
use super::{Hit, Index, Reference, ends, parts};
use crate::alignment::{Alignment, Block, Path, Side};
use crate::changes::Changes;
use crate::engine::Goal;
use crate::pair::{Report, Settings};
use crate::scoring::{Preset, Score, threshold};
use crate::seq::{Cds, Record, Strand};

/// Candidates with this share of the leader's promise are aligned too, up to this many in all. Where more
/// than so many rivals have come to nothing, the rest are not tried.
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
    /// Every gene that the query holds; of those that share their codons, the best
    All,
}

/// What all queries of a run are searched for, and how.
pub struct Search<'a> {
    pub references: &'a [Reference],
    /// None for an exhaustive search.
    pub index: Option<Index<'a>>,
    /// Local ends, with the query's frame left open.
    pub settings: &'a Settings,
    /// The threads that seed a genome, if there are several.
    pub pool: Option<ThreadPool>,
    pub hits: Hits,
    /// Under these a hit is none.
    pub least_coverage: f64,
    pub least_identity: f64,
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
    fn on(&self, strand: Strand) -> &'q [u8] {
        if strand == Strand::Forward { &self.record.bases } else { self.reverse }
    }

    fn length(&self) -> usize {
        self.reverse.len()
    }
}

/// One thread's means of scanning.
pub struct Scanner<'a> {
    search: &'a Search<'a>,
    reference_length: usize,
    local: Local<'a>,
    extended: Extended,
}

impl<'a> Scanner<'a> {
    pub fn new(search: &'a Search) -> Self {
        let reference_length = search.references.iter().map(|reference| reference.record.bases.len()).sum();
        Scanner { search, reference_length, local: Local::new(search.settings), extended: Extended::new() }
    }

    /// Finds a query's hits, and lends them to `consume` in the query's order.
    pub fn scan<T>(&mut self, record: &Record, consume: impl FnOnce(&[Hit]) -> T) -> Result<T> {
        let (search, reverse) = (self.search, revcomp(&record.bases));
        let query =
            Query { record, reverse: &reverse, threshold: threshold(reverse.len(), self.reference_length) };
        let mut candidates = self.candidates(query)?;
        let (mut hits, mut taken, mut failed) = (Vec::<Hit>::new(), Vec::<Locus>::new(), Vec::new());
        while !candidates.is_empty() {
            let chosen = self.choose(query, &candidates, &taken)?;
            if chosen.is_none() && search.hits == Hits::Best {
                break;
            }
            let tried = candidates.remove(chosen.as_ref().map_or(0, |chosen| chosen.0)).locus;
            let found = chosen.map(|(_, window)| self.hit(query, &tried, &window, &taken)).transpose()?;
            let Some((locus, hit)) = found.flatten() else {
                let is_rival = |other: &Locus| other.is_rival_of(&tried, query.length());
                if failed.iter().filter(|&other| is_rival(other)).count() >= RIVALS {
                    candidates.retain(|other| !is_rival(&other.locus));
                }
                failed.push(tried);
                continue;
            };
            hits.extend(hit.reaches(search.least_coverage, search.least_identity).then_some(hit));
            if search.hits == Hits::Best && !hits.is_empty() {
                break;
            }
            candidates.retain(|other| !other.locus.is_rival_of(&locus, query.length()));
            taken.push(locus);
        }
        hits.sort_by_key(|hit| hit.coordinates().start_b.min(hit.coordinates().end_b));
        Ok(consume(&hits))
    }

    /// The places worth aligning, the most promising first.
    fn candidates(&mut self, query: Query) -> Result<Vec<Candidate>> {
        let (search, mut candidates) = (self.search, Vec::new());
        let least = LEAST_PROMISE * query.threshold.to_f64();
        let strands = [Strand::Forward, Strand::Reverse];
        if let Some(index) = &search.index {
            // The likeliest references may all fall under a floor.
            let wants_all = search.hits == Hits::All || search.least_coverage + search.least_identity > 0.0;
            let matches = index.matches(
                strands.map(|strand| query.on(strand)),
                wants_all,
                &mut self.extended,
                search.pool.as_ref(),
            );
            for (matches, strand) in matches.into_iter().zip(strands) {
                candidates.extend(chains(matches, strand, search.references, least));
            }
        } else {
            strands.into_iter().try_for_each(|strand| self.try_all(query, strand, &mut candidates))?;
        }
        candidates.retain(|candidate| f64::from(candidate.promise) >= least);
        credit_other_parts(&mut candidates, query.threshold);
        candidates.sort_by_key(|candidate| (Reverse(candidate.total()), candidate.locus.reference));
        Ok(candidates)
    }

    /// Aligns every reference in every frame, and goes on to the left and right of each match.
    fn try_all(&mut self, query: Query, strand: Strand, candidates: &mut Vec<Candidate>) -> Result<()> {
        let (bases, scheme) = (query.on(strand), self.local.scheme(Some(Preset::Distant)));
        for (number, reference) in self.search.references.iter().map(Reference::cds).enumerate() {
            let mut left = Vec::from_iter((0..3).map(|head| (head, 0..bases.len())));
            while let Some((head, span)) = left.pop() {
                let window =
                    Window { reference, query: bases, spans: [0..reference.bases.len(), span.clone()] };
                let found = self.local.optimum(&window, head, Goal::Path, query.threshold)?;
                let Some((_, blocks)) = found.filter(|found| !found.1.is_empty()) else { continue };
                let promise = merit(reference, bases, &blocks, scheme).to_f64().ceil() as i32;
                let locus = Locus::new(number, reference.head(), strand, blocks);
                left.extend(
                    [span.start..locus.span(Side::B).start, locus.span(Side::B).end..span.end]
                        .map(|span| (head, span)),
                );
                candidates.push(Candidate { locus, head, promise, elsewhere: 0 });
            }
        }
        Ok(())
    }

    /// Of the first candidate and its rivals, the one that scores most, if it reaches the threshold, and its window.
    fn choose<'q>(
        &mut self,
        query: Query<'q>,
        candidates: &[Candidate],
        taken: &[Locus],
    ) -> Result<Option<(usize, Window<'q>)>>
    where
        'a: 'q,
    {
        let mut best: Option<(Score, usize, Window)> = None;
        for index in self.rivals(query, candidates) {
            let window = self.window(query, &candidates[index], candidates, taken);
            let least = best.as_ref().map_or(query.threshold, |best| best.0 + Score(1));
            let found = self.local.optimum(&window, candidates[index].head, Goal::Score, least)?;
            best = found.map(|(score, _)| (score, index, window)).or(best);
        }
        Ok(best.map(|(_, index, window)| (index, window)))
    }

    /// The first candidate and those that promise nearly as much, at its place unless only one hit is wanted.
    /// One that is identical to the query has no rival.
    fn rivals(&self, query: Query, candidates: &[Candidate]) -> Vec<usize> {
        let leader = &candidates[0];
        let close = (0..candidates.len())
            .take_while(|&index| {
                f64::from(candidates[index].total()) >= RIVAL_SHARE * f64::from(leader.total())
            })
            .filter(|&index| {
                self.search.hits == Hits::Best
                    || candidates[index].locus.is_rival_of(&leader.locus, query.length())
            });
        let identical = close.clone().filter_map(|index| {
            let locus = &candidates[index].locus;
            let bases = [&self.search.references[locus.reference].record.bases, query.on(locus.strand)];
            Some((is_whole_if_identical(bases, locus.blocks[0])?, Reverse(index)))
        });
        match identical.max() {
            Some((_, Reverse(index))) => vec![index],
            // One part's score says less than the promise of both.
            None if leader.elsewhere > 0 => vec![0],
            // A shifted frame may score more than the right one, so a frameshift must win by its promise.
            None => close
                .filter(|&index| candidates[index].locus.shifts() <= leader.locus.shifts())
                .take(RIVALS)
                .collect(),
        }
    }

    /// The part of a strand that could hold a candidate's whole reference, short of the hits and the copies beside it.
    fn window<'q>(
        &self,
        query: Query<'q>,
        candidate: &Candidate,
        all: &[Candidate],
        taken: &[Locus],
    ) -> Window<'q>
    where
        'a: 'q,
    {
        let (locus, reference) = (&candidate.locus, self.search.references[candidate.locus.reference].cds());
        let ([matched, own], length) = (Side::BOTH.map(|side| locus.span(side)), reference.bases.len());
        let reach = |unmatched: usize| 2 * unmatched + length / 2 + MARGIN;
        let mut start = own.start.saturating_sub(reach(matched.start));
        let mut end = query.length().min(own.end + reach(length - matched.end));
        let strong =
            all.iter().take_while(|other| 2 * other.total() >= candidate.total()).map(|other| &other.locus);
        let copies = strong
            .filter(|other| other.reference == locus.reference && overlap(&other.span(Side::A), &matched));
        let beside = taken.iter().chain(copies).map(|other| other.span_on(locus.strand, query.length()));
        for other in beside.filter(|other| !overlap(other, &own)) {
            match other.start < own.start {
                true => start = start.max(other.end.min(own.start.saturating_sub(MARGIN))),
                false => end = end.min(other.start.max(own.end + MARGIN)),
            }
        }
        Window { reference, query: query.on(locus.strand), spans: [0..length, start..end] }
    }

    /// Aligns a window, joins the gene's other parts, and reads it to its ends; none if its place is taken.
    fn hit<'q>(
        &mut self,
        query: Query<'q>,
        candidate: &Locus,
        window: &Window<'q>,
        taken: &[Locus],
    ) -> Result<Option<(Locus, Hit<'q>)>>
    where
        'a: 'q,
    {
        let locus_of = |blocks: &[Block]| {
            Locus::new(candidate.reference, candidate.head, candidate.strand, blocks.to_vec())
        };
        let is_free = |blocks: &[Block]| {
            let own = locus_of(blocks);
            !taken.iter().any(|other| other.is_rival_of(&own, query.length()))
        };
        let Some(main) = self.local.aligned(window)?.filter(|main| is_free(&main.blocks)) else {
            return Ok(None);
        };
        let (reference, bases, settings) = (window.reference, window.query, self.search.settings);
        let whole = parts::joined(&mut self.local, (reference, bases), main, is_free)?;
        let gene = self.search.references[candidate.reference].gene(settings.code());
        let changes = Changes::new(gene, bases, &ends::read_to_ends(gene, bases, whole.blocks));

        let locus = locus_of(&changes.blocks);
        let cds = [reference, Cds { strand: locus.strand, ..Cds::new(bases, locus.frame()) }];
        let alignment = Alignment { cds, path: Path::through(&locus.blocks, cds.map(|cds| cds.bases.len())) };
        let records = [&*self.search.references[locus.reference].record, query.record];
        let report = Report::settled(records, alignment, whole.score, whole.preset, settings);
        let hit = Hit { report, reference: locus.reference, changes };
        Ok(Some((locus, hit)))
    }
}

/// If one of two sequences lies letter for letter in the other on a block's diagonal, whether that is the reference.
fn is_whole_if_identical(bases: [&[u8]; 2], block: Block) -> Option<bool> {
    let lengths = bases.map(<[u8]>::len);
    let diagonal = Block::filled(&[block], lengths)[0];
    let [a, b] = Side::BOTH.map(|side| &bases[side][diagonal.span(side)]);
    (lengths.contains(&diagonal.length) && a == b).then_some(diagonal.length == lengths[Side::A])
}
