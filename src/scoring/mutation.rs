//! How a nucleotide mutates when nothing selects it.

/// How much faster than a transversion a transition is.
const TRANSITION_BIAS: f64 = 2.5;

/// The chances of what a base has become.
#[derive(Clone, Copy)]
pub struct Mutation {
    pub same: f64,
    pub transition: f64,
    /// For each of the two.
    pub transversion: f64,
}

impl Mutation {
    pub fn after(time: f64) -> Mutation {
        let [transition, transversion] =
            [TRANSITION_BIAS, 1.0].map(|rate| (1.0 - (-time * rate).exp()) / 4.0);
        Mutation { same: 1.0 - transition - 2.0 * transversion, transition, transversion }
    }
}
