//! `fsepsa batch`

use std::path::PathBuf;

use anyhow::Result;
use clap::Args;

use super::many_files::FileList;
use super::output_options::{MinScoreOption, OutputOptions};
use super::related_option::RelatedOption;
use super::run_options::ShardOption;
use super::session::AlignerOptions;
use crate::output::Level;
use crate::output::pairs::Format;
use crate::run::Family;

const EXAMPLES: &str = "\
Examples:
  # Make a table with a row for each pair
  fsepsa batch family.fa --preset auto > pairs.tsv
  # List the frameshifts in every family of a folder
  fsepsa batch families --ids file --format frameshifts
  # Show a family as a heat map on a web page
  fsepsa batch family.fa --output family.html
  # Find the paralogs of a genome, and draw their Ks distribution
  fsepsa batch cds.fa --related --preset auto --dnds=ml --output ks.html";

/// More pairs than this are mostly unrelated, since few gene families have 1,400 members.
const MANY_PAIRS: usize = 1_000_000;

/// Align every pair of sequences within each gene family
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct Batch {
    /// The families: one file of coding sequences for each family, or a folder of such files. Use - for
    /// standard input
    #[arg(required_unless_present = "files_from", value_name = "FAMILY")]
    families: Vec<PathBuf>,
    #[command(flatten)]
    list: FileList,
    #[command(flatten)]
    related: RelatedOption,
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
        let related = self.related.checked(style.format)?;
        let (inputs, run, out) = session.start(&paths, &self.list.files_from)?;
        let families = Family::load_all(&inputs, &paths)?;
        let plan = match related {
            Some(related) => {
                run.related_within(&Vec::from_iter(families.iter().map(|own| own.records.clone())), related)?
            }
            None => Family::pairs_of(&families),
        };
        let is_cut = style.format == Format::Html;
        if let Some(total) = plan.total.filter(|&total| {
            total > MANY_PAIRS && related.is_none() && !is_cut && inputs.messages.is_watched()
        }) {
            let hint = format!(
                "there are {total} pairs to align; if most are unrelated, as in a genome's CDS, try --related"
            );
            inputs.messages.tell(Level::Hint, &hint);
        }
        match (shard, related) {
            (Some(shard), _) => run.write_pairs(shard.select(plan)?, &style, out),
            (None, Some(_)) => run.write_pairs(plan, &style, out),
            (None, None) => run.write_families(&families, &style, out),
        }
    }
}
