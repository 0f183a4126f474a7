//! A reference aligned with one place of a query, and how much that alignment says.

use super::align::Transcript;
use super::anchor::{Ungapped, nucleotide_bonus};
use super::chain::Chain;
use super::params::{GAP_COST, SCORE_PER_INTRON, SURELY_RELATED, WORST_LOSS};
use super::{Mapper, Reference};
use crate::alignment::{Block, Side};
use crate::coord::{RefPos, Span, SplicedPos};
use crate::seq::nucleotide::{differs, matches};
use crate::seq::{Strand, UNKNOWN};

#[derive(Debug, Clone)]
pub struct Mapping {
    pub reference: usize,
    pub query: usize,
    pub strand: Strand,
    pub transcript: Transcript,
    /// The aligned whole codons, on the strand.
    pub(super) codons: Vec<Ungapped>,
    /// The BLOSUM62 score in the reference's frame, so that damage to a gene can only lower it.
    pub score: i32,
    /// The share of the aligned codons that have the reference's amino acid.
    pub identity: f64,
    /// The share that have another amino acid, outside the stretches that do not match at all.
    pub divergence: f64,
    /// The aligned nucleotides that are the reference's, and those that are not.
    pub equal: usize,
    pub different: usize,
    /// The alignments of other references that fit these codons nearly as well.
    pub secondaries: Vec<Mapping>,
    /// The other references that match here, less well.
    pub outranked: Vec<usize>,
}

impl Mapping {
    /// The reference's nucleotides from the first pair to the last.
    pub fn reference_span(&self) -> Span<RefPos> {
        let range = Block::extent(&self.transcript.blocks, Side::A);
        Span::new(RefPos(range.start), range.len())
    }

    /// The share of its reference that is aligned.
    pub fn aligned_share(&self, reference: &Reference) -> f64 {
        Block::paired(&self.transcript.blocks) as f64 / reference.len() as f64
    }

    /// The score with a bonus for equal nucleotides, which tells alleles apart.
    pub fn nucleotide_score(&self) -> i32 {
        self.score + nucleotide_bonus(self.equal + self.different, self.different)
    }

    /// Whether the query has all of the reference, unchanged.
    pub fn is_exact(&self, reference: &Reference) -> bool {
        self.different == 0
            && self.identity == 1.0
            && self.transcript.blocks.len() == 1
            && self.aligned_share(reference) == 1.0
    }
}

