//! A file's CDS as records, with what is to be said of them.

use std::collections::BTreeMap;
use std::sync::Arc;

use anyhow::{Result, ensure};

use super::feature::{Feature, Molecule, Tags};
use super::naming;
use crate::input::{BadRecord, ReadOptions};
use crate::seq::{Coding, ParentGene, Record};

struct Found {
    line: usize,
    tags: Tags,
    /// Its sequence and where it starts there.
    place: String,
    cds: Result<(Vec<u8>, Coding), String>,
}

/// The CDS that have been cut from their sequences so far.
pub struct Gathering<'a> {
    options: &'a ReadOptions,
    found: Vec<Found>,
    pseudo: usize,
    pub remote: usize,
}

/// All CDS of a file.
pub struct Genes {
    /// In the file's order.
    pub records: std::vec::IntoIter<Result<Record, BadRecord>>,
    /// How many have each `transl_table`. One that has none has table 1.
    pub tables: BTreeMap<String, usize>,
    pub notes: Vec<String>,
}

impl<'a> Gathering<'a> {
    pub fn new(options: &'a ReadOptions) -> Self {
        Gathering { options, found: Vec::new(), pseudo: 0, remote: 0 }
    }

    /// Takes the features of the sequence of some name, with that sequence or with the reason for its lack.
    pub fn add(&mut self, name: &str, features: Vec<Feature>, molecule: Result<Molecule, &str>) {
        for feature in features {
            if feature.tags.is_pseudo() {
                self.pseudo += 1;
                continue;
            }
            let cds = molecule
                .map_err(String::from)
                .and_then(|whole| feature.cut_from(whole, self.options.max_length));
            let gene = naming::gene_id(&feature.tags).map(|id| ParentGene { sequence: name.into(), id });
            let cds = cds.map(|(bases, coding)| (bases, Coding { gene, ..coding }));
            let place = format!("{name}_{}", feature.spans.map_or(0, |spans| spans[0].start()));
            self.found.push(Found { line: feature.line, tags: feature.tags, place, cds });
        }
    }

    fn left_out(&self) -> Option<String> {
        let kinds = [(self.pseudo, "marked pseudo"), (self.remote, "with a part in another record")];
        let counted =
            kinds.iter().filter(|kind| kind.0 > 0).map(|(count, kind)| format!("{count} CDS {kind}"));
        Some(Vec::from_iter(counted).join(" and "))
            .filter(|text| !text.is_empty())
            .map(|text| format!("left out {text}"))
    }

    pub fn finish(mut self, file: &Arc<str>) -> Result<Genes> {
        let mut notes = Vec::from_iter(self.left_out());
        ensure!(
            !self.found.is_empty(),
            "{file}: it has no CDS feature to read{}",
            String::from_iter(notes.iter().map(|note| format!("; {note}")))
        );
        self.found.sort_by(|x, y| (x.line, x.tags.get("Parent")).cmp(&(y.line, y.tags.get("Parent"))));
        let key = self.options.ids.key();
        let nameless = Vec::from_iter(self.found.iter().map(|found| (&found.tags, found.place.as_str())));
        let (ids, [lacking, numbered]) = naming::ids(&nameless, key);
        let key = key.unwrap_or_default();
        ensure!(
            lacking < ids.len(),
            "{file}: no CDS has the qualifier or attribute {key}, which --ids asks for"
        );
        notes.extend((lacking > 0).then(|| format!("kept the usual id of {lacking} CDS without {key}")));
        notes.extend(
            (numbered > 0).then(|| format!("added a number to {numbered} CDS with the id of an earlier one")),
        );

        let mut tables = BTreeMap::new();
        let rule = self.options.ids.without_key();
        let record = |(Found { line, tags, cds, .. }, id): (Found, String)| {
            *tables.entry(tags.get("transl_table").unwrap_or("1").to_owned()).or_default() += 1;
            let named = rule.apply(&naming::header(&id, &tags), file);
            let ((header, id_length), (bases, coding)) = named
                .and_then(|named| Ok((named, cds?)))
                .map_err(|cause| BadRecord { id, place: format!("{file}, line {line}"), cause })?;
            Ok(Record {
                header,
                id_length,
                bases,
                coding,
                origin: (file.clone(), line),
                ..Record::unnamed(&[])
            })
        };
        let records = Vec::from_iter(self.found.into_iter().zip(ids).map(record)).into_iter();
        Ok(Genes { records, tables, notes: notes.iter().map(|note| format!("{file}: {note}")).collect() })
    }
}
