//! Encodes a hit's alignment as edits to the reference, from which the page's script draws the alignment.

use std::fmt::{self, Write};

use crate::alignment::Side;
use crate::changes::Changes;

/// An insertion of more nucleotides than this is shown only by its two ends.
const LONGEST_SHOWN: usize = 120;

/// The query along the reference: `=n` equal letters, `-n` lost ones, `*X` a different one, `+XYZ` gained ones,
/// and `~n` gained ones that are left out.
pub fn edit_script(changes: &Changes) -> Result<String, fmt::Error> {
    let (reference, query, mut script) = (changes.gene.bases, changes.query, String::new());
    for (index, block) in changes.blocks.iter().enumerate() {
        let mut equal = 0;
        for [a, b] in block.pairs() {
            if reference[a] == query[b] {
                equal += 1;
            } else {
                write!(script, "={}*{}", std::mem::take(&mut equal), char::from(query[b]))?;
            }
        }
        write!(script, "={equal}")?;
        let Some(&next) = changes.blocks.get(index + 1) else { break };
        let gained = String::from_utf8_lossy(&query[block.end()[Side::B]..next.start[Side::B]]);
        write!(script, "-{}", block.gaps_to(next)[Side::A])?;
        match gained.len().saturating_sub(LONGEST_SHOWN) {
            0 => write!(script, "+{gained}")?,
            hidden => write!(
                script,
                "+{}~{hidden}+{}",
                &gained[..LONGEST_SHOWN / 2],
                &gained[hidden + LONGEST_SHOWN / 2..]
            )?,
        }
    }
    Ok(script)
}

/// The residues that differ from the reference's, each after its codon's number. A blank is no residue.
pub fn other_residues(changes: &Changes) -> String {
    let (gene, aligned) = (&changes.gene, changes.gene.codons_over(&changes.span(Side::A)));
    let codons = gene.codons_within(&(0..gene.bases.len())).zip(changes.mended().stacked());
    let residues = codons
        .map(|(codon, triplet)| (codon, triplet.map_or(b' ', |triplet| gene.translate_at(codon, &triplet))));
    let others =
        residues.filter(|&(codon, residue)| aligned.contains(&codon) && residue != gene.residue(codon));
    others.map(|(codon, residue)| format!("{}{}", gene.number(codon), char::from(residue))).collect()
}
