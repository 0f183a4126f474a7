//! Results as bytes, a format to a file. `docs/formats.md` specifies them.

pub mod agreement;
mod compression;
mod destination;
pub mod extensions;
mod fasta;
mod field;
pub mod hits;
mod markup;
mod names;
pub mod newick;
pub mod pairs;
mod remarks;
mod spool;
mod system;

pub use destination::Destination;
pub use remarks::{Counter, Level, Remarks, counted};

/// The output for some consecutive pieces of work.
#[derive(Debug, Default)]
pub struct Part {
    /// Text that is ready to write.
    pub text: String,
    /// A number for each, for the formats that need them all before they can write.
    pub values: Vec<f64>,
    /// What to say at the end.
    pub remarks: Remarks,
}

impl From<String> for Part {
    fn from(text: String) -> Part {
        Part { text, ..Part::default() }
    }
}
