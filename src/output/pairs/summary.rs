//! The summary of a pair in words, which starts the `text` and `html` formats.

use std::fmt::{self, Write};

use crate::alignment::Side;
use crate::changes::{Event, Stop, StopKind};
use crate::output::counted;
use crate::pair::{Report, Span};
use crate::scoring::Ends;
use crate::seq::{Cds, Strand};

/// The most stops of one kind that are listed by position. Further stops are only counted.
const STOPS_LISTED: usize = 6;

/// A sequence's length, and how it was read.
pub fn reading(cds: Cds) -> String {
    let mut words = format!("{} nt", cds.input_length());
    if cds.flanks != [0, 0] && !cds.bases.is_empty() {
        words += &format!(", ORF {}-{}", cds.coordinate(0), cds.coordinate(cds.bases.len() - 1));
    }
    if cds.input_frame() != 1 {
        words += &format!(", frame {}", cds.input_frame());
    }
    words + if cds.strand == Strand::Reverse { ", reverse strand" } else { "" }
}

/// Writes the sequences, the method, the score, the identity and the gaps. Identity is given as `matches` out of
/// `columns`.
pub fn write_figures(report: &Report, [matches, columns]: [usize; 2], out: &mut String) -> fmt::Result {
    let (ids, summary) = (report.ids(), report.summary());
    for (side, label) in Side::BOTH.into_iter().zip(['A', 'B']) {
        writeln!(out, "{label:<13}{} ({})", ids[side], reading(report.alignment().cds[side]))?;
    }
    if let Some(method) = method(report) {
        writeln!(out, "Method       {method}")?;
    }
    match report.span() {
        _ if report.scheme.ends != Ends::Local => {}
        Some(Span { start_a, end_a, start_b, end_b }) => {
            writeln!(out, "Aligned      A {start_a}-{end_a}, B {start_b}-{end_b}")?
        }
        None => writeln!(out, "Aligned      nothing")?,
    }
    writeln!(out, "Score        {} ({:.3} per column)", report.score, summary.normalized_score)?;
    let percent = 100.0 * matches as f64 / columns.max(1) as f64;
    writeln!(out, "Identity     {matches} of {columns} columns ({percent:.1}%)")?;
    match summary.criteria.gap_init {
        0 => writeln!(out, "Gaps         none"),
        count => writeln!(out, "Gaps         {count}, with {} nt in all", summary.criteria.gap_length),
    }
}

pub fn write_summary(report: &Report, events: &[Event], out: &mut String) -> fmt::Result {
    write_figures(report, [report.criteria().identity_nt, report.columns()], out)?;
    if events.is_empty() {
        writeln!(out, "Frameshifts  none")?;
    }
    for (event, name) in events.iter().zip(report.indel_names()) {
        let Event { start_a, end_a, start_b, end_b, length, shift, .. } = event;
        let ending = if event.restored { "then back in frame" } else { "never back in frame" };
        writeln!(
            out,
            "Frameshift ! {shift:+} over {length} nt (A {start_a}-{end_a}, B {start_b}-{end_b}), {ending}"
        )?;
        writeln!(out, "{:13}{}", "", indel_in_words(event))?;
        if let Some(name) = name {
            writeln!(out, "{:13}HGVS, with A as the reference: {name}", "")?;
        }
        if event.rows_differ {
            writeln!(
                out,
                "{:13}(by the nucleotides; the codon rows below have their gap at !, and --refine moves it)",
                ""
            )?;
        }
    }
    for region in report.shifted_regions().1 {
        let start = report.alignment().cds[Side::A].coordinate(region.span[Side::A].start);
        writeln!(out, "{:13}(the shift at A {start} is not counted: it lies beside a run of N)", "")?;
    }
    let stops = stop_sentences(report);
    writeln!(
        out,
        "Stops        {}",
        if stops.is_empty() { "none premature".into() } else { stops.join(&format!("\n{:13}", "")) }
    )
}

/// The indel behind a frameshift, with all the places at which it gives the same sequence.
pub fn indel_in_words(event: &Event) -> String {
    let (Some(sequence), Some(length), Some([first, last])) =
        (event.indel_sequence, event.indel_length, event.indel_range)
    else {
        return "no indel: the frames differ from the start (see --frame)".into();
    };
    let place = match (first, last) {
        (0, 0) => "before position 1".into(),
        _ if first == last => format!("after position {first}"),
        _ => format!("after any position from {first} to {last}"),
    };
    format!("{} lacks {length} nt {place}", sequence.to_ascii_uppercase())
}

/// A sentence on the frameshifts that `--preset auto` would report, if they differ from `events`.
pub fn second_opinion(report: &Report, events: &[Event]) -> Option<String> {
    let (own, auto) = (events.iter().map(indel_in_words), report.under_auto(|auto| auto.events())?);
    let found = Vec::from_iter(auto.iter().map(indel_in_words));
    let verdict = match &found[..] {
        _ if own.eq(found.iter().cloned()) => return None,
        [] => "no frameshift".into(),
        [only] => format!("1 frameshift ({only})"),
        _ => {
            format!("{} {}frameshifts", found.len(), if found.len() == events.len() { "other " } else { "" })
        }
    };
    Some(format!("--preset auto, which is more accurate, finds {verdict}"))
}

/// The preset, and whether the gaps are refined.
pub fn method(report: &Report) -> Option<String> {
    let parts: Vec<_> = report
        .costs_in_words()
        .into_iter()
        .chain(report.is_refined().then(|| "gaps refined".into()))
        .collect();
    (!parts.is_empty()).then(|| parts.join(", "))
}

/// A sentence for each kind of premature stop in each sequence.
pub fn stop_sentences(report: &Report) -> Vec<String> {
    let kinds = [
        (StopKind::Mutation, "stop mutation", ""),
        (StopKind::Inserted, "stop", " in an insertion"),
        (StopKind::Shared, "stop", " that the other has too"),
        (StopKind::Shifted, "stop", " met in a shifted frame"),
    ];
    let mut sentences = Vec::new();
    for (side, label) in Side::BOTH.into_iter().zip(['A', 'B']) {
        let (stops, codons) = (report.premature_stops(side), report.optimum.cds[side].core().len() / 3);
        for (kind, noun, circumstance) in kinds {
            let stops: Vec<_> = stops.iter().filter(|stop| stop.kind == kind).collect();
            let Some(Stop { position, codon_number, codon, .. }) = stops.first() else { continue };
            let mut sentence = format!(
                "{label} has {}{circumstance}, at {position} ({codon}, codon {codon_number} of {codons})",
                counted(stops.len(), noun)
            );
            sentence
                .extend(stops.iter().take(STOPS_LISTED).skip(1).map(|stop| format!(", {}", stop.position)));
            if stops.len() > STOPS_LISTED {
                sentence += &format!(" and {} more", stops.len() - STOPS_LISTED);
            }
            sentences.push(sentence);
        }
    }
    sentences
}
