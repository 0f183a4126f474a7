//! FASTA, FASTQ and bare sequences.
//!
//! `bio`'s reader holds a whole record before anything can be checked, so it cannot refuse an endless line,
//! and it stops silently at a bare `>`. This one works on bounded pieces of lines.

mod fastq;
mod faults;

use anyhow::{Context, Result, anyhow, bail};

use super::annotated::{is_row, starts_annotation};
use super::diagnosis::{self, PHYLIP, explain_letter, looks_like_dna, other_format};
use super::ids::first_word;
use super::letters::{MASKED, append_letters, append_residues, unmask};
use super::lines::{LONGEST_PIECE, Lines, is_blank, printable, to_text};
use super::{Content, ReadOptions};
use crate::seq::nucleotide::GAP;
use crate::seq::{Record, Source};
use fastq::Qualities;
pub use faults::{BadRecord, EmptyFile};

/// The bytes of a record, beyond 16 for each nucleotide allowed, that may go to blanks, gaps and comments.
const SPARE_BYTES: usize = 1 << 23;
const LONGEST_COPIED: usize = 1 << 20;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum Piece {
    Header,
    Sequence,
    /// A comment, or the rest of a long header.
    Ignored,
    End,
}

/// Reads one file. After an error that is not a [`BadRecord`], it must not be used again.
pub struct RecordReader {
    lines: Lines,
    options: ReadOptions,
    is_fastq: bool,
    may_be_protein: bool,
    /// Whether the first records are proteins, even if the very first line does not show it.
    starts_with_proteins: bool,
    qualities: Qualities,
    current: Piece,
    /// The record being read, with its gaps in `bases` until it is finished.
    record: Record,
    count: usize,
    nucleotides: usize,
    bytes: usize,
    /// The first record in which X or ? was read as N.
    pub first_masked: Option<String>,
}

impl RecordReader {
    /// Starts at the first line.
    pub fn new(mut lines: Lines, options: ReadOptions) -> Result<Self> {
        let (origin, place) = ((lines.name.clone(), 1), lines.place());
        let may_be_protein = options.content == Content::References;
        let starts_with_proteins =
            may_be_protein && diagnosis::starts_with_proteins(lines.look_ahead().context(place)?);
        let record = Record { origin, ..Record::unnamed(&[]) };
        Ok(RecordReader {
            lines,
            may_be_protein,
            starts_with_proteins,
            options,
            is_fastq: false,
            qualities: Qualities::default(),
            current: Piece::Ignored,
            record,
            count: 0,
            nucleotides: 0,
            bytes: 0,
            first_masked: None,
        })
    }

    /// The next record. A file without any is an error.
    pub fn read(&mut self) -> Result<Option<Record>> {
        if self.count == 0 && self.current != Piece::End && self.read_preamble()? {
            return self.finish_record().map(Some);
        }
        // Skip the rest of a bad record.
        if self.is_fastq && !matches!(self.current, Piece::Header | Piece::End) {
            self.read_fastq_body(false)?;
        }
        while !matches!(self.current, Piece::Header | Piece::End) {
            if is_row(self.lines.piece()) {
                bail!(
                    "{}: rows of a GFF follow the sequences here; give each GFF as a file of its own",
                    self.lines.place()
                );
            }
            self.advance()?;
        }
        if self.current == Piece::End {
            return Ok(None);
        }
        self.start_record()?;
        if self.is_fastq { self.read_fastq_body(true) } else { self.read_fasta_body() }?;
        self.finish_record().map(Some)
    }

    fn advance(&mut self) -> Result<()> {
        let context = |lines: &Lines| match self.record.id() {
            "" => lines.place(),
            id => format!("{}, record {id}", lines.place()),
        };
        if !self.lines.advance().with_context(|| context(&self.lines))? {
            self.current = Piece::End;
            return Ok(());
        }
        self.bytes += self.lines.piece().len() + 1;
        self.current = match self.lines.piece().trim_ascii() {
            _ if !self.lines.starts_line() && self.current == Piece::Sequence => Piece::Sequence,
            _ if !self.lines.starts_line() => Piece::Ignored,
            [b'>', ..] if !self.is_fastq => Piece::Header,
            [b'@', ..] if self.is_fastq => Piece::Header,
            [b';' | b'#', ..] | b"//" | b"ORIGIN" => Piece::Ignored,
            _ => Piece::Sequence,
        };
        Ok(())
    }

