//! The dynamic program: the best gene model through a band, in O(cells).
//!
//! A cell (i, j) has two scores for the first i codons of the reference and the first j nucleotides of the strand.
//!
//! - `best` is that of the best model that ends there. It comes from a pair of codons, a frameshift, an intron, a jump,
//!   the start of the model, or `open`.
//! - `open` is that of the best model that ends outside the homology. From there, codons of either sequence or of both
//!   pass at a small cost each. This one state is both the affine gaps and the diverged stretches.
//!
//! A *jump* leads from the best cell so far to any later cell. It bridges a long insertion or a rearrangement.
//! It costs less if it only inserts codons without a stop, so that a repeat which has grown is not taken for an intron.

use fearless_simd::{Level, dispatch, i32x16, prelude::*};

use super::band::{Band, Cell, Column, LANES, Shortcut};
use super::costs::{GAP_AT_FRAMESHIFT, GAP_EXTEND, LONG_INSERTION, NAT, NOWHERE, log_cost};
use super::introns::{Intron, OpenIntrons};
use super::model::{GeneModel, OpenFrames};
use super::profile::{Facing, build_profile};
use crate::map::params::LONGEST_INSERTION;
use crate::map::species::codon_odds::{STEP, SYMBOLS};

/// In codons: how far a jump may lead back in the reference. A transposon duplicates up to 9 nt at its target site.
const DUPLICATED: usize = 3;

/// Where one column's scores lie. Between two columns lie [`LANES`] cells of [`NOWHERE`].
#[derive(Clone, Copy)]
struct Cells {
    /// The index that row 0 would have, and the indexes of the cells of `NOWHERE` before the column and after it.
    origin: i32,
    before: i32,
    after: i32,
}

impl Cells {
    /// The index of a row. Outside the column, [`LANES`] cells from there on are [`NOWHERE`] or the column's own.
    #[inline(always)]
    fn index(self, row: usize, up: usize) -> usize {
        (self.origin + row as i32 - up as i32).max(self.before).min(self.after) as usize
    }

    fn start(self) -> usize {
        self.before as usize + LANES
    }
}

/// What is kept of a column.
#[derive(Clone, Copy)]
pub struct Stored {
    cells: Cells,
    /// The cell from which a jump into this column starts, and that cell's score less the jump's cost so far.
    pub jump: (Cell, i32),
    /// The score in that cell's row, after a long insertion of open codons.
    pub insertion: i32,
}

impl Stored {
    const EMPTY: Stored = Stored {
        cells: Cells { origin: 0, before: 0, after: 0 },
        jump: ([0, 0], NOWHERE),
        insertion: NOWHERE,
    };

    pub fn is_empty(&self) -> bool {
        self.cells.after == 0
    }
}

pub struct ModelTable<'a> {
    pub model: &'a GeneModel<'a>,
    pub columns: &'a [Column],
    pub shortcuts: &'a [Shortcut],
    pub stored: Vec<Stored>,
    best: Vec<i32>,
    open: Vec<i32>,
    /// The introns that gave a cell its score, each after the index of its column.
    pub introns: Vec<(usize, Intron)>,
    /// The first row of the band, from which `profile` counts.
    first_row: usize,
    /// For each symbol, its score in [`STEP`]s against the codon before each row.
    profile: Vec<i8>,
    /// For each row, the cost of deleting all codons before it. Unknown codons cost less.
    pub deletion_costs: Vec<i32>,
    /// The cell in which the best model ends, and its score.
    pub end: (Cell, i32),
}

impl<'a> ModelTable<'a> {
    pub fn fill(model: &'a GeneModel<'a>, Band { columns, shortcuts }: &'a Band) -> Self {
        let first_row = columns.iter().map(|column| column.rows.start).min().unwrap_or(0);
        let end_row = columns.iter().map(|column| column.rows.end).max().unwrap_or(0) + LANES;
        let cells: usize =
            columns.iter().map(|column| column.rows.len().next_multiple_of(LANES) + LANES).sum();
        let plane = || {
            let mut plane = Vec::with_capacity(cells + 2 * LANES);
            plane.extend([NOWHERE; 2 * LANES]);
            plane
        };
        let mut cost = 0;
        let deletion_cost = |row: usize| {
            let is_unknown = (1..=model.rows()).contains(&row) && model.is_unknown(row - 1);
            cost += if is_unknown { GAP_EXTEND / 2 } else { GAP_EXTEND };
            cost
        };
        let mut table = ModelTable {
            model,
            columns,
            shortcuts,
            stored: Vec::with_capacity(columns.len()),
            best: plane(),
            open: plane(),
            introns: Vec::new(),
            first_row,
            profile: build_profile(model, first_row..end_row, columns),
            deletion_costs: (0..end_row).map(deletion_cost).collect(),
            end: ([0, 0], NOWHERE),
        };
        dispatch!(Level::new(), simd => table.fill_columns(simd));
        table
    }

