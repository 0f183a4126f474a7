//! Definition 3 one column at a time: slow, but exact for any costs. O(nm) time.
//!
//! A codon is IM, FSext or InDel exactly when its three columns lie in one run of a kind of column. The state therefore
//! needs only the kind and length of the current run. Gap runs count up to 6, to tell a second InDel codon from a
//! first. Every pair is first scored as nucleotides. When a wholly paired codon ends, its triplet score replaces those
//! nucleotide scores.

use anyhow::Result;

use super::Goal;
use super::ensure_table_fits;
use super::problem::Problem;
use crate::alignment::{Column, Path, Side};

const LONGEST_RUN: [usize; 3] = [3, 6, 6];
const UNREACHABLE: i64 = i64::MIN / 4;

/// The best weights, indexed by the kind of the last run and by the run's length minus 1.
type Cell = [[i64; 6]; 3];
type State = (Column, usize);

/// A cell's traceback, with five bits for each kind of run. Four bits hold the state before the run began. The fifth is
/// set if the run was already at its longest counted length in the previous cell. The top bit is set if a local
/// alignment starts with the pairs that end in this cell.
#[derive(Clone, Copy, Default)]
struct Moves(u16);

impl Moves {
    const STARTS: u16 = 1 << 15;

    fn record(&mut self, kind: Column, before: State, stayed_longest: bool) {
        let state = 6 * (2 - before.0 as u16) + before.1 as u16;
        self.0 |= (state | u16::from(stayed_longest) << 4) << (5 * kind as u16);
    }

    fn before(self, (kind, run): State) -> State {
        let bits = usize::from(self.0) >> (5 * kind as usize);
        match run {
            0 => (Column::ALL[2 - (bits & 15) / 6], (bits & 15) % 6),
            _ if run + 1 == LONGEST_RUN[kind as usize] && bits & 16 != 0 => (kind, run),
            _ => (kind, run - 1),
        }
    }
}

/// The best weight, and its path if wanted.
pub fn solve(problem: &Problem, goal: Goal) -> Result<(i64, Option<Path>)> {
    let lengths = problem.sides.each_ref().map(|coded| 3 * coded.codons);
    let width = lengths[Side::B] + 1;
    let mut moves = Vec::new();
    if goal == Goal::Path {
        let why = "frameshifts this cheap need the scalar engine; use a dearer --fs-open, or --score-only";
        ensure_table_fits(lengths, size_of::<Moves>(), why)?;
        moves.reserve_exact((lengths[Side::A] + 1) * width);
    }
    let mut above = vec![[[UNREACHABLE; 6]; 3]; width];
    let mut row = above.clone();
    let mut best =
        (if problem.is_local() { problem.least_optimum() } else { UNREACHABLE }, [0, 0], (Column::Pair, 0));
    for a in 0..=lengths[Side::A] {
        for b in 0..width {
            let (mut cell, mut cell_moves) = ([[UNREACHABLE; 6]; 3], Moves::default());
            let sources = [
                (a > 0 && b > 0).then(|| &above[b - 1]),
                (a > 0).then(|| &above[b]),
                (b > 0).then(|| &row[b - 1]),
            ];
            for (kind, source) in Column::ALL.into_iter().zip(sources) {
                if let Some(source) = source {
                    cell[kind as usize] = extend(problem, [a, b], kind, source, &mut cell_moves);
                }
            }
            if a + b == 0 && !problem.is_local() {
                cell[Column::Pair as usize][0] = 0;
            }
            if let Some((run, weight)) = local_start(problem, [a, b])
                .filter(|&(run, weight)| weight > cell[Column::Pair as usize][run])
            {
                cell[Column::Pair as usize][run] = weight;
                cell_moves.0 |= Moves::STARTS;
            }
            for (weight, state) in endings(problem, [a, b], &cell) {
                if weight >= best.0 && !(problem.is_local() && weight == problem.least_optimum()) {
                    best = (weight, [a, b], state);
                }
            }
            row[b] = cell;
            if goal == Goal::Path {
                moves.push(cell_moves);
            }
        }
        std::mem::swap(&mut above, &mut row);
    }
    let (weight, position, state) = best;
    Ok((weight, (goal == Goal::Path).then(|| trace(&moves, lengths, position, state))))
}

/// The number of pairs in a local alignment that has just started and ends at `at`. These are the first pair of two
/// codons, or the rest of a cut codon. `None` if no local alignment starts that way.
fn opening_pairs(at: [usize; 2]) -> Option<usize> {
    let count = match at.map(|at| at % 3) {
        [1, 1] | [1, 0] | [0, 1] => 1,
        [2, 0] | [0, 2] => 2,
        _ => return None,
    };
    (at[0].min(at[1]) >= count).then_some(count)
}

/// The run length minus 1, and the weight, of a local alignment that has only its [`opening_pairs`].
fn local_start(problem: &Problem, at: [usize; 2]) -> Option<(usize, i64)> {
    let count = opening_pairs(at).filter(|_| problem.is_local())?;
    let start = at.map(|at| at - count);
    let cut = if start[0] % 3 == start[1] % 3 { 0 } else { problem.weights.cut };
    Some((count - 1, problem.flank(start[0] / 3, start[1] / 3) + cut + 2 * problem.half_pairs(start, count)))
}

