//! Lines of any text file, in bounded memory.

use std::borrow::Cow;
use std::fs::File;
use std::io::{self, ErrorKind, Read};
use std::ops::Range;
use std::path::Path;
use std::sync::Arc;

use anyhow::{Context, Result, bail};

use super::decode::decode;
use super::members::Bytes;

/// A line of more bytes than this is read in several pieces.
pub const LONGEST_PIECE: usize = 1 << 16;

/// Reads lines that end in LF, CRLF or CR.
pub struct Lines {
    /// The file's name in messages.
    pub name: Arc<str>,
    source: Bytes,
    buffer: Vec<u8>,
    unread: Range<usize>,
    piece: Range<usize>,
    number: usize,
    starts_line: bool,
    ends_line: bool,
    after_cr: bool,
    exhausted: bool,
    is_held: bool,
}

impl Lines {
    /// Opens a file, or standard input for `-`.
    pub fn open(path: &Path) -> Result<Lines> {
        let name = Lines::name_of(path);
        if path == Path::new("-") {
            return Lines::new(&name, Box::new(io::stdin()));
        }
        if path.is_dir() {
            bail!("{name} is a folder; name the files in it, as in {}", path.join("*.fasta").display());
        }
        Lines::new(&name, Box::new(File::open(path).with_context(|| format!("cannot read {name}"))?))
    }

    /// What messages call a file.
    pub fn name_of(path: &Path) -> String {
        if path == Path::new("-") { "stdin".into() } else { printable(&path.to_string_lossy()).into_owned() }
    }

    /// Reads any stream.
    pub fn new(name: &str, source: Bytes) -> Result<Lines> {
        Ok(Lines {
            name: name.into(),
            source: decode(source).with_context(|| format!("{name}, line 1"))?,
            buffer: vec![0; 2 * LONGEST_PIECE],
            unread: 0..0,
            piece: 0..0,
            number: 0,
            starts_line: true,
            ends_line: true,
            after_cr: false,
            exhausted: false,
            is_held: false,
        })
    }

    /// Makes the current piece the next one too, for another reader.
    pub fn hold(&mut self) {
        self.is_held = true;
    }

    /// Makes the last `length` bytes of the current piece the next piece.
    pub fn hold_last(&mut self, length: usize) {
        (self.piece.start, self.is_held) = (self.piece.end - length, true);
    }

    /// The text from the current piece on, up to [`LONGEST_PIECE`] bytes of it, without moving.
    pub fn look_ahead(&mut self) -> io::Result<&[u8]> {
        while self.unread.end - self.piece.start < LONGEST_PIECE && !self.exhausted {
            let (piece_length, passed) = (self.piece.len(), self.unread.start - self.piece.start);
            self.unread.start = self.piece.start;
            self.refill()?;
            (self.piece, self.unread.start) = (0..piece_length, passed);
        }
        Ok(&self.buffer[self.piece.start..self.unread.end.min(self.piece.start + LONGEST_PIECE)])
    }

    /// Moves to the next piece. False at the end of the file.
    pub fn advance(&mut self) -> io::Result<bool> {
        if std::mem::take(&mut self.is_held) {
            return Ok(true);
        }
        let mut searched = 0;
        let (length, ends_line) = loop {
            if self.after_cr && !self.unread.is_empty() {
                self.unread.start += usize::from(self.buffer[self.unread.start] == b'\n');
                self.after_cr = false;
            }
            let unread = &self.buffer[self.unread.clone()];
            let within_reach = &unread[..unread.len().min(LONGEST_PIECE + 1)];
            match memchr::memchr2(b'\n', b'\r', &within_reach[searched..]) {
                Some(end) => break (searched + end, true),
                None if unread.len() > LONGEST_PIECE => {
                    let starts_character = |&end: &usize| unread[end] & 0xc0 != 0x80;
                    break (
                        (LONGEST_PIECE - 3..=LONGEST_PIECE).rfind(starts_character).unwrap_or(LONGEST_PIECE),
                        false,
                    );
                }
                None if self.exhausted && unread.is_empty() => return Ok(false),
                None if self.exhausted => break (unread.len(), true),
                None => searched = unread.len(),
            }
            self.refill()?;
        };
        self.piece = self.unread.start..self.unread.start + length;
        self.unread.start = self.piece.end;
        if ends_line && !self.unread.is_empty() {
            self.after_cr = self.buffer[self.piece.end] == b'\r';
            self.unread.start += 1;
        }
        self.starts_line = std::mem::replace(&mut self.ends_line, ends_line);
        self.number += usize::from(self.starts_line);
        // Files that were joined with `cat` keep their byte-order marks, so any line may start with one.
        while self.piece().starts_with("\u{feff}".as_bytes()) {
            self.piece.start += 3;
        }
        Ok(true)
    }

    fn refill(&mut self) -> io::Result<()> {
        self.buffer.copy_within(self.unread.clone(), 0);
        (self.unread, self.piece) = (0..self.unread.len(), 0..0);
        match self.source.read(&mut self.buffer[self.unread.end..]) {
            Ok(0) => self.exhausted = true,
            Ok(count) => self.unread.end += count,
            Err(error) if error.kind() == ErrorKind::Interrupted => {}
            Err(error) => return Err(error),
        }
        Ok(())
    }

    /// The current line or part of one, without its ending.
    pub fn piece(&self) -> &[u8] {
        &self.buffer[self.piece.clone()]
    }

    /// Whether the current piece is the first of its line.
    pub fn starts_line(&self) -> bool {
        self.starts_line
    }

    /// Whether the current piece is the last of its line.
    pub fn ends_line(&self) -> bool {
        self.ends_line
    }

    /// The current line's number, from 1.
    pub fn number(&self) -> usize {
        self.number.max(1)
    }

    /// The file and the current line, for messages.
    pub fn place(&self) -> String {
        format!("{}, line {}", self.name, self.number())
    }

    /// The next line of a table that is not blank, trimmed and printable.
    pub fn next_text(&mut self) -> Result<Option<String>> {
        while self.advance().with_context(|| self.place())? {
            if !self.ends_line {
                bail!(
                    "{}: the line is longer than {LONGEST_PIECE} bytes, so this is not a table",
                    self.place()
                );
            }
            let text = to_text(self.piece());
            let text = text.trim_matches(is_blank);
            if !text.is_empty() {
                return Ok(Some(printable(text).into_owned()));
            }
        }
        Ok(None)
    }
}

/// Bytes as UTF-8 if they are that, and else as Windows-1252, which includes Latin-1.
pub fn to_text(bytes: &[u8]) -> Cow<'_, str> {
    str::from_utf8(bytes)
        .map_or_else(|_| encoding_rs::WINDOWS_1252.decode_without_bom_handling(bytes).0, Cow::from)
}

/// White space, the invisible characters that come with pasted text, and the Ctrl-Z that ends DOS files.
pub fn is_blank(character: char) -> bool {
    character.is_whitespace() || matches!(character, '\u{feff}' | '\u{200b}' | '\u{ad}' | '\u{1a}')
}

/// Escapes every character that a terminal would act on, except tabs.
pub fn printable(text: &str) -> Cow<'_, str> {
    let is_unsafe = |c: char| {
        (c.is_control() && c != '\t') || matches!(c, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
    };
    if !text.contains(is_unsafe) {
        return text.into();
    }
    let spell = |c: char| match u32::from(c) {
        _ if !is_unsafe(c) => c.to_string(),
        code @ ..0x100 => format!("\\x{code:02x}"),
        code => format!("\\u{code:04x}"),
    };
    text.chars().map(spell).collect()
}
