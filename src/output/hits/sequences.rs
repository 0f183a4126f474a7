//! `corrected`, `protein` and `stacked`: each query in its reference's frame.

use std::fmt;

use crate::alignment::Side;
use crate::call::Hit;
use crate::output::fasta::write_record;
use crate::output::{Counter, Level, Part, counted};
use crate::pair::Span;
use crate::seq::{Record, STOP};

static INSERTIONS: Counter = Counter {
    level: Level::Note,
    message: |[nucleotides, queries, ..]| {
        (queries > 0).then(|| {
            let queries = counted(queries, "query");
            format!(
                "left out {nucleotides} inserted nt of {queries}, to keep the reference's columns; \
                 --format mutations lists the insertions"
            )
        })
    },
};

static MASKED_STOPS: Counter = Counter {
    level: Level::Note,
    message: |[stops, ..]| {
        (stops > 0).then(|| {
            format!("wrote {} as NNN, because codon models cannot read stops", counted(stops, "stop codon"))
        })
    },
};

/// The query's own header, and where the hit lies.
fn header(hit: &Hit) -> String {
    let ([reference, query], Span { start_b, end_b, .. }) = (hit.report.records, hit.coordinates());
    format!("{} reference={} span={start_b}-{end_b}", query.header, reference.id())
}

pub fn write_corrected(hit: &Hit, part: &mut Part) -> fmt::Result {
    write_record(&header(hit), &String::from_utf8_lossy(hit.changes.mended().corrected()), &mut part.text)
}

pub fn write_unchanged(query: &Record, part: &mut Part) -> fmt::Result {
    write_record(&query.header, &String::from_utf8_lossy(&query.bases), &mut part.text)
}

pub fn write_protein(hit: &Hit, part: &mut Part) -> fmt::Result {
    write_record(&header(hit), &String::from_utf8_lossy(&hit.changes.mended().protein()), &mut part.text)
}

/// Writes the query in the reference's codon columns. Stops become NNN, because codon models reject them.
/// Further copies are numbered, because trees need distinct names.
pub fn write_stacked(hit: &Hit, copy: usize, has_other_references: bool, part: &mut Part) -> fmt::Result {
    let mended = hit.changes.mended();
    let mut row: Vec<_> = mended.stacked().iter().map(|codon| codon.unwrap_or(*b"---")).collect();
    let stops = row.iter_mut().filter(|codon| hit.report.scheme.code.translate(*codon) == STOP);
    part.remarks.count(&MASKED_STOPS, &[stops.map(|codon| *codon = *b"NNN").count()]);
    part.remarks.count(&INSERTIONS, &[mended.inserted, usize::from(mended.inserted > 0)]);
    // HyPhy takes the whole header for the name.
    let id = hit.report.ids()[Side::B];
    let mut header = if has_other_references { header(hit) } else { id.into() };
    if copy > 1 {
        header.insert_str(id.len(), &format!("_copy{copy}"));
    }
    write_record(&header, &String::from_utf8_lossy(row.as_flattened()), &mut part.text)
}
