//! Two records to one result: the preset, the frames, the strand and the alignment.

mod aligner;
mod frames;
pub mod hints;
pub mod orfs;
pub mod preset_choice;
mod refine;
mod report;
mod settings;
mod sketch;
mod strands;
#[cfg(test)]
mod tests;

pub use aligner::Aligner;
pub use refine::{Ladder, RUNGS, slide_gaps};
pub use report::{OrfSpan, Report, Span, Summary};
pub use settings::{Costing, Frame, Method, RateMethod, Settings};
