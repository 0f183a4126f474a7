//! The options that `scan` and `annotate` share.

use clap::Args;

use super::fraction;
use crate::call::Floors;

#[derive(Args)]
pub struct SearchOptions {
    /// Ignore hits that cover less than this fraction of the reference (0 to 1)
    #[arg(long, value_name = "SHARE", default_value_t = 0.0, value_parser = fraction)]
    min_coverage: f64,
    /// Ignore hits whose identity is below this fraction (0 to 1). Identity counts nucleotides, or amino
    /// acids if the references are proteins
    #[arg(long, value_name = "SHARE", default_value_t = 0.0, value_parser = fraction)]
    min_identity: f64,
    /// Print each query's anchors and chains to standard error, and why each chain was dropped
    #[arg(long, hide = true)]
    explain: bool,
}

impl SearchOptions {
    pub fn floors(&self) -> Floors {
        Floors { coverage: self.min_coverage, identity: self.min_identity }
    }

    /// Where the mapper writes the lines of `--explain`.
    pub fn explain(&self) -> Option<&'static (dyn Fn(&str) + Sync)> {
        self.explain.then_some(&crate::run::report_explanation)
    }
}
