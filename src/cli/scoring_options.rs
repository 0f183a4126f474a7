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
    /// Close or distant, whichever suits the pair, with --refine
    Auto,
    /// The costs of Jammali et al.
    Paper,
    /// From 95% nucleotide identity up: close orthologs, isoforms, resequenced genes
    Close,
    /// Below that: paralogs and far orthologs
    Distant,
}

#[derive(Args)]
#[command(next_help_heading = "Scoring (a penalty may be typed as -11 or 11)")]
pub struct ScoringOptions {
    /// Costs to start from; auto, the most accurate, picks close or distant for each pair [default: paper]
    #[arg(short, long, value_name = "NAME")]
    pub preset: Option<PresetName>,
    /// For each run of whole-codon gaps [paper: -11]
    #[arg(long, value_name = "COST", value_parser = penalty, allow_hyphen_values = true)]
    gap_open: Option<Score>,
    /// For each codon in it [paper: -1]
    #[arg(long, value_name = "COST", value_parser = penalty, allow_hyphen_values = true)]
    gap_extend: Option<Score>,
    /// For each codon that a gap breaks [paper: -30]
    #[arg(long, value_name = "COST", value_parser = penalty, allow_hyphen_values = true)]
    pub fs_open: Option<Score>,
    /// For each codon read in a shifted frame [paper: -1]
    #[arg(long, value_name = "COST", value_parser = penalty, allow_hyphen_values = true)]
    pub fs_extend: Option<Score>,
    /// For equal nucleotides in broken codons [paper: 1]
    #[arg(long, value_name = "SCORE", value_parser = reward, allow_hyphen_values = true)]
    pub nt_match: Option<Score>,
    /// For different ones [paper: -1]
    #[arg(long, value_name = "COST", value_parser = penalty, allow_hyphen_values = true)]
    pub nt_mismatch: Option<Score>,
    /// For each position at which two triplets differ [paper: 0]
    #[arg(long, value_name = "COST", value_parser = penalty, allow_hyphen_values = true)]
    pub codon_mismatch: Option<Score>,
    /// A BLOSUM or PAM name, or a file in NCBI's format [default: BLOSUM62]
    #[arg(long, value_name = "NAME|FILE")]
    pub matrix: Option<PathBuf>,
    /// Allow whole-codon gaps only
    #[arg(long)]
    pub no_frameshifts: bool,

    #[command(flatten)]
    pub genetics: CodeOption,
    /// Where the first whole codon starts: 1, 2, 3 or auto. With orf, only the longest open reading frame of an mRNA is aligned. Two values set A and B apart, as in orf,auto
    #[arg(long, value_name = "FRAME", default_value = "1", value_parser = frames, help_heading = "Sequences")]
    frame: [Frame; 2],
    /// With free, overhangs cost nothing: for fragments and isoforms; with local, both may overhang at once [default: global, or free with --frame orf,auto]
    #[arg(long, value_name = "KIND", help_heading = "Sequences")]
    ends: Option<Ends>,
}

#[derive(Args)]
pub struct CodeOption {
    /// NCBI's number of the genetic code [default: an annotated file's transl_table, or 1]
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

/// The built-in matrix of that name, or else the file.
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

    /// The costs given, and for the rest those of `base`.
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
