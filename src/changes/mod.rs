//! What differs between a reference and a query, and what it does to the protein.
//!
//! `gaps` settles an alignment, and `list` reads the changes off it once, each with its `effect`. Their names in
//! `hgvs` and the `mended` sequence are views of that list.
//!
//! A pair of equals has no reference, and so has shifted `regions` and `stops` on either side.

mod effect;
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

pub use effect::{Effect, SHORTEST_INTERRUPTION};
pub use gene::Gene;
pub use hgvs::Mutation;
pub use list::{Change, Changes, Edit};
pub use regions::Event;
pub use stops::{Stop, StopKind};
