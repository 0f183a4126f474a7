//! What differs between a reference and a query, and what it does to the protein.
//!
//! `gaps` normalizes an alignment's gaps. `find` then reads the `list` of changes from the alignment, and gives each
//! change its `effect`. The names in `hgvs` and the `mended` sequence are derived from that list.
//!
//! In a pairwise alignment neither sequence is the reference. `regions` and `stops` therefore report shifted regions
//! and premature stops for both sequences.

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
