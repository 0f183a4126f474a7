//! `axt`, `paml` and `codon-fasta`: the in-frame codon pairs without stops, which is all that dN/dS programs can read.
//! An alignment is left out if it has no such codon pair without ambiguous letters, because it would make PAML crash.

use std::fmt::{self, Write};

use super::{Layout, Style, fasta, rates};
use crate::alignment::CodonPair;
use crate::output::names::{LONGEST_PAML_NAME, second_name, stable_name};
use crate::output::{Counter, Level, Part, Remarks, counted, extensions};
use crate::pair::Report;
use crate::seq::STOP;
use crate::seq::nucleotide::is_definite;

pub const AXT: Layout = Layout { extensions: &["axt"], ..Layout::of(write_axt) };
pub const PAML: Layout = Layout { also_suits: extensions::PHYLIP, ..Layout::of(write_paml) };
pub const FASTA: Layout = Layout { also_suits: extensions::FASTA, ..Layout::of(write_fasta) };

static LEFT_OUT: Counter = Counter {
    level: Level::Note,
    message: |[all, kept, in_stops, _]| {
        let left_out = all - kept;
        Some(format!(
            "left out {left_out} of {all} nt ({:.1}%) that dN/dS programs cannot read: {in_stops} in codon \
             pairs with a stop, and {} in gaps, shifted codons or partial codons",
            100.0 * left_out as f64 / all as f64,
            left_out - in_stops
        ))
    },
};

static EMPTY_PAIRS: Counter = Counter {
    level: Level::Warning,
    message: |[pairs, ..]| {
        Some(format!(
            "left out {} with no codons to write: every in-frame codon pair has a stop or an ambiguous \
             letter, or there is none",
            counted(pairs, "pair")
        ))
    },
};

static NO_MULTIPLE_ALIGNMENT: Counter = Counter {
    level: Level::Warning,
    message: |[pairs, ..]| {
        (pairs > 1).then(|| {
            format!(
                "these are {pairs} separate alignments, which HyPhy and tree programs would misread as one; \
                 for one alignment, use `fsepsa msa` or `fsepsa scan --format stacked`"
            )
        })
    },
};

fn codon_rows(report: &Report, remarks: &mut Remarks) -> Option<[String; 2]> {
    let (mut rows, mut stop_pairs, mut is_resolved) = ([String::new(), String::new()], 0, false);
    rates::note_shifted_codons(report, remarks);
    for CodonPair { codons, .. } in report.counted_codons() {
        if codons.iter().any(|codon| report.scheme.code.translate(codon) == STOP) {
            stop_pairs += 1;
        } else {
            is_resolved |= codons.iter().all(|codon| codon.iter().copied().all(is_definite));
            rows.iter_mut()
                .zip(codons)
                .for_each(|(row, codon)| row.extend(codon.iter().map(|&base| char::from(base))));
        }
    }
    let all = report.records.iter().map(|record| record.bases.len()).sum();
    remarks.count(&LEFT_OUT, &[all, if is_resolved { 2 * rows[0].len() } else { 0 }, 6 * stop_pairs]);
    if !is_resolved {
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
    let a = stable_name(id_a, LONGEST_PAML_NAME, &[' '], &mut part.remarks);
    let b = match id_a == id_b {
        true => second_name(id_b, LONGEST_PAML_NAME, &mut part.remarks),
        false => stable_name(id_b, LONGEST_PAML_NAME, &[' '], &mut part.remarks),
    };
    writeln!(part.text, "2 {}\n{a}\n{row_a}\n{b}\n{row_b}\n", row_a.len())
}

fn write_fasta(report: &Report, _: &Style, part: &mut Part) -> fmt::Result {
    let Some(rows) = codon_rows(report, &mut part.remarks) else { return Ok(()) };
    part.remarks.count(&NO_MULTIPLE_ALIGNMENT, &[1]);
    fasta::write_rows(report, &rows, &mut part.text)
}
