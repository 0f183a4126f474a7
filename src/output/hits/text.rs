//! `text`: a hit's verdict and lesions, then its alignment.

use std::fmt::{self, Write};
use std::ops::Range;

use super::lesions::described;
use crate::alignment::{Column, Side};
use crate::call::Hit;
use crate::changes::{Effect, SHORTEST_INTERRUPTION};
use crate::output::counted;
use crate::output::pairs::summary::write_figures;
use crate::output::pairs::text::write_rows;
use crate::seq::Record;

/// About this many nucleotides are shown at each end of a long insertion.
const EDGE_SHOWN: usize = 30;

pub fn write_hit(hit: &Hit, color: bool, out: &mut String) -> fmt::Result {
    writeln!(
        out,
        "Status       {}: {} and {} in the reference's frame, over {:.1}% of it",
        hit.status.name(),
        counted(hit.frameshifts(), "shifting indel"),
        counted(hit.stops(), "premature stop"),
        100.0 * hit.coverage()
    )?;
    write_figures(&hit.report, hit.identity_counts(), out)?;
    let lines: Vec<_> =
        hit.lesions.iter().map(|lesion| format!("{lesion}  {}", described(hit, lesion))).collect();
    match lines.is_empty() {
        true => writeln!(out, "Lesions      none")?,
        false => writeln!(out, "Lesions      {}", lines.join(&format!("\n{:13}", "")))?,
    }
    writeln!(out, "Unharmed     {:.1}% of the reference", 100.0 * hit.unharmed())?;
    write_rows(&hit.report, &marks(hit), &shown(hit), color, out)
}

pub fn write_no_hit(query: &Record, out: &mut String) -> fmt::Result {
    writeln!(out, "Status       no_hit\nB            {} ({} nt)\n", query.id(), query.bases.len())
}

/// The first column of each frameshift and each stop.
fn marks(hit: &Hit) -> Vec<usize> {
    let columns = hit.report.alignment().path.columns_of(Side::A);
    let harmful =
        hit.changes.list.iter().filter(|change| matches!(change.effect, Effect::Frameshift | Effect::Stop));
    harmful
        .map(|change| {
            columns[change.edit.lost.start]
                - if change.edit.lost.is_empty() { change.edit.gained.len() } else { 0 }
        })
        .collect()
}

/// The aligned columns, without the middle of long insertions.
fn shown(hit: &Hit) -> Vec<Range<usize>> {
    let (alignment, mut spans) = (hit.report.alignment(), Vec::new());
    let Range { mut start, end } = alignment.paired_columns();
    for gap in alignment.path.stretches().filter(|stretch| stretch.kind == Column::OnlyB) {
        if gap.length >= SHORTEST_INTERRUPTION && (start..end).contains(&gap.column) {
            spans.push(start..gap.column + EDGE_SHOWN);
            start = gap.column + gap.length - EDGE_SHOWN;
        }
    }
    spans.push(start..end);
    spans
}
