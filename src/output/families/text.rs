//! `text`: the frameshifts and stops, then the alignment in blocks, for a person to read.

use std::fmt::{self, Write};

use anstyle::{AnsiColor, Style};

use super::{Aligned, in_lower_case, left_out_before, text_of};
use crate::msa::{Codon, Event, GAP_CODON, Kind, is_broken, letters};
use crate::output::counted;
use crate::seq::STOP;

/// The number of codons in a block.
const WIDTH: usize = 20;
/// Longer ids are cut in the margin.
const LONGEST_LABEL: usize = 24;

/// An event in words.
pub fn described(Event { kind, position, column, shift }: &Event) -> String {
    let what = match kind {
        Kind::Stop => "premature stop".into(),
        _ => format!("frameshift {shift:+} ({})", kind.name()),
    };
    format!("{what} at {position}, column {}", 3 * column + 1)
}

/// The mark under a column: `!` if any row has a broken codon, else `*` if any has a stop, else `=` if all rows with a
/// codon have the same amino acid.
fn mark(family: &Aligned, column: usize) -> &'static str {
    let codons = family.rows.iter().map(|row| &row.codons[column]).filter(|&&codon| codon != GAP_CODON);
    let amino_acids: Vec<_> = codons.map(|codon| family.amino_acid(codon)).collect();
    match amino_acids[..] {
        _ if amino_acids.contains(&'!') => " ! ",
        _ if amino_acids.contains(&char::from(STOP)) => " * ",
        [first, _, ..] if amino_acids.iter().all(|&other| other == first) => " = ",
        _ => "   ",
    }
}

fn style(family: &Aligned, codon: &Codon) -> Style {
    match *codon {
        _ if is_broken(codon) => AnsiColor::Yellow.on_default().bold().invert(),
        _ if family.method.code().translate(codon) == STOP => AnsiColor::Red.on_default().bold().underline(),
        _ => Style::new(),
    }
}

pub fn write(family: &Aligned, color: bool, out: &mut String) -> fmt::Result {
    let width = family.rows[0].codons.len();
    let margin = family
        .records
        .iter()
        .map(|record| record.id().chars().count())
        .fold(6, usize::max)
        .min(LONGEST_LABEL);
    writeln!(out, "{}: {}, {} columns", family.name, counted(family.rows.len(), "sequence"), 3 * width)?;
    for (record, row) in family.each() {
        row.events.iter().try_for_each(|event| writeln!(out, "  {}: {}", record.id(), described(event)))?;
    }
    if family.rows.iter().all(|row| row.events.is_empty()) {
        writeln!(out, "  no frameshift or premature stop")?;
    }
    let masked = if family.method.masks { "   lower case: masked" } else { "" };
    writeln!(out, "  = one amino acid   ! a broken or incomplete codon   * a stop{masked}\n")?;
    let mut passed = Vec::from_iter(family.each().map(|(record, row)| left_out_before(record, row)));
    for columns in (0..width).step_by(WIDTH).map(|start| start..width.min(start + WIDTH)) {
        writeln!(out, "{:margin$} {}", "column", 3 * columns.start + 1)?;
        for ((record, row), passed) in family.each().zip(&mut passed) {
            write!(out, "{:margin$.margin$}", record.id())?;
            for (column, &codon) in columns.clone().zip(&row.codons[columns.clone()]) {
                let style = if color { style(family, &codon) } else { Style::new() };
                let shown = if row.is_masked(column) { in_lower_case(codon) } else { codon };
                write!(out, " {style}{}{style:#}", text_of(&[shown]))?;
            }
            *passed += letters(&row.codons[columns.clone()]).count();
            writeln!(out, " {passed}")?;
        }
        let marks: Vec<_> = columns.map(|column| mark(family, column)).collect();
        writeln!(out, "{}\n", format!("{:margin$} {}", "", marks.join(" ")).trim_end())?;
    }
    Ok(())
}
