//! From a chain to its band: the anchors, and whatever may fill the holes between them and beyond them.
//!
//! This is a heuristic. A small hole is filled whole, and a large hole is searched for its likeliest exons.

use super::band::{Band, BandBuilder, Cell, LANES, Run};
use super::exon_search::{Hole, find_exons};
use super::model::GeneModel;
use super::runs::find_shortcuts;
use super::unknown_exons::add_unknown_exons;
use crate::map::chain::Chain;
use crate::map::params::{
    ANCHOR_OVERRUN, BAND_MARGIN, CELLS_PER_SCORE, LONGEST_FILLED_INTRON, LONGEST_INSERTION, MOST_CELLS,
    REACH_PER_SCORE, WIDTH_PER_CODON,
};

/// The band around a chain.
pub fn plan_band(model: &GeneModel, chain: &Chain) -> Band {
    let (anchors, scores): (Vec<_>, Vec<_>) =
        chain.anchors.iter().map(|&anchor| model.core_of(anchor)).unzip();
    let mut runs = model.expected_exons(&anchors);
    // The annotation knows better than a neighbouring copy where the gene ends.
    let room = runs
        .iter()
        .fold(chain.room.range(), |room, run| room.start.min(run.start[1])..room.end.max(run.end()[1] + 3));
    let (mut band, mut shortcuts) =
        (BandBuilder::new(model.rows(), room.start..room.end.min(model.strand.len())), Vec::new());
    for hole in find_holes(model, chain, &anchors) {
        runs.extend(cover_hole(model, &hole, chain.score as usize, &mut band));
    }
    runs.iter().for_each(|&run| band.add_diagonal(run, [BAND_MARGIN; 2]));
    for (index, &anchor) in anchors.iter().enumerate() {
        // Where neighbours overlap, in a repeat, the alignment may pass from one to the other anywhere.
        let overlap = |x: Run, y: Run| {
            x.end()[0].saturating_sub(y.start[0]).max(x.end()[1].saturating_sub(y.start[1]).div_ceil(3))
        };
        let head = anchors[..index].last().map_or(0, |&before| overlap(before, anchor));
        let tail = anchors.get(index + 1).map_or(0, |&after| overlap(anchor, after));
        let (mut from, mut margin) = (0, BAND_MARGIN);
        for shortcut in find_shortcuts(anchor, &scores[index], head..anchor.codons.saturating_sub(tail)) {
            band.add_diagonal(anchor.part(from..shortcut.run.start[0] - anchor.start[0]), [margin, 0]);
            (from, margin) = (shortcut.run.end()[0] - anchor.start[0], 0);
            shortcuts.push(shortcut);
        }
        band.add_diagonal(anchor.part(from..anchor.codons), [margin, BAND_MARGIN]);
    }
    runs.extend(&anchors);
    runs.sort_by_key(|run| run.start[1]);
    join_within_orfs(model, &runs, &mut band);
    follow_orfs(model, &anchors, &mut band);
    shortcuts.sort_by_key(|shortcut| shortcut.run.end()[1]);
    band.build(shortcuts)
}

/// Where a chain leaves codons of the reference unmatched: between its anchors, and beyond its ends.
fn find_holes(model: &GeneModel, chain: &Chain, anchors: &[Run]) -> Vec<Hole> {
    let (room, rows) = (chain.room.range(), model.rows());
    let reach = model
        .max_intron
        .max(LONGEST_INSERTION + 3 * rows.min(300))
        .min(REACH_PER_SCORE * chain.score as usize);
    let hole = |from: Cell, to: Cell, is_anchored| Hole {
        from: [
            from[0].saturating_sub(ANCHOR_OVERRUN),
            from[1].saturating_sub(3 * ANCHOR_OVERRUN).max(room.start),
        ],
        to: [rows.min(to[0] + ANCHOR_OVERRUN), room.end.min(to[1] + 3 * ANCHOR_OVERRUN)],
        is_anchored,
    };
    let (first, last) = (anchors[0].start, anchors[anchors.len() - 1].end());
    // An intron splits one codon.
    let inner = anchors.windows(2).filter(|two| two[0].end()[0] + 1 < two[1].start[0]);
    let mut holes = Vec::from_iter(inner.map(|two| hole(two[0].end(), two[1].start, [true, true])));
    holes.extend((first[0] > 0).then(|| hole([0, first[1].saturating_sub(reach)], first, [false, true])));
    let is_at_stop = last[0] + usize::from(model.gene.has_stop && model.is_stop_at(last[1])) >= rows;
    holes.extend((!is_at_stop).then(|| hole(last, [rows, last[1] + reach], [true, false])));
    holes.retain(|hole| hole.from[1] < hole.to[1]);
    holes
}

