//! The ungapped runs that a band is built around: a chain's anchors, their sure parts, and an annotation's exons.

use std::ops::Range;

use super::band::{Run, Shortcut};
use super::costs::nats;
use super::model::GeneModel;
use crate::map::anchor::Ungapped;
use crate::map::params::SURE_PART;

/// The sum and the indexes of the best run of at least one score.
pub fn best_run(scores: impl Iterator<Item = i32>) -> (i32, Range<usize>) {
    let (mut best, mut sum, mut start) = ((i32::MIN, 0..0), 0, 0);
    for (index, score) in scores.enumerate() {
        if sum <= 0 {
            (sum, start) = (0, index);
        }
        sum += score;
        if sum > best.0 {
            best = (sum, start..index + 1);
        }
    }
    best
}

impl GeneModel<'_> {
    /// The score of each codon of a run.
    fn scores_along(&self, run: Run) -> impl Iterator<Item = i32> {
        (0..run.codons)
            .map(move |step| run.at(step))
            .map(|[row, column]| self.score(row, self.symbol_at(column)))
    }

    /// An anchor without the ends that score far less than the rest, which may lie in introns; and its codons' scores.
    pub fn core_of(&self, anchor: Ungapped) -> (Run, Vec<i32>) {
        let run = Run {
            start: [(anchor.on_reference.0 - self.head) / 3, anchor.on_strand.0],
            codons: anchor.length / 3,
        };
        let mut scores = Vec::from_iter(self.scores_along(run));
        let toll = scores.iter().sum::<i32>().max(0) / (3 * scores.len() as i32);
        let (_, best) = best_run(scores.iter().map(|score| score - toll));
        scores.truncate(best.end);
        scores.drain(..best.start);
        (run.part(best), scores)
    }

    /// An annotated reference's exons, each where it would lie if the introns between it and an anchor had kept their
    /// lengths. Only exons that match there, or are too short to tell, are given.
    pub fn expected_exons(&self, anchors: &[Run]) -> Vec<Run> {
        let (introns, mut before) = (self.known_introns(), 0);
        // For each exon, where it starts in the reference, and the length of all introns before it.
        let starts = introns.iter().map(|known| {
            before += known.length;
            (known.position.min(3 * self.rows()), before)
        });
        let starts = Vec::from_iter([(0, 0)].into_iter().chain(starts).chain([(3 * self.rows(), 0)]));
        let gene_start = |anchor: &Run| {
            let [row, column] = anchor.at(anchor.codons / 2);
            let exon = starts.partition_point(|start| start.0 <= 3 * row) - 1;
            (exon, column as isize - (3 * row + starts[exon].1) as isize)
        };
        let placed = Vec::from_iter(anchors.iter().filter(|_| !introns.is_empty()).map(gene_start));
        let mut runs = Vec::new();
        for (exon, edges) in starts.windows(2).enumerate() {
            let (earlier, later) =
                (placed.iter().rfind(|own| own.0 < exon), placed.iter().find(|own| own.0 > exon));
            let is_new = |origin: &isize| !placed.contains(&(exon, *origin));
            let (row, codons) = (edges[0].0 / 3, edges[1].0.saturating_sub(edges[0].0) / 3);
            let columns = earlier.into_iter().chain(later).map(|own| own.1).filter(is_new);
            let columns = columns.filter_map(|origin| (3 * row + edges[0].1).checked_add_signed(origin));
            runs.extend(columns.map(|column| Run { start: [row, column], codons }));
        }
        runs.dedup();
        runs.retain(|&run| {
            run.end()[1] <= self.strand.len()
                && (run.codons < 16 || best_run(self.scores_along(run)).0 > nats(10.0))
        });
        runs
    }
}

/// The parts of an anchor, within some of its codons, that no other alignment could better: they have no weak stretch,
/// and lie behind a good score on both sides.
pub fn find_shortcuts(anchor: Run, scores: &[i32], within: Range<usize>) -> Vec<Shortcut> {
    let [weak, sure] = SURE_PART.map(nats);
    // A stretch is weak beside its anchor if it scores less than half of the anchor's mean.
    let toll = scores.iter().sum::<i32>() / (2 * scores.len() as i32);
    let (mut shortcuts, mut start) = (Vec::new(), within.start);
    while start < within.end {
        let mut drop = 0;
        let length = scores[start..within.end].iter().position(|score| {
            drop = (drop + toll - score).max(0);
            drop > weak
        });
        let stretch = &scores[start..length.map_or(within.end, |length| start + length + 1)];
        let guard = |scores: &mut dyn Iterator<Item = &i32>| {
            let mut sum = 0;
            scores.take_while(|&&score| (sum, sum = (sum + score).max(0)).0 < sure).count()
        };
        let (head, tail) = (guard(&mut stretch.iter()), guard(&mut stretch.iter().rev()));
        if head + tail + 4 < stretch.len() {
            let codons = start + head..start + stretch.len() - tail;
            shortcuts.push(Shortcut { score: scores[codons.clone()].iter().sum(), run: anchor.part(codons) });
        }
        start += stretch.len();
    }
    shortcuts
}
