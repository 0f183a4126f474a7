//! Chooses and runs the passes that one pair needs.
//!
//! 1. Chained anchors suggest a floor: a weight that the best alignment should reach.
//! 2. The screen runs from the far end, pruned by potentials. An even result is the optimum.
//! 3. An exact pass runs forward in the screen's corridor: in frame if the result was even, else in full.
//!
//! There are two shortcuts. A close pair that seems to be in frame first runs the screen forward, which can make step 3
//! unnecessary. For a distant pair, [`runs`](super::screen::runs) may prove that step 2 needs only the in-frame planes.
//!
//! Each floor is only a guess. A pass that falls short of its floor is run again with a lower floor.

use super::Kernel;
use super::fill::context::Context;
use super::fill::profile::Profile;
use super::fill::range::LaneRange;
use super::fill::sweep::{Bound, Course, HOPELESS, Pass, sweep};
use super::passes::{Full, InFrame, TripletProfile, build_letter_profile};
use super::recurrence::plane;
use super::screen::corridor::Corridor;
use super::screen::potential::PotentialBound;
use super::screen::runs::Proof;
use super::screen::striped;
use super::screen::{self, Screen};
use super::traceback::history::History;
use super::traceback::trace;
use crate::alignment::{Path, Side};
use crate::engine::anchors::{self, Estimate};
use crate::engine::problem::Problem;
use crate::engine::vector::Vector;
use crate::engine::{Goal, Pruning};

/// The fewest rows in a strip. Shorter strips prune more tightly, but spend more time moving the window.
const SHORTEST_STRIP: usize = 8;
/// The widest window, in columns, for which the screen is first run forward. In a wider window, the anchors are too
/// likely to have missed a frameshift.
const WIDEST_FORWARD: usize = 160;
/// The widest windows, in tenths of a row, for which pruning is quicker than filling whole striped rows. The two
/// constants are for the whole screen and for its in-frame planes. In each, the second value applies when the floor is
/// probably out of reach, since pruning then soon empties the window.
const WIDEST_PRUNED: [usize; 2] = [7, 15];
const WIDEST_PRUNED_IN_FRAME: [usize; 2] = [4, 10];
/// The memory that the corridor may take, in bytes. Beyond this, strips are made taller so that fewer rows are saved.
const CORRIDOR_BUDGET: usize = 1 << 21;

/// `Ok` holds the best weight, with its path if wanted. `Err` holds a weight that fell short of the floor.
type Outcome = Result<(i64, Option<Path>), i64>;

/// The kernel on one kind of lane, with the memory that it reuses from pair to pair. The screen runs on vectors `W`.
/// The exact passes run on vectors `V`, which may be shorter so that a narrow corridor wastes fewer lanes.
pub struct Search<W, V: Vector> {
    token: V::Token,
    is_in_frame: Proof,
    screen_triplets: TripletProfile<W>,
    screen_codons: Profile<W, 1>,
    screen_history: History<W, { screen::PLANES }>,
    corridor: Vec<W>,
    tables: Tables<V>,
}

struct Tables<V> {
    codons: Profile<V, 1>,
    triplets: TripletProfile<V>,
    letters: Profile<V, 3>,
    in_frame: History<V, { plane::IN_FRAME }>,
    full: History<V, { plane::ALL }>,
}

impl<W: Vector<Token = V::Token>, V: Vector> Search<W, V> {
    pub fn new(token: V::Token, is_in_frame: Proof) -> Self {
        let tables = Tables {
            codons: Profile::new(),
            triplets: TripletProfile::new(),
            letters: Profile::new(),
            in_frame: History::new(),
            full: History::new(),
        };
        Search {
            token,
            is_in_frame,
            screen_triplets: TripletProfile::new(),
            screen_codons: Profile::new(),
            screen_history: History::new(),
            corridor: Vec::new(),
            tables,
        }
    }

