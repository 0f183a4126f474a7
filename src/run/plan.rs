//! The pairs of a run, in the order of its output.

use std::collections::HashMap;
use std::ops::Range;
use std::path::Path;
use std::sync::Arc;

use anyhow::{Result, anyhow, bail, ensure};

use super::Inputs;
use super::inputs::{Slot, ensure_equal_rows, good_records, sighting};
use super::messages::Skipped;
use super::redundant_pairs::RedundantPairs;
use super::runner::Tasks;
use super::seen_ids::OTHER_IDS;
use crate::input::{Lines, UnknownId, read_pair_list};
use crate::output::{Level, counted};
use crate::seq::Record;

/// Only this many unknown ids are looked for in all headers, because that search is slow.
const MOST_SIGHTINGS: usize = 20;

/// Records A and B.
pub type Pair = [Arc<Record>; 2];

/// Records that many rows share.
pub type Group = Arc<[Arc<Record>]>;

/// One record against a range of records. All-against-all needs only one row for each record, not one for
/// each pair.
#[derive(Clone)]
pub struct PairRow {
    pub a: Arc<Record>,
    pub group: Group,
    pub partners: Range<usize>,
}

impl PairRow {
    fn pair(a: Arc<Record>, b: Arc<Record>) -> PairRow {
        PairRow { a, group: Arc::new([b]), partners: 0..1 }
    }
}

/// The pairs of a run, as rows that may be read lazily from the input.
pub struct Plan<'a> {
    pub rows: Box<dyn Iterator<Item = Result<PairRow>> + Send + 'a>,
    /// The number of pairs, if it is known in advance.
    pub total: Option<usize>,
    /// Whether a pair may come more than once, as in a list.
    pub may_repeat: bool,
}

/// A record's factor in the work of a pair, which is the product of the two factors. The constant accounts
/// for the cost of a pair besides its dynamic-programming table.
pub fn work_factor(record: &Record) -> u64 {
    record.bases.len() as u64 + 200
}

impl<'a> Plan<'a> {
    /// A plan of rows that are already in memory.
    pub fn of_rows(rows: Vec<PairRow>) -> Self {
        Plan {
            total: Some(rows.iter().map(|row| row.partners.len()).sum()),
            rows: Box::new(rows.into_iter().map(Ok)),
            may_repeat: false,
        }
    }

    /// A plan of pairs that are already in memory.
    pub fn of_pairs(pairs: impl ExactSizeIterator<Item = Pair> + Send + 'a) -> Self {
        Plan {
            total: Some(pairs.len()),
            rows: Box::new(pairs.map(|[a, b]| Ok(PairRow::pair(a, b)))),
            may_repeat: false,
        }
    }

    /// Every unordered pair within each group; with `diagonal`, each record against itself too.
    pub fn within(groups: &[Group], diagonal: bool) -> Self {
        let rows = groups.iter().flat_map(|group| {
            let row = move |(index, a): (usize, &Arc<Record>)| PairRow {
                a: a.clone(),
                group: group.clone(),
                partners: index + usize::from(!diagonal)..group.len(),
            };
            group.iter().enumerate().map(row)
        });
        Plan::of_rows(rows.collect())
    }

    /// The two records of a file.
    pub fn only_pair(inputs: &Inputs, path: &Path) -> Result<Self> {
        let slots: Vec<_> = inputs.stream(path)?.take(3).collect::<Result<_>>()?;
        let found = match <[Slot; 2]>::try_from(slots) {
            Ok([a, b]) => return Ok(Plan::of_pairs(a.record().zip(b.record()).map(Into::into).into_iter())),
            Err(slots) if slots.len() == 1 => "one record",
            Err(_) => "more than two records",
        };
        bail!(
            "{} has {found}, but `align` with one file needs exactly two; give a second file, or use \
             `fsepsa batch` for all pairs of a family, or --paired for records 1 and 2, 3 and 4, and so on",
            Lines::name_of(path)
        )
    }

    /// Each record of A against each of B. A is streamed, or B if A is a single record.
    pub fn across(inputs: &'a Inputs, [path_a, path_b]: [&Path; 2]) -> Result<Self> {
        let mut rest = good_records(inputs.stream(path_a)?);
        let first: Vec<_> = rest.by_ref().take(2).collect::<Result<_>>()?;
        if let [a] = first.as_slice() {
            let a = a.clone();
            let rows = good_records(inputs.stream(path_b)?).map(move |b| Ok(PairRow::pair(a.clone(), b?)));
            return Ok(Plan { rows: Box::new(rows), total: None, may_repeat: false });
        }
        let group: Group = inputs.load(path_b)?.into();
        let row = move |a: Result<Arc<Record>>| {
            Ok(PairRow { a: a?, group: group.clone(), partners: 0..group.len() })
        };
        Ok(Plan {
            rows: Box::new(first.into_iter().map(Ok).chain(rest).map(row)),
            total: None,
            may_repeat: false,
        })
    }

    /// The i-th record of A with the i-th of B.
    pub fn zipped(inputs: &'a Inputs, paths: [&Path; 2]) -> Result<Self> {
        let mut streams = [inputs.stream(paths[0])?, inputs.stream(paths[1])?];
        let names = paths.map(Lines::name_of);
        let unpaired = move |count: usize, longer: usize, place: String| {
            let (shorter, count) = (&names[1 - longer], counted(count, "record"));
            anyhow!(
                "{place}: it has no partner, as {shorter} ends after {count}; --paired needs the same number \
                 of records in both files"
            )
        };
        Ok(Plan::two_by_two(move |side| streams[side].next(), unpaired))
    }

