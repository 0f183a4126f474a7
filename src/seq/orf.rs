//! The longest open reading frame (ORF) of an mRNA or an mRNA fragment.

use std::ops::Range;

use super::{GeneticCode, STOP};

/// An ORF runs from ATG to a stop codon, but either of those may lie beyond the end of the sequence.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Orf {
    /// The ORF's positions, stop codon included. An ORF that runs off an end includes the incomplete codon there.
    pub span: Range<usize>,
    /// The position of the ORF's first whole codon.
    pub first_codon: usize,
    /// The leader, if no stop codon lies before the first ATG: the whole codons before that ATG. A leader is either
    /// coding sequence of a fragment or a 5' UTR, and the sequence alone cannot tell which for sure.
    pub leader: Option<Range<usize>>,
}

impl Orf {
    /// The longest ORF on the given strand. Of equally long ORFs, the first is chosen.
    pub fn longest(bases: &[u8], code: &GeneticCode) -> Orf {
        let (residues, mut orfs) = (code.translate_every_frame(bases), Vec::new());
        for head in 0..3.min(bases.len()) {
            let stops = (head..bases.len()).step_by(3).filter(|&position| residues[position] == STOP);
            let mut from = head;
            for end in stops.map(|stop| stop + 3).chain([bases.len()]) {
                orfs.extend(Orf::within(bases, from..end));
                from = end;
            }
        }
        let longest = orfs.into_iter().min_by_key(|orf| (std::cmp::Reverse(orf.span.len()), orf.first_codon));
        longest.unwrap_or(Orf { span: 0..0, first_codon: 0, leader: None })
    }

    /// The ORF within `open`, a stretch of codons in which only the last codon may be a stop.
    fn within(bases: &[u8], open: Range<usize>) -> Option<Orf> {
        let start = open.clone().step_by(3).find(|&position| bases[position..].starts_with(b"ATG"));
        if open.start >= 3 {
            return start.map(|start| Orf { span: start..open.end, first_codon: start, leader: None });
        }
        // A sequence with a 3' UTR is probably a whole mRNA, unless its ATG comes late.
        let is_mrna = start.is_some_and(|start| open.end + 3 <= bases.len() && 2 * start < open.end);
        let orf =
            Orf { span: 0..open.end, first_codon: open.start, leader: start.map(|start| open.start..start) };
        Some(orf.with_leader(!is_mrna && start != Some(open.start)))
    }

    /// The same ORF with its leader as coding sequence, or as a UTR.
    pub fn with_leader(self, is_coding: bool) -> Orf {
        match self.leader.clone() {
            Some(leader) if is_coding => Orf { span: 0..self.span.end, first_codon: leader.start, ..self },
            Some(leader) => Orf { span: leader.end..self.span.end, first_codon: leader.end, ..self },
            None => self,
        }
    }

    /// The ORF's frame, 1 to 3, counted from the start of `span`.
    pub fn frame(&self) -> usize {
        self.first_codon - self.span.start + 1
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The ORF of a sequence that is written with spaces for the reader.
    fn longest(bases: &str) -> (String, usize) {
        let bases = bases.replace(' ', "");
        let orf = Orf::longest(bases.as_bytes(), &GeneticCode::default());
        (bases[orf.span.clone()].into(), orf.frame())
    }

    const CODONS: &str = "CTAACTAACCTAACTAACCTAACTAAC";

    #[test]
    fn an_mrna_loses_both_utrs_whether_or_not_a_stop_lies_upstream() {
        for utr in ["C TAA CCC", "C CCC CCC"] {
            assert_eq!(longest(&format!("{utr} ATG {CODONS} TGA CCCC")), (format!("ATG{CODONS}TGA"), 1));
        }
    }

    #[test]
    fn a_fragment_runs_off_either_end() {
        assert_eq!(longest(&format!("C CCC ATG {CODONS} TGA")), (format!("CCCCATG{CODONS}TGA"), 2));
        assert_eq!(longest(&format!("TAA ATG {CODONS} CC")), (format!("ATG{CODONS}CC"), 1));
        assert_eq!(longest(&format!("CC {CODONS} C")), (format!("CC{CODONS}C"), 3));
    }
}
