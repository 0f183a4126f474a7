//! `matrix` and `phylip`: a square table for a family.

use std::io::{self, Write};

use super::{Layout, rates};
use crate::analysis::Symmetric;
use crate::output::Remarks;
use crate::output::extensions::{PHYLIP, TABLE};
use crate::output::field::{Field, OrDot};
use crate::output::names::numbered_names;
use crate::pair::Report;

pub const VALUES: Layout = Layout {
    also_suits: TABLE,
    needs_all_pairs: true,
    ..Layout::of(|report, style, part| {
        part.values.push(style.measure.of(report, &mut part.remarks));
        Ok(())
    })
};
pub const DISTANCES: Layout = Layout {
    also_suits: PHYLIP,
    needs_all_pairs: true,
    ..Layout::of(|report, _, part| {
        part.values.push(report.normalized_score());
        Ok(())
    })
};

/// A column of the `tsv` format that can fill a matrix.
#[derive(Debug, Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
#[value(rename_all = "snake_case")]
pub enum Measure {
    Score,
    Columns,
    NormalizedScore,
    IdentityNt,
    IdentityAa,
    GapInit,
    GapLength,
    FsInit,
    FsLength,
    Dn,
    Ds,
    Omega,
    Codons,
}

impl Measure {
    /// Whether it is one of the columns of `--dnds`.
    pub fn is_of_dnds(self) -> bool {
        matches!(self, Measure::Dn | Measure::Ds | Measure::Omega | Measure::Codons)
    }

    /// This column's value for a pair, or NaN if the pair has none.
    pub fn of(self, report: &Report, remarks: &mut Remarks) -> f64 {
        let count = match self {
            Measure::Score => return report.score.to_f64(),
            Measure::NormalizedScore => return report.normalized_score(),
            Measure::Dn => return rates::estimate(report, remarks).dn.unwrap_or(f64::NAN),
            Measure::Ds => return rates::estimate(report, remarks).ds.unwrap_or(f64::NAN),
            Measure::Omega => return rates::estimate(report, remarks).omega.unwrap_or(f64::NAN),
            Measure::Codons => rates::estimate(report, remarks).codons,
            Measure::Columns => report.columns(),
            Measure::IdentityNt => report.criteria().identity_nt,
            Measure::IdentityAa => report.criteria().identity_aa,
            Measure::GapInit => report.criteria().gap_init,
            Measure::GapLength => report.criteria().gap_length,
            Measure::FsInit => report.criteria().fs_init,
            Measure::FsLength => report.criteria().fs_length,
        };
        count as f64
    }
}

/// Writes tab-separated values, with the ids along both edges.
pub fn write_tsv(
    ids: &[&str],
    values: &Symmetric,
    remarks: &mut Remarks,
    out: &mut impl Write,
) -> io::Result<()> {
    let ids: Vec<_> = ids.iter().map(|id| Field::new(id, remarks)).collect();
    write!(out, "id")?;
    ids.iter().try_for_each(|id| write!(out, "\t{id}"))?;
    for (row, id) in ids.iter().enumerate() {
        write!(out, "\n{id}")?;
        let cell = |column| OrDot(Some(values.get(row, column)).filter(|value| !value.is_nan()));
        (0..ids.len()).try_for_each(|column| write!(out, "\t{}", cell(column)))?;
    }
    writeln!(out)
}

/// Writes distances for PHYLIP, whose names fill exactly ten bytes.
pub fn write_phylip(
    ids: &[&str],
    distances: &Symmetric,
    remarks: &mut Remarks,
    out: &mut impl Write,
) -> io::Result<()> {
    write!(out, "{:>5}", ids.len())?;
    for (row, name) in
        numbered_names(ids, 10, &[' ', '(', ')', ':', ';', ',', '[', ']'], remarks).iter().enumerate()
    {
        write!(out, "\n{name:<10}")?;
        (0..ids.len()).try_for_each(|column| write!(out, " {:.6}", distances.get(row, column)))?;
    }
    writeln!(out)
}
