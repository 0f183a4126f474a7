//! A reference gene and its frame.

use std::sync::Arc;

use crate::changes::Gene;
use crate::seq::nucleotide::spelled;
use crate::seq::reading_frame::internal_stops;
use crate::seq::{Cds, GeneticCode, Record, STOP, Source};

pub struct Reference {
    pub record: Arc<Record>,
    /// The position, 1 to 3, of its first whole codon.
    pub frame: usize,
}

/// A protein as codons of which only the translation is known.
fn as_codons(protein: &Record, code: &GeneticCode) -> Record {
    let stop = (0..64).map(spelled).find(|codon| code.translate(codon) == STOP);
    let codon = |residue: u8| match residue {
        b'U' => *b"TGA",
        b'O' => *b"TAG",
        STOP => stop.unwrap_or(*b"NNN"),
        _ => code.any_codon_of(residue),
    };
    let (mut known, mut record) = ([None; 256], protein.clone());
    let codons = protein
        .bases
        .iter()
        .map(|&residue| *known[usize::from(residue)].get_or_insert_with(|| codon(residue)));
    record.bases = codons.flatten().collect();
    let each = (0..).step_by(3).zip(protein.bases.iter().copied());
    record.coding.recoded = each.filter(|(_, residue)| b"UO".contains(residue)).collect();
    record
}

impl Reference {
    /// In frame 1, unless nothing vouches for that, it has stops, and just one other frame has none.
    pub fn new(record: Arc<Record>, code: &GeneticCode) -> Reference {
        match record.coding.source {
            Source::Protein => return Reference { record: as_codons(&record, code).into(), frame: 1 },
            Source::Annotation => return Reference { record, frame: 1 },
            Source::Plain => {}
        }
        let bases = &record.bases;
        let is_open = |&frame: &usize| internal_stops(Cds::new(bases, frame), code).next().is_none();
        // A short pseudogene may have another ORF by chance.
        let is_whole_gene = bases.starts_with(b"ATG") && Gene::new(Cds::new(bases, 1), code).has_stop;
        let frame = match is_open(&1) || is_whole_gene {
            true => 1,
            false => match Vec::from_iter([2, 3].into_iter().filter(is_open))[..] {
                [only] => only,
                _ => 1,
            },
        };
        Reference { record, frame }
    }

    pub fn gene<'a>(&'a self, code: &'a GeneticCode) -> Gene<'a> {
        Gene::new(self.cds(), code).with(&self.record.coding)
    }

    /// Its length in nucleotides.
    pub fn len(&self) -> usize {
        self.record.bases.len()
    }

    pub fn cds(&self) -> Cds<'_> {
        Cds::new(&self.record.bases, self.frame)
    }
}
