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
  # Look at the alignment of two coding sequences
  fsepsa align a.fa b.fa --preset auto
  # List the frameshifts of each pseudogene
  fsepsa align reference.fa pseudogenes.fa --preset auto --format frameshifts
  # Write the codons of ortholog pairs for a dN/dS program
  fsepsa align --paired human.fa mouse.fa --preset auto --output pairs.axt
  # Find the orthologs of two species, and estimate their dN and dS
  fsepsa align human.fa mouse.fa --related=best --preset auto --dnds=ml --format tsv
  # Align reads of unknown frame and strand to a gene
  fsepsa align gene.fa reads.fq.gz -p auto --ends free --frame auto --strand auto -f paf";

/// Align two coding sequences, or every sequence of one file with every sequence of another
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct Align {
    /// The first sequences (A): FASTA, FASTQ or an annotated file, which may be compressed. Use - for
    /// standard input. Without B, the file must hold exactly two sequences, unless you give --paired or
    /// --pairs
    a: PathBuf,
    /// The second sequences (B)
    b: Option<PathBuf>,
    /// Align the first sequence of A with the first of B, the second with the second, and so on. With one
    /// file, align sequences 1 and 2, 3 and 4, and so on
    #[arg(long, conflicts_with = "pairs")]
    paired: bool,
    /// Align only the pairs listed in this file, which has two ids on each line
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
            "--related chooses among the pairs of two files, so it needs both files and cannot be combined \
             with --paired or --pairs; for one file, use `fsepsa batch`",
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