/// Adds all of a small hole to the band. Of a large hole, it adds the parts near the anchors and returns likely exons.
fn cover_hole(model: &GeneModel, hole: &Hole, chain_score: usize, band: &mut BandBuilder) -> Vec<Run> {
    let Hole { from, to, is_anchored } = *hole;
    let (rows, width) = (to[0] + 1 - from[0], to[1] - from[1]);
    let useful = match is_anchored {
        [true, true] => WIDTH_PER_CODON * rows.saturating_sub(2 * ANCHOR_OVERRUN),
        _ if model.max_intron > 0 => 30 + LONGEST_FILLED_INTRON.min(4 * model.species.introns.median),
        _ => 30,
    };
    let affordable = (MOST_CELLS.min(CELLS_PER_SCORE * chain_score) / rows.max(LANES)).min(4 * rows + useful);
    match is_anchored {
        _ if width <= affordable => {
            band.add_rectangle(from, to);
            return Vec::new();
        }
        [true, false] if affordable > 3 * rows => band.add_rectangle(from, [to[0], from[1] + affordable]),
        [false, true] if affordable > 3 * rows => band.add_rectangle([from[0], to[1] - affordable], to),
        _ => {}
    }
    if model.max_intron > 0 {
        add_unknown_exons(model, hole, band);
    }
    let wanted = if model.max_intron > 0 { (3 + rows.min(chain_score) / 16).min(24) } else { 2 + rows / 100 };
    find_exons(model, hole, wanted)
}

/// How many codons follow a column without a stop, up to `most`.
fn open_after(model: &GeneModel, column: usize, most: usize) -> usize {
    (0..most)
        .take_while(|step| {
            column + 3 * step + 3 <= model.strand.len() && !model.is_stop_at(column + 3 * step)
        })
        .count()
}

/// Joins the runs that lie in one ORF, so that a diverged stretch between them can be read as coding sequence.
fn join_within_orfs(model: &GeneModel, runs: &[Run], band: &mut BandBuilder) {
    for (index, run) in runs.iter().enumerate() {
        let from = run.at(run.codons.saturating_sub(ANCHOR_OVERRUN));
        let is_in_line = |later: &&Run| {
            later.start[1] % 3 == from[1] % 3 && later.start[0] >= from[0] && later.start[1] >= from[1]
        };
        let is_open =
            |later: &&Run| (from[1]..later.start[1]).step_by(3).all(|column| !model.is_stop_at(column));
        runs[index + 1..]
            .iter()
            .filter(is_in_line)
            .take(2)
            .take_while(is_open)
            .for_each(|later| band.add_line(from, later.start));
    }
}

/// Follows each anchor's ORF both ways, as far as the reference has codons that no other anchor holds.
fn follow_orfs(model: &GeneModel, anchors: &[Run], band: &mut BandBuilder) {
    for (index, anchor) in anchors.iter().enumerate() {
        let ([row, column], end) = (anchor.start, anchor.end());
        let free_before = row.saturating_sub(anchors[..index].last().map_or(0, |before| before.end()[0]));
        let free_after =
            anchors.get(index + 1).map_or(model.rows(), |after| after.start[0]).saturating_sub(end[0]);
        let before =
            (1..=free_before.min(column / 3)).take_while(|step| !model.is_stop_at(column - 3 * step)).count();
        band.add_diagonal(Run { start: anchor.start, codons: 0 }, [before + 2, 0]);
        band.add_diagonal(Run { start: end, codons: 0 }, [0, open_after(model, end[1], free_after) + 2]);
    }
}
