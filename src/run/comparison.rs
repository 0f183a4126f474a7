//! `fsepsa compare`: matches the pairs in two files of alignments. Memory grows with the number of rows, not
//! with the number of pairs.

use std::collections::HashMap;
use std::path::Path;
use std::sync::Arc;

use anyhow::{Context, Result, bail, ensure};

use super::inputs::{Slot, ensure_distinct_ids, sighting};
use super::plan::Pair;
use super::runner::{Tasks, Worker};
use super::{Inputs, Plan, Runner};
use crate::analysis::Agreement;
use crate::output::{Destination, Level, agreement, counted};
use crate::seq::Record;

/// A file that holds interleaved pairs, one multiple alignment, or what could be either.
struct Alignments {
    records: Vec<Arc<Record>>,
    is_multiple: bool,
}

impl Alignments {
    fn load(inputs: &Inputs, path: &Path) -> Result<Alignments> {
        let records: Vec<_> = inputs
            .stream_repeating(path)?
            .filter_map(|slot| slot.map(Slot::record).transpose())
            .collect::<Result<_>>()?;
        let is_multiple = records.len() > 1
            && records.iter().all(|record| record.row.len() == records[0].row.len())
            && ensure_distinct_ids(&records).is_ok();
        Ok(Alignments { records, is_multiple })
    }

    fn plan(&self, as_multiple: bool) -> Plan<'_> {
        match as_multiple {
            true => Plan::within(&[self.records.as_slice().into()], false),
            false => Plan::interleaved(self.records.iter().map(|record| Ok(Slot::Good(record.clone())))),
        }
    }

    /// Looks up the rows that have a pair's ids, in its order.
    fn finder<'a>(&'a self) -> Result<impl Fn(&Pair) -> Result<[&'a Record; 2]> + Sync> {
        let by_id: HashMap<_, _> = self.records.iter().map(|record| (record.id(), record.as_ref())).collect();
        let mut by_ids: HashMap<&str, HashMap<&str, Vec<[&Record; 2]>>> = HashMap::new();
        if !self.is_multiple {
            self.plan(false).pairs().try_for_each(|pair| pair.map(drop))?;
            for [a, b] in self.records.as_chunks().0 {
                by_ids.entry(a.id()).or_default().entry(b.id()).or_default().push([a, b]);
            }
        }
        Ok(move |[a, b]: &Pair| {
            let missing = || {
                let unknown = [a, b].into_iter().find(|record| !by_id.contains_key(record.id()));
                let seen = unknown.map(|record| sighting(record.id(), self.records.iter().map(Arc::as_ref)));
                let file = &self.records[0].origin.0;
                format!(
                    "{}: {file} has no alignment of this sequence with {}{}",
                    a.place(),
                    b.id(),
                    seen.unwrap_or_default()
                )
            };
            if self.is_multiple {
                let row = |record: &Record| by_id.get(record.id()).copied().with_context(missing);
                return Ok([row(a)?, row(b)?]);
            }
            let listed = |x: &Record, y: &Record| by_ids.get(x.id())?.get(y.id());
            match listed(a, b).or_else(|| listed(b, a)).with_context(missing)?[..] {
                [[x, y]] => Ok(if x.id() == a.id() { [x, y] } else { [y, x] }),
                ref many => bail!(
                    "{}: duplicate pair, first on line {}, so the comparison is ambiguous; remove one of the \
                     two",
                    many[1][0].place(),
                    many[0][0].origin.1
                ),
            }
        })
    }
}

/// Two files of alignments, and which pairs to compare.
pub struct Comparison {
    found: Alignments,
    reference: Alignments,
    /// Whether the found file is read as a multiple alignment.
    as_multiple: bool,
}

impl Comparison {
    /// Loads both files. With `paired`, the first file is read as pairs even if it looks like a multiple
    /// alignment.
    pub fn load(inputs: &Inputs, paths: [&Path; 2], paired: bool) -> Result<Comparison> {
        let (found, reference) = (Alignments::load(inputs, paths[0])?, Alignments::load(inputs, paths[1])?);
        Ok(Comparison { as_multiple: found.is_multiple && !paired, found, reference })
    }

    /// Writes a row for each pair, or one row of totals. The first file decides which pairs are compared,
    /// unless it is a multiple alignment and the reference is a list of pairs.
    pub fn write(&self, runner: Runner, is_summary: bool, mut out: Destination) -> Result<()> {
        let Comparison { found, reference, as_multiple } = self;
        let follows_reference = *as_multiple && !reference.is_multiple && found.records.len() > 2;
        let (listing, other) = if follows_reference { (reference, found) } else { (found, reference) };
        let (find, plan) = (&other.finder()?, listing.plan(*as_multiple && !follows_reference));
        let unmatched =
            (reference.records.len() / 2).saturating_sub(plan.total.unwrap_or(listing.records.len() / 2));
        if !reference.is_multiple && unmatched > 0 {
            let warning = format!(
                "the reference has {} more, not compared because the first file lacks them",
                counted(unmatched, "pair")
            );
            runner.messages.tell(Level::Warning, &warning);
        }
        let new_worker = || -> Worker<Pair> {
            Box::new(move |pair, part| {
                let (pair, counterpart) = (pair.each_ref().map(Arc::as_ref), find(&pair)?);
                for (own, other) in pair.iter().zip(counterpart) {
                    ensure!(
                        own.bases == other.bases,
                        "{}: its sequence differs from that at {}; both files must align the same sequences",
                        own.place(),
                        other.place()
                    );
                }
                let [rows, other_rows] =
                    [pair, counterpart].map(|pair| pair.map(|record| record.row.as_slice()));
                let found = Agreement::between(rows, other_rows);
                match is_summary {
                    true => agreement::keep(found, part),
                    false => agreement::write_pair(pair.map(Record::id), found, part)?,
                }
                Ok(())
            })
        };
        let tasks = Tasks { work: |[a, _]: &Pair| 4096 + 64 * a.row.len() as u64, ..plan.tasks() };
        if !is_summary {
            return runner.stream(tasks, &new_worker, agreement::HEADER.to_owned().into(), out);
        }
        let mut summary = agreement::Summary::default();
        let remarks = runner.run(tasks, &new_worker, &mut |part| {
            summary.add(&part);
            Ok(())
        })?;
        out.write(&summary.table())?;
        runner.finish(out, remarks)
    }
}
