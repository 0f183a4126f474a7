//! Runs `scan`: the references are held, and the queries stream.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use anyhow::{Context, Result};

use super::inputs::Slot;
use super::messages::Skipped;
use super::plan::work_factor;
use super::runner::{Tasks, Worker};
use super::seen_ids::SeenIds;
use super::{Inputs, Messages, Runner, Shard};
use crate::call::{Scanner, Search};
use crate::input::EmptyFile;
use crate::output::hits::{Format, Style, html};
use crate::output::{Destination, Part};
use crate::seq::Record;

type Queries<'a> = Box<dyn Iterator<Item = Result<Arc<Record>>> + Send + 'a>;

fn stream<'a>(inputs: &'a Inputs, paths: &'a [PathBuf]) -> Queries<'a> {
    let records = move |path: &'a PathBuf| -> Queries<'a> {
        match inputs.stream_repeating(path) {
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
    let mut seen = SeenIds::default();
    Box::new(paths.iter().flat_map(records).inspect(move |query| {
        if let Ok(query) = query {
            seen.check(query, inputs.messages);
        }
    }))
}

/// The queries of one shard. Regular files are read twice, so that their queries need not stay in memory. A
/// pipe can be read only once, so its queries are kept.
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
    out.write(&rows.render(search.mapper.references, search.mapper.settings.code(), &mut remarks))?;
    runner.finish(out, remarks)
}
