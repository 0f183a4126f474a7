//! The options that decide how an alignment is found.

use anyhow::Result;
use clap::{Args, ValueEnum};

use super::scoring_options::ScoringOptions;
use super::{environment, refuse};
use crate::engine::Baseline;
use crate::output::Level;
use crate::pair::{Method, Settings};
use crate::run::Messages;
use crate::scoring::Ends;

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum Strands {
    /// Align each sequence as it is given
    Forward,
    /// Reverse-complement a sequence that is not on its coding strand
    Auto,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
enum MethodName {
    /// The codon model with frameshift penalties
    Fse,
    /// Needleman-Wunsch on nucleotides (default scores: match 2, mismatch -3, gap open -5, gap extend -2)
    Needlenuc,
    /// Needleman-Wunsch on the translated proteins (default scores: gap open -11, gap extend -1)
    Needleprot,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
enum EngineName {
    /// Always finds the best-scoring alignment
    Exact,
    /// Reproduces the program FsePSA, which is slow and can miss the best-scoring alignment
    Published,
}

#[derive(Args)]
pub struct MethodOptions {
    #[command(flatten)]
    pub scoring: ScoringOptions,
    /// Use auto if sequences may be on the wrong strand. They are then reverse-complemented
    #[arg(long, value_name = "KIND", default_value = "forward", help_heading = "Sequences")]
    strand: Strands,
    /// Move each gap to its most likely nucleotide, even inside a codon. The score stays that of the
    /// best-scoring alignment. --preset auto turns this on
    #[arg(long, overrides_with = "no_refine", help_heading = "Method")]
    refine: bool,
    /// Do not move gaps, even with --preset auto
    #[arg(long, help_heading = "Method")]
    no_refine: bool,
    /// The alignment method: fse is the frameshift model, and the other two are plain Needleman-Wunsch on
    /// nucleotides or on proteins, for comparison
    #[arg(long, value_name = "NAME", default_value = "fse", help_heading = "Method")]
    method: MethodName,
    /// The algorithm: exact always finds the best score, and published reproduces the program FsePSA
    #[arg(long, value_name = "NAME", default_value = "exact", help_heading = "Method")]
    engine: EngineName,
}

impl MethodOptions {
    /// Builds the settings. Fails if an option asks for something that the method cannot do.
    pub fn settings(&self, messages: &Messages) -> Result<Settings> {
        let method = match (self.method, self.engine) {
            (MethodName::Fse, EngineName::Exact) => {
                Method::Exact(environment::simd_level()?, environment::pruning()?)
            }
            (MethodName::Fse, EngineName::Published) => Method::Published,
            (MethodName::Needlenuc, _) => Method::Baseline(Baseline::Nucleotides),
            (MethodName::Needleprot, _) => Method::Baseline(Baseline::Proteins),
        };
        let (scoring, is_exact) = (&self.scoring, matches!(method, Method::Exact(..)));
        let only_exact = "needs --method fse and --engine exact";
        refuse(!is_exact && scoring.ends() != Ends::Global, &format!("--ends free or local {only_exact}"))?;
        let may_shift = !is_exact && self.method != MethodName::Needleprot;
        refuse(may_shift && scoring.no_frameshifts, &format!("--no-frameshifts {only_exact}"))?;
        refuse(
            self.method != MethodName::Fse && self.engine == EngineName::Published,
            "--engine published needs --method fse",
        )?;
        for option in self.unused() {
            messages
                .tell(Level::Warning, &format!("{option} has no effect on this method, so it is ignored"));
        }
        let settings = scoring.settings(method)?;
        let refines = self.refine || (settings.is_auto() && !self.no_refine);
        Ok(Settings { both_strands: self.strand == Strands::Auto, refines, ..settings })
    }

    /// The options that were given but that this method ignores.
    fn unused(&self) -> Vec<&'static str> {
        let (scoring, method) = (&self.scoring, self.method);
        let options = [
            ("--preset", method != MethodName::Fse && scoring.preset.is_some()),
            ("--fs-open", method != MethodName::Fse && scoring.fs_open.is_some()),
            ("--fs-extend", method != MethodName::Fse && scoring.fs_extend.is_some()),
            ("--codon-mismatch", method != MethodName::Fse && scoring.codon_mismatch.is_some()),
            ("--matrix", method == MethodName::Needlenuc && scoring.matrix.is_some()),
            ("--nt-match", method == MethodName::Needleprot && scoring.nt_match.is_some()),
            ("--nt-mismatch", method == MethodName::Needleprot && scoring.nt_mismatch.is_some()),
        ];
        options.into_iter().filter_map(|(name, is_unused)| is_unused.then_some(name)).collect()
    }
}
