//! `html`: the table, with each query drawn along its reference. Only a row's alignment needs the script.

mod pairs;
pub mod row;

use std::collections::BTreeSet;
use std::fmt::{self, Write};

use super::{NO_HIT, Outcome};
use crate::call::Hit;
use crate::map::Reference;
use crate::output::markup::{Escaped, page};
use crate::output::{Level, Part, Remarks};
use crate::pair::Span;
use crate::seq::{GeneticCode, Record};

/// The page lists at most this many rows. Further rows are only counted.
const MOST_ROWS: usize = 5_000;

/// Adds a hit's row as one line, and its status and reference index to the part's `values`.
pub fn write_hit(hit: &Hit, part: &mut Part) -> fmt::Result {
    let ([reference, query], status) = (hit.report.ids().map(Escaped), hit.status);
    let (out, Span { start_a, end_a, start_b, end_b }) = (&mut part.text, hit.coordinates());
    part.values.extend([f64::from(Outcome::of(hit) as u8), hit.reference as f64]);
    row::write_start(hit, out)?;
    write!(out, r#"><td title="{query}"><button aria-expanded="false">{query}</button>"#)?;
    write!(out, r#"<td title="{reference}">{reference}<td>{}"#, status.name())?;
    write!(out, "<td>{}&nbsp;{start_b}&#8209;{end_b}<td>{start_a}&#8209;{end_a}", hit.strand().sign())?;
    row::write_end(hit, out)
}

pub fn write_no_hit(query: &Record, part: &mut Part) -> fmt::Result {
    let (status, query) = (NO_HIT, Escaped(query.id()));
    part.values.extend([f64::from(Outcome::NoHit as u8), 0.0]);
    writeln!(
        part.text,
        r#"<tr class="{status}"><td title="{query}">{query}<td><td>{status}<td colspan="10">"#
    )
}

/// The rows of a page as they come in.
#[derive(Default)]
pub struct Rows {
    text: String,
    counts: [usize; 3],
    /// The references of the rows that are shown.
    references: BTreeSet<usize>,
}

impl Rows {
    pub fn add(&mut self, part: &Part) {
        for (row, &[status, reference]) in part.text.split_inclusive('\n').zip(part.values.as_chunks().0) {
            if self.counts.iter().sum::<usize>() < MOST_ROWS {
                self.text += row;
                self.references
                    .extend((status as usize != Outcome::NoHit as usize).then_some(reference as usize));
            }
            self.counts[status as usize] += 1;
        }
    }

    pub fn render(&self, references: &[Reference], code: &GeneticCode, remarks: &mut Remarks) -> String {
        let (all, [intact, disrupted, no_hit]) = (self.counts.iter().sum::<usize>(), self.counts);
        let mut notice = String::new();
        if all > MOST_ROWS {
            let text = format!(
                "The page shows the first {MOST_ROWS} of {all} rows. Use --format tsv to get all rows, or \
                 --keep to choose rows by status."
            );
            notice = format!(r#"<p class="notice">{text}</p>"#);
            remarks.say(Level::Warning, text);
        }
        let body = format!(
            include_str!("body.html"),
            intact = intact,
            disrupted = disrupted,
            no_hit = no_hit,
            notice = notice,
            legend = row::LEGEND,
            headings = row::HEADINGS,
            rows = self.text
        );
        page("fsepsa scan", row::STYLE, &(body + &row::script(&self.references, references, code)))
    }
}
