//! Matches an annotation with the sequences of a genome, one sequence at a time.

use std::collections::{BTreeMap, HashMap};

use anyhow::{Result, bail};

use super::LONGEST_MOLECULE;
use super::feature::{Feature, Molecule};
use super::genes::Gathering;
use super::gff::SequenceRows;
use crate::input::{BadRecord, Content, Lines, ReadOptions, Reader};
use crate::seq::Record;

/// What an annotation says of a sequence.
#[derive(Clone, Copy, Default)]
pub struct Declared {
    pub length: Option<usize>,
    /// A GFF may state the length twice, and one of the two may be out of date.
    pub other_length: Option<usize>,
    pub is_circular: bool,
}

impl Declared {
    fn fits(&self, length: usize) -> bool {
        self.length.is_none_or(|own| own == length) || self.other_length == Some(length)
    }
}

/// The annotation of a sequence that has not been read yet.
pub enum Waiting {
    Features(Declared, Vec<Feature>),
    Rows(Box<SequenceRows>),
}

impl Waiting {
    fn declared(&self) -> Declared {
        match self {
            Waiting::Features(declared, _) => *declared,
            Waiting::Rows(rows) => rows.declared,
        }
    }

    /// Gives the features to `gathering`, with their sequence or with the reason that it cannot be used.
    fn cut(self, name: &str, bases: Result<&[u8], String>, gathering: &mut Gathering) {
        let is_circular = self.declared().is_circular;
        let molecule =
            bases.as_ref().map(|bases| Molecule { name, bases, is_circular }).map_err(String::as_str);
        let features = match self {
            Waiting::Features(_, features) => features,
            Waiting::Rows(rows) => {
                let (features, strays) = rows.into_features(molecule.ok(), gathering.given_code());
                gathering.stray_exons.extend(strays);
                features
            }
        };
        gathering.add(name, features, molecule);
    }

    /// Cuts the features from `record`, if it has the declared length. A different length means a different
    /// version of the sequence, on which every CDS could be shifted.
    fn cut_from(self, name: &str, record: &Record, gathering: &mut Gathering) {
        let bases = match self.declared().length {
            Some(length) if !self.declared().fits(record.bases.len()) => Err(format!(
                "the annotation says that {name} has {length} nt, but {} has {} nt in {}; are they the same version?",
                record.id(),
                record.bases.len(),
                record.origin.0
            )),
            _ => Ok(&record.bases[..]),
        };
        self.cut(name, bases, gathering);
    }
}

/// Reads all sequences, and cuts from each the features that wait for it.
pub fn cut_all(
    mut waiting: BTreeMap<String, Waiting>,
    sequences: Lines,
    gathering: &mut Gathering,
) -> Result<()> {
    let options = ReadOptions { max_length: LONGEST_MOLECULE, ..ReadOptions::new(Content::Sequences) };
    let (file, mut reader) = (sequences.name.clone(), Reader::open(sequences, &options)?);
    let (mut lines_of_used, mut first_name, mut only_record) = (HashMap::new(), None, None);
    while let Some(record) = reader.read().transpose() {
        // Some GFFs list their proteins after their sequences.
        let is_unused =
            |bad: &BadRecord| !waiting.contains_key(&bad.id) && !lines_of_used.contains_key(&bad.id);
        let record = match record {
            Err(error) if error.downcast_ref().is_some_and(is_unused) => continue,
            record => record?,
        };
        let (name, is_first) = (record.id().to_owned(), first_name.is_none());
        first_name.get_or_insert_with(|| name.clone());
        only_record = None;
        if let Some(line) = lines_of_used.get(&name) {
            bail!(
                "{}: the sequence on line {line} has the same name, so the annotation could mean either; \
                 remove or rename one of them",
                record.place()
            );
        } else if let Some(annotation) = waiting.remove(&name) {
            annotation.cut_from(&name, &record, gathering);
            lines_of_used.insert(name, record.origin.1);
        } else if is_first && waiting.len() == 1 {
            only_record = Some(record);
        }
    }
    for (name, annotation) in waiting {
        let first_name = first_name.as_deref().unwrap_or("not DNA");
        let lacking = format!(
            "it lies on {name}, which {file} lacks; its first sequence is {first_name}, so check that \
             both files use the same sequence names"
        );
        let declared = annotation.declared();
        match only_record.take().filter(|record| declared.fits(record.bases.len())) {
            Some(record) => {
                let earlier = gathering.count();
                annotation.cut_from(&name, &record, gathering);
                // Without a length to compare, the sequence must show by its ORFs that it is the right one.
                if declared.length.is_some() || gathering.keep_if_open(earlier, &lacking) {
                    gathering.notes.push(format!(
                        "the annotation's sequence {name} is taken to be {first_name}, the only sequence in \
                         {file}"
                    ));
                }
            }
            None => annotation.cut(&name, Err(lacking), gathering),
        }
    }
    Ok(())
}
