//! An existing alignment may have a gap inside a codon that most of its rows share. New rows are split at the same
//! place, so that homologous nucleotides stay in the same column.

use std::collections::BTreeMap;

use super::codon::{Codon, GAP_CODON, ending_in, is_broken, letters, starting_with};

/// The two columns of a split codon, and how many of the codon's nucleotides are in the first column.
type Split = ([usize; 2], usize);

fn splits_in(row: &[Codon]) -> Vec<Split> {
    let filled = Vec::from_iter((0..row.len()).filter(|&column| row[column] != GAP_CODON));
    let size = |column: usize| letters(&row[column..=column]).count();
    let split = filled.windows(2).filter(|two| size(two[0]) + size(two[1]) == 3);
    split.map(|two| ([two[0], two[1]], size(two[0]))).collect()
}

pub fn follow(rows: &mut [Vec<Codon>], is_old: impl Fn(usize) -> bool) {
    let (old, mut counts) = (Vec::from_iter((0..rows.len()).filter(|&row| is_old(row))), BTreeMap::new());
    old.iter()
        .flat_map(|&row| splits_in(&rows[row]))
        .for_each(|split| *counts.entry(split).or_insert(0) += 1);
    for (([first, last], size), count) in counts {
        let is_whole = |codon: &Codon| *codon != GAP_CODON && !is_broken(codon);
        let unsplit = old.iter().filter(|&&row| is_whole(&rows[row][first]) || is_whole(&rows[row][last]));
        if count <= unsplit.count() {
            continue;
        }
        for (_, row) in rows.iter_mut().enumerate().filter(|(index, _)| !is_old(*index)) {
            let mut filled = row[first..=last].iter().copied().filter(|&codon| codon != GAP_CODON);
            if let (Some(codon), None) = (filled.next().filter(is_whole), filled.next()) {
                row[first..=last].fill(GAP_CODON);
                (row[first], row[last]) = (starting_with(&codon[..size]), ending_in(&codon[size..]));
            }
        }
    }
}
