//! Lemmas 1 and 2 of the paper as printed, with G_A and G_B, to reproduce FsePSA. O(nm) time.
//!
//! The lemmas let any codon be charged as FSinit, so with cheap frameshifts they can report a score that no alignment
//! has (see `docs/methods/model.md`). Ties go to the first case in the lemma's order.

use anyhow::Result;

use super::{Goal, Solution, ensure_table_fits};
use crate::alignment::Column::{OnlyA as A, OnlyB as B, Pair as P};
use crate::alignment::{Alignment, Column, Path, Side};
use crate::scoring::{Scheme, Score};
use crate::seq::Cds;

const UNREACHABLE: Score = Score(i64::MIN / 4);

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum Recurrence {
    D,
    DF,
    GA,
    GB,
}
use Recurrence::{D, DF, GA, GB};

/// A traceback step in 8 bits: the table that the step comes from, and the columns that lead from there to this cell.
#[derive(Clone, Copy, Default)]
struct Move(u8);

impl Move {
    #[inline(always)]
    fn new(from: Recurrence, columns: impl Iterator<Item = Column>) -> Move {
        Move(columns.fold(0, |bits, column| bits << 2 | (column as u8 + 1)) << 2 | from as u8)
    }

    fn from(self) -> Recurrence {
        [D, DF, GA, GB][usize::from(self.0 & 3)]
    }

    fn columns_backwards(self) -> impl Iterator<Item = Column> {
        (1..=3).map_while(move |index| {
            Column::ALL.get(usize::from(self.0 >> (2 * index) & 3).checked_sub(1)?).copied()
        })
    }
}

/// The last four rows of the four tables.
struct Tables<'a> {
    scheme: &'a Scheme,
    bases: [&'a [u8]; 2],
    rows: [Vec<[Score; 4]>; 4],
}

/// The maximum over the cases of one cell. A mirrored case swaps the roles of A and B.
struct Cases<'a> {
    tables: &'a Tables<'a>,
    at: [usize; 2],
    first: Side,
    best: (Score, Move),
}

