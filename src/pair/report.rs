//! One pair's result, which is what the formats take in.

use std::cell::OnceCell;
use std::ops::Range;

use serde::Serialize;

use super::{Frame, Method, Settings, refine};
use crate::alignment::{Alignment, CodonPair, Criteria, Side};
use crate::scoring::{Ends, Preset, Scheme, Score};
use crate::seq::{Cds, Record};

/// One aligned pair. Its path is empty if only the score was wanted.
pub struct Report<'a> {
    /// Records A and B.
    pub records: [&'a Record; 2],
    /// The alignment that the method found, before refinement, in the frames and strands chosen.
    pub optimum: Alignment<'a>,
    /// The score that the method gave `optimum`.
    pub score: Score,
    /// The scoring scheme that the pair was aligned under.
    pub scheme: &'a Scheme,
    /// The preset that `--preset auto` chose.
    pub preset: Option<Preset>,
    pub(super) settings: &'a Settings,
    refined: OnceCell<Alignment<'a>>,
    criteria: OnceCell<Criteria>,
}

/// The first and last paired nucleotides, from 1.
#[derive(Debug, Clone, Copy, Serialize)]
pub struct Span {
    pub start_a: usize,
    pub end_a: usize,
    pub start_b: usize,
    pub end_b: usize,
}

/// The first and last nucleotides of each record that were aligned, from 1.
#[derive(Debug, Clone, Copy, Serialize)]
pub struct OrfSpan {
    pub orf_start_a: usize,
    pub orf_end_a: usize,
    pub orf_start_b: usize,
    pub orf_end_b: usize,
}

/// The numbers that describe a pair, in the order of the table's columns.
#[derive(Debug, Clone, Copy, Serialize)]
pub struct Summary {
    pub length_a: usize,
    pub length_b: usize,
    pub score: f64,
    pub columns: usize,
    pub normalized_score: f64,
    #[serde(flatten)]
    pub criteria: Criteria,
}

impl<'a> Report<'a> {
    pub(super) fn new(
        records: [&'a Record; 2],
        optimum: Alignment<'a>,
        score: Score,
        preset: Option<Preset>,
        settings: &'a Settings,
    ) -> Self {
        let scheme = &settings.costing.weights(preset).scheme;
        Report {
            records,
            optimum,
            score,
            scheme,
            preset,
            settings,
            refined: OnceCell::new(),
            criteria: OnceCell::new(),
        }
    }

    /// The same report with its refined rows, if those are known already.
    pub(super) fn with_refined(self, rows: Option<Alignment<'a>>) -> Self {
        Report { refined: rows.map(OnceCell::from).unwrap_or_default(), ..self }
    }

    /// A result whose rows were put together elsewhere, and are not to be refined again.
    pub fn from_alignment(
        records: [&'a Record; 2],
        alignment: Alignment<'a>,
        score: Score,
        preset: Option<Preset>,
        settings: &'a Settings,
    ) -> Self {
        Report::new(records, alignment.clone(), score, preset, settings).with_refined(Some(alignment))
    }

    /// The preset or the baseline behind the score, in words.
    pub fn costs_in_words(&self) -> Option<String> {
        if let Method::Baseline(_) = self.settings.method {
            return Some("Needleman-Wunsch baseline".into());
        }
        let preset = self.preset.or(self.settings.base_preset)?;
        let is_changed = self.scheme.costs != preset.costs() || self.scheme.matrix.name != Preset::MATRIX;
        Some(format!("preset {}{}", preset.name(), if is_changed { " with changed costs" } else { "" }))
    }

    /// Whether the rows to show are refined.
    pub fn is_refined(&self) -> bool {
        self.settings.refines
    }

    /// The rows to show.
    pub fn alignment(&self) -> &Alignment<'a> {
        let refined = || refine::refined(&self.optimum, self.scheme, &self.settings.ladder);
        if self.is_refined() { self.refined.get_or_init(refined) } else { &self.optimum }
    }

    /// Whether the codons of shifted regions are among the [`Report::counted_codons`].
    pub fn restores_frame(&self) -> bool {
        self.settings.restores_frame
    }

    pub fn rate_method(&self) -> super::RateMethod {
        self.settings.rate_method
    }

    /// The pairs of codons for dN and dS, and for the programs that estimate them.
    pub fn counted_codons(&self) -> Vec<CodonPair<'a>> {
        let is_shifted = |alignment: &Alignment| alignment.shifted_codon_count() > 0;
        if !self.restores_frame() || !(is_shifted(&self.optimum) || is_shifted(self.alignment())) {
            return self.optimum.in_frame_codons().collect();
        }
        // The optimum moves a frameshift to a codon's edge, which makes false mismatches. Refined rows keep those from
        // being counted as substitutions.
        match self.is_refined() || matches!(self.settings.method, Method::Given) {
            true => self.alignment().restored_codons(&self.scheme.code),
            false => refine::refined(&self.optimum, self.scheme, &self.settings.ladder)
                .restored_codons(&self.scheme.code),
        }
    }

