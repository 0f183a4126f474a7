//! The rows of GFF3 and GTF, gathered by the transcript that they are of.

use std::collections::HashMap;

use anyhow::{Context, Result, ensure};

use super::feature::Tags;
use super::location::{self, Span};
use super::naming::GENE_ROW;
use super::transcript::{Part, Transcript};
use super::{Wanted, attributes, whole_line};
use crate::input::lines::Lines;
use crate::seq::Strand;

/// A CDS takes attributes from so many of its ancestors.
const MOST_ANCESTORS: usize = 4;

/// A sequence's name, and an id that is distinct on it.
type Key = (String, String);

#[derive(Default)]
pub struct FeatureTable {
    pub transcripts: HashMap<Key, Transcript>,
    /// The rows that may be parents.
    parents: HashMap<Key, Tags>,
    /// The length of each sequence that is a circle.
    pub circles: HashMap<String, usize>,
    /// Whether FASTA follows.
    pub has_sequences: bool,
}

/// The nine columns. The last may be missing, and tabs may have become spaces.
fn columns(line: &str) -> Option<[&str; 9]> {
    let (mut rest, has_tabs) = (line.trim(), line.trim().contains('\t'));
    let columns = std::array::from_fn(|index| {
        let split = rest.split_once(if has_tabs { '\t' } else { ' ' }).filter(|_| index < 8);
        let column;
        (column, rest) = split.map_or((rest, ""), |(column, rest)| (column, rest.trim_start_matches(' ')));
        column.trim()
    });
    (!columns[7].is_empty()).then_some(columns)
}

fn span([.., first, last, _, strand, _, _]: [&str; 9]) -> Result<Span, String> {
    let position = |text: &str| {
        let position = text.parse::<u32>().ok().filter(|&position| position > 0);
        position
            .map(|position| position as usize)
            .ok_or_else(|| format!("'{text}' is no position, counted from 1"))
    };
    let strand = match strand {
        "+" => Strand::Forward,
        "-" => Strand::Reverse,
        other => return Err(format!("its strand is '{other}', not + or -")),
    };
    Ok(Span { first: position(first)?, last: position(last)?, strand })
}

pub fn is_row(line: &[u8]) -> bool {
    let is_number = |text: &str| text.parse::<u64>().is_ok();
    let fits = |[_, _, _, first, last, _, strand, ..]: [&str; 9]| {
        is_number(first) && is_number(last) && ["+", "-", ".", "?"].contains(&strand)
    };
    !line.starts_with(b">") && columns(&String::from_utf8_lossy(line)).is_some_and(fits)
}

impl FeatureTable {
    /// Reads up to the end, or to the sequences.
    pub fn read(lines: &mut Lines, wanted: &Wanted) -> Result<FeatureTable> {
        let mut table = FeatureTable::default();
        while lines.advance().with_context(|| lines.place())? {
            match lines.piece().trim_ascii() {
                _ if !lines.starts_line() => {}
                [b'>', ..] => {
                    lines.hold();
                    table.has_sequences = true;
                    break;
                }
                [] | [b'#', ..] | [0x1a] => {}
                line if line.starts_with(b"track ") || line.starts_with(b"browser ") => {}
                _ => table.add(lines, wanted).with_context(|| lines.place())?,
            }
        }
        Ok(table)
    }

    fn add(&mut self, lines: &Lines, wanted: &Wanted) -> Result<()> {
        let line = whole_line(lines)?;
        let row @ [sequence, _, kind, _, last, .., phase, attributes] = columns(&line)
            .context("this row lacks some of the nine columns of GFF; is the file truncated?")?;
        let (sequence, kind) = (attributes::unescaped(sequence), kind.to_ascii_lowercase());
        let is_part = kind == "cds" || kind == "stop_codon" || kind.contains("selenocysteine");
        if !is_part && ["exon", "intron", "utr", "codon", "match"].iter().any(|leaf| kind.contains(leaf)) {
            return Ok(());
        }
        let mut tags = attributes::parse(attributes, wanted);
        if !is_part {
            if tags.get("Is_circular").is_some_and(|value| value.eq_ignore_ascii_case("true")) {
                self.circles.extend(last.parse().map(|length| (sequence.clone(), length)));
            }
            self.add_parent(sequence, &kind, tags);
            return Ok(());
        }
        ensure!(["0", "1", "2", "."].contains(&phase), "its phase is '{phase}', not 0, 1 or 2");
        let mut owners = Vec::from_iter(tags.all("Parent").map(String::from));
        if owners.is_empty() {
            let own = ["transcript_id", "ID", "gene_id"].iter().find_map(|key| tags.get(key));
            owners.push(own.map_or_else(|| format!("line {}", lines.number()), String::from));
        }
        let recoded = Vec::from_iter(tags.all("transl_except").flat_map(location::exceptions));
        tags.0.retain(|tag| tag.0 != "transl_except");
        let part = Part { line: lines.number(), span: span(row), phase: phase.parse().unwrap_or(0) };
        for owner in owners {
            let transcript = self.transcripts.entry((sequence.clone(), owner)).or_default();
            transcript.recoded.extend(&recoded);
            match (kind.as_str(), &part.span) {
                ("cds", _) => transcript.add(part.clone(), &tags),
                ("stop_codon", &Ok(span)) => transcript.stops.push(span),
                (_, Ok(span)) => transcript.recoded.push((span.start(), b'U')),
                _ => {}
            }
        }
        Ok(())
    }

    fn add_parent(&mut self, sequence: String, kind: &str, mut tags: Tags) {
        let Some(id) = tags.get("ID").map(String::from) else { return };
        let name = tags.get("Name").map(String::from);
        let implied = match kind {
            _ if kind.starts_with("pseudogen") => Some(("pseudo", String::new())),
            "gene" => name.map(|name| ("gene", name)),
            _ => {
                (kind.ends_with("rna") || kind.ends_with("transcript")).then(|| ("transcript_id", id.clone()))
            }
        };
        // NCBI and Ensembl put the kind of feature before its id.
        let bare = ["gene-", "gene:"].iter().find_map(|prefix| id.strip_prefix(prefix)).unwrap_or(&id);
        tags.0.extend((kind == "gene").then(|| (GENE_ROW.into(), bare.into())));
        tags.0.extend(implied.map(|(key, value)| (key.into(), value)));
        self.parents.entry((sequence, id)).or_insert(tags);
    }

    /// The attributes of a CDS, and then those of its ancestors.
    pub fn inherited(&self, (sequence, owner): &Key, mut tags: Tags) -> Tags {
        let has_parent = tags.get("Parent").is_some();
        let parent = |id: &str| self.parents.get(&(sequence.clone(), id.into()));
        let ancestors =
            std::iter::successors(parent(owner).filter(|_| has_parent), |tags| parent(tags.get("Parent")?));
        tags.0.extend(ancestors.take(MOST_ANCESTORS).flat_map(|tags| tags.0.clone()));
        if has_parent {
            tags.0.insert(0, ("Parent".into(), owner.clone()));
            tags.0.extend(parent(owner).is_none().then(|| ("transcript_id".into(), owner.clone())));
        }
        tags
    }
}
