//! Which work to do, in parallel, in order, with progress.

mod family;
mod inputs;
mod matching;
mod messages;
mod pairs;
mod parallel;
mod plan;
mod runner;
mod shard;

pub use family::Family;
pub use inputs::Inputs;
pub use matching::match_alignments;
pub use messages::{Messages, report_error};
pub use pairs::PairRun;
pub use plan::Plan;
pub use runner::Runner;
pub use shard::Shard;