impl Cases<'_> {
    /// Offers one case: `from` at the cell that `columns` lead back to, plus `score`.
    #[inline(always)]
    fn case(&mut self, from: Recurrence, columns: &[Column], score: Score) {
        let mirror = |column: Column| if self.first == Side::A { column } else { [P, B, A][column as usize] };
        let columns = columns.iter().copied().map(mirror);
        let back = |side: Side| self.at[side] - columns.clone().filter(|column| column.holds(side)).count();
        let total = self.tables.rows[back(Side::A) % 4][back(Side::B)][from as usize] + score;
        if total > self.best.0 {
            self.best = (total, Move::new(from, columns));
        }
    }

    #[inline(always)]
    fn bases_from(&self, side: Side, offset: isize) -> &[u8] {
        &self.tables.bases[side][self.at[side].wrapping_add_signed(offset - 1)..]
    }

    /// `s_an(A[i + di], B[j + dj])`
    #[inline(always)]
    fn an(&self, di: isize, dj: isize) -> Score {
        self.tables
            .scheme
            .nucleotides(self.bases_from(self.first, di)[0], self.bases_from(self.first.other(), dj)[0])
    }

    /// `s_aa` of the triplets that start at `A[i + d]` and `B[j + d]`
    #[inline(always)]
    fn aa(&self, d: isize) -> Score {
        self.tables.scheme.triplets(self.bases_from(self.first, d), self.bases_from(self.first.other(), d))
    }

    /// G_A, or G_B when mirrored.
    fn gap(&mut self) {
        let costs = self.tables.scheme.costs;
        self.case([GA, GB][self.first], &[A, A, A], costs.gap_extend);
        self.case(D, &[A, A, A], costs.gap_open + costs.gap_extend);
    }

    /// Lemma 1.1: i and j are multiples of 3.
    fn d_at_two_edges(&mut self) {
        let fs = self.tables.scheme.costs.fs_open;
        self.case(D, &[P, P, P], self.aa(-2));
        self.case(D, &[A, P, P], self.an(0, 0) + self.an(-1, -1) + fs * 2);
        self.case(D, &[P, A, P], self.an(0, 0) + self.an(-2, -1) + fs * 2);
        self.case(D, &[A, A, P], self.an(0, 0) + fs * 2);
        self.case(D, &[B, P, P], self.an(0, 0) + self.an(-1, -1) + fs * 2);
        self.case(D, &[P, B, P], self.an(0, 0) + self.an(-1, -2) + fs * 2);
        self.case(D, &[B, B, P], self.an(0, 0) + fs * 2);
        self.case(D, &[P], self.an(0, 0) + fs * 2);
        // Cases 14 to 18 mirror cases 9 to 13.
        for first in Side::BOTH {
            self.first = first;
            self.case(DF, &[P, P, A], (self.an(-1, 0) + self.an(-2, -1)).half() + fs);
            self.case(D, &[A, P, A], self.an(-1, 0) + fs * 2);
            self.case(DF, &[P, A, A], self.an(-2, 0).half() + fs);
            self.case([GA, GB][first], &[], Score(0));
            self.case(D, &[A], fs);
        }
    }

    /// Lemma 1.2, or 1.3 when mirrored: only i is a multiple of 3.
    fn d_at_one_edge(&mut self) {
        let costs = self.tables.scheme.costs;
        let (fs, j) = (costs.fs_open, self.at[self.first.other()]);
        let at_edge = usize::from(j % 3 == 1);
        if j >= 3 {
            let letters = (self.an(0, 0) + self.an(-1, -1) * (1 - at_edge)).half();
            self.case(DF, &[P, P, P], self.aa(-2).half() + costs.fs_extend + letters);
        }
        if j >= 2 {
            self.case(D, &[A, P, P], self.an(0, 0) + self.an(-1, -1) + fs + fs * at_edge);
            self.case(
                DF,
                &[P, A, P],
                self.an(0, 0) + self.an(-2, -1) + fs - self.an(-2, -1).half() * at_edge,
            );
        }
        self.case(D, &[A, A, P], self.an(0, 0) + fs);
        self.case(D, &[P], self.an(0, 0) + fs);
        if j >= 2 {
            self.case(
                DF,
                &[P, P, A],
                self.an(-1, 0) + self.an(-2, -1) + fs - self.an(-2, -1).half() * at_edge,
            );
        }
        self.case(D, &[A, P, A], self.an(-1, 0) + fs);
        self.case(D, &[P, A, A], self.an(-2, 0) + fs);
        self.case([GA, GB][self.first], &[], Score(0));
        self.case(D, &[A], fs);
        self.case(D, &[B], Score(0));
    }

    /// Lemma 1.4: neither i nor j is a multiple of 3.
    fn d_inside(&mut self) {
        self.case(D, &[P], self.an(0, 0));
        self.case(D, &[A], Score(0));
        self.case(D, &[B], Score(0));
    }

    /// Lemma 2.2 and 2.4, or 2.3 and 2.5 when mirrored: only j is a multiple of 3.
    /// In row or column 0, the last case alone is Theorem 1's initial value.
    fn df_at_one_edge(&mut self) {
        let costs = self.tables.scheme.costs;
        let (fs, i, j) = (costs.fs_open, self.at[self.first], self.at[self.first.other()]);
        if j == self.tables.bases[self.first.other()].len() {
            return;
        }
        let ahead = if i % 3 == 2 { self.an(1, 1) } else { self.an(1, 1) + self.an(2, 2) }.half();
        if j > 0 && i % 3 == 2 {
            self.case(DF, &[P, P], self.aa(-1).half() + costs.fs_extend);
            self.case(D, &[A, P], ahead + self.an(0, 0) + fs * 2);
            self.case(DF, &[P, A], ahead + self.an(-1, 0).half() + fs);
            self.case(D, &[A, A], ahead + fs);
        } else if j > 0 {
            self.case(DF, &[P], self.aa(0).half() + costs.fs_extend);
            self.case(D, &[A], ahead + fs);
        }
        self.case(D, &[], ahead + fs);
    }
}

