//! Names changes in HGVS notation. `docs/lesions.md` lists where these names depart from HGVS.

use std::borrow::Cow;
use std::ops::Range;

use super::change::{Change, Edit, Effect};
use super::effect::meanings;
use super::list::Changes;
use crate::alignment::Side;
use crate::seq::{STOP, UNKNOWN};

/// One change's kind, and its HGVS names at the nucleotide and protein levels.
#[derive(Debug, Clone, Default, PartialEq, Eq, serde::Serialize)]
pub struct Mutation {
    pub kind: &'static str,
    pub nucleotide: String,
    pub protein: String,
}

/// A range of the reference's codons, and the residues that the query has in their place.
struct Replacement {
    codons: Range<usize>,
    new: Vec<u8>,
}

fn text(letters: &[u8]) -> Cow<'_, str> {
    String::from_utf8_lossy(letters)
}

/// A span in HGVS form, counted from 1: `7` or `7_9`.
fn positions(span: &Range<usize>) -> String {
    if span.len() == 1 { span.end.to_string() } else { format!("{}_{}", span.start + 1, span.end) }
}

impl Changes<'_> {
    /// The names of the changes whose effect is known and that the annotation does not explain.
    pub fn mutations(&self) -> Vec<Mutation> {
        let known = (0..self.list.len()).filter(|&index| {
            !matches!(self.list[index].effect, Effect::Unknown | Effect::ExonHidden | Effect::Slip)
        });
        known.map(|index| self.mutation(index)).collect()
    }

    /// Names the change at `index` in the list. The name never refers to a position that a neighbouring change alters.
    pub fn mutation(&self, index: usize) -> Mutation {
        let (change, earlier) = (&self.list[index], self.list[..index].last());
        let aligned = self.gene.codons_within(&self.span(Side::A));
        let unchanged = earlier.map_or(aligned.start, |earlier| earlier.codons.end)
            ..self.list.get(index + 1).map_or(aligned.end, |later| later.codons.start);
        Mutation {
            kind: change.effect.name(),
            nucleotide: self.in_nucleotides(&change.edit, earlier.map_or(0, |earlier| earlier.edit.lost.end)),
            protein: match &change.gap {
                None => self.substitution(change),
                Some(gap) if gap.shifts_frame() => self.frameshift(change, gap),
                Some(_) => self.in_frame(change, unchanged),
            },
        }
    }

    /// The first codon whose residue a change alters.
    pub fn first_altered(&self, change: &Change) -> usize {
        match &change.gap {
            None => change.codons.start,
            Some(gap) if gap.shifts_frame() => self.first_shifted(change, gap).0,
            Some(_) => self.replacement(change).codons.start,
        }
    }

    fn in_nucleotides(&self, Edit { lost, gained }: &Edit, unchanged_from: usize) -> String {
        let (reference, gained) = (self.gene.bases, &self.query[gained.clone()]);
        match (lost.len(), gained) {
            _ if self.gene.is_protein() => ".".into(),
            (_, []) => format!("c.{}del", positions(lost)),
            (0, _) if reference[unchanged_from..lost.start].ends_with(gained) => {
                format!("c.{}dup", positions(&(lost.start - gained.len()..lost.start)))
            }
            (0, _) => format!("c.{}_{}ins{}", lost.start, lost.start + 1, text(gained)),
            (1, &[new]) => format!("c.{}{}>{}", lost.end, char::from(reference[lost.start]), char::from(new)),
            _ => format!("c.{}delins{}", positions(lost), text(gained)),
        }
    }

    /// One of the reference's amino acids with its number, as in K65.
    fn numbered(&self, codon: usize) -> String {
        format!("{}{}", char::from(self.gene.residue(codon)), self.gene.number(codon))
    }

    /// A range of the reference's amino acids with their numbers, as in `K65_L68`.
    fn stretch(&self, codons: &Range<usize>) -> String {
        let first = self.numbered(codons.start);
        if codons.len() == 1 { first } else { format!("{first}_{}", self.numbered(codons.end - 1)) }
    }

    fn substitution(&self, change: &Change) -> String {
        let (codon, triplet) = (change.codons.start, self.facing(change.codons.start));
        let new = match meanings(&self.gene, codon, triplet) {
            new if change.effect == Effect::StartLost && new == [STOP] => b"?".to_vec(),
            new if new.len() > 1 && triplet.contains(&b'N') => vec![UNKNOWN],
            new => new,
        };
        format!("{}{}", self.numbered(codon), text(&new))
    }

    /// The first codon whose amino acid this frameshift alone would alter, and the new amino acid.
    fn first_shifted(&self, change: &Change, gap: &Edit) -> (usize, u8) {
        let (gene, mut letters) = (&self.gene, self.letters(change));
        letters.extend(&gene.bases[gene.start_of(change.codons.end).max(gap.lost.end)..]);
        let shifted = letters.as_chunks().0.iter().zip(change.codons.start..gene.codon_count());
        let mut residues = shifted.map(|(triplet, codon)| (codon, gene.translate_at(codon, triplet)));
        residues.find(|&(codon, new)| new != gene.residue(codon)).unwrap_or((change.codons.start, UNKNOWN))
    }

    fn frameshift(&self, change: &Change, gap: &Edit) -> String {
        let (codon, new) = self.first_shifted(change, gap);
        format!("{}{}", self.numbered(codon), if new == STOP { "*" } else { "fs" })
    }

    /// An in-frame change, trimmed of the residues that are unchanged at either end. Trimming leaves a reference
    /// residue on each side of an insertion, since the insertion's name needs both.
    fn replacement(&self, change: &Change) -> Replacement {
        let (gene, mut codons, residues) = (&self.gene, change.codons.clone(), self.residues(change));
        let mut new = &residues[..];
        while codons.start < codons.end.min(gene.codon_count() - 1)
            && new.first() == Some(&gene.residue(codons.start))
        {
            (codons.start, new) = (codons.start + 1, &new[1..]);
        }
        while codons.start.max(1) < codons.end && new.last() == Some(&gene.residue(codons.end - 1)) {
            (codons.end, new) = (codons.end - 1, &new[..new.len() - 1]);
        }
        let stop = new.iter().position(|&residue| residue == STOP).filter(|_| change.is_interruption);
        Replacement { codons, new: stop.map_or(new, |stop| &new[..=stop]).to_vec() }
    }

    /// Shifts a deletion or an insertion along a repeat toward the C terminus, no further than the codon `limit`.
    fn slid(&self, Replacement { mut codons, mut new }: Replacement, limit: usize) -> Replacement {
        let limit = limit.min(self.gene.codon_count() - 1);
        while codons.is_empty() != new.is_empty() && codons.end < limit {
            if new.first().copied().unwrap_or(self.gene.residue(codons.start))
                != self.gene.residue(codons.end)
            {
                break;
            }
            codons = codons.start + 1..codons.end + 1;
            let turn = new.len().min(1);
            new.rotate_left(turn);
        }
        Replacement { codons, new }
    }

    fn in_frame(&self, change: &Change, unchanged: Range<usize>) -> String {
        let limit = if change.effect == Effect::Stop { 0 } else { unchanged.end };
        let Replacement { codons, new } = self.slid(self.replacement(change), limit);
        let repeated = codons.start.saturating_sub(new.len()).max(unchanged.start)..codons.start;
        match (codons.len(), new.len()) {
            (0, 0) => format!("{}=", self.stretch(&change.codons)),
            (0, _) if repeated.clone().map(|codon| self.gene.residue(codon)).eq(new.iter().copied()) => {
                format!("{}dup", self.stretch(&repeated))
            }
            (0, _) => format!("{}ins{}", self.stretch(&(codons.start - 1..codons.start + 1)), text(&new)),
            (_, 0) => format!("{}del", self.stretch(&codons)),
            (1, 1) => format!("{}{}", self.stretch(&codons), text(&new)),
            _ => format!("{}delins{}", self.stretch(&codons), text(&new)),
        }
    }
}
