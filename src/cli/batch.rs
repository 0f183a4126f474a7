//! `fsepsa batch`

use std::path::PathBuf;

use anyhow::Result;
use clap::Args;

use super::many_files::FileList;
use super::output_options::{MinScoreOption, OutputOptions};
use super::run_options::ShardOption;
use super::session::AlignerOptions;
use crate::output::pairs::Format;
use crate::run::Family;

const EXAMPLES: &str = "\
Examples:
  fsepsa batch family.fa --preset auto > pairs.tsv
  fsepsa batch families --ids file --format frameshifts
  fsepsa batch family.fa --output family.html";

/// Align every pair within each gene family
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct Batch {
    /// A FASTA file for each family, or a folder of them; - is standard input
    #[arg(required_unless_present = "files_from", value_name = "FAMILY")]
    families: Vec<PathBuf>,
    #[command(flatten)]
    list: FileList,
    #[command(flatten)]
    output: OutputOptions,
    #[command(flatten)]
    filter: MinScoreOption,
    #[command(flatten)]
    aligner: AlignerOptions,
    #[command(flatten)]
    shard: ShardOption,
}

impl Batch {
    pub fn run(self) -> Result<()> {
        let mut session = self.aligner.session()?;
        let paths = self.list.with(&self.families, &session.messages)?;
        let style = self.output.style(&mut session, Format::Tsv, paths.len() == 1)?;
        session.settings.least_score = self.filter.checked(style.format)?;
        let shard = self.shard.checked(style.format.needs_all_pairs())?;
        let (inputs, run, out) = session.start(&paths, &self.list.files_from)?;
        let families = Family::load_all(&inputs, &paths)?;
        match shard {
            Some(shard) => run.write_pairs(shard.select(Family::pairs_of(&families))?, &style, out),
            None => run.write_families(&families, &style, out),
        }
    }
}
