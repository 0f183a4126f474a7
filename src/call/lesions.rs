//! The lesions of an alignment: everything in it that may break a gene. The list is the same whichever policy reads it.

use std::fmt;

use super::params::{GOES_ON, JUNCTION_SLACK, LARGE_DELETION, SHORTEST_EXON, TOLERANCE, UNALIGNED_GROWTH};
use crate::alignment::Side;
use crate::changes::{Changes, Effect, unknown};
use crate::coord::{RefPos, Span, SplicedPos, StrandPos};
use crate::map::{Mapping, Transcript, are_canonical};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    Frameshift,
    Stop,
    Interruption,
    Deletion,
    StartLost,
    StopLost,
    Truncation,
    ExonLost,
    SpliceSite,
}

impl Kind {
    /// The word in the output.
    pub fn name(self) -> &'static str {
        [
            "frameshift",
            "stop",
            "interruption",
            "deletion",
            "start_lost",
            "stop_lost",
            "truncation",
            "exon_lost",
            "splice_site",
        ][self as usize]
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Lesion {
    pub kind: Kind,
    /// The first codon that it harms, as users count, and where that codon starts.
    pub codon: usize,
    pub on_reference: RefPos,
    /// The query's first nucleotide in it, or the first after it if the query has lost nucleotides.
    pub on_query: SplicedPos,
    /// The nucleotides that are inserted, lost or changed.
    pub length: usize,
    /// Its index in the list of changes, if it is a change.
    pub change: Option<usize>,
    /// Whether it counts toward the status. The policy sets this.
    pub is_counted: bool,
}

impl Lesion {
    /// Whether the reference's frame cannot be read through it.
    pub fn breaks_frame(&self) -> bool {
        match self.kind {
            Kind::Frameshift | Kind::Stop | Kind::Interruption => true,
            Kind::ExonLost => !self.length.is_multiple_of(3),
            _ => false,
        }
    }

    /// Whether it is the truncation of a gene's start.
    pub fn is_missing_start(&self) -> bool {
        self.kind == Kind::Truncation && self.on_reference == RefPos(0)
    }
}

impl fmt::Display for Lesion {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        write!(out, "{}:{}", self.kind.name(), self.codon)
    }
}

/// An intron that was taken out of the query.
#[derive(Debug, Clone, Copy)]
pub struct SpliceJunction {
    pub position: SplicedPos,
    pub length: usize,
    /// The intron's first two nucleotides, and its last two.
    pub sites: [[u8; 2]; 2],
    /// Whether the intron has a run of N, which may hide an exon.
    pub has_gap: bool,
}

impl SpliceJunction {
    /// The junctions of a transcript that was cut from this strand, which may be a circle.
    pub fn all_of(transcript: &Transcript, strand: &[u8]) -> Vec<SpliceJunction> {
        let junction = |(position, intron): (SplicedPos, Span<StrandPos>)| {
            let sites =
                [intron.start.0, intron.end.0 - 2].map(|at| [at, at + 1].map(|at| strand[at % strand.len()]));
            let has_gap = intron.end.0 <= strand.len() && unknown::is_near(strand, intron.range());
            SpliceJunction { position, length: intron.len(), sites, has_gap }
        };
        transcript.introns().map(junction).collect()
    }
}

/// Gives each loss of codons at a splice junction the effect of a lost exon, or of an exon that cannot be seen.
pub fn mark_lost_exons(changes: &mut Changes, junctions: &[SpliceJunction]) {
    let gene = changes.gene;
    for junction in junctions {
        let at_junction = changes.list.iter_mut().filter_map(|change| {
            let (gap, position) = (change.gap.clone()?, junction.position.0);
            let is_near =
                gap.gained.start <= position + JUNCTION_SLACK && position <= gap.gained.end + JUNCTION_SLACK;
            (is_near && gap.lost.len() >= gap.gained.len() + SHORTEST_EXON).then_some((gap.lost, change))
        });
        if let Some((lost, change)) = at_junction.max_by_key(|found| found.0.len()) {
            let is_hidden = junction.has_gap
                || 2 * gene.known_nucleotides(lost.clone()) < lost.len()
                || gene.known_nucleotides(lost) < SHORTEST_EXON;
            (change.effect, change.is_interruption) =
                (if is_hidden { Effect::ExonHidden } else { Effect::ExonLost }, false);
        }
    }
}

