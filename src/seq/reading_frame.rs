//! What stop codons say about a sequence's frame.

use super::{Cds, GeneticCode};

/// The positions of the stop codons that are not the sequence's last whole codon.
pub fn internal_stops<'a>(cds: Cds<'a>, code: &'a GeneticCode) -> impl Iterator<Item = usize> + 'a {
    let core = cds.core_bases();
    code.stops(&core[..core.len().saturating_sub(3)]).map(move |offset| cds.head() + offset)
}

/// Whether at least one of the three frames has no internal stop codon.
pub fn has_open_frame(bases: &[u8], code: &GeneticCode) -> bool {
    (1..=3).any(|frame| internal_stops(Cds::new(bases, frame), code).next().is_none())
}

/// Whether the sequence is whole codons, with no stop before the last.
pub fn is_whole(bases: &[u8], code: &GeneticCode) -> bool {
    bases.len().is_multiple_of(3) && internal_stops(Cds::new(bases, 1), code).next().is_none()
}

/// Whether the sequence runs from ATG to an in-frame stop codon, with no internal stop.
pub fn is_intact_gene(bases: &[u8], code: &GeneticCode) -> bool {
    bases.starts_with(b"ATG")
        && bases.len().is_multiple_of(3)
        && code.stops(bases).next() == Some(bases.len() - 3)
}

/// The length, in nucleotides, of the longest stretch without an internal stop codon.
fn longest_open_stretch(cds: Cds, code: &GeneticCode) -> usize {
    let ends = internal_stops(cds, code).chain([cds.bases.len()]);
    ends.scan(0, |start, end| Some(end - std::mem::replace(start, end))).max().unwrap_or(0)
}

/// The sequence in the frame that has the longest stop-free stretch, and the length of that stretch. Ties go to the
/// lowest frame.
pub fn most_open<'a>(bases: &'a [u8], code: &GeneticCode) -> (Cds<'a>, usize) {
    let readings =
        [3, 2, 1].map(|frame| Cds::new(bases, frame)).map(|cds| (cds, longest_open_stretch(cds, code)));
    readings.into_iter().max_by_key(|&(_, open)| open).expect("there are three frames")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_intact_gene_has_one_stop_at_its_end() {
        let is_intact = |bases: &str| is_intact_gene(bases.as_bytes(), &GeneticCode::new(1).unwrap());
        assert!(is_intact("ATGGCCTAA"));
        assert!(!["GCCGCCTAA", "ATGGCCGCC", "ATGTAATAA", "ATGGCCTAAG"].into_iter().any(is_intact));
    }

    #[test]
    fn stops_in_flanks_do_not_close_a_frame() {
        let frame = |bases: &str| most_open(bases.as_bytes(), &GeneticCode::new(1).unwrap()).0.frame;
        assert_eq!(frame(&format!("C{}{}{0}", "TAA".repeat(9), "CTAACTAACCCC".repeat(3))), 2);
        assert_eq!(frame("GCCGCCGCC"), 1);
    }
}
