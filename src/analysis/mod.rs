//! dN and dS, agreement with a reference alignment, distances and trees.

mod agreement;
mod distance;
mod dnds;
mod homology;
mod tree;

pub use agreement::Agreement;
pub use distance::Symmetric;
pub use dnds::{DnDs, Withheld};
pub use tree::{Clustering, Tree};
