//! The pairs of codons that dN and dS are counted over.

use super::{Alignment, Block, Side};
use crate::seq::reading_frame::internal_stops;
use crate::seq::{Cds, GeneticCode, STOP};

/// A triplet of A, and the triplet of B that it is aligned with.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct CodonPair<'a> {
    /// The number of nucleotides of A and of B before the triplets.
    pub start: [usize; 2],
    pub codons: [&'a [u8]; 2],
}

/// The evidence against one choice of reading frames. Choices are compared field by field, in this order.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
struct Objections {
    /// Stop codons in both sequences. A stop in only one of them may be a mutation.
    shared_stops: usize,
    /// The summed [`soundness`] of the sequences that the frameshifts are attributed to.
    blame: usize,
    /// The number of amino-acid differences. Selection keeps this number low in the true frame.
    amino_acid_changes: usize,
}

/// How intact a sequence looks: 0 if it has premature stops, 1 for an ORF, and 2 for an ORF that ends with a whole
/// codon.
fn soundness(cds: Cds, code: &GeneticCode) -> usize {
    match internal_stops(cds, code).next() {
        Some(_) => 0,
        None => 1 + usize::from(cds.tail() == 0),
    }
}

impl<'a> Alignment<'a> {
    /// The codons that are in frame in both sequences: the paper's IM codons.
    pub fn in_frame_codons(&self) -> impl Iterator<Item = CodonPair<'a>> {
        let in_frame = self.paired().filter(|&stretch| self.shift(stretch) == 0);
        in_frame.flat_map(|stretch| {
            self.codons_of(Block { start: stretch.start, length: stretch.length }, self.cds[Side::A].head())
        })
    }

    /// The number of codons that are paired in a shifted frame.
    pub fn shifted_codon_count(&self) -> usize {
        self.paired().filter(|&stretch| self.shift(stretch) != 0).map(|stretch| stretch.length / 3).sum()
    }

    /// The paired codons in the frame that the gene had before any frameshift. A codon that a gap breaks is left out.
    ///
    /// At each frameshift, one sequence has kept its frame and the other has lost it. The Viterbi algorithm finds the
    /// choices with the fewest [`Objections`], so both sequences may be pseudogenes.
    pub fn restored_codons(&self, code: &GeneticCode) -> Vec<CodonPair<'a>> {
        if self.paired().all(|stretch| self.shift(stretch) == 0) {
            return self.in_frame_codons().collect();
        }
        let (blocks, soundness) =
            (Vec::from_iter(self.path.blocks()), self.cds.map(|cds| soundness(cds, code)));
        // A state is the position of A's codon starts, modulo 3. Each state holds its objections and the previous
        // state.
        let mut states: [Option<(Objections, usize)>; 3] = [None; 3];
        states[self.cds[Side::A].head()] = Some(Default::default());
        let mut previous = Block { start: self.cds.map(|cds| cds.head()), length: 0 };
        let mut history = Vec::with_capacity(blocks.len());
        for &block in &blocks {
            let shift = (block.diagonal() - previous.diagonal()).rem_euclid(3) as usize;
            states = std::array::from_fn(|head| {
                let blaming = |side: Side, before: usize| {
                    let (so_far, _) = states[before]?;
                    let blame = so_far.blame + if shift == 0 { 0 } else { soundness[side] };
                    Some((Objections { blame, ..so_far }, before))
                };
                let ways = [blaming(Side::B, head), blaming(Side::A, (head + shift) % 3)];
                let (so_far, before) = ways.into_iter().flatten().min_by_key(|way| way.0)?;
                Some((self.add_objections(so_far, block, head, code), before))
            });
            history.push(states);
            previous = block;
        }
        // In a tie, A keeps its frame.
        let heads = (0..3).map(|turn| (self.cds[Side::A].head() + turn) % 3);
        let best = heads.filter_map(|head| Some((states[head]?.0, head))).min_by_key(|end| end.0);
        let mut heads = vec![best.expect("some frame reaches the end").1; blocks.len()];
        for index in (1..blocks.len()).rev() {
            heads[index - 1] = history[index][heads[index]].expect("the best path is unbroken").1;
        }
        blocks.into_iter().zip(heads).flat_map(|(block, head)| self.codons_of(block, head)).collect()
    }

    fn add_objections(
        &self,
        so_far: Objections,
        block: Block,
        head: usize,
        code: &GeneticCode,
    ) -> Objections {
        let (mut stops, mut changes) = ([0; 2], 0);
        for pair in self.codons_of(block, head) {
            let residues = pair.codons.map(|codon| code.translate(codon));
            changes += usize::from(residues[0] != residues[1]);
            for side in Side::BOTH {
                let is_last = pair.start[side] + 6 > self.cds[side].bases.len();
                stops[side] += usize::from(residues[side] == STOP && !is_last);
            }
        }
        Objections {
            shared_stops: so_far.shared_stops + stops[0].min(stops[1]),
            amino_acid_changes: so_far.amino_acid_changes + changes,
            ..so_far
        }
    }

    /// The whole triplets of a block that start at `head` in A, modulo 3.
    fn codons_of(&self, block: Block, head: usize) -> impl Iterator<Item = CodonPair<'a>> + use<'a> {
        let (cds, first) = (self.cds, (head + 2 * block.start[Side::A]) % 3);
        (first..block.length.saturating_sub(2)).step_by(3).map(move |offset| {
            let start = block.at(offset);
            CodonPair { start, codons: Side::BOTH.map(|side| &cds[side].bases[start[side]..][..3]) }
        })
    }
}

#[cfg(test)]
mod tests {
    use crate::seq::GeneticCode;
    use crate::testing::Rows;

    fn restored(rows: [&str; 2]) -> [String; 2] {
        let rows = Rows::new(rows);
        let pairs = rows.alignment().restored_codons(&GeneticCode::default());
        let text =
            |side: usize| Vec::from_iter(pairs.iter().map(|pair| str::from_utf8(pair.codons[side]).unwrap()));
        [text(0).join(" "), text(1).join(" ")]
    }

    #[test]
    fn the_unbroken_sequence_gives_the_frame_on_either_side() {
        let [gene, broken] = ["ATGAAACTAACCGGGTAA", "ATGA-ACTAACTGGGTAA"];
        let [of_gene, of_broken] = ["ATG CTA ACC GGG TAA", "ATG CTA ACT GGG TAA"];
        assert_eq!(restored([gene, broken]), [of_gene, of_broken]);
        assert_eq!(restored([broken, gene]), [of_broken, of_gene]);
    }

    #[test]
    fn two_pseudogenes_are_each_mended_by_the_other() {
        let rows = ["ATGA-ACTAACTGACCTAGATAAACCCCTAACTGACTAA", "ATGAAACTAACTGACCTAGATAAAC-CCTAACTGACTAA"];
        assert_eq!(restored(rows), ["ATG CTA ACT GAC CTA GAT AAA CTA ACT GAC TAA"; 2]);
    }
}
