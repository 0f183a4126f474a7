//! Queries against reference genes. `docs/scan.md` describes the method.
//!
//! `index` finds matches, and `candidates` chains them. At each `locus`, `scanner` takes the best,
//! aligns it with `local`, joins its `parts`, and reads it to its `ends`. That is a `hit`.

mod candidates;
mod ends;
mod hit;
mod index;
mod local;
mod locus;
mod merit;
mod outward;
mod parts;
mod reference;
mod scanner;
#[cfg(test)]
mod tests;

pub use ends::read_to_ends;
pub use hit::{Hit, Status};
pub use index::{Extended, GenomeIndex, Index, LONGEST_GENE, Match, strongest};
pub use local::{Local, Window, settings};
pub use locus::shared;
pub use merit::merit;
pub use outward::clipped;
pub use parts::LONGEST_INSERTION;
pub use reference::Reference;
pub use scanner::{Hits, Scanner, Search};
