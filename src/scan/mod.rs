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

pub use hit::{Hit, Status};
pub use index::{Index, LONGEST_GENE};
pub use local::settings;
pub use reference::Reference;
pub use scanner::{Hits, Scanner, Search};
