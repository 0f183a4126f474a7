//! `srspair`: EMBOSS's pair layout, within what both of Biopython's parsers accept.

use std::fmt::{self, Write};

use super::{Layout, Style};
use crate::alignment::{Alignment, Column, Side};
use crate::output::Part;
use crate::output::fasta::wrapped;
use crate::output::names::stable_name;
use crate::pair::Report;
use crate::seq::nucleotide;

pub const LAYOUT: Layout = Layout { header, ..Layout::of(write) };

/// The columns in a block.
pub const WIDTH: usize = 50;
/// The line above and below a pair's summary.
pub const PAIR_RULE: &str = "#=======================================";
/// The line above and below the file's header.
pub const FILE_RULE: &str = "########################################";

/// For each column: `|` for a match, `.` for any other pair, and a space for a gap.
pub fn match_line(alignment: &Alignment) -> String {
    let mut line = String::new();
    for stretch in alignment.path.stretches() {
        let [a, b] = Side::BOTH.map(|side| &alignment.cds[side].bases[stretch.span(side)]);
        match stretch.kind {
            Column::Pair => {
                line.extend(a.iter().zip(b).map(|(&x, &y)| if nucleotide::matches(x, y) { '|' } else { '.' }))
            }
            _ => line.extend(std::iter::repeat_n(' ', stretch.length)),
        }
    }
    line
}

/// Splits a row into blocks. Each block comes with the number of nucleotides passed at its start and at its end.
pub fn blocks(row: &str, width: usize) -> impl Iterator<Item = (usize, &str, usize)> {
    wrapped(row, width).scan(0, |passed, block| {
        let before = *passed;
        *passed += block.bytes().filter(|&letter| letter != nucleotide::GAP).count();
        Some((before, block, *passed))
    })
}

fn header(_: &Style) -> String {
    format!("{FILE_RULE}\n# Program: fsepsa\n# Align_format: srspair\n{FILE_RULE}\n\n")
}

fn write(report: &Report, _: &Style, part: &mut Part) -> fmt::Result {
    let names = report.ids().map(|id| stable_name(id, usize::MAX, &[':', ' '], &mut part.remarks));
    // Biopython's parsers expect `Length` to be the length of the rows, flanks included.
    let all_columns = report.alignment().path.columns();
    let (out, summary, costs) = (&mut part.text, report.summary(), report.scheme.costs);
    writeln!(out, "{PAIR_RULE}\n#\n# Aligned_sequences: 2\n# 1: {}\n# 2: {}", names[0], names[1])?;
    writeln!(
        out,
        "# Matrix: {}",
        report.scheme.matrix.name.replace(|c: char| c == ':' || c.is_control(), "_")
    )?;
    writeln!(out, "# Gap_penalty: {}", costs.gap_open.to_f64().abs())?;
    writeln!(out, "# Extend_penalty: {}\n#\n# Length: {}", costs.gap_extend.to_f64().abs(), all_columns)?;
    let (identity, gaps) = (summary.criteria.identity_nt, summary.criteria.gap_length);
    for (key, count) in [("Identity:", identity), ("Similarity:", identity), ("Gaps:", gaps)] {
        let percent = 100.0 * count as f64 / summary.columns.max(1) as f64;
        writeln!(out, "# {key:<11} {count:>5}/{} ({percent:4.1}%)", summary.columns)?;
    }
    writeln!(out, "# Score: {}\n#\n#\n{PAIR_RULE}\n", report.score)?;

    let (rows, marks) = (report.rows(), match_line(report.alignment()));
    let digits = all_columns.to_string().len().max(6);
    let line = |side: Side, (before, block, after): (usize, &str, usize)| {
        let (name, first, width) = (&names[side], after.min(before + 1), 19 - digits);
        format!("{name:<width$.width$} {first:>digits$} {block} {after:>6}")
    };
    for ((a, b), marks) in blocks(&rows[0], WIDTH).zip(blocks(&rows[1], WIDTH)).zip(wrapped(&marks, WIDTH)) {
        writeln!(out, "{}\n{:21}{marks}\n{}\n", line(Side::A, a), "", line(Side::B, b))?;
    }
    writeln!(out)
}
