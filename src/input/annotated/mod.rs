//! Annotated files. `docs/annotations.md` has their rules and limits.
//!
//! `flat` reads GenBank and EMBL with their `location`s, and `gff` reads GFF3 and GTF with their `attributes` into
//! each `transcript`. Both give each `feature`, which is cut from its sequence, and `genes` makes the records.

mod attributes;
mod feature;
mod flat;
mod genes;
mod gff;
mod location;
mod naming;
#[cfg(test)]
mod tests;
mod transcript;

use std::collections::BTreeMap;

use anyhow::{Context, Result, ensure};

use super::lines::{LONGEST_PIECE, Lines, printable, to_text};
use super::{Content, IdRule, ReadOptions, Reader};
use feature::{Feature, Molecule};
pub use flat::{FlatReader, starts_entry};
use genes::Gathering;
pub use genes::Genes;
use gff::FeatureTable;
pub use gff::is_row;

/// The most nucleotides in a sequence that features are cut from.
const LONGEST_MOLECULE: usize = u32::MAX as usize;
const NO_SEQUENCE: &str = "it has features but no sequence; give the genome's FASTA with --genome FILE";

/// Which qualifiers and attributes are kept: those that are read here, and the key of `--ids`.
pub struct Wanted(Option<String>);

impl Wanted {
    pub fn new(ids: &IdRule) -> Wanted {
        Wanted(ids.key().map(String::from))
    }

    fn has(&self, key: &str) -> bool {
        let read = ["Parent", "Is_circular", "part", "exception", "pseudo", "pseudogene", "codon_start"];
        [&read[..], &["transl_table", "transl_except"], &naming::KEYS, &naming::DESCRIBED]
            .iter()
            .any(|keys| keys.contains(&key))
            || self.0.as_deref() == Some(key)
    }
}

/// Whether a flat file or a GFF3 starts with this line.
pub fn starts_annotation(line: &[u8]) -> bool {
    starts_entry(line) || line.starts_with(b"##gff-version")
}

fn whole_line(lines: &Lines) -> Result<String> {
    ensure!(lines.ends_line(), "the line is longer than {LONGEST_PIECE} bytes, the limit in an annotation");
    Ok(printable(&to_text(lines.piece())).into_owned())
}

/// Features that wait for the sequence of some name, with its length if it is a circle.
struct Waiting {
    circle: Option<usize>,
    features: Vec<Feature>,
}

/// The file of `--genome`, for one that has no sequences of its own.
fn genome(annotation: &str, options: &ReadOptions) -> Result<Lines> {
    let path = options.genome.as_ref();
    Lines::open(path.with_context(|| format!("{annotation}: {NO_SEQUENCE}"))?)
}

/// Goes through some sequences, one at a time, and cuts from each the features that wait for it.
fn cut_all(
    mut waiting: BTreeMap<String, Waiting>,
    sequences: Lines,
    gathering: &mut Gathering,
) -> Result<()> {
    let options = ReadOptions { max_length: LONGEST_MOLECULE, ..ReadOptions::new(Content::Sequences) };
    let (file, mut reader, mut example) = (sequences.name.clone(), Reader::open(sequences, &options)?, None);
    while let Some(record) = if waiting.is_empty() { None } else { reader.read()? } {
        let (name, bases) = (record.id(), &record.bases);
        example.get_or_insert_with(|| name.to_owned());
        let Some(Waiting { circle, features }) = waiting.remove(name) else { continue };
        // A gene across the origin would go on in the wrong place.
        let misfit = circle.filter(|&length| length != bases.len());
        let misfit = misfit.map(|length| {
            format!("it lies on a circle of {length} nt, but {name} has {} in {file}", bases.len())
        });
        gathering.add(
            name,
            features,
            misfit.as_deref().map_or(Ok(Molecule { name, bases, is_circular: circle.is_some() }), Err),
        );
    }
    for (name, Waiting { features, .. }) in waiting {
        let example = example.as_deref().unwrap_or_default();
        gathering.add(
            &name,
            features,
            Err(&format!("it lies on {name}, which {file} lacks; its first sequence is {example}")),
        );
    }
    Ok(())
}

pub fn genes_of_flat(lines: Lines, options: &ReadOptions) -> Result<Genes> {
    let (file, mut gathering, mut waiting) = (lines.name.clone(), Gathering::new(options), BTreeMap::new());
    let mut reader = FlatReader { lines, wanted: Wanted::new(&options.ids), longest: LONGEST_MOLECULE };
    while let Some(flat::Entry { name, is_circular, features, remote, bases, declared_length, .. }) =
        reader.read()?
    {
        gathering.remote += remote;
        if !bases.is_empty() {
            gathering.add(&name, features, Ok(Molecule { name: &name, bases: &bases, is_circular }));
        } else if !features.is_empty() {
            let earlier = waiting
                .insert(name.clone(), Waiting { circle: declared_length.filter(|_| is_circular), features });
            ensure!(earlier.is_none(), "{file}: two entries without a sequence are both named {name}");
        }
    }
    if !waiting.is_empty() {
        cut_all(waiting, genome(&file, options)?, &mut gathering)?;
    }
    gathering.finish(&file)
}

pub fn genes_of_gff(mut lines: Lines, options: &ReadOptions) -> Result<Genes> {
    let (mut table, mut waiting) =
        (FeatureTable::read(&mut lines, &Wanted::new(&options.ids))?, BTreeMap::new());
    for (key, transcript) in std::mem::take(&mut table.transcripts) {
        let circle = table.circles.get(&key.0).copied();
        for feature in transcript.features(circle) {
            let features = &mut waiting
                .entry(key.0.clone())
                .or_insert(Waiting { circle, features: Vec::new() })
                .features;
            features.push(Feature { tags: table.inherited(&key, feature.tags), ..feature });
        }
    }
    let (file, mut gathering) = (lines.name.clone(), Gathering::new(options));
    if !waiting.is_empty() {
        cut_all(waiting, if table.has_sequences { lines } else { genome(&file, options)? }, &mut gathering)?;
    }
    gathering.finish(&file)
}

/// The FASTA that follows the rows, or else that of `--genome`.
pub fn sequences_of_gff(mut lines: Lines, options: &ReadOptions) -> Result<Lines> {
    while lines.advance().with_context(|| lines.place())? {
        if lines.starts_line() && lines.piece().starts_with(b">") {
            lines.hold();
            return Ok(lines);
        }
    }
    genome(&lines.name, options)
}