    /// Records 1 and 2, 3 and 4, and so on.
    pub fn interleaved(mut slots: impl Iterator<Item = Result<Slot>> + Send + 'a) -> Self {
        let unpaired = |count: usize, _, place: String| {
            anyhow!(
                "{place}: it has no partner, as the file has {}; a file of pairs needs an even number of \
                 records",
                counted(2 * count + 1, "record")
            )
        };
        Plan::two_by_two(move |_| slots.next(), unpaired)
    }

    /// Pairs one slot from each side in turn. If one side ends first, `unpaired` makes the error from the
    /// number of pairs so far, the longer side and the place of its extra record.
    fn two_by_two(
        mut next: impl FnMut(usize) -> Option<Result<Slot>> + Send + 'a,
        unpaired: impl Fn(usize, usize, String) -> anyhow::Error + Send + 'a,
    ) -> Self {
        let pairs = (0..).map_while(move |count| {
            let mut read = || {
                let slots = [next(0).transpose()?, next(1).transpose()?];
                let longer = usize::from(slots[0].is_none());
                match slots {
                    [None, None] => Ok(None),
                    [Some(a), Some(b)] => Ok(Some(a.record().zip(b.record()))),
                    [Some(slot), None] | [None, Some(slot)] => Err(unpaired(count, longer, slot.place())),
                }
            };
            read().transpose()
        });
        let rows = pairs.filter_map(Result::transpose).map(|pair| {
            let (a, b) = pair?;
            ensure_equal_rows(&a, &b, "align them first, with `fsepsa align`")?;
            Ok(PairRow::pair(a, b))
        });
        Plan { rows: Box::new(rows), total: None, may_repeat: false }
    }

    /// The pairs that a list names: its first column in the first file, and its second in the last.
    pub fn listed(inputs: &Inputs, list_path: &Path, paths: &[&Path]) -> Result<Self> {
        let files: Vec<Vec<Slot>> =
            paths.iter().map(|path| inputs.stream(path)?.collect()).collect::<Result<_>>()?;
        let by_id: Vec<_> = files.iter().map(|slots| index_by_id(slots)).collect();
        let find =
            |column: usize, id: &str| match by_id[column.min(files.len() - 1)].get(id).map(Vec::as_slice) {
                None => Ok(None),
                Some([first, second, ..]) => {
                    bail!(
                        "the id {id} is ambiguous: {} and {}; rename one ({OTHER_IDS})",
                        first.place(),
                        second.place()
                    )
                }
                Some(only) => Ok(Some(only[0].clone().record())),
            };
        let mut sightings_left = MOST_SIGHTINGS;
        let pass_over = |unknown: UnknownId| {
            let records =
                files.iter().flatten().filter_map(Slot::as_record).take_while(|_| sightings_left > 0);
            let why = format!("{unknown}{}", sighting(&unknown.id, records));
            ensure!(inputs.skip_invalid, why);
            sightings_left = sightings_left.saturating_sub(1);
            inputs.messages.skip(Skipped::ListedPair, &why);
            Ok(())
        };
        let list = read_pair_list(Lines::open(list_path)?, find, pass_over)?;
        for heading in list.headings {
            inputs.messages.tell(
                Level::Warning,
                &format!("{heading} names no record, so it is taken for a header and skipped"),
            );
        }
        let pairs: Vec<_> = list.pairs.into_iter().filter_map(|[a, b]| Some([a?, b?])).collect();
        let mut redundant = RedundantPairs::new(true);
        pairs.iter().for_each(|pair| _ = redundant.is_new(pair));
        if let Some(note) = redundant.note(&Lines::name_of(list_path)) {
            inputs.messages.tell(Level::Note, &note);
        }
        Ok(Plan { may_repeat: redundant.count() > 0, ..Plan::of_pairs(pairs.into_iter()) })
    }

    /// The same plan, and whether it has exactly one pair. That may take reading a second row.
    pub fn peek_if_single(mut self) -> (Self, bool) {
        if let Some(total) = self.total {
            return (self, total == 1);
        }
        let first = Vec::from_iter(self.rows.next());
        let second = Vec::from_iter(matches!(first[..], [Ok(_)]).then(|| self.rows.next()).flatten());
        let is_single = second.is_empty() && matches!(&first[..], [Ok(row)] if row.partners.len() == 1);
        (Plan { rows: Box::new(first.into_iter().chain(second).chain(self.rows)), ..self }, is_single)
    }

    /// The pairs as work to run.
    pub fn tasks(self) -> Tasks<'a, Pair> {
        let work = |[a, b]: &Pair| work_factor(a) * work_factor(b);
        Tasks { total: self.total, plural: "pairs", work, items: Box::new(self.pairs()) }
    }

    /// The pairs one by one.
    pub fn pairs(self) -> impl Iterator<Item = Result<Pair>> + Send + 'a {
        self.rows.flat_map(|row| {
            let (row, error) = match row {
                Ok(row) => (Some(row), None),
                Err(error) => (None, Some(Err(error))),
            };
            let pairs = |PairRow { a, group, partners }| {
                partners.map(move |index| Ok([a.clone(), group[index].clone()]))
            };
            row.into_iter().flat_map(pairs).chain(error)
        })
    }
}

fn index_by_id(slots: &[Slot]) -> HashMap<&str, Vec<&Slot>> {
    let mut index: HashMap<_, Vec<_>> = HashMap::new();
    slots.iter().for_each(|slot| index.entry(slot.id()).or_default().push(slot));
    index
}
