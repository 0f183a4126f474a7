//! Agreement with a reference alignment, distances and trees.

mod agreement;
mod distance;
mod tree;

pub use agreement::Agreement;
pub use distance::Symmetric;
pub use tree::{Clustering, Tree};
