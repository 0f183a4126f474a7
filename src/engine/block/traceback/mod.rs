//! Traceback from an ending to the start, by running the recurrence again on one block at a time.

pub mod history;
mod one_block;
mod traced;

use super::fill::sweep::{Ending, Pass};
use super::recurrence::plane::*;
use crate::alignment::{Column, Path, Side};
use crate::engine::vector::Vector;
use history::History;
use one_block::{Surroundings, is_gap};
use traced::{Route, Source};

/// A state of the table.
#[derive(Debug, Clone, Copy)]
struct State {
    plane: usize,
    row: usize,
    column: usize,
}

impl State {
    /// The numbers of nucleotides of A and of B that the state has passed.
    fn position(self) -> [usize; 2] {
        let short_of_corner = |groups: &[[usize; 2]]| {
            groups
                .iter()
                .find_map(|planes| planes.iter().position(|&plane| plane == self.plane))
                .map_or(0, |index| 2 - index)
        };
        [
            3 * self.row - short_of_corner(&[RIGHT, RIGHT_PROMISED]),
            3 * self.column - short_of_corner(&[BOTTOM, BOTTOM_GAP, BOTTOM_PROMISED]),
        ]
    }
}

/// Traces the alignment that ends at `ending`. When the pass is the screen, the ending's weight must be even, so that
/// the whole path lies in the in-frame planes.
pub fn trace<V: Vector, const N: usize>(
    pass: &impl Pass<V, N>,
    history: &mut History<V, N>,
    ending: Ending,
) -> Path {
    let problem = pass.context().problem;
    let mut state = State { plane: ending.plane, row: ending.row, column: ending.column };
    let mut path = Path::default();
    for side in Side::BOTH {
        path.push(side.alone(), 3 * problem.sides[side].codons - state.position()[side]);
    }
    let mut weight = None;
    'strips: while state.row > 0 && state.column > 0 {
        let top = history.rewind_to(state.row);
        if let Some((before, weight_before)) =
            weight.and_then(|weight| Block { pass, history, state }.leap(top, weight, &mut path))
        {
            (state, weight) = (before, Some(weight_before));
            continue;
        }
        history.narrow(pass, [state.row, state.column], weight);
        let top = history.refill(pass, state.row);
        while state.row > top && state.column > 0 {
            let block = Block { pass, history, state };
            state = match block.continued(path.last()) {
                Some((kind, count, before)) => {
                    path.push(kind, count);
                    before
                }
                None => match block.step_back(&mut path) {
                    (before, false) => before,
                    (start, true) => {
                        state = start;
                        break 'strips;
                    }
                },
            };
        }
        weight = Some(Block { pass, history, state }.weight(state));
    }
    Side::BOTH.into_iter().for_each(|side| path.push(side.alone(), state.position()[side]));
    path.reverse();
    path
}

/// The table as seen from the block of one state.
struct Block<'a, V, P, const N: usize> {
    pass: &'a P,
    history: &'a History<V, N>,
    state: State,
}

