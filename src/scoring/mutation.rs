//! A model of neutral nucleotide substitution.

/// The ratio of the transition rate to the transversion rate.
const TRANSITION_BIAS: f64 = 2.5;

/// The probabilities that a base has stayed the same, or has changed by a transition or a transversion.
#[derive(Clone, Copy)]
pub struct Mutation {
    pub same: f64,
    pub transition: f64,
    /// The probability of each of the two possible transversions.
    pub transversion: f64,
}

impl Mutation {
    pub fn after(time: f64) -> Mutation {
        let [transition, transversion] =
            [TRANSITION_BIAS, 1.0].map(|rate| (1.0 - (-time * rate).exp()) / 4.0);
        Mutation { same: 1.0 - transition - 2.0 * transversion, transition, transversion }
    }
}
