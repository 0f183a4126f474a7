//! `fsepsa scan`

use std::path::PathBuf;

use anyhow::Result;
use clap::Args;

use super::many_files::FileList;
use super::output_options::ColorOption;
use super::run_options::{GenomeOption, RunOptions, ShardOption};
use super::scoring_options::CodeOption;
use super::search_options::SearchOptions;
use super::{environment, refuse};
use crate::call::Search;
use crate::input::Content;
use crate::map::params::{LONGEST_READ, READS};
use crate::map::{Mapper, Options};
use crate::output::Level;
use crate::output::hits::{Format, Outcome, Style};
use crate::pair::Settings;
use crate::run::{Messages, queries, references};
use crate::seq::Source;

const EXAMPLES: &str = "\
Examples:
  # Report whether each gene is intact or disrupted
  fsepsa scan references.fa genes.fa
  # Keep the COI barcodes that have no frameshift or premature stop
  fsepsa scan coi.fa barcodes.fa --code 5 --keep intact --output clean.fa
  # List the mutations in every gene of some virus genomes
  fsepsa scan reference.gb genomes.fa --ids gene --hits all --format mutations";

const FORMATS: &str = "\
Output format [default: from the extension of --output, or tsv]
  tsv, jsonl  a row for each hit, and for each query without one
  lesions     a row for each frameshift, stop or other lesion
  mutations   a row for each difference from the reference
  sam         the queries as reads mapped to the references
  corrected   the queries with their frameshifts corrected
  protein     the queries translated in the reference's frame
  stacked     the queries aligned to the reference's codons
  text, html  alignments to read";

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
enum Hits {
    /// Report only the best hit of each query
    Best,
    /// Report every gene in the query. If several references match the same codons, report the best
    All,
}

/// Check genes or reads for frameshifts and premature stops against reference genes, and correct the
/// frameshifts
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct Scan {
    /// The reference genes: coding sequences or proteins as FASTA, or a GenBank, EMBL, GFF3 or GTF file
    references: PathBuf,
    /// The sequences to check: genes, fragments, mRNAs, reads or small genomes, on either strand. Give files
    /// or folders. Use - for standard input
    #[arg(required_unless_present = "files_from")]
    queries: Vec<PathBuf>,
    #[command(flatten)]
    list: FileList,
    /// Report only the best hit of each query, or all genes that the query contains
    #[arg(long, value_name = "WHICH", default_value = "best")]
    hits: Hits,
    #[command(flatten)]
    search: SearchOptions,
    /// Skip the fast k-mer search, and align each query with every reference in every frame. This is slow
    #[arg(long)]
    exhaustive: bool,
    #[arg(short, long, value_name = "FORMAT", help = FORMATS, hide_possible_values = true, help_heading = "Output")]
    format: Option<Format>,
    /// Write only the results with this status. Separate several statuses with commas
    #[arg(long, value_name = "STATUS", value_delimiter = ',', help_heading = "Output")]
    keep: Vec<Outcome>,
    /// Add two columns to tsv: lesions, which lists each hit's frameshifts, stops and other lesions, and
    /// unharmed, the fraction of the reference before the first lesion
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

impl Scan {
    pub fn run(self) -> Result<()> {
        let files = &self.run.files;
        let messages = Messages::new(files.quiet);
        let format = files.format(self.format, Format::Tsv, &messages);
        let shard = self.shard.checked(format == Format::Html)?;
        let (level, pruning) = (environment::simd_level()?, environment::pruning()?);
        let paths = self.list.with(&self.queries, &messages)?;
        let others = [&self.list.files_from, &self.genome.genome].into_iter().flatten();
        let out = files.open_output(paths.iter().chain([&self.references]).chain(others))?;

        let inputs = self.run.inputs(self.genome.reading(files, Content::References), &messages);
        let references = &references::load(inputs, &self.references, self.genetics.code.as_ref(), Some(0))?;
        let source = references[0].record.coding.source;
        refuse(
            source == Source::Protein && format == Format::Sam,
            "--format sam needs the references' nucleotides, and these are proteins; give their CDS, or \
             choose another format",
        )?;
        let settings = Settings::for_hits(&references.code, level, pruning);
        let mut reading = self.genome.reading(files, Content::Sequences);
        if source == Source::Annotation {
            reading.ids = reading.ids.without_key();
        }
        let (inputs, runner) = (self.run.inputs(reading, &messages), files.runner(&messages));
        if format == Format::Stacked && references.len() > 1 {
            let warning =
                "rows of different references do not line up; for one alignment, give one reference";
            messages.tell(Level::Warning, warning);
        }
        let (floors, wants_all) = (self.search.floors(), self.hits == Hits::All);
        let options = Options {
            max_intron: Some(0),
            // The best hit may fail `--min-coverage` or `--min-identity`, and then the next best is needed.
            only_best: !wants_all && floors == Default::default(),
            is_exhaustive: self.exhaustive,
            window: environment::window()?,
            explain: self.search.explain(),
        };
        let pool = (files.max_length > LONGEST_READ).then(|| runner.pool()).transpose()?;
        let search =
            Search { mapper: Mapper::new(references, &settings, READS, options), wants_all, floors, pool };
        let style = Style {
            format,
            keep: &self.keep,
            lesions: self.lesions,
            color: self.color.is_on(files.output.as_deref()),
            references,
        };
        queries::write(runner, &search, queries::tasks(&inputs, &paths, shard)?, &style, out)
    }
}
