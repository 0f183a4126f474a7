//! The formats for pairs.

mod codon_pairs;
mod fasta;
mod format;
mod frameshift_table;
pub mod fsepsa_report;
pub mod html;
mod jsonl;
pub mod matrix;
pub mod paf;
mod palette;
mod rates;
mod srspair;
pub mod summary;
mod table;
pub mod text;

use format::Layout;
pub use format::{Format, Style};
pub use matrix::Measure;
