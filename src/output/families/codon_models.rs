//! `codon-fasta` and `paml`: the alignment without the stops and broken codons that codon models reject.

use std::collections::HashMap;
use std::fmt::{self, Write};

use super::{Aligned, as_unknown, masked, text_of};
use crate::msa::{Codon, GAP_CODON, Row, is_broken};
use crate::output::fasta::write_record;
use crate::output::names::{LONGEST_PAML_NAME, stand_in};
use crate::output::{Counter, Level, Part, Remarks, counted};
use crate::seq::STOP;
use crate::seq::nucleotide::{readings, spelled};

static UNREADABLE: Counter = Counter {
    level: Level::Note,
    message: |[all, broken, stops, _]| {
        let percent = 100.0 * (broken + stops) as f64 / all as f64;
        let (masked, stops) = (broken + stops, counted(stops, "stop"));
        Some(format!(
            "wrote {masked} of {all} codons ({percent:.1}%) as NNN: {broken} broken or incomplete, {stops}"
        ))
    },
};

/// A row's codons with NNN for those that are broken or stops. A last codon that may be a stop, such as TAN, most
/// likely is one, and a codon model would read it as tyrosine.
fn readable(family: &Aligned, row: &Row, remarks: &mut Remarks) -> Vec<Codon> {
    let (code, mut codons, mut counts) = (family.method.code(), masked(row, as_unknown), [0; 3]);
    let last = codons.iter().rposition(|&codon| codon != GAP_CODON);
    for (column, codon) in codons.iter_mut().enumerate().filter(|(column, _)| family.kept[*column]) {
        let may_stop =
            || *codon != *b"NNN" && readings(*codon).any(|number| code.translate(&spelled(number)) == STOP);
        let is_stop = code.translate(codon) == STOP || (Some(column) == last && may_stop());
        let found = [*codon != GAP_CODON, is_broken(codon), is_stop];
        counts.iter_mut().zip(found).for_each(|(count, found)| *count += usize::from(found));
        if is_broken(codon) || is_stop {
            *codon = *b"NNN";
        }
    }
    remarks.count(&UNREADABLE, &counts);
    family.kept(codons)
}

/// Whether IQ-TREE keeps this letter in a name. IQ-TREE replaces every other byte with `_`.
fn is_plain(letter: char) -> bool {
    letter.is_ascii_alphanumeric() || "_-.|/".contains(letter)
}

/// The name of each row: its id, or a stand-in if the id does not fit the format or IQ-TREE would confuse it with
/// another id.
fn names(
    family: &Aligned,
    longest: usize,
    fits: impl Fn(&str) -> bool,
    remarks: &mut Remarks,
) -> Vec<String> {
    let as_read = |id: &str| {
        String::from_iter(id.bytes().map(char::from).map(|byte| if is_plain(byte) { byte } else { '_' }))
    };
    let mut counts: HashMap<_, usize> = HashMap::new();
    family.records.iter().for_each(|record| *counts.entry(as_read(record.id())).or_default() += 1);
    let name = |id: &str| {
        let is_kept =
            id.len() <= longest && fits(id) && (id.chars().all(is_plain) || counts[&as_read(id)] == 1);
        if is_kept { id.to_owned() } else { stand_in(id, longest, |letter| !is_allowed(letter), remarks) }
    };
    family.records.iter().map(|record| record.id()).map(name).collect()
}

/// Whether this letter may stand anywhere in a name in a tree for codeml.
fn is_allowed(letter: char) -> bool {
    letter.is_ascii_graphic() && !",:()[]#$;=>".contains(letter)
}

/// Whether codeml reads an id correctly. codeml takes an all-digit id for a row number, and drops a leading `=` or `>`.
fn suits_codeml(id: &str) -> bool {
    let is_inner_sign = |place: usize, letter: char| place > 0 && "=>".contains(letter);
    id.char_indices().all(|(place, letter)| is_allowed(letter) || is_inner_sign(place, letter))
        && !id.bytes().all(|byte| byte.is_ascii_digit())
}

/// Headers are ids alone, since HyPhy takes the whole line for the name.
pub fn write_fasta(family: &Aligned, part: &mut Part) -> fmt::Result {
    let names = names(family, usize::MAX, |_| true, &mut part.remarks);
    names.iter().zip(family.rows).try_for_each(|(name, row)| {
        write_record(name, &text_of(&readable(family, row, &mut part.remarks)), &mut part.text)
    })
}

pub fn write_paml(family: &Aligned, part: &mut Part) -> fmt::Result {
    writeln!(
        part.text,
        "{} {}",
        family.rows.len(),
        3 * family.kept.iter().filter(|&&is_kept| is_kept).count()
    )?;
    let names = names(family, LONGEST_PAML_NAME, suits_codeml, &mut part.remarks);
    names.iter().zip(family.rows).try_for_each(|(name, row)| {
        writeln!(part.text, "{name}  {}", text_of(&readable(family, row, &mut part.remarks)))
    })
}
