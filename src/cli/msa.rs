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
  # Align one family
  fsepsa msa family.fa > aligned.fa
  # Look at the alignment on a web page
  fsepsa msa family.fa --output family.html
  # Add new sequences to an existing alignment
  fsepsa msa new.fa --add aligned.fa
  # Prepare every family of a folder for codeml
  fsepsa msa families --mask --format paml --output-dir alignments";

const FORMATS: &str = "\
Output format [default: from the extension of --output, or fasta]
  fasta        aligned nucleotides, with ! to fill broken codons
  protein      the aligned translations
  codon-fasta  FASTA with broken codons and stops as NNN
  paml         the same in PHYLIP format, for codeml
  frameshifts  a table of frameshifts and premature stops
  text, html   the alignment to read";

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
enum FrameRule {
    /// Align each whole sequence, in the reading frame that fits its family
    Auto,
    /// Align only the longest open reading frame of each sequence
    Orf,
}

/// Make a multiple codon alignment of a gene family, allowing for frameshifts
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct Msa {
    /// The families: one file of coding sequences for each family, or a folder of such files. Use - for
    /// standard input
    #[arg(required_unless_present = "files_from", value_name = "FAMILY")]
    families: Vec<PathBuf>,
    #[command(flatten)]
    list: FileList,
    /// Add the sequences to this existing codon alignment. Its rows stay aligned as they are, and only gain
    /// gaps
    #[arg(long, value_name = "ALIGNMENT")]
    add: Option<PathBuf>,
    #[arg(short, long, value_name = "FORMAT", help = FORMATS, hide_possible_values = true, help_heading = "Output")]
    format: Option<Format>,
    /// Write one file for each family into this folder, named after the family's input file
    #[arg(long, value_name = "FOLDER", conflicts_with = "output", help_heading = "Output")]
    output_dir: Option<PathBuf>,
    /// Mask stretches that are probably not homologous to the other sequences, such as a wrong exon. They
    /// become lower case in fasta and text, and NNN or X in codon-fasta, paml and protein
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
    /// Use orf for mRNAs with UTRs. Only the longest open reading frame (ORF) of each sequence is then
    /// aligned
    #[arg(long, value_name = "FRAME", default_value = "auto", help_heading = "Sequences")]
    frame: FrameRule,
    /// Use auto if sequences may be on the wrong strand. They are then reverse-complemented
    #[arg(long, value_name = "KIND", default_value = "forward", help_heading = "Sequences")]
    strand: Strands,
    /// Allow no frameshift in the sequences with these ids, which you know to be intact
    #[arg(long, value_name = "ID,...", value_delimiter = ',', help_heading = "Sequences")]
    intact: Vec<String>,
    /// Allow no frameshift in any sequence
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
