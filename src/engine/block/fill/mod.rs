//! The code that every pass uses to fill its table: lane arithmetic, weight profiles, and the `sweep` that prunes.

pub mod carry;
pub mod context;
pub mod local;
pub mod profile;
pub mod range;
pub mod sweep;
