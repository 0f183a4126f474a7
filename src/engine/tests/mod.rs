//! The engines against enumeration, the scorer and one another, on seeded random pairs.

mod agreement;
pub mod cases;
mod enumeration;
mod placement;
