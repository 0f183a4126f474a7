//! `tsv`: a row for each pair.

use std::fmt::{self, Write};

use super::{Layout, Style, rates};
use crate::alignment::Side;
use crate::analysis::DnDs;
use crate::output::Part;
use crate::output::field::{Field, OrDot};
use crate::pair::{OrfSpan, Report, Span};

pub const LAYOUT: Layout =
    Layout { extensions: &["tsv"], shows_strands: [false, true], header, ..Layout::of(write) };

/// A header line of these names and of the columns that options add.
pub fn header_of(names: &str, style: &Style) -> String {
    let frames = if style.frame_columns { " frame_a frame_b" } else { "" };
    let strand = if style.strand_column { " strand_b" } else { "" };
    let preset = if style.preset_column { " preset" } else { "" };
    let stops = if style.stop_columns { " stops_a stops_b" } else { "" };
    let span = if style.span_columns { " start_a end_a start_b end_b" } else { "" };
    let orfs = if style.orf_columns { " orf_start_a orf_end_a orf_start_b orf_end_b" } else { "" };
    let dnds = if style.dnds { " dn ds omega codons" } else { "" };
    format!("{names}{frames}{strand}{preset}{stops}{span}{orfs}{dnds}\n").replace(' ', "\t")
}

/// Ends a row with the columns that options add.
pub fn finish_row(report: &Report, style: &Style, part: &mut Part) -> fmt::Result {
    let (cds, out) = (report.optimum.cds, &mut part.text);
    if style.frame_columns {
        write!(out, "\t{}\t{}", cds[Side::A].input_frame(), cds[Side::B].input_frame())?;
    }
    if style.strand_column {
        write!(out, "\t{}", cds[Side::B].strand.sign())?;
    }
    if let Some(preset) = report.preset {
        write!(out, "\t{}", preset.name())?;
    }
    if style.stop_columns {
        Side::BOTH.iter().try_for_each(|&side| write!(out, "\t{}", report.premature_stops(side).len()))?;
    }
    match style.span_columns.then(|| report.span()) {
        Some(Some(Span { start_a, end_a, start_b, end_b })) => {
            write!(out, "\t{start_a}\t{end_a}\t{start_b}\t{end_b}")?
        }
        Some(None) => write!(out, "\t.\t.\t.\t.")?,
        None => {}
    }
    if let Some(OrfSpan { orf_start_a, orf_end_a, orf_start_b, orf_end_b }) = report.orf_span() {
        write!(out, "\t{orf_start_a}\t{orf_end_a}\t{orf_start_b}\t{orf_end_b}")?;
    }
    if style.dnds {
        let DnDs { dn, ds, omega, codons, .. } = rates::estimate(report, &mut part.remarks);
        write!(out, "\t{}\t{}\t{}\t{codons}", OrDot(dn), OrDot(ds), OrDot(omega))?;
    }
    writeln!(out)
}

fn header(style: &Style) -> String {
    let all = "a b length_a length_b score columns normalized_score \
               identity_nt identity_aa gap_init gap_length fs_init fs_length";
    header_of(if style.score_only { "a b score" } else { all }, style)
}

fn write(report: &Report, style: &Style, part: &mut Part) -> fmt::Result {
    let ([a, b], out) = (report.ids().map(|id| Field::new(id, &mut part.remarks)), &mut part.text);
    if style.score_only {
        write!(out, "{a}\t{b}\t{}", report.score)?;
    } else {
        let summary = report.summary();
        write!(out, "{a}\t{b}\t{}\t{}\t{}", summary.length_a, summary.length_b, report.score)?;
        write!(out, "\t{}\t{}", summary.columns, summary.normalized_score)?;
        let found = summary.criteria;
        for count in [
            found.identity_nt,
            found.identity_aa,
            found.gap_init,
            found.gap_length,
            found.fs_init,
            found.fs_length,
        ] {
            write!(out, "\t{count}")?;
        }
    }
    finish_row(report, style, part)
}
