//! The open reading frame (ORF) that the query really has. It may start and stop some codons from where its
//! reference does.

use std::collections::{BTreeMap, BTreeSet};

use crate::alignment::Side;
use crate::changes::{Changes, Edit, Effect, unknown};
use crate::coord::{Span, SplicedPos};
use crate::seq::STOP;
use crate::seq::nucleotide::differs;

/// The usual start codons, each with how many nucleotides nearer it must lie to be preferred to ATG.
const STARTS: [(&[u8; 3], usize); 3] = [(b"ATG", 0), (b"GTG", 12), (b"TTG", 30)];

/// One end of an ORF.
#[derive(Debug, Clone, Copy)]
pub struct OrfEnd {
    /// Whether a start codon or a stop codon ends it.
    pub is_found: bool,
    /// Whether it runs on into a run of N or off the sequence.
    pub is_hidden: bool,
    /// The reference's nucleotides beyond those that the ORF has in frame.
    pub lost: usize,
    /// The ORF's nucleotides beyond those.
    pub own: usize,
}

/// A place where the ribosome skips nucleotides of the query, or reads some twice.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Slip {
    pub position: SplicedPos,
    pub skipped: isize,
}

#[derive(Debug, Clone)]
pub struct Orf {
    /// From the start codon to the stop codon, as far as those are found.
    pub span: Span<SplicedPos>,
    pub ends: [OrfEnd; 2],
    /// The reference's nucleotides that it reads in another frame, between two frameshifts that undo each other.
    pub shifted: usize,
    /// Where its aligned codons start and end.
    pub core: Span<SplicedPos>,
}

/// An aligned codon: where it starts in the reference, and in the query as the ribosome reads it.
type Codon = [usize; 2];

/// The query as the ribosome reads it: with each programmed slip applied.
pub struct Reading<'a> {
    changes: &'a Changes<'a>,
    pub slips: Vec<Slip>,
    pub bases: Vec<u8>,
    codons: Vec<Codon>,
    /// The stop codons that the reference has too, which the ribosome must therefore read through.
    read_through: BTreeSet<usize>,
    /// The codon that faces the reference's stop. Under codes 27, 28 and 31, only its place makes it a stop.
    last_codon: Option<usize>,
}

impl<'a> Reading<'a> {
    pub fn new(changes: &'a Changes) -> Self {
        let (gene, gaps) =
            (&changes.gene, changes.list.iter().filter(|change| change.effect == Effect::Slip));
        let slip = |gap: &Edit| Slip {
            position: SplicedPos(gap.gained.start),
            skipped: gap.gained.len() as isize - gap.lost.len() as isize,
        };
        let slips = Vec::from_iter(gaps.filter_map(|change| change.gap.as_ref()).map(slip));
        let (mut bases, mut from) = (Vec::with_capacity(changes.query.len()), 0);
        for slip in &slips {
            bases.extend(&changes.query[from.min(slip.position.0)..slip.position.0]);
            from = slip.position.0.saturating_add_signed(slip.skipped);
        }
        bases.extend(&changes.query[from..]);
        let mut reading = Reading {
            changes,
            slips,
            bases,
            codons: Vec::new(),
            read_through: BTreeSet::new(),
            last_codon: None,
        };
        for block in &changes.blocks {
            let first = reading.as_read(block.start[Side::B], block.end()[Side::B]);
            for codon in gene
                .codons_within(&block.span(Side::A))
                .filter(|&codon| gene.start_of(codon + 1) == gene.start_of(codon) + 3)
            {
                let (start, is_last) =
                    (gene.start_of(codon), gene.has_stop && codon + 1 == gene.codon_count());
                let at = first + start - block.start[Side::A];
                if !is_last && gene.code.translate(&gene.bases[start..]) == STOP {
                    reading.read_through.insert(at);
                }
                reading.last_codon = is_last.then_some(at);
                reading.codons.push([start, at]);
            }
        }
        reading
    }

    /// A position of the query as one of the reading, after the slips that lie before `limit`.
    fn as_read(&self, position: usize, limit: usize) -> usize {
        let passed = self.slips.iter().filter(|slip| slip.position.0 < limit);
        position.saturating_add_signed(-passed.map(|slip| slip.skipped).sum::<isize>())
    }

    fn in_query(&self, position: usize) -> SplicedPos {
        let shifted = |position: usize, slip: &Slip| {
            if slip.position.0 < position { position.saturating_add_signed(slip.skipped) } else { position }
        };
        SplicedPos(self.slips.iter().fold(position, shifted))
    }

    /// Whether a codon is a stop; none if it lies beyond the sequence or in a run of N.
    fn is_stop_at(&self, position: usize) -> Option<bool> {
        let codon = self.bases.get(position..position + 3)?;
        let is_hidden = codon.contains(&b'N') && unknown::is_near(&self.bases, position..position + 3);
        let code = self.changes.gene.code;
        let residue = if self.last_codon == Some(position) {
            code.translate_last(codon)
        } else {
            code.translate(codon)
        };
        (!is_hidden).then(|| residue == STOP && !self.read_through.contains(&position))
    }

