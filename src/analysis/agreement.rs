//! How far two alignments of the same pair agree.

use std::ops::AddAssign;

use crate::seq::nucleotide::GAP;

/// Counts over the nucleotides of both sequences.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub struct Agreement {
    /// The number of nucleotides in both sequences.
    pub nucleotides: usize,
    /// The nucleotides that are aligned with the same position, or with a gap, in both alignments.
    pub same_partner: usize,
}

impl Agreement {
    /// Compares two pairs of gapped rows of the same sequences.
    pub fn between([a, b]: [&[u8]; 2], [other_a, other_b]: [&[u8]; 2]) -> Agreement {
        let mut agreement = Agreement::default();
        for (rows, other_rows) in [([a, b], [other_a, other_b]), ([b, a], [other_b, other_a])] {
            for (partner, other) in partners(rows).zip(partners(other_rows)) {
                agreement += Agreement { nucleotides: 1, same_partner: usize::from(partner == other) };
            }
        }
        agreement
    }

    /// The fraction of nucleotides whose partner differs between the two alignments.
    pub fn dseq(self) -> f64 {
        (self.nucleotides - self.same_partner) as f64 / self.nucleotides as f64
    }
}

impl AddAssign for Agreement {
    fn add_assign(&mut self, other: Agreement) {
        self.nucleotides += other.nucleotides;
        self.same_partner += other.same_partner;
    }
}

/// For each nucleotide of the first row, the position that it faces, from 1; or 0 for a gap.
fn partners([own, other]: [&[u8]; 2]) -> impl Iterator<Item = usize> {
    let mut passed = 0;
    own.iter().zip(other).filter_map(move |(&own, &other)| {
        passed += usize::from(other != GAP);
        (own != GAP).then_some(if other == GAP { 0 } else { passed })
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_gap_is_a_partner() {
        let agreement = Agreement::between([b"AACGT", b"A-CG-"], [b"AA-CGT", b"-A-CG-"]);
        assert_eq!(agreement, Agreement { nucleotides: 8, same_partner: 5 });
        assert_eq!(agreement.dseq(), 0.375);
    }
}
