//! Gaps at nucleotide resolution. Definition 3 pulls a gap to a codon's edge; this puts it back.
//!
//! It is a heuristic, which starts from the optimum and works only around its gaps and ends:
//!
//! 1. `slide` moves each gap to its best place.
//! 2. With free ends, `flanks` drops what is unrelated, and looks for an indel near each end.
//! 3. `doubts` realigns each `window` in which gaps lie close together or beside mismatches, by a `search` of its `band`.
//! 4. `slide` takes the leftmost of equal places.

mod band;
mod doubts;
mod flanks;
mod gap_costs;
mod odds;
mod scorer;
mod search;
mod slide;
mod window;

use crate::alignment::{Alignment, Block, Column, Path, Side};
use crate::scoring::{Ends, Scheme};
use crate::seq::reading_frame::internal_stops;
use odds::Symbols;
pub use odds::{Ladder, RUNGS};
use scorer::Scorer;

/// A pair's things, with the reader's first. It is its own inverse.
fn reader_first<T>(reader: Side, [a, b]: [T; 2]) -> [T; 2] {
    if reader == Side::A { [a, b] } else { [b, a] }
}

fn turned(reader: Side, blocks: impl IntoIterator<Item = Block>) -> Vec<Block> {
    blocks.into_iter().map(|block| Block { start: reader_first(reader, block.start), ..block }).collect()
}

/// The alignment with its gaps where the nucleotides show them.
pub fn refined<'a>(alignment: &Alignment<'a>, scheme: &Scheme, ladder: &Ladder) -> Alignment<'a> {
    between_slides(alignment, scheme, ladder, |scorer, blocks| {
        let trimmed = scorer.has_free_ends().then(|| scorer.without_flanks(blocks.clone())).flatten();
        let blocks = scorer.realign_windows(&trimmed.map_or(blocks, |core| scorer.with_mild_flanks(core)));
        // The codon rows of a raw read show too many mismatches and too few gaps to set the weights.
        if scorer.gaps.is_riddled { scorer.refitted(&blocks).realign_windows(&blocks) } else { blocks }
    })
}

/// The alignment with the same gaps, each in its best place.
pub fn slid<'a>(alignment: &Alignment<'a>, scheme: &Scheme, ladder: &Ladder) -> Alignment<'a> {
    between_slides(alignment, scheme, ladder, |_, blocks| blocks)
}

/// Moves each gap between some blocks to its best place. A is a reference, whose first codon follows `head` nucleotides.
pub fn slide_gaps(bases: [&[u8]; 2], head: usize, blocks: &mut [Block], ladder: &Ladder) {
    let symbols = Symbols::new(bases, Some(head), &ladder.code);
    Scorer::new(bases, [Some(head), None], &symbols, blocks, ladder).slide_to_best(blocks);
}

fn between_slides<'a>(
    alignment: &Alignment<'a>,
    scheme: &Scheme,
    ladder: &Ladder,
    realign: impl FnOnce(&Scorer, Vec<Block>) -> Vec<Block>,
) -> Alignment<'a> {
    let stops = |side: Side| internal_stops(alignment.cds[side], &scheme.code).count();
    let is_shifted = alignment.paired().any(|stretch| alignment.shift(stretch) != 0);
    let reader = if is_shifted && !scheme.code.has_residues && stops(Side::B) < stops(Side::A) {
        Side::B
    } else {
        Side::A
    };
    let (cds, mut blocks) = (reader_first(reader, alignment.cds), turned(reader, alignment.path.blocks()));
    let (bases, heads) = (cds.map(|cds| cds.bases), cds.map(|cds| Some(cds.head())));
    let symbols = Symbols::new(bases, heads[0], &ladder.code);
    let fitted = Scorer::new(bases, heads, &symbols, &blocks, ladder);
    let gaps = if scheme.ends == Ends::Local { fitted.gaps.for_reads() } else { fitted.gaps };
    let scorer = Scorer { ends: scheme.ends, frameshifts: scheme.frameshifts, gaps, ..fitted };
    scorer.slide_to_best(&mut blocks);
    let mut blocks = realign(&scorer, blocks);
    scorer.slide_to_leftmost(&mut blocks);
    let lengths = alignment.cds.map(|cds| cds.bases.len());
    Alignment { cds: alignment.cds, path: Path::through(&turned(reader, blocks), lengths) }
}

/// The part of a rough alignment in which the sequences are related, whatever their frames; none if there
/// is no such part.
pub fn homology(
    bases: [&[u8]; 2],
    frames: [Option<usize>; 2],
    rough: Vec<Block>,
    ladder: &Ladder,
) -> Option<Vec<Block>> {
    let reader = if frames[Side::A].is_none() { Side::B } else { Side::A };
    let (heads, mut blocks) = ([frames[reader].map(|frame| frame - 1), None], turned(reader, rough));
    let bases = reader_first(reader, bases);
    let symbols = Symbols::new(bases, heads[0], &ladder.code);
    let scorer = Scorer::new(bases, heads, &symbols, &blocks, ladder);
    scorer.slide_to_best(&mut blocks);
    Some(turned(reader, scorer.without_flanks(blocks)?))
}

/// The log odds that an alignment is homology and not chance, at its own divergence.
pub fn log_odds(alignment: &Alignment, ends: Ends, ladder: &Ladder) -> i32 {
    let (bases, heads) = (alignment.cds.map(|cds| cds.bases), alignment.cds.map(|cds| Some(cds.head())));
    let (blocks, symbols) =
        (Vec::from_iter(alignment.path.blocks()), Symbols::new(bases, heads[0], &ladder.code));
    let (scorer, counted) =
        (Scorer::new(bases, heads, &symbols, &blocks, ladder), alignment.paired_columns());
    let gaps = alignment.path.stretches().filter(|stretch| stretch.kind != Column::Pair);
    let charged = gaps.filter(|gap| ends == Ends::Global || counted.contains(&gap.column));
    blocks.iter().flat_map(|&block| scorer.pairs(block)).sum::<i32>()
        - charged.map(|gap| scorer.gaps.of(gap.length)).sum::<i32>()
}
