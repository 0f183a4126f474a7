//! `axt`, `paml` and `codon-fasta`: the in-frame codon pairs without stops, which is all that dN/dS
//! programs can read. A pair with none is left out.

use std::fmt::{self, Write};

use super::{Layout, Style, fasta};
use crate::output::names::{second_name, stable_name};
use crate::output::{Counter, Level, Part, Remarks, counted};
use crate::pair::Report;
use crate::seq::STOP;

pub const AXT: Layout = Layout { extensions: &["axt"], ..Layout::of(write_axt) };
pub const PAML: Layout = Layout::of(write_paml);
pub const FASTA: Layout = Layout::of(write_fasta);

const LONGEST_PAML_NAME: usize = 30;

static LEFT_OUT: Counter = Counter {
    level: Level::Note,
    word: |[all, kept, in_stops]| {
        let left_out = all - kept;
        Some(format!(
            "left out {left_out} of {all} nt ({:.1}%): {in_stops} in codon pairs with a stop, \
             {} in gaps, shifted or partial codons",
            100.0 * left_out as f64 / all as f64,
            left_out - in_stops
        ))
    },
};

static EMPTY_PAIRS: Counter = Counter {
    level: Level::Warning,
    word: |[pairs, ..]| Some(format!("left out {} with no codons in frame", counted(pairs, "pair"))),
};

fn codon_rows(report: &Report, remarks: &mut Remarks) -> Option<[String; 2]> {
    let (mut rows, mut stop_pairs) = ([String::new(), String::new()], 0);
    for codons in report.optimum.in_frame_codons() {
        if codons.iter().any(|codon| report.scheme.code.translate(codon) == STOP) {
            stop_pairs += 1;
        } else {
            rows.iter_mut()
                .zip(codons)
                .for_each(|(row, codon)| row.extend(codon.iter().map(|&base| char::from(base))));
        }
    }
    let all = report.records.iter().map(|record| record.bases.len()).sum();
    remarks.count(&LEFT_OUT, &[all, 2 * rows[0].len(), 6 * stop_pairs]);
    if rows[0].is_empty() {
        remarks.count(&EMPTY_PAIRS, &[1]);
        return None;
    }
    Some(rows)
}

fn write_axt(report: &Report, _: &Style, part: &mut Part) -> fmt::Result {
    let Some([row_a, row_b]) = codon_rows(report, &mut part.remarks) else { return Ok(()) };
    let [a, b] = report.ids();
    writeln!(part.text, "{a}-{b}\n{row_a}\n{row_b}\n")
}

fn write_paml(report: &Report, _: &Style, part: &mut Part) -> fmt::Result {
    let Some([row_a, row_b]) = codon_rows(report, &mut part.remarks) else { return Ok(()) };
    let [id_a, id_b] = report.ids();
    let a = stable_name(id_a, LONGEST_PAML_NAME, &[], &mut part.remarks);
    let b = match id_a == id_b {
        true => second_name(id_b, LONGEST_PAML_NAME, &mut part.remarks),
        false => stable_name(id_b, LONGEST_PAML_NAME, &[], &mut part.remarks),
    };
    writeln!(part.text, "2 {}\n{a}\n{row_a}\n{b}\n{row_b}\n", row_a.len())
}

fn write_fasta(report: &Report, _: &Style, part: &mut Part) -> fmt::Result {
    codon_rows(report, &mut part.remarks)
        .map_or(Ok(()), |rows| fasta::write_rows(report, &rows, &mut part.text))
}
