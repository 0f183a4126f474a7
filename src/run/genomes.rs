//! Runs `annotate`: the references are held, and each genome streams past them a few sequences at a time.

use std::collections::HashSet;
use std::sync::Arc;

use anyhow::{Result, ensure};

use super::gene_files::GeneFiles;
use super::inputs::good_records;
use super::messages::Skipped;
use super::named_files::NamedFile;
use super::runner::{Tasks, Worker};
use super::{Inputs, Runner};
use crate::call::{Annotation, Findings};
use crate::input::Lines;
use crate::output::loci::{Format, Style, genes, html, sequence_names};
use crate::output::{Destination, Level, Part, Remarks, counted};
use crate::seq::Record;

/// Sequences are read until they total this many nucleotides, and are then mapped together.
const BATCH: usize = 1 << 26;
/// Genomes in files up to this size are searched several at once. Larger ones keep all threads busy alone.
const LARGEST_SMALL: u64 = 1 << 24;

/// One genome to annotate.
pub enum Genome<'a> {
    File(&'a NamedFile),
    /// One sequence that is a whole genome, under `--per-record`.
    Record(Arc<Record>),
}

/// Where the loci go.
pub enum Target {
    One(Destination),
    ByGene(GeneFiles),
}

/// A run whose tasks are genomes.
pub struct GenomeRun<'a> {
    pub runner: Runner<'a>,
    pub inputs: &'a Inputs<'a>,
    pub style: &'a Style<'a>,
}

impl<'a> GenomeRun<'a> {
    /// Annotates each file as a genome.
    pub fn write_files(mut self, files: &'a [NamedFile], target: Target) -> Result<()> {
        let pool = self.runner.pool()?;
        if files.iter().any(|file| file.size() > LARGEST_SMALL) {
            self.runner.threads = 1;
        }
        let items = Box::new(files.iter().map(|file| Ok(Genome::File(file))));
        self.write(
            Tasks { items, total: Some(files.len()), plural: "genomes", work: |_| 1 << 32 },
            &pool,
            target,
        )
    }

    /// Annotates each record as a genome.
    pub fn write_records(self, records: Tasks<'a, Arc<Record>>, target: Target) -> Result<()> {
        let items = Box::new(records.items.map(|record| record.map(Genome::Record)));
        let work = |genome: &Genome| {
            if let Genome::Record(record) = genome { (record.bases.len() as u64) << 10 } else { 0 }
        };
        self.write(Tasks { items, total: None, plural: "genomes", work }, &self.runner.pool()?, target)
    }

    fn annotate_file(&self, file: &NamedFile) -> Result<Annotation> {
        let (mut records, mut findings) =
            (good_records(self.inputs.stream(&file.path)?), Findings::default());
        loop {
            let (mut batch, mut length) = (Vec::new(), 0);
            while length < BATCH
                && let Some(record) = records.next().transpose()?
            {
                length += record.bases.len();
                batch.push(record);
            }
            if batch.is_empty() {
                break;
            }
            self.style.annotator.add_sequences(&batch, &mut findings)?;
        }
        ensure!(findings.length > 0, "{} has no valid record", Lines::name_of(&file.path));
        Ok(self.style.annotator.conclude(findings))
    }

    fn annotate(&self, genome: Genome, part: &mut Part) -> Result<()> {
        let annotator = self.style.annotator;
        match genome {
            Genome::Record(record) => {
                let mut findings = Findings::default();
                annotator.add_sequences(std::slice::from_ref(&record), &mut findings)?;
                self.style.write(record.id(), &annotator.conclude(findings), part)?
            }
            Genome::File(file) => match self.annotate_file(file) {
                Err(error) if self.inputs.skip_invalid => {
                    self.inputs.messages.skip(Skipped::Genome, &format!("{error:#}"))
                }
                annotation => self.style.write(&file.name, &annotation?, part)?,
            },
        }
        Ok(())
    }

    /// The runner's threads hand each genome to `pool`, which they all share.
    fn write(&self, tasks: Tasks<Genome>, pool: &rayon::ThreadPool, target: Target) -> Result<()> {
        let new_worker =
            || -> Worker<Genome> { Box::new(|genome, part| pool.install(|| self.annotate(genome, part))) };
        let (runner, style, references) = (self.runner, self.style, self.style.annotator.mapper.references);
        let mut out = match target {
            Target::One(out) => out,
            Target::ByGene(mut files) => {
                let mut remarks = runner.run(tasks, &new_worker, &mut |part| {
                    part.by_gene.iter().try_for_each(|(gene, text)| files.add(*gene, text))
                })?;
                if let empty @ 1.. = files.finish()? {
                    remarks.say(
                        Level::Note,
                        format!(
                            "wrote no file for {} without a sequence in any genome",
                            counted(empty, "gene")
                        ),
                    );
                }
                runner.messages.conclude(remarks);
                return Ok(());
            }
        };
        if matches!(style.format, Format::Html | Format::Matrix) {
            let mut all = runner.collect(tasks, &new_worker)?;
            match style.format {
                Format::Html => out.write(&html::render(&all, references))?,
                _ => out.write_with(|out| {
                    genes::write_matrix(&all.text, references, style.keep, &mut all.remarks, out)
                })?,
            }
            return runner.finish(out, all.remarks);
        }
        let mut header = Part::default();
        style.header(&mut header)?;
        // Under `--per-record`, duplicate names have already had a warning as duplicate ids.
        let mut seen = (style.format == Format::Gff && tasks.total.is_some()).then(HashSet::new);
        let mut warn_of_shared_name = |part: &Part, remarks: &mut Remarks| {
            let Some(names) = &mut seen else { return };
            if let Some(name) = sequence_names(&part.text).find(|&name| !names.insert(name.to_owned())) {
                let warning = format!(
                    "several sequences are named {name}, so other programs will mix up their genes; write one GFF for each genome"
                );
                remarks.say(Level::Warning, warning);
                seen = None;
            }
        };
        runner.stream_inspecting(tasks, &new_worker, header, out, &mut warn_of_shared_name)
    }
}
