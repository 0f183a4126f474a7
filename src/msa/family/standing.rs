//! How well a sequence reads by itself. Of two that disagree on the frame, the one that reads worse gives way.

use super::Given;
use crate::seq::reading_frame::{has_open_frame, is_whole};
use crate::seq::{GeneticCode, STOP};

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Standing {
    /// Every frame has a stop.
    Stopped,
    /// Some frame has none.
    Open,
    /// It has none from a start codon on, but ends inside a codon, as mitochondrial genes do.
    Started,
    /// Whole codons from the first nucleotide to the last, with no stop between.
    Whole,
    /// The user vouches for it, or for its row.
    Vouched,
}

/// A stop codon at its very end would be out of frame, and tell of a frameshift.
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

    /// Of some others, those whose word on its frame counts: the ones that read as well as it does. Without any,
    /// only whole codons are evidence enough to hear nobody.
    pub fn witnesses<T>(self, others: Vec<T>, standing: impl Fn(&T) -> Standing) -> Vec<T> {
        let is_peer = |other: &T| standing(other) >= self.min(Standing::Whole);
        if self < Standing::Whole && !others.iter().any(is_peer) {
            return others;
        }
        others.into_iter().filter(is_peer).collect()
    }
}