    /// Steps 2 and 3, for alignments that reach `floor`.
    fn screened(&mut self, context: Context<V>, goal: Goal, floor: i64, estimate: &Estimate) -> Outcome {
        let (problem, strip) = (context.problem, strip_height(&context, goal, floor));
        let is_striped = is_wide::<W>(problem, floor, estimate, WIDEST_PRUNED);
        let seems_plain =
            PotentialBound::new(problem).widest_window(floor) <= WIDEST_FORWARD && !estimate.has_frameshift;
        if goal == Goal::Path
            && seems_plain
            && !is_striped
            && !problem.is_local()
            && let Some(outcome) = self.screened_forward(context, floor, strip)
        {
            return outcome;
        }

        let reversed = problem.reversed();
        let backward = Context::<W> { token: context.token, problem: &reversed, range: context.range };
        match is_striped {
            true => self.screen_triplets.build(&backward, &striped::dealt_out::<W>(&reversed)),
            false => self.screen_triplets.build(&backward, &reversed.sides[Side::B].triplets),
        }
        let screen = Screen::new(backward, &self.screen_triplets, floor);
        let mut corridor = Corridor::new(&backward, strip, &mut self.corridor);
        let ceiling = match is_striped {
            true => striped::sweep(&screen, &mut corridor),
            false => {
                let bound = &PotentialBound::new(&reversed);
                sweep(&screen, &Course { bound, floor, first_strip: strip, strip }, &mut corridor).weight
            }
        };
        let ceiling = ceiling.max(screen.best_local.get());
        if ceiling < floor {
            return Err(HOPELESS);
        }
        let course = |floor| corridor.course(floor);
        if ceiling % 2 == 0 {
            return match goal {
                Goal::Score => Ok((ceiling, None)),
                Goal::Path => self.tables.in_frame(context, goal, &course(ceiling)),
            };
        }

        // The screen usually overestimates by about one gap beside a shifted run, plus a few nucleotides.
        let weights = context.problem.weights;
        let mut guess = ceiling - (8 * weights.best_half_letter - weights.gap_open + 1);
        loop {
            match self.tables.full(context, goal, &course(guess.max(floor))) {
                Err(found) if guess > floor => guess = found.max(ceiling - 4 * (ceiling - guess)),
                outcome => return outcome,
            }
        }
    }

    /// Steps 2 and 3 for a pair that is known to be in frame, and has no open end. No path is traced below `least`.
    fn screened_in_frame(&mut self, context: Context<V>, goal: Goal, floor: i64, least: i64) -> Outcome {
        let (Context { token, problem, range }, strip) = (context, strip_height(&context, goal, floor));
        let reversed = (goal == Goal::Path).then(|| problem.reversed());
        let screened = Context::<W> { token, problem: reversed.as_ref().unwrap_or(problem), range };
        let (codons, b) = (&mut self.screen_codons, striped::dealt_out::<W>(screened.problem));
        codons.build(token, &problem.row_symbols, b.len() / 3, [(&problem.weights.in_frame, &b)]);
        let mut corridor = Corridor::new(&screened, strip, &mut self.corridor);
        match striped::sweep_in_frame(&screened, codons, (goal == Goal::Path).then_some(&mut corridor)) {
            weight if goal == Goal::Score || weight < least => Ok((weight, None)),
            weight => self.tables.in_frame(context, goal, &corridor.course(weight)),
        }
    }

    /// Runs the screen forward, and traces an even result in the screen's own table. `None` if the result is odd.
    fn screened_forward(&mut self, context: Context<V>, floor: i64, strip: usize) -> Option<Outcome> {
        let Context { token, problem, range } = context;
        let context = Context::<W> { token, problem, range };
        self.screen_triplets.build(&context, &problem.sides[Side::B].triplets);
        let screen = Screen::new(context, &self.screen_triplets, floor);
        let course = Course { bound: &PotentialBound::new(problem), floor, first_strip: strip, strip };
        self.screen_history.reset(Goal::Path);
        match sweep(&screen, &course, &mut self.screen_history) {
            ending if ending.weight < floor => Some(Err(HOPELESS)),
            ending if ending.weight % 2 != 0 => None,
            ending => Some(Ok((ending.weight, Some(trace(&screen, &mut self.screen_history, ending))))),
        }
    }

    /// One exact pass with no screen before it.
    fn unscreened(&mut self, context: Context<V>, goal: Goal, floor: i64) -> Outcome {
        let strip = strip_height(&context, goal, floor);
        let course =
            Course { bound: &PotentialBound::new(context.problem), floor, first_strip: strip, strip };
        match context.problem.weights.scheme.frameshifts {
            true => self.tables.full(context, goal, &course),
            false => self.tables.in_frame(context, goal, &course),
        }
    }
}

