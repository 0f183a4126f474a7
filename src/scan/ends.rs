//! Reading a gene to both its ends.
//!
//! A local alignment clips a changed codon near an end, or steps around it with a gap. Here the last few codons
//! are read in the way that takes the fewest events, where a changed codon is one however many bases it differs in.

use std::ops::Range;

use super::outward::{Outward, clipped};
use crate::alignment::{Block, End, Side};
use crate::changes::{Changes, Effect, Gene};
use crate::seq::STOP;
use crate::seq::nucleotide::{differs, matches};

/// The nucleotides at each end that are read anew. Further in, enough pairs lie beyond a change to hold it.
const ZONE: usize = 15;
/// What events cost. A gap is rarer than one changed codon, and commoner than two.
const CHANGED_CODON: usize = 2;
const GAP: usize = 3;
/// In a diverged gene, two changed codons are no rarer than a frameshift.
const DIVERGED_FRAMESHIFT: usize = 4;
/// Whole codons that have moved the start or the stop explain more than one changed base could.
const DISPLACEMENT: usize = 1;
const FURTHEST_DISPLACED: usize = 6;

/// One end of a hit. Its blocks are those of the view.
struct Edge<'a> {
    gene: Gene<'a>,
    view: Outward<'a>,
    /// Whether under one pair in twenty differs.
    is_close: bool,
}

/// At least one block, taken out to the reference's ends where the query bears that out.
pub fn read_to_ends(gene: Gene, query: &[u8], mut blocks: Vec<Block>) -> Vec<Block> {
    let bases = [gene.bases, query];
    let is_close = 19 * Block::count_all(&blocks, bases, differs) < Block::count_all(&blocks, bases, matches);
    for view in Outward::both(bases) {
        let (edge, own) = (Edge { gene, view, is_close }, view.turned(&blocks));
        let read = edge.simplest(&own);
        if edge.is_borne_out(&clipped(&read, reach(&own)..gene.bases.len())) {
            blocks = view.turned(&read);
        }
    }
    blocks
}

/// How far along the reference some blocks go.
fn reach(blocks: &[Block]) -> usize {
    blocks.last().map_or(0, |last| last.end()[Side::A])
}

