//! PHYLIP alignments, sequential or interleaved, as PAML, PRANK and `--format paml` write them.
//!
//! A file may hold several alignments, each under its own line of counts. Memory holds one alignment.

use anyhow::{Context, Result, bail, ensure};

use super::diagnosis::is_phylip_counts;
use super::letters::{append_letters, unmask};
use super::lines::{printable, to_text};
use super::{Lines, ReadOptions};
use crate::seq::Record;
use crate::seq::nucleotide::GAP;

/// In strict PHYLIP, a name fills exactly this many columns, and the sequence may follow without a space.
const STRICT_NAME: usize = 10;
/// The bytes that a row may have beyond twice its columns, for its name and for blanks.
const SPARE_BYTES: usize = 1 << 12;

/// A line that is not blank, with its number.
type Line = (usize, Vec<u8>);

/// The line that a row starts on, its name and its letters.
type NamedRow = (usize, Vec<u8>, Vec<u8>);

/// One way to read the lines of an alignment.
#[derive(Clone, Copy)]
struct Layout {
    rows: usize,
    columns: usize,
    is_interleaved: bool,
    has_strict_names: bool,
}

/// In PAML's files, a dot stands for the letter of the first row. It is kept until that row is known.
fn append_row_letters(text: &[u8], row: &mut Vec<u8>) -> Option<()> {
    for (index, piece) in text.split(|&byte| byte == b'.').enumerate() {
        row.extend((index > 0).then_some(b'.'));
        // A digit belongs to a name, so it shows that the layout is the wrong one.
        append_letters(piece, true, row).ok().filter(|()| !piece.iter().any(u8::is_ascii_digit))?;
    }
    Some(())
}

impl Layout {
    fn start_row(self, (number, text): &Line) -> Option<NamedRow> {
        let text = if self.has_strict_names { text } else { text.trim_ascii_start() };
        let end = if self.has_strict_names {
            Some(STRICT_NAME)
        } else {
            text.iter().position(u8::is_ascii_whitespace)
        };
        let (name, rest) = text.split_at(end.unwrap_or(text.len()).min(text.len()));
        let mut letters = Vec::new();
        append_row_letters(rest, &mut letters)?;
        Some((*number, name.trim_ascii().to_vec(), letters))
    }

    /// The rows, if this layout uses all lines and gives rows of the stated number and length.
    fn read(self, lines: &[Line]) -> Option<Vec<NamedRow>> {
        let mut rows: Vec<NamedRow> = Vec::new();
        for (index, line) in lines.iter().enumerate() {
            let continued = match self.is_interleaved {
                true => (index >= self.rows).then(|| index % self.rows),
                false => rows.last().filter(|last| last.2.len() < self.columns).map(|_| rows.len() - 1),
            };
            match continued {
                Some(row) => append_row_letters(&line.1, &mut rows[row].2)?,
                None => rows.push(self.start_row(line)?),
            }
        }
        let is_whole = |row: &NamedRow| !row.1.is_empty() && row.2.len() == self.columns;
        (rows.len() == self.rows && rows.iter().all(is_whole)).then_some(rows)
    }
}

pub struct PhylipReader {
    lines: Lines,
    options: ReadOptions,
    waiting: std::vec::IntoIter<NamedRow>,
}

impl PhylipReader {
    /// The next piece of `lines` must be the line of counts.
    pub fn new(lines: Lines, options: ReadOptions) -> Self {
        PhylipReader { lines, options, waiting: Vec::new().into_iter() }
    }

    pub fn read(&mut self) -> Result<Option<Record>> {
        if self.waiting.len() == 0 && self.lines.advance().with_context(|| self.lines.place())? {
            let place = self.lines.place();
            self.waiting = self.read_alignment().context(place)?.into_iter();
        }
        let Some((line, name, row)) = self.waiting.next() else { return Ok(None) };
        let (file, name) = (&self.lines.name, to_text(&name));
        let place = || format!("{file}, line {line}, record {}", printable(&name));
        let (header, id_length) = self
            .options
            .ids
            .apply(&printable(&name), file)
            .map_err(anyhow::Error::msg)
            .with_context(place)?;
        let bases = Vec::from_iter(row.iter().copied().filter(|&letter| letter != GAP));
        ensure!(!bases.is_empty(), "{}: it is empty", place());
        ensure!(
            bases.len() <= self.options.max_length,
            "{}: it is longer than {} nt; raise --max-length to read it",
            place(),
            self.options.max_length
        );
        Ok(Some(Record {
            header,
            id_length,
            bases,
            row,
            origin: (file.clone(), line),
            ..Record::unnamed(&[])
        }))
    }

