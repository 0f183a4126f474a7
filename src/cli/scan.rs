//! `fsepsa scan`

use std::path::PathBuf;

use anyhow::Result;
use clap::Args;

use super::many_files::FileList;
use super::output_options::ColorOption;
use super::run_options::{GenomeOption, RunOptions, ShardOption};
use super::scoring_options::CodeOption;
use super::{environment, refuse};
use crate::input::Content;
use crate::output::Level;
use crate::output::hits::{Format, Style};
use crate::run::{Messages, queries, references};
use crate::scan::{Hits, Index, LONGEST_GENE, Search, Status, settings};
use crate::seq::Source;

const EXAMPLES: &str = "\
Examples:
  fsepsa scan references.fa genes.fa
  fsepsa scan coi.fa barcodes.fa --code 5 --keep intact --output clean.fa
  fsepsa scan reference.gb genomes.fa --ids gene --hits all --format mutations";

const FORMATS: &str = "\
The output's format; without it, --output's extension tells [default: tsv]
  tables:     tsv, mutations, sam
  sequences:  corrected, protein, stacked
  to read:    text, html";

/// Check and correct any number of sequences against reference genes
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct Scan {
    /// Coding sequences or proteins, or a GenBank, EMBL, GFF3 or GTF file
    references: PathBuf,
    /// Genes, fragments, mRNAs, reads or small genomes, on either strand; files or folders; - is standard input
    #[arg(required_unless_present = "files_from")]
    queries: Vec<PathBuf>,
    #[command(flatten)]
    list: FileList,
    /// The best reference for each query, or every gene that it holds
    #[arg(long, value_name = "WHICH", default_value = "best")]
    hits: Hits,
    #[command(flatten)]
    floors: Floors,
    /// Align every reference in every frame, without the word index; slow
    #[arg(long)]
    exhaustive: bool,
    #[arg(short, long, value_name = "FORMAT", help = FORMATS, hide_possible_values = true, help_heading = "Output")]
    format: Option<Format>,
    /// Write only what has this status; several may be joined by commas
    #[arg(long, value_name = "STATUS", value_delimiter = ',', help_heading = "Output")]
    keep: Vec<Status>,
    /// Add the columns lesions and unharmed to tsv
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

#[derive(Args)]
pub struct Floors {
    /// Take a hit that spans less than this share of its reference, from 0 to 1, for none
    #[arg(long, value_name = "SHARE", default_value_t = 0.0, value_parser = super::fraction)]
    pub min_coverage: f64,
    /// Likewise for a hit's identity
    #[arg(long, value_name = "SHARE", default_value_t = 0.0, value_parser = super::fraction)]
    pub min_identity: f64,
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
        let (references, code) = &references::load(inputs, &self.references, self.genetics.code.as_ref())?;
        let source = references[0].record.coding.source;
        refuse(
            source == Source::Protein && format == Format::Sam,
            "sam needs the references' nucleotides, and these are proteins; give their CDS, or choose another format",
        )?;
        let settings = settings(code, level, pruning);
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
        let genes =
            references.iter().map(|reference| &reference.record.bases[reference.cds().head()..]).collect();
        let index = (!self.exhaustive).then(|| Index::new(genes, code)).transpose()?;
        let search = Search {
            references,
            index,
            settings: &settings,
            pool: (files.max_length > LONGEST_GENE && runner.threads > 1)
                .then(|| runner.pool())
                .transpose()?,
            hits: self.hits,
            least_coverage: self.floors.min_coverage,
            least_identity: self.floors.min_identity,
        };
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
