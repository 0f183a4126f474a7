//! A named sequence.

use super::Coding;

/// A sequence as read from a file. Its text is safe to print: control characters are escaped.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Record {
    /// The header line without `>`. It starts with the id.
    pub header: String,
    /// The bytes of the header that are the id.
    pub id_length: usize,
    /// The nucleotides, without gaps; or the amino acids of a protein, until it becomes a reference.
    pub bases: Vec<u8>,
    /// The nucleotides with their gaps, if the file was read as an alignment; otherwise empty.
    pub row: Vec<u8>,
    /// The quality of each nucleotide as FASTQ writes it; empty if the file has none.
    pub qualities: Vec<u8>,
    pub coding: Coding,
    /// The file and line of the header, for messages.
    pub origin: (std::sync::Arc<str>, usize),
}

impl Record {
    /// Nucleotides that come from no file.
    pub fn unnamed(bases: &[u8]) -> Record {
        Record {
            header: String::new(),
            id_length: 0,
            bases: bases.to_vec(),
            row: Vec::new(),
            qualities: Vec::new(),
            coding: Coding::PLAIN,
            origin: ("".into(), 0),
        }
    }

    /// What every output calls it.
    pub fn id(&self) -> &str {
        &self.header[..self.id_length]
    }

    /// Where the record stands, in the words that every message uses.
    pub fn place(&self) -> String {
        format!("{}, line {}, record {}", self.origin.0, self.origin.1, self.id())
    }
}
