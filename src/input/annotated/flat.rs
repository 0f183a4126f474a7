//! GenBank and EMBL flat files, one entry at a time.

use anyhow::{Context, Result, bail, ensure};

use super::feature::Feature;
use super::flat_features::{Draft, Drafts};
use super::{Wanted, whole_line};
use crate::input::diagnosis::explain_letter;
use crate::input::letters::{append_letters, unmask};
use crate::input::lines::Lines;

/// A feature's key stands in column 6. Its location and qualifiers stand in column 22, and other text in column 13.
const DEEPEST_KEY: usize = 11;

#[derive(Default)]
pub struct Entry {
    pub name: String,
    pub description: String,
    pub line: usize,
    pub is_circular: bool,
    pub features: Vec<Feature>,
    /// The number of CDS that have a part in another entry.
    pub remote: usize,
    /// Empty if the entry only lists the contigs that it is made of.
    pub bases: Vec<u8>,
    pub declared_length: Option<usize>,
    /// Prokka leaves no space between a long name and the length.
    name_holds_length: bool,
    /// An entry of ENA's coding database holds one CDS, and gives its location in the parent entry.
    is_one_cds: bool,
}

/// Whether an entry starts with this line.
pub fn starts_entry(line: &[u8]) -> bool {
    let key = line.split(u8::is_ascii_whitespace).next().unwrap_or_default();
    key == b"LOCUS" || line.starts_with(b"ID   ")
}

impl Entry {
    fn start(text: &str, line: usize) -> Result<Entry> {
        let words = Vec::from_iter(text.split([' ', '\t', ';']).filter(|word| !word.is_empty()));
        let after = |name: &str| words.windows(2).find(|two| two[0] == name).map(|two| two[1]);
        let is_unit = |word: &str, unit: &str| word.trim_end_matches('.').eq_ignore_ascii_case(unit);
        let count_of =
            |unit: &str| words.windows(2).skip(2).find(|two| is_unit(two[1], unit))?[0].parse().ok();
        ensure!(count_of("aa").is_none(), "this entry is a protein; give proteins as FASTA");
        let version = after("SV").filter(|version| version.parse::<u8>().is_ok());
        Ok(Entry {
            name: [words.get(1).copied().or(Some("unnamed")), version]
                .into_iter()
                .flatten()
                .collect::<Vec<_>>()
                .join("."),
            line,
            is_circular: words.contains(&"circular"),
            declared_length: count_of("bp"),
            name_holds_length: words.get(2).is_some_and(|word| is_unit(word, "bp")),
            ..Entry::default()
        })
    }

    /// Takes a line that starts with a keyword.
    fn note(&mut self, key: &str, rest: &str) {
        match (key, rest.split_whitespace().next()) {
            ("VERSION" | "SV", Some(name)) if name.contains(char::is_alphabetic) && name.contains('.') => {
                (self.name, self.name_holds_length) = (name.into(), false);
            }
            // A submission to ENA has no accession yet, and gives the submitter's name as `AC * _contig1`.
            ("AC", Some("*")) if self.name.split('.').next() == Some("XXX") => {
                let name = rest.trim_start_matches([' ', '*']).trim_end_matches([' ', ';']);
                self.name = name.strip_prefix('_').unwrap_or(name).into();
            }
            ("DEFINITION" | "DE", _) if self.description.is_empty() => self.description = rest.trim().into(),
            ("PA", _) => self.is_one_cds = true,
            _ => {}
        }
    }

    /// Checks the sequence against the first line, once the whole entry is read.
    fn check_length(&mut self, is_closed: bool) -> Result<()> {
        let length = self.bases.len();
        let bare_name = self.name.strip_suffix(&length.to_string()).filter(|name| !name.is_empty());
        if let Some(name) = bare_name.filter(|_| self.name_holds_length && length > 0) {
            (self.name, self.declared_length) = (name.into(), Some(length));
        }
        match self.declared_length {
            Some(declared) if declared == length => Ok(()),
            _ if !is_closed => {
                bail!("the entry {} breaks off before its //; is the file truncated?", self.name)
            }
            Some(declared @ 1..) if length > 0 => bail!(
                "the entry {} has {length} nt, but line {} says {declared}; was a line of the sequence lost or edited?",
                self.name,
                self.line
            ),
            None if self.name_holds_length && length > 0 && self.name.ends_with(char::is_numeric) => bail!(
                "the entry {} has {length} nt, but line {} gives another length; was a line of the sequence lost or edited?",
                self.name,
                self.line
            ),
            _ => Ok(()),
        }
    }
}

pub struct FlatReader {
    pub lines: Lines,
    pub wanted: Wanted,
    /// The greatest number of nucleotides that an entry may have.
    pub longest: usize,
}

