//! The class of every codon: the paper's four, and two for open ends (see `docs/methods/model.md`).

use std::ops::Range;

use super::{Alignment, Column, Side, Stretch};
use crate::scoring::{Ends, Scheme};

/// How a codon lies in an alignment.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum CodonClass {
    /// Faces one codon.
    InFrame,
    /// Faces three nucleotides of two codons.
    FsExt,
    /// Faces three adjacent gaps.
    InDel,
    /// Split by a gap, or partly facing one.
    FsInit,
    /// Incomplete, or cut in two by an open end of the other sequence.
    Partial,
    /// Wholly past an open end of the other sequence.
    Overhang,
    /// FSinit by the definition, but only split by a gap of whole codons. See [`Alignment::codons_to_show`].
    Split,
}

impl CodonClass {
    /// The name in the paper and in the output.
    pub fn name(self) -> &'static str {
        match self {
            CodonClass::InFrame => "IM",
            CodonClass::FsExt => "FSext",
            CodonClass::InDel => "InDel",
            CodonClass::FsInit => "FSinit",
            CodonClass::Partial => "Partial",
            CodonClass::Overhang => "Overhang",
            CodonClass::Split => "Split",
        }
    }

    /// The class in plain words.
    pub fn meaning(self) -> &'static str {
        match self {
            CodonClass::InFrame => "in frame",
            CodonClass::FsExt => "shifted frame",
            CodonClass::InDel => "inserted or deleted",
            CodonClass::FsInit => "broken codon",
            CodonClass::Partial => "incomplete codon",
            CodonClass::Overhang => "past the other's end",
            CodonClass::Split => "split by an in-frame gap",
        }
    }
}

/// Adjacent codons of one class, with no gap between them in their row. An FSinit or Partial codon is a run by itself.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct CodonRun {
    /// The class of the run's codons.
    pub class: CodonClass,
    /// The positions of the run's nucleotides.
    pub span: Range<usize>,
}

impl Alignment<'_> {
    /// The stretches that remain when incomplete codons are erased. Positions still refer to the whole sequences.
    pub(super) fn core_stretches(&self, ends: Ends) -> Vec<Stretch> {
        let mut core = self.path.restricted(self.cds.map(|cds| cds.core()));
        if ends == Ends::Local {
            core = Self::scored_part(&core, self.cds.map(|cds| cds.core().len()));
        }
        let start = |stretch: Stretch| Side::BOTH.map(|side| stretch.start[side] + self.cds[side].head());
        core.stretches().map(|stretch| Stretch { start: start(stretch), ..stretch }).collect()
    }

    /// One sequence from end to end, as runs of codons.
    pub fn codons(&self, side: Side, scheme: &Scheme) -> Vec<CodonRun> {
        let (own, other) = (self.cds[side], self.cds[side.other()]);
        let stretches = self.core_stretches(scheme.ends);
        let is_paired = |stretch: &&Stretch| stretch.kind == Column::Pair;
        // At each end, this side's overhang and the stretch beside it.
        let outermost = |inward: &mut dyn Iterator<Item = &Stretch>, incomplete_length: usize| {
            let flank = inward.next().filter(|_| scheme.is_open_end(incomplete_length)).copied();
            let mut beside = inward.next().copied();
            let is_both = scheme.ends == Ends::Local
                && [flank, beside].iter().flatten().filter(|stretch| !is_paired(stretch)).count() == 2;
            let second = if is_both { std::mem::replace(&mut beside, inward.next().copied()) } else { None };
            ([flank, second].into_iter().flatten().find(|stretch| stretch.kind == side.alone()), beside)
        };
        let ends = [
            outermost(&mut stretches.iter(), other.head()),
            outermost(&mut stretches.iter().rev(), other.tail()),
        ];
        let is_overhang = |stretch: &Stretch| ends.iter().any(|end| end.0 == Some(*stretch));

        // A cut codon lies within an overhang and the paired stretch beside it.
        let is_cut = |codon: &Range<usize>| {
            ends.iter().filter_map(|(overhang, beside)| overhang.zip(beside.as_ref().filter(is_paired))).any(
                |(overhang, paired)| {
                    let [x, y] = [overhang.span(side), paired.span(side)];
                    x.start.min(y.start) <= codon.start && codon.end <= x.end.max(y.end)
                },
            )
        };

        let mut runs = vec![CodonRun { class: CodonClass::Partial, span: 0..own.head() }];
        let mut classified = own.head();
        for stretch in stretches.iter().filter(|stretch| stretch.kind.holds(side)) {
            let whole = own.codons_within(stretch.span(side));
            if classified < whole.start {
                let span = classified..whole.start;
                let class = if is_cut(&span) { CodonClass::Partial } else { CodonClass::FsInit };
                runs.push(CodonRun { class, span });
            }
            let class = match stretch.kind {
                Column::Pair if self.shift(*stretch) == 0 => CodonClass::InFrame,
                Column::Pair => CodonClass::FsExt,
                _ if is_overhang(stretch) => CodonClass::Overhang,
                _ => CodonClass::InDel,
            };
            classified = whole.end;
            runs.push(CodonRun { class, span: whole });
        }
        runs.push(CodonRun { class: CodonClass::Partial, span: classified..own.bases.len() });
        runs.retain(|run| !run.span.is_empty());
        runs
    }

    /// The runs of [`Alignment::codons`], except that a codon broken without a frameshift is Split rather than FSinit.
    pub fn codons_to_show(&self, side: Side, scheme: &Scheme) -> Vec<CodonRun> {
        let (mut runs, is_in_frame) = (self.codons(side, scheme), self.frame_test(side));
        for run in runs.iter_mut().filter(|run| run.class == CodonClass::FsInit && is_in_frame(&run.span)) {
            run.class = CodonClass::Split;
        }
        runs
    }

    /// Returns a test of whether all pairs in and beside a span of one sequence are in frame.
    pub fn frame_test(&self, side: Side) -> impl Fn(&Range<usize>) -> bool {
        let paired: Vec<_> = self.paired().collect();
        move |span| {
            let first = paired.partition_point(|stretch| stretch.start[side] <= span.start).saturating_sub(1);
            let last = paired.partition_point(|stretch| stretch.span(side).end < span.end);
            paired.iter().take(last + 1).skip(first).all(|&stretch| self.shift(stretch) == 0)
        }
    }

    /// Whether any gap or overhang ends inside a whole codon, which `--no-frameshifts` forbids.
    pub fn splits_codons(&self, ends: Ends) -> bool {
        self.core_stretches(ends).iter().any(|stretch| stretch.length % 3 != 0)
    }
}

