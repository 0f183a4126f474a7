//! The list of formats. Each one's file has its [`Layout`].

use std::fmt;

use clap::ValueEnum;

use super::{Measure, codon_pairs, fasta, frameshift_table, html, jsonl, matrix, paf, srspair, table, text};
use crate::alignment::Side;
use crate::output::{Counter, Level, Part, counted, extensions::FileFormat};
use crate::pair::Report;
use crate::seq::Strand;

/// A value of `--format`.
#[derive(Debug, Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum Format {
    Text,
    Fasta,
    Tsv,
    Jsonl,
    Frameshifts,
    Html,
    Protein,
    Srspair,
    Paf,
    Axt,
    Paml,
    CodonFasta,
    Matrix,
    Phylip,
}

/// The properties of one format, and the functions that write it.
pub struct Layout {
    /// The extensions of `--output` that select this format.
    pub extensions: &'static [&'static str],
    /// Other extensions that do not mislead.
    pub also_suits: &'static [&'static str],
    /// Whether the format shows which strand of A was aligned, and which strand of B.
    pub shows_strands: [bool; 2],
    /// Whether nothing can be written until every pair is done.
    pub needs_all_pairs: bool,
    /// The header, which comes once before all pairs.
    pub header: fn(&Style) -> String,
    /// Adds one pair.
    pub write: fn(&Report, &Style, &mut Part) -> fmt::Result,
}

impl Layout {
    /// A format that streams, with no header, extension or strand.
    pub const fn of(write: fn(&Report, &Style, &mut Part) -> fmt::Result) -> Layout {
        Layout {
            extensions: &[],
            also_suits: &[],
            shows_strands: [false; 2],
            needs_all_pairs: false,
            header: |_| String::new(),
            write,
        }
    }
}

impl Format {
    fn layout(self) -> &'static Layout {
        match self {
            Format::Text => &text::LAYOUT,
            Format::Fasta => &fasta::NUCLEOTIDES,
            Format::Tsv => &table::LAYOUT,
            Format::Jsonl => &jsonl::LAYOUT,
            Format::Frameshifts => &frameshift_table::LAYOUT,
            Format::Html => &html::LAYOUT,
            Format::Protein => &fasta::PROTEINS,
            Format::Srspair => &srspair::LAYOUT,
            Format::Paf => &paf::LAYOUT,
            Format::Axt => &codon_pairs::AXT,
            Format::Paml => &codon_pairs::PAML,
            Format::CodonFasta => &codon_pairs::FASTA,
            Format::Matrix => &matrix::VALUES,
            Format::Phylip => &matrix::DISTANCES,
        }
    }

    /// Whether nothing can be written until every pair is done.
    pub fn needs_all_pairs(self) -> bool {
        self.layout().needs_all_pairs
    }
}

impl FileFormat for Format {
    fn extensions(self) -> [&'static [&'static str]; 2] {
        [self.layout().extensions, self.layout().also_suits]
    }
}

static REVERSED: Counter = Counter {
    level: Level::Note,
    message: |[a, b, ..]| {
        let sides = [('A', a), ('B', b)].into_iter().filter(|&(_, pairs)| pairs > 0);
        let sides = sides
            .map(|(side, pairs)| format!("{side} is reverse-complemented in {}", counted(pairs, "pair")));
        Some(format!(
            "{}; --format jsonl gives the strands of each pair",
            Vec::from_iter(sides).join(", and ")
        ))
    },
};

/// A format with its options.
#[derive(Debug, Clone, Copy)]
pub struct Style {
    pub format: Format,
    /// Whether only scores are known.
    pub score_only: bool,
    /// Whether `text` is coloured.
    pub color: bool,
    /// Whether the run has only one pair, which `text` can afford to align twice.
    pub is_single_pair: bool,
    /// Whether tables get the columns `frame_a` and `frame_b`.
    pub frame_columns: bool,
    /// Whether tables get the column `strand_b`.
    pub strand_column: bool,
    /// Whether `tsv` gets the columns `start_a` to `end_b`.
    pub span_columns: bool,
    /// Whether tables get the columns `orf_start_a` to `orf_end_b`.
    pub orf_columns: bool,
    /// Whether tables get the column `preset`.
    pub preset_column: bool,
    /// Whether `tsv` gets the columns `stops_a` and `stops_b`.
    pub stop_columns: bool,
    /// Whether dN and dS are given.
    pub dnds: bool,
    /// What `matrix` holds.
    pub measure: Measure,
}

impl Style {
    /// The format with no options.
    pub fn plain(format: Format) -> Style {
        Style {
            format,
            score_only: false,
            color: false,
            is_single_pair: false,
            frame_columns: false,
            strand_column: false,
            span_columns: false,
            orf_columns: false,
            preset_column: false,
            stop_columns: false,
            dnds: false,
            measure: Measure::Score,
        }
    }

    /// The header, which comes once before all pairs.
    pub fn header(&self) -> String {
        (self.format.layout().header)(self)
    }

    /// Adds one pair.
    pub fn write(&self, report: &Report, part: &mut Part) -> fmt::Result {
        let layout = self.format.layout();
        let is_untold =
            |side: Side| report.optimum.cds[side].strand == Strand::Reverse && !layout.shows_strands[side];
        if Side::BOTH.into_iter().any(is_untold) {
            part.remarks.count(&REVERSED, &Side::BOTH.map(|side| usize::from(is_untold(side))));
        }
        (layout.write)(report, self, part)
    }
}