    /// The column so many positions before another; an empty one if the band has none there.
    #[inline(always)]
    pub fn before(&self, index: usize, distance: usize) -> &Stored {
        match index.checked_sub(distance) {
            Some(earlier) if self.columns[earlier].position + distance == self.columns[index].position => {
                &self.stored[earlier]
            }
            _ => &Stored::EMPTY,
        }
    }

    /// The scores `best` and `open` of a cell, `up` rows above `row`.
    pub fn scores(&self, column: &Stored, row: usize, up: usize) -> [i32; 2] {
        [&self.best, &self.open].map(|plane| plane[column.cells.index(row, up)])
    }

    /// The score with which a shortcut arrives.
    pub fn score_by(&self, shortcut: &Shortcut) -> i32 {
        self.scores(&self.stored[self.index_of(shortcut.run.start)], shortcut.run.start[0], 0)[0]
            + shortcut.score
    }

    /// The index of a cell's column.
    pub fn index_of(&self, [_, position]: Cell) -> usize {
        self.columns.partition_point(|column| column.position < position)
    }

    /// The score of the codon before a row against a symbol.
    pub fn pair_score(&self, row: usize, symbol: usize) -> i32 {
        STEP * i32::from(self.profile[symbol * (self.profile.len() / SYMBOLS) + row - self.first_row])
    }

    #[inline(always)]
    pub fn facing(&self, position: usize) -> Facing {
        let letter = |back: usize| position.checked_sub(back).map_or(b'N', |at| self.model.strand[at]);
        let recent = self.model.strand[..position]
            .last_chunk()
            .copied()
            .unwrap_or_else(|| [5, 4, 3, 2, 1].map(letter));
        Facing::new(recent, self.model.species.symbols.get(&recent[2..]).into())
    }

    #[inline(always)]
    fn fill_columns<S: Simd>(&mut self, simd: S) {
        let (model, columns) = (self.model, self.columns);
        let mut introns = (model.max_intron > 0).then(|| OpenIntrons::new(model));
        let log_costs = Vec::from_iter(
            std::iter::repeat_n(-NOWHERE, LANES)
                .chain([model.costs.duplication; DUPLICATED])
                .chain((0..self.deletion_costs.len()).map(log_cost)),
        );
        let (mut peak, mut opened, mut closed, mut entries) = (([0, 0], NOWHERE), 0, Vec::new(), Vec::new());
        let (mut shortcuts, mut passed, open_frames) =
            (self.shortcuts.iter().peekable(), 0, OpenFrames::default());
        for (index, Column { position, rows }) in columns.iter().enumerate() {
            if position - peak.0[1] > LONGEST_INSERTION {
                peak.1 = NOWHERE;
            }
            let jump = (peak.0, peak.1 - model.costs.jump - log_cost(position - peak.0[1]));
            let inserted = position - peak.0[1];
            let is_long_insertion =
                inserted > 3 * LONG_INSERTION && inserted % 3 == 0 && rows.contains(&peak.0[0]);
            let insertion = match is_long_insertion && open_frames.is_open(model, peak.0[1], *position) {
                true => peak.1 - model.costs.gap_open - GAP_EXTEND * LONG_INSERTION as i32,
                false => NOWHERE,
            };
            let (start, length) = (self.best.len(), rows.len().next_multiple_of(LANES));
            let [before, after] = [start - LANES, start + length].map(|index| index as i32);
            let stored = Stored {
                cells: Cells { origin: start as i32 - rows.start as i32, before, after },
                jump,
                insertion,
            };
            self.stored.push(stored);
            if let Some(introns) = &mut introns {
                while columns[opened].position + introns.shortest <= *position {
                    let scores = &self.best[self.stored[opened].cells.start()..];
                    let count = self.introns[passed..].iter().take_while(|own| own.0 == opened).count();
                    let is_after_intron =
                        |row: usize| self.introns[passed..][..count].iter().any(|own| own.1.row == row);
                    introns.open(&columns[opened], scores, is_after_intron);
                    passed += count;
                    opened += 1;
                }
                // An intron that scores less than a gap from the cell to its left cannot win.
                let left = self.before(index, 3).cells;
                let least = (stored.jump.1 - log_cost(rows.end)).max(-model.costs.clip);
                let floor = |row: usize| (self.open[left.index(row, 0)] - NAT).max(least);
                introns.close(*position, rows.clone(), floor, &mut closed);
            }
            // The scores with which a model enters this column, by starting here or from an intron.
            entries.clear();
            entries.resize(length, -model.start_cost(1, *position));
            entries[0] = -model.start_cost(rows.start, *position);
            if insertion > NOWHERE {
                entries[peak.0[0] - rows.start] = insertion.max(entries[peak.0[0] - rows.start]);
            }
            closed.iter().for_each(|own: &Intron| {
                entries[own.row - rows.start] = own.score.max(entries[own.row - rows.start])
            });

            if let Some(shortcut) = shortcuts.next_if(|own| own.run.end()[1] == *position) {
                let entry = &mut entries[shortcut.run.end()[0] - rows.start];
                *entry = self.score_by(shortcut).max(*entry);
            }

            let most = self.fill_column(simd, index, &entries, &log_costs);
            let scores = &self.best[start..][..rows.len()];
            self.introns.extend(
                closed
                    .drain(..)
                    .filter(|own| scores[own.row - rows.start] == own.score)
                    .map(|own| (index, own)),
            );
            if most > peak.1 || most - model.end_cost(0, *position) > self.end.1 {
                let (score, row) = scores
                    .iter()
                    .copied()
                    .zip(rows.clone())
                    .fold((NOWHERE, 0), |x, y| if y.0 > x.0 { y } else { x });
                peak = if score > peak.1 { ([row, *position], score) } else { peak };
                let ended = score - model.end_cost(row, *position);
                self.end = if ended > self.end.1 { ([row, *position], ended) } else { self.end };
            }
            if rows.end > model.rows() {
                let ended = scores[rows.len() - 1] - model.end_cost(model.rows(), *position);
                self.end = if ended > self.end.1 { ([model.rows(), *position], ended) } else { self.end };
            }
        }
    }

