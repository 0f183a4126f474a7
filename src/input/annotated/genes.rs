//! A file's CDS as records, with what the user should know about them.

use std::collections::HashSet;
use std::sync::Arc;

use anyhow::{Result, anyhow, ensure};

use super::codes::{BACTERIAL_HINT, keep_commonest_code};
use super::feature::{Feature, Molecule, Tags};
use super::{FeatureKind, naming};
use crate::input::{BadRecord, Content, ReadOptions};
use crate::seq::{Coding, GeneticCode, ParentGene, Record, have_bacterial_starts};

/// A feature that has been cut from its sequence.
pub struct Found {
    line: usize,
    pub tags: Tags,
    /// The name of the sequence, and the position of the feature's first nucleotide there.
    pub sequence: Arc<str>,
    start: usize,
    is_peptide: bool,
    hides_lesion: bool,
    cds: Result<(Vec<u8>, Coding), String>,
}

impl Found {
    pub fn has_inner_stop(&self, code: &GeneticCode) -> bool {
        self.cds.as_ref().is_ok_and(|(bases, coding)| {
            code.stops(bases).any(|offset| offset + 3 < bases.len() && coding.recoded_at(offset).is_none())
        })
    }
}

/// The features that have been cut from their sequences so far.
pub struct Gathering<'a> {
    options: &'a ReadOptions,
    found: Vec<Found>,
    /// The numbers of CDS that were left out as pseudogenes, and for a part in another entry.
    pseudo: usize,
    pub remote: usize,
    /// The lines of the rows that look like exons of the CDS before them.
    pub stray_exons: Vec<usize>,
    pub has_bacterial_source: bool,
    pub notes: Vec<String>,
}

/// All CDS of a file.
pub struct Genes {
    /// The records in the file's order.
    pub records: std::vec::IntoIter<Result<Record, BadRecord>>,
    /// The genetic code of the records. A file that states none has code 1.
    pub table: u8,
    pub notes: Vec<String>,
    pub warning: Option<String>,
    pub hint: Option<String>,
}

impl<'a> Gathering<'a> {
    pub fn new(options: &'a ReadOptions) -> Self {
        Gathering {
            options,
            found: Vec::new(),
            pseudo: 0,
            remote: 0,
            stray_exons: Vec::new(),
            has_bacterial_source: false,
            notes: Vec::new(),
        }
    }

    /// The value of `--code`.
    pub fn given_code(&self) -> Option<u8> {
        self.options.code
    }

    pub fn count(&self) -> usize {
        self.found.len()
    }

    /// Takes the features of one sequence, with that sequence or with the reason that it cannot be used.
    pub fn add(&mut self, name: &str, features: Vec<Feature>, molecule: Result<Molecule, &str>) {
        let (sequence, mut peptides) = (Arc::<str>::from(name), HashSet::new());
        let mut features = features;
        features.sort_by_key(|feature| feature.line);
        for feature in features {
            let kind = match feature.tags.is_pseudo() {
                true => FeatureKind::Pseudo,
                false if feature.is_peptide => FeatureKind::MatPeptide,
                false => FeatureKind::Cds,
            };
            // Two polyproteins, such as ORF1a and ORF1ab, each list the peptides that they share.
            let is_repeated = feature.is_peptide && !peptides.insert(feature.spans.clone());
            if !self.options.features.contains(&kind) || is_repeated {
                self.pseudo += usize::from(kind == FeatureKind::Pseudo && !is_repeated);
                continue;
            }
            let cds = molecule
                .map_err(String::from)
                .and_then(|whole| feature.cut_from(whole, self.options.max_length));
            self.found.push(Found {
                line: feature.line,
                sequence: sequence.clone(),
                start: feature.spans.as_ref().map_or(0, |spans| spans[0].start()),
                is_peptide: feature.is_peptide,
                hides_lesion: kind != FeatureKind::Pseudo
                    && cds.as_ref().is_ok_and(|cds| feature.hides_lesion(&cds.1)),
                tags: feature.tags,
                cds,
            });
        }
    }

    /// Returns whether all features after the first `earlier` are free of internal stops. If any has a stop,
    /// all of them are marked invalid with `fault`.
    pub fn keep_if_open(&mut self, earlier: usize, fault: &str) -> bool {
        let is_open =
            |found: &Found| found.cds.is_ok() && !found.has_inner_stop(&found.tags.code(self.options.code));
        let are_open = self.found[earlier..].iter().all(is_open);
        self.found[earlier..]
            .iter_mut()
            .filter(|_| !are_open)
            .for_each(|found| found.cds = Err(fault.into()));
        are_open
    }

