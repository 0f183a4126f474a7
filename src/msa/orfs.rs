//! `--frame orf`: a family of mRNAs is aligned by its coding parts.

use std::ops::Range;

use bio::alphabets::dna::revcomp;
use rayon::prelude::*;

use super::{Given, Method};
use crate::pair::orfs::start_beside;
use crate::seq::{Orf, coding_strand};

/// For each input, the positions of its longest ORF on its coding strand. Old rows stay whole.
pub fn find(given: &[Given], method: &Method) -> Vec<Range<usize>> {
    let code = method.code();
    let read = |own: &Given| {
        let is_reversed = method.both_strands && coding_strand::forward_log_odds(own.bases, code) < 0.0;
        let bases = if is_reversed { revcomp(own.bases) } else { own.bases.to_vec() };
        (Orf::longest(&bases, code), bases, is_reversed)
    };
    let readings: Vec<_> = given.par_iter().map(read).collect();
    // The longest CDS with a certain start codon serves as the reference that separates the other sequences' UTRs from
    // their coding parts.
    let has_sure_start = |orf: &Orf| orf.span.start > 0 && orf.leader.is_none() || orf.leader == Some(0..0);
    let coding = readings
        .iter()
        .map(|(orf, bases, _)| (has_sure_start(orf), orf.span.len(), &bases[orf.first_codon..orf.span.end]));
    let (_, _, relative) = coding.max().expect("a family has a sequence");
    let span = |(own, (orf, bases, is_reversed)): (&Given, &(Orf, Vec<u8>, bool))| {
        let span = start_beside(orf.clone(), bases, relative, code).span;
        match () {
            _ if own.old_row.is_some() => 0..bases.len(),
            _ if *is_reversed => bases.len() - span.end..bases.len() - span.start,
            _ => span,
        }
    };
    given.par_iter().zip(&readings).map(span).collect()
}