impl<W: Vector<Token = V::Token>, V: Vector> Kernel for Search<W, V> {
    fn fits(&self, problem: &Problem) -> bool {
        LaneRange::new::<W>(problem).is_some()
    }

    fn solve(
        &mut self,
        problem: &Problem,
        goal: Goal,
        pruning: Pruning,
        least: i64,
    ) -> Option<(i64, Option<Path>)> {
        let context = Context { token: self.token, problem, range: LaneRange::new::<W>(problem)? };
        let frameshifts = problem.weights.scheme.frameshifts;
        // The bounds assume that an FSinit codon gains nothing over a gap's extension.
        if pruning == Pruning::Off || (frameshifts && problem.weights.best_fsinit() > 0) {
            return self.unscreened(context, goal, HOPELESS).ok();
        }
        let (lowest, estimate) = (least.max(problem.least_optimum()), anchors::estimate(problem));
        let mut floor = least.max(estimate.weight);
        if frameshifts
            && is_wide::<W>(problem, floor, &estimate, WIDEST_PRUNED_IN_FRAME)
            && (self.is_in_frame)(problem)
        {
            return self.screened_in_frame(context, goal, floor, least).ok();
        }
        loop {
            let outcome = match frameshifts {
                true => self.screened(context, goal, floor, &estimate),
                false => self.unscreened(context, goal, floor),
            };
            match outcome {
                Ok(found) => return Some(found),
                Err(found) if floor > lowest => floor = found.max(lowest),
                Err(_) => {
                    assert!(floor > problem.least_optimum(), "pairing nothing is always possible");
                    return None;
                }
            }
        }
    }
}

impl<V: Vector> Tables<V> {
    fn in_frame(&mut self, context: Context<V>, goal: Goal, course: &Course<impl Bound>) -> Outcome {
        let Problem { weights, sides: [_, b], row_symbols } = context.problem;
        self.codons.build(context.token, row_symbols, b.codons, [(&weights.in_frame, &b.triplets)]);
        exact_pass(&InFrame { context, triplets: &self.codons }, &mut self.in_frame, goal, course)
    }

    fn full(&mut self, context: Context<V>, goal: Goal, course: &Course<impl Bound>) -> Outcome {
        self.triplets.build(&context, &context.problem.sides[Side::B].triplets);
        build_letter_profile(&context, &mut self.letters);
        exact_pass(
            &Full { context, triplets: &self.triplets, letters: &self.letters },
            &mut self.full,
            goal,
            course,
        )
    }
}

fn exact_pass<V: Vector, const N: usize>(
    pass: &impl Pass<V, N>,
    history: &mut History<V, N>,
    goal: Goal,
    course: &Course<impl Bound>,
) -> Outcome {
    history.reset(goal);
    let ending = sweep(pass, course, history);
    if ending.weight < course.floor {
        return Err(ending.weight);
    }
    Ok((ending.weight, (goal == Goal::Path).then(|| trace(pass, history, ending))))
}

/// Whether rows are long enough to be striped, and the widest pruned window would exceed `tenths` of a row.
fn is_wide<V: Vector>(problem: &Problem, floor: i64, estimate: &Estimate, tenths: [usize; 2]) -> bool {
    let (columns, tenths) = (problem.columns(), tenths[usize::from(floor > estimate.weight)]);
    columns > 2 * V::LANES && PotentialBound::new(problem).widest_window(floor) > tenths * columns / 10
}

fn strip_height<V: Vector>(context: &Context<V>, goal: Goal, floor: i64) -> usize {
    let (rows, width) = (
        context.problem.rows(),
        PotentialBound::new(context.problem).widest_window(floor).min(context.problem.columns()),
    );
    let within_budget = rows * width * (size_of::<V>() / V::LANES) / CORRIDOR_BUDGET;
    // Traceback keeps the row above every strip and refills strips, so strips must be few but not too tall.
    let tallest = if goal == Goal::Path { 4 * rows.isqrt() } else { rows };
    within_budget.min(tallest).max(SHORTEST_STRIP)
}
