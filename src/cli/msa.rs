//! `fsepsa msa`

use std::path::PathBuf;

use anyhow::Result;
use clap::{Args, ValueEnum};

use super::many_files::FileList;
use super::method_options::Strands;
use super::output_options::ColorOption;
use super::run_options::{GenomeOption, RunOptions, ShardOption, readable_together};
use super::scoring_options::CodeOption;
use super::{environment, fraction, refuse};
use crate::input::Content;
use crate::msa::{Method, Options};
use crate::output::families::Format;
use crate::run::Messages;
use crate::run::families::{FamilyRun, Intact, Target};
use crate::run::named_files::share;
use crate::run::old_alignment::OldAlignment;

const EXAMPLES: &str = "\
Examples:
  fsepsa msa family.fa > aligned.fa
  fsepsa msa family.fa --output family.html
  fsepsa msa new.fa --add aligned.fa
  fsepsa msa families --mask --format paml --output-dir alignments";

const FORMATS: &str = "\
The output's format; without it, --output's extension tells [default: fasta]
  alignments:        fasta, protein
  for codon models:  codon-fasta, paml
  a table:           frameshifts
  to read:           text, html";

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
enum FrameRule {
    /// Align each sequence whole, in the frame that its family shows
    Auto,
    /// Align only the longest open reading frame of each sequence
    Orf,
}

/// Align a gene family in codon columns, frameshifts and all
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct Msa {
    /// A file for each family, or a folder of them; - is standard input
    #[arg(required_unless_present = "files_from", value_name = "FAMILY")]
    families: Vec<PathBuf>,
    #[command(flatten)]
    list: FileList,
    /// Put the family into this codon alignment, whose rows gain only gaps
    #[arg(long, value_name = "ALIGNMENT")]
    add: Option<PathBuf>,
    #[arg(short, long, value_name = "FORMAT", help = FORMATS, hide_possible_values = true, help_heading = "Output")]
    format: Option<Format>,
    /// Write a file for each family into a folder, named after its input
    #[arg(long, value_name = "FOLDER", conflicts_with = "output", help_heading = "Output")]
    output_dir: Option<PathBuf>,
    /// Mask stretches that are probably not homologous to their columns: lower case in fasta, else NNN or X
    #[arg(long, help_heading = "Output")]
    mask: bool,
    /// Drop the codon columns in which less than this fraction of the sequences have a usable codon (0 to 1)
    #[arg(long, value_name = "SHARE", value_parser = fraction, help_heading = "Output")]
    min_occupancy: Option<f64>,
    #[command(flatten)]
    color: ColorOption,
    #[command(flatten)]
    genetics: CodeOption,
    #[command(flatten)]
    genome: GenomeOption,
    /// With orf, align only the longest open reading frame of each sequence, as for mRNAs with their UTRs
    #[arg(long, value_name = "FRAME", default_value = "auto", help_heading = "Sequences")]
    frame: FrameRule,
    /// With auto, turn the sequences that lie on the other strand
    #[arg(long, value_name = "KIND", default_value = "forward", help_heading = "Sequences")]
    strand: Strands,
    /// Give these sequences no frameshift
    #[arg(long, value_name = "ID,...", value_delimiter = ',', help_heading = "Sequences")]
    intact: Vec<String>,
    /// Give no sequence a frameshift
    #[arg(long, help_heading = "Sequences")]
    no_frameshifts: bool,
    #[command(flatten)]
    run: RunOptions,
    #[command(flatten)]
    shard: ShardOption,
}

impl Msa {
    pub fn run(self) -> Result<()> {
        let (files, messages) = (&self.run.files, Messages::new(self.run.files.quiet));
        let (format, shard) =
            (files.format(self.format, Format::Fasta, &messages), self.shard.checked(false)?);
        refuse(
            self.min_occupancy.is_some() && !format.is_for_programs(),
            "--min-occupancy needs --format fasta, protein, codon-fasta or paml",
        )?;
        let paths = self.list.with(&self.families, &messages)?;
        let read = paths.iter().chain(&self.list.files_from).chain(&self.add).chain(&self.genome.genome);
        let target = match &self.output_dir {
            Some(folder) => Target::folder(folder, &paths, format, &readable_together(read)?)?,
            None => {
                refuse(
                    paths.len() > 1 && !format.joins(),
                    "several alignments cannot share one file; add --output-dir",
                )?;
                Target::One(files.open_output(read)?)
            }
        };
        let mut inputs = self.run.inputs(self.genome.reading(files, Content::Genes), &messages);
        let code = inputs.code(self.genetics.code.as_ref(), &paths)?;
        let choices = Options {
            both_strands: self.strand == Strands::Auto,
            takes_orfs: self.frame == FrameRule::Orf,
            masks: self.mask,
        };
        let method = Method::new(&code, choices, environment::simd_level()?, environment::pruning()?);
        let color = self.color.is_on(files.output.as_deref().or(self.output_dir.as_deref()));
        let runner = files.runner(&messages);
        let load = |path: &PathBuf| {
            OldAlignment::load(&self.run.inputs(files.reading(Content::Rows), &messages), path)
        };
        let old = self.add.as_ref().map(load).transpose()?.unwrap_or_default();
        let intact = if self.no_frameshifts { Intact::All } else { Intact::Named(&self.intact) };
        FamilyRun {
            method: &method,
            inputs: &inputs,
            runner,
            format,
            color,
            min_occupancy: self.min_occupancy,
            intact,
            old,
        }
        .write(&share(&paths, shard), target)
    }
}
