//! Which row has which frameshift or premature stop.

use std::ops::Range;
use std::sync::Arc;

use super::codon::{Codon, GAP_CODON, is_broken, letters};
use super::family::by_distance;
use crate::analysis::Symmetric;
use crate::changes::unknown;
use crate::seq::{GeneticCode, STOP};

/// The number of nearest rows, among those unbroken at a frameshift, that decide whether it is an insertion or a
/// deletion.
const WITNESSES: usize = 5;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    Insertion,
    Deletion,
    Stop,
}

impl Kind {
    /// The name of the kind in the output.
    pub fn name(self) -> &'static str {
        ["insertion", "deletion", "stop"][self as usize]
    }
}

/// A frameshift, or a stop in the family's frame before a sequence's last codon.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Event {
    pub kind: Kind,
    /// The position in the input, counted from 1, of the first nucleotide of the stop or the broken codon.
    pub position: usize,
    /// That codon's column, from 0.
    pub column: usize,
    /// +1 if the sequence gains a nucleotide relative to its family, modulo 3; -1 if it loses a nucleotide; 0 for a
    /// stop.
    pub shift: i8,
}

/// How many more nucleotides `own` has than `other` around `columns`, between the nearest columns where both rows have
/// a whole codon. `None` if `other` has a broken codon there too, or does not span the columns.
fn surplus([own, other]: [&[Codon]; 2], columns: Range<usize>) -> Option<isize> {
    let is_anchor =
        |&column: &usize| [own, other].iter().all(|row| row[column] != GAP_CODON && !is_broken(&row[column]));
    let span = (0..columns.start).rfind(is_anchor)?..(columns.end..own.len()).find(is_anchor)?;
    let count = |row: &[Codon]| letters(&row[span.clone()]).count() as isize;
    (!other[span.clone()].iter().any(is_broken)).then(|| count(own) - count(other))
}

/// One row's events in order, with positions on the row's own strand. An incomplete first or last codon is not an
/// event, nor is a broken codon beside a run of N.
pub fn of_row(own: usize, rows: &[Arc<[Codon]>], distances: &Symmetric, code: &GeneticCode) -> Vec<Event> {
    let (row, nearest) = (&rows[own], std::cell::LazyCell::new(|| by_distance(distances, own)));
    // The smallest indel that explains the frameshift decides its kind. With no row to compare, the indel is taken to
    // be one nucleotide.
    let kind_of_shift = |columns: Range<usize>, shift: i8| {
        let found = nearest.iter().filter_map(|&other| surplus([row, &rows[other]], columns.clone()));
        let smallest = found.take(WITNESSES).min_by_key(|surplus| surplus.abs());
        if smallest.unwrap_or(shift.into()) > 0 { Kind::Insertion } else { Kind::Deletion }
    };
    let (bases, mut passed, mut events) = (Vec::from_iter(letters(row)), 0, Vec::new());
    let filled = Vec::from_iter(row.iter().enumerate().filter(|(_, codon)| **codon != GAP_CODON));
    // A deletion may break a codon at each of its ends.
    for run in filled.chunk_by(|x, y| is_broken(x.1) && is_broken(y.1)) {
        let ((column, codon), end) = (run[0], run[run.len() - 1].0 + 1);
        let size = letters(&row[column..end]).count();
        let (shift, is_at_end) = ([0, 1, -1][size % 3], passed == 0 || passed + size == bases.len());
        let kind = match shift {
            0 => (passed + 6 <= bases.len() && code.translate(codon) == STOP).then_some(Kind::Stop),
            _ if is_at_end || unknown::is_near(&bases, passed..passed + size) => None,
            _ => Some(kind_of_shift(column..end, shift)),
        };
        events.extend(kind.map(|kind| Event { kind, position: passed + 1, column, shift }));
        passed += size;
    }
    events
}