    /// The ORF that has most of the reference in frame. A start codon is sought up to `reach` nucleotides into the
    /// reference, and up to `lead` before the place where the reference would start.
    pub fn best_orf(&self, reach: usize, lead: usize) -> Option<Orf> {
        // For each frame, the end of the current open stretch; and for each stretch's end, its aligned codons.
        let (mut ends, mut members) = ([0; 3], BTreeMap::<usize, Vec<Codon>>::new());
        let is_open =
            |position: usize| position + 3 <= self.bases.len() && self.is_stop_at(position) != Some(true);
        for &codon in &self.codons {
            let end = &mut ends[codon[1] % 3];
            if *end <= codon[1] {
                *end = (codon[1]..).step_by(3).find(|&position| !is_open(position))? + 3;
            }
            members.entry(*end).or_default().push(codon);
        }
        let mut codons = members.into_values().rev().max_by_key(Vec::len)?;
        // A stop that faces a sense codon is no part of what is kept.
        let gene = &self.changes.gene;
        codons.pop_if(|last| !(is_open(last[1]) || (gene.has_stop && last[0] + 3 == gene.bases.len())));
        let (first, last) = (*codons.first()?, *codons.last()?);
        let ((start, head), (end, tail)) = (self.find_start(&codons, reach, lead), self.find_stop(last));
        let aligned = self.codons.iter().filter(|codon| (first[0]..=last[0]).contains(&codon[0])).count();
        Some(Orf {
            span: Span { start: self.in_query(start), end: self.in_query(end) },
            ends: [head, tail],
            shifted: 3 * (aligned - codons.len()),
            core: Span { start: self.in_query(first[1].max(start)), end: self.in_query(last[1] + 3) },
        })
    }

    /// The start of the gene if all lesions were mended: that of the open stretch in which the alignment starts.
    pub fn outer_span(&self, lead: usize) -> Option<(Span<SplicedPos>, [bool; 2])> {
        let ((start, head), (end, tail)) =
            (self.find_start(self.codons.get(..1)?, 0, lead), self.find_stop(*self.codons.last()?));
        Some((Span { start: self.in_query(start), end: self.in_query(end) }, [head.is_found, tail.is_found]))
    }

    fn find_start(&self, codons: &[Codon], reach: usize, lead: usize) -> (usize, OrfEnd) {
        let (gene, [a, b]) = (&self.changes.gene, codons[0]);
        let upstream =
            (1..=b / 3).map(|steps| b - 3 * steps).take_while(|&at| self.is_stop_at(at) == Some(false));
        let limit = upstream.clone().last().unwrap_or(b);
        let is_hidden = limit < 3 || self.is_stop_at(limit - 3).is_none();
        let before = upstream.take_while(|&at| b - at <= a + lead).map(|at| [a, at]);
        // An insertion's codons may start the gene too.
        let within = (b..=codons[codons.len() - 1][1])
            .step_by(3)
            .map(|at| [codons[codons.partition_point(|codon| codon[1] < at)][0], at]);
        let candidates = before.chain(within.take_while(|&[lost, at]| lost <= reach || at == b));
        let costs =
            candidates.filter_map(|[lost, at]| Some((self.start_cost(at, (at + a).abs_diff(b))?, at, lost)));
        let runs_off = is_hidden && b - limit + 3 <= a;
        match costs.min().filter(|_| (gene.has_start || a > 0) && !runs_off) {
            Some((_, start, lost)) => {
                (start, OrfEnd { is_found: true, is_hidden: false, lost, own: b.saturating_sub(start) })
            }
            None if runs_off => (limit, OrfEnd { is_found: false, is_hidden, lost: a, own: b - limit }),
            None => (b, OrfEnd { is_found: false, is_hidden: is_hidden && gene.has_start, lost: a, own: 0 }),
        }
    }

    /// How unlikely a start is at some distance from the reference's; none if the codon is no start.
    fn start_cost(&self, position: usize, distance: usize) -> Option<usize> {
        let (codon, gene) = (self.bases[position..].first_chunk()?, &self.changes.gene);
        // Code 1 has rare starts too, but a gene that has changed to one has mostly lost its start.
        let is_allowed = gene.code.is_start(codon) && (gene.code.id != 1 || codon == b"ATG");
        match STARTS.iter().find(|start| start.0 == codon) {
            // An ambiguous letter is no evidence against the reference's own start.
            _ if distance == 0 && gene.has_start => {
                let is_own = codon.iter().zip(gene.bases).all(|(&new, &old)| !differs(old, new));
                (is_own || gene.code.is_start(codon)).then_some(0)
            }
            Some((_, rarity)) if is_allowed => Some(distance + rarity),
            _ => None,
        }
    }

    fn find_stop(&self, [a, b]: Codon) -> (usize, OrfEnd) {
        let gene = &self.changes.gene;
        let (lost, aligned_end) = (gene.bases.len() - a - 3, b + 3);
        let limit = (b..).step_by(3).find(|&position| self.is_stop_at(position) != Some(false)).unwrap_or(b);
        let is_found = self.is_stop_at(limit).is_some();
        // A reference that ends without a stop is a fragment or a peptide, or gets its stop from the poly(A) tail. A
        // protein that starts with M is most likely whole.
        let is_whole = gene.has_stop || (gene.is_protein() && gene.has_start);
        if !is_whole && lost < 3 && limit != aligned_end {
            return (
                (aligned_end + lost).min(self.bases.len()),
                OrfEnd { is_found: false, is_hidden: false, lost: 0, own: 0 },
            );
        }
        let end = if is_found { limit + 3 } else { limit.max(aligned_end) };
        let is_hidden = !is_found && (gene.has_stop || end - aligned_end + 3 <= lost);
        (end, OrfEnd { is_found, is_hidden, lost, own: end - aligned_end })
    }
}
