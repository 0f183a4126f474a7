//! Which row has which frameshift or premature stop.

use super::Row;
use super::codon::{GAP_CODON, is_broken, letters};
use crate::changes::unknown;
use crate::seq::{Cds, GeneticCode, STOP};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    Insertion,
    Deletion,
    Stop,
}

impl Kind {
    /// The word in the output.
    pub fn name(self) -> &'static str {
        ["insertion", "deletion", "stop"][self as usize]
    }
}

/// A frameshift, or a stop in the family's frame before a sequence's last codon.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Event {
    pub kind: Kind,
    /// In the input, from 1: the first nucleotide of the stop, or of the broken codon.
    pub position: usize,
    /// That codon's column, from 0.
    pub column: usize,
    /// +1 if the sequence gains a nucleotide on its family, modulo 3; -1 if it loses one; 0 for a stop.
    pub shift: i8,
}

/// For each row, its events in order. An incomplete first or last codon is none, nor is one beside a run of N.
pub fn events(rows: &[Row], code: &GeneticCode) -> Vec<Vec<Event>> {
    let mut whole = vec![0; rows[0].codons.len()];
    for row in rows {
        let each = whole.iter_mut().zip(row.codons.iter());
        each.for_each(|(count, codon)| *count += usize::from(*codon != GAP_CODON && !is_broken(codon)));
    }
    let of_row = |row: &Row| {
        let bases: Vec<_> = letters(&row.codons).collect();
        let (cds, mut passed, mut events) =
            (Cds { bases: &bases, frame: 1, strand: row.strand }, 0, Vec::new());
        let filled: Vec<_> =
            row.codons.iter().enumerate().filter(|(_, codon)| **codon != GAP_CODON).collect();
        // A deletion may break a codon at each of its ends.
        for run in filled.chunk_by(|x, y| is_broken(x.1) && is_broken(y.1)) {
            let ((column, codon), size) =
                (run[0], run.iter().map(|&(_, &codon)| letters(&[codon]).count()).sum::<usize>());
            let is_at_end = passed == 0 || passed + size == bases.len();
            let kind = match size % 3 {
                0 => (passed + 6 <= bases.len() && code.translate(codon) == STOP).then_some(Kind::Stop),
                _ if is_at_end || unknown::is_near(&bases, passed..passed + size) => None,
                _ if run.iter().all(|&(column, _)| whole[column] == 0) => Some(Kind::Insertion),
                _ => Some(Kind::Deletion),
            };
            let shift = [0, 1, -1][size % 3];
            events.extend(kind.map(|kind| Event { kind, position: cds.coordinate(passed), column, shift }));
            passed += size;
        }
        events
    };
    rows.iter().map(of_row).collect()
}