    fn note_left_out(&mut self) {
        let reads_cds = self.options.features.contains(&FeatureKind::Cds);
        if self.pseudo > 0 && reads_cds {
            self.notes.push(format!(
                "left out {} CDS marked pseudo; --features cds,pseudo reads them too",
                self.pseudo
            ));
        }
        if self.remote > 0 {
            self.notes.push(format!("left out {} CDS with a part in another record", self.remote));
        }
    }

    /// A distinct id for each feature.
    fn name_features(&mut self, file: &str) -> Result<Vec<String>> {
        let nameless = self.found.iter().map(|found| naming::Nameless {
            tags: &found.tags,
            place: (&found.sequence, found.start),
            is_peptide: found.is_peptide,
        });
        let (ids, [lacking, numbered]) = naming::ids(&Vec::from_iter(nameless), self.options.ids.key());
        let key = self.options.ids.key().unwrap_or_default();
        ensure!(
            lacking < ids.len(),
            "{file}: no CDS has the qualifier or attribute {key}, which --ids asks for"
        );
        self.notes
            .extend((lacking > 0).then(|| format!("kept the default id of {lacking} CDS without {key}")));
        self.notes.extend((numbered > 0).then(|| {
            format!("added a number to the ids of {numbered} CDS, because an earlier CDS has the same id")
        }));
        Ok(ids)
    }

    fn note_hidden_lesions(&mut self, ids: &[String]) {
        let hiding = Vec::from_iter(self.found.iter().zip(ids).filter(|(found, _)| found.hides_lesion));
        self.notes.extend(hiding.first().map(|(_, id)| {
            format!(
                "in {} CDS, such as {id}, the annotation steps over a frameshift or a stop codon without calling it \
                 slippage or recoding; the same lesion in another sequence will not be reported",
                hiding.len()
            )
        }));
    }

    fn warn_of_stray_exons(&self) -> Option<String> {
        Some(format!(
            "{} CDS rows, the first on line {}, have the phase of an exon of the row before them, but share no Parent \
             or ID with it; each is read as a gene of its own, so give the exons of each gene one Parent",
            self.stray_exons.len(),
            self.stray_exons.iter().min()?
        ))
    }

    /// Start codons and introns matter only for the references of `scan` and `annotate`.
    fn looks_bacterial(&self) -> bool {
        let genes = self.found.iter().filter_map(|found| found.cds.as_ref().ok());
        self.options.content == Content::References
            && self.options.code.is_none()
            && self.found.iter().all(|found| found.tags.get("transl_table").is_none())
            && (self.has_bacterial_source || have_bacterial_starts(genes.map(|cds| &cds.0[..])))
    }

    pub fn finish(mut self, file: &Arc<str>) -> Result<Genes> {
        self.note_left_out();
        let wanted = if self.options.features.contains(&FeatureKind::Cds) {
            "CDS feature"
        } else {
            "feature of the kinds that --features names"
        };
        ensure!(
            !self.found.is_empty(),
            "{file}: it has no {wanted} to read{}",
            String::from_iter(self.notes.iter().map(|note| format!("; {note}")))
        );
        self.found.sort_by(|x, y| (x.line, x.tags.get("Parent")).cmp(&(y.line, y.tags.get("Parent"))));
        let table = match self.options.code {
            Some(given) => given,
            None => keep_commonest_code(&mut self.found, &mut self.notes)
                .map_err(|cause| anyhow!("{file}: {cause}"))?,
        };
        let ids = self.name_features(file)?;
        self.note_hidden_lesions(&ids);
        let in_file = |text: &str| format!("{file}: {text}");
        let (warning, hint) =
            (self.warn_of_stray_exons(), self.looks_bacterial().then(|| in_file(BACTERIAL_HINT)));

        let (rule, is_renamed) = (self.options.ids.without_key(), self.options.ids.key().is_some());
        let record = |(Found { line, tags, sequence, is_peptide, cds, .. }, id): (Found, String)| {
            // The peptides of a polyprotein share its gene's name, but are not isoforms of one another.
            let gene = if is_peptide { Some(id.clone()) } else { naming::gene_id(&tags) };
            let named = rule.apply(&naming::header(&id, &tags), file);
            let ((header, id_length), (bases, coding)) = named
                .and_then(|named| Ok((named, cds?)))
                .map_err(|cause| BadRecord { id, place: format!("{file}, line {line}"), cause })?;
            Ok(Record {
                header,
                id_length,
                bases,
                coding: Coding {
                    gene: gene.map(|id| ParentGene { sequence: (*sequence).into(), id, is_renamed }),
                    ..coding
                },
                origin: (file.clone(), line),
                ..Record::unnamed(&[])
            })
        };
        Ok(Genes {
            records: Vec::from_iter(self.found.into_iter().zip(ids).map(record)).into_iter(),
            table,
            notes: self.notes.iter().map(|note| in_file(note)).collect(),
            warning: warning.as_deref().map(in_file),
            hint,
        })
    }
}
