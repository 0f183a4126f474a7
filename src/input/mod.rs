//! Reads records, pair lists and matrices, with errors that say where the fault is and why.

mod annotated;
mod decode;
mod diagnosis;
mod file_list;
mod ids;
mod letters;
mod lines;
mod matrix_file;
mod members;
mod pair_list;
mod phylip;
mod reader;
mod records;
#[cfg(test)]
mod tests;

pub use annotated::{BACTERIAL_HINT, FeatureKind, codes_agree};
pub use file_list::{files_in, read_file_list};
pub use ids::{IdRule, stem};
pub use lines::{Lines, printable};
pub use matrix_file::read_matrix;
pub use pair_list::{UnknownId, read_pair_list};
pub use reader::{Content, DEFAULT_MAX_LENGTH, ReadOptions, Reader};
pub use records::{BadRecord, EmptyFile};
