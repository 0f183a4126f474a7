//! `fsepsa annotate`

use std::path::PathBuf;

use anyhow::{Context, Result};
use clap::{Args, ValueEnum};

use super::many_files::FileList;
use super::output_options::ColorOption;
use super::run_options::{GenomeOption, RunOptions, ShardOption, readable_together};
use super::scoring_options::CodeOption;
use super::search_options::SearchOptions;
use super::{environment, fraction, refuse};
use crate::call::params::TOLERANCE;
use crate::call::{Annotator, Status};
use crate::input::{Content, ReadOptions};
use crate::map::params::GENOMES;
use crate::map::{Mapper, Options};
use crate::output::loci::html::MOST_ROWS;
use crate::output::loci::{Format, Style};
use crate::pair::Settings;
use crate::run::gene_files::GeneFiles;
use crate::run::genomes::{GenomeRun, Target};
use crate::run::named_files::share;
use crate::run::{Messages, queries, references};

const EXAMPLES: &str = "\
Examples:
  # Find each reference gene in an assembly
  fsepsa annotate references.fa assembly.fa
  # List the broken and missing genes of each genome in a folder
  fsepsa annotate reference.gb assemblies --format genes --keep disrupted,missing
  # Make a table of genes by virus isolates
  fsepsa annotate virus.gb isolates.fa --per-record --max-intron 0 --format matrix
  # Write the genes of a bacterium as GFF3
  fsepsa annotate references.fa assembly.fa --code 11 --output genes.gff";

const FORMATS: &str = "\
Output format [default: from the extension of --output, or tsv]
  tsv, jsonl    a row for each locus that was found
  genes         a row for each gene in each genome
  matrix        a table of statuses, genes by genomes
  lesions       a row for each frameshift, stop or other lesion
  mutations     a row for each difference from the reference
  gff           gene models, as GFF3
  cds, protein  the sequence of each locus, as FASTA
  text, html    alignments to read";

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
enum Copies {
    /// Write every locus
    All,
    /// Write only each gene's ortholog, which is copy 1
    First,
}

/// Find reference genes in whole genomes, and report which are intact, disrupted or missing
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct Annotate {
    /// The reference genes: coding sequences or proteins as FASTA, or a GenBank, EMBL, GFF3 or GTF file
    references: PathBuf,
    /// The genomes to search: one file for each genome, or a folder of such files. Use - for standard input
    #[arg(required_unless_present = "files_from", value_name = "GENOME")]
    genomes: Vec<PathBuf>,
    #[command(flatten)]
    list: FileList,
    /// Treat each sequence as a separate genome, named by its id. Use this for a file of virus isolates
    #[arg(long)]
    per_record: bool,
    /// Forgive a lesion within this fraction of a gene's length from either end (0 to 1), if an open reading
    /// frame still covers the rest
    #[arg(long, value_name = "SHARE", default_value_t = TOLERANCE, value_parser = fraction)]
    tolerance: f64,
    /// The longest intron to allow, in nucleotides. Use 0 for genes without introns [default: fitted to the
    /// genome, or 0 under genetic codes 4, 11 and 25]
    #[arg(long, value_name = "NT")]
    max_intron: Option<u32>,
    #[command(flatten)]
    search: SearchOptions,
    #[arg(short, long, value_name = "FORMAT", help = FORMATS, hide_possible_values = true, help_heading = "Output")]
    format: Option<Format>,
    /// Write only the results with this status. Separate several statuses with commas
    #[arg(long, value_name = "STATUS", value_delimiter = ',', help_heading = "Output")]
    keep: Vec<Status>,
    /// Write all copies of each gene, or only the first copy, which is the ortholog
    #[arg(long, value_name = "WHICH", default_value = "all", help_heading = "Output")]
    copies: Copies,
    /// Write one file for each gene into this folder, with the gene's sequence from every genome. The format
    /// must be cds (the default here) or protein
    #[arg(long, value_name = "FOLDER", conflicts_with_all = ["output", "shard"], help_heading = "Output")]
    output_dir: Option<PathBuf>,
    /// Has no effect, because the tsv of annotate always has the columns that this option adds in scan
    #[arg(long, help_heading = "Output")]
    lesions: bool,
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

/// With `--per-record` the number of genomes is not known in advance, so the HTML page lists this many rows
/// for each genome.
const ROWS_PER_RECORD: usize = 200;

impl Annotate {
    pub fn run(self) -> Result<()> {
        let (files, messages) = (&self.run.files, Messages::new(self.run.files.quiet));
        let format = files.format(
            self.format,
            if self.output_dir.is_some() { Format::Cds } else { Format::Tsv },
            &messages,
        );
        let is_sequence = matches!(format, Format::Cds | Format::Protein);
        refuse(self.output_dir.is_some() && !is_sequence, "--output-dir needs --format cds or protein")?;
        let shard = self.shard.checked(format == Format::Html)?;
        let (level, pruning, window) =
            (environment::simd_level()?, environment::pruning()?, environment::window()?);
        let paths = self.list.with(&self.genomes, &messages)?;
        for path in paths.iter().filter(|path| path.as_os_str() != "-") {
            path.metadata().with_context(|| format!("cannot read {}", path.display()))?;
        }
        let others = [&self.list.files_from, &self.genome.genome].into_iter().flatten();
        let read = paths.iter().chain([&self.references]).chain(others);
        let out = files.open_output(read.clone())?;

        let max_intron = self.max_intron.map(|length| length as usize);
        let inputs = self.run.inputs(self.genome.reading(files, Content::References), &messages);
        let references =
            &references::load(inputs, &self.references, self.genetics.code.as_ref(), max_intron)?;
        let target = match (&self.output_dir, if format == Format::Cds { "fa" } else { "faa" }) {
            (Some(folder), extension) => {
                Target::ByGene(GeneFiles::new(folder, references, extension, &readable_together(read)?)?)
            }
            (None, _) => Target::One(out),
        };
        let settings = Settings::for_hits(&references.code, level, pruning);
        let options = Options {
            max_intron,
            only_best: false,
            is_exhaustive: false,
            window,
            explain: self.search.explain(),
        };
        let mapper = Mapper::new(references, &settings, GENOMES, options);
        let reading = ReadOptions {
            max_length: usize::MAX,
            ids: files.ids.without_key(),
            ..self.genome.reading(files, Content::Sequences)
        };
        let (inputs, files_of_shard) = (&self.run.inputs(reading, &messages), share(&paths, shard));
        let style = &Style {
            format,
            keep: &self.keep,
            only_first_copies: self.copies == Copies::First,
            is_by_gene: self.output_dir.is_some(),
            color: self.color.is_on(files.output.as_deref()),
            annotator: &Annotator { mapper, floors: self.search.floors(), tolerance: self.tolerance },
            rows_per_genome: if self.per_record {
                ROWS_PER_RECORD
            } else {
                MOST_ROWS.div_ceil(files_of_shard.len().max(1))
            },
            reference_ids: references.iter().map(|reference| reference.record.id()).collect(),
        };
        let run = GenomeRun { runner: files.runner(&messages), inputs, style };
        match self.per_record {
            true => run.write_records(queries::tasks(inputs, &paths, shard)?, target),
            false => run.write_files(&files_of_shard, target),
        }
    }
}
