//! `paf`: A is the target and B the query, as in `minimap2 A B`. End gaps lie outside the mapping.

use std::fmt::{self, Write};

use super::Layout;
use crate::alignment::{Column, Side, Stretch};
use crate::output::extensions::TABLE;
use crate::pair::Report;
use crate::seq::Strand;

pub const LAYOUT: Layout = Layout {
    extensions: &["paf"],
    also_suits: TABLE,
    shows_strands: [false, true],
    ..Layout::of(|report, _, part| write(report, &mut part.text))
};

/// Stretches as a CIGAR string with A as the reference.
pub fn cigar(stretches: impl Iterator<Item = Stretch>) -> String {
    stretches.map(|stretch| format!("{}{}", stretch.length, ['M', 'D', 'I'][stretch.kind as usize])).collect()
}

fn write(report: &Report, out: &mut String) -> fmt::Result {
    let ([target, query], [a, b]) = (report.ids(), report.alignment().cds);
    let stretches: Vec<_> = report.alignment().path.stretches().collect();
    let is_paired = |stretch: &Stretch| stretch.kind == Column::Pair;
    let (Some(first), Some(last)) =
        (stretches.iter().position(is_paired), stretches.iter().rposition(is_paired))
    else {
        return writeln!(out, "{query}\t{}\t0\t0\t*\t*\t0\t0\t0\t0\t0\t0", b.input_length());
    };
    let mapped = &stretches[first..=last];
    let interval = |side: Side| {
        let ends = [stretches[first].start[side], stretches[last].span(side).end];
        let [x, y] = ends.map(|offset| report.alignment().cds[side].coordinate_of_break(offset));
        format!("{}\t{}", x.min(y), x.max(y))
    };
    let columns: usize = mapped.iter().map(|stretch| stretch.length).sum();
    // PAF reads the target's forward strand, and gives the query's strand relative to that.
    let (strand, cigar) = match a.strand {
        Strand::Forward => (b.strand, cigar(mapped.iter().copied())),
        Strand::Reverse => (b.strand.opposite(), cigar(mapped.iter().rev().copied())),
    };
    let matches = report.criteria().identity_nt;
    write!(out, "{query}\t{}\t{}\t{}", b.input_length(), interval(Side::B), strand.sign())?;
    write!(out, "\t{target}\t{}\t{}\t{matches}\t{columns}\t255", a.input_length(), interval(Side::A))?;
    let frameshifts = report.shifted_regions().0.len();
    write!(out, "\tNM:i:{}\tfs:i:{frameshifts}\tsc:f:{}", columns - matches, report.score)?;
    writeln!(out, "\tcg:Z:{cigar}")
}
