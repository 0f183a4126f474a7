//! The alignment that `msa --add` puts new sequences into.

use std::path::Path;
use std::sync::Arc;

use anyhow::{Result, ensure};

use super::Inputs;
use super::inputs::{ensure_distinct_ids, ensure_equal_rows};
use crate::input::Lines;
use crate::msa::{Codon, FILLER, GAP_CODON};
use crate::seq::Record;
use crate::seq::nucleotide::GAP;

#[derive(Default)]
pub struct OldAlignment {
    pub records: Vec<Arc<Record>>,
    pub rows: Vec<Vec<Codon>>,
}

/// How many of a row's inner gaps of whole codons start between codons, and how many inside one.
fn gap_places(row: &[u8]) -> [usize; 2] {
    let (mut start, mut counts) = (0, [0; 2]);
    for run in row.chunk_by(|x, y| (*x == GAP) == (*y == GAP)) {
        if run[0] == GAP && run.len() % 3 == 0 && start > 0 && start + run.len() < row.len() {
            counts[usize::from(start % 3 != 0)] += 1;
        }
        start += run.len();
    }
    counts
}

impl OldAlignment {
    /// Reads and checks the alignment. `inputs` must keep gaps.
    pub fn load(inputs: &Inputs, path: &Path) -> Result<OldAlignment> {
        let (records, name) = (inputs.load_repeating(path)?, Lines::name_of(path));
        ensure!(!records.is_empty(), "{name} has no valid record");
        ensure_distinct_ids(&records)?;
        let remedy = "--add takes a codon alignment, such as msa or MACSE writes";
        records.iter().try_for_each(|record| ensure_equal_rows(&records[0], record, remedy))?;
        let width = records[0].row.len();
        ensure!(width % 3 == 0, "{name}: it has {width} columns, which is not a multiple of 3; {remedy}");
        // An aligner that ignores codons puts about two thirds of its gaps inside a codon.
        let places = records.iter().map(|record| gap_places(&record.row));
        let [between, inside] = places.fold([0, 0], |sums, own| [sums[0] + own[0], sums[1] + own[1]]);
        ensure!(inside <= between, "{name}: most of its gaps split a codon; {remedy}");

        let codon = |&codon: &Codon| {
            if codon == GAP_CODON {
                codon
            } else {
                codon.map(|letter| if letter == GAP { FILLER } else { letter })
            }
        };
        let rows =
            records.iter().map(|record| record.row.as_chunks().0.iter().map(codon).collect()).collect();
        Ok(OldAlignment { records, rows })
    }
}