impl FlatReader {
    pub fn read(&mut self) -> Result<Option<Entry>> {
        self.read_entry().with_context(|| self.lines.place())
    }

    fn read_entry(&mut self) -> Result<Option<Entry>> {
        loop {
            if !self.lines.advance()? {
                return Ok(None);
            } else if starts_entry(self.lines.piece()) {
                break;
            }
            let line = self.lines.piece();
            ensure!(
                !line.starts_with(b">") && !super::is_row(line),
                "FASTA or GFF cannot follow an entry of GenBank or EMBL; give it as a separate file"
            );
            ensure!(
                !line.starts_with(b"FEATURES") && !line.starts_with(b"FT   "),
                "these features belong to no entry; a LOCUS or ID line is missing above, or does not start in column 1"
            );
        }
        let (mut entry, mut drafts) =
            (Entry::start(&whole_line(&self.lines)?, self.lines.number())?, Drafts::default());
        let is_closed = self.read_annotation(&mut entry, &mut drafts)? || self.read_sequence(&mut entry)?;
        entry.check_length(is_closed)?;
        (entry.features, entry.remote) = drafts.into_features(entry.is_one_cds.then_some(entry.bases.len()));
        Ok(Some(entry))
    }

    /// Moves to the next line of the entry. Returns false if there is none, and keeps the next entry's first line.
    fn advance(&mut self) -> Result<bool> {
        let has_line = self.lines.advance()?;
        let is_next = has_line && self.lines.starts_line() && starts_entry(self.lines.piece());
        if is_next {
            self.lines.hold();
        }
        Ok(has_line && !is_next)
    }

    /// Whether the current line is the closing `//`. If `cat` has joined a file that lacks its last newline to
    /// another, the next entry starts on the same line, and is kept.
    fn take_closing_line(&mut self) -> bool {
        let Some(rest) = self.lines.piece().trim_ascii_start().strip_prefix(b"//") else { return false };
        let rest = rest.trim_ascii_start();
        self.lines.hold_last(rest.strip_prefix("\u{feff}".as_bytes()).unwrap_or(rest).len());
        true
    }

    /// Reads up to the sequence. Returns true if the entry ends without one.
    fn read_annotation(&mut self, entry: &mut Entry, drafts: &mut Drafts) -> Result<bool> {
        let mut is_in_features = false;
        while self.advance()? {
            let line = whole_line(&self.lines)?;
            let is_embl_feature = line.strip_prefix("FT").is_some_and(|rest| rest.starts_with([' ', '\t']));
            let line = if is_embl_feature { &line[2..] } else { &line };
            let text = line.trim();
            let indent = line.chars().take_while(|letter| letter.is_whitespace());
            let indent: usize = indent.map(|blank| if blank == '\t' { 8 } else { 1 }).sum();
            let (key, rest) = text.split_once(char::is_whitespace).unwrap_or((text, ""));
            is_in_features |= is_embl_feature || indent == 0 && key == "FEATURES";
            // A quoted value that was wrapped by hand may go on in any column.
            let is_text = drafts.is_in_quotes()
                && !(indent > 0 && rest.contains("..") || ["ORIGIN", "SQ", "XX"].contains(&key));
            if indent == 0 && self.take_closing_line() {
                return Ok(true);
            } else if text.is_empty() || indent > 0 && !is_in_features {
                continue;
            } else if is_text || indent > DEEPEST_KEY || text.starts_with('/') {
                drafts.add_line(text, &self.wanted)?;
            } else if indent > 0 {
                drafts.start(Some(Draft::new(key, rest, self.lines.number(), &self.wanted)));
            } else if matches!(key, "ORIGIN" | "SQ") {
                break;
            } else if key.chars().all(|letter| letter.is_ascii_uppercase() || letter == '_') {
                drafts.start(None);
                entry.note(key, rest);
            }
        }
        Ok(false)
    }

    /// Returns true if the sequence ends in `//`.
    fn read_sequence(&mut self, entry: &mut Entry) -> Result<bool> {
        while self.advance()? {
            if self.take_closing_line() {
                return Ok(true);
            }
            let (piece, start) = (self.lines.piece(), entry.bases.len());
            if let Err(letter) = append_letters(piece, false, &mut entry.bases) {
                bail!("entry {}: {}", entry.name, explain_letter(letter, piece));
            }
            unmask(&mut entry.bases[start..]);
            let (name, longest) = (&entry.name, self.longest);
            ensure!(
                entry.bases.len() <= longest,
                "entry {name}: it is longer than {longest} nt; raise --max-length, or see `fsepsa annotate`"
            );
        }
        Ok(false)
    }
}
