//! FsePSA's own report, for scripts that parse it.

use std::fmt::{self, Write};

use super::srspair::{FILE_RULE, PAIR_RULE, WIDTH, blocks, match_line};
use crate::alignment::Side;
use crate::output::Part;
use crate::output::fasta::wrapped;
use crate::pair::Report;

const END_RULES: &str =
    "#---------------------------------------\n#---------------------------------------\n";

/// A value of `--outformat`.
#[derive(Debug, Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
pub enum Rows {
    Srspair,
    Fasta,
}

/// The options of a run, spelled as the report repeats them.
pub struct Layout {
    /// The data file and its format.
    pub data: String,
    /// Gap opening and extension, then frameshift opening and extension.
    pub penalties: [String; 4],
    pub matrix: String,
    pub outfile: String,
    pub rows: Rows,
}

impl Layout {
    /// The header that is written before the first pair.
    pub fn header(&self, date: &str) -> String {
        let Layout { data, penalties: [gap_open, gap_extend, fs_open, fs_extend], matrix, outfile, rows } =
            self;
        let format = if *rows == Rows::Fasta { "fasta" } else { "srspair" };
        format!(
            "{FILE_RULE}\n# Program: fse\n# Rundate: {date}\n# Commandline: fsepsa\n#    --datasequence {data}\n\
             #    --gapopen {gap_open}\n#    --gapextend {gap_extend}\n#    --fsopen {fs_open}\n\
             #    --fsextend {fs_extend}\n#    --aminoacidmatrix {matrix}\n#    --outfile {outfile}\n\
             #    --outformat {format}\n# Report_file: {outfile}\n{FILE_RULE}\n"
        )
    }

    /// Adds one pair, and keeps its score for the closing matrix.
    pub fn write(&self, report: &Report, part: &mut Part) -> fmt::Result {
        part.values.push(report.score.to_f64());
        let (out, ids, summary) = (&mut part.text, report.ids(), report.summary());
        writeln!(
            out,
            "\n{PAIR_RULE}\n#\n# Aligned_sequences: 2\n# 1: {}\n# 2: {}\n# Matrix: {}",
            ids[0], ids[1], self.matrix
        )?;
        for (name, penalty) in ["GapOpen", "GapExtend", "FSopen", "FSextend"].iter().zip(&self.penalties) {
            writeln!(out, "# {name}_penalty: {penalty}")?;
        }
        writeln!(out, "#\n# Length: {}", summary.columns)?;

        // A region runs from its first FSext codon to the next gap, and is marked only if a gap is right before.
        let (mut marks, mut shifted_columns) = (match_line(report.alignment()), 0);
        for stretch in
            report.alignment().coding_stretches().filter(|&stretch| report.alignment().shift(stretch) != 0)
        {
            let codons = report.alignment().facing_codons(stretch);
            let first = codons.iter().filter_map(|offsets| offsets.clone().next()).min().unwrap_or(0);
            shifted_columns += stretch.length - first;
            if first == 0 && stretch.column > 0 {
                marks.replace_range(stretch.column - 1..stretch.column, "!");
            }
        }
        let found = summary.criteria;
        let counts = [found.identity_nt, found.identity_nt, found.gap_length, found.fs_init, shifted_columns];
        for (key, count) in ["Identity:", "Similarity:", "Gaps:", "FSopen:", "FrameShift:"].iter().zip(counts)
        {
            let percent = (1000.0 * count as f64 / summary.columns as f64).round() / 10.0;
            writeln!(out, "# {key:<16}{count}/{} {percent:.1}%", summary.columns)?;
        }
        writeln!(out, "# Score: {:?}\n#\n#\n{PAIR_RULE}\n", summary.score)?;
        self.write_rows(report, &marks, out)?;
        out.write_str(END_RULES)
    }

    fn write_rows(&self, report: &Report, marks: &str, out: &mut String) -> fmt::Result {
        let (ids, rows) = (report.ids(), report.rows());
        if self.rows == Rows::Fasta {
            let [a, b] = rows.each_ref().map(|row| wrapped(row, WIDTH).collect::<Vec<_>>().join("\n"));
            return writeln!(out, ">{}\n{a}\n\n>{}\n{b}", ids[0], ids[1]);
        }
        let line = |side: Side, (before, block, after): (usize, &str, usize)| {
            let (id, first) = (ids[side], format!(" {} ", before + 1));
            format!("{id:<width$.width$}{first}{block}     {after}", width = 20 - first.len())
        };
        for ((a, b), marks) in blocks(&rows[0], WIDTH).zip(blocks(&rows[1], WIDTH)).zip(wrapped(marks, WIDTH))
        {
            writeln!(out, "{}\n{:20}{marks}\n{}\n", line(Side::A, a), "", line(Side::B, b))?;
        }
        Ok(())
    }
}

/// The upper-triangular score matrix that closes the report, from the scores of the pairs in order.
pub fn score_matrix(ids: &[&str], scores: &[f64]) -> String {
    let mut out = format!("\n{PAIR_RULE}\n#\n# Score_matrix\n#\n{PAIR_RULE}\n\n{}\t\n", ids.join("\t"));
    let mut scores = scores.iter();
    for done in 1..=ids.len() {
        out += &"\t".repeat(done);
        out.extend(scores.by_ref().take(ids.len() - done).map(|score| format!("{score:?}\t")));
        out.push('\n');
    }
    out + END_RULES
}
