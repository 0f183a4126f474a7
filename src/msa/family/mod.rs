//! Step 1: the distinct sequences, all on one strand and in an order of their own, with rough distances.

mod strands;
mod words;

use std::cmp::Reverse;

use anyhow::Result;
use bio::alphabets::dna::revcomp;

use super::{Method, limits};
use crate::analysis::Symmetric;
use crate::seq::Strand;
pub use words::by_distance;

pub struct Family {
    /// The longest first.
    pub sequences: Vec<Vec<u8>>,
    pub distances: Symmetric,
    /// For each input, which of the sequences it is, and on which strand.
    pub inputs: Vec<(usize, Strand)>,
}

/// The distinct sequences in order, and the index there of each one given.
fn distinct<'a>(sequences: &[&'a [u8]]) -> (Vec<&'a [u8]>, Vec<usize>) {
    let mut order = Vec::from_iter(0..sequences.len());
    order.sort_by_key(|&index| (Reverse(sequences[index].len()), sequences[index]));
    let (mut kept, mut indexes) = (Vec::new(), vec![0; sequences.len()]);
    for same in order.chunk_by(|&x, &y| sequences[x] == sequences[y]) {
        same.iter().for_each(|&input| indexes[input] = kept.len());
        kept.push(sequences[same[0]]);
    }
    (kept, indexes)
}

impl Family {
    pub fn gather(given: &[&[u8]], method: &Method) -> Result<Family> {
        let (unturned, first) = distinct(given);
        limits::ensure_alignable(unturned.iter().map(|bases| bases.len()))?;
        let strands = if method.both_strands {
            strands::choose(&unturned, &method.pairs)?
        } else {
            vec![Strand::Forward; unturned.len()]
        };
        let turn = |(&bases, &strand): (&&[u8], _)| {
            if strand == Strand::Forward { bases.to_vec() } else { revcomp(bases) }
        };
        let turned: Vec<_> = unturned.iter().zip(&strands).map(turn).collect();
        let (sequences, second) = distinct(&Vec::from_iter(turned.iter().map(Vec::as_slice)));
        let sequences: Vec<_> = sequences.into_iter().map(Vec::from).collect();
        let inputs = first.into_iter().map(|index| (second[index], strands[index])).collect();
        Ok(Family { distances: words::distances(&sequences), sequences, inputs })
    }
}
