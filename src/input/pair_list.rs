//! The two-column file of `--pairs`.

use std::fmt;

use anyhow::{Context, Result, bail, ensure};

use super::Lines;

/// At most this many lines at the top may be skipped: two lines of title and a header.
const MOST_HEADINGS: usize = 3;

/// The listed pairs, each as the two values that its ids were looked up as.
#[derive(Debug, PartialEq, Eq)]
pub struct PairList<T> {
    /// In the file's order.
    pub pairs: Vec<[T; 2]>,
    /// The place and text of the lines that were taken for a title or a header.
    pub headings: Vec<String>,
}

/// An id in the list that no record has.
#[derive(Debug)]
pub struct UnknownId {
    pub id: String,
    place: String,
}

impl fmt::Display for UnknownId {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        write!(out, "{}: no record has the id {}", self.place, self.id)
    }
}

impl std::error::Error for UnknownId {}

/// Splits a line in every plausible way. Ids may contain commas, so the caller picks the split that gives the
/// most known ids.
fn readings(line: &str) -> impl Iterator<Item = Vec<String>> {
    let separators: [&[char]; 4] = [&['\t'], &[' ', '\t', '\u{a0}'], &[','], &[';']];
    let unquote = |field: &str| {
        let field = field.trim();
        field
            .strip_prefix('"')
            .and_then(|rest| rest.strip_suffix('"'))
            .unwrap_or(field)
            .trim()
            .replace("\"\"", "\"")
    };
    let fields =
        move |separators| line.split(separators).map(unquote).filter(|field| !field.is_empty()).collect();
    let between_quotes = line.split('"').skip(1).step_by(2).map(str::to_owned).collect();
    separators.map(fields).into_iter().chain([between_quotes])
}

/// Accessions have long numbers, and the names of columns do not.
fn looks_like_id(field: &str) -> bool {
    field.as_bytes().windows(3).any(|three| three.iter().all(u8::is_ascii_digit))
}

/// Reads a list. `find` looks an id up for column 0 or 1: none if it is unknown, an error if it is ambiguous.
/// Further columns are ignored, unless they name records. `pass_over` may accept a line with an unknown id.
pub fn read_pair_list<T>(
    mut lines: Lines,
    find: impl Fn(usize, &str) -> Result<Option<T>>,
    mut pass_over: impl FnMut(UnknownId) -> Result<()>,
) -> Result<PairList<T>> {
    // fsepsa's own tables put an apostrophe before an id that a spreadsheet would take for a formula.
    let find = |column: usize, id: &str| match (find(column, id)?, id.strip_prefix('\'')) {
        (None, Some(bare)) => find(column, bare),
        (found, _) => Ok(found),
    };
    let mut list = PairList { pairs: Vec::new(), headings: Vec::new() };
    let (mut heading_fault, mut has_passed_over) = (None, false);
    while let Some(line) = lines.next_text()? {
        let place = lines.place();
        let is_in = |column: usize, id: &str| !matches!(find(column, id), Ok(None));
        let known = |fields: &[String]| {
            fields
                .iter()
                .enumerate()
                .filter(|&(column, id)| is_in(column.min(1), id) || (column < 2 && is_in(1 - column, id)))
                .count()
        };
        let fields = readings(&line)
            .max_by_key(|fields| (known(fields), fields.len() == 2, fields.len()))
            .unwrap_or_default();
        let look_up = |column: usize| {
            let found = find(column, &fields[column]).with_context(|| place.clone())?;
            found.ok_or_else(|| {
                anyhow::Error::from(UnknownId { id: fields[column].clone(), place: place.clone() })
            })
        };
        let pair = || {
            let count = if known(&fields) > 2 { known(&fields) } else { fields.len().min(2) };
            ensure!(
                count == 2,
                "{place}: a line needs two ids, separated by a tab, comma or space, but this has {count}"
            );
            // A search of B against A gives its columns in the other order.
            let swapped = || Some([find(0, &fields[1]).ok()??, find(1, &fields[0]).ok()??]);
            let as_written = look_up(0).and_then(|a| Ok([a, look_up(1)?]));
            as_written.or_else(|fault| swapped().filter(|_| fault.is::<UnknownId>()).ok_or(fault))
        };
        let is_heading = || {
            let is_at_top = list.pairs.is_empty() && !has_passed_over && list.headings.len() < MOST_HEADINGS;
            is_at_top && known(&fields) == 0 && !fields.iter().take(2).all(|field| looks_like_id(field))
        };
        match pair() {
            Ok(pair) => list.pairs.push(pair),
            Err(_)
                if line.starts_with('#') || line.chars().all(|character| ",;\" \t".contains(character)) => {}
            Err(fault) if is_heading() => {
                list.headings.push(format!("{place} ({line})"));
                heading_fault = Some(fault);
            }
            Err(fault) => {
                pass_over(fault.downcast()?)?;
                has_passed_over = true;
            }
        }
    }
    match heading_fault {
        _ if !list.pairs.is_empty() || has_passed_over => Ok(list),
        Some(fault) => pass_over(fault.downcast()?).map(|()| list),
        None => bail!("{}: the list is empty: no line names two records", lines.name),
    }
}
