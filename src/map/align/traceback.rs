//! The steps of the best model through a filled table.

use super::band::Cell;
use super::costs::{GAP_AT_FRAMESHIFT, GAP_EXTEND, log_cost};
use super::table::ModelTable;
use crate::coord::{Span, StrandPos};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Move {
    /// Aligned codons.
    Codons,
    /// Codons that face a run of N.
    Unseen,
    /// A codon with an indel of one or two nucleotides.
    Frameshift,
    /// A gap, a diverged stretch, or both.
    Open,
    Jump,
    /// An intron, with the codon that it splits and any that it passes over.
    Intron(Span<StrandPos>),
}

/// A move from one cell to a later cell.
#[derive(Debug, Clone, Copy)]
pub struct Step {
    pub kind: Move,
    pub from: Cell,
    pub to: Cell,
    pub score: i32,
}

impl ModelTable<'_> {
    /// The steps in order. Neighbours differ in kind, except for frameshifts, jumps and introns.
    pub fn trace(&self) -> Vec<Step> {
        let (mut cell, mut steps, mut is_open) = (self.end.0, Vec::<Step>::new(), false);
        let mut index = self.index_of(cell);
        loop {
            let [best, _] = self.scores(&self.stored[index], cell[0], 0);
            let found = if is_open { self.step_within_gap(index, cell) } else { None };
            let Some((kind, from, from_open)) = found.or_else(|| self.step_into(index, cell)) else { break };
            let earlier = if self.before(index, 3).is_empty() || from[1] + 3 != cell[1] {
                self.index_of(from)
            } else {
                index - 3
            };
            let score = if kind == Move::Codons {
                best - self.scores(&self.stored[earlier], from[0], 0)[0]
            } else {
                0
            };
            match steps.last_mut() {
                Some(later)
                    if later.kind == kind && matches!(kind, Move::Codons | Move::Unseen | Move::Open) =>
                {
                    (later.from, later.score) = (from, later.score + score)
                }
                _ => steps.push(Step { kind, from, to: cell, score }),
            }
            (cell, index, is_open) = (from, earlier, from_open);
        }
        steps.reverse();
        steps.retain(|step| step.from != step.to);
        steps
    }

    /// The move that gave a cell its `open` score, the cell that it came from, and whether from that cell's `open`.
    /// None if the gap opens here.
    fn step_within_gap(&self, index: usize, [row, position]: Cell) -> Option<(Move, Cell, bool)> {
        let (costs, own, left) = (self.model.costs, &self.stored[index], self.before(index, 3));
        let ([best, open], coding) =
            (self.scores(own, row, 0), self.model.odds.coding[self.facing(position).triplet]);
        let from = match () {
            _ if open == best - costs.gap_open => return None,
            _ if open == self.scores(left, row, 1)[1] + coding - costs.diverged => [row - 1, position - 3],
            _ if open == self.scores(left, row, 0)[1] + coding - GAP_EXTEND => [row, position - 3],
            _ => [row - 1, position],
        };
        Some((Move::Open, from, true))
    }

    /// The same for a cell's `best` score. None if the model starts here.
    fn step_into(&self, index: usize, [row, position]: Cell) -> Option<(Move, Cell, bool)> {
        let (costs, own, facing) = (self.model.costs, &self.stored[index], self.facing(position));
        let [best, open] = self.scores(own, row, 0);
        if best == self.scores(self.before(index, 3), row, 1)[0] + self.pair_score(row, facing.triplet) {
            let is_unseen = self.model.strand[position - 3..position] == *b"NNN";
            return Some((
                if is_unseen { Move::Unseen } else { Move::Codons },
                [row - 1, position - 3],
                false,
            ));
        }
        let shortcut =
            self.shortcuts.iter().find(|own| own.run.end() == [row, position] && self.score_by(own) == best);
        if let Some(shortcut) = shortcut {
            return Some((Move::Codons, shortcut.run.start, false));
        }
        if best == -self.model.start_cost(row, position) {
            return None;
        }
        if best == open {
            return self.step_within_gap(index, [row, position]);
        }
        if (row, best) == (own.jump.0[0], own.insertion) {
            return Some((Move::Open, own.jump.0, false));
        }
        let closed = self.introns[self.introns.partition_point(|own| own.0 < index)..].iter();
        if let Some((_, intron)) = closed.take_while(|own| own.0 == index).find(|own| own.1.row == row) {
            let (offset, donor) = (intron.donor.offset as usize, intron.donor.position as usize);
            let span = Span { start: StrandPos(donor), end: StrandPos(position - intron.rest) };
            return Some((Move::Intron(span), [offset / 3, donor - offset % 3], false));
        }
        let within_codon = facing.broken.map(|(length, symbols)| {
            (length, 1, self.pair_score(row, symbols[0]).max(self.pair_score(row, symbols[1])))
        });
        for (length, up, score) in within_codon.into_iter().chain([(1, 0, 0), (2, 0, 0)]) {
            let [from_best, from_open] = self.scores(self.before(index, length), row, up);
            let wanted = best + costs.frameshift[(3 * up).abs_diff(length) - 1] - score;
            if wanted == from_best || wanted == from_open + costs.gap_open - GAP_AT_FRAMESHIFT {
                return Some((Move::Frameshift, [row - up, position - length], wanted != from_best));
            }
        }
        let (from, score) = own.jump;
        assert_eq!(
            best,
            score - row.checked_sub(from[0]).map_or(costs.duplication, log_cost),
            "every score comes from some move"
        );
        Some((Move::Jump, from, false))
    }
}
