//! From the rows of one parent in a GFF to its CDS: which belong together, and in what order.

use super::feature::{Feature, LONGEST_SLIP, Tags};
use super::location::Span;
use crate::seq::Strand;

/// One CDS row.
#[derive(Clone)]
pub struct Part {
    pub line: usize,
    pub span: Result<Span, String>,
    pub phase: usize,
}

/// Rows with one ID.
struct Named {
    /// Each with its `part` attribute.
    parts: Vec<(Part, Option<u32>)>,
    /// Those of the first.
    tags: Tags,
}

#[derive(Default)]
pub struct Transcript {
    groups: Vec<Named>,
    /// In GTF they lie outside the CDS.
    pub stops: Vec<Span>,
    pub recoded: Vec<(usize, u8)>,
}

fn shared(x: Span, y: Span) -> usize {
    (x.last.min(y.last) + 1).saturating_sub(x.first.max(y.first))
}

impl Transcript {
    pub fn add(&mut self, part: Part, tags: &Tags) {
        let entry = (part, tags.get("part").and_then(|text| text.split('/').next()?.parse().ok()));
        // Rows with one ID may lie apart, but a parent has few IDs unless each row has its own.
        match self.groups.iter_mut().rev().take(64).find(|group| group.tags.get("ID") == tags.get("ID")) {
            Some(group) => group.parts.push(entry),
            None => self.groups.push(Named { parts: vec![entry], tags: tags.clone() }),
        }
    }

    /// Some programs give each row of a CDS its own ID, and others give one parent several CDS, which
    /// share more than a slip does.
    fn has_several(&self) -> bool {
        let each = self.groups.iter().enumerate();
        let spans = each.flat_map(|(id, group)| {
            group.parts.iter().filter_map(move |part| Some((part.0.span.clone().ok()?, id)))
        });
        let mut spans = Vec::from_iter(spans);
        spans.sort_by_key(|(span, _)| span.first);
        spans.windows(2).any(|two| two[0].1 != two[1].1 && shared(two[0].0, two[1].0) > LONGEST_SLIP)
            || self
                .groups
                .windows(2)
                .any(|two| two[0].tags.get("protein_id") != two[1].tags.get("protein_id"))
    }

    /// Its CDS, on a circle of some length or on a line.
    pub fn features(mut self, circle: Option<usize>) -> Vec<Feature> {
        if self.groups.len() > 1 && !self.has_several() {
            let others = self.groups.split_off(1);
            self.groups[0].parts.extend(others.into_iter().flat_map(|group| group.parts));
        }
        let feature = |Named { parts, tags }: Named| {
            let (line, is_in_order) =
                (parts[0].0.line, tags.get("exception").is_some_and(|text| text.contains("trans-splic")));
            let checked = parts.into_iter().map(|(part, number)| Ok((part.span?, part.phase, number)));
            let parts =
                checked.collect::<Result<Vec<_>, String>>().map(|parts| ordered(parts, is_in_order, circle));
            let phase = parts.as_ref().map_or(0, |parts| parts[0].1);
            let spans = parts.map(|parts| with_stop(parts.iter().map(|part| part.0).collect(), &self.stops));
            Feature { line, spans, phase, recoded: self.recoded.clone(), tags }
        };
        std::mem::take(&mut self.groups).into_iter().map(feature).collect()
    }
}

/// A span, its phase, and its number if it has one.
type Placed = (Span, usize, Option<u32>);

/// The rows as they are read. Only the file can tell the order of a gene that is spliced in trans.
fn ordered(mut parts: Vec<Placed>, is_in_order: bool, circle: Option<usize>) -> Vec<Placed> {
    let strand = parts[0].0.strand;
    if parts.iter().all(|part| part.2.is_some()) {
        parts.sort_by_key(|part| part.2);
    } else if !is_in_order && parts.iter().all(|part| part.0.strand == strand) {
        parts.sort_by_key(|part| (part.0.first, part.0.last));
        if let Some(length) = circle {
            // A gene on a circle goes the short way round.
            let ends = [parts[parts.len() - 1].0.last as isize - length as isize].into_iter();
            let ends = ends.chain(parts.iter().map(|part| part.0.last as isize));
            let gaps = parts.iter().zip(ends).map(|(part, end)| part.0.first as isize - end);
            let widest = gaps.enumerate().min_by_key(|&(_, gap)| -gap).map_or(0, |(index, _)| index);
            parts.rotate_left(widest);
        }
        if strand == Strand::Reverse {
            parts.reverse();
        }
    }
    parts.dedup_by_key(|part| part.0);
    parts
}

/// Adds the rows of the stop codon that the CDS lacks. An intron may split it.
fn with_stop(mut spans: Vec<Span>, stops: &[Span]) -> Vec<Span> {
    let last = spans[spans.len() - 1];
    let is_beyond = |stop: &Span| {
        if last.strand == Strand::Forward { stop.first > last.last } else { stop.last < last.first }
    };
    let is_outside = |stop: &Span| spans.iter().all(|&span| shared(span, *stop) == 0);
    let mut lacking = Vec::from_iter(stops.iter().copied().filter(is_beyond).filter(is_outside));
    lacking.sort_by_key(|stop| stop.first.abs_diff(last.first));
    lacking.dedup();
    spans.extend(lacking);
    spans
}