    fn bad(&self, cause: String) -> anyhow::Error {
        self.bad_at(self.lines.number(), cause)
    }

    fn bad_at(&self, line: usize, cause: String) -> anyhow::Error {
        let named = self.options.ids.apply(&self.record.header, &self.lines.name);
        let id = named.map_or_else(|_| self.record.id().into(), |(header, length)| header[..length].into());
        BadRecord { id, place: format!("{}, line {line}", self.lines.name), cause }.into()
    }

    /// A name for a record without one: the file's, numbered from the second record on.
    fn default_header(&self) -> String {
        let file = std::path::Path::new(&*self.lines.name).file_name().unwrap_or_default().to_string_lossy();
        let stem = file.split('.').find(|part| !part.is_empty()).unwrap_or("sequence").replace(is_blank, "_");
        let stem = printable(&stem);
        if self.count > 1 { format!("{stem}_{}", self.count) } else { stem.into_owned() }
    }

    /// Reads up to the first header. True if there is none, and the file is one bare sequence.
    fn read_preamble(&mut self) -> Result<bool> {
        let name = self.lines.name.clone();
        let (mut first_fault, mut first_dna, mut phylip_counts) = (None, None, None);
        let bare_header = self.default_header();
        loop {
            self.advance()?;
            let piece = self.lines.piece();
            if matches!(self.current, Piece::Header | Piece::End) {
                break;
            } else if let Some(format) = other_format(piece) {
                let (place, is_annotation) = (self.lines.place(), starts_annotation(piece));
                if is_annotation && self.options.content != Content::Rows {
                    bail!("{place}: this is {format}, which must start here; remove the text above");
                }
                return Err(not_fasta(&place, format));
            } else if is_row(piece) && self.options.content != Content::Rows {
                bail!(
                    "{}: this is a GFF file, which must start here; remove the text above",
                    self.lines.place()
                );
            } else if self.nucleotides == 0 && diagnosis::is_phylip_counts(piece) {
                // Two numbers may also be a title, so they mean PHYLIP only if no header follows.
                phylip_counts.get_or_insert_with(|| self.lines.place());
            } else if piece.starts_with(b"@") && first_dna.is_none() {
                (self.is_fastq, self.may_be_protein, self.current) = (true, false, Piece::Header);
                break;
            } else if self.current == Piece::Sequence && looks_like_dna(piece) {
                first_dna.get_or_insert_with(|| self.lines.place());
            }
            self.name_record(bare_header.clone());
            if let Err(fault) = self.take_piece() {
                if self.is_over_limit() {
                    self.count = 1;
                    let phylip = phylip_counts.map(|place| not_fasta(&place, PHYLIP));
                    return Err(phylip.or(first_fault).unwrap_or(fault));
                }
                first_fault.get_or_insert(fault);
            }
        }
        match (self.current, first_dna, first_fault) {
            (Piece::Header, Some(place), _) => {
                bail!("{place}: a sequence stands before the first header; give it a '>' line")
            }
            (Piece::Header, ..) => Ok(false),
            _ if phylip_counts.is_some() => Err(not_fasta(&phylip_counts.unwrap_or_default(), PHYLIP)),
            (.., Some(fault)) => bail!("{fault} (and no line starts with '>', so this is not FASTA)"),
            _ if self.nucleotides == 0 => Err(EmptyFile(name.to_string()).into()),
            _ => {
                self.count = 1;
                Ok(true)
            }
        }
    }

    /// Until the record is finished, its id is the first word.
    fn name_record(&mut self, header: String) {
        (self.record.id_length, self.record.header) = (first_word(&header).len(), header);
    }

    fn start_record(&mut self) -> Result<()> {
        (self.count, self.nucleotides, self.bytes) = (self.count + 1, 0, 0);
        self.record.bases.clear();
        self.qualities = Qualities::default();
        self.record.origin.1 = self.lines.number();
        let text = to_text(&self.lines.piece().trim_ascii_start()[1..]);
        let text = text.trim_matches(is_blank);
        self.name_record(if text.is_empty() { self.default_header() } else { printable(text).into_owned() });
        if !self.lines.ends_line() {
            let start: String = self.record.id().chars().take(30).collect();
            bail!(
                "{}, record {start}: the header is longer than {LONGEST_PIECE} bytes; are line breaks missing?",
                self.lines.place()
            );
        }
        Ok(())
    }

