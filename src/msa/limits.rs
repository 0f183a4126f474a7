//! Refuses a family that would take too long, or too much memory.

use anyhow::{Result, ensure};

const MOST_SEQUENCES: usize = 5_000;
/// The most that the squares of a family's lengths may sum to, as twenty sequences of 150 kb do.
const MOST_WORK: u128 = 20 * 150_000 * 150_000;
/// The most codons of gaps in all rows together.
const MOST_GAPS: usize = 200_000_000;

/// Fails if the family is too large to align. `lengths` are the lengths of the distinct sequences.
pub fn ensure_alignable(lengths: impl ExactSizeIterator<Item = usize>) -> Result<()> {
    let count = lengths.len();
    ensure!(
        count <= MOST_SEQUENCES,
        "it has {count} distinct sequences, over the limit of {MOST_SEQUENCES}; split it"
    );
    let work: u128 = lengths.map(|length| (length as u128).pow(2)).sum();
    ensure!(
        work <= MOST_WORK,
        "it is too large: the limit is 20 sequences of 150 kb, or 4,500 of 10 kb; split it"
    );
    Ok(())
}

/// Fails if the alignment would hold too many gaps. `width` is the least number of codon columns that the alignment
/// needs, and `lengths` are the numbers of codons in its rows.
pub fn ensure_writable(width: usize, lengths: impl Iterator<Item = usize>) -> Result<()> {
    let gaps = lengths.map(|length| width.saturating_sub(length));
    ensure!(
        gaps.sum::<usize>() <= MOST_GAPS,
        "its sequences have too little in common: they would take {} columns; give each family a file of its own",
        3 * width
    );
    Ok(())
}
