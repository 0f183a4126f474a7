//! `html`: one page that needs no network. Each sequence is stored once and each pair as its CIGAR, and
//! `page.js` draws a pair when it is opened, which keeps a family of thousands of pairs small.

mod histogram;

use std::collections::{BTreeMap, HashMap};
use std::fmt;
use std::sync::Arc;

use serde::Serialize;

use super::{Layout, Style, paf, rates, summary};
use crate::alignment::Side;
use crate::analysis::{Clustering, DnDs, Symmetric, Tree};
use crate::changes::Event;
use crate::output::records::write_json;
use crate::output::{Level, Part, markup};
use crate::pair::{Report, Span, Summary};
use crate::seq::nucleotide::triplet_at;
use crate::seq::{GeneticCode, Record, UNKNOWN};
pub use histogram::{Histogram, PairRates};

pub const LAYOUT: Layout = Layout {
    extensions: &["html", "htm"],
    shows_strands: [true; 2],
    needs_all_pairs: true,
    ..Layout::of(add_pair)
};

/// The heat map shows at most this many records of a family.
pub const LARGEST_FAMILY: usize = 200;
/// The page lists at most this many pairs.
pub const LONGEST_LIST: usize = 5_000;

#[derive(Serialize)]
struct Pair {
    #[serde(flatten)]
    summary: Summary,
    frames: [usize; 2],
    strands: [char; 2],
    /// For each side, the nucleotides of its strand before and after the part that is aligned.
    flanks: [[usize; 2]; 2],
    /// For each side, its length, frame and strand in words.
    readings: [String; 2],
    cigar: String,
    /// For each side, runs of a class and its number of nucleotides.
    classes: [Vec<(&'static str, usize)>; 2],
    events: Vec<Event>,
    /// For each event, its indel in words.
    indels: Vec<String>,
    /// Whether the rows have some frameshift's gap elsewhere than its indel.
    rows_differ: bool,
    stops: Vec<String>,
    /// For each side, where its premature stops start.
    stop_positions: [Vec<usize>; 2],
    method: Option<String>,
    /// The aligned part, if the alignment is local.
    span: Option<Span>,
    /// With `--dnds`: the numbers, and the same in words.
    dnds: Option<DnDs>,
    rates: Option<String>,
}

/// Everything but the pairs' own data.
#[derive(Serialize)]
pub struct Page<'a> {
    /// The id and nucleotides of each record.
    records: Vec<(&'a str, &'a str)>,
    /// The two records of each pair.
    members: Vec<[usize; 2]>,
    /// The records in the tree's order, if the pairs are a whole family.
    order: Option<Vec<usize>>,
    /// What was left out, if anything.
    notice: Option<String>,
    histogram: Histogram,
}

/// Adds only a pair's dN and dS, for a pair that the histogram counts and the page does not list.
pub fn add_rates(report: &Report, part: &mut Part) -> DnDs {
    let rates = rates::estimate(report, &mut part.remarks);
    part.rates.push(PairRates::new(report.records, rates));
    rates
}

fn stored(record: &Record) -> (&str, &str) {
    (record.id(), str::from_utf8(&record.bases).unwrap_or_default())
}

/// Adds a pair's data as a line of JSON, and its normalized score for the tree.
fn add_pair(report: &Report, style: &Style, part: &mut Part) -> fmt::Result {
    let alignment = report.alignment();
    let classes = |side| {
        alignment
            .codons_to_show(side, report.scheme)
            .iter()
            .map(|run| (run.class.name(), run.span.len()))
            .collect()
    };
    let (events, dnds) = (report.events(), style.dnds.then(|| add_rates(report, part)));
    let pair = Pair {
        summary: report.summary(),
        frames: alignment.cds.map(|cds| cds.frame),
        strands: alignment.cds.map(|cds| cds.strand.sign()),
        flanks: alignment.cds.map(|cds| cds.flanks),
        readings: alignment.cds.map(summary::reading),
        cigar: paf::cigar(alignment.path.stretches()),
        classes: Side::BOTH.map(classes),
        rows_differ: events.iter().any(|event| event.rows_differ),
        indels: events.iter().map(summary::indel_in_words).collect(),
        events,
        stops: summary::stop_sentences(report),
        stop_positions: Side::BOTH
            .map(|side| report.premature_stops(side).iter().map(|stop| stop.position).collect()),
        span: report.local_span(),
        dnds,
        rates: dnds.as_ref().map(rates::describe),
        method: summary::method(report),
    };
    part.values.push(report.normalized_score());
    write_json(&pair, &mut part.text)
}

impl<'a> Page<'a> {
    /// A list of pairs, which may be the start of a longer one.
    pub fn of_list(pairs: &'a [[Arc<Record>; 2]], is_cut: bool, histogram: Histogram) -> Self {
        let (mut records, mut index_of) = (Vec::new(), HashMap::new());
        let mut index = |record| {
            *index_of.entry(Arc::as_ptr(record)).or_insert_with(|| {
                records.push(stored(record));
                records.len() - 1
            })
        };
        let members = pairs.iter().map(|[a, b]| [index(a), index(b)]).collect();
        let notice = is_cut.then(|| {
            format!(
                "The page shows the first {} pairs and leaves out the rest. Use --format tsv to get all \
                 pairs.",
                pairs.len()
            )
        });
        Page { records, members, order: None, notice, histogram: histogram.weighted() }
    }

    /// The heat map of the first records of a family of size `whole`, from all their normalized scores.
    pub fn of_family(shown: &'a [Arc<Record>], whole: usize, scores: &Symmetric) -> Self {
        let size = shown.len();
        Page {
            records: shown.iter().map(|record| stored(record)).collect(),
            members: (0..size).flat_map(|a| (a..size).map(move |b| [a, b])).collect(),
            order: Some(Tree::new(&scores.distances(), Clustering::Upgma).leaves()),
            notice: (size < whole).then(|| {
                format!(
                    "The page shows the first {size} of {whole} CDS and leaves out the rest. Use \
                     --format matrix to get the whole family."
                )
            }),
            histogram: Histogram::default(),
        }
    }

    /// The HTML, from what [`add_pair`] wrote for all pairs.
    pub fn render(&self, all: &mut Part, code: &GeneticCode) -> serde_json::Result<String> {
        self.notice.iter().for_each(|notice| all.remarks.say(Level::Warning, notice.clone()));
        let triplets = (0..4096).map(triplet_at);
        let known = triplets.filter(|triplet| code.translate(triplet) != UNKNOWN);
        let translations: BTreeMap<_, _> = known
            .map(|triplet| {
                (String::from_utf8_lossy(&triplet).into_owned(), char::from(code.translate(&triplet)))
            })
            .collect();
        let data = format!(
            r#"{{"page":{},"code":{},"pairs":[{}]}}"#,
            serde_json::to_string(self)?,
            serde_json::to_string(&translations)?,
            all.text.trim_end().replace('\n', ",\n"),
        );
        Ok(markup::page(
            "fsepsa alignment",
            include_str!("page.css"),
            &markup::drawn_by(include_str!("page.js"), &data),
        ))
    }
}
