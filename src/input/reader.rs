//! Reads any file of sequences. The format is detected from the first lines.

use std::path::PathBuf;

use anyhow::{Context, Result, bail, ensure};

use super::annotated::{self, FeatureKind, FlatReader, Genes, Wanted};
use super::diagnosis::{is_phylip_counts, other_format};
use super::phylip::PhylipReader;
use super::records::RecordReader;
use super::{IdRule, Lines};
use crate::seq::Record;

/// The default of `--max-length`. It is longer than titin's CDS, and shorter than a bacterial genome.
pub const DEFAULT_MAX_LENGTH: usize = 300_000;
/// After this many lines of comments, a file is assumed to be FASTA.
const MOST_COMMENTS: usize = 100_000;

/// The comments that only a GFF has.
const GFF_STARTS: [&str; 4] = ["##gff-version", "\"##gff-version", "##sequence-region", "# Model Data:"];
const FEATURE_TABLE_STARTS: [&str; 4] = ["DEFINITION  ", "FEATURES     ", "FH   Key", "FT   "];

/// What a command wants of a file.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Content {
    /// Coding sequences. An annotated file gives its CDS features.
    Genes,
    /// Coding sequences as for `Genes`, or proteins.
    References,
    /// Any DNA. An annotated file gives its whole sequences.
    Sequences,
    /// The rows of an alignment, with their gaps.
    Rows,
}

/// How to read records.
#[derive(Debug, Clone)]
pub struct ReadOptions {
    pub content: Content,
    /// The greatest number of nucleotides that a record may have.
    pub max_length: usize,
    pub ids: IdRule,
    /// The sequences of an annotation that has none.
    pub genome: Option<PathBuf>,
    /// The features that are read from an annotation.
    pub features: Vec<FeatureKind>,
    /// The genetic code that the user gave, which overrides an annotation's.
    pub code: Option<u8>,
}

impl ReadOptions {
    pub fn new(content: Content) -> ReadOptions {
        ReadOptions {
            content,
            max_length: DEFAULT_MAX_LENGTH,
            ids: IdRule::Word,
            genome: None,
            features: vec![FeatureKind::Cds],
            code: None,
        }
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Format {
    Plain,
    Flat,
    Gff,
    Phylip,
}

/// Reads up to the first line that shows the format, and leaves that line to be read again.
fn format_of(lines: &mut Lines) -> Result<Format> {
    while lines.advance().with_context(|| lines.place())? {
        let line = lines.piece();
        let format = match line.trim_ascii() {
            text if GFF_STARTS.iter().any(|start| text.starts_with(start.as_bytes()))
                || annotated::is_row(line) =>
            {
                Format::Gff
            }
            text if FEATURE_TABLE_STARTS.iter().any(|start| text.starts_with(start.as_bytes())) => bail!(
                "{}: this is a table of features that has no sequence and no LOCUS line, as Prodigal writes; \
                 give a whole GenBank file, or a GFF3 with --genome",
                lines.place()
            ),
            text if annotated::is_browser_line(text) && lines.number() < MOST_COMMENTS => continue,
            // The files of a GenBank release have a title.
            text if annotated::starts_entry(line) || text.ends_with(b"Genetic Sequence Data Bank") => {
                Format::Flat
            }
            [] | [b'#', ..]
                if other_format(line).is_none() && lines.ends_line() && lines.number() < MOST_COMMENTS =>
            {
                continue;
            }
            _ => Format::Plain,
        };
        lines.hold();
        return Ok(format);
    }
    Ok(Format::Plain)
}

/// An alignment is PHYLIP if it starts with two counts, unless those are a title above FASTA.
fn format_of_alignment(lines: &mut Lines) -> Result<Format> {
    while lines.advance()? {
        if !lines.piece().trim_ascii().is_empty() || lines.number() >= MOST_COMMENTS {
            lines.hold();
            let is_phylip = is_phylip_counts(lines.piece()) && !lines.look_ahead()?.contains(&b'>');
            return Ok(if is_phylip { Format::Phylip } else { Format::Plain });
        }
    }
    Ok(Format::Plain)
}

/// A reader of any format. It must not be used again after an error, unless the error is a
/// [`super::BadRecord`].
pub enum Reader {
    Plain(Box<RecordReader>),
    Genes(Genes),
    /// The whole sequences of a flat file, and how to name them.
    Entries(FlatReader, IdRule),
    Phylip(Box<PhylipReader>),
}

impl Reader {
    /// An annotation's CDS are all read at once, since an id depends on the others.
    pub fn open(mut lines: Lines, options: &ReadOptions) -> Result<Reader> {
        let format = match options.content {
            Content::Rows => format_of_alignment(&mut lines).with_context(|| lines.place())?,
            _ => format_of(&mut lines)?,
        };
        let ids = options.ids.without_key();
        Ok(match (format, options.content) {
            (Format::Plain, _) => Reader::Plain(Box::new(RecordReader::new(lines, options.clone())?)),
            (Format::Phylip, _) => Reader::Phylip(Box::new(PhylipReader::new(lines, options.clone()))),
            (Format::Flat, Content::Sequences) => Reader::Entries(
                FlatReader { lines, wanted: Wanted::new(options), longest: options.max_length },
                ids,
            ),
            (Format::Gff, Content::Sequences) => {
                let sequences = annotated::sequences_of_gff(lines, options)?;
                Reader::open(sequences, &ReadOptions { ids, genome: None, ..options.clone() })?
            }
            (Format::Flat, _) => Reader::Genes(annotated::genes_of_flat(lines, options)?),
            (Format::Gff, _) => Reader::Genes(annotated::genes_of_gff(lines, options)?),
        })
    }

    /// The next record. A file without any is an error.
    pub fn read(&mut self) -> Result<Option<Record>> {
        match self {
            Reader::Plain(reader) => reader.read(),
            Reader::Phylip(reader) => reader.read(),
            Reader::Genes(genes) => Ok(genes.records.next().transpose()?),
            Reader::Entries(reader, ids) => {
                let Some(entry) = reader.read()? else { return Ok(None) };
                let (file, name) = (&reader.lines.name, &entry.name);
                ensure!(
                    !entry.bases.is_empty(),
                    "{file}, line {}: the entry {name} has no sequence; download the file with its sequence, \
                     or give FASTA",
                    entry.line
                );
                let topology = if entry.is_circular { " [topology=circular]" } else { "" };
                let header = format!("{name} {}", entry.description).trim_end().to_owned() + topology;
                let (header, id_length) = ids.apply(&header, file).map_err(anyhow::Error::msg)?;
                let origin = (file.clone(), entry.line);
                Ok(Some(Record { header, id_length, bases: entry.bases, origin, ..Record::unnamed(&[]) }))
            }
        }
    }

    /// Takes the place of the first record in which X or ? was read as N.
    pub fn take_first_masked(&mut self) -> Option<String> {
        if let Reader::Plain(reader) = self { reader.first_masked.take() } else { None }
    }
}
