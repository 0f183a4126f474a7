//! The introns of the dynamic program. An intron opens at a donor site, waits, and closes at an acceptor site.
//!
//! For each nucleotide of the reference, only the best open intron is kept. An *offset* counts those nucleotides from
//! the first whole codon.

use std::ops::Range;

use super::band::Column;
use super::costs::{self, BROKEN_SITE, KEPT_SITE, NO_SITE, NOWHERE, log_cost, nats};
use super::model::{GeneModel, OpenFrames};
use crate::seq::Junction;

/// In codons: the least that an intron may pass over. A shorter loss is a gap beside the intron.
const FEWEST_SKIPPED: usize = 6;
/// The most that a codon which an intron splits can score. It only bounds the search.
const BEST_CODON: i32 = nats(4.0);

/// An intron that has opened.
#[derive(Clone, Copy)]
pub struct Donor {
    /// The best score up to the donor, with the site's.
    score: i32,
    pub offset: u32,
    pub position: u32,
}

/// An intron that has closed.
#[derive(Clone, Copy)]
pub struct Intron {
    pub donor: Donor,
    /// The row of the cell that it leads to, and the nucleotides between its acceptor and that cell.
    pub row: usize,
    pub rest: usize,
    pub score: i32,
}

pub struct OpenIntrons<'a> {
    model: &'a GeneModel<'a>,
    by_offset: Vec<Donor>,
    /// The best of all, which alone may pass over exons.
    best: Donor,
    /// For each row, how many of the codons before it are known.
    known_codons: Vec<usize>,
    pub shortest: usize,
    least_skip_cost: i32,
    /// What a new intron costs, without its sites and its length.
    opening_cost: i32,
    /// For each of the reference's own introns, all donors with its letters, since its length tells which is meant.
    at_known: Vec<Vec<Donor>>,
    has_minor_donor: bool,
    open_frames: OpenFrames,
}

impl<'a> OpenIntrons<'a> {
    pub fn new(model: &'a GeneModel<'a>) -> Self {
        let (nothing, mut known) = (Donor { score: NOWHERE, offset: 0, position: 0 }, 0);
        let count = |row: usize| {
            known += usize::from(row > 0 && row <= model.rows() && !model.is_unknown(row - 1));
            known
        };
        let lengths = model.known_introns().iter().map(|known| known.length);
        let has_unknown = (0..model.rows()).any(|row| model.is_unknown(row));
        OpenIntrons {
            model,
            by_offset: vec![nothing; 3 * model.rows() + 3],
            best: nothing,
            known_codons: (0..model.rows() + 2).map(count).collect(),
            shortest: lengths.fold(model.species.introns.shortest, usize::min),
            opening_cost: model.new_intron_cost(),
            at_known: vec![Vec::new(); model.known_introns().len()],
            least_skip_cost: BEST_CODON
                + model.costs.exon_skip
                + if has_unknown { 0 } else { log_cost(FEWEST_SKIPPED - 1) },
            has_minor_donor: false,
            open_frames: OpenFrames::default(),
        }
    }

