//! Tables and JSON lines from one serde record, so that a header cannot drift from its rows.

use std::fmt::{self, Write as _};
use std::io::{self, Write};

use serde::Serialize;
use serde_json::ser::{CharEscape, Formatter, Serializer};

use super::field::Field;
use super::{Part, Remarks};

/// A fraction, which is given to four places.
#[derive(Debug, Clone, Copy)]
pub struct Share(pub f64);

impl Serialize for Share {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        // [`Tabs`] prints an f32 to four places, and an f64, such as a score, in full.
        serializer.serialize_f32(((self.0 * 1e4).round_ties_even() / 1e4) as f32)
    }
}

/// Adds a record as one line of JSON.
pub fn write_json(record: &impl Serialize, out: &mut String) -> fmt::Result {
    writeln!(out, "{}", serde_json::to_string(record).map_err(|_| fmt::Error)?)
}

/// Adds the names of a record's fields, between tabs.
pub fn write_header(record: &impl Serialize, part: &mut Part) -> fmt::Result {
    write_line(record, true, part)
}

/// Adds a record's values, between tabs. A missing value is a dot.
pub fn write_row(record: &impl Serialize, part: &mut Part) -> fmt::Result {
    write_line(record, false, part)
}

fn write_line(
    record: &impl Serialize,
    is_header: bool,
    Part { text, remarks, .. }: &mut Part,
) -> fmt::Result {
    let line = Tabs { out: text, remarks, is_header, is_key: false, string: String::new() };
    record.serialize(&mut Serializer::with_formatter(io::sink(), line)).map_err(|_| fmt::Error)?;
    writeln!(text)
}

/// Lays a flat record out as a line of a table. serde_json calls it for each token.
struct Tabs<'a> {
    out: &'a mut String,
    remarks: &'a mut Remarks,
    is_header: bool,
    is_key: bool,
    string: String,
}

impl Tabs<'_> {
    fn put(&mut self, token: impl fmt::Display) -> io::Result<()> {
        if self.is_key == self.is_header {
            write!(self.out, "{token}").map_err(io::Error::other)
        } else {
            Ok(())
        }
    }
}

impl Formatter for Tabs<'_> {
    fn begin_object_key<W: ?Sized + Write>(&mut self, _: &mut W, is_first: bool) -> io::Result<()> {
        self.out.extend((!is_first).then_some('\t'));
        self.is_key = true;
        Ok(())
    }

    fn end_object_key<W: ?Sized + Write>(&mut self, _: &mut W) -> io::Result<()> {
        self.is_key = false;
        Ok(())
    }

    fn write_null<W: ?Sized + Write>(&mut self, _: &mut W) -> io::Result<()> {
        self.put('.')
    }

    fn write_bool<W: ?Sized + Write>(&mut self, _: &mut W, value: bool) -> io::Result<()> {
        self.put(if value { "yes" } else { "no" })
    }

    fn write_u64<W: ?Sized + Write>(&mut self, _: &mut W, value: u64) -> io::Result<()> {
        self.put(value)
    }

    fn write_f32<W: ?Sized + Write>(&mut self, _: &mut W, share: f32) -> io::Result<()> {
        self.put(format_args!("{share:.4}"))
    }

    fn write_f64<W: ?Sized + Write>(&mut self, _: &mut W, value: f64) -> io::Result<()> {
        self.put(value)
    }

    fn write_string_fragment<W: ?Sized + Write>(&mut self, _: &mut W, fragment: &str) -> io::Result<()> {
        self.string += fragment;
        Ok(())
    }

    fn write_char_escape<W: ?Sized + Write>(&mut self, _: &mut W, escape: CharEscape) -> io::Result<()> {
        self.string.push(match escape {
            CharEscape::Quote => '"',
            CharEscape::ReverseSolidus => '\\',
            _ => ' ',
        });
        Ok(())
    }

    fn end_string<W: ?Sized + Write>(&mut self, _: &mut W) -> io::Result<()> {
        let mut string = std::mem::take(&mut self.string);
        match string.as_str() {
            strand @ ("+" | "-") => self.put(strand)?,
            text => {
                let field = Field::new(text, self.remarks);
                self.put(field)?
            }
        }
        string.clear();
        self.string = string;
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn one_record_gives_the_header_the_row_and_the_json() {
        #[derive(Serialize)]
        struct Record {
            id: &'static str,
            strand: char,
            identity: Share,
            score: f64,
            start: Option<usize>,
        }
        let (record, mut part) = (
            Record { id: "aac(6')", strand: '-', identity: Share(0.5), score: 47.0, start: None },
            Part::default(),
        );
        write_header(&record, &mut part)
            .and(write_row(&record, &mut part))
            .and(write_json(&record, &mut part.text))
            .unwrap();
        let json = r#"{"id":"aac(6')","strand":"-","identity":0.5,"score":47.0,"start":null}"#;
        assert_eq!(
            part.text,
            format!("id\tstrand\tidentity\tscore\tstart\n\"aac(6')\"\t-\t0.5000\t47\t.\n{json}\n")
        );
    }
}
