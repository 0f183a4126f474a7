//! `tsv`, a row for each hit, and `mutations`, a row for each change.

use std::fmt::{self, Write};

use super::Verdict;
use crate::changes::Mutation;
use crate::output::Part;
use crate::output::field::Field;
use crate::pair::Span;
use crate::scan::{Hit, Status};
use crate::seq::Record;

pub const HITS: &str = "query reference status strand query_start query_end reference_start reference_end coverage \
                        identity frameshifts stops score";
pub const LESIONS: &str = "lesions unharmed";
pub const MUTATIONS: &str = "query reference kind nucleotide protein";

pub fn write_header(names: &str, part: &mut Part) -> fmt::Result {
    writeln!(part.text, "{}", names.replace(' ', "\t"))
}

pub fn write_hit(hit: &Hit, with_lesions: bool, part: &mut Part) -> fmt::Result {
    let [reference, query] = hit.report.ids().map(|id| Field::new(id, &mut part.remarks));
    let (Span { start_a, end_a, start_b, end_b }, out) = (hit.coordinates(), &mut part.text);
    write!(out, "{query}\t{reference}\t{}\t{}", hit.status().name(), hit.strand().sign())?;
    write!(out, "\t{start_b}\t{end_b}\t{start_a}\t{end_a}\t{:.4}\t{:.4}", hit.coverage(), hit.identity())?;
    write!(out, "\t{}\t{}\t{}", hit.frameshifts(), hit.stops(), hit.report.score)?;
    if with_lesions {
        let lesions = hit.changes.lesions();
        let listed = Verdict { status: hit.status().name(), lesions: &lesions }.listed();
        write!(out, "\t{listed}\t{:.4}", hit.changes.unharmed(&lesions))?;
    }
    writeln!(out)
}

pub fn write_no_hit(query: &Record, with_lesions: bool, part: &mut Part) -> fmt::Result {
    let query = Field::new(query.id(), &mut part.remarks);
    writeln!(
        part.text,
        "{query}\t.\t{}{}",
        Status::NoHit.name(),
        "\t.".repeat(if with_lesions { 12 } else { 10 })
    )
}

pub fn write_mutations(hit: &Hit, part: &mut Part) -> fmt::Result {
    let [reference, query] = hit.report.ids().map(|id| Field::new(id, &mut part.remarks));
    hit.changes.mutations().iter().try_for_each(|Mutation { kind, nucleotide, protein }| {
        writeln!(part.text, "{query}\t{reference}\t{kind}\t{nucleotide}\t{protein}")
    })
}
