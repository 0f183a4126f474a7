//! The paper's two Needleman-Wunsch baselines, on `bio`. A gap of length k costs `open + (k - 1) * extend`.

use anyhow::{Result, ensure};
use bio::alignment::AlignmentOperation;
use bio::alignment::pairwise::{Aligner, MIN_SCORE};

use super::{Solution, ensure_table_fits};
use crate::alignment::{Alignment, Column, Path};
use crate::scoring::{AMINO_ACIDS, Costs, Preset, Scheme, Score};
use crate::seq::{Cds, STOP};

/// An aligner that knows nothing of frameshifts.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Baseline {
    /// `needlenuc`
    Nucleotides,
    /// `needleprot`
    Proteins,
}

impl Baseline {
    /// The costs in the paper.
    pub fn costs(self) -> Costs {
        let [gap_open, gap_extend, nt_match, nt_mismatch] = [-5, -2, 2, -3].map(Score::whole);
        match self {
            Baseline::Nucleotides => {
                Costs { gap_open, gap_extend, nt_match, nt_mismatch, ..Preset::Paper.costs() }
            }
            Baseline::Proteins => Preset::Paper.costs(),
        }
    }

    /// Aligns a pair. The score is the baseline's own, not Definition 3's.
    pub fn align(self, cds: [Cds; 2], scheme: &Scheme) -> Result<Solution> {
        let (score, path) = match self {
            Baseline::Nucleotides => {
                let largest = scheme.costs.nt_match.0.max(-scheme.costs.nt_mismatch.0);
                global(cds.map(|cds| cds.bases), |x, y| scheme.nucleotides(x, y), largest, 1, scheme.costs)?
            }
            Baseline::Proteins => {
                let mut proteins =
                    cds.map(|cds| scheme.code.translate_all(cds.core_bases()).collect::<Vec<_>>());
                let stops =
                    proteins.each_mut().map(|protein| 3 * protein.pop_if(|last| *last == STOP).iter().len());
                let scores =
                    AMINO_ACIDS.iter().flat_map(|&x| AMINO_ACIDS.map(|y| scheme.matrix.score(x, y).0.abs()));
                let largest = scores.max().unwrap_or_default();
                let texts = proteins.each_ref().map(Vec::as_slice);
                let (score, mut path) =
                    global(texts, |x, y| scheme.matrix.score(x, y), largest, 3, scheme.costs)?;
                if let Some(kind) = Column::holding(stops.map(|length| length > 0)) {
                    path.push(kind, 3);
                }
                (score, Alignment::from_core(cds, path).path)
            }
        };
        Ok(Solution { score, path: Some(path) })
    }
}

/// Aligns two texts whose letters stand for `width` nucleotides each.
fn global(
    texts: [&[u8]; 2],
    score: impl Fn(u8, u8) -> Score,
    largest_score: i64,
    width: usize,
    costs: Costs,
) -> Result<(Score, Path)> {
    let lengths = texts.map(<[u8]>::len);
    ensure_table_fits(lengths, 2, "the baselines keep it whole; use --method fse")?;
    let extreme =
        (largest_score - costs.gap_open.0 - costs.gap_extend.0) * (lengths[0] + lengths[1] + 2) as i64;
    ensure!(
        extreme < -i64::from(MIN_SCORE),
        "these costs would overflow the baseline's 32 bits; use smaller ones"
    );
    let (open, extend) = (costs.gap_open.0 as i32, costs.gap_extend.0 as i32);
    let found = Aligner::new(open, extend, |x, y| score(x, y).0 as i32).global(texts[0], texts[1]);
    let mut path = Path::default();
    for operation in found.operations {
        match operation {
            AlignmentOperation::Ins => path.push(Column::OnlyA, width),
            AlignmentOperation::Del => path.push(Column::OnlyB, width),
            _ => path.push(Column::Pair, width),
        }
    }
    Ok((Score(found.score.into()), path))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{Rows, paper_scheme};

    fn assert_aligns(baseline: Baseline, rows: [&str; 2], score: i64) {
        let (rows, scheme) = (Rows::new(rows), Scheme { costs: baseline.costs(), ..paper_scheme() });
        let expected = Solution { score: Score::whole(score), path: Some(rows.alignment().path) };
        assert_eq!(baseline.align(rows.alignment().cds, &scheme).unwrap(), expected);
    }

    #[test]
    fn the_first_letter_of_a_gap_costs_only_its_opening() {
        assert_aligns(Baseline::Nucleotides, ["ACGTTTGCA", "ACG---GCA"], 12 - 5 - 2 * 2);
        assert_aligns(Baseline::Proteins, ["TGGAAAAAATGT", "TGG------TGT"], 11 + 9 - 11 - 1);
    }

    #[test]
    fn final_stops_are_kept_and_not_scored() {
        assert_aligns(Baseline::Proteins, ["TGGTAA", "TGGTGA"], 11);
        assert_aligns(Baseline::Proteins, ["TGGTAA", "TGGT--"], 11);
        assert_aligns(Baseline::Proteins, ["TAA", "TGA"], 0);
        assert_aligns(Baseline::Proteins, ["TGGTGGTAA", "------TGA"], -12);
    }
}
