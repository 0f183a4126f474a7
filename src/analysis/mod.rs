//! dN and dS, agreement with a reference alignment, distances and trees.

mod agreement;
mod distance;
mod dnds;
mod duplications;
mod homology;
mod tree;

pub use agreement::Agreement;
pub use distance::Symmetric;
pub use dnds::{DnDs, Withheld};
pub use duplications::duplication_weights;
pub use tree::{Clustering, Tree};
