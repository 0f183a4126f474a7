//! Joining the parts of a gene that an insertion has split.
//!
//! A local alignment pays for each inserted codon, so it mostly keeps to the longer part. What it lacks of the
//! reference is then looked for further along the query.

use anyhow::Result;

use super::local::{Aligned, Local, Window};
use super::merit::merit;
use super::outward::{Outward, clipped};
use crate::alignment::{Block, Side};
use crate::changes::SHORTEST_INTERRUPTION;
use crate::engine::Goal;
use crate::scoring::threshold;
use crate::seq::Cds;
use crate::seq::nucleotide::{differs, matches};

/// The longest insertion that is bridged. Most composite transposons are shorter.
pub const LONGEST_INSERTION: usize = 10_000;
/// Two parts may share this much of the reference, by a duplicated target site and by chance. Copies share more.
pub const LONGEST_SHARED: usize = 45;
/// The longest target site that a transposon duplicates.
const LONGEST_SITE: usize = 14;
/// How much of the reference before the break is searched for too, to tell a part from a copy; and how much after it.
const BEFORE_BREAK: usize = 150;
const AFTER_BREAK: usize = 900;
/// Less of the reference than this cannot reach the engine's threshold, and more has no need of a search by nucleotides.
const SHORTEST_FOR_ENGINE: usize = 24;
const LONGEST_FOR_NUCLEOTIDES: usize = 60;
/// The parts of one gene are about equally far from its reference, where a paralog's is further.
const IDENTITY_SLACK: f64 = 0.12;
/// In nats: what a gap costs, and the most that chance reaches inside an insertion.
const GAP: f64 = 8.0;
const ISLAND: f64 = 25.0;
/// The odds that a short part must have, in nats: 1,000 to 1, and 20 times that below 95% identity, where ends
/// differ that much more often with no insertion to blame.
const SURE: f64 = 6.9;
const SURE_IF_DIVERGED: f64 = 9.9;

fn identity(bases: [&[u8]; 2], blocks: &[Block]) -> f64 {
    let same = Block::count_all(blocks, bases, matches) as f64;
    (same + 1.0) / (same + Block::count_all(blocks, bases, differs) as f64 + 2.0)
}

/// The log odds that two letters are homologous, at a gene's identity.
#[derive(Clone, Copy)]
struct Odds {
    identity: f64,
    same: f64,
    different: f64,
}

impl Odds {
    fn new(identity: f64) -> Odds {
        let share = identity.clamp(0.55, 0.98);
        Odds { identity, same: (4.0 * share).ln(), different: (4.0 * (1.0 - share) / 3.0).ln() }
    }

    fn of(&self, [x, y]: [u8; 2]) -> f64 {
        if matches(x, y) { self.same } else { self.different * f64::from(u8::from(differs(x, y))) }
    }
}

/// The search beyond one end of a hit. Its blocks are those of the view.
#[derive(Clone, Copy)]
struct Beyond<'a> {
    reference: Cds<'a>,
    view: Outward<'a>,
    odds: Odds,
}

/// Adds to an alignment the parts beyond its ends for which `is_free` holds, and their codons' scores.
pub fn joined(
    local: &mut Local,
    (reference, query): (Cds, &[u8]),
    mut whole: Aligned,
    is_free: impl Fn(&[Block]) -> bool,
) -> Result<Aligned> {
    let bases = [reference.bases, query];
    let odds = Odds::new(identity(bases, &whole.blocks));
    for view in Outward::both(bases) {
        let beyond = Beyond { reference, view, odds };
        let (mut inner, mut outermost) = (Vec::new(), view.turned(&whole.blocks));
        while let Some([own, part]) = beyond.next_part(local, &outermost)? {
            let added = view.turned(&part);
            if !is_free(&added) {
                break;
            }
            whole.score += merit(reference, query, &added, local.scheme(whole.preset));
            inner.extend(own);
            outermost = part;
        }
        whole.blocks = view.turned(&[inner, outermost].concat());
    }
    whole.blocks = without_islands(bases, odds, whole.blocks);
    Ok(whole)
}

