//! FASTA records.

use std::fmt::{self, Write};

const WIDTH: usize = 60;

/// A row of ASCII letters in pieces of `width`.
pub fn wrapped(row: &str, width: usize) -> impl Iterator<Item = &str> {
    (0..row.len()).step_by(width).map(move |start| &row[start..row.len().min(start + width)])
}

/// Writes one record.
pub fn write_record(header: &str, row: &str, out: &mut String) -> fmt::Result {
    writeln!(out, ">{header}")?;
    wrapped(row, WIDTH).try_for_each(|line| writeln!(out, "{line}"))
}
