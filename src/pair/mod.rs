//! Two records to one result: the frames, the strand, the alignment, and what is read off it.

mod aligner;
mod events;
pub mod hints;
mod report;
mod settings;

pub use aligner::Aligner;
pub use events::Event;
pub use report::{Report, Summary};
pub use settings::{Frame, Method, Settings};
