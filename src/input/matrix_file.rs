//! Substitution matrices in NCBI's layout: a row of letters, then a row of scores for each.

use std::collections::HashMap;

use anyhow::{Context, Result, anyhow, bail, ensure};

use super::Lines;
use crate::scoring::{AMINO_ACIDS, Matrix, Score};
use crate::seq::{STOP, UNKNOWN};

fn letter(field: &str) -> Option<u8> {
    match *field.as_bytes() {
        [letter] if letter.is_ascii_alphabetic() || letter == STOP => Some(letter.to_ascii_uppercase()),
        _ => None,
    }
}

/// Reads a matrix. A missing X scores -1. A missing `*` scores 1 against itself and the lowest score against
/// all else, as in NCBI's files.
pub fn read_matrix(mut lines: Lines) -> Result<Matrix> {
    let (mut columns, mut rows, mut scores) = (Vec::new(), Vec::new(), HashMap::new());
    while let Some(line) = lines.next_text()? {
        let is_separator = |character: char| character.is_whitespace() || ",;\"".contains(character);
        let content = line.split('#').next().unwrap_or_default();
        let fields: Vec<_> = content.split(is_separator).filter(|field| !field.is_empty()).collect();
        let place = lines.place();
        if columns.is_empty() {
            // A title may stand above the letters, and a label before them.
            let letters: Vec<_> = fields.iter().filter_map(|field| letter(field)).collect();
            if letters.len() >= 4 && letters.len() + 1 >= fields.len() {
                columns = letters;
            }
        } else if let Some(first) = fields.first() {
            let values = &fields[usize::from(letter(first).is_some())..];
            let row = letter(first).or(columns.get(rows.len()).copied());
            let row = row.filter(|row| columns.contains(row) && !rows.contains(row));
            let row = row.with_context(|| {
                format!("{place}: this row is repeated, or its letter is not among the column headings")
            })?;
            let (found, wanted) = (values.len(), columns.len());
            ensure!(
                found == wanted,
                "{place}: row {} has {found} scores for {wanted} columns",
                char::from(row)
            );
            for (&column, value) in columns.iter().zip(values) {
                let score: Score =
                    value.parse().map_err(|why| anyhow!("{place}: '{value}' is not a score: {why}"))?;
                ensure!(
                    scores.insert((row, column), score).is_none(),
                    "{place}: column {} is repeated",
                    char::from(column)
                );
            }
            rows.push(row);
        }
    }
    let name = &lines.name;
    ensure!(!columns.is_empty(), "{name}: no row of amino-acid letters found; a matrix needs NCBI's layout");
    if let Some(&missing) = AMINO_ACIDS[..20].iter().chain(&columns).find(|letter| !rows.contains(letter)) {
        bail!("{name}: the matrix has no row for {}", char::from(missing));
    }
    let lowest = scores.values().copied().min().unwrap_or_default();
    let score = |x: u8, y: u8| {
        scores.get(&(x, y)).copied().unwrap_or(match (x, y) {
            (STOP, STOP) => Score::whole(1),
            (UNKNOWN, other) | (other, UNKNOWN) if other != STOP => Score::whole(-1),
            _ => lowest,
        })
    };
    Matrix::new(name, score).with_context(|| name.to_string())
}
