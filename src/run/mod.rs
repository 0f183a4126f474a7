//! Plans the work of a run, does it in parallel, and writes the results in order.

mod comparison;
pub mod families;
mod family;
pub mod gene_files;
mod genetics;
pub mod genomes;
mod inputs;
mod messages;
pub mod named_files;
pub mod old_alignment;
mod pairs;
mod parallel;
mod plan;
pub mod queries;
mod redundant_pairs;
pub mod references;
pub mod related;
mod runner;
mod seen_ids;
mod shard;

pub use comparison::Comparison;
pub use family::Family;
pub use inputs::Inputs;
pub use messages::{Messages, report_error, report_explanation};
pub use pairs::PairRun;
pub use plan::Plan;
pub use runner::Runner;
pub use shard::Shard;
