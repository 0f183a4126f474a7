//! `fsepsa batch`

use std::path::PathBuf;

use anyhow::Result;
use clap::Args;

use super::output_options::OutputOptions;
use super::run_options::ShardOption;
use super::session::AlignerOptions;
use crate::output::Level;
use crate::output::pairs::Format;
use crate::run::Family;

const EXAMPLES: &str = "\
Examples:
  fsepsa batch family.fa --preset auto > pairs.tsv
  fsepsa batch families/*.fa --format frameshifts
  fsepsa batch family.fa --output family.html";

/// Align every pair within each gene family
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct Batch {
    /// A FASTA file for each family; - is standard input
    #[arg(required = true, value_name = "FAMILY")]
    families: Vec<PathBuf>,
    #[command(flatten)]
    output: OutputOptions,
    #[command(flatten)]
    aligner: AlignerOptions,
    #[command(flatten)]
    shard: ShardOption,
}

impl Batch {
    pub fn run(self) -> Result<()> {
        let session = self.aligner.session()?;
        let style = self.output.style(&session, Format::Tsv, self.families.len() == 1)?;
        let shard = self.shard.checked(&style)?;
        let (inputs, run, out) = session.start(&self.families)?;
        let families: Vec<_> =
            self.families.iter().map(|path| Family::load(&inputs, path)).collect::<Result<_>>()?;
        families
            .iter()
            .filter_map(Family::lack_of_pairs)
            .for_each(|lack| session.messages.tell(Level::Warning, &lack));
        match shard {
            Some(shard) => run.write_pairs(shard.select(Family::pairs_of(&families))?, &style, out),
            None => run.write_families(&families, &style, out),
        }
    }
}
