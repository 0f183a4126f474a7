//! The paper's six criteria, which describe an alignment without scoring it.

use std::ops::Range;

use serde::Serialize;

use super::{Alignment, Block, Column, Side};
use crate::scoring::{Ends, Scheme};
use crate::seq::{UNKNOWN, nucleotide};

/// Counts of an alignment's identities, gaps and frameshifts.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize)]
pub struct Criteria {
    /// Columns with the same base twice.
    pub identity_nt: usize,
    /// IM and FSext codons, of both sequences, that face a triplet for the same amino acid.
    pub identity_aa: usize,
    /// Runs of gaps.
    pub gap_init: usize,
    /// Columns with a gap.
    pub gap_length: usize,
    /// Ungapped stretches that hold an FSext codon.
    pub fs_init: usize,
    /// Columns that an FSext codon covers.
    pub fs_length: usize,
}

impl Alignment<'_> {
    /// The columns that the criteria count: every column, except the flanks of a local alignment.
    pub fn counted_columns(&self, ends: Ends) -> Range<usize> {
        if ends == Ends::Local { self.paired_columns() } else { 0..self.path.columns() }
    }

    /// Counts the criteria.
    pub fn criteria(&self, scheme: &Scheme) -> Criteria {
        let (mut criteria, code, counted) =
            (Criteria::default(), &scheme.code, self.counted_columns(scheme.ends));
        let amino_acids = self.cds.map(|cds| code.translate_every_frame(cds.bases));
        for stretch in self.path.stretches().filter(|stretch| counted.contains(&stretch.column)) {
            if stretch.kind != Column::Pair {
                criteria.gap_init += 1;
                criteria.gap_length += stretch.length;
                continue;
            }
            let block = Block { start: stretch.start, length: stretch.length };
            criteria.identity_nt += block.count(self.cds.map(|cds| cds.bases), nucleotide::matches);

            let codons = self.facing_codons(stretch);
            let in_frame = self.shift(stretch) == 0;
            let mut covering = codons.iter().filter(|offsets| !offsets.is_empty());
            let identical = |offsets: &Range<usize>| {
                let [a, b] = Side::BOTH
                    .map(|side| amino_acids[side][stretch.start[side]..][offsets.clone()].as_chunks::<3>().0);
                a.iter().zip(b).filter(|(x, y)| (x[0] == y[0]) & (x[0] != UNKNOWN)).count()
            };
            let Some(first) = covering.next() else { continue };
            if in_frame {
                criteria.identity_aa += 2 * identical(first);
            } else {
                let second = covering.next();
                criteria.identity_aa += identical(first) + second.map_or(0, identical);
                let second = second.unwrap_or(first);
                criteria.fs_init += 1;
                criteria.fs_length += first.end.max(second.end) - first.start.min(second.start);
            }
        }
        criteria
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{FIGURE, Rows, paper_scheme};

    #[test]
    fn the_papers_figure() {
        assert_eq!(
            Rows::new(FIGURE).alignment().criteria(&paper_scheme()),
            Criteria {
                identity_nt: 28,
                identity_aa: 14,
                gap_init: 7,
                gap_length: 15,
                fs_init: 3,
                fs_length: 11
            }
        );
    }

    #[test]
    fn unknown_letters_are_no_identities() {
        let criteria = Rows::new(["NNNGCN", "NNNGCN"]).alignment().criteria(&paper_scheme());
        assert_eq!((criteria.identity_nt, criteria.identity_aa), (2, 2));
    }
}
