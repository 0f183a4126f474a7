//! What differs between a reference and a query, and what it does to the protein.
//!
//! `gaps` normalizes an alignment's gaps, and `find` reads the `list` of changes off it once, each with its `effect`. Their names in
//! `hgvs` and the `mended` sequence are views of that list.
//!
//! A pair of equals has no reference, and so has shifted `regions` and `stops` on either side.

mod change;
mod effect;
mod find;
mod gaps;
mod gene;
mod hgvs;
mod indels;
mod list;
mod mended;
mod regions;
mod stops;
#[cfg(test)]
mod tests;
pub mod unknown;

pub use change::{Change, Edit, Effect};
pub use effect::SHORTEST_INTERRUPTION;
pub use gene::Gene;
pub use hgvs::Mutation;
pub use list::Changes;
pub use regions::Event;
pub use stops::{Stop, StopKind};
