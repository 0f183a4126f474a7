//! `--frame orf`: uses a homologous sequence to decide where the CDS of an mRNA starts.

use bio::alignment::pairwise::Aligner;
use bio::scores::blosum62;

use crate::scoring::KarlinAltschul;
use crate::seq::{GeneticCode, Orf};

/// The number of codons from the ATG on that are aligned to the relative along with the leader. The leader alone may be
/// too short to align.
const ANCHOR_CODONS: usize = 40;
/// The highest E-value at which the alignment to the relative is trusted.
const HIGHEST_E_VALUE: f64 = 1e-3;

/// Decides whether an ORF's leader, the codons before its first ATG, is coding. The leader is kept if the relative's
/// CDS has it too, and dropped if that CDS starts at the ATG or later. Otherwise the guess of [`Orf::longest`] stands.
/// `relative` is the other sequence's coding part, in frame 1.
pub fn start_beside(orf: Orf, bases: &[u8], relative: &[u8], code: &GeneticCode) -> Orf {
    let Some(leader) = orf.leader.clone().filter(|leader| !leader.is_empty()) else { return orf };
    let probe = &bases[leader.start..orf.span.end.min(leader.end + 3 * ANCHOR_CODONS)];
    let [probe, protein] = [probe, relative].map(|bases| Vec::from_iter(code.translate_all(bases)));
    let hit = Aligner::new(-11, -1, blosum62).local(&probe, &protein);
    let needed = KarlinAltschul::GAPPED.score_for(HIGHEST_E_VALUE, (probe.len() * protein.len()) as f64);
    let leader_codons = leader.len() / 3;
    match () {
        _ if f64::from(hit.score) < needed => orf,
        _ if 2 * hit.xstart < leader_codons => orf.with_leader(true),
        _ if relative.starts_with(b"ATG") && hit.xstart >= hit.ystart + leader_codons / 2 => {
            orf.with_leader(false)
        }
        _ => orf,
    }
}