    /// Fills one column, and returns its highest score.
    #[inline(always)]
    fn fill_column<S: Simd>(&mut self, simd: S, index: usize, entries: &[i32], log_costs: &[i32]) -> i32 {
        let (costs, own, stride) = (self.model.costs, self.stored[index], self.profile.len() / SYMBOLS);
        let back = |distance: usize| self.before(index, distance).cells;
        let earlier = [own.cells, back(1), back(2), back(3), back(4), back(5)];
        let facing = self.facing(self.columns[index].position);
        let coding = self.model.odds.coding[facing.triplet];
        let (mut carried, mut most) = (NOWHERE, i32x16::splat(simd, NOWHERE));
        for (row, entries) in
            (self.columns[index].rows.start..).step_by(LANES).zip(entries.chunks_exact(LANES))
        {
            macro_rules! load {
                ($values:expr, $index:expr) => {
                    i32x16::from_slice(simd, &$values[$index..][..LANES])
                };
            }
            macro_rules! pair_scores {
                ($symbol:expr) => {{
                    let steps: &[i8; LANES] = self.profile[$symbol * stride + row - self.first_row..]
                        .first_chunk()
                        .expect("it is padded");
                    i32x16::from_fn(simd, |lane| STEP * i32::from(steps[lane]))
                }};
            }
            // A frameshift may follow a gap, which then costs less than by itself.
            macro_rules! before_frameshift {
                ($distance:expr, $up:expr) => {{
                    let at = earlier[$distance].index(row, $up);
                    load!(self.best, at).max(load!(self.open, at) + (costs.gap_open - GAP_AT_FRAMESHIFT))
                }};
            }
            let [(_, single), (_, pair), (_, four), (_, five)] = facing.broken;
            let by_one = (before_frameshift!(2, 1) + pair_scores!(pair[0]))
                .max(before_frameshift!(4, 1) + pair_scores!(four[0]).max(pair_scores!(four[1])))
                .max(before_frameshift!(1, 0));
            let by_two = (before_frameshift!(1, 1) + pair_scores!(single[0]))
                .max(before_frameshift!(5, 1) + pair_scores!(five[0]).max(pair_scores!(five[1])))
                .max(before_frameshift!(2, 0));
            let jumped = i32x16::splat(simd, own.jump.1)
                - load!(log_costs, (row + LANES + DUPLICATED).saturating_sub(own.jump.0[0]));
            let best = (load!(self.best, earlier[3].index(row, 1)) + pair_scores!(facing.triplet))
                .max(by_one - costs.frameshift[0])
                .max(by_two - costs.frameshift[1])
                .max(jumped)
                .max(i32x16::from_slice(simd, entries));

            let inserted = load!(self.open, earlier[3].index(row, 0)) + (coding - GAP_EXTEND);
            let diverged = load!(self.open, earlier[3].index(row, 1)) + (coding - costs.diverged);
            // With the cost of all deletions before it added to each row, deletions are a running maximum.
            let credit = load!(self.deletion_costs, row);
            let credited =
                running_max((best - costs.gap_open).max(inserted).max(diverged) + credit).max(carried);
            carried = credited[LANES - 1];
            let (open, best) = (credited - credit, best.max(credited - credit));
            most = most.max(best);
            self.best.extend_from_slice(best.as_slice());
            self.open.extend_from_slice(open.as_slice());
        }
        self.best.extend_from_slice(&[NOWHERE; LANES]);
        self.open.extend_from_slice(&[NOWHERE; LANES]);
        most.reduce_max()
    }
}

#[inline(always)]
fn running_max<S: Simd>(lanes: i32x16<S>) -> i32x16<S> {
    let lowest = i32x16::splat(lanes.token(), NOWHERE);
    let lanes = lanes.max(lowest.slide::<15>(lanes));
    let lanes = lanes.max(lowest.slide::<14>(lanes));
    let lanes = lanes.max(lowest.slide::<12>(lanes));
    lanes.max(lowest.slide::<8>(lanes))
}
