//! The changes that may break a gene, and where a gene breaks off.

use std::fmt;

use super::effect::Effect;
use super::list::Changes;
use crate::alignment::Side;

/// A query goes on past an alignment if it has this many more known nucleotides, or all that the reference has.
const GOES_ON: usize = 30;

/// Harm to a gene.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Lesion {
    /// The word in the output.
    pub kind: &'static str,
    /// The first codon that it harms, as users count.
    pub codon: usize,
    /// The number of the reference's nucleotides before that codon.
    pub position: usize,
    /// Its place in the list of changes, if it is one.
    pub change: Option<usize>,
}

impl Lesion {
    /// The kinds that are no change of a codon.
    pub const TRUNCATION: &str = "truncation";
    pub const SPLICE_SITE: &str = "splice_site";
}

impl fmt::Display for Lesion {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        write!(out, "{}:{}", self.kind, self.codon)
    }
}

impl Changes<'_> {
    /// A lesion that first harms this codon, counted from 0.
    pub fn lesion(&self, kind: &'static str, codon: usize, change: Option<usize>) -> Lesion {
        Lesion { kind, codon: self.gene.number(codon).max(1), position: self.gene.start_of(codon), change }
    }

    /// The lesions in the order of their changes.
    pub fn lesions(&self) -> Vec<Lesion> {
        let of_changes = self.list.iter().enumerate().filter_map(|(index, change)| {
            let kind = match change.effect {
                _ if change.is_interruption => "interruption",
                Effect::Frameshift
                | Effect::Stop
                | Effect::StartLost
                | Effect::StopLost
                | Effect::ExonLost => change.effect.name(),
                _ => return None,
            };
            Some(self.lesion(kind, self.first_altered(change), Some(index)))
        });
        let [head, tail] =
            self.truncations().map(|codon| codon.map(|codon| self.lesion(Lesion::TRUNCATION, codon, None)));
        head.into_iter().chain(of_changes).chain(tail).collect()
    }

    /// The share of the reference before the first of these lesions.
    pub fn unharmed(&self, lesions: &[Lesion]) -> f64 {
        let first = lesions.iter().map(|lesion| lesion.position).min();
        first.map_or(1.0, |position| position as f64 / self.gene.bases.len() as f64)
    }

    /// At each end, the first codon that is missing, if the query goes on without it.
    fn truncations(&self) -> [Option<usize>; 2] {
        let (covered, aligned) = (self.span(Side::A), self.span(Side::B));
        let goes_on = |missing: usize, flank: &mut dyn Iterator<Item = &u8>| {
            missing >= 3
                && flank.take(GOES_ON).take_while(|&&letter| letter != b'N').count() >= missing.min(GOES_ON)
        };
        [
            goes_on(covered.start, &mut self.query[..aligned.start].iter().rev()).then_some(0),
            goes_on(self.gene.bases.len() - covered.end, &mut self.query[aligned.end..].iter())
                .then(|| self.gene.codon_of(covered.end)),
        ]
    }
}
