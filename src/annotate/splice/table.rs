//! The best way through a band, by codons, gaps, frameshifts and jumps. A jump is an intron or a long insertion.
//!
//! Only the jumps are traced, since the exact engine aligns what lies between them. So a cell holds its score and a
//! link to the last jump, or to the cell where its alignment began. Scores are log odds in quarters of a bit.

use super::band::Column;
use super::codons::{Codons, LESION, triplet};
use super::sites::{self, NO_SITE};
use super::{Exon, SHORTEST_INTRON};
use crate::seq::{Junction, STOP};

/// The engine's costs of a gap.
const GAP_OPEN: i32 = 22;
const GAP_EXTEND: i32 = 2;
/// One position in 150 starts an intron, whose length is spread evenly over some ten doublings. That is 44; the rest,
/// and the cost of a skip, were tuned on half of the genes.
const JUMP: i32 = 59;
/// What it adds if a jump passes over codons too, and the fewest that it may.
const SKIP: i32 = 80;
const FEWEST_SKIPPED: usize = 6;
/// Orthologs keep most introns, so one is this much likelier where the reference has one.
const KNOWN_JUNCTION: i32 = 28;
/// What it costs that an alignment stops short of an end of the reference.
const CLIPPED: i32 = 16;
/// Two open jumps are compared as if both would end so much further on.
const HORIZON: usize = 1000;

/// A score in the upper half, so that the greater cell is the better; and a link.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Cell(i64);

/// Links from here on are to jumps.
const FIRST_JUMP: usize = 1 << 31;
const NOWHERE: Cell = Cell(i64::MIN / 4);

impl Cell {
    fn new(score: i32, link: usize) -> Cell {
        Cell(i64::from(score) << 32 | link as i64)
    }

    fn score(self) -> i32 {
        (self.0 >> 32) as i32
    }

    fn link(self) -> usize {
        self.0 as u32 as usize
    }

    fn plus(self, score: i32) -> Cell {
        Cell(self.0 + (i64::from(score) << 32))
    }
}

/// A jump that has begun.
#[derive(Clone, Copy)]
struct Open {
    cell: Cell,
    /// The nucleotides of the rows, and of the strand, before it.
    from: [usize; 2],
}

/// A jump that has ended.
struct Jump {
    open: Open,
    to: [usize; 2],
}

/// Four times the binary logarithm, to the quarter.
fn length_cost(length: usize) -> i32 {
    let doublings = (length | 4).ilog2();
    (4 * doublings as usize + (length >> (doublings - 2) & 3)) as i32
}

/// A column's cells, with a margin of nothing.
#[derive(Clone, Copy)]
struct Filled<'t> {
    first_row: usize,
    cells: &'t [Cell],
}

impl Filled<'_> {
    fn at(&self, row: usize) -> Cell {
        self.cells.get(row.wrapping_sub(self.first_row)).copied().unwrap_or(NOWHERE)
    }
}

pub struct Table<'a> {
    codons: &'a Codons<'a>,
    strand: &'a [u8],
    columns: &'a [Column],
    /// The longest jump, and whether splice sites count.
    longest: usize,
    has_introns: bool,
    /// For each nucleotide of the rows, the sites of the reference's intron before it, if it has one.
    known_sites: Vec<Option<[[u8; 2]; 2]>>,
    junctions: &'a [Junction],
    /// All cells, and where each column's start.
    cells: Vec<Cell>,
    firsts: Vec<usize>,
    /// For the last three positions and each row, the best that ends in inserted codons, and at which position.
    inserted: [Vec<(Cell, usize)>; 3],
    /// The best open jump after each nucleotide of the rows, and the best of all.
    open: Vec<Open>,
    best_open: Open,
    jumps: Vec<Jump>,
}

impl<'a> Table<'a> {
    pub fn new(
        codons: &'a Codons,
        strand: &'a [u8],
        columns: &'a [Column],
        junctions: &'a [Junction],
        longest: usize,
        has_introns: bool,
    ) -> Self {
        let (nothing, length) = (Open { cell: NOWHERE, from: [0, 0] }, 3 * (codons.rows() + 1));
        let mut known_sites = vec![None; length];
        junctions.iter().for_each(|known| known_sites[known.position] = Some(known.sites));
        Table {
            codons,
            strand,
            columns,
            longest,
            has_introns,
            known_sites,
            junctions,
            cells: Vec::with_capacity(columns.iter().map(|column| column.rows.len()).sum()),
            firsts: Vec::with_capacity(columns.len()),
            inserted: [(); 3].map(|()| vec![(NOWHERE, 0); codons.rows() + 1]),
            open: vec![nothing; length],
            best_open: nothing,
            jumps: Vec::new(),
        }
    }

