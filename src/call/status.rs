//! The two policies that read a list of lesions and give a status. Neither changes the list: a policy only marks the
//! lesions that count.

use super::lesions::{Kind, Lesion};
use super::orf::{Orf, OrfEnd};
use super::params::{
    ABSENT_GROWTH, LARGE_DELETION, LEAST_ALIGNED, LEAST_TOLERATED, MOST_DIVERGED_EXON, UNALIGNED_GROWTH,
};
use crate::alignment::{Block, Side};
use crate::changes::{Change, Changes, Edit, Effect, unknown};

/// What a reference is found to be.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, clap::ValueEnum)]
pub enum Status {
    /// The gene has no lesion that breaks it
    Intact,
    /// A lesion, such as a frameshift or a premature stop, breaks the gene
    Disrupted,
    /// No lesion breaks the gene, but part of it cannot be seen, for example at the end of a contig
    Partial,
    /// No ortholog of the gene was found
    Missing,
}

impl Status {
    pub const NAMES: [&str; 4] = ["intact", "disrupted", "partial", "missing"];

    /// The word in the output.
    pub fn name(self) -> &'static str {
        Self::NAMES[self as usize]
    }
}

/// The policy of `scan`: every frameshift and every premature stop counts, wherever it lies, and nothing else does.
pub fn judge_strictly(lesions: &mut [Lesion]) -> Status {
    for lesion in lesions.iter_mut() {
        lesion.is_counted = matches!(lesion.kind, Kind::Frameshift | Kind::Stop | Kind::Interruption);
    }
    if lesions.iter().any(|lesion| lesion.is_counted) { Status::Disrupted } else { Status::Intact }
}

/// Why a gene without a lesion that counts is not known to be whole.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Doubt {
    /// The sequence ends, in the gene or within an intron's reach of it.
    ContigEnd,
    /// A run of N hides a part of it.
    RunOfN,
    /// The reference has X or N where a part of the gene should be.
    UnknownReference,
    /// An end of a close relative was not found, and may lie in an exon that is too short or too far off to be found.
    EndNotFound,
    /// A part of it was not found, and may only have diverged.
    Diverged,
}

/// The policy of `annotate`: a gene is intact if an ORF holds nearly all of the reference.
///
/// Orthologs often start and stop a few codons apart, and far relatives more so. So the less a gene is like its
/// reference, the more of that reference it may lack.
pub struct Tolerant<'a> {
    pub changes: &'a Changes<'a>,
    /// The fraction at each end in which a lesion is forgiven.
    pub tolerance: f64,
    /// The share of the aligned amino acids that differ.
    pub divergence: f64,
    /// Whether an exon may lie beyond the alignment, and have been missed.
    pub may_lack_exons: bool,
    /// What may hide such an exon, beyond each end.
    pub hiding: [Option<Doubt>; 2],
    /// Whether the ORF's own hidden ends are those of the sequence.
    pub at_contig_end: [bool; 2],
}

/// What one end of a gene says.
#[derive(Clone, Copy, PartialEq)]
enum EndVerdict {
    Whole,
    Doubtful(Doubt),
    Broken,
}