impl Edge<'_> {
    fn length(&self) -> usize {
        self.gene.bases.len()
    }

    /// Whether the reference has its start codon or its stop codon here.
    fn ends_gene(&self) -> bool {
        if self.view.end == End::Start { self.gene.has_start } else { self.gene.has_stop }
    }

    /// The blocks with the last drawn out to where either sequence ends.
    fn completed(&self, blocks: &[Block]) -> Vec<Block> {
        let ([a, b], start) = (self.view.lengths(), blocks[blocks.len() - 1].end());
        let flank = Block { start, length: (a - start[Side::A]).min(b - start[Side::B]) };
        Block::joined(blocks.iter().copied().chain([flank]))
    }

    /// Of the ways to the end, that with the fewest events; of equals, the one without a gap.
    fn simplest(&self, own: &[Block]) -> Vec<Block> {
        let inner = clipped(own, 0..self.length().saturating_sub(ZONE));
        if inner.is_empty() {
            return self.completed(own);
        }
        let (plain, zone) = (self.completed(&inner), reach(&inner)..self.length());
        let outermost = self.mismatches(&plain, self.length() - 3..self.length()).iter().sum::<usize>();
        let is_displaced =
            self.ends_gene() && outermost > 1 && self.may_be_displaced(&own[inner.len() - 1..]);
        // In a diverged gene, a codon with one changed base is hardly an event.
        let of_codon = |count: usize| {
            if self.is_close { CHANGED_CODON * count.min(1) } else { count.min(CHANGED_CODON) }
        };
        let changed =
            |blocks: &[Block]| self.mismatches(blocks, zone.clone()).into_iter().map(of_codon).sum::<usize>();
        let cost = |blocks: &Vec<Block>| {
            let gap = |two: &[Block]| match two[0].is_in_frame_with(two[1]) {
                true if is_displaced => DISPLACEMENT,
                false if !self.is_close => DIVERGED_FRAMESHIFT,
                _ => GAP,
            };
            let gaps: usize = blocks[inner.len() - 1..].windows(2).map(gap).sum();
            // A gap must also explain why the outermost codon is where it would be without one.
            changed(blocks) + gaps + CHANGED_CODON * usize::from(gaps > 0 && outermost == 0)
        };
        // A gene that ends a codon early has not both gained a stop and lost one.
        let is_fit =
            !self.ends_gene() || self.reads_as_end(&self.view.turned(&clipped(&plain, zone.clone())));
        let mut ways = Vec::from_iter(is_fit.then_some(plain).into_iter().chain([self.completed(own)]));
        if self.is_close
            && self.ends_gene()
            && zone.len() <= ZONE
            && ways.iter().all(|way| cost(way) > CHANGED_CODON)
        {
            // A gap that the aligner did not see must explain everything.
            ways.extend(self.with_one_gap(&inner).filter(|way| changed(way) == 0));
        }
        ways.into_iter().min_by_key(cost).expect("the aligner's way is one")
    }

    /// Whether the gaps in some last blocks may have moved the gene's end: they bring no stop, and either the query
    /// ends there too, or they move a start by less than chance would put the next one.
    fn may_be_displaced(&self, blocks: &[Block]) -> bool {
        let (first, last) = (blocks[0], blocks[blocks.len() - 1]);
        let is_near =
            self.view.end == End::Start && last.diagonal().abs_diff(first.diagonal()) <= FURTHEST_DISPLACED;
        let changes = || Changes::new(self.gene, self.view.bases[Side::B], &self.view.turned(blocks));
        (is_near || last.end() == self.view.lengths()) && changes().count(Effect::Stop) == 0
    }

    /// Each way on from some blocks through a gap of up to three nucleotides, before the outermost codon.
    fn with_one_gap(&self, inner: &[Block]) -> impl Iterator<Item = Vec<Block>> {
        let from = inner[inner.len() - 1].end();
        let gaps = (1..=3).flat_map(|length| [[length, 0], [0, length]]);
        let places = gaps
            .flat_map(move |gap| (0..ZONE).map(move |paired| (gap, Block { start: from, length: paired })));
        places.filter_map(move |(gap, before)| {
            let after = Block { start: Side::BOTH.map(|side| before.end()[side] + gap[side]), length: 3 };
            let fits = Side::BOTH.iter().all(|&side| after.end()[side] <= self.view.lengths()[side]);
            fits.then(|| self.completed(&Block::joined([inner, &[before, after]].concat())))
        })
    }

    /// For each codon in a span of the reference, its nucleotides that face no match or lie past the blocks.
    fn mismatches(&self, blocks: &[Block], span: Range<usize>) -> Vec<usize> {
        let in_gene = |span: Range<usize>| self.view.span(Side::A, span);
        let codons = self.gene.codons_over(&in_gene(span.clone()));
        let is_unlike = |&at: &[usize; 2]| {
            let [old, new] = self.view.letters(at);
            if self.gene.is_protein() { self.is_unlike_residue(at) } else { !matches(old, new) }
        };
        let pairs = clipped(blocks, span.clone()).into_iter().flat_map(Block::pairs);
        let mut counts = vec![0; codons.len()];
        for position in
            pairs.filter(is_unlike).map(|at| at[Side::A]).chain(reach(blocks).max(span.start)..span.end)
        {
            counts[self.gene.codon_of(in_gene(position..position + 1).start) - codons.start] += 1;
        }
        counts
    }

    /// Against a protein, a codon of another amino acid counts as two changed bases, as an unrelated one has.
    fn is_unlike_residue(&self, at: [usize; 2]) -> bool {
        let [a, b] = Side::BOTH.map(|side| self.view.span(side, at[side]..at[side] + 1).start);
        let (codon, query) = (self.gene.codon_of(a), self.view.bases[Side::B]);
        let triplet = self.gene.spell(codon, |position| query.get((b + position).checked_sub(a)?).copied());
        query[b] == b'N' || self.gene.phase(a) < 2 && self.gene.rules_out(codon, triplet)
    }

    /// Whether pairs beyond the aligner's belong to the gene, and not to an adapter or to whatever lies beside it.
    fn is_borne_out(&self, flank: &[Block]) -> bool {
        let Some(first) = flank.first() else { return true };
        let span = first.start[Side::A]..reach(flank);
        let (counts, length) = (self.mismatches(flank, span.clone()), span.len());
        let (all, worst) = (counts.iter().sum::<usize>(), counts.iter().copied().max().unwrap_or(0));
        let letters =
            || flank.iter().flat_map(|block| block.pairs()).map(|at| self.view.letters(at)[Side::B]);
        let is_short_end = || self.ends_gene() && length <= ZONE && letters().all(|letter| letter != b'N');
        match span.end == self.length() {
            _ if length >= 3 && all <= 1 + length / 10 || all == 0 => true,
            // Two thirds match, but for one codon and one more base.
            true if 3 * (all - worst + 1) + 3 <= length => true,
            true => is_short_end() && self.reads_as_end(&self.view.turned(flank)),
            false => false,
        }
    }

    /// Whether a flank, in the gene's own order, has the start or the stop in its place, or else no stop at all.
    fn reads_as_end(&self, flank: &[Block]) -> bool {
        let (gene, query) = (&self.gene, self.view.bases[Side::B]);
        let residues = flank.iter().flat_map(|block| {
            gene.codons_within(&block.span(Side::A)).map(move |codon| {
                let start = block.at(gene.start_of(codon) - block.start[Side::A])[Side::B];
                (codon, gene.translate_at(codon, &[0, 1, 2].map(|phase| query[start + phase])))
            })
        });
        let outermost = if self.view.end == End::Start { 0 } else { gene.codon_count() - 1 };
        residues.clone().any(|found| found == (outermost, gene.residue(outermost)))
            || residues.clone().all(|(codon, residue)| residue != STOP || codon == outermost)
    }
}