/// The states that end at `end` with a column of this kind.
#[inline(always)]
fn extend(problem: &Problem, end: [usize; 2], kind: Column, source: &Cell, moves: &mut Moves) -> [i64; 6] {
    let longest = LONGEST_RUN[kind as usize] - 1;
    let mut runs = [UNREACHABLE; 6];
    runs[1..=longest].copy_from_slice(&source[kind as usize][..longest]);
    let stays_longest = source[kind as usize][longest] >= runs[longest];
    runs[longest] = runs[longest].max(source[kind as usize][longest]);

    let mut before = (Column::Pair, 0);
    // The empty alignment is stored as a pair, but no run continues it.
    let starts_alignment = !problem.is_local() && end == Side::BOTH.map(|side| usize::from(kind.holds(side)));
    if starts_alignment {
        runs = [0, UNREACHABLE, UNREACHABLE, UNREACHABLE, UNREACHABLE, UNREACHABLE];
    }
    for other in Column::ALL.into_iter().filter(|&other| other != kind) {
        for run in (0..LONGEST_RUN[other as usize]).rev() {
            if source[other as usize][run] > runs[0] {
                (runs[0], before) = (source[other as usize][run], (other, run));
            }
        }
    }
    moves.record(kind, before, stays_longest);

    let letters = if kind == Column::Pair { 2 * problem.half_pairs(end.map(|end| end - 1), 1) } else { 0 };
    runs.iter_mut().for_each(|weight| *weight += letters);
    for side in Side::BOTH.into_iter().filter(|&side| kind.holds(side) && end[side].is_multiple_of(3)) {
        for (run, weight) in runs.iter_mut().enumerate().take(longest + 1) {
            *weight += finished_codon(problem, end, side, kind, run + 1);
        }
    }
    runs
}

/// The weight of the codon that `side` finishes at `end`, in a run of this kind and length.
#[inline(always)]
fn finished_codon(problem: &Problem, end: [usize; 2], side: Side, kind: Column, run: usize) -> i64 {
    let weights = problem.weights;
    let (open_start, other_passed) =
        (problem.sides[side].overhangs[0] && !problem.is_local(), end[side.other()]);
    match (kind, run) {
        // No such run exists, so its weight is unreachable already.
        (Column::Pair, 3) if other_passed < 3 => 0,
        (Column::Pair, 3) => {
            let start = end.map(|end| end - 3);
            let in_frame = other_passed.is_multiple_of(3);
            let triplets = if in_frame { problem.in_frame(start) / 2 } else { problem.shifted(start) };
            triplets - problem.half_pairs(start, 3)
        }
        (Column::Pair, _) if open_start && other_passed == run => weights.cut,
        (_, 1 | 2) => weights.fs_open,
        _ if open_start && other_passed == 0 => weights.overhang,
        (_, 6) => 0,
        _ => weights.gap_open,
    }
}

/// The ways to finish from this cell with nothing but an overhang. The preferred way comes last.
fn endings(problem: &Problem, at: [usize; 2], cell: &Cell) -> Vec<(i64, State)> {
    let is_done = |side: Side| at[side] == 3 * problem.sides[side].codons;
    let may_stop =
        |&side: &Side| is_done(side.other()) && (is_done(side) || problem.sides[side].overhangs[1]);
    let may_stop = if problem.is_local() {
        at.iter().any(|at| at.is_multiple_of(3))
    } else {
        Side::BOTH.iter().any(may_stop)
    };
    if !may_stop {
        return Vec::new();
    }
    let inside = at[0] % 3 + at[1] % 3;
    let flanks: i64 = Side::BOTH.iter().map(|&side| problem.lead_out(side, at[side].div_ceil(3))).sum();
    let rest = flanks + if inside > 0 { problem.weights.cut } else { 0 };
    let states =
        Column::ALL.into_iter().flat_map(|kind| (0..LONGEST_RUN[kind as usize]).map(move |run| (kind, run)));
    let states = states.filter(|&(kind, run)| {
        (inside == 0 && !problem.is_local()) || (kind == Column::Pair && run + 1 >= inside)
    });
    states.map(|state| (cell[state.0 as usize][state.1] + rest, state)).collect()
}

fn trace(moves: &[Moves], lengths: [usize; 2], mut at: [usize; 2], mut state: State) -> Path {
    let mut path = Path::default();
    Side::BOTH.into_iter().for_each(|side| path.push(side.alone(), lengths[side] - at[side]));
    while at != [0, 0] {
        let (kind, here) = (state.0, moves[at[Side::A] * (lengths[Side::B] + 1) + at[Side::B]]);
        if here.0 & Moves::STARTS != 0 && kind == Column::Pair && opening_pairs(at) == Some(state.1 + 1) {
            path.push(kind, state.1 + 1);
            Side::BOTH.into_iter().for_each(|side| path.push(side.alone(), at[side] - state.1 - 1));
            break;
        }
        path.push(kind, 1);
        state = here.before(state);
        at = Side::BOTH.map(|side| at[side] - usize::from(kind.holds(side)));
    }
    path.reverse();
    path
}
