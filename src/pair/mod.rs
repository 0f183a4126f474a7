//! Two records to one result: the preset, the frames, the strand, the alignment, and what is read off it.

mod aligner;
mod events;
mod frames;
pub mod hints;
pub mod preset_choice;
mod refine;
mod report;
mod settings;
mod sketch;
mod stops;
#[cfg(test)]
mod tests;

pub use aligner::Aligner;
pub use events::Event;
pub use report::{Report, Span, Summary};
pub use settings::{Costing, Frame, Method, Settings};
pub use stops::{Stop, StopKind};