    /// The reference's own introns within some offsets.
    fn known_within(
        &self,
        offsets: Range<usize>,
    ) -> impl Iterator<Item = (usize, &'a Junction)> + Clone + use<'a> {
        let known = self.model.known_introns();
        let first = known.partition_point(|known| known.position < offsets.start);
        (first..).zip(&known[first..]).take_while(move |(_, known)| known.position < offsets.end)
    }

    /// Opens introns after the cells of a column, and after one or two more nucleotides of a split codon.
    /// `is_after_intron` tells the rows at which an intron has just closed.
    pub fn open(&mut self, column: &Column, scores: &[i32], is_after_intron: impl Fn(usize) -> bool) {
        let (column, rows) = (column.position, column.rows.clone());
        let (model, known) = (self.model, self.known_within(3 * rows.start..3 * rows.end));
        for (phase, position) in (column..model.strand.len()).take(3).enumerate() {
            let site = model.species.sites.donor(model.strand, position);
            let donor = |row: usize, score: i32| Donor {
                score,
                offset: (3 * row + phase) as u32,
                position: position as u32,
            };
            // A cell that scores less than nothing is not worth an intron, and no exon is empty.
            let may_open = |row: usize| scores[row - rows.start] >= 0 && (phase > 0 || !is_after_intron(row));
            if site > NO_SITE {
                self.has_minor_donor |= model.strand[position] == b'A';
                for row in rows.clone().filter(|&row| may_open(row)) {
                    self.keep_if_better(donor(row, scores[row - rows.start] + site));
                }
            }
            for (number, own) in known.clone().filter(|(_, own)| own.position % 3 == phase) {
                let (row, is_kept) = (own.position / 3, model.strand[position..].starts_with(&own.sites[0]));
                if may_open(row) {
                    let donor = donor(row, scores[row - rows.start] + known_site(site, is_kept));
                    self.keep_if_better(donor);
                    self.at_known[number].extend(is_kept.then_some(donor));
                }
            }
        }
    }

    /// Two open introns are compared as if both closed after a usual intron's length more.
    #[inline]
    fn keep_if_better(&mut self, new: Donor) {
        let (lengths, longest) = (&self.model.species.introns, self.model.max_intron);
        let old = &mut self.by_offset[new.offset as usize];
        let age = (new.position.saturating_sub(old.position)) as usize;
        if new.score > old.score
            || new.score - lengths.cost(lengths.median) > old.score - lengths.cost(age + lengths.median)
            || age > longest
        {
            *old = new;
        }
        if new.score > self.best.score || new.position as usize > self.best.position as usize + longest {
            self.best = new;
        }
    }

    /// Closes introns before the cells of a column, or before the last one or two nucleotides of their codons.
    /// `floor` has for each row a score that an intron must beat.
    pub fn close(
        &self,
        column: usize,
        rows: Range<usize>,
        floor: impl Fn(usize) -> i32,
        closed: &mut Vec<Intron>,
    ) {
        let (model, rows) = (self.model, rows.start.max(1)..rows.end);
        let known = self.known_within(3 * rows.start - 2..3 * rows.end - 2);
        for rest in 0..3.min(column) {
            let acceptor = column - rest;
            let sites = [false, true].map(|is_minor| match is_minor && !self.has_minor_donor {
                true => NO_SITE,
                false => model.species.sites.acceptor(model.strand, acceptor, is_minor),
            });
            let site_for = |donor: Donor| sites[usize::from(model.strand[donor.position as usize] == b'A')];
            let mut close = |donor: Donor, row: usize, site: i32, known: Option<&Junction>| {
                if donor.score + site > floor(row) {
                    let score = self.score_of(donor, row, rest, acceptor, known, floor(row) - site);
                    closed.extend(score.map(|score| Intron { donor, row, rest, score: score + site }));
                }
            };
            if sites != [NO_SITE; 2] {
                let first_skipping = self.best.offset as usize + 3 * FEWEST_SKIPPED;
                let (best_site, least_cost) = (sites[0].max(sites[1]), self.opening_cost - BEST_CODON);
                let skipping = self.best.score + best_site
                    - least_cost
                    - model.species.introns.cost(acceptor - self.best.position as usize);
                for row in rows.clone() {
                    let (own, floor) = (self.by_offset[3 * row - rest], floor(row));
                    if own.score + best_site - least_cost - model.species.introns.least_cost > floor
                        && site_for(own) > NO_SITE
                    {
                        close(own, row, site_for(own), None);
                    }
                    if skipping - self.least_skip_cost > floor
                        && 3 * row - rest >= first_skipping
                        && site_for(self.best) > NO_SITE
                    {
                        close(self.best, row, site_for(self.best), None);
                    }
                }
            }
            for (number, own) in known.clone().filter(|(_, own)| (own.position + rest) % 3 == 0) {
                let site = known_site(sites[0], model.strand[..acceptor].ends_with(&own.sites[1]));
                let skipping = (own.position > self.best.offset as usize + 2).then_some(self.best);
                let earlier = number
                    .checked_sub(1)
                    .map(|earlier| self.by_offset[model.known_introns()[earlier].position]);
                let donors = &self.at_known[number];
                let next = donors.partition_point(|donor| donor.position as usize + own.length < acceptor);
                let nearest = donors[next.saturating_sub(1)..].iter().take(2).copied();
                for donor in
                    [self.by_offset[own.position]].into_iter().chain(skipping).chain(earlier).chain(nearest)
                {
                    close(donor, (own.position + rest) / 3, site, Some(own));
                }
            }
        }
    }

    /// The score at a cell after an intron, without the acceptor's; none unless it is above `least`.
    #[inline]
    fn score_of(
        &self,
        donor: Donor,
        row: usize,
        rest: usize,
        acceptor: usize,
        known: Option<&Junction>,
        least: i32,
    ) -> Option<i32> {
        let (model, start) = (self.model, donor.position as usize);
        let length = Some(acceptor - start).filter(|&length| length <= model.max_intron)?;
        let by_length = model.species.introns.cost(length);
        // Orthologs keep most introns, and close relatives nearly keep their lengths.
        let cost = known.map_or(self.opening_cost + by_length, |known| {
            by_length.min(log_cost(length.abs_diff(known.length)) + costs::KNOWN_INTRON)
        });
        let (offset, phase) = (donor.offset as usize, (3 - rest) % 3);
        let of_codons = match (3 * row - rest - offset, phase) {
            (0, 0) => 0,
            (0, _) => {
                let letter =
                    |index: usize| model.strand[if index < phase { start } else { acceptor } + index - phase];
                model.score(row - 1, model.species.symbols.get(&[0, 1, 2].map(letter)).into())
            }
            _ if known.is_some() && self.known_within(offset..offset + 1).next().is_some() => {
                -costs::KNOWN_EXON_SKIP
            }
            (skipped, _) => {
                let known_codons = self.known_codons[(offset + skipped) / 3] - self.known_codons[offset / 3];
                -model.costs.exon_skip - log_cost(known_codons)
            }
        };
        let score = donor.score + of_codons - cost;
        let may_be_open = score > least && known.is_none() && length % 3 == 0;
        let is_open = may_be_open && self.open_frames.is_open(model, start - offset % 3, acceptor);
        let of_open_frame = costs::OPEN_INTRON[0] + costs::OPEN_INTRON[1] * (length / 3) as i32;
        Some(score - if is_open { of_open_frame } else { 0 }).filter(|&score| score > least)
    }
}

/// A site's score where the reference has an intron.
fn known_site(score: i32, has_its_letters: bool) -> i32 {
    match () {
        _ if has_its_letters => score.max(KEPT_SITE),
        _ if score > NO_SITE => score,
        _ => BROKEN_SITE,
    }
}
