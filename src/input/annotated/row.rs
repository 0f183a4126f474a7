//! One row of GFF3 or GTF: its nine columns.

use std::borrow::Cow;

use super::location::Span;
use crate::seq::Strand;

pub struct GffRow<'a> {
    pub sequence: &'a str,
    /// The program that made the row.
    pub source: &'a str,
    /// The feature's type, in lower case.
    pub kind: String,
    first: &'a str,
    last: &'a str,
    strand: &'a str,
    pub phase: &'a str,
    pub attributes: Cow<'a, str>,
    /// Whether the columns of another row follow on the same line.
    pub holds_next_row: bool,
}

/// A spreadsheet puts quotes around a cell, and doubles the quotes inside it.
fn inside_quotes(cell: &str) -> Option<&str> {
    cell.strip_prefix('"')?.strip_suffix('"')
}

impl<'a> GffRow<'a> {
    /// The last column may be missing, and tabs may have become spaces.
    pub fn parse(line: &'a str) -> Option<Self> {
        let (mut rest, has_tabs) = (line.trim(), line.trim().contains('\t'));
        let mut next_column = || {
            let column;
            (column, rest) = rest.split_once(if has_tabs { '\t' } else { ' ' }).unwrap_or((rest, ""));
            rest = rest.trim_start_matches(' ');
            inside_quotes(column.trim()).unwrap_or(column.trim())
        };
        let [sequence, source, kind, first, last, _, strand, phase] = std::array::from_fn(|_| next_column());
        let unquoted =
            |cell: &'a str| inside_quotes(cell).map_or(cell.into(), |cell| cell.replace("\"\"", "\"").into());
        // A spreadsheet may have further columns.
        let cells: Vec<Cow<str>> = rest.split('\t').map(unquoted).collect();
        let holds_next_row = cells.len() > 7 && cells[3..5].iter().all(|cell| cell.parse::<u32>().is_ok());
        let attributes = cells.into_iter().reduce(|all, cell| format!("{all};{cell}").into())?;
        let kind = match kind.to_ascii_lowercase() {
            kind if kind == "so:0000316" => "cds".into(),
            kind if kind == "so:0000704" => "gene".into(),
            kind if kind == "so:0000234" => "mrna".into(),
            kind if kind == "so:0000336" => "pseudogene".into(),
            kind => kind,
        };
        (!phase.is_empty()).then_some(GffRow {
            sequence,
            source,
            kind,
            first,
            last,
            strand,
            phase,
            attributes,
            holds_next_row,
        })
    }

    pub fn has_strand(&self) -> bool {
        matches!(self.strand, "+" | "-")
    }

    /// A row without a strand gives a span on the forward strand.
    pub fn span(&self) -> Result<Span, String> {
        let position = |text: &str| {
            let position = text.parse::<u32>().ok().filter(|&position| position > 0);
            position.map(|position| position as usize).ok_or_else(|| {
                format!("'{text}' is not a position; positions are whole numbers that start at 1")
            })
        };
        let strand = match self.strand {
            "+" | "." => Strand::Forward,
            "-" => Strand::Reverse,
            other => return Err(format!("its strand is '{other}', not + or -")),
        };
        Ok(Span { first: position(self.first)?, last: position(self.last)?, strand })
    }
}

pub fn is_row(line: &[u8]) -> bool {
    let is_number = |text: &str| text.parse::<u64>().is_ok();
    let fits = |row: GffRow| {
        is_number(row.first) && is_number(row.last) && ["+", "-", ".", "?"].contains(&row.strand)
    };
    !line.starts_with(b">") && GffRow::parse(&String::from_utf8_lossy(line)).is_some_and(fits)
}
