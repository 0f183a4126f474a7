//! `text`: a hit's verdict and lesions, then its alignment.

use std::fmt::{self, Write};
use std::ops::Range;

use super::Verdict;
use crate::alignment::{Column, Side};
use crate::changes::{Effect, Lesion, SHORTEST_INTERRUPTION};
use crate::output::counted;
use crate::output::pairs::summary::write_figures;
use crate::output::pairs::text::write_rows;
use crate::scan::Hit;
use crate::seq::Record;

/// Of a long insertion, about so many nucleotides are shown at each end.
const EDGE_SHOWN: usize = 30;

pub fn write_hit(
    hit: &Hit,
    Verdict { status, lesions }: Verdict,
    color: bool,
    out: &mut String,
) -> fmt::Result {
    writeln!(
        out,
        "Status       {}: {} and {} in the reference's frame, over {:.1}% of it",
        status,
        counted(hit.frameshifts(), "shifting indel"),
        counted(hit.stops(), "premature stop"),
        100.0 * hit.coverage()
    )?;
    write_figures(&hit.report, hit.identity_counts(), out)?;
    let lines: Vec<_> =
        lesions.iter().map(|lesion| format!("{lesion}  {}", described(hit, lesion))).collect();
    match lines.is_empty() {
        true => writeln!(out, "Lesions      none")?,
        false => writeln!(out, "Lesions      {}", lines.join(&format!("\n{:13}", "")))?,
    }
    writeln!(out, "Unharmed     {:.1}% of the reference", 100.0 * hit.changes.unharmed(lesions))?;
    write_rows(&hit.report, &marks(hit), &shown(hit), color, out)
}

pub fn write_no_hit(query: &Record, out: &mut String) -> fmt::Result {
    writeln!(out, "Status       no_hit\nB            {} ({} nt)\n", query.id(), query.bases.len())
}

/// What a lesion is, in a few words.
pub fn described(hit: &Hit, lesion: &Lesion) -> String {
    let index = match lesion.change {
        Some(index) => index,
        None if lesion.kind == Lesion::SPLICE_SITE => return "the intron here has lost a splice site".into(),
        None => return "the query goes on, and the gene does not".into(),
    };
    let (edit, mutation) = (&hit.changes.list[index].edit, hit.changes.mutation(index));
    match edit.gained.len() {
        ..=EDGE_SHOWN if hit.changes.gene.is_protein() => mutation.protein,
        ..=EDGE_SHOWN => format!("{}, {}", mutation.nucleotide, mutation.protein),
        length if edit.lost.is_empty() => format!("{length} nt inserted after c.{}", edit.lost.start),
        length => format!("{length} nt in the place of c.{}_{}", edit.lost.start + 1, edit.lost.end),
    }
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
