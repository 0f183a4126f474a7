//! Shifted regions and the indels behind them.

use std::ops::Range;

use super::{Alignment, Side, Stretch};
use crate::scoring::Scheme;

/// Nucleotides that one sequence lacks.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Indel {
    /// The sequence that has the gap.
    pub side: Side,
    /// The number of that sequence's nucleotides before the gap.
    pub offset: usize,
    /// The net number of nucleotides missing; never a multiple of 3.
    pub length: usize,
    /// The gap's first column.
    pub column: usize,
}

/// A region that the two sequences translate in different frames. Gaps that keep the shift lie inside it.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Frameshift {
    /// The region's positions in A and in B.
    pub span: [Range<usize>; 2],
    /// The region's columns.
    pub columns: Range<usize>,
    /// The number of nucleotides that B has gained relative to A, modulo 3: 1 or -1.
    pub shift: i8,
    /// The indel that shifted the frame. `None` if the sequences are out of frame from their first pair.
    pub cause: Option<Indel>,
    /// Whether codons pair in frame again further on.
    pub restored: bool,
}

impl Alignment<'_> {
    /// The shifted regions in order. Each holds at least one FSext codon.
    pub fn frameshifts(&self, scheme: &Scheme) -> Vec<Frameshift> {
        let stretches: Vec<_> = self.path.stretches().collect();
        let coding: Vec<_> = self.coding_stretches().collect();
        let last_in_frame = coding.iter().rfind(|&&stretch| self.shift(stretch) == 0);
        let mut previous_end = self.overhang_length(scheme);
        let mut regions = Vec::new();
        for group in coding.chunk_by(|&x, &y| self.shift(x) == self.shift(y)) {
            let (first, last) = (group[0], group[group.len() - 1]);
            let columns = first.column..last.column + last.length;
            let index = |column: usize| stretches.partition_point(|stretch| stretch.column < column);
            let lead_in = &stretches[index(previous_end)..index(first.column)];
            previous_end = columns.end;
            if self.shift(first) != 0 {
                regions.push(Frameshift {
                    span: Side::BOTH.map(|side| first.start[side]..last.span(side).end),
                    columns,
                    shift: if self.shift(first) == 1 { 1 } else { -1 },
                    cause: net_indel(lead_in),
                    restored: last_in_frame.is_some_and(|stretch| stretch.column > last.column),
                });
            }
        }
        regions
    }

    /// The number of leading columns that overhang an open start, and so do not count as an indel.
    fn overhang_length(&self, scheme: &Scheme) -> usize {
        let is_overhang = |first: &Stretch| {
            let open = |side: Side| scheme.is_open_end(self.cds[side.other()].head());
            Side::BOTH.into_iter().any(|side| first.kind == side.alone() && open(side))
        };
        let first_pair = || self.paired().next().map(|stretch| stretch.column);
        self.path.stretches().next().filter(is_overhang).and_then(|_| first_pair()).unwrap_or(0)
    }
}

/// The net indel in the columns between two coding stretches, if that indel shifts the frame.
fn net_indel(stretches: &[Stretch]) -> Option<Indel> {
    let gaps = |side: Side| stretches.iter().filter(move |stretch| !stretch.kind.holds(side));
    let missing = Side::BOTH.map(|side| gaps(side).map(|gap| gap.length).sum::<usize>());
    let side = if missing[0] > missing[1] { Side::A } else { Side::B };
    let length = missing[side] - missing[side.other()];
    let gap = gaps(side).next().filter(|_| length % 3 != 0)?;
    Some(Indel { side, offset: gap.start[side], length, column: gap.column })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::scoring::Ends;
    use crate::testing::{Rows, paper_scheme};

    fn regions(rows: [&str; 2], ends: Ends) -> Vec<Frameshift> {
        Rows::new(rows).alignment().frameshifts(&Scheme { ends, ..paper_scheme() })
    }

    #[test]
    fn an_in_frame_gap_does_not_end_a_region() {
        let rows = ["ATGAAACCCGGGTTTAAACCCGG-GTAA", "ATGA-ACCCGGG---AAACCCGGAGTAA"];
        let cause = Some(Indel { side: Side::B, offset: 4, length: 1, column: 4 });
        let region = Frameshift { span: [5..23, 4..19], columns: 5..23, shift: -1, cause, restored: true };
        assert_eq!(regions(rows, Ends::Global), [region]);
    }

    #[test]
    fn a_region_runs_into_an_incomplete_last_codon() {
        let found = regions(["ATG-AAACCCTAA", "ATGTAAACCCTAA"], Ends::Global);
        assert_eq!((&found[0].span, found[0].shift, found[0].restored), (&[3..12, 4..13], 1, false));
        assert_eq!(found[0].cause.unwrap().side, Side::A);
    }

    #[test]
    fn a_second_shift_starts_a_second_region() {
        let found = regions(["ATGAAACCCGGGTTTAAA", "ATG-AACCCG-GTTTAAA"], Ends::Global);
        assert_eq!(found.iter().map(|region| region.shift).collect::<Vec<_>>(), [-1, 1]);
    }

    #[test]
    fn gaps_within_one_codon_are_one_indel() {
        let found = regions(["ATGAAACCCGGGTTT", "ATG-A-CCCGGGTTT"], Ends::Global);
        assert_eq!(found.len(), 1);
        assert_eq!(found[0].cause, Some(Indel { side: Side::B, offset: 3, length: 2, column: 3 }));
    }

    #[test]
    fn neighbouring_gaps_count_by_their_net_effect() {
        let found = regions(["ATGAAACCCG-GGTTTAAA", "ATG------GAGGTTTAAA"], Ends::Global);
        assert_eq!(found[0].cause, Some(Indel { side: Side::B, offset: 3, length: 5, column: 3 }));
    }

    #[test]
    fn an_overhang_is_no_indel() {
        let rows = ["ATGAAACCCGGG", "----AACCCG--"];
        assert_eq!(regions(rows, Ends::Free)[0].cause, None);
        assert_eq!(
            regions(rows, Ends::Global)[0].cause.map(|indel| (indel.offset, indel.length)),
            Some((0, 4))
        );
    }
}
