//! `sam`: the queries as reads, mapped to the references.

use std::fmt::{self, Write};
use std::ops::Range;

use crate::alignment::{Block, Path, Side};
use crate::call::Hit;
use crate::map::Reference;
use crate::output::names::stable_name;
use crate::output::pairs::paf::cigar;
use crate::output::{Counter, Level, Part, Remarks, counted};
use crate::seq::{Record, Strand};

const UNMAPPED: u16 = 4;
const REVERSE: u16 = 16;
const SUPPLEMENTARY: u16 = 2048;

static RENAMED: Counter = Counter {
    level: Level::Note,
    message: |[queries, ..]| {
        (queries > 0).then(|| {
            let queries = counted(queries, "query");
            format!(
                "renamed {queries} to suit SAM: each forbidden character became _, and a checksum was \
                 added"
            )
        })
    },
};

/// The query's name in SAM. There may be millions of queries, so renamed queries are only counted, once each
/// at their primary line.
fn query_name(id: &str, is_primary: bool, remarks: &mut Remarks) -> String {
    let forbidden: Vec<_> = id
        .chars()
        .filter(|&character| !character.is_ascii_graphic() || character == '@' || id == "*")
        .collect();
    let name = stable_name(id, 254, &forbidden, &mut Remarks::default());
    remarks.count(&RENAMED, &[usize::from(is_primary && name != id)]);
    name
}

/// The qualities of a span of one strand, if the query has any.
fn qualities(query: &Record, strand: Strand, span: Range<usize>) -> String {
    let letters = query.qualities.iter().map(|&quality| char::from(quality));
    match strand {
        _ if query.qualities.is_empty() => "*".into(),
        Strand::Forward => letters.skip(span.start).take(span.len()).collect(),
        Strand::Reverse => letters.rev().skip(span.start).take(span.len()).collect(),
    }
}

/// The hit's blocks with each gap moved to its leftmost equivalent position, as variant callers expect.
fn left_aligned(hit: &Hit) -> Vec<Block> {
    let mut blocks = hit.changes.blocks.clone();
    for index in 1..blocks.len() {
        let (before, after) = (blocks[index - 1], blocks[index]);
        let [steps, _] = before.play(after, hit.bases());
        (blocks[index - 1], blocks[index]) = (before.prefix(before.length - steps), after.grown_back(steps));
    }
    blocks
}

fn reference_name(id: &str, remarks: &mut Remarks) -> String {
    let is_forbidden = |&character: &char| {
        !character.is_ascii_graphic()
            || "\\,\"`'()[]{}<>".contains(character)
            || ("*=".contains(character) && id.starts_with(character))
    };
    stable_name(id, usize::MAX, &id.chars().filter(is_forbidden).collect::<Vec<_>>(), remarks)
}

pub fn write_header(references: &[Reference], part: &mut Part) -> fmt::Result {
    writeln!(part.text, "@HD\tVN:1.6\tSO:unsorted\tGO:query")?;
    for reference in references.iter().map(|reference| &reference.record) {
        let name = reference_name(reference.id(), &mut part.remarks);
        writeln!(part.text, "@SQ\tSN:{name}\tLN:{}", reference.bases.len())?;
    }
    writeln!(part.text, "@PG\tID:fsepsa\tPN:fsepsa\tVN:{}", env!("CARGO_PKG_VERSION"))
}

/// Only a query's best hit has all its nucleotides, so that a genome is not repeated for each gene.
pub fn write_hit(hit: &Hit, is_best: bool, part: &mut Part) -> fmt::Result {
    let [reference, query] = hit.report.ids();
    let (reference, query) =
        (reference_name(reference, &mut part.remarks), query_name(query, is_best, &mut part.remarks));
    let flag =
        if hit.strand() == Strand::Reverse { REVERSE } else { 0 } | if is_best { 0 } else { SUPPLEMENTARY };
    let (bases, span, blocks) = (hit.bases()[Side::B], hit.query_span(), left_aligned(hit));
    let clip = |length: usize| {
        if length == 0 { String::new() } else { format!("{length}{}", if is_best { 'S' } else { 'H' }) }
    };
    let (path, columns) =
        (Path::through(&blocks, hit.bases().map(<[u8]>::len)), hit.report.alignment().paired_columns());
    let aligned = cigar(path.stretches().filter(|stretch| columns.contains(&stretch.column)));
    let (out, position) = (&mut part.text, hit.reference_span().start + 1);
    write!(
        out,
        "{query}\t{flag}\t{reference}\t{position}\t255\t{}{aligned}{}",
        clip(span.start),
        clip(bases.len() - span.end)
    )?;
    let kept = if is_best { 0..bases.len() } else { span };
    write!(out, "\t*\t0\t0\t{}", String::from_utf8_lossy(&bases[kept.clone()]))?;
    write!(out, "\t{}", qualities(hit.report.records[Side::B], hit.strand(), kept))?;
    // For samtools, any letter but N matches itself.
    let same = Block::count_all(&blocks, hit.bases(), |x, y| x == y && x != b'N');
    write!(out, "\tNM:i:{}\tsc:f:{}", columns.len() - same, hit.report.score)?;
    writeln!(out, "\tfs:i:{}\tst:i:{}", hit.frameshifts(), hit.stops())
}

pub fn write_no_hit(query: &Record, part: &mut Part) -> fmt::Result {
    let name = query_name(query.id(), true, &mut part.remarks);
    writeln!(
        part.text,
        "{name}\t{UNMAPPED}\t*\t0\t0\t*\t*\t0\t0\t{}\t{}",
        String::from_utf8_lossy(&query.bases),
        qualities(query, Strand::Forward, 0..query.bases.len())
    )
}
