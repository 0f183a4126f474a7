//! The locations of GenBank and EMBL, such as `complement(join(<1..20,41..>90))`.

use crate::seq::{Strand, amino_acid};

/// The limit on nested operators, which bounds the recursion. Real locations nest three deep.
pub const DEEPEST_NESTING: usize = 16;

/// Part of a sequence, from 1 and with both ends. On a circle it may run past the end, or end before it starts.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub struct Span {
    pub first: usize,
    pub last: usize,
    pub strand: Strand,
}

/// The spans in the order in which they are read.
pub fn parse(text: &str) -> Result<Vec<Span>, String> {
    let text = String::from_iter(text.split_whitespace());
    let mut rest = text.as_str();
    match location(&mut rest, 0) {
        Some(spans) if rest.is_empty() => Ok(spans),
        _ => Err(format!(
            "cannot read its location at '{}'; it may have ranges, join, order and complement, nested \
             {DEEPEST_NESTING} deep",
            String::from_iter(rest.chars().take(20))
        )),
    }
}

/// Passes over some text, if it comes next.
fn take(rest: &mut &str, text: &str) -> bool {
    rest.strip_prefix(text).map(|after| *rest = after).is_some()
}

/// Parses one position. The `<` or `>` of a partial end is ignored.
fn position(rest: &mut &str) -> Option<usize> {
    let digits = rest.strip_prefix(['<', '>']).unwrap_or(rest);
    let after = digits.trim_start_matches(|letter: char| letter.is_ascii_digit());
    let position =
        digits[..digits.len() - after.len()].parse::<u32>().ok().filter(|&position| position > 0)?;
    *rest = after;
    Some(position as usize)
}

fn location(rest: &mut &str, depth: usize) -> Option<Vec<Span>> {
    let operator = ["complement(", "join(", "order("]
        .into_iter()
        .find(|name| depth < DEEPEST_NESTING && take(rest, name));
    let Some(operator) = operator else {
        let first = position(rest)?;
        let last = if take(rest, "..") { position(rest)? } else { first };
        return Some(vec![Span { first, last, strand: Strand::Forward }]);
    };
    let mut spans = location(rest, depth + 1)?;
    while take(rest, ",") {
        spans.extend(location(rest, depth + 1)?);
    }
    if operator == "complement(" {
        spans.reverse();
        for span in &mut spans {
            span.strand = if span.strand == Strand::Forward { Strand::Reverse } else { Strand::Forward };
        }
    }
    take(rest, ")").then_some(spans)
}

/// The codons of `transl_except`, as in `(pos:complement(7..9),aa:Sec)`: where each starts, and its amino acid.
pub fn exceptions(text: &str) -> Vec<(usize, u8)> {
    let exception = |text: &str| {
        let (place, name) = text.split_once(",aa:")?;
        let span = parse(&without_entries(place)).ok()?[0];
        Some((span.start(), amino_acid::named_by(name)))
    };
    String::from_iter(text.split_whitespace()).split("(pos:").filter_map(exception).collect()
}

/// A location without the names of other entries: `join(U00001.1:1..9)` becomes `join(1..9)`.
pub fn without_entries(text: &str) -> String {
    text.split_inclusive(['(', ',']).map(|piece| piece.rsplit(':').next().unwrap_or(piece)).collect()
}

/// The number of nucleotides that are read before a position, if one of the spans holds that position.
pub fn offset_along(spans: &[Span], position: usize) -> Option<usize> {
    let index = spans.iter().position(|span| (span.first..=span.last).contains(&position))?;
    Some(
        spans[..index].iter().map(|span| span.len()).sum::<usize>() + position.abs_diff(spans[index].start()),
    )
}

impl Span {
    /// The number of nucleotides; 0 for a span that ends before it starts.
    pub fn len(self) -> usize {
        (self.last + 1).saturating_sub(self.first)
    }

    /// The position that is read first.
    pub fn start(self) -> usize {
        if self.strand == Strand::Forward { self.first } else { self.last }
    }
}
