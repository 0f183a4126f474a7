//! `html`: the counts and the table. The page's script draws each genome, and the grid of genes by genomes,
//! from them.

use std::collections::BTreeSet;
use std::fmt::{self, Write};

use super::NamedLocus;
use super::genes::status_digits;
use crate::call::Annotation;
use crate::coord::Place;
use crate::map::References;
use crate::output::hits::html::row;
use crate::output::markup::{Escaped, page};
use crate::output::{Counter, Level, Part, counted};

/// The table has at most this many rows for all genomes together, which is enough for one mammal. The counts
/// and the grid always include all genes.
pub const MOST_ROWS: usize = 40_000;
const GENOME_ROW: &str = r#"<tr class="genome""#;

static UNLISTED: Counter = Counter {
    level: Level::Warning,
    message: |[count, ..]| {
        let rows = counted(count, "row");
        (count > 0).then(|| {
            format!(
                "the page's table is full, so it leaves out {rows}, starting with intact genes; use \
                 --format tsv to get all rows"
            )
        })
    },
};

/// A line with a genome's counts, and for each gene a digit: its status.
pub fn write_genome(name: &str, annotation: &Annotation, unlisted: usize, part: &mut Part) -> fmt::Result {
    let (out, name) = (&mut part.text, Escaped(name));
    write!(out, r#"{GENOME_ROW} data-statuses="{}">"#, status_digits(annotation))?;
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

/// Adds a locus's row as one line, and its reference index to the part's `values`.
pub(super) fn write_locus(named: &NamedLocus, part: &mut Part) -> fmt::Result {
    let (NamedLocus { locus, hit, .. }, out) = (named, &mut part.text);
    let [genome, gene, reference, sequence] =
        [named.genome, named.gene, named.reference(), &locus.sequence.id].map(Escaped);
    let (Place { first, last }, strand) = (locus.place(), locus.mapping.strand.sign());
    part.values.push(locus.reference() as f64);
    row::write_start(hit, out)?;
    write!(
        out,
        r#" data-gene="{gene}" data-place="{} {} {first} {last} {strand}">"#,
        locus.sequence.rank, locus.sequence.length
    )?;
    write!(out, r#"<td title="{reference}"><button aria-expanded="false">{reference}</button>"#)?;
    write!(out, r#"<td title="{genome}">{genome}<td>{}<td>{}"#, locus.status.name(), locus.copy)?;
    write!(out, "<td>{sequence}:{first}&#8209;{last}&nbsp;{strand}<td>{}", locus.exons().count())?;
    row::write_end(hit, out)
}

/// A line for a reference without a locus. The names are those of the genome, the gene and the reference.
pub fn write_absent(names: [&str; 3], status: &str, out: &mut String) -> fmt::Result {
    let [genome, gene, reference] = names.map(Escaped);
    write!(out, r#"<tr class="{status}" data-gene="{gene}"><td title="{reference}">{reference}"#)?;
    writeln!(out, r#"<td title="{genome}">{genome}<td>{status}<td colspan="11">"#)
}

/// The page, from the lines of all genomes.
pub fn render(all: &Part, references: &References) -> String {
    let (genomes, rows): (String, String) =
        all.text.split_inclusive('\n').partition(|line| line.starts_with(GENOME_ROW));
    let genes = references.genes.iter().map(|gene| Escaped(&gene.id).to_string());
    let shown = BTreeSet::from_iter(all.values.iter().map(|&reference| reference as usize));
    let body = format!(
        include_str!("body.html"),
        genomes = genomes,
        genes = Vec::from_iter(genes).join("\n"),
        legend = row::LEGEND,
        headings = row::HEADINGS,
        rows = rows,
        opener = row::script(&shown, references, &references.code),
        script = include_str!("page.js"),
    );
    page("fsepsa annotate", &[row::STYLE, include_str!("page.css")].concat(), &body)
}