    /// The lines up to the next line of counts.
    fn read_lines(&mut self, mut spare_bytes: usize) -> Result<Vec<Line>> {
        let mut lines: Vec<Line> = Vec::new();
        while self.lines.advance()? {
            let (piece, number) = (self.lines.piece(), self.lines.number());
            if self.lines.starts_line() && is_phylip_counts(piece) {
                self.lines.hold();
                break;
            }
            spare_bytes = spare_bytes
                .checked_sub(piece.len() + 1)
                .context("this PHYLIP alignment has far more text than its counts say")?;
            match lines.last_mut() {
                Some(last) if last.0 == number => last.1.extend(piece),
                _ if piece.trim_ascii().is_empty() => {}
                _ => lines.push((number, piece.to_vec())),
            }
        }
        Ok(lines)
    }

    fn read_alignment(&mut self) -> Result<Vec<NamedRow>> {
        let text = to_text(self.lines.piece()).into_owned();
        let mut counts =
            text.split_whitespace().map(|word| word.parse::<usize>().ok().filter(|&count| count > 0));
        let (Some(Some(rows)), Some(Some(columns))) = (counts.next(), counts.next()) else {
            bail!("a PHYLIP alignment needs at least one row and one column");
        };
        ensure!(
            columns / 16 <= self.options.max_length,
            "this alignment has {columns} columns; raise --max-length to read it"
        );
        let lines =
            self.read_lines(rows.saturating_mul(columns.saturating_mul(2).saturating_add(SPARE_BYTES)))?;
        let says_interleaved = text.trim_end().ends_with(['I', 'i']);
        let layouts = [false, true].into_iter().flat_map(|has_strict_names| {
            [says_interleaved, !says_interleaved].map(|is_interleaved| Layout {
                rows,
                columns,
                is_interleaved,
                has_strict_names,
            })
        });
        let mut read = layouts.filter_map(|layout| layout.read(&lines)).next().with_context(|| {
            format!("this PHYLIP alignment does not hold the {rows} DNA sequences of {columns} columns that its first line promises")
        })?;
        let first = read[0].2.clone();
        for (_, _, row) in &mut read {
            for (letter, &above) in row.iter_mut().zip(&first).filter(|(letter, _)| **letter == b'.') {
                *letter = if above == b'.' { GAP } else { above };
            }
            unmask(row);
        }
        Ok(read)
    }
}

#[cfg(test)]
mod tests {
    use std::io::Cursor;

    use crate::input::{Content, Lines, ReadOptions, Reader};

    /// Each row as `id=letters`, or the error.
    fn listed(text: &str) -> String {
        let lines = Lines::new("in", Box::new(Cursor::new(text.as_bytes().to_vec()))).unwrap();
        let mut reader = Reader::open(lines, &ReadOptions::new(Content::Rows)).unwrap();
        let rows = std::iter::from_fn(|| reader.read().transpose())
            .map(|record| record.map(|own| format!("{}={}", own.id(), String::from_utf8_lossy(&own.row))));
        rows.collect::<anyhow::Result<Vec<_>>>()
            .map_or_else(|error| format!("{error:#}"), |rows| rows.join(" "))
    }

    #[test]
    fn each_layout_gives_the_same_rows() {
        let layouts = [
            "2 9\nA  ATG---TAA\ncat  ATGCCCTAA\n",
            "\n 2 9\nA\nATG ---\nTAA\n\ncat\nATG CCC\nTAA",
            "2 9\r\nA         ATG---\r\ncat       ATGCCC\r\n\r\nTAA\r\nTAA\r\n",
            "2 9 I\nA  atg---\ncat  ...CCC\nUAA\n...\n",
            "2 9\n>A\nATG---TAA\n>cat\nATGCCCTAA\n",
        ];
        layouts.into_iter().for_each(|text| assert_eq!(listed(text), "A=ATG---TAA cat=ATGCCCTAA", "{text}"));
        assert_eq!(listed("1 3\nten_letterATG\n\n1 3\nb  CCC\n"), "ten_letter=ATG b=CCC");
    }

    #[test]
    fn wrong_counts_are_an_error() {
        for text in
            ["3 3\na  ATG\nb  ATG\n", "1 3\na  ATG\nb  ATG\n", "2 4\na  ATG\nb  ATG\n", "1 3\na  MLE\n"]
        {
            assert!(
                listed(text).starts_with("in, line 1: this PHYLIP alignment does not hold"),
                "{}",
                listed(text)
            );
        }
    }
}