#[cfg(test)]
mod tests {
    use super::CodonClass::*;
    use super::*;
    use crate::testing::{FIGURE, Rows, paper_scheme};

    fn last_columns(side: Side, class: CodonClass) -> Vec<usize> {
        let rows = Rows::new(FIGURE);
        let columns = rows.alignment().path.columns_of(side);
        let runs = rows.alignment().codons(side, &paper_scheme());
        let codons = runs.into_iter().filter(|run| run.class == class).flat_map(|run| run.span.step_by(3));
        codons.map(|start| columns[start + 2] + 1).collect()
    }

    #[test]
    fn the_papers_figure_has_its_codon_sets() {
        assert_eq!(last_columns(Side::A, InFrame), [3, 9, 12, 15, 26, 48]);
        assert_eq!(last_columns(Side::B, InFrame), [3, 9, 12, 15, 26, 48]);
        assert_eq!(last_columns(Side::A, FsExt), [20, 41]);
        assert_eq!(last_columns(Side::B, FsExt), [21, 30, 42]);
        assert_eq!(last_columns(Side::A, InDel), [6]);
        assert_eq!(last_columns(Side::B, InDel), [33]);
        assert_eq!(last_columns(Side::A, FsInit), [23, 29, 35, 45]);
        assert_eq!(last_columns(Side::B, FsInit), [18, 36, 39, 45]);
    }

    fn classes(rows: [&str; 2], ends: Ends) -> [Vec<CodonClass>; 2] {
        let (rows, scheme) = (Rows::new(rows), Scheme { ends, ..paper_scheme() });
        Side::BOTH.map(|side| rows.alignment().codons(side, &scheme).iter().map(|run| run.class).collect())
    }

    #[test]
    fn an_incomplete_codon_opens_its_end() {
        let rows = ["ATGAAATAA", "ATGAAATA-"];
        assert_eq!(classes(rows, Ends::Global), [[InFrame, Overhang], [InFrame, Partial]]);
    }

    #[test]
    fn a_free_overhang_may_stop_inside_a_codon() {
        let rows = ["ATGAAACCCGGGTAA", "----AACCCG-----"];
        assert_eq!(classes(rows, Ends::Free)[0], [Overhang, Partial, FsExt, Partial, Overhang]);
        assert_eq!(classes(rows, Ends::Global)[0], [InDel, FsInit, FsExt, FsInit, InDel]);
    }

    #[test]
    fn whole_codons_that_start_inside_a_codon_show_as_no_frameshift() {
        let shown = |rows: [&str; 2]| {
            let runs = Rows::new(rows).alignment().codons_to_show(Side::A, &paper_scheme());
            runs.iter().map(|run| run.class).collect::<Vec<_>>()
        };
        assert_eq!(shown(["ATGAAACCCGGG", "ATGA---CCGGG"]), [InFrame, Split, Split, InFrame]);
        assert_eq!(shown(["ATGAAACCCGGG", "ATGAA-CCCGGG"])[..3], [InFrame, FsInit, FsExt]);
    }

    #[test]
    fn a_cut_codon_with_a_gap_of_its_own_is_fsinit() {
        assert_eq!(classes(["AAA-CCC", "-A-TCCC"], Ends::Free)[0][0], FsInit);
    }
}
