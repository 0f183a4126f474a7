//! `corrected`, `protein` and `stacked`: each query in its reference's frame.

use std::fmt;

use crate::alignment::Side;
use crate::output::fasta::write_record;
use crate::output::{Counter, Level, Part, counted};
use crate::pair::Span;
use crate::scan::Hit;
use crate::seq::{Record, STOP};

static INSERTIONS: Counter = Counter {
    level: Level::Note,
    word: |[nucleotides, queries, _]| {
        (queries > 0).then(|| {
            let queries = counted(queries, "query");
            format!("left out {nucleotides} inserted nt of {queries}; --format mutations lists them")
        })
    },
};

static MASKED_STOPS: Counter = Counter {
    level: Level::Note,
    word: |[stops, ..]| (stops > 0).then(|| format!("wrote {} as NNN", counted(stops, "stop codon"))),
};

/// The query's own header, and where the hit lies.
fn header(hit: &Hit) -> String {
    let ([reference, query], Span { start_b, end_b, .. }) = (hit.report.records, hit.coordinates());
    format!("{} reference={} span={start_b}-{end_b}", query.header, reference.id())
}

pub fn write_corrected(hit: &Hit, part: &mut Part) -> fmt::Result {
    write_record(&header(hit), &String::from_utf8_lossy(hit.reading.corrected()), &mut part.text)
}

pub fn write_unchanged(query: &Record, part: &mut Part) -> fmt::Result {
    write_record(&query.header, &String::from_utf8_lossy(&query.bases), &mut part.text)
}

pub fn write_protein(hit: &Hit, part: &mut Part) -> fmt::Result {
    let protein: String =
        hit.report.scheme.code.translate_all(hit.reading.corrected()).map(char::from).collect();
    write_record(&header(hit), &protein, &mut part.text)
}

/// Codon models refuse stops, so those are masked.
pub fn write_stacked(hit: &Hit, has_other_references: bool, part: &mut Part) -> fmt::Result {
    let mut row = vec![*b"---"; hit.bases()[Side::A].len() / 3];
    for codon in hit.reading.codons().filter(|codon| !codon.is_inserted) {
        let is_stop = hit.report.scheme.code.translate(codon.bases) == STOP;
        if let Some(column) = row.get_mut(codon.number) {
            *column = if is_stop { *b"NNN" } else { *codon.bases };
            part.remarks.count(&MASKED_STOPS, &[usize::from(is_stop)]);
        }
    }
    let inserted: usize = hit.blocks.windows(2).map(|two| two[0].gaps_to(two[1])[Side::B]).sum();
    part.remarks.count(&INSERTIONS, &[inserted, usize::from(inserted > 0)]);
    // HyPhy takes the whole header for the name.
    let header = if has_other_references { header(hit) } else { hit.report.ids()[Side::B].into() };
    write_record(&header, &String::from_utf8_lossy(row.as_flattened()), &mut part.text)
}
