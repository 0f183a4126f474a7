//! `fsepsa annotate`

use std::path::PathBuf;

use anyhow::Result;
use clap::Args;

use super::environment;
use super::many_files::FileList;
use super::output_options::ColorOption;
use super::run_options::{GenomeOption, RunOptions, ShardOption};
use super::scan::Floors;
use super::scoring_options::CodeOption;
use crate::annotate::{Annotator, Choices, Status};
use crate::input::{Content, ReadOptions};
use crate::output::loci::{Format, Style};
use crate::run::named_files::share;
use crate::run::{Messages, genomes, references};
use crate::scan::settings;

const EXAMPLES: &str = "\
Examples:
  fsepsa annotate references.fa assembly.fa
  fsepsa annotate reference.gb assemblies --keep disrupted,missing
  fsepsa annotate references.fa assembly.fa --code 11 --output genes.gff";

const FORMATS: &str = "\
The output's format; without it, --output's extension tells [default: tsv]
  tables:     tsv, gff, mutations
  sequences:  cds, protein
  to read:    text, html";

/// Find every reference gene in whole genomes, and say whether it is broken there
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct Annotate {
    /// Coding sequences or proteins, or a GenBank, EMBL, GFF3 or GTF file
    references: PathBuf,
    /// A file for each genome, of any size, or a folder of them; - is standard input
    #[arg(required_unless_present = "files_from", value_name = "GENOME")]
    genomes: Vec<PathBuf>,
    #[command(flatten)]
    list: FileList,
    /// The longest intron; 0 says that there are none [default: 200000, or 0 under codes 4, 11 and 25]
    #[arg(long, value_name = "NT")]
    max_intron: Option<u32>,
    #[command(flatten)]
    floors: Floors,
    #[arg(short, long, value_name = "FORMAT", help = FORMATS, hide_possible_values = true, help_heading = "Output")]
    format: Option<Format>,
    /// Write only what has this status; several may be joined by commas
    #[arg(long, value_name = "STATUS", value_delimiter = ',', help_heading = "Output")]
    keep: Vec<Status>,
    #[command(flatten)]
    color: ColorOption,
    #[command(flatten)]
    genetics: CodeOption,
    #[command(flatten)]
    genome: GenomeOption,
    #[command(flatten)]
    run: RunOptions,
    #[command(flatten)]
    shard: ShardOption,
}

impl Annotate {
    pub fn run(self) -> Result<()> {
        let (files, messages) = (&self.run.files, Messages::new(self.run.files.quiet));
        let format = files.format(self.format, Format::Tsv, &messages);
        let shard = self.shard.checked(format == Format::Html)?;
        let (level, pruning, window) =
            (environment::simd_level()?, environment::pruning()?, environment::window()?);
        let paths = self.list.with(&self.genomes, &messages)?;
        let others = [&self.list.files_from, &self.genome.genome].into_iter().flatten();
        let out = files.open_output(paths.iter().chain([&self.references]).chain(others))?;

        let inputs = self.run.inputs(self.genome.reading(files, Content::References), &messages);
        let (references, code) = &references::load(inputs, &self.references, self.genetics.code.as_ref())?;
        let choices = Choices {
            max_intron: self.max_intron.map(|length| length as usize),
            least_coverage: self.floors.min_coverage,
            least_identity: self.floors.min_identity,
            window,
        };
        let annotator = &Annotator::new(references, settings(code, level, pruning), choices)?;
        let reading = ReadOptions {
            max_length: usize::MAX,
            ids: files.ids.without_key(),
            ..self.genome.reading(files, Content::Sequences)
        };
        let (inputs, files_of_shard) = (self.run.inputs(reading, &messages), share(&paths, shard));
        let color = self.color.is_on(files.output.as_deref());
        let style = Style { format, keep: &self.keep, color, annotator, genomes: files_of_shard.len() };
        genomes::write(files.runner(&messages), &inputs, &files_of_shard, &style, out)
    }
}
