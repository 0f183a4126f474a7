//! A table's row that draws a hit along its reference, and opens its alignment. `scan` and `annotate` each put their
//! own cells between its start and its end.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt::{self, Write};

use serde_json::json;

use super::pairs;
use crate::alignment::Side;
use crate::call::Hit;
use crate::changes::Gene;
use crate::map::Reference;
use crate::output::hits::lesions::described;
use crate::output::markup::{Escaped, script_with};
use crate::pair::Span;
use crate::seq::GeneticCode;

pub const STYLE: &str = include_str!("page.css");
pub const LEGEND: &str = include_str!("legend.html");
/// The headings of the cells that [`write_end`] writes.
pub const HEADINGS: &str =
    "<th>Coverage<th>Identity<th>Frameshifts<th>Stops<th>Score<th>Lesions<th>Unharmed<th>Along the reference";

/// Writes the row's `<tr` tag without its closing `>`, so that the caller can add attributes.
pub fn write_start(hit: &Hit, out: &mut String) -> fmt::Result {
    let (Span { start_a, start_b, .. }, strand) = (hit.coordinates(), hit.strand().sign());
    let (edits, residues) = (pairs::edit_script(&hit.changes)?, pairs::other_residues(&hit.changes));
    write!(
        out,
        r#"<tr class="{}" data-reference="{}" data-strand="{strand}""#,
        hit.status.name(),
        hit.reference
    )?;
    write!(out, r#" data-start="{start_a}" data-query-start="{start_b}" data-edits="{edits}""#)?;
    write!(out, r#" data-residues="{residues}""#)
}

/// The last cells, and the end of the line.
pub fn write_end(hit: &Hit, out: &mut String) -> fmt::Result {
    write!(out, "<td>{:.1}%<td>{:.1}%", 100.0 * hit.coverage(), 100.0 * hit.identity())?;
    write!(
        out,
        r#"<td>{}<td>{}<td>{}<td class="lesions">"#,
        hit.frameshifts(),
        hit.stops(),
        hit.report.score
    )?;
    for lesion in &hit.lesions {
        let words = described(hit, lesion);
        let class = if lesion.is_counted { "" } else { r#" class="quiet""# };
        write!(
            out,
            r#"<span{class} data-codon="{}" title="{}">{lesion}</span> "#,
            lesion.codon,
            Escaped(&words)
        )?;
    }
    write!(out, "<td>{:.1}%<td>", 100.0 * hit.unharmed())?;
    write_drawing(hit, out)
}

fn write_drawing(hit: &Hit, out: &mut String) -> fmt::Result {
    let percent = |nucleotides: usize| 100.0 * nucleotides as f64 / hit.bases()[Side::A].len() as f64;
    write!(out, r#"<div class="gene">"#)?;
    for block in &hit.changes.blocks {
        let (left, width) = (percent(block.start[Side::A]), percent(block.length));
        write!(out, r#"<i class="paired" style="left:{left:.2}%;width:{width:.2}%"></i>"#)?;
    }
    for lesion in &hit.lesions {
        // A missing start is marked where the gene breaks off.
        let earliest = if lesion.change.is_none() { hit.reference_span().start } else { 0 };
        let left = percent(lesion.on_reference.0.max(earliest));
        write!(out, r#"<i class="{}" style="left:{left:.2}%" title="{lesion}"></i>"#, lesion.kind.name())?;
    }
    writeln!(out, "</div>")
}

/// The script that opens a row's alignment, with the data of the references that are `shown`.
pub fn script(shown: &BTreeSet<usize>, references: &[Reference], code: &GeneticCode) -> String {
    let data = |&number: &usize| {
        let (cds, gene) = (references[number].cds(), Gene::new(references[number].cds(), code));
        let protein: String =
            gene.codons_within(&cds.core()).map(|codon| char::from(gene.residue(codon))).collect();
        (number, json!({"bases": String::from_utf8_lossy(cds.bases), "head": cds.head(), "protein": protein}))
    };
    script_with(include_str!("page.js"), &json!(BTreeMap::from_iter(shown.iter().map(data))).to_string())
}