    fn is_over_limit(&self) -> bool {
        self.nucleotides > self.options.max_length
            || self.bytes.saturating_sub(SPARE_BYTES) / 16 > self.options.max_length
    }

    /// Adds the current piece to the record.
    fn take_piece(&mut self) -> Result<()> {
        let (piece, mut outcome) = (self.lines.piece(), Ok(()));
        if self.current == Piece::Sequence {
            // The first line of letters decides whether the whole file is DNA or protein.
            if self.may_be_protein && self.count > 0 && piece.iter().any(u8::is_ascii_alphabetic) {
                self.may_be_protein = false;
                if self.starts_with_proteins || diagnosis::looks_like_protein(piece) {
                    self.record.coding.source = Source::Protein;
                }
            }
            let (start, bases) = (self.record.bases.len(), &mut self.record.bases);
            if self.record.coding.source == Source::Protein {
                append_residues(piece, bases)
                    .map_err(|character| self.bad(format!("'{character}' is not an amino acid")))?;
                self.nucleotides = 3 * self.record.bases.len();
            } else if self.options.content == Content::Rows {
                outcome = append_letters(piece, true, bases);
                self.nucleotides += bases[start..].iter().filter(|&&letter| letter != GAP).count();
            } else {
                outcome = append_letters(piece, false, bases);
                self.nucleotides += bases.len() - start;
            }
        }
        outcome.map_err(|character| self.bad(explain_letter(character, self.lines.piece())))?;
        self.ensure_within_limit()
    }

    fn ensure_within_limit(&self) -> Result<()> {
        if self.is_over_limit() {
            let limit = self.options.max_length;
            return Err(self.bad(match self.nucleotides > limit {
                true => format!(
                    "it is longer than {limit} nt; if it is one CDS, raise --max-length, and for a genome see `fsepsa annotate`"
                ),
                false => format!(
                    "it has far more text than {limit} nt would take; check that it is a sequence, or \
                     raise --max-length"
                ),
            }));
        }
        Ok(())
    }

    fn read_fasta_body(&mut self) -> Result<()> {
        loop {
            self.advance()?;
            match self.current {
                Piece::Header | Piece::End => return Ok(()),
                _ => self.take_piece()?,
            }
        }
    }

    fn finish_record(&mut self) -> Result<Record> {
        // A chromosome is moved, because it is too large to copy. A read is copied, so that it does not keep
        // the buffer's spare capacity.
        let bases = if self.nucleotides > LONGEST_COPIED {
            std::mem::take(&mut self.record.bases)
        } else {
            self.record.bases.clone()
        };
        self.record.bases.clear();
        let bad = |cause: String| self.bad_at(self.record.origin.1, cause);
        if self.nucleotides == 0 {
            return Err(bad("it is empty".into()));
        }
        let (header, id_length) =
            self.options.ids.apply(&self.record.header, &self.lines.name).map_err(bad)?;
        let mut record = Record {
            header,
            id_length,
            bases,
            qualities: self.qualities.of_nucleotides(self.nucleotides),
            ..self.record.clone()
        };
        if record.coding.source == Source::Protein {
            if diagnosis::is_dna_among_proteins(&record.bases) {
                return Err(bad(
                    "this is DNA, and the file began with a protein; give references of one kind".into(),
                ));
            }
        } else if record.bases.contains(&MASKED) {
            if !diagnosis::is_plainly_dna(&record.bases) {
                return Err(bad(format!("'X' is not a nucleotide: {}", diagnosis::PROTEIN)));
            }
            unmask(&mut record.bases);
            self.first_masked.get_or_insert_with(|| record.place());
        }
        if self.options.content == Content::Rows {
            record.row = record.bases.clone();
            record.bases.retain(|&letter| letter != GAP);
        }
        Ok(record)
    }
}

fn not_fasta(place: &str, format: &str) -> anyhow::Error {
    anyhow!("{place}: this is {format}, not FASTA; export the coding sequences as FASTA")
}
