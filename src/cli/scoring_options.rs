//! The options that decide what a given alignment scores.

use std::path::{Path, PathBuf};

use anyhow::{Result, bail};
use clap::{Args, ValueEnum};

use crate::engine::Weights;
use crate::input::{Lines, read_matrix};
use crate::pair::{Costing, Frame, Method, Settings};
use crate::scoring::{Costs, Ends, Matrix, Preset, Scheme, Score};
use crate::seq::GeneticCode;

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum PresetName {
    /// Choose close or distant for each pair, and turn on --refine
    Auto,
    /// The penalties of the FsePSA paper (Jammali et al.)
    Paper,
    /// For 95% nucleotide identity or more: close orthologs, isoforms and resequenced genes
    Close,
    /// For less than 95% nucleotide identity: paralogs and distant orthologs
    Distant,
}

#[derive(Args)]
#[command(next_help_heading = "Scoring (a penalty may be typed as -11 or 11)")]
pub struct ScoringOptions {
    /// A named set of penalties, which the options below override. The most accurate is auto, which chooses
    /// close or distant for each pair [default: paper]
    #[arg(short, long, value_name = "NAME")]
    pub preset: Option<PresetName>,
    /// Penalty for opening a gap of whole codons [paper: -11]
    #[arg(long, value_name = "COST", value_parser = penalty, allow_hyphen_values = true)]
    gap_open: Option<Score>,
    /// Penalty for each codon in a gap of whole codons [paper: -1]
    #[arg(long, value_name = "COST", value_parser = penalty, allow_hyphen_values = true)]
    gap_extend: Option<Score>,
    /// Penalty for opening a frameshift, paid for each codon that a gap breaks [paper: -30]
    #[arg(long, value_name = "COST", value_parser = penalty, allow_hyphen_values = true)]
    pub fs_open: Option<Score>,
    /// Penalty for each codon that is read in a shifted frame [paper: -1]
    #[arg(long, value_name = "COST", value_parser = penalty, allow_hyphen_values = true)]
    pub fs_extend: Option<Score>,
    /// Score for each matching nucleotide in a broken codon [paper: 1]
    #[arg(long, value_name = "SCORE", value_parser = reward, allow_hyphen_values = true)]
    pub nt_match: Option<Score>,
    /// Penalty for each mismatched nucleotide in a broken codon [paper: -1]
    #[arg(long, value_name = "COST", value_parser = penalty, allow_hyphen_values = true)]
    pub nt_mismatch: Option<Score>,
    /// Extra penalty for each nucleotide that differs between two aligned triplets [paper: 0]
    #[arg(long, value_name = "COST", value_parser = penalty, allow_hyphen_values = true)]
    pub codon_mismatch: Option<Score>,
    /// The amino-acid matrix: a BLOSUM or PAM name, or a file in NCBI's format [default: BLOSUM62]
    #[arg(long, value_name = "NAME|FILE")]
    pub matrix: Option<PathBuf>,
    /// Allow no frameshifts, so that every gap is a whole number of codons
    #[arg(long)]
    pub no_frameshifts: bool,

    #[command(flatten)]
    pub genetics: CodeOption,
    /// The position at which the first whole codon starts: 1, 2, 3, or auto to detect it. Use orf for mRNAs,
    /// to align only the longest open reading frame. Give two values to set A and B separately, as in
    /// orf,auto
    #[arg(long, value_name = "FRAME", default_value = "1", value_parser = frames, help_heading = "Sequences")]
    frame: [Frame; 2],
    /// How to score overhanging ends. With global they are gaps. With free they cost nothing, which suits
    /// fragments and isoforms. With local, both sequences may overhang at the same end [default: global, or
    /// free with --frame orf,auto]
    #[arg(long, value_name = "KIND", help_heading = "Sequences")]
    ends: Option<Ends>,
}

#[derive(Args)]
pub struct CodeOption {
    /// The genetic code, by its NCBI number, such as 2 for vertebrate mitochondria or 11 for bacteria
    /// [default: an annotated file's transl_table, or 1]
    #[arg(long, value_name = "N", value_parser = genetic_code, help_heading = "Sequences")]
    pub code: Option<GeneticCode>,
}

