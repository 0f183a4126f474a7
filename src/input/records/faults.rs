//! The faults that `--skip-invalid` can pass over.

use std::fmt;

/// A record that cannot be used, in a file that can still be read on.
#[derive(Debug)]
pub struct BadRecord {
    /// The record's id.
    pub id: String,
    pub(in crate::input) place: String,
    pub(in crate::input) cause: String,
}

impl BadRecord {
    /// The record's file, line and id.
    pub fn place(&self) -> String {
        format!("{}, record {}", self.place, self.id)
    }
}

impl fmt::Display for BadRecord {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        write!(out, "{}: {}", self.place(), self.cause)
    }
}

impl std::error::Error for BadRecord {}

/// The name of a file that holds no record.
#[derive(Debug)]
pub struct EmptyFile(pub(super) String);

impl fmt::Display for EmptyFile {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        write!(out, "{}: the file is empty: it holds no sequence", self.0)
    }
}

impl std::error::Error for EmptyFile {}
