//! A named sequence.

use super::Coding;

/// A sequence as read from a file. Its text is safe to print: control characters are escaped.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Record {
    /// The header line without `>`. It starts with the id.
    pub header: String,
    /// The length of the id, in bytes.
    pub id_length: usize,
    /// The nucleotides, without gaps. A protein record holds amino acids here until it is made into a reference.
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
    /// A record with no header, for nucleotides that come from no file.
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

    /// The name of the record in every output.
    pub fn id(&self) -> &str {
        &self.header[..self.id_length]
    }

    /// The record's file, line and id, as every message gives them.
    pub fn place(&self) -> String {
        format!("{}, line {}, record {}", self.origin.0, self.origin.1, self.id())
    }
}
