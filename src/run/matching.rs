//! Finds, for `fsepsa compare`, the same pair in two files of alignments.

use std::collections::HashMap;
use std::path::Path;
use std::sync::Arc;

use anyhow::{Context, Result, ensure};

use super::inputs::{Slot, ensure_distinct_ids};
use super::plan::Pair;
use super::{Inputs, Plan};
use crate::output::{Level, counted};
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
    fn finder(&self) -> Result<impl Fn(&Pair) -> Result<Pair>> {
        let by_id: HashMap<_, _> = self.records.iter().map(|record| (record.id(), record)).collect();
        let mut by_ids: HashMap<[String; 2], Vec<Pair>> = HashMap::new();
        if !self.is_multiple {
            for pair in self.plan(false).pairs() {
                let pair = pair?;
                by_ids.entry(pair.each_ref().map(|record| record.id().to_owned())).or_default().push(pair);
            }
        }
        Ok(move |[a, b]: &Pair| {
            let missing = || {
                format!("{}: {} has no alignment of it with {}", a.place(), self.records[0].origin.0, b.id())
            };
            if self.is_multiple {
                let row =
                    |record: &Record| by_id.get(record.id()).map(|&row| row.clone()).with_context(missing);
                return Ok([row(a)?, row(b)?]);
            }
            let listed = |x: &Record, y: &Record| by_ids.get(&[x.id().to_owned(), y.id().to_owned()]);
            let found = listed(a, b).or_else(|| listed(b, a)).with_context(missing)?;
            if let [first, second, ..] = found.as_slice() {
                anyhow::bail!(
                    "{}: duplicate pair, first on line {}, so it is ambiguous",
                    second[0].place(),
                    first[0].origin.1
                );
            }
            let [x, y] = found[0].clone();
            Ok(if x.id() == a.id() { [x, y] } else { [y, x] })
        })
    }
}

/// Each pair's rows in the found file and in the reference. The pairs are those of the found file, unless
/// it is a multiple alignment and the reference is not. `paired` reads the found file as pairs regardless.
pub fn match_alignments(inputs: &Inputs, paths: [&Path; 2], paired: bool) -> Result<Vec<[Pair; 2]>> {
    let (found, reference) = (Alignments::load(inputs, paths[0])?, Alignments::load(inputs, paths[1])?);
    let as_multiple = found.is_multiple && !paired;
    let follows_reference = as_multiple && !reference.is_multiple && found.records.len() > 2;
    let (listing, other) = if follows_reference { (&reference, &found) } else { (&found, &reference) };
    let find = other.finder()?;
    let mut matched = Vec::new();
    for pair in listing.plan(as_multiple && !follows_reference).pairs() {
        let pair = pair?;
        let counterpart = find(&pair)?;
        for (own, other) in pair.iter().zip(&counterpart) {
            ensure!(
                own.bases == other.bases,
                "{}: its sequence differs from that at {}",
                own.place(),
                other.place()
            );
        }
        matched.push(if follows_reference { [counterpart, pair] } else { [pair, counterpart] });
    }
    let unmatched = (reference.records.len() / 2).saturating_sub(matched.len());
    if !reference.is_multiple && unmatched > 0 {
        inputs.messages.tell(
            Level::Warning,
            &format!("the reference has {} more, not compared", counted(unmatched, "pair")),
        );
    }
    Ok(matched)
}
