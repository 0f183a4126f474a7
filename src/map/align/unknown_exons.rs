//! Exons for which the reference has only X. Many proteins from draft genomes have such a run for each missing exon.
//!
//! Only splice sites, an ORF and the run's length can tell where these exons lie.

use std::ops::Range;

use super::band::{BandBuilder, Cell};
use super::costs::nats;
use super::exon_search::{Hole, greatest};
use super::model::GeneModel;

/// In codons: the shortest run of X that may be an exon.
const SHORTEST_RUN: usize = 5;
/// In nucleotides: the lengths of most inner exons.
const USUAL_LENGTHS: Range<usize> = 30..300;

/// Adds the likeliest exons for each run of X in a hole, unless that run ends the reference.
pub fn add_unknown_exons(model: &GeneModel, hole: &Hole, band: &mut BandBuilder) {
    let rows = Vec::from_iter(hole.from[0]..hole.to[0]);
    for run in rows.chunk_by(|&x, &y| model.is_unknown(x) == model.is_unknown(y)) {
        let (first, end) = (run[0], run[run.len() - 1] + 1);
        if model.is_unknown(first) && run.len() >= SHORTEST_RUN && first > 0 && end < model.rows() {
            for (_, start, stop) in greatest(find_open_exons(model, hole, 3 * run.len()), 4 + run.len() / 8) {
                let corners: [Cell; 2] = [[first - 1, start.saturating_sub(2)], [end + 1, stop + 2]];
                band.add_rectangle(corners[0], corners[1]);
            }
        }
    }
}

/// The score, the start and the end of each stretch between two splice sites that has an ORF and fits in `room`
/// nucleotides.
fn find_open_exons(model: &GeneModel, hole: &Hole, room: usize) -> Vec<(i32, usize, usize)> {
    let (strand, sites, columns) = (model.strand, &model.species.sites, hole.from[1]..hole.to[1]);
    let scored = |score: &dyn Fn(usize) -> i32| {
        Vec::from_iter(columns.clone().map(|at| (at, score(at))).filter(|site| site.1 > nats(2.0)))
    };
    let (acceptors, donors) =
        (scored(&|at| sites.acceptor(strand, at, false)), scored(&|at| sites.donor(strand, at)));
    let mut exons = Vec::new();
    for (start, acceptor) in acceptors {
        let later = &donors[donors.partition_point(|donor| donor.0 <= start)..];
        for &(end, donor) in
            later.iter().take_while(|donor| donor.0 - start <= USUAL_LENGTHS.end.min(room + 5))
        {
            let is_whole_run = (end - start).abs_diff(room) <= 5;
            if is_whole_run || USUAL_LENGTHS.contains(&(end - start)) {
                let coding = |frame: usize| {
                    (start + frame..end - 2)
                        .step_by(3)
                        .map(|at| model.odds.coding[model.symbol_at(at)])
                        .sum::<i32>()
                };
                let fit = (0..3).map(coding).max().unwrap_or(0)
                    + if is_whole_run { model.costs.gap_open } else { 0 };
                exons.push((acceptor + donor + fit, start, end));
            }
        }
    }
    exons
}
