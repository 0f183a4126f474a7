//! What every pass fills its table with: the lanes, their weights, and the `sweep` that prunes.

pub mod carry;
pub mod context;
pub mod local;
pub mod profile;
pub mod range;
pub mod sweep;
