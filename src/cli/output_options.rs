//! The options that choose a format.

use std::io;
use std::path::Path;

use anyhow::Result;
use clap::{Args, ColorChoice};

use super::refuse;
use super::session::Session;
use crate::output::pairs::{Format, Measure, Style};
use crate::pair::{Frame, RateMethod};
use crate::scoring::{Ends, Score};

const FORMATS: &str = "\
Output format [default: from the extension of --output, or else tsv for batch and \
text for align and score]
  text, html              alignments to read
  tsv, jsonl, paf         a row for each pair
  frameshifts             a row for each frameshift
  fasta, srspair          aligned nucleotides
  protein                 aligned translations
  axt, paml, codon-fasta  in-frame codons, for dN/dS programs
  matrix, phylip          a square table of a family (batch and score only)";

#[derive(Args)]
#[command(next_help_heading = "Output")]
pub struct OutputOptions {
    #[arg(short, long, value_name = "FORMAT", help = FORMATS, hide_possible_values = true)]
    format: Option<Format>,
    /// Compute only the scores, which is faster than aligning. The format must be tsv, jsonl or matrix
    #[arg(long)]
    score_only: bool,
    /// Add the columns stops_a and stops_b to tsv, with the number of premature stop codons in each sequence
    #[arg(long, conflicts_with = "score_only")]
    stops: bool,
    /// Estimate dN, dS and their ratio omega, in tsv, jsonl, text and html. --dnds or --dnds=yn uses
    /// counting, as PAML's yn00 does. --dnds=ml uses maximum likelihood, as codeml does
    #[arg(long, value_name = "METHOD", conflicts_with = "score_only")]
    #[arg(num_args = 0..=1, require_equals = true, default_missing_value = "yn")]
    dnds: Option<RateMethod>,
    /// Also use the codons after a frameshift, read in the frame of the unbroken sequence. This applies to
    /// --dnds and to the formats axt, paml and codon-fasta
    #[arg(long)]
    restore_frame: bool,
    /// The value to put in --format matrix. Name a column of tsv, such as identity_nt or ds [default: score]
    #[arg(long, value_name = "COLUMN", hide_possible_values = true)]
    matrix_value: Option<Measure>,
    #[command(flatten)]
    color: ColorOption,
}

#[derive(Args)]
pub struct MinScoreOption {
    /// Write only the pairs that score at least S. This saves time, because other pairs are abandoned early
    #[arg(long, value_name = "S", value_parser = least_score, allow_hyphen_values = true, help_heading = "Output")]
    min_score: Option<Score>,
}

/// Parses `--min-score`, rounding up to the nearest value that a score can have.
fn least_score(text: &str) -> Result<Score, &'static str> {
    let value = text
        .parse::<f64>()
        .ok()
        .filter(|value| value.abs() <= 1e12)
        .ok_or("give a number, such as 100 or -2.5")?;
    let nearest = Score((value * Score::UNITS as f64).round() as i64);
    Ok(nearest + Score(i64::from(nearest.to_f64() < value)))
}

impl MinScoreOption {
    /// The value of `--min-score`. Fails if the format cannot leave pairs out.
    pub fn checked(&self, format: Format) -> Result<Option<Score>> {
        let why = "this format shows all pairs, so it cannot take --min-score; use --format tsv";
        refuse(self.min_score.is_some() && format.needs_all_pairs(), why)?;
        Ok(self.min_score)
    }
}

#[derive(Args)]
pub struct ColorOption {
    /// When to colour the text format
    #[arg(long, value_name = "WHEN", default_value = "auto", help_heading = "Output")]
    color: ColorChoice,
}

impl ColorOption {
    /// Whether text that goes to this file, or else to standard output, is coloured.
    pub fn is_on(&self, output: Option<&Path>) -> bool {
        match self.color {
            ColorChoice::Auto => {
                output.is_none()
                    && anstream::AutoStream::choice(&io::stdout()) != anstream::ColorChoice::Never
            }
            choice => choice == ColorChoice::Always,
        }
    }
}

impl OutputOptions {
    /// The style for a session's output. Only a run over one whole family can make a matrix.
    pub fn style(&self, session: &mut Session, default: Format, is_one_family: bool) -> Result<Style> {
        session.settings.restores_frame = self.restore_frame;
        session.settings.rate_method = self.dnds.unwrap_or(RateMethod::Counting);
        let (output, settings) = (session.run.files.output.as_deref(), &session.settings);
        let default = if self.score_only { Format::Tsv } else { default };
        let format = session.run.files.format(self.format, default, &session.messages);
        let measure = self.matrix_value.unwrap_or(Measure::Score);
        let has_scores =
            matches!(format, Format::Tsv | Format::Jsonl | Format::Matrix) && measure == Measure::Score;
        refuse(
            self.matrix_value.is_some() && format != Format::Matrix,
            "--matrix-value needs --format matrix",
        )?;
        refuse(
            self.score_only && !has_scores,
            "--score-only makes no alignment; use --format tsv, jsonl, or matrix of scores",
        )?;
        refuse(
            matches!(format, Format::Matrix | Format::Phylip) && !is_one_family,
            "a matrix needs all pairs of one file: use `fsepsa batch FAMILY.fa`, or `fsepsa score` on a \
             multiple alignment",
        )?;
        // The formats text, html and jsonl always show the stops.
        let has_details = matches!(format, Format::Tsv | Format::Text | Format::Html | Format::Jsonl);
        refuse(self.stops && !has_details, "--stops needs --format tsv")?;
        refuse(
            self.dnds.is_some() && !has_details && !measure.is_of_dnds(),
            "--dnds needs --format tsv, jsonl, text or html; or matrix, with --matrix-value dn, ds, omega or codons",
        )?;
        let counts_codons = self.dnds.is_some()
            || measure.is_of_dnds()
            || matches!(format, Format::Axt | Format::Paml | Format::CodonFasta);
        refuse(
            self.restore_frame && !counts_codons,
            "--restore-frame needs --dnds, or --format axt, paml or codon-fasta",
        )?;
        Ok(Style {
            format,
            score_only: self.score_only || (format == Format::Matrix && measure == Measure::Score),
            color: self.color.is_on(output),
            is_single_pair: false,
            frame_columns: settings.frames != [Frame::Fixed(1); 2],
            strand_column: settings.both_strands,
            span_columns: settings.ends() == Ends::Local && format == Format::Tsv && !self.score_only,
            orf_columns: settings.frames.contains(&Frame::Orf),
            preset_column: settings.is_auto(),
            stop_columns: self.stops,
            dnds: self.dnds.is_some(),
            measure,
        })
    }
}
