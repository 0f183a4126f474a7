//! `codon-fasta` and `paml`: the same columns, without what codon models refuse.

use std::fmt::{self, Write};

use super::{Aligned, text_of};
use crate::msa::{Codon, GAP_CODON, Row, is_broken};
use crate::output::fasta::write_record;
use crate::output::names::{LONGEST_PAML_NAME, stable_name};
use crate::output::{Counter, Level, Part, Remarks, counted};
use crate::seq::STOP;

static MASKED: Counter = Counter {
    level: Level::Note,
    word: |[all, broken, stops]| {
        let percent = 100.0 * (broken + stops) as f64 / all as f64;
        let (masked, stops) = (broken + stops, counted(stops, "stop"));
        Some(format!(
            "wrote {masked} of {all} codons ({percent:.1}%) as NNN: {broken} broken or incomplete, {stops}"
        ))
    },
};

fn masked(family: &Aligned, row: &Row, remarks: &mut Remarks) -> Vec<Codon> {
    let mut counts = [0; 3];
    let mask = |codon: &Codon| {
        let found = [*codon != GAP_CODON, is_broken(codon), family.code.translate(codon) == STOP];
        counts.iter_mut().zip(found).for_each(|(count, found)| *count += usize::from(found));
        if found[1] || found[2] { *b"NNN" } else { *codon }
    };
    let codons = row.codons.iter().map(mask).collect();
    remarks.count(&MASKED, &counts);
    codons
}

/// Headers are ids alone, since HyPhy takes the whole line for the name.
pub fn write_fasta(family: &Aligned, part: &mut Part) -> fmt::Result {
    family.each().try_for_each(|(record, row)| {
        write_record(record.id(), &text_of(&masked(family, row, &mut part.remarks)), &mut part.text)
    })
}

pub fn write_paml(family: &Aligned, part: &mut Part) -> fmt::Result {
    writeln!(part.text, "{} {}", family.rows.len(), 3 * family.rows[0].codons.len())?;
    family.each().try_for_each(|(record, row)| {
        // A tree for codeml cannot name a sequence that has its punctuation.
        let name = stable_name(
            record.id(),
            LONGEST_PAML_NAME,
            &[' ', ',', ':', '(', ')', '#', '$', ';'],
            &mut part.remarks,
        );
        writeln!(part.text, "{name}  {}", text_of(&masked(family, row, &mut part.remarks)))
    })
}