    /// Two alignments that place indels at nucleotide resolution: the optimum with its gaps slid, and the optimum
    /// refined in full.
    pub fn finer_alignments(&self) -> [Alignment<'a>; 2] {
        [refine::slid, refine::refined]
            .map(|refine| refine(&self.optimum, self.scheme, &self.settings.ladder))
    }

    /// The positions of one sequence that are homologous to the other sequence, without the flanks.
    pub fn related_span(&self, side: Side) -> Range<usize> {
        let Alignment { cds, path } = &self.optimum;
        let (bases, frames) = (cds.map(|cds| cds.bases), cds.map(|cds| Some(cds.frame)));
        let blocks = refine::homology(bases, frames, path.blocks().collect(), &self.settings.ladder);
        let blocks = blocks.unwrap_or_else(|| path.blocks().collect());
        blocks.first().zip(blocks.last()).map_or(0..0, |(first, last)| first.start[side]..last.end()[side])
    }

    /// The criteria of the rows to show.
    pub fn criteria(&self) -> Criteria {
        *self.criteria.get_or_init(|| self.alignment().criteria(self.scheme))
    }

    /// The ids of A and B.
    pub fn ids(&self) -> [&str; 2] {
        self.records.map(Record::id)
    }

    /// The number of columns, without the flanks of a local alignment.
    pub fn columns(&self) -> usize {
        self.alignment().counted_columns(self.scheme.ends).len()
    }

    /// Where the pairs start and end in the input; none if nothing is paired.
    pub fn span(&self) -> Option<Span> {
        let (cds, (start, end)) = (self.optimum.cds, self.alignment().paired_ends()?);
        let [[start_a, end_a], [start_b, end_b]] =
            Side::BOTH.map(|side| [start[side], end[side] - 1].map(|index| cds[side].coordinate(index)));
        Some(Span { start_a, end_a, start_b, end_b })
    }

    /// The span, for the formats that give it only if the ends are local.
    pub fn local_span(&self) -> Option<Span> {
        self.span().filter(|_| self.scheme.ends == Ends::Local)
    }

    /// Where the CDS of both records lie, if `--frame orf` has looked for either.
    pub fn orf_span(&self) -> Option<OrfSpan> {
        let ends = |cds: Cds| [0, cds.bases.len().max(1) - 1].map(|index| cds.coordinate(index));
        let [[orf_start_a, orf_end_a], [orf_start_b, orf_end_b]] = self.optimum.cds.map(ends);
        self.settings.frames.contains(&Frame::Orf).then_some(OrfSpan {
            orf_start_a,
            orf_end_a,
            orf_start_b,
            orf_end_b,
        })
    }

    /// The score per column, rounded to the six places that are printed.
    pub fn normalized_score(&self) -> f64 {
        // Adding zero turns -0 into 0.
        (self.score.to_f64() / self.columns().max(1) as f64 * 1e6).round() / 1e6 + 0.0
    }

    /// Lengths, scores and criteria.
    pub fn summary(&self) -> Summary {
        let [length_a, length_b] = self.alignment().cds.map(|cds| cds.input_length());
        Summary {
            length_a,
            length_b,
            score: self.score.to_f64(),
            columns: self.columns(),
            normalized_score: self.normalized_score(),
            criteria: self.criteria(),
        }
    }

    /// The share of matches among the paired columns; none if they are too few to tell, or a record meets itself.
    pub fn paired_identity(&self) -> Option<f64> {
        let Summary { columns, criteria, .. } = self.summary();
        let (paired, is_itself) =
            (columns - criteria.gap_length, std::ptr::eq(self.records[0], self.records[1]));
        (paired >= 100 && !is_itself).then(|| criteria.identity_nt as f64 / paired as f64)
    }

    /// Both gapped rows.
    pub fn rows(&self) -> [String; 2] {
        Side::BOTH.map(|side| self.alignment().row(side))
    }
}
