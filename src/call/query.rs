//! `scan`: one query from its record to its judged hits.

use anyhow::Result;
use rayon::ThreadPool;

use super::hit::{Floors, Hit};
use super::lesions::find_lesions;
use super::status::judge_strictly;
use crate::alignment::{Alignment, Block, Path, Side};
use crate::changes::{Changes, SHORTEST_INTERRUPTION};
use crate::coord::{Frame, StrandPos};
use crate::engine::Goal;
use crate::map::params::LONGEST_READ;
use crate::map::{Mapper, Mapping, Query};
use crate::pair::{Aligner, Report, preset_choice};
use crate::scoring::{Preset, Score};
use crate::seq::{Cds, Record};

/// In nucleotides. A longer alignment is scored in pieces, so that the time grows only with its length.
const LONGEST_SCORED: usize = 30_000;
/// In nucleotides: how far the exact engine may go past the ends of the alignment.
const MARGIN: usize = 30;

/// What all queries of a run are searched for, and how.
pub struct Search<'a> {
    pub mapper: Mapper<'a>,
    /// Whether a query gets every gene that it holds, and not only its best hit.
    pub wants_all: bool,
    pub floors: Floors,
    /// The threads that map a query as long as a genome.
    pub pool: Option<ThreadPool>,
}

/// One thread's means of scanning.
pub struct Scanner<'a> {
    search: &'a Search<'a>,
    aligner: Aligner<'a>,
}

impl<'a> Scanner<'a> {
    pub fn new(search: &'a Search) -> Self {
        Scanner { search, aligner: Aligner::new(search.mapper.settings, None) }
    }

    /// Finds a query's hits, and lends them to `consume` in the query's order.
    pub fn scan<T>(&mut self, record: &Record, consume: impl FnOnce(&[Hit]) -> T) -> Result<T> {
        let (Search { mapper, wants_all, floors, pool }, queries) = (self.search, [Query::new(record)]);
        let mut mappings = match pool.as_ref().filter(|_| record.bases.len() > LONGEST_READ) {
            Some(pool) => pool.install(|| mapper.map(&queries))?.mappings,
            None => mapper.map(&queries)?.mappings,
        };
        mappings.sort_by_cached_key(|mapping| mapper.mapping_rank(mapping));
        let mut hits = Vec::new();
        for mapping in &mappings {
            hits.extend(Some(self.judge(mapping, &queries[0])?).filter(|hit| hit.reaches(*floors)));
            if !wants_all && !hits.is_empty() {
                break;
            }
        }
        hits.sort_by_key(|hit| hit.coordinates().start_b.min(hit.coordinates().end_b));
        Ok(consume(&hits))
    }

    fn judge<'q>(&mut self, mapping: &Mapping, query: &'q Query) -> Result<Hit<'q>>
    where
        'a: 'q,
    {
        let Mapper { references, settings, .. } = self.search.mapper;
        let (reference, bases, offset) =
            (&references[mapping.reference], query.on(mapping.strand), mapping.transcript.exons[0].start.0);
        let on_strand =
            |block: &Block| Block { start: [block.start[Side::A], block.start[Side::B] + offset], ..*block };
        let changes = Changes::new(
            reference.gene(&references.code),
            bases,
            &Vec::from_iter(mapping.transcript.blocks.iter().map(on_strand)),
        );
        let mut lesions = find_lesions(&changes, mapping, &[]);
        let status = judge_strictly(&mut lesions);

        let frame = frame_of(changes.blocks[0], reference.cds()).number();
        let cds = [reference.cds(), Cds { strand: mapping.strand, ..Cds::new(bases, frame) }];
        let preset = settings
            .is_auto()
            .then(|| preset_choice::by_counts(mapping.equal, mapping.different + changes.blocks.len() - 1));
        let score = self.exact_score(cds, &changes.blocks, preset)?;
        let alignment =
            Alignment { cds, path: Path::through(&changes.blocks, cds.map(|cds| cds.bases.len())) };
        let report =
            Report::from_alignment([&reference.record, query.record], alignment, score, preset, settings);
        Ok(Hit { report, reference: mapping.reference, changes, lesions, status })
    }

    /// The paper's score of the hit: the exact local optimum where it lies, summed over the parts of an interrupted gene.
    fn exact_score(&mut self, cds: [Cds; 2], blocks: &[Block], preset: Option<Preset>) -> Result<Score> {
        let (weights, mut total) = (self.search.mapper.settings.costing.weights(preset), Score(0));
        let is_near =
            |x: &Block, y: &Block| x.gaps_to(*y)[Side::B] < x.gaps_to(*y)[Side::A] + SHORTEST_INTERRUPTION;
        let whole = Block::extent(blocks, Side::A);
        for part in blocks.chunk_by(is_near) {
            let span = Block::extent(part, Side::A);
            for start in span.clone().step_by(LONGEST_SCORED) {
                let piece =
                    Block::clipped(part, [start, 0], [span.end.min(start + LONGEST_SCORED), usize::MAX]);
                let Some(&first) = piece.first() else { continue };
                let [before, after] = [start == whole.start, Block::extent(&piece, Side::A).end == whole.end]
                    .map(|is_end| MARGIN * usize::from(is_end));
                let codon_start = [cds[Side::A].head(), frame_of(first, cds[Side::A]).number() - 1];
                let window = Side::BOTH.map(|side| {
                    let span = Block::extent(&piece, side);
                    let (from, to) =
                        (span.start.saturating_sub(before), cds[side].bases.len().min(span.end + after));
                    Cds::new(&cds[side].bases[from..to], (codon_start[side] + 2 * from) % 3 + 1)
                });
                total += self
                    .aligner
                    .optimum(window, weights, Goal::Score, None)?
                    .map_or(Score(0), |found| found.score);
            }
        }
        Ok(total)
    }
}

/// The frame of the query in which a block's codons lie.
fn frame_of(block: Block, reference: Cds) -> Frame {
    Frame::of(StrandPos(block.start[Side::B] + reference.head() + 2 * block.start[Side::A]))
}
