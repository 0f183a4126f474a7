//! Runs `scan`: the references are held, and the queries stream.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use anyhow::{Context, Result, ensure};

use super::inputs::{Slot, ensure_distinct_ids};
use super::messages::Skipped;
use super::plan::work_factor;
use super::runner::{Tasks, Worker};
use super::{Inputs, Messages, Runner, Shard};
use crate::input::{EmptyFile, Lines};
use crate::output::hits::{Format, Style, html};
use crate::output::{Destination, Level, Part, counted};
use crate::scan::{Scanner, Search};
use crate::seq::reading_frame::internal_stops;
use crate::seq::{Cds, GeneticCode, Record};

/// Further references with stops are only counted.
const REFERENCES_NAMED: usize = 10;

type Queries<'a> = Box<dyn Iterator<Item = Result<Arc<Record>>> + Send + 'a>;

/// Reads the references, with a warning for those that have internal stops.
pub fn load_references(inputs: &Inputs, path: &Path, code: &GeneticCode) -> Result<Vec<Arc<Record>>> {
    let references = inputs.load(path)?;
    ensure!(!references.is_empty(), "{} has no valid record", Lines::name_of(path));
    ensure_distinct_ids(&references)?;
    let counts =
        references.iter().map(|record| (record, internal_stops(Cds::new(&record.bases, 1), code).count()));
    let mut broken = counts.filter(|&(_, stops)| stops > 0);
    for (record, stops) in broken.by_ref().take(REFERENCES_NAMED) {
        let advice = "a reference must be a CDS in frame 1, under the right --code";
        let warning = format!("{}: it has {}; {advice}", record.place(), counted(stops, "internal stop"));
        inputs.messages.tell(Level::Warning, &warning);
    }
    if let more @ 1.. = broken.count() {
        inputs.messages.tell(Level::Warning, &format!("so have {}", counted(more, "more reference")));
    }
    Ok(references)
}

fn stream<'a>(inputs: &'a Inputs, paths: &'a [PathBuf]) -> Queries<'a> {
    let records = move |path: &'a PathBuf| -> Queries<'a> {
        match inputs.stream(path) {
            Ok(slots) => Box::new(slots.filter_map(move |slot| match slot {
                Err(error) if inputs.skip_invalid && error.is::<EmptyFile>() => {
                    inputs.messages.skip(Skipped::EmptyFile, &error.to_string());
                    None
                }
                slot => slot.map(Slot::record).transpose(),
            })),
            Err(error) => Box::new(std::iter::once(Err(error))),
        }
    };
    Box::new(paths.iter().flat_map(records))
}

/// One shard's queries. Files are read twice, so that none need be held; a pipe's queries must be.
fn share<'a>(inputs: &'a Inputs, paths: &'a [PathBuf], shard: Shard) -> Result<Queries<'a>> {
    let total =
        |queries: Queries| queries.map(|query| Ok(u128::from(work_factor(&*query?)))).sum::<Result<u128>>();
    let (total, queries): (_, Queries) = match paths
        .iter()
        .all(|path| path != Path::new("-") && path.is_file())
    {
        true => (total(stream(&inputs.with_messages(&Messages::new(true)), paths))?, stream(inputs, paths)),
        false => {
            let all: Vec<_> = stream(inputs, paths).collect::<Result<_>>()?;
            (total(Box::new(all.iter().cloned().map(Ok)))?, Box::new(all.into_iter().map(Ok)))
        }
    };
    let mut is_own = shard.filter(total);
    Ok(Box::new(queries.filter(move |query| query.as_ref().map_or(true, |query| is_own(work_factor(query))))))
}

/// The queries of some files, or one shard of them, as work to run.
pub fn tasks<'a>(
    inputs: &'a Inputs,
    paths: &'a [PathBuf],
    shard: Option<Shard>,
) -> Result<Tasks<'a, Arc<Record>>> {
    let items = shard.map_or_else(|| Ok(stream(inputs, paths)), |shard| share(inputs, paths, shard))?;
    Ok(Tasks { items, total: None, plural: "queries", work: |query| work_factor(query) << 14 })
}

/// Scans the queries and writes their hits.
pub fn write(
    runner: Runner,
    search: &Search,
    queries: Tasks<Arc<Record>>,
    style: &Style,
    mut out: Destination,
) -> Result<()> {
    let new_worker = || -> Worker<Arc<Record>> {
        let mut scanner = Scanner::new(search);
        Box::new(move |query, part| {
            Ok(scanner
                .scan(&query, |hits| style.write(&query, hits, part))
                .with_context(|| query.place())??)
        })
    };
    if style.format != Format::Html {
        let mut header = Part::default();
        style.header(&mut header)?;
        return runner.stream(queries, &new_worker, header, out);
    }
    let mut rows = html::Rows::default();
    let mut remarks = runner.run(queries, &new_worker, &mut |part| {
        rows.add(&part);
        Ok(())
    })?;
    out.write(&rows.render(&mut remarks))?;
    runner.finish(out, remarks)
}
