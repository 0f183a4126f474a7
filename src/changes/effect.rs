//! What a change does to the protein.

use std::cmp::Ordering;

use super::change::{Change, Edit, Effect};
use super::list::Changes;
use super::{Gene, unknown};
use crate::alignment::{Block, Side};
use crate::seq::nucleotide::{readings, spelled};
use crate::seq::{STOP, Slip, UNKNOWN};

/// An insertion of at least this many known nucleotides is taken for foreign DNA rather than replication slippage. The
/// smallest mobile elements are about this long.
pub const SHORTEST_INTERRUPTION: usize = 100;
/// How far a gap may lie from an annotated ribosomal slippage site, in nucleotides. Slippery sites are repeats of about
/// half this length.
const SLIP_REACH: usize = 15;

/// A change's effect, and whether it is an interruption.
pub(super) fn of(changes: &Changes, change: &Change) -> (Effect, bool) {
    let Some(gap) = &change.gap else {
        let codon = change.codons.start;
        return (of_substitution(&changes.gene, codon, changes.facing(codon)), false);
    };
    let known = changes.query[gap.gained.clone()].iter().filter(|&&letter| letter != b'N').count();
    let is_long = known >= gap.lost.len() + SHORTEST_INTERRUPTION;
    let effect = match gap.shifts_frame() {
        false => in_frame(changes, change, gap),
        true if is_slip(changes, gap) => Effect::Slip,
        true if is_hidden(changes, gap) && !(is_long && stops_beside_unknown(changes, change)) => {
            Effect::Unknown
        }
        true => Effect::Frameshift,
    };
    (effect, is_long && matches!(effect, Effect::Frameshift | Effect::Stop))
}

/// Every amino acid that a possibly ambiguous triplet may code for at this codon, in alphabetical order with the stop
/// last.
pub(super) fn meanings(gene: &Gene, codon: usize, triplet: [u8; 3]) -> Vec<u8> {
    let mut residues: Vec<_> =
        readings(triplet).map(|number| gene.translate_at(codon, &spelled(number))).collect();
    residues.sort_unstable_by_key(|&letter| (letter == STOP, letter));
    residues.dedup();
    residues
}

fn ends_gene(gene: &Gene, codons_end: usize) -> bool {
    gene.has_stop && codons_end == gene.codon_count()
}

fn loses_start(gene: &Gene, codon: usize, triplet: [u8; 3]) -> bool {
    gene.is_start(codon) && !readings(triplet).any(|number| gene.code.is_start(&spelled(number)))
}

fn of_substitution(gene: &Gene, codon: usize, triplet: [u8; 3]) -> Effect {
    let (old, only) = (gene.residue(codon), [gene.translate_at(codon, &triplet)]);
    let new = if only == [UNKNOWN] { &meanings(gene, codon, triplet)[..] } else { &only };
    match *new {
        _ if loses_start(gene, codon, triplet) => Effect::StartLost,
        _ if new.contains(&old) && (new.len() == 1 || triplet.contains(&b'N')) => Effect::Silent,
        _ if new.contains(&old) => Effect::Missense,
        _ if ends_gene(gene, codon + 1) => Effect::StopLost,
        [STOP] => Effect::Stop,
        _ => Effect::Missense,
    }
}

fn in_frame(changes: &Changes, change: &Change, gap: &Edit) -> Effect {
    let (gene, codons, new) = (&changes.gene, &change.codons, changes.residues(change));
    let old_stops = codons.clone().filter(|&codon| gene.residue(codon) == STOP).count();
    let letters = changes.letters(change);
    let triplets = letters.as_chunks().0;
    let may_stop = || triplets.iter().any(|&triplet| meanings(gene, codons.end - 1, triplet).contains(&STOP));
    match gap.gained.len().cmp(&gap.lost.len()) {
        _ if new.iter().filter(|&&residue| residue == STOP).count() > old_stops => Effect::Stop,
        _ if triplets.first().is_some_and(|&first| loses_start(gene, codons.start, first)) => {
            Effect::StartLost
        }
        _ if ends_gene(gene, codons.end) && !may_stop() => Effect::StopLost,
        Ordering::Less => Effect::Deletion,
        Ordering::Equal => Effect::Missense,
        Ordering::Greater => Effect::Insertion,
    }
}

/// Whether the gap is explained by an annotated ribosomal slip: it is the first gap of the slip's size near the
/// slippery site. A repeat or a substitution may have moved the gap off the site.
fn is_slip(changes: &Changes, gap: &Edit) -> bool {
    let is_near = |slip: &Slip, at: usize| slip.position.abs_diff(at) <= SLIP_REACH;
    changes.gene.coding.slips.iter().any(|slip| {
        let fits = |two: &&[Block]| {
            two[1].diagonal() - two[0].diagonal() == slip.skipped && is_near(slip, two[0].end()[Side::A])
        };
        changes.blocks.windows(2).find(fits).is_some_and(|two| two[0].end()[Side::A] == gap.lost.start)
    })
}

fn is_hidden(changes: &Changes, gap: &Edit) -> bool {
    let next = changes.blocks.partition_point(|block| block.start[Side::A] < gap.lost.end);
    unknown::hides_gap([changes.gene.bases, changes.query], changes.blocks[next - 1], changes.blocks[next])
}

/// Whether the change has a stop codon before its first N or after its last N, where the frame is known.
fn stops_beside_unknown(changes: &Changes, change: &Change) -> bool {
    let letters = changes.letters(change);
    let mut known = letters.split(|&letter| letter == b'N');
    let (head, tail) = (known.next().unwrap_or_default(), known.next_back().unwrap_or_default());
    head.chunks_exact(3).chain(tail.rchunks_exact(3)).any(|codon| changes.gene.code.translate(codon) == STOP)
}
