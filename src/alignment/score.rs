//! Definition 3: the score of a given alignment. The engines do not use this module, and are tested against it.

use super::{Alignment, CodonClass, Column, Side};
use crate::scoring::{Scheme, Score};

impl Alignment<'_> {
    /// The score by Definition 3.
    pub fn score(&self, scheme: &Scheme) -> Score {
        Side::BOTH
            .map(|side| self.codon_costs(side, scheme) + self.substitutions(side, scheme))
            .into_iter()
            .sum()
    }

    fn codon_costs(&self, side: Side, scheme: &Scheme) -> Score {
        let costs = scheme.costs;
        let cost = |class, codons: usize| match class {
            CodonClass::InFrame | CodonClass::Partial => Score(0),
            CodonClass::FsExt => costs.fs_extend * codons,
            CodonClass::InDel => costs.gap_open + costs.gap_extend * codons,
            CodonClass::FsInit | CodonClass::Split => costs.fs_open,
            CodonClass::Overhang => scheme.overhang() * codons,
        };
        self.codons(side, scheme).iter().map(|run| cost(run.class, run.span.len() / 3)).sum()
    }

    /// One side's half of the paired columns: by triplet in its IM and FSext codons, by nucleotide elsewhere.
    fn substitutions(&self, side: Side, scheme: &Scheme) -> Score {
        let mut total = Score(0);
        for stretch in
            self.core_stretches(scheme.ends).into_iter().filter(|stretch| stretch.kind == Column::Pair)
        {
            let [own, other] = [side, side.other()].map(|side| &self.cds[side].bases[stretch.span(side)]);
            let codons = &self.facing_codons(stretch)[side];
            for offset in codons.clone().step_by(3) {
                total += scheme.triplets(&own[offset..], &other[offset..]);
            }
            for offset in (0..codons.start.min(stretch.length)).chain(codons.end..stretch.length) {
                total += scheme.nucleotides(own[offset], other[offset]);
            }
        }
        total.half()
    }
}

#[cfg(test)]
mod tests {
    use crate::scoring::{Scheme, Score};
    use crate::testing::{FIGURE, Rows, paper_scheme};

    fn score(rows: [&str; 2], scheme: &Scheme) -> String {
        Rows::new(rows).alignment().score(scheme).to_string()
    }

    #[test]
    fn the_papers_figure() {
        assert_eq!(score(FIGURE, &paper_scheme()), "-229.5");
    }

    #[test]
    fn a_codon_past_an_incomplete_one_pays_no_opening() {
        assert_eq!(score(["ATGTGGTAA", "ATGTGGT--"], &paper_scheme()), "15");
        assert_eq!(score(["ATGTGGTAA", "ATGTGG---"], &paper_scheme()), "4");
    }

    #[test]
    fn codon_mismatch_counts_positions_that_surely_differ() {
        let mut scheme = paper_scheme();
        scheme.costs.codon_mismatch = Score::hundredths(-25);
        assert_eq!(score(["CTTGCN", "TTAGCA"], &scheme), "7.5");
    }
}
