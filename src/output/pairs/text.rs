//! `text`: a summary, then the alignment in blocks, for a person to read.

use std::fmt::{self, Write};
use std::ops::Range;

use anstyle::Style;

use super::palette::{Substitution, style, substitutions, symbol};
use super::srspair::{blocks, match_line};
use super::summary::{second_opinion, write_summary};
use super::{Layout, rates};
use crate::alignment::{Alignment, Block, CodonClass, Path, Side};
use crate::output::Part;
use crate::pair::Report;
use crate::scoring::Scheme;
use crate::seq::Cds;

pub const LAYOUT: Layout = Layout { shows_strands: [true; 2], ..Layout::of(write) };

const WIDTH: usize = 60;
/// Longer ids are cut in the margin; the summary has them whole.
const LONGEST_LABEL: usize = 20;
const KEYS_IN_A_LINE: usize = 3;

/// One sequence's three lines, a character to a column.
struct Track {
    classes: Vec<Option<CodonClass>>,
    symbols: String,
    amino_acids: String,
    row: String,
}

impl Track {
    fn new(alignment: &Alignment, scheme: &Scheme, side: Side) -> Track {
        let (cds, columns) = (alignment.cds[side], alignment.path.columns_of(side));
        let row = alignment.row(side);
        let (mut classes, mut amino_acids) = (vec![None; row.len()], vec![' '; row.len()]);
        for run in alignment.codons_to_show(side, scheme) {
            run.span.for_each(|position| classes[columns[position]] = Some(run.class));
        }
        for (start, amino_acid) in cds.core().step_by(3).zip(scheme.code.translate_all(cds.core_bases())) {
            amino_acids[columns[start + 1]] = char::from(amino_acid);
        }
        let symbols = classes.iter().map(|class| class.map_or(' ', symbol)).collect();
        Track { classes, symbols, amino_acids: amino_acids.into_iter().collect(), row }
    }

    /// One block of one of the track's lines. In colour, a column takes the style of its substitution, or else of its
    /// codon's class.
    fn block(&self, line: &str, start: usize, color: bool, substitutions: &[Option<Substitution>]) -> String {
        let text = line[start..line.len().min(start + WIDTH)].trim_end();
        if !color {
            return text.to_owned();
        }
        let style_at = |column: usize| match substitutions.get(column) {
            Some(Some(substitution)) => substitution.style(),
            _ => self.classes[column].map(style).unwrap_or_default(),
        };
        let (styles, mut rest) = (Vec::from_iter((start..start + text.len()).map(style_at)), text);
        let paint = |run: &[Style]| {
            let (style, text) = (run[0], &rest[..run.len()]);
            rest = &rest[run.len()..];
            format!("{style}{text}{style:#}")
        };
        styles.chunk_by(PartialEq::eq).map(paint).collect()
    }
}

fn write(report: &Report, options: &super::Style, part: &mut Part) -> fmt::Result {
    let (events, out) = (report.events(), &mut part.text);
    write_summary(report, &events, out)?;
    if let Some(opinion) = options.is_single_pair.then(|| second_opinion(report, &events)).flatten() {
        writeln!(out, "Hint         {opinion}")?;
    }
    if options.dnds {
        writeln!(out, "dN/dS        {}", rates::describe(&rates::estimate(report, &mut part.remarks)))?;
    }
    let marked: Vec<_> = events.iter().map(|event| event.mark).collect();
    write_rows(report, &marked, std::slice::from_ref(&(0..usize::MAX)), options.color, out)
}

/// The alignment without the blocks of B's flanks that are far from the `shown` columns, and the number of nucleotides
/// dropped from B's start. Printing a gene in a genome then costs no more than printing the gene.
fn without_far_flanks<'a>(alignment: &Alignment<'a>, shown: &[Range<usize>]) -> (Alignment<'a>, usize) {
    let is_all_shown = shown.first().is_none_or(|first| *first == (0..usize::MAX));
    let Some((start, end)) = alignment.paired_ends().filter(|_| !is_all_shown) else {
        return (alignment.clone(), 0);
    };
    // The margin keeps B's flank longer than A's, so the two flanks stay in the same order.
    let ([a, b], margin) = (alignment.cds, alignment.cds[Side::A].bases.len() + 2 * WIDTH);
    let left_out = start[Side::B].saturating_sub(margin) / WIDTH * WIDTH;
    let cds = [a, Cds { bases: &b.bases[left_out..b.bases.len().min(end[Side::B] + margin)], ..b }];
    let moved =
        |block: Block| Block { start: [block.start[Side::A], block.start[Side::B] - left_out], ..block };
    let path =
        Path::through(&Vec::from_iter(alignment.path.blocks().map(moved)), cds.map(|cds| cds.bases.len()));
    (Alignment { cds, path }, left_out)
}

