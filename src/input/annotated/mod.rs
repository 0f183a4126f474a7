//! Annotated files. `docs/annotations.md` has their rules and limits.
//!
//! `flat` reads GenBank and EMBL entries, with their `flat_features` and `location`s. `gff` gathers each `row` of GFF3
//! or GTF, by its `attributes`, into a `transcript`. Both formats give a list of `feature`s. `genome` finds the
//! sequence that each feature lies on, and `genes` makes the records.

mod attributes;
mod codes;
mod feature;
mod flat;
mod flat_features;
mod genes;
mod genome;
mod gff;
mod location;
mod naming;
mod row;
#[cfg(test)]
mod tests;
mod transcript;

use std::collections::BTreeMap;

use anyhow::{Context, Result, ensure};

use super::ReadOptions;
use super::lines::{LONGEST_PIECE, Lines, printable, to_text};
pub use codes::{BACTERIAL_HINT, codes_agree};
use feature::Molecule;
pub use flat::{FlatReader, starts_entry};
use genes::Gathering;
pub use genes::Genes;
use genome::{Declared, Waiting, cut_all};
use gff::FeatureTable;
pub use gff::is_browser_line;
pub use row::is_row;

/// The most nucleotides in a sequence that features are cut from.
const LONGEST_MOLECULE: usize = u32::MAX as usize;
const NO_SEQUENCE: &str = "it has features but no sequence; give the genome's FASTA with --genome FILE";

/// A value of `--features`.
#[derive(Debug, Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
pub enum FeatureKind {
    /// The CDS of protein-coding genes
    Cds,
    /// The CDS that are marked as pseudogenes
    Pseudo,
    /// The mature peptides of polyproteins
    #[value(name = "mat_peptide")]
    MatPeptide,
}

/// Which features, qualifiers and attributes are kept.
pub struct Wanted {
    /// The key of `--ids`.
    id_key: Option<String>,
    kinds: Vec<FeatureKind>,
}

impl Wanted {
    pub fn new(options: &ReadOptions) -> Wanted {
        Wanted { id_key: options.ids.key().map(String::from), kinds: options.features.clone() }
    }

    fn reads(&self, kind: FeatureKind) -> bool {
        self.kinds.contains(&kind)
    }

    fn has(&self, key: &str) -> bool {
        let structure =
            ["Parent", "Derives_from", "Is_circular", "part", "pseudo", "pseudogene", "transcriptId"];
        let translation = ["codon_start", "transl_table", "transl_except", "exception", "ribosomal_slippage"];
        [&structure[..], &translation, &feature::BIOTYPES, &naming::KEYS, &naming::DESCRIBED]
            .iter()
            .any(|keys| keys.contains(&key))
            || self.id_key.as_deref() == Some(key)
    }
}

/// Whether a flat file or a GFF3 starts with this line.
pub fn starts_annotation(line: &[u8]) -> bool {
    starts_entry(line) || line.starts_with(b"##gff-version")
}

fn whole_line(lines: &Lines) -> Result<String> {
    ensure!(lines.ends_line(), "the line is longer than {LONGEST_PIECE} bytes, the limit in an annotation");
    // A web page or a word processor turns spaces into no-break spaces.
    Ok(printable(&to_text(lines.piece())).replace('\u{a0}', " "))
}

/// Opens the file of `--genome`, for an annotation that has no sequences of its own.
fn open_genome(annotation: &str, options: &ReadOptions) -> Result<Lines> {
    let path = options.genome.as_ref();
    Lines::open(path.with_context(|| format!("{annotation}: {NO_SEQUENCE}"))?)
}

pub fn genes_of_flat(lines: Lines, options: &ReadOptions) -> Result<Genes> {
    let (file, mut gathering, mut waiting) = (lines.name.clone(), Gathering::new(options), BTreeMap::new());
    let mut reader = FlatReader { lines, wanted: Wanted::new(options), longest: LONGEST_MOLECULE };
    while let Some(flat::Entry { name, is_circular, features, remote, bases, declared_length, .. }) =
        reader.read()?
    {
        gathering.remote += remote;
        if !bases.is_empty() {
            gathering.add(&name, features, Ok(Molecule { name: &name, bases: &bases, is_circular }));
        } else if !features.is_empty() {
            let declared = Declared {
                length: declared_length.filter(|&length| length > 0),
                other_length: None,
                is_circular,
            };
            let earlier = waiting.insert(name.clone(), Waiting::Features(declared, features));
            ensure!(
                earlier.is_none(),
                "{file}: two entries without a sequence are both named {name}; remove or rename one of \
                 them"
            );
        }
    }
    if !waiting.is_empty() {
        cut_all(waiting, open_genome(&file, options)?, &mut gathering)?;
    }
    gathering.finish(&file)
}

pub fn genes_of_gff(mut lines: Lines, options: &ReadOptions) -> Result<Genes> {
    let table = FeatureTable::read(&mut lines, &Wanted::new(options))?;
    let (file, mut gathering) = (lines.name.clone(), Gathering::new(options));
    gathering.has_bacterial_source = table.has_bacterial_source;
    gathering
        .notes
        .extend(table.reads_genes.then(|| "it has no CDS rows, so each gene row is read as a CDS".into()));
    let waiting = table.sequences.into_iter().map(|(name, rows)| (name, Waiting::Rows(Box::new(rows))));
    let waiting = BTreeMap::from_iter(waiting);
    if !waiting.is_empty() {
        cut_all(
            waiting,
            if table.has_sequences { lines } else { open_genome(&file, options)? },
            &mut gathering,
        )?;
    }
    gathering.finish(&file)
}

/// The FASTA that follows the rows, or else the file of `--genome`.
pub fn sequences_of_gff(mut lines: Lines, options: &ReadOptions) -> Result<Lines> {
    while lines.advance().with_context(|| lines.place())? {
        if lines.starts_line() && lines.piece().starts_with(b">") {
            lines.hold();
            return Ok(lines);
        }
    }
    open_genome(&lines.name, options)
}
