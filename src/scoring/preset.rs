//! Named sets of costs. `docs/methods/model.md` lists them, and `docs/benchmarks/accuracy.md` measures them.

use super::{Costs, Matrix, Score};

/// A set of costs suited to one kind of input.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Preset {
    /// The costs of Jammali et al.
    Paper,
    /// For 95% nucleotide identity and above: close orthologs, isoforms, resequenced genes.
    Close,
    /// For less than 95% nucleotide identity: paralogs and distant orthologs.
    Distant,
}

impl Preset {
    /// The name of the substitution matrix that every preset uses.
    pub const MATRIX: &str = "BLOSUM62";

    /// The substitution matrix that every preset uses.
    pub fn matrix() -> Matrix {
        Matrix::built_in(Self::MATRIX).expect("the presets' matrix is built in")
    }

    /// The name that `--preset` takes.
    pub fn name(self) -> &'static str {
        match self {
            Preset::Paper => "paper",
            Preset::Close => "close",
            Preset::Distant => "distant",
        }
    }

    /// The preset that is clearly the most accurate at this nucleotide identity, if any preset is. Below 55% identity
    /// there is no answer, since the sequences may be unrelated.
    pub fn best_for(identity: f64) -> Option<Preset> {
        match identity {
            0.96.. => Some(Preset::Close),
            0.55..0.92 => Some(Preset::Distant),
            _ => None,
        }
    }

    /// The preset's costs.
    pub fn costs(self) -> Costs {
        let [gap_open, gap_extend, fs_open, fs_extend, codon_mismatch] = match self {
            Preset::Paper => [-11, -1, -30, -1, 0],
            Preset::Close => [-12, -1, -13, 0, -7],
            Preset::Distant => [-11, -1, -15, 0, -1],
        }
        .map(Score::whole);
        let (nt_match, nt_mismatch) = (Score::whole(1), Score::whole(-1));
        Costs { gap_open, gap_extend, fs_open, fs_extend, nt_match, nt_mismatch, codon_mismatch }
    }
}
