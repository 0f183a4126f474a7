//! Lesions as the formats of `scan` and `annotate` give them.

use serde::Serialize;

use crate::call::{Hit, Kind, Lesion};

/// An HGVS name spells out at most this many inserted nucleotides or residues.
const LONGEST_SPELLED: usize = 30;

/// The columns that describe one lesion.
#[derive(Default, Serialize)]
pub struct LesionRecord {
    kind: &'static str,
    codon: usize,
    length: usize,
    nucleotide: Option<String>,
    protein: Option<String>,
    /// In the query or the genome, on its forward strand.
    position: usize,
    counted: bool,
}

impl LesionRecord {
    pub fn new(hit: &Hit, lesion: &Lesion, position: usize) -> LesionRecord {
        let [nucleotide, protein] = hgvs_names(hit, lesion);
        let &Lesion { kind, codon, length, is_counted, .. } = lesion;
        LesionRecord { kind: kind.name(), codon, length, nucleotide, protein, position, counted: is_counted }
    }
}

/// A lesion's names for the CDS and for the protein. A long insertion is given by its length, as in `insN[1300]`.
fn hgvs_names(hit: &Hit, lesion: &Lesion) -> [Option<String>; 2] {
    let Some(mutation) = lesion.change.map(|index| hit.changes.mutation(index)) else { return [None, None] };
    let shortened = |name: String, unknown: char| match name.split_once("ins") {
        Some((place, letters)) if letters.len() > LONGEST_SPELLED => {
            format!("{place}ins{unknown}[{}]", letters.len())
        }
        _ => name,
    };
    [
        (!hit.changes.gene.is_protein()).then(|| shortened(mutation.nucleotide, 'N')),
        Some(shortened(mutation.protein, 'X')),
    ]
}

/// A hit's lesions as one field, as in `frameshift:44,stop:120`.
pub fn listed(lesions: &[Lesion]) -> Option<String> {
    (!lesions.is_empty()).then(|| Vec::from_iter(lesions.iter().map(Lesion::to_string)).join(","))
}

/// What a lesion is, in a few words.
pub fn described(hit: &Hit, lesion: &Lesion) -> String {
    let edit = lesion.change.map(|index| &hit.changes.list[index].edit);
    let words = match edit {
        None if lesion.kind == Kind::SpliceSite => "the intron here has lost a splice site".into(),
        None if lesion.kind == Kind::Deletion => {
            format!("{} nt of the reference are replaced by an unrelated sequence", lesion.length)
        }
        None => format!("{} nt of the reference are not aligned, though the query goes on", lesion.length),
        Some(edit) if edit.gained.len() <= LONGEST_SPELLED => {
            Vec::from_iter(hgvs_names(hit, lesion).into_iter().flatten()).join(", ")
        }
        Some(edit) if edit.lost.is_empty() => {
            format!("{} nt inserted after c.{}", edit.gained.len(), edit.lost.start)
        }
        Some(edit) => {
            format!("{} nt in the place of c.{}_{}", edit.gained.len(), edit.lost.start + 1, edit.lost.end)
        }
    };
    if lesion.is_counted { words } else { format!("{words} (does not count toward the status)") }
}