    /// The exons of the best alignment, with positions in the rows as those of the reference.
    pub fn exons(mut self) -> Vec<Exon> {
        let (mut best, mut opened, mut new) = ((NOWHERE, [0, 0]), 0, Vec::new());
        for (index, Column { position, rows, .. }) in self.columns.iter().enumerate() {
            // A split codon puts up to three more nucleotides between two cells.
            while self.columns[opened].position + SHORTEST_INTRON + 3 <= *position {
                self.open_jumps(opened);
                opened += 1;
            }
            self.begin(index, &mut new);
            self.close_jumps(index, &mut new);
            self.extend(index, &mut new);
            for (row, cell) in rows.clone().zip(&new) {
                let ended = cell.plus(if row == self.codons.rows() { 0 } else { -CLIPPED });
                if ended.score() > best.0.score() {
                    best = (ended, [3 * row, *position]);
                }
            }
            self.firsts.push(self.cells.len());
            self.cells.append(&mut new);
        }
        if best.0 == NOWHERE { Vec::new() } else { self.traced(best.0, best.1) }
    }

    fn filled(&self, index: usize) -> Filled<'_> {
        let rows = &self.columns[index].rows;
        Filled { first_row: rows.start, cells: &self.cells[self.firsts[index]..][..rows.len()] }
    }

    /// The column so many positions before another; empty if the band has none.
    fn before(&self, index: usize, distance: usize) -> Filled<'_> {
        match index.checked_sub(distance) {
            Some(earlier) if self.columns[earlier].position + distance == self.columns[index].position => {
                self.filled(earlier)
            }
            _ => Filled { first_row: 0, cells: &[] },
        }
    }

    /// An alignment may begin in any cell.
    fn begin(&self, index: usize, new: &mut Vec<Cell>) {
        let rows = self.columns[index].rows.clone().zip(self.cells.len()..);
        new.extend(rows.map(|(row, number)| Cell::new(if row == 0 { 0 } else { -CLIPPED }, number)));
    }

    /// Codons, gaps and frameshifts.
    fn extend(&mut self, index: usize, new: &mut [Cell]) {
        let Column { position, rows, .. } = &self.columns[index];
        let mut inserted = std::mem::take(&mut self.inserted[position % 3]);
        let [one, two, three] = [1, 2, 3].map(|distance| self.before(index, distance));
        let scores = &self.codons.scores[self.triplet_before(*position)];
        // An inserted stop ends the gene as any other does.
        let of_inserted = -GAP_EXTEND - if self.is_stop_before(*position) { LESION } else { 0 };
        let (mut deleted, above) = (NOWHERE, rows.start.wrapping_sub(1));
        let (mut shifted_above, mut diagonal) = (one.at(above).max(two.at(above)), three.at(above));
        for (row, cell) in rows.clone().zip(new) {
            let (shifted, left) = (one.at(row).max(two.at(row)), three.at(row));
            let earlier = if inserted[row].1 + 3 == *position { inserted[row].0 } else { NOWHERE };
            inserted[row] = (earlier.max(left.plus(-GAP_OPEN)).plus(of_inserted), *position);
            let score =
                self.codons.kinds.get(row.wrapping_sub(1)).map_or(0, |&kind| scores[usize::from(kind)]);
            let paired = diagonal.plus(score.into()).max(shifted.max(shifted_above).plus(-LESION));
            *cell = (*cell).max(paired).max(inserted[row].0).max(deleted);
            deleted = deleted.max(cell.plus(-GAP_OPEN)).plus(-GAP_EXTEND);
            (shifted_above, diagonal) = (shifted, left);
        }
        self.inserted[position % 3] = inserted;
    }

    fn triplet_before(&self, position: usize) -> usize {
        triplet(self.strand[..position].last_chunk().copied().unwrap_or(*b"NNN"))
    }

    fn is_stop_before(&self, position: usize) -> bool {
        position >= 3 && self.codons.gene.code.translate(&self.strand[position - 3..]) == STOP
    }

    /// The rows of a column at which a jump may begin or end, so many nucleotides from its cells' own place: all if
    /// there is a splice site, and else those of an anchor and those where the reference has a junction.
    fn jumping_rows(
        &self,
        column: &Column,
        has_site: bool,
        offset: isize,
    ) -> impl Iterator<Item = usize> + use<'a> {
        let (rows, junctions) = (column.rows.clone(), self.junctions);
        let first =
            junctions.partition_point(|known| (known.position as isize) < 3 * rows.start as isize + offset);
        let known = junctions[if has_site { junctions.len() } else { first }..]
            .iter()
            .map(move |known| known.position as isize - offset);
        let known = known
            .take_while(move |&at| at < 3 * rows.end as isize)
            .filter(|at| at % 3 == 0)
            .map(|at| at as usize / 3);
        if has_site { &column.rows } else { &column.anchored }.clone().chain(known)
    }

    /// Begins jumps after a column's cells, and none, one or two more nucleotides.
    fn open_jumps(&mut self, index: usize) {
        let column = &self.columns[index];
        for phase in 0..3.min(self.strand.len() - column.position) {
            let donor = column.position + phase;
            let site = if self.has_introns { sites::donor(self.strand, donor) } else { NO_SITE };
            for row in self.jumping_rows(column, site > NO_SITE, phase as isize) {
                let (cell, from) = (self.filled(index).at(row), [3 * row + phase, donor]);
                // What scores less is not worth a jump.
                if cell.score() < 0 {
                    continue;
                }
                let site = self.known_sites[from[0]].map_or(site, |[known, _]| {
                    sites::if_known(site, self.strand[donor..].starts_with(&known)) + KNOWN_JUNCTION
                });
                let (new, old) = (Open { cell: cell.plus(site), from }, &mut self.open[from[0]]);
                let age = donor.saturating_sub(old.from[1]);
                if new.cell.score() + length_cost(age + HORIZON) - length_cost(HORIZON) > old.cell.score()
                    || age > self.longest
                {
                    *old = new;
                }
                if new.cell.score() > self.best_open.cell.score()
                    || donor > self.best_open.from[1] + self.longest
                {
                    self.best_open = new;
                }
            }
        }
    }

    /// Ends jumps before a column's cells, or before the last one or two nucleotides of their codons.
    fn close_jumps(&mut self, index: usize, new: &mut [Cell]) {
        let column = &self.columns[index];
        for rest in 0..3.min(column.position) {
            let acceptor = column.position - rest;
            let sites = if self.has_introns { sites::acceptor(self.strand, acceptor) } else { [NO_SITE; 2] };
            let is_after_minor = || self.strand[self.best_open.from[1]..].starts_with(b"AT");
            let has_site = sites[0] > NO_SITE || sites[1] > NO_SITE && is_after_minor();
            for row in self.jumping_rows(column, has_site, -(rest as isize)).filter(|&row| row > 0) {
                let (to, cell) = ([3 * row - rest, acceptor], &mut new[row - column.rows.start]);
                self.close(self.open[to[0]], to, sites, cell);
                if to[0] >= self.best_open.from[0] + 3 * FEWEST_SKIPPED {
                    self.close(self.best_open, to, sites, cell);
                }
            }
        }
    }

    fn close(&mut self, open: Open, to: [usize; 2], sites: [i32; 2], cell: &mut Cell) {
        if open.cell == NOWHERE {
            return;
        }
        let ([skipped, length], donor) = ([0, 1].map(|side| to[side] - open.from[side]), open.from[1]);
        let site = sites[usize::from(self.strand[donor..].starts_with(b"AT"))];
        let site = self.known_sites[to[0]]
            .map_or(site, |[_, known]| sites::if_known(site, self.strand[..to[1]].ends_with(&known)));
        let (row, phase) = (to[0] / 3, to[0] % 3);
        let of_codons = match (skipped, phase) {
            (0, 0) => 0,
            (0, _) => {
                let letter = |at: usize| self.strand[if at < phase { donor } else { to[1] } + at - phase];
                self.codons.score(row, triplet([0, 1, 2].map(letter)))
            }
            _ => {
                -SKIP - length_cost(skipped) + length_cost(3 * FEWEST_SKIPPED)
                    - if skipped % 3 == 0 { 0 } else { 8 }
                    + if self.known_sites[to[0]].is_some() { KNOWN_JUNCTION / 2 } else { 0 }
            }
        };
        let score = open.cell.score() + site + of_codons - JUMP - length_cost(length);
        if score > cell.score() && length <= self.longest {
            *cell = Cell::new(score, FIRST_JUMP + self.jumps.len());
            self.jumps.push(Jump { open, to });
        }
    }

    fn traced(&self, mut cell: Cell, mut end: [usize; 2]) -> Vec<Exon> {
        let mut exons = Vec::new();
        let exon = |start: [usize; 2], end: [usize; 2]| Exon {
            reference: self.codons.head + start[0]..self.codons.head + end[0],
            strand: start[1]..end[1],
        };
        while let Some(jump) = cell.link().checked_sub(FIRST_JUMP).map(|index| &self.jumps[index]) {
            exons.push(exon(jump.to, end));
            (cell, end) = (jump.open.cell, jump.open.from);
        }
        let index = self.firsts.partition_point(|&first| first <= cell.link()) - 1;
        let Column { position, rows, .. } = &self.columns[index];
        exons.push(exon([3 * (rows.start + cell.link() - self.firsts[index]), *position], end));
        exons.reverse();
        exons
    }
}
