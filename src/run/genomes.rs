//! Runs `annotate`: the references are held, and each genome streams past them a few sequences at a time.

use std::path::Path;

use anyhow::{Result, ensure};

use super::inputs::good_records;
use super::named_files::NamedFile;
use super::runner::{Tasks, Worker};
use super::{Inputs, Runner};
use crate::annotate::{Annotation, Annotator};
use crate::input::Lines;
use crate::output::loci::{Format, Style, html};
use crate::output::{Destination, Part};

/// Sequences are read until they have so many nucleotides, and then searched together.
const BATCH: usize = 1 << 25;
/// Genomes in files up to this size are searched several at once. Larger ones keep all threads busy alone.
const LARGEST_SMALL: u64 = 1 << 24;

fn annotate(annotator: &Annotator, inputs: &Inputs, path: &Path) -> Result<Annotation> {
    let mut records = good_records(inputs.stream(path)?);
    let (mut loci, mut length, mut count) = (Vec::new(), 0, 0);
    loop {
        let (mut batch, limit) = (Vec::new(), length + BATCH);
        while length < limit
            && let Some(record) = records.next().transpose()?
        {
            length += record.bases.len();
            batch.push(record);
        }
        if batch.is_empty() {
            break;
        }
        loci.extend(annotator.loci(&batch, count)?);
        count += batch.len();
    }
    ensure!(length > 0, "{} has no valid record", Lines::name_of(path));
    Ok(annotator.annotation(loci, length))
}

/// Annotates the genomes and writes their loci.
pub fn write(
    runner: Runner,
    inputs: &Inputs,
    genomes: &[NamedFile],
    style: &Style,
    mut out: Destination,
) -> Result<()> {
    // The runner's threads hand each genome to this pool, which they all share.
    let pool = &runner.pool()?;
    let new_worker = || -> Worker<&NamedFile> {
        Box::new(|genome, part| {
            pool.install(|| {
                Ok(style.write(&genome.name, &annotate(style.annotator, inputs, &genome.path)?, part)?)
            })
        })
    };
    let are_small = genomes.iter().all(|genome| genome.size() <= LARGEST_SMALL);
    let runner = Runner { threads: if are_small { runner.threads } else { 1 }, ..runner };
    let tasks = Tasks {
        items: Box::new(genomes.iter().map(Ok)),
        total: Some(genomes.len()),
        plural: "genomes",
        work: |_| 1 << 32,
    };
    if style.format == Format::Html {
        let all = runner.collect(tasks, &new_worker)?;
        out.write(&html::render(&all, style.annotator))?;
        return runner.finish(out, all.remarks);
    }
    let mut header = Part::default();
    style.header(&mut header)?;
    runner.stream(tasks, &new_worker, header, out)
}