/// Writes the legend, and the blocks that hold any of the `shown` columns. Each `marked` column gets a `!`.
pub fn write_rows(
    report: &Report,
    marked: &[usize],
    shown: &[Range<usize>],
    color: bool,
    out: &mut String,
) -> fmt::Result {
    let (alignment, left_out) = without_far_flanks(report.alignment(), shown);
    let tracks = Side::BOTH.map(|side| Track::new(&alignment, report.scheme, side));
    let all = [
        CodonClass::InFrame,
        CodonClass::FsExt,
        CodonClass::FsInit,
        CodonClass::InDel,
        CodonClass::Split,
        CodonClass::Partial,
        CodonClass::Overhang,
    ];
    let is_shown = |start: usize| {
        shown.iter().any(|shown| shown.start < left_out + start + WIDTH && left_out + start < shown.end)
    };
    let classes = tracks.iter().flat_map(|track| (0..).step_by(WIDTH).zip(track.classes.chunks(WIDTH)));
    let classes = Vec::from_iter(classes.filter(|block| is_shown(block.0)).map(|block| block.1));
    let present = all.into_iter().filter(|&class| classes.iter().any(|block| block.contains(&Some(class))));
    let key = |class: CodonClass| {
        let style = if color { style(class) } else { Style::new() };
        format!(
            "{style}{}{style:#} {} ({})",
            symbol(class).to_string().repeat(3),
            class.meaning(),
            class.name()
        )
    };
    let keys = Vec::from_iter(present.map(key));
    let mut lines = Vec::from_iter(keys.chunks(KEYS_IN_A_LINE).map(|keys| keys.join("   ")));
    let substitutions = if color { substitutions(&alignment, report.scheme) } else { Vec::new() };
    if substitutions.iter().any(Option::is_some) {
        lines.push([Substitution::Silent, Substitution::Missense].map(Substitution::key).join("   "));
    }
    writeln!(out, "Codons       {}\n", lines.join(&format!("\n{:13}", "")))?;

    let mut marks = match_line(&alignment);
    marked
        .iter()
        .map(|column| column - left_out)
        .for_each(|column| marks.replace_range(column..=column, "!"));
    let label_width = report.ids().iter().map(|id| id.chars().count()).max().unwrap_or(0).min(LONGEST_LABEL);
    let digits =
        report.alignment().cds.iter().map(|cds| cds.input_length().to_string().len()).max().unwrap_or(1);
    let indented = |text: &str| {
        if text.is_empty() { String::new() } else { " ".repeat(label_width + digits + 2) + text }
    };
    let mut shown_until = None;
    for (index, (a, b)) in blocks(&tracks[0].row, WIDTH).zip(blocks(&tracks[1].row, WIDTH)).enumerate() {
        let start = index * WIDTH;
        if !is_shown(start) {
            continue;
        }
        if let Some(skipped @ 1..) = shown_until.replace(start + WIDTH).map(|until| start - until) {
            writeln!(out, "{}\n", indented(&format!("({skipped} more inserted nt)")))?;
        }
        let [upper, mut lower] = Side::BOTH.map(|side| {
            let (track, cds, (before, _, after)) =
                (&tracks[side], report.alignment().cds[side], [a, b][side]);
            let coordinate = |index: usize| {
                if before < after {
                    cds.coordinate(index + [0, left_out][side]).to_string()
                } else {
                    String::new()
                }
            };
            let (id, first, row) = (
                report.ids()[side],
                coordinate(before),
                track.block(&track.row, start, color, &substitutions),
            );
            let row = format!(
                "{id:<label_width$.label_width$} {first:>digits$} {row} {}",
                coordinate(after.max(1) - 1)
            );
            let [symbols, amino_acids] =
                [&track.symbols, &track.amino_acids].map(|line| track.block(line, start, color, &[]));
            [indented(&symbols), indented(&amino_acids), row.trim_end().to_owned()]
        });
        lower.reverse();
        let marks = [indented(tracks[0].block(&marks, start, false, &[]).as_str())];
        // Empty lines are dropped, since beside a long gap they would look like the space between blocks.
        upper
            .iter()
            .chain(&marks)
            .chain(&lower)
            .filter(|line| !line.is_empty())
            .try_for_each(|line| writeln!(out, "{line}"))?;
        writeln!(out)?;
    }
    Ok(())
}