/// All lesions, in the order of the reference.
pub fn find_lesions(changes: &Changes, mapping: &Mapping, junctions: &[SpliceJunction]) -> Vec<Lesion> {
    let gene = &changes.gene;
    let lesion = |kind, codon: usize, on_query: usize, length, change| Lesion {
        kind,
        codon: gene.number(codon).max(1),
        on_reference: RefPos(gene.start_of(codon)),
        on_query: SplicedPos(on_query),
        length,
        change,
        is_counted: false,
    };
    let of_changes = changes.list.iter().enumerate().filter_map(|(index, change)| {
        let length = change.gap.as_ref().map_or(3, |gap| gap.lost.len().abs_diff(gap.gained.len()));
        let kind = match change.effect {
            _ if change.is_interruption => Kind::Interruption,
            Effect::Frameshift => Kind::Frameshift,
            Effect::Stop => Kind::Stop,
            Effect::StartLost => Kind::StartLost,
            Effect::StopLost => Kind::StopLost,
            Effect::ExonLost => Kind::ExonLost,
            Effect::Deletion if is_large_deletion(changes, index) => Kind::Deletion,
            _ => return None,
        };
        let codon_start = || change.edit.gained.start.saturating_sub(gene.phase(change.edit.lost.start));
        let on_query = change.gap.as_ref().map_or_else(codon_start, |gap| gap.gained.start);
        Some(lesion(kind, changes.first_altered(change), on_query, length, Some(index)))
    });
    let of_sites = junctions.iter().filter_map(|junction| {
        let position = changes.reference_position(junction.position.0)?;
        let known = gene.coding.junctions.iter().find(|known| known.position.abs_diff(position) <= 2)?;
        let is_broken = are_canonical(known.sites) && !are_canonical(junction.sites);
        is_broken
            .then(|| lesion(Kind::SpliceSite, gene.codon_of(known.position), junction.position.0, 2, None))
    });
    // In a far relative, a stretch that does not match has only diverged. In a close one it has been replaced.
    let may_diverge = LARGE_DELETION.max(TOLERANCE * (1.0 + UNALIGNED_GROWTH * mapping.divergence));
    let of_replacements = mapping.transcript.unmatched.iter().filter_map(|span| {
        let length = gene.known_nucleotides(span.range());
        let block = changes.blocks.iter().rfind(|block| block.start[Side::A] <= span.start.0)?;
        let on_query = block.at(block.length.min(span.start.0 - block.start[Side::A]))[Side::B];
        (length as f64 > may_diverge * gene.bases.len() as f64)
            .then(|| lesion(Kind::Deletion, gene.codon_of(span.start.0), on_query, length, None))
    });
    let (covered, aligned) = (changes.span(Side::A), changes.span(Side::B));
    let goes_on = |missing: usize, flank: &mut dyn Iterator<Item = &u8>| {
        missing >= 3
            && flank.take(GOES_ON).take_while(|&&letter| letter != b'N').count() >= missing.min(GOES_ON)
    };
    let [head, tail] =
        [0..covered.start, covered.end..gene.bases.len()].map(|missing| gene.known_nucleotides(missing));
    let truncations = [
        goes_on(head, &mut changes.query[..aligned.start].iter().rev())
            .then(|| lesion(Kind::Truncation, 0, aligned.start, covered.start, None)),
        goes_on(tail, &mut changes.query[aligned.end..].iter()).then(|| {
            lesion(
                Kind::Truncation,
                gene.codon_of(covered.end),
                aligned.end - 1,
                gene.bases.len() - covered.end,
                None,
            )
        }),
    ];
    let [head, tail] = truncations;
    let mut lesions = Vec::from_iter(head.into_iter().chain(of_changes).chain(of_sites).chain(tail));
    for replaced in of_replacements {
        let span = Span::new(replaced.on_reference, replaced.length);
        let holds_most = |index: usize| {
            let lost = &changes.list[index].edit.lost;
            2 * span.overlap(Span::new(RefPos(lost.start), lost.len())) > span.len()
        };
        if !lesions.iter().filter_map(|other| other.change).any(holds_most) {
            lesions.push(replaced);
        }
    }
    lesions.sort_by_key(|lesion| lesion.on_reference);
    lesions
}

/// Whether a change is a loss in frame that is large enough to be a lesion.
pub fn is_large_deletion(changes: &Changes, index: usize) -> bool {
    let change = &changes.list[index];
    change.gap.as_ref().filter(|_| change.effect == Effect::Deletion).is_some_and(|gap| {
        let lost = changes.gene.known_nucleotides(gap.lost.clone()).saturating_sub(gap.gained.len());
        lost as f64 > LARGE_DELETION * changes.gene.bases.len() as f64
    })
}