impl<V: Vector, P: Pass<V, N>, const N: usize> Block<'_, V, P, N> {
    #[inline(always)]
    fn weight(&self, State { plane, row, column }: State) -> i64 {
        let range = &self.pass.context().range;
        if column == 0 {
            return self.pass.edge(row)[plane];
        }
        let (first, chunks) = self.history.row(row);
        let chunk = column.checked_sub(first).and_then(|index| chunks.get(index / V::LANES));
        chunk.map_or(range.unreachable, |chunk| range.read(&chunk[plane], (column - 1) % V::LANES))
    }

    /// The state that `source` refers to. For a gap, this is the state from which the gap opens.
    #[inline(always)]
    fn source(&self, source: Source) -> State {
        let State { row, column, .. } = self.state;
        match source {
            Source::Above(plane) => State { plane: plane.into(), row: row - 1, column },
            Source::Diagonal => State { plane: CORNER, row: row - 1, column: column - 1 },
            Source::Beside(plane) => State { plane: plane.into(), row, column: column - 1 },
            Source::Gap(plane) => self.gap_start(plane.into()),
        }
    }

    /// The best state in this row to open a gap from. A tie goes to the state that makes the gap longest.
    fn gap_start(&self, plane: usize) -> State {
        let State { row, column, .. } = self.state;
        let (first, chunks) = self.history.row(row);
        let edge = State { plane, row, column: first - 1 };
        let mut best = (self.weight(edge) + self.pass.context().range.bias, edge.column);
        for (index, chunk) in chunks.iter().enumerate().take((column - first).div_ceil(V::LANES)) {
            for lane in 0..V::LANES.min(column - first - index * V::LANES) {
                if chunk[plane].lane(lane) > best.0 {
                    best = (chunk[plane].lane(lane), first + index * V::LANES + lane);
                }
            }
        }
        State { column: best.1, ..edge }
    }

    /// Crosses the rest of a strip in one step, if a single run of the current kind of column from the strip's `top`
    /// gives the state's `weight`. Every step of that run is then optimal, and is the step that the tie rule prefers.
    fn leap(&self, top: usize, weight: i64, path: &mut Path) -> Option<(State, i64)> {
        let (State { plane, row, column }, kind) = (self.state, path.last()?);
        let codons = row - top;
        let (before, added) = match kind {
            Column::Pair if plane == CORNER => {
                let first = column.checked_sub(codons)?;
                let pairs = (0..codons).map(|codon| {
                    self.pass.context().problem.in_frame([3 * (top + codon), 3 * (first + codon)])
                });
                (State { plane, row: top, column: first }, pairs.sum())
            }
            Column::OnlyA if is_gap(plane) => (State { plane, row: top, column }, 0),
            _ => return None,
        };
        (self.weight(before) + added == weight).then(|| {
            path.push(kind, 3 * codons);
            (before, weight - added)
        })
    }

    /// A shortcut for the usual step, which the tie rule always prefers: more of the same kind of column.
    #[inline(always)]
    fn continued(&self, following: Option<Column>) -> Option<(Column, usize, State)> {
        let problem = self.pass.context().problem;
        let State { plane, row, column } = self.state;
        let [a, b] = [3 * (row - 1), 3 * (column - 1)];
        let (source, count, added) = match (following?, plane) {
            (Column::Pair, CORNER) => (Source::Diagonal, 3, problem.in_frame([a, b])),
            (Column::OnlyA, _) if is_gap(plane) => (Source::Above(plane as u8), 3, 0),
            (Column::Pair, _) => {
                let index = |planes: [usize; 2]| planes.iter().position(|&promised| promised == plane);
                if let Some(index) = index(BOTTOM_PROMISED) {
                    (
                        Source::Beside(RIGHT_PROMISED[1 - index] as u8),
                        index + 1,
                        problem.shifted([a + 2 - index, b]),
                    )
                } else {
                    let index = index(RIGHT_PROMISED)?;
                    (
                        Source::Above(BOTTOM_PROMISED[1 - index] as u8),
                        index + 1,
                        problem.shifted([a, b + 2 - index]),
                    )
                }
            }
            _ => return None,
        };
        let before = self.source(source);
        (self.weight(before) + added == self.weight(self.state)).then_some((following?, count, before))
    }

    /// Appends the columns that lead to the state from outside its block. Returns the state at which those columns
    /// start, and whether the whole alignment starts there too.
    fn step_back(self, path: &mut Path) -> (State, bool) {
        let State { plane, row, column } = self.state;
        let weight_of = |source| self.weight(self.source(source));
        let around =
            Surroundings { problem: self.pass.context().problem, at: [row, column], weight_of: &weight_of };
        let routes = around.solve(plane, N != ALL).routes;
        // At the very end a gap is preferred, so that a short sequence's last codon stays with the rest.
        let end_gap =
            || Side::BOTH.map(Side::alone).into_iter().find(|&kind| routes[kind as usize].last == kind);
        let route: Route = routes[path.last().or_else(end_gap).unwrap_or(Column::Pair) as usize];
        route.columns_backwards().for_each(|kind| path.push(kind, 1));
        let before = self.source(route.source);
        if let Source::Gap(_) = route.source {
            path.push(Column::OnlyB, 3 * (self.state.column - before.column));
        }
        (before, route.is_start)
    }
}
