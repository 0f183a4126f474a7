//! The genetic codes of an annotation's CDS. A run has one code, and a file may have several.

use std::collections::{BTreeMap, BTreeSet};

use super::genes::Found;
use crate::seq::GeneticCode;

pub const BACTERIAL_HINT: &str = "the file states no genetic code, and its genes look bacterial; try --code \
    11, which accepts GTG and TTG as start codons and allows no introns";

/// Code 11 differs from code 1 only in its start codons.
pub fn codes_agree(one: u8, other: u8) -> bool {
    one == other || [one.min(other), one.max(other)] == [1, 11]
}

/// The code that a CDS states, or code 1. A table that is not one of NCBI's is an error.
fn table_of(cds: &Found) -> Result<u8, String> {
    let table = cds.tags.get("transl_table").unwrap_or("1");
    let id = table.parse().ok().filter(|&id| GeneticCode::ids().any(|known| known == id));
    id.ok_or_else(|| {
        format!("transl_table {table} is not one of NCBI's genetic codes; choose a code with --code")
    })
}

fn is_named_mitochondrion(sequence: &str) -> bool {
    let name = sequence.to_ascii_lowercase();
    let name = name.strip_prefix("chr").unwrap_or(&name);
    matches!(name, "m" | "mt" | "mtdna") || name.starts_with("mito")
}

/// Removes the CDS that `is_left_out` selects. Returns a note about them, if there were any.
fn leave_out(
    found: &mut Vec<Found>,
    is_left_out: impl Fn(&Found) -> bool,
    whose: &str,
    option: &str,
) -> Option<String> {
    let (count, sequence) = (found.len(), found.iter().find(|cds| is_left_out(cds))?.sequence.clone());
    found.retain(|cds| !is_left_out(cds));
    Some(format!(
        "left out {} CDS {whose} (the first is on {sequence}), because a run uses only one genetic code; to \
         analyse them, put their annotation in a separate file and run it with {option}",
        count - found.len()
    ))
}

/// Keeps the CDS that have the commonest code, and returns that code. `notes` gets a line for each code left out.
pub fn keep_commonest_code(found: &mut Vec<Found>, notes: &mut Vec<String>) -> Result<u8, String> {
    // Ensembl states no code for a mitochondrion. Those of plants use code 1, so stop codons must show the difference.
    let standard = GeneticCode::default();
    let mut surplus_of_stopped: BTreeMap<_, isize> = BTreeMap::new();
    for cds in found
        .iter()
        .filter(|cds| is_named_mitochondrion(&cds.sequence) && cds.tags.get("transl_table").is_none())
    {
        *surplus_of_stopped.entry(cds.sequence.clone()).or_default() +=
            if cds.has_inner_stop(&standard) { 1 } else { -1 };
    }
    let mitochondria =
        BTreeSet::from_iter(surplus_of_stopped.into_iter().filter(|own| own.1 >= 0).map(|own| own.0));
    if found.iter().any(|cds| !mitochondria.contains(&cds.sequence)) {
        let option = "--code 2 for a vertebrate, --code 5 for an invertebrate or --code 3 for a yeast";
        let whose = "of a mitochondrion that does not use the standard genetic code";
        notes.extend(leave_out(found, |cds| mitochondria.contains(&cds.sequence), whose, option));
    }

    let mut counts: BTreeMap<u8, usize> = BTreeMap::new();
    for cds in found.iter() {
        *counts.entry(table_of(cds)?).or_default() += 1;
    }
    let agreeing = |table: u8| {
        counts.iter().filter(|other| codes_agree(table, *other.0)).map(|other| other.1).sum::<usize>()
    };
    let commonest =
        counts.iter().max_by_key(|&(&table, &count)| (agreeing(table), codes_agree(table, 1), count, table));
    let commonest = commonest.map_or(1, |entry| *entry.0);
    for &table in counts.keys().filter(|&&table| !codes_agree(table, commonest)) {
        let (whose, option) = (format!("with genetic code {table}"), format!("--code {table}"));
        notes.extend(leave_out(found, |cds| table_of(cds) == Ok(table), &whose, &option));
    }
    Ok(commonest)
}