impl Tolerant<'_> {
    /// The nucleotides at each end in which a frameshift or a stop is forgiven.
    pub fn forgiven(&self) -> usize {
        let least = if self.tolerance > 0.0 { LEAST_TOLERATED } else { 0 };
        least.max((self.tolerance * self.changes.gene.bases.len() as f64) as usize)
    }

    /// The nucleotides of each end that this gene may lack.
    pub fn may_lack(&self) -> usize {
        self.allowance(ABSENT_GROWTH)
    }

    /// What is forgiven between identical genes, grown with this gene's divergence.
    fn allowance(&self, growth: f64) -> usize {
        (self.forgiven() as f64 * (1.0 + growth * self.divergence)) as usize
    }

    /// Marks the lesions that count. The doubt is none if the gene is known to be whole.
    pub fn judge(&self, orf: &Orf, lesions: &mut [Lesion]) -> (Status, Option<Doubt>) {
        let ends = [0, 1].map(|side| {
            let beyond = Vec::from_iter(lesions.iter().filter(|lesion| side_of(lesion, orf) == Some(side)));
            self.judge_end(side, orf.ends[side], &beyond)
        });
        let is_loss = |lesion: &Lesion| matches!(lesion.kind, Kind::Deletion | Kind::ExonLost);
        let lost: usize = lesions.iter().filter(|lesion| is_loss(lesion)).map(|lesion| lesion.length).sum();
        let lacks_much =
            lost > self.may_lack() && lost as f64 > LARGE_DELETION * self.changes.gene.bases.len() as f64;
        let is_shifted = orf.shifted > self.may_lack();
        for lesion in lesions.iter_mut() {
            lesion.is_counted = match (side_of(lesion, orf), lesion.kind) {
                _ if lacks_much && is_loss(lesion) => true,
                (None, Kind::SpliceSite) => true,
                (None, _) => is_shifted && self.surely_breaks_frame(lesion),
                (Some(side), Kind::Truncation | Kind::StartLost | Kind::SpliceSite) => {
                    ends[side] == EndVerdict::Broken
                }
                (Some(side), _) => ends[side] == EndVerdict::Broken && lesion.breaks_frame(),
            };
        }
        let of_ends = ends.iter().filter_map(|end| match *end {
            EndVerdict::Whole => None,
            EndVerdict::Doubtful(doubt) => Some(doubt),
            EndVerdict::Broken => Some(Doubt::Diverged),
        });
        let doubts =
            self.inner_doubt().into_iter().chain(of_ends).chain(is_shifted.then_some(Doubt::Diverged));
        // A gap in the assembly explains a short alignment better than divergence does.
        match doubts.min_by_key(|&doubt| doubt == Doubt::Diverged) {
            _ if lesions.iter().any(|lesion| lesion.is_counted) => (Status::Disrupted, None),
            Some(doubt) => (Status::Partial, Some(doubt)),
            None => (Status::Intact, None),
        }
    }

    /// An exon of a far relative may have been missed, so its absence is no evidence.
    fn surely_breaks_frame(&self, lesion: &Lesion) -> bool {
        lesion.breaks_frame() && (lesion.kind != Kind::ExonLost || self.divergence <= MOST_DIVERGED_EXON)
    }

    /// The verdict on one end of the ORF, given the lesions beyond that end. Side 0 is the start.
    fn judge_end(&self, side: usize, end: OrfEnd, beyond: &[&Lesion]) -> EndVerdict {
        let gene = &self.changes.gene;
        let breaks = || beyond.iter().filter(|lesion| lesion.breaks_frame());
        let is_near_end = |lesion: &&Lesion| {
            [lesion.on_reference.0, gene.bases.len() - lesion.on_reference.0][side] <= self.forgiven()
        };
        let ends_well = end.lost <= self.may_lack() && (end.is_found || end.is_hidden || !gene.has_start);
        if breaks().next().is_none() {
            self.judge_unaligned_end(side, end, beyond)
        } else if ends_well && breaks().all(is_near_end) {
            EndVerdict::Whole
        } else if breaks().any(|lesion| self.surely_breaks_frame(lesion)) {
            EndVerdict::Broken
        } else {
            EndVerdict::Doubtful(Doubt::Diverged)
        }
    }

    /// The verdict on an end beyond which no frameshift and no stop lies.
    fn judge_unaligned_end(&self, side: usize, end: OrfEnd, beyond: &[&Lesion]) -> EndVerdict {
        let gene = &self.changes.gene;
        let length = gene.bases.len();
        let unaligned =
            gene.known_nucleotides(if side == 0 { 0..end.lost } else { length - end.lost..length });
        // Codons that are open but not aligned may only have diverged, and in a far relative they mostly have.
        let absent = unaligned.saturating_sub(end.own);
        let is_long_enough = absent <= self.may_lack() && unaligned <= self.allowance(UNALIGNED_GROWTH);
        // A first exon of a few codons cannot be found by homology.
        let has_lost_start = beyond.iter().any(|lesion| lesion.kind == Kind::StartLost)
            && self.divergence <= MOST_DIVERGED_EXON;
        let may_start =
            side == 1 || !gene.has_start || end.is_found || (self.may_lack_exons && !has_lost_start);
        let may_be_unfound = self.may_lack_exons && (is_long_enough || unaligned < self.may_lack());
        match self.hiding[side] {
            _ if end.is_hidden && (absent > 0 || !end.is_found) => {
                EndVerdict::Doubtful(if self.at_contig_end[side] { Doubt::ContigEnd } else { Doubt::RunOfN })
            }
            _ if is_long_enough && may_start => EndVerdict::Whole,
            Some(doubt) if absent > LEAST_TOLERATED => EndVerdict::Doubtful(doubt),
            _ if may_be_unfound && self.divergence <= MOST_DIVERGED_EXON => {
                EndVerdict::Doubtful(Doubt::EndNotFound)
            }
            _ if beyond.is_empty() || may_be_unfound => EndVerdict::Doubtful(Doubt::Diverged),
            _ => EndVerdict::Broken,
        }
    }

    /// What hides a part between the ends, if anything does.
    fn inner_doubt(&self) -> Option<Doubt> {
        let changes = self.changes;
        let is_unknown = |change: &&Change| matches!(change.effect, Effect::Unknown | Effect::ExonHidden);
        let hides = |gap: &Edit| {
            gap.shifts_frame() || 2 * changes.gene.known_nucleotides(gap.lost.clone()) > gap.lost.len()
        };
        let has_hidden_gap =
            changes.list.iter().filter(is_unknown).filter_map(|change| change.gap.as_ref()).any(hides);
        let has_run = !unknown::runs(changes.query, changes.span(Side::B)).is_empty();
        // Two motifs with unrelated sequence between them do not show that a gene is whole, nor does one domain.
        let [spanned, whole] = [changes.span(Side::A), 0..changes.gene.bases.len()]
            .map(|own| changes.gene.known_nucleotides(own));
        let paired = Block::paired(&changes.blocks);
        match has_run || has_hidden_gap {
            true => Some(if whole < changes.gene.bases.len() && !has_run {
                Doubt::UnknownReference
            } else {
                Doubt::RunOfN
            }),
            false => (2 * paired < spanned || (paired as f64) < LEAST_ALIGNED * whole as f64)
                .then_some(Doubt::Diverged),
        }
    }
}

/// The end of an ORF beyond which a lesion lies; none if the lesion lies inside.
fn side_of(lesion: &Lesion, Orf { core, .. }: &Orf) -> Option<usize> {
    match lesion.kind {
        Kind::Truncation => Some(usize::from(!lesion.is_missing_start())),
        Kind::StartLost => Some(0),
        Kind::StopLost => Some(1),
        _ if lesion.on_query < core.start || (lesion.on_query == core.start && lesion.breaks_frame()) => {
            Some(0)
        }
        _ => (lesion.on_query + lesion.length.clamp(1, 3) > core.end).then_some(1),
    }
}