impl Mapper<'_> {
    /// Scores a chain's transcript.
    pub(super) fn describe(&self, chain: &Chain, transcript: Transcript) -> Mapping {
        let (cds, proteins) = (self.references[chain.reference].cds(), &self.references.proteins);
        let (blocks, bases) = (&transcript.blocks, [cds.bases, &transcript.bases]);
        let (mut codons, mut score, mut best, mut counts) = (Vec::new(), 0, 0, [[0_usize; 2]; 2]);
        for (index, block) in blocks.iter().enumerate() {
            if let Some(&before) = blocks[..index].last() {
                let gap = before.gaps_to(*block).iter().sum::<usize>().min(1 << 20) as i32;
                let cost =
                    if before.is_in_frame_with(*block) { GAP_COST + (gap - 1) / 3 } else { WORST_LOSS };
                score -= cost.min(WORST_LOSS);
            }
            let whole = cds.codons_within(block.span(Side::A));
            let spliced =
                Span::new(SplicedPos(whole.start.wrapping_add_signed(block.diagonal())), whole.len());
            for (position, at) in whole.clone().zip(spliced.range()).step_by(3) {
                let [old, new] = [&cds.bases[position..], &transcript.bases[at..]]
                    .map(|codon| self.references.code.translate(codon));
                if old != UNKNOWN && new != UNKNOWN {
                    let is_unmatched = transcript.unmatched.iter().any(|own| own.range().contains(&position));
                    counts[usize::from(old == new)][usize::from(is_unmatched)] += 1;
                    // A stretch that does not align costs no more than a gap.
                    score = (score + proteins.score_letters(old, new)).max((best - WORST_LOSS).min(score));
                    best = best.max(score);
                }
            }
            for (start, exon) in transcript.on_strand(spliced) {
                let skipped = (3 - (start - spliced.start) % 3) % 3;
                let on_reference = RefPos(whole.start + (start - spliced.start) + skipped);
                let length = exon.len().saturating_sub(skipped) / 3 * 3;
                codons.extend((length > 0).then_some(Ungapped {
                    on_strand: exon.start + skipped,
                    on_reference,
                    length,
                }));
            }
        }
        let share = |part: usize, rest: usize| part as f64 / (part + rest).max(1) as f64;
        let [changed, kept] = counts;
        Mapping {
            reference: chain.reference,
            query: chain.query,
            strand: chain.strand,
            codons,
            score,
            identity: share(kept.iter().sum(), changed.iter().sum()),
            divergence: share(changed[0], kept[0]),
            equal: Block::count_all(blocks, bases, matches),
            different: Block::count_all(blocks, bases, differs),
            transcript,
            secondaries: Vec::new(),
            outranked: Vec::new(),
        }
    }

    /// The score of an ungapped hit, as an anchor has it.
    pub(super) fn score_ungapped(&self, reference: usize, hit: Ungapped, strand: &[u8]) -> i32 {
        let (proteins, bases) =
            (&self.references.proteins, [&self.references[reference].record.bases[..], strand]);
        let score = |[a, b]: [usize; 2]| {
            proteins.score(proteins.residue_of(&bases[0][a..]), proteins.residue_of(&bases[1][b..]))
        };
        hit.block().pairs().step_by(3).map(score).sum::<i32>()
            + nucleotide_bonus(hit.length, hit.block().count(bases, |x, y| x != y))
    }

    /// The part of a score that the low complexity of these codons of a reference explains.
    fn composition_score(&self, reference: usize, hits: &[Ungapped]) -> i32 {
        let (proteins, bases) = (&self.references.proteins, &self.references[reference].record.bases);
        let residues = || {
            hits.iter()
                .flat_map(|hit| bases[hit.reference_span().range()].chunks_exact(3))
                .map(|codon| proteins.residue_of(codon))
        };
        proteins.composition_score(residues(), residues())
    }

    /// The part of a chain's score that low complexity does not explain, in all of the chain or in its best anchor.
    pub(super) fn score_beyond_composition(&self, chain: &Chain, strand: &[u8]) -> i32 {
        let (proteins, bases) = (&self.references.proteins, &self.references[chain.reference].record.bases);
        let of_anchor = |hit: &Ungapped| {
            let [own, other] = [&bases[hit.reference_span().range()], &strand[hit.strand_span().range()]]
                .map(|codons| Vec::from_iter(codons.chunks_exact(3).map(|codon| proteins.residue_of(codon))));
            proteins.score_beyond_composition(&own, &other)
        };
        match self.composition_score(chain.reference, &chain.anchors) {
            0 => chain.score,
            explained => chain.anchors.iter().map(of_anchor).fold(chain.score - explained, i32::max),
        }
    }

    /// Whether a mapping's E-value is low enough, for a query or a genome of this length.
    ///
    /// A gene that is too short for its amino acids to tell may tell by its nucleotides, if it is whole. Each equal
    /// nucleotide is worth two bits, and each other costs about four.
    pub fn is_significant(&self, mapping: &Mapping, length: usize) -> bool {
        let introns = mapping.transcript.exons.len() as i32 - 1;
        let surplus = mapping.nucleotide_score() - self.least_score(length) - SCORE_PER_INTRON * introns;
        let is_more_than_composition = || {
            mapping.identity > SURELY_RELATED
                || surplus >= self.composition_score(mapping.reference, &mapping.codons)
        };
        let bits = 2.0 * mapping.equal as f64
            - 4.0 * (self.references[mapping.reference].len() - mapping.equal) as f64;
        (surplus >= 0 && is_more_than_composition())
            || bits >= (2e3 * length as f64 * self.references.len() as f64).log2()
    }
}
