//! The feature table of a GenBank or EMBL entry.

use std::collections::HashSet;

use anyhow::{Result, ensure};

use super::feature::{Feature, Tags};
use super::location::{self, Span};
use super::{FeatureKind, Wanted};
use crate::seq::Strand;

/// The most text in a location, or in a qualifier that is kept. Titin's location has 6 kB.
const LONGEST_VALUE: usize = 1 << 20;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Key {
    Cds,
    Peptide,
    /// A gene is read only to learn whether it is a pseudogene.
    Gene,
    Other,
}

/// A feature whose lines are being read.
pub struct Draft {
    key: Key,
    line: usize,
    location: String,
    tags: Tags,
    /// Whether the last qualifier is kept; `None` while the location is being read.
    keeps_last: Option<bool>,
    is_in_quotes: bool,
}

impl Draft {
    pub fn new(key: &str, location: &str, line: usize, wanted: &Wanted) -> Draft {
        let key = match key {
            "CDS" => Key::Cds,
            "mat_peptide" if wanted.reads(FeatureKind::MatPeptide) => Key::Peptide,
            "gene" => Key::Gene,
            _ => Key::Other,
        };
        let (location, tags) = (location.trim().into(), Tags::default());
        Draft { key, line, location, tags, keeps_last: None, is_in_quotes: false }
    }

    fn add_line(&mut self, text: &str, wanted: &Wanted) -> Result<()> {
        let mut more = text;
        if let Some(qualifier) = text.strip_prefix('/').filter(|_| !self.is_in_quotes) {
            let (key, value) = qualifier.split_once('=').unwrap_or((qualifier, ""));
            let is_kept = self.key != Key::Other && wanted.has(key);
            self.keeps_last = Some(is_kept);
            self.tags.0.extend(is_kept.then(|| (key.into(), String::new())));
            more = value;
        }
        self.is_in_quotes ^= self.keeps_last.is_some() && more.matches('"').count() % 2 == 1;
        let value = match (self.keeps_last, self.tags.0.last_mut()) {
            (None, _) if self.key != Key::Other => &mut self.location,
            (Some(true), Some(tag)) => &mut tag.1,
            _ => return Ok(()),
        };
        value.extend([if value.is_empty() { "" } else { " " }, more]);
        ensure!(
            value.len() <= LONGEST_VALUE,
            "a location or a qualifier is longer than {LONGEST_VALUE} bytes"
        );
        Ok(())
    }

    fn unquote_values(&mut self) {
        for (_, value) in &mut self.tags.0 {
            let unquoted =
                value.strip_prefix('"').map_or(value.as_str(), |rest| rest.strip_suffix('"').unwrap_or(rest));
            *value = unquoted.replace("\"\"", "\"").trim().into();
        }
    }

    /// Whether this is the CDS of the gene just above it.
    fn belongs_to(&self, gene: &Draft) -> bool {
        let shared_key =
            ["locus_tag", "gene"].iter().find_map(|key| self.tags.get(key).zip(gene.tags.get(key)));
        shared_key.is_some_and(|(own, other)| own == other)
    }

    /// Gives a peptide what only its polyprotein states: how the nucleotides are translated.
    fn inherit(&mut self, cds: &Draft) {
        let start = |draft: &Draft| Some(location::parse(&draft.location).ok()?.first()?.start());
        let starts_alike = start(self) == start(cds);
        let is_inherited = |tag: &&(String, String)| {
            ["transl_table", "ribosomal_slippage", "exception"].contains(&&*tag.0)
                || (starts_alike && tag.0 == "codon_start")
        };
        self.tags.0.extend(cds.tags.0.iter().filter(is_inherited).cloned());
    }

    /// `whole_entry` is the length of an entry that is itself this CDS.
    fn into_feature(self, whole_entry: Option<usize>) -> Feature {
        let start = self.tags.get("codon_start").unwrap_or("1");
        let phase = ["1", "2", "3"].iter().position(|&known| known == start);
        let mut spans = location::parse(&self.location);
        let mut recoded = Vec::from_iter(self.tags.all("transl_except").flat_map(location::exceptions));
        if let Some(length) = whole_entry {
            let in_parent = location::parse(&location::without_entries(&self.location)).unwrap_or_default();
            let in_entry =
                |(position, residue)| Some((location::offset_along(&in_parent, position)? + 1, residue));
            recoded = recoded.into_iter().filter_map(in_entry).collect();
            spans = Ok(vec![Span { first: 1, last: length, strand: Strand::Forward }]);
        }
        Feature {
            line: self.line,
            spans: phase.ok_or(format!("its codon_start is {start}, not 1, 2 or 3")).and(spans),
            phase: phase.unwrap_or(0),
            recoded,
            tags: self.tags,
            is_peptide: self.key == Key::Peptide,
        }
    }
}

/// The features of one entry that have been read so far.
#[derive(Default)]
pub struct Drafts {
    current: Option<Draft>,
    finished: Vec<Draft>,
    /// The `locus_tag` and the location of each pseudogene. Genes may share a name, so a name counts only for the last gene.
    pseudogenes: HashSet<String>,
    last_pseudogene: Option<Draft>,
}

impl Drafts {
    pub fn is_in_quotes(&self) -> bool {
        self.current.as_ref().is_some_and(|draft| draft.is_in_quotes)
    }

    /// Adds a line of a location or of a qualifier to the current feature.
    pub fn add_line(&mut self, text: &str, wanted: &Wanted) -> Result<()> {
        self.current.iter_mut().try_for_each(|draft| draft.add_line(text, wanted))
    }

    /// Ends the current feature, and starts the next if there is one.
    pub fn start(&mut self, next: Option<Draft>) {
        let Some(mut draft) = std::mem::replace(&mut self.current, next) else { return };
        draft.unquote_values();
        match draft.key {
            Key::Gene => {
                self.last_pseudogene = draft.tags.is_pseudo().then_some(draft);
                if let Some(Draft { tags, location, .. }) = &self.last_pseudogene {
                    self.pseudogenes.extend(tags.all("locus_tag").chain([&**location]).map(String::from));
                }
            }
            Key::Cds | Key::Peptide => {
                if self.last_pseudogene.as_ref().is_some_and(|gene| draft.belongs_to(gene)) {
                    draft.tags.mark_pseudo();
                }
                if draft.key == Key::Peptide {
                    self.finished.iter().rfind(|own| own.key == Key::Cds).inspect(|cds| draft.inherit(cds));
                }
                self.finished.push(draft);
            }
            Key::Other => {}
        }
    }

    /// The features, and the number left out since a part lies in another entry. `one_cds` is the length of an entry
    /// that holds a single spliced CDS.
    pub fn into_features(mut self, one_cds: Option<usize>) -> (Vec<Feature>, usize) {
        self.start(None);
        let (mut features, mut remote) = (Vec::new(), 0);
        for mut draft in self.finished {
            if draft.tags.all("locus_tag").chain([&*draft.location]).any(|key| self.pseudogenes.contains(key))
            {
                draft.tags.mark_pseudo();
            }
            let is_remote = draft.location.contains(':');
            match one_cds.filter(|&length| is_remote && length > 0 && draft.key == Key::Cds) {
                None if is_remote && !draft.tags.is_pseudo() => remote += 1,
                whole_entry => features.push(draft.into_feature(whole_entry)),
            }
        }
        (features, remote)
    }
}
