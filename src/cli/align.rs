//! `fsepsa align`

use std::path::{Path, PathBuf};

use anyhow::Result;
use clap::Args;

use super::output_options::{MinScoreOption, OutputOptions};
use super::refuse;
use super::related_option::RelatedOption;
use super::run_options::ShardOption;
use super::session::AlignerOptions;
use crate::output::pairs::Format;
use crate::run::{Inputs, Plan};

const EXAMPLES: &str = "\
Examples:
  fsepsa align a.fa b.fa --preset auto
  fsepsa align reference.fa pseudogenes.fa --preset auto --format frameshifts
  fsepsa align --paired human.fa mouse.fa --preset auto --output pairs.axt
  fsepsa align human.fa mouse.fa --related=best --preset auto --dnds=ml --format tsv
  fsepsa align gene.fa reads.fq.gz -p auto --ends free --frame auto --strand auto -f paf";

/// Align two sequences, or each record of one file with each of another
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct Align {
    /// FASTA or FASTQ, compressed or not; - is standard input. Alone, it holds the two records
    a: PathBuf,
    /// The second sequences
    b: Option<PathBuf>,
    /// The i-th of A with the i-th of B; with one file, records 1 and 2, 3 and 4, and so on
    #[arg(long, conflicts_with = "pairs")]
    paired: bool,
    /// The pairs of ids named in a two-column file
    #[arg(long, value_name = "LIST")]
    pairs: Option<PathBuf>,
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

impl Align {
    pub fn run(self) -> Result<()> {
        let mut session = self.aligner.session()?;
        let style = self.output.style(&mut session, Format::Text, false)?;
        session.settings.least_score = self.filter.checked(style.format)?;
        let shard = self.shard.checked(style.format.needs_all_pairs())?;
        let related = self.related.checked(style.format)?;
        refuse(
            related.is_some() && (self.b.is_none() || self.paired || self.pairs.is_some()),
            "--related chooses among the pairs of two files, so it takes neither --paired nor --pairs; for one file, use `fsepsa batch`",
        )?;
        let (inputs, run, out) = session
            .start(&Vec::from_iter([self.a.clone()].into_iter().chain(self.b.clone())), &self.pairs)?;
        let mut plan = match related.zip(self.b.as_ref()) {
            Some((related, b)) => {
                run.related_across([inputs.load(&self.a)?.into(), inputs.load(b)?.into()], related)?
            }
            None => self.plan(&inputs)?,
        };
        if let Some(shard) = shard {
            plan = shard.select(plan)?;
        }
        run.write_pairs(plan, &style, out)
    }

    fn plan<'a>(&self, inputs: &'a Inputs) -> Result<Plan<'a>> {
        let a: &Path = &self.a;
        match (self.b.as_deref(), &self.pairs, self.paired) {
            (None, Some(list), _) => Plan::listed(inputs, list, &[a]),
            (Some(b), Some(list), _) => Plan::listed(inputs, list, &[a, b]),
            (None, None, true) => Ok(Plan::interleaved(inputs.stream(a)?)),
            (Some(b), None, true) => Plan::zipped(inputs, [a, b]),
            (None, None, false) => Plan::only_pair(inputs, a),
            (Some(b), None, false) => Plan::across(inputs, [a, b]),
        }
    }
}
