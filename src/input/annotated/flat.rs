//! GenBank and EMBL flat files, one entry at a time.

use anyhow::{Context, Result, bail, ensure};

use super::feature::{Feature, Tags};
use super::{Wanted, location, whole_line};
use crate::input::diagnosis::explain_letter;
use crate::input::letters::{append_letters, unmask};
use crate::input::lines::Lines;

/// The most text in a location, or in a qualifier that is kept. Titin's location has 6 kB.
const LONGEST_VALUE: usize = 1 << 20;
/// A feature's key stands in column 6, and all else of it in column 22.
const DEEPEST_KEY: usize = 12;

#[derive(Default)]
pub struct Entry {
    pub name: String,
    pub description: String,
    pub line: usize,
    pub is_circular: bool,
    pub features: Vec<Feature>,
    /// The CDS that have a part in another entry.
    pub remote: usize,
    /// Empty if the entry only says what it is made of.
    pub bases: Vec<u8>,
    pub declared_length: Option<usize>,
}

/// A CDS whose lines are being read.
struct Draft {
    line: usize,
    location: String,
    tags: Tags,
    /// Whether its last qualifier is kept; none before the first.
    keeps_last: Option<bool>,
    is_in_quotes: bool,
}

impl Draft {
    fn add(&mut self, text: &str, wanted: &Wanted) -> Result<()> {
        let mut more = text;
        if let Some(qualifier) = text.strip_prefix('/').filter(|_| !self.is_in_quotes) {
            let (key, value) = qualifier.split_once('=').unwrap_or((qualifier, ""));
            self.keeps_last = Some(wanted.has(key));
            self.tags.0.extend(wanted.has(key).then(|| (key.into(), String::new())));
            more = value;
        }
        self.is_in_quotes ^= self.keeps_last.is_some() && more.matches('"').count() % 2 == 1;
        let value = match (self.keeps_last, self.tags.0.last_mut()) {
            (None, _) => &mut self.location,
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

    fn finish(mut self, entry: &mut Entry) {
        for (_, value) in &mut self.tags.0 {
            let unquoted =
                value.strip_prefix('"').map_or(value.as_str(), |rest| rest.strip_suffix('"').unwrap_or(rest));
            *value = unquoted.replace("\"\"", "\"").trim().into();
        }
        if self.location.contains(':') && !self.tags.is_pseudo() {
            entry.remote += 1;
            return;
        }
        let start = self.tags.get("codon_start").unwrap_or("1");
        let phase = ["1", "2", "3"].iter().position(|&known| known == start);
        let spans = phase
            .ok_or(format!("its codon_start is {start}, not 1, 2 or 3"))
            .and(location::parse(&self.location));
        let recoded = self.tags.all("transl_except").flat_map(location::exceptions).collect();
        entry.features.push(Feature {
            line: self.line,
            spans,
            phase: phase.unwrap_or(0),
            recoded,
            tags: self.tags,
        });
    }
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
            ..Entry::default()
        })
    }

    /// Takes a line that starts with a keyword.
    fn note(&mut self, key: &str, rest: &str) {
        match (key, rest.split_whitespace().next()) {
            ("VERSION" | "SV", Some(name)) if name.contains(char::is_alphabetic) && name.contains('.') => {
                self.name = name.into();
            }
            ("DEFINITION" | "DE", _) if self.description.is_empty() => self.description = rest.trim().into(),
            _ => {}
        }
    }
}

pub struct FlatReader {
    pub lines: Lines,
    pub wanted: Wanted,
    /// The most nucleotides in an entry.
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
            ensure!(
                !self.lines.piece().starts_with(b">"),
                "FASTA cannot follow an entry; give it as another file"
            );
        }
        let mut entry = Entry::start(&whole_line(&self.lines)?, self.lines.number())?;
        let is_closed = self.read_annotation(&mut entry)? || self.read_sequence(&mut entry)?;
        ensure!(
            is_closed || Some(entry.bases.len()) == entry.declared_length,
            "the entry {} breaks off before its //; is the file truncated?",
            entry.name
        );
        Ok(Some(entry))
    }

    /// Moves to the next line of the entry. False if there is none, and then the next entry is not lost.
    fn advance(&mut self) -> Result<bool> {
        let has_line = self.lines.advance()?;
        let is_next = has_line && self.lines.starts_line() && starts_entry(self.lines.piece());
        if is_next {
            self.lines.hold();
        }
        Ok(has_line && !is_next)
    }

    /// Reads up to the sequence. True if the entry ends without one.
    fn read_annotation(&mut self, entry: &mut Entry) -> Result<bool> {
        let (mut is_in_features, mut draft) = (false, None::<Draft>);
        while self.advance()? {
            let line = whole_line(&self.lines)?;
            let is_embl_feature = line.starts_with("FT");
            let line = if is_embl_feature { &line[2..] } else { &line };
            let text = line.trim();
            let indent = line.chars().take_while(|letter| letter.is_whitespace());
            let indent: usize = indent.map(|blank| if blank == '\t' { 8 } else { 1 }).sum();
            if text.is_empty() || indent > 0 && !is_in_features && !is_embl_feature {
                continue;
            } else if indent > DEEPEST_KEY || indent > 0 && text.starts_with('/') {
                draft.iter_mut().try_for_each(|draft| draft.add(text, &self.wanted))?;
                continue;
            }
            draft.take().into_iter().for_each(|draft| draft.finish(entry));
            let (key, rest) = text.split_once(char::is_whitespace).unwrap_or((text, ""));
            is_in_features = indent > 0 || key == "FEATURES";
            match key {
                "CDS" if indent > 0 => {
                    let (line, location) = (self.lines.number(), rest.trim().into());
                    draft = Some(Draft {
                        line,
                        location,
                        tags: Tags::default(),
                        keeps_last: None,
                        is_in_quotes: false,
                    });
                }
                _ if indent > 0 => {}
                "ORIGIN" | "SQ" | "//" => return Ok(key == "//"),
                _ => entry.note(key, rest),
            }
        }
        Ok(false)
    }

    /// True if it ends in `//`.
    fn read_sequence(&mut self, entry: &mut Entry) -> Result<bool> {
        while self.advance()? {
            let (piece, start) = (self.lines.piece(), entry.bases.len());
            if piece.trim_ascii_start().starts_with(b"//") {
                return Ok(true);
            } else if let Err(letter) = append_letters(piece, false, &mut entry.bases) {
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
