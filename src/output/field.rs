//! Ids in tables, which stay text for R, pandas and spreadsheets.

use std::fmt;

use super::{Level, Remarks};

/// An id as a field.
#[derive(Clone, Copy)]
pub struct Field<'a>(&'a str);

impl<'a> Field<'a> {
    pub fn new(id: &'a str, remarks: &mut Remarks) -> Self {
        if is_formula(id) {
            let note = "ids that start with =, +, - or @ are written after an apostrophe, so that a \
                spreadsheet does not run them as formulas";
            remarks.say(Level::Note, note.into());
        }
        Field(id)
    }
}

fn is_formula(id: &str) -> bool {
    id.starts_with(['=', '+', '-', '@'])
}

impl fmt::Display for Field<'_> {
    /// Quotes the id if needed. Outside quotes, R reads `#` as the start of a comment, and `'` or `"` as the
    /// start of a quoted field.
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let guard = if is_formula(self.0) { "'" } else { "" };
        if guard.is_empty() && !self.0.bytes().any(|byte| matches!(byte, b'"' | b'\'' | b'#')) {
            return out.write_str(self.0);
        }
        write!(out, "\"{guard}{}\"", self.0.replace('"', "\"\""))
    }
}

/// A number, or the dot that stands for none.
pub struct OrDot(pub Option<f64>);

impl fmt::Display for OrDot {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self.0 {
            Some(value) => value.fmt(out),
            None => out.write_str("."),
        }
    }
}