pub fn is_long_insertion(before: Block, after: Block) -> bool {
    after.diagonal() - before.diagonal() >= SHORTEST_INTERRUPTION as isize
}

/// Drops the chance matches beside a long insertion, which would cut it into several.
fn without_islands(bases: [&[u8]; 2], odds: Odds, mut blocks: Vec<Block>) -> Vec<Block> {
    let worth = |block: Block| block.pairs().map(|[a, b]| odds.of([bases[0][a], bases[1][b]])).sum::<f64>();
    let is_island = |three: &[Block]| is_long_insertion(three[0], three[2]) && worth(three[1]) < ISLAND;
    while let Some(index) = blocks.windows(3).position(is_island) {
        blocks.remove(index + 1);
    }
    blocks
}

impl Beyond<'_> {
    /// Some blocks up to a break, and the part that goes on from there after an insertion.
    fn next_part(&self, local: &mut Local, blocks: &[Block]) -> Result<Option<[Vec<Block>; 2]>> {
        let [length, query_length] = self.view.lengths();
        if blocks[blocks.len() - 1].end()[Side::B] + SHORTEST_INTERRUPTION / 2 > query_length {
            return Ok(None);
        }
        let own = self.supported(blocks);
        let Some(last) = own.last().filter(|last| last.end()[Side::A] < length) else { return Ok(None) };
        let by_engine = self.by_engine(local, last.end())?.and_then(|part| self.linked(&own, &part));
        Ok(by_engine.or_else(|| self.linked(&own, &[self.by_nucleotides(*last)?])))
    }

    /// For each pair, the number of the reference's nucleotides up to it, and the worth of all up to it.
    fn running_worth(&self, blocks: &[Block]) -> impl Iterator<Item = (usize, f64)> {
        let pairs = blocks.iter().enumerate().flat_map(|(index, block)| {
            block.pairs().map(move |at| (at, if index > 0 && at == block.start { GAP } else { 0.0 }))
        });
        pairs.scan(0.0, |sum, (at, cost)| {
            *sum += self.odds.of(self.view.letters(at)) - cost;
            Some((at[Side::A] + 1, *sum))
        })
    }

    fn worth(&self, blocks: &[Block]) -> f64 {
        self.running_worth(blocks).last().map_or(0.0, |(_, worth)| worth)
    }

    /// The blocks without an outer end that chance would explain as well.
    fn supported(&self, blocks: &[Block]) -> Vec<Block> {
        let best =
            self.running_worth(blocks).fold((0, 0.0), |best, next| if next.1 > best.1 { next } else { best });
        clipped(blocks, 0..best.0)
    }

    fn window(&self, spans: [std::ops::Range<usize>; 2]) -> Window<'_> {
        let within = |side: Side| {
            self.view.span(side, spans[side].start..spans[side].end.min(self.view.lengths()[side]))
        };
        Window { reference: self.reference, query: self.view.bases[Side::B], spans: Side::BOTH.map(within) }
    }

    /// The best match of the reference around a break, further along the query.
    fn by_engine(&self, local: &mut Local, [a, b]: [usize; 2]) -> Result<Option<Vec<Block>>> {
        let (missing, first) = (self.view.lengths()[Side::A] - a, a.saturating_sub(BEFORE_BREAK));
        if missing < SHORTEST_FOR_ENGINE {
            return Ok(None);
        }
        let wide = self.window([
            first..a + AFTER_BREAK,
            b..b + LONGEST_INSERTION + missing.min(AFTER_BREAK) + LONGEST_SHARED,
        ]);
        // A shifted frame scores about as well as the right one, so one frame finds all three.
        let least = threshold(wide.spans[Side::B].len(), wide.spans[Side::A].len());
        let found = local.optimum(&wide, 0, Goal::Path, least)?.map(|found| self.view.turned(&found.1));
        let Some(&Block { start, .. }) = found.as_ref().and_then(|found| found.first()) else {
            return Ok(None);
        };
        let from = start[Side::B].saturating_sub(start[Side::A] - first + LONGEST_SHARED).max(b);
        let narrow =
            self.window([first..usize::MAX, from..start[Side::B] + missing + missing / 2 + 2 * BEFORE_BREAK]);
        Ok(local.aligned(&narrow)?.map(|part| self.view.turned(&part.blocks)))
    }

    /// The best place for a short end of the reference without a gap, if chance cannot explain it.
    fn by_nucleotides(&self, last: Block) -> Option<Block> {
        let ([length, query_length], [a, b]) = (self.view.lengths(), last.end());
        let missing = Some(length - a).filter(|missing| (3..=LONGEST_FOR_NUCLEOTIDES).contains(missing))?;
        let distances = SHORTEST_INTERRUPTION
            ..=(LONGEST_INSERTION + LONGEST_SHARED).min((query_length - b).checked_sub(missing)?);
        let sure = if self.odds.identity < 0.95 { SURE_IF_DIVERGED } else { SURE };
        // The further away, the more places chance has had.
        let surplus = |distance: usize| {
            let end = Block { start: [a, b + distance], length: missing };
            let site = end.grown_back(a.min(LONGEST_SITE)).prefix(a.min(LONGEST_SITE)).pairs().rev();
            let repeated = site.map(|at| self.view.letters(at)).take_while(|&[x, y]| matches(x, y)).count();
            let of_site = (repeated as f64 * self.odds.same - (LONGEST_SITE as f64).ln()).max(0.0);
            let worth =
                end.pairs().map(|at| self.odds.of(self.view.letters(at))).sum::<f64>() + of_site - sure;
            (worth > 0.0).then(|| (end, worth - (distance as f64).ln()))
        };
        let (end, _) = distances
            .filter_map(surplus)
            .filter(|found| found.1 >= 0.0)
            .max_by(|x, y| x.1.total_cmp(&y.1))?;
        Some(end.grown_back(a.min(SHORTEST_INTERRUPTION)))
    }

    /// A hit's blocks and a part's, cut so that the part follows; none if it is no part of the same gene.
    fn linked(&self, own: &[Block], part: &[Block]) -> Option<[Vec<Block>; 2]> {
        let inward = Beyond { view: self.view.opposite(), ..*self };
        let in_gene = inward.view.turned(&inward.supported(&inward.view.turned(&self.view.turned(part))));
        let (part, last) = (self.view.turned(&in_gene), *own.last()?);
        let (first, end) = (*part.first()?, last.end()[Side::A]);
        let shared = first.start[Side::A].min(end)..end;
        let is_alike = identity(self.view.bases, &in_gene) >= self.odds.identity - IDENTITY_SLACK;
        let is_in_both =
            [own, &part].iter().all(|blocks| self.worth(&clipped(blocks, shared.clone())) > ISLAND);
        if (shared.len() > LONGEST_SHARED && is_in_both) || !is_alike {
            return None;
        }
        let worth =
            |cut: usize| self.worth(&clipped(own, shared.start..cut)) + self.worth(&clipped(&part, cut..end));
        let cut = (shared.start..=end).max_by(|&x, &y| worth(x).total_cmp(&worth(y)))?;
        let [own, part] = [clipped(own, 0..cut), clipped(&part, cut..usize::MAX)];
        let (before, after) = (*own.last()?, *part.first()?);
        let inserted = usize::try_from(after.diagonal() - before.diagonal()).ok()?;
        let adds = part[part.len() - 1].end()[Side::A] > end;
        (adds && (1..=LONGEST_INSERTION + LONGEST_SHARED).contains(&inserted)).then_some([own, part])
    }
}
