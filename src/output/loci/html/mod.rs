//! `html`: the counts and the table. From those, the script draws each genome and the grid of genes by genomes.

use std::collections::BTreeSet;
use std::fmt::{self, Write};

use super::Row;
use crate::annotate::{Annotation, Annotator, Place, Status};
use crate::output::hits::html::row;
use crate::output::markup::{Escaped, page};
use crate::output::{Counter, Level, Part, counted};

/// The genomes share so many rows, which a mammal's genes fit in. The counts and the grid have all genes.
pub const MOST_ROWS: usize = 40_000;
const GENOME_ROW: &str = r#"<tr class="genome""#;

static UNLISTED: Counter = Counter {
    level: Level::Warning,
    word: |[count, ..]| {
        let rows = counted(count, "row");
        (count > 0)
            .then(|| format!("the page's table leaves out {rows}, intact genes first; --format tsv has all"))
    },
};

/// A line with a genome's counts, and for each reference a digit: the status of its first copy.
pub fn write_genome(name: &str, annotation: &Annotation, unlisted: usize, part: &mut Part) -> fmt::Result {
    let firsts = annotation.loci.iter().filter(|locus| locus.copy == 1);
    let missing = annotation.missing.iter().map(|&reference| (reference, Status::Missing));
    let mut digits = Vec::new();
    for (reference, status) in firsts.map(|locus| (locus.reference, locus.status)).chain(missing) {
        digits.resize(digits.len().max(reference + 1), b'.');
        digits[reference] = b'0' + status as u8;
    }
    let (out, name) = (&mut part.text, Escaped(name));
    write!(out, r#"{GENOME_ROW} data-statuses="{}">"#, String::from_utf8_lossy(&digits))?;
    write!(out, r#"<td title="{name}">{name}"#)?;
    annotation.counts().iter().try_for_each(|count| write!(out, "<td>{count}"))?;
    write!(out, r#"<td class="map">"#)?;
    part.remarks.count(&UNLISTED, &[unlisted]);
    if unlisted > 0 {
        write!(
            out,
            r#"<p class="quiet">Neither drawn nor listed: {}, intact ones first.</p>"#,
            counted(unlisted, "gene")
        )?;
    }
    writeln!(out)
}

/// A line, whose value is its reference.
pub(super) fn write_locus(row: &Row, part: &mut Part) -> fmt::Result {
    let (Row { locus, hit, .. }, out) = (row, &mut part.text);
    let [genome, reference, sequence] = [row.genome, row.reference(), &locus.sequence.id].map(Escaped);
    let (Place { first, last }, strand) = (locus.place(), locus.strand.sign());
    part.values.push(locus.reference as f64);
    row::write_start(hit, row.verdict(), out)?;
    write!(
        out,
        r#" data-place="{} {} {first} {last} {strand}">"#,
        locus.sequence.rank, locus.sequence.length
    )?;
    write!(out, r#"<td title="{reference}"><button aria-expanded="false">{reference}</button>"#)?;
    write!(out, r#"<td title="{genome}">{genome}<td>{}<td>{}"#, locus.status.name(), locus.copy)?;
    write!(out, "<td>{sequence}:{first}&#8209;{last}&nbsp;{strand}<td>{}", locus.exons().len())?;
    row::write_end(hit, row.verdict(), out)
}

pub fn write_missing(genome: &str, reference: &str, out: &mut String) -> fmt::Result {
    let ([genome, reference], status) = ([genome, reference].map(Escaped), Status::Missing.name());
    write!(out, r#"<tr class="{status}"><td title="{reference}">{reference}<td title="{genome}">{genome}"#)?;
    writeln!(out, r#"<td>{status}<td colspan="11">"#)
}

/// The page, from the lines of all genomes.
pub fn render(all: &Part, annotator: &Annotator) -> String {
    let (genomes, rows): (String, String) =
        all.text.split_inclusive('\n').partition(|line| line.starts_with(GENOME_ROW));
    let genes = annotator.references.iter().map(|reference| Escaped(reference.record.id()).to_string());
    let shown = BTreeSet::from_iter(all.values.iter().map(|&reference| reference as usize));
    let body = format!(
        include_str!("body.html"),
        genomes = genomes,
        genes = Vec::from_iter(genes).join("\n"),
        legend = row::LEGEND,
        headings = row::HEADINGS,
        rows = rows,
        opener = row::script(&shown, annotator.references, annotator.settings.code()),
        script = include_str!("page.js"),
    );
    page("fsepsa annotate", &[row::STYLE, include_str!("page.css")].concat(), &body)
}