/// Reads a cost of either sign as a penalty.
pub fn penalty(text: &str) -> Result<Score, String> {
    text.parse().map(Score::as_penalty)
}

fn reward(text: &str) -> Result<Score, String> {
    Some(text.parse()?).filter(|&score| score >= Score(0)).ok_or("a match cannot score below 0".into())
}

fn genetic_code(text: &str) -> Result<GeneticCode, String> {
    text.parse().ok().and_then(GeneticCode::new).ok_or_else(|| {
        format!(
            "NCBI's codes are {}",
            GeneticCode::ids().map(|id| id.to_string()).collect::<Vec<_>>().join(", ")
        )
    })
}

fn frames(text: &str) -> Result<[Frame; 2], &'static str> {
    let (a, b) = text.split_once(',').unwrap_or((text, text));
    Ok([a.parse()?, b.parse()?])
}

/// Loads the built-in matrix with this name, or else reads the file with this name.
pub fn load_matrix(name: &Path) -> Result<Matrix> {
    match name.to_str().and_then(Matrix::built_in) {
        Some(matrix) => Ok(matrix),
        None if name == Path::new("-") || name.exists() => read_matrix(Lines::open(name)?),
        None => bail!(
            "the matrix {} is neither a file nor one of {}",
            name.display(),
            Matrix::names().collect::<Vec<_>>().join(", ")
        ),
    }
}

impl ScoringOptions {
    /// How overhangs are charged. A sequence that is aligned whole against an ORF keeps its UTRs, which must be free.
    pub fn ends(&self) -> Ends {
        let has_flanks = self.frame.contains(&Frame::Orf) && self.frame.contains(&Frame::Auto);
        self.ends.unwrap_or(if has_flanks { Ends::Free } else { Ends::Global })
    }

    /// The settings for a method, on the forward strand and with no refinement.
    pub fn settings(&self, method: Method) -> Result<Settings> {
        let matrix = load_matrix(self.matrix.as_deref().unwrap_or(Path::new(Preset::MATRIX)))?;
        let weights = |base: Costs| {
            Weights::new(Scheme {
                costs: self.costs_over(base),
                matrix: matrix.clone(),
                code: self.genetics.code.clone().unwrap_or_default(),
                ends: self.ends(),
                frameshifts: !self.no_frameshifts,
            })
        };
        let preset = match self.preset.unwrap_or(PresetName::Paper) {
            PresetName::Auto => None,
            PresetName::Paper => Some(Preset::Paper),
            PresetName::Close => Some(Preset::Close),
            PresetName::Distant => Some(Preset::Distant),
        };
        let costing = match (method, preset) {
            (Method::Baseline(baseline), _) => Costing::Fixed(Box::new(weights(baseline.costs()))),
            (_, Some(preset)) => Costing::Fixed(Box::new(weights(preset.costs()))),
            (_, None) => Costing::auto(weights),
        };
        let is_plain = |preset: &Preset| {
            matches!(method, Method::Exact(..))
                && self.costs_over(preset.costs()) == preset.costs()
                && self.matrix.is_none()
        };
        Ok(Settings {
            frames: self.frame,
            plain_preset: preset.filter(is_plain),
            base_preset: preset,
            ..Settings::new(costing, method)
        })
    }

    /// The costs on the command line, with the costs of `base` for those that were not given.
    fn costs_over(&self, base: Costs) -> Costs {
        Costs {
            gap_open: self.gap_open.unwrap_or(base.gap_open),
            gap_extend: self.gap_extend.unwrap_or(base.gap_extend),
            fs_open: self.fs_open.unwrap_or(base.fs_open),
            fs_extend: self.fs_extend.unwrap_or(base.fs_extend),
            nt_match: self.nt_match.unwrap_or(base.nt_match),
            nt_mismatch: self.nt_mismatch.unwrap_or(base.nt_mismatch),
            codon_mismatch: self.codon_mismatch.unwrap_or(base.codon_mismatch),
        }
    }
}
