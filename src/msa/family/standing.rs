//! How intact a sequence looks by itself. When two sequences disagree on the frame, the less intact sequence gives way.

use super::Given;
use crate::seq::reading_frame::{has_open_frame, is_whole};
use crate::seq::{GeneticCode, STOP};

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Standing {
    /// Every frame has a stop.
    Stopped,
    /// Some frame has no internal stop.
    Open,
    /// The sequence has a start codon and no stop after it, but ends inside a codon, as mitochondrial genes do.
    Started,
    /// Whole codons from the first nucleotide to the last, with no stop between.
    Whole,
    /// The user has declared the sequence intact, or the sequence is a row of an existing alignment.
    Vouched,
}

/// Whether a sequence is [`Standing::Started`]. It must not end in a stop codon, which would be out of frame and so a
/// sign of a frameshift.
fn is_started(bases: &[u8], code: &GeneticCode) -> bool {
    bases.first_chunk().is_some_and(|first| code.is_start(first))
        && bases.last_chunk::<3>().is_some_and(|last| code.translate(last) != STOP)
        && is_whole(&bases[..bases.len() / 3 * 3], code)
}

impl Standing {
    pub fn of(Given { bases, is_intact, old_row }: Given, code: &GeneticCode) -> Standing {
        match () {
            _ if is_intact || old_row.is_some() => Standing::Vouched,
            _ if is_whole(bases, code) => Standing::Whole,
            _ if is_started(bases, code) => Standing::Started,
            _ if has_open_frame(bases, code) => Standing::Open,
            _ => Standing::Stopped,
        }
    }

    /// Selects the witnesses: the `others` that are trusted on the frame of a sequence with this standing. A witness
    /// must look at least as intact as the sequence, or be `Whole`. If none qualifies, a `Whole` or `Vouched` sequence
    /// gets no witnesses, and any other sequence gets all of `others`.
    pub fn witnesses<T>(self, others: Vec<T>, standing: impl Fn(&T) -> Standing) -> Vec<T> {
        let is_peer = |other: &T| standing(other) >= self.min(Standing::Whole);
        if self < Standing::Whole && !others.iter().any(is_peer) {
            return others;
        }
        others.into_iter().filter(is_peer).collect()
    }
}
