//! `jsonl`: an object for each pair.

use std::fmt;

use serde::Serialize;

use super::{Layout, Style, paf, rates};
use crate::alignment::{CodonRun, Side};
use crate::analysis::DnDs;
use crate::changes::{Event, Stop};
use crate::output::Part;
use crate::output::records::write_json;
use crate::pair::{OrfSpan, Report, Span, Summary};
use crate::scoring::Preset;
use crate::seq::reading_frame::internal_stops;

pub const LAYOUT: Layout = Layout { extensions: &["jsonl"], shows_strands: [true; 2], ..Layout::of(write) };

#[derive(Serialize)]
struct Pair<'a, T> {
    a: &'a str,
    b: &'a str,
    #[serde(flatten)]
    result: T,
    frame_a: usize,
    frame_b: usize,
    strand_b: char,
    #[serde(skip_serializing_if = "Option::is_none")]
    preset: Option<&'static str>,
    strand_a: char,
    #[serde(flatten)]
    orfs: Option<OrfSpan>,
}

#[derive(Serialize)]
struct ScoreOnly {
    score: f64,
}

#[derive(Serialize)]
struct Aligned {
    #[serde(flatten)]
    summary: Summary,
    row_a: String,
    row_b: String,
    cigar: String,
    codons_a: Vec<CodonRunRecord>,
    codons_b: Vec<CodonRunRecord>,
    frameshifts: Vec<Event>,
    internal_stops: Vec<InternalStop>,
    premature_stops: Vec<Stop>,
    #[serde(flatten)]
    span: Option<Span>,
    #[serde(flatten)]
    dnds: Option<DnDs>,
}

#[derive(Serialize)]
struct CodonRunRecord {
    class: &'static str,
    start: usize,
    end: usize,
    first_column: usize,
    last_column: usize,
}

#[derive(Serialize)]
struct InternalStop {
    sequence: char,
    position: usize,
    codon: String,
    class: &'static str,
}

fn write(report: &Report, style: &Style, part: &mut Part) -> fmt::Result {
    let out = &mut part.text;
    if style.score_only {
        return write_json(&pair(report, ScoreOnly { score: report.score.to_f64() }), out);
    }
    let runs = Side::BOTH.map(|side| report.alignment().codons(side, report.scheme));
    let [codons_a, codons_b] = Side::BOTH.map(|side| codons(report, side, &runs[side]));
    let [row_a, row_b] = report.rows();
    let aligned = Aligned {
        summary: report.summary(),
        span: report.local_span(),
        dnds: style.dnds.then(|| rates::estimate(report, &mut part.remarks)),
        row_a,
        row_b,
        cigar: paf::cigar(report.alignment().path.stretches()),
        codons_a,
        codons_b,
        frameshifts: report.events(),
        internal_stops: Side::BOTH.into_iter().flat_map(|side| stops(report, side, &runs[side])).collect(),
        premature_stops: Side::BOTH.into_iter().flat_map(|side| report.premature_stops(side)).collect(),
    };
    write_json(&pair(report, aligned), out)
}

fn pair<'a, T>(report: &'a Report, result: T) -> Pair<'a, T> {
    let ([a, b], [cds_a, cds_b]) = (report.ids(), report.optimum.cds);
    Pair {
        a,
        b,
        result,
        frame_a: cds_a.input_frame(),
        frame_b: cds_b.input_frame(),
        strand_b: cds_b.strand.sign(),
        preset: report.preset.map(Preset::name),
        strand_a: cds_a.strand.sign(),
        orfs: report.orf_span(),
    }
}

fn codons(report: &Report, side: Side, runs: &[CodonRun]) -> Vec<CodonRunRecord> {
    let (cds, columns) = (report.alignment().cds[side], report.alignment().path.columns_of(side));
    let describe = |run: &CodonRun| CodonRunRecord {
        class: run.class.name(),
        start: cds.coordinate(run.span.start),
        end: cds.coordinate(run.span.end - 1),
        first_column: columns[run.span.start] + 1,
        last_column: columns[run.span.end - 1] + 1,
    };
    runs.iter().map(describe).collect()
}

fn stops(report: &Report, side: Side, runs: &[CodonRun]) -> Vec<InternalStop> {
    let cds = report.alignment().cds[side];
    let describe = |start: usize| InternalStop {
        sequence: side.letter(),
        position: cds.coordinate(start),
        codon: String::from_utf8_lossy(&cds.bases[start..start + 3]).into_owned(),
        class: runs[runs.partition_point(|run| run.span.end <= start)].class.name(),
    };
    internal_stops(cds, &report.scheme.code).map(describe).collect()
}