impl Tables<'_> {
    /// Fills one table's cell with the best of the cases that `offer` makes.
    #[inline(always)]
    fn fill(
        &mut self,
        table: Recurrence,
        at: [usize; 2],
        first: Side,
        offer: impl FnOnce(&mut Cases),
    ) -> Move {
        let mut cases = Cases { tables: self, at, first, best: (UNREACHABLE, Move::default()) };
        offer(&mut cases);
        let (score, chosen) = cases.best;
        self.rows[at[Side::A] % 4][at[Side::B]][table as usize] = score;
        chosen
    }

    fn fill_cell(&mut self, at @ [i, j]: [usize; 2]) -> [Move; 4] {
        let costs = self.scheme.costs;
        let at_edge = at.map(|position| position % 3 == 0);
        let edge_side = if at_edge == [false, true] { Side::B } else { Side::A };
        let mut moves = [Move::default(); 4];
        self.rows[i % 4][j] = [UNREACHABLE; 4];
        if i == 0 || j == 0 {
            let codons = (i + j) / 3;
            self.rows[i % 4][j][D as usize] = costs.gap_open * codons.min(1) + costs.gap_extend * codons;
        } else {
            for side in Side::BOTH.into_iter().filter(|&side| at_edge[side]) {
                let table = [GA, GB][side];
                moves[table as usize] = self.fill(table, at, side, |cases| cases.gap());
            }
            moves[D as usize] = self.fill(D, at, edge_side, |cases| match at_edge {
                [true, true] => cases.d_at_two_edges(),
                [false, false] => cases.d_inside(),
                _ => cases.d_at_one_edge(),
            });
        }
        moves[DF as usize] = self.fill(DF, at, edge_side.other(), |cases| match at_edge {
            [true, true] => cases.case(D, &[], Score(0)),
            [false, false] => {}
            _ => cases.df_at_one_edge(),
        });
        moves
    }
}

/// Aligns the whole codons of a pair as FsePSA does.
pub fn align_published(cds: [Cds; 2], scheme: &Scheme, goal: Goal) -> Result<Solution> {
    let bases = cds.map(|cds| cds.core_bases());
    let lengths @ [n, m] = bases.map(<[u8]>::len);
    let mut moves = Vec::new();
    if goal == Goal::Path {
        let why = "the published engine keeps it whole; use `align --engine exact`, or --score-only";
        ensure_table_fits(lengths, size_of::<[Move; 4]>(), why)?;
        moves.reserve_exact((n + 1) * (m + 1));
    }
    let mut tables = Tables { scheme, bases, rows: std::array::from_fn(|_| vec![[UNREACHABLE; 4]; m + 1]) };
    for at in (0..=n).flat_map(|i| (0..=m).map(move |j| [i, j])) {
        let cell_moves = tables.fill_cell(at);
        if goal == Goal::Path {
            moves.push(cell_moves);
        }
    }
    let path = (goal == Goal::Path).then(|| Alignment::from_core(cds, trace(&moves, lengths)).path);
    Ok(Solution { score: tables.rows[n % 4][m][D as usize], path })
}

fn trace(moves: &[[Move; 4]], lengths: [usize; 2]) -> Path {
    let (mut path, mut at, mut table) = (Path::default(), lengths, D);
    while !at.contains(&0) {
        let chosen = moves[at[Side::A] * (lengths[Side::B] + 1) + at[Side::B]][table as usize];
        for column in chosen.columns_backwards() {
            path.push(column, 1);
            at = Side::BOTH.map(|side| at[side] - usize::from(column.holds(side)));
        }
        table = chosen.from();
    }
    Side::BOTH.into_iter().for_each(|side| path.push(side.alone(), at[side]));
    path.reverse();
    path
}
