//! The two ends of an alignment, so that one rule can serve both.

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum End {
    Start,
    Stop,
}

impl End {
    /// The index of the item that lies `steps` inward from this end, in a list of `count` items.
    pub fn inward(self, steps: usize, count: usize) -> usize {
        if self == End::Start { steps } else { count - 1 - steps }
    }
}
