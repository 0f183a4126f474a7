//! The body of a FASTQ record. Qualities may start with `@`, so only counting them shows where the next
//! header starts.

use anyhow::{Context, Result, bail};

use super::{Piece, RecordReader};
use crate::input::letters::is_nucleotide;
use crate::input::lines::{is_blank, to_text};

/// How far a record's qualities have been read.
#[derive(Debug, Default)]
pub struct Qualities {
    owed: usize,
    have_begun: bool,
    in_plus_line: bool,
    /// For each character of the sequence, whether it is a nucleotide and no gap; and its quality.
    is_nucleotide: Vec<bool>,
    letters: Vec<u8>,
}

impl Qualities {
    /// The qualities of the record's nucleotides. The result is empty unless every nucleotide has a valid
    /// quality.
    pub fn of_nucleotides(&self, count: usize) -> Vec<u8> {
        let kept = self.letters.iter().zip(&self.is_nucleotide).filter(|(_, is_kept)| **is_kept);
        let valid: Vec<_> = kept.map(|(&letter, _)| letter).take_while(u8::is_ascii_graphic).collect();
        if valid.len() == count { valid } else { Vec::new() }
    }
}

impl RecordReader {
    /// Reads on to the next header. Qualities may start with `@`, so they are counted off even in the rest
    /// of a bad record, which is not `kept`.
    pub(super) fn read_fastq_body(&mut self, kept: bool) -> Result<()> {
        loop {
            let was_complete =
                self.qualities.have_begun && self.qualities.owed == 0 && self.lines.ends_line();
            self.advance()?;
            let piece = self.lines.piece();
            let broken = |what: &str| format!("{}, record {}: {what}", self.lines.place(), self.record.id());
            let mut is_bases = false;
            match self.current {
                Piece::Header | Piece::End if was_complete => return Ok(()),
                Piece::Sequence if was_complete && !to_text(piece).chars().all(is_blank) => {
                    bail!(broken("the FASTQ record after it does not start with '@'"))
                }
                _ if was_complete => {}
                Piece::End => bail!(broken("the FASTQ record is truncated")),
                Piece::Header if !self.qualities.have_begun => {
                    bail!(broken("the FASTQ record has no '+' line"))
                }
                _ if self.qualities.in_plus_line && !self.lines.starts_line() => {}
                _ if self.qualities.have_begun => {
                    let owed = self.qualities.owed.checked_sub(piece.trim_ascii().len());
                    self.qualities.owed = owed.with_context(|| broken("it has more qualities than bases"))?;
                    self.qualities.in_plus_line = false;
                    self.qualities.letters.extend(if kept { piece.trim_ascii() } else { &[] });
                }
                _ if self.lines.starts_line() && piece.starts_with(b"+") => {
                    (self.qualities.have_begun, self.qualities.in_plus_line) = (true, true);
                }
                _ => {
                    self.qualities.owed += piece.trim_ascii().len();
                    is_bases = true;
                    let characters = if kept { piece.trim_ascii() } else { &[] };
                    self.qualities.is_nucleotide.extend(characters.iter().map(|&byte| is_nucleotide(byte)));
                }
            }
            if kept {
                if is_bases { self.take_piece() } else { self.ensure_within_limit() }?;
            }
        }
    }
}
