//! Nucleotides, genetic codes, and sequences read as codons.

pub mod amino_acid;
mod cds;
mod coding;
pub mod coding_strand;
mod genetic_code;
pub mod nucleotide;
mod orf;
pub mod reading_frame;
mod record;
mod triplet_table;

pub use cds::{Cds, Strand};
pub use coding::{Coding, Junction, ParentGene, Slip, Source};
pub use genetic_code::{GeneticCode, STOP, UNKNOWN, have_bacterial_starts};
pub use orf::Orf;
pub use record::Record;
pub use triplet_table::TripletTable;
