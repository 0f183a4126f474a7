//! One of N consecutive parts of a plan, of about equal work.

use std::str::FromStr;
use std::sync::Arc;

use anyhow::Result;

use super::plan::{Group, PairRow, Plan, work_factor};

/// A value of `--shard`.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Shard {
    index: u32,
    count: u32,
}

impl FromStr for Shard {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Shard, Self::Err> {
        let numbers =
            text.split_once('/').and_then(|(index, count)| Some((index.parse().ok()?, count.parse().ok()?)));
        match numbers {
            Some((index, count)) if (1..=count).contains(&index) => Ok(Shard { index, count }),
            _ => Err("write I/N with I from 1 to N, as in 3/8"),
        }
    }
}

/// The running sums of work factors along the group last asked for.
#[derive(Default)]
struct Sums {
    group: Option<Group>,
    sums: Vec<u128>,
}

impl Sums {
    /// For each partner of the row and for its end, the work before it in the row's group.
    fn along(&mut self, row: &PairRow) -> &[u128] {
        if !self.group.as_ref().is_some_and(|group| Arc::ptr_eq(group, &row.group)) {
            self.group = Some(row.group.clone());
            self.sums = vec![0];
            row.group.iter().for_each(|record| {
                self.sums.push(self.sums[self.sums.len() - 1] + u128::from(work_factor(record)))
            });
        }
        &self.sums[row.partners.start..=row.partners.end]
    }
}

impl Shard {
    /// Returns a filter that takes the work of each task in turn. A task belongs to this shard if the
    /// midpoint of its work falls in the shard's part of `total`.
    pub fn filter(self, total: u128) -> impl FnMut(u64) -> bool {
        let mut done = 0;
        move |work| {
            let twice_middle = 2 * done + u128::from(work);
            done += u128::from(work);
            twice_middle * u128::from(self.count) / (2 * total).max(1) + 1 == u128::from(self.index)
        }
    }

    /// Reads the whole plan, and keeps the pairs whose middle falls in this shard's share of the work.
    /// It takes time for each record, not for each pair.
    pub fn select(self, plan: Plan) -> Result<Plan> {
        let mut rows: Vec<PairRow> = plan.rows.collect::<Result<_>>()?;
        let mut sums = Sums::default();
        let work =
            |row: &PairRow, sums: &[u128]| u128::from(work_factor(&row.a)) * (sums[sums.len() - 1] - sums[0]);
        let total: u128 = rows.iter().map(|row| work(row, sums.along(row))).sum();
        let mut done = 0;
        for row in &mut rows {
            let (sums, factor) = (sums.along(row), u128::from(work_factor(&row.a)));
            let pairs_before = |boundary: u32| {
                let is_before = |pair: usize| {
                    let twice_middle = 2 * done + factor * (sums[pair] + sums[pair + 1] - 2 * sums[0]);
                    twice_middle * u128::from(self.count) < 2 * total * u128::from(boundary)
                };
                match sums.len() - 1 {
                    0 => 0,
                    pairs if is_before(pairs - 1) => pairs,
                    pairs => (0..pairs).take_while(|&pair| is_before(pair)).count(),
                }
            };
            let kept = row.partners.start + pairs_before(self.index - 1)
                ..row.partners.start + pairs_before(self.index);
            done += work(row, sums);
            row.partners = kept;
        }
        rows.retain(|row| !row.partners.is_empty());
        Ok(Plan::of_rows(rows))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::seq::Record;

    #[test]
    fn shards_join_to_the_whole_and_share_the_work() {
        let record = |length: usize| crate::testing::record(&length.to_string(), &vec![b'A'; length]);
        let groups: [Group; 2] =
            [60, 25].map(|size| (1..size).rev().map(|step| Arc::new(record(step * step))).collect());
        let pairs = |plan: Plan| plan.pairs().map(Result::unwrap).collect::<Vec<_>>();
        let work = |pairs: &[[Arc<Record>; 2]]| {
            pairs.iter().map(|[a, b]| work_factor(a) * work_factor(b)).sum::<u64>()
        };
        let whole = pairs(Plan::within(&groups, false));
        for count in [1, 2, 7, 5000] {
            let shards: Vec<_> = (1..=count)
                .map(|index| pairs(Shard { index, count }.select(Plan::within(&groups, false)).unwrap()))
                .collect();
            assert!(shards.concat() == whole);
            let (fair, largest_pair) = (work(&whole) / u64::from(count), work(&whole[..1]));
            assert!(shards.iter().all(|shard| work(shard).abs_diff(fair) <= largest_pair));
        }
    }

    #[test]
    fn shards_count_from_one() {
        assert_eq!("2/3".parse(), Ok(Shard { index: 2, count: 3 }));
        assert!(["0/3", "4/3", "3", "1/0", "a/b"].iter().all(|text| text.parse::<Shard>().is_err()));
    }
}
