//! The judge: what an alignment with a reference says of a gene.
//!
//! `lesions` lists everything in an alignment that may break the gene, and a policy of `status` marks what counts. For
//! `scan`, that is all: see `query`. For `annotate`, a `locus` also has its `orf`, and the `genome` as a whole ranks
//! the `copies` of each gene by the evidence in `orthologs` and `synteny`. Each gene then gets its `verdict`, or the
//! reason for its `absence`.

mod absence;
mod copies;
mod genome;
mod hit;
mod identical;
mod lesions;
mod locus;
mod orf;
mod orthologs;
pub mod params;
mod parted;
mod product;
mod query;
mod status;
mod synteny;
#[cfg(test)]
mod tests;
mod unspliced;
mod verdict;

pub use genome::{Annotator, Findings};
pub use hit::{Floors, Hit};
pub use lesions::{Kind, Lesion};
pub use locus::Locus;
pub use query::{Scanner, Search};
pub use status::{Doubt, Status};
pub use unspliced::seems_unspliced;
pub use verdict::{Absence, Annotation};
