//! dN and dS by maximum likelihood, as codeml estimates them under `runmode = -2` and `CodonFreq = 2`.
//!
//! The search is Newton's method with the information matrix of Berndt, Hall, Hall and Hausman (1974). It starts from
//! the counted differences, and takes about five steps.

use nalgebra::{Matrix3, Vector3};

use super::codon_model::{CodonModel, Fit, Parameters};
use super::codons::CodonTable;
use super::{Rates, Tally};

/// Above this many substitutions per site, fewer than one site in 20,000 is unchanged, so no gene can show the rate.
const SATURATED: f64 = 10.0;
/// The search ends when a step is expected to gain less log-likelihood than this.
const NEGLIGIBLE_GAIN: f64 = 1e-5;
const MOST_STEPS: usize = 60;
/// The longest step of a logarithmic parameter, downward and upward. A rate that no site shows must fall far.
const LONGEST_STEP: [f64; 2] = [6.0, 2.0];
/// A rate is zero if the whole pair is expected to have fewer substitutions of its kind than this.
const NO_SUBSTITUTION: f64 = 0.01;

/// dS and dN at some parameters.
fn distances(model: &CodonModel, parameters: &Parameters) -> [f64; 2] {
    let per_site = model.opportunities(parameters).iter().sum::<f64>() / 3.0;
    [0, 1].map(|kind| parameters[kind].exp() * per_site)
}

/// A first guess, from the counted differences and the correction of Jukes and Cantor.
fn first_guess(tally: &Tally, table: &CodonTable, model: &CodonModel) -> Parameters {
    let kappa = 0.3;
    let opportunities = model.opportunities(&Parameters::new(0.0, 0.0, kappa));
    let per_site = opportunities.iter().sum::<f64>() / 3.0;
    let [silent, other] = [0, 1].map(|kind| {
        let differences: f64 = tally.changed.iter().flat_map(|&pair| table.differences(pair)[kind]).sum();
        let sites = (tally.codons() as f64 * opportunities[kind] / per_site).max(1.0);
        let share = (differences.max(0.1) / sites).min(0.7);
        (-0.75 * (1.0 - share / 0.75).ln() / per_site).ln()
    });
    Parameters::new(silent, other, kappa)
}

/// Newton's step. The damping keeps it short where the likelihood is flat, and vanishes at the maximum.
fn newton_step(fit: &Fit) -> Vector3<f64> {
    let damping = fit.gradient.map(|slope| slope.abs() / LONGEST_STEP[usize::from(slope > 0.0)] + 1e-9);
    let step =
        (fit.information + Matrix3::from_diagonal(&damping)).cholesky().map(|own| own.solve(&fit.gradient));
    step.map_or(Vector3::zeros(), |step| step / (step.amax() / LONGEST_STEP[0]).max(1.0))
}

fn maximize(model: &CodonModel, mut parameters: Parameters) -> Parameters {
    let mut fit = model.fit(&parameters);
    let mut step = newton_step(&fit);
    for _ in 0..MOST_STEPS {
        let gain = step.dot(&fit.gradient);
        if gain < NEGLIGIBLE_GAIN {
            return parameters + step;
        }
        let next = model.fit(&(parameters + step));
        if next.log_likelihood > fit.log_likelihood {
            parameters += step;
            (step, fit) = (newton_step(&next), next);
        } else {
            step /= 3.0;
        }
    }
    parameters
}

pub fn estimate_rates(tally: &Tally, table: &CodonTable) -> Rates {
    let model = CodonModel::new(tally, table);
    let has_sites = model.opportunities(&Parameters::zeros()).map(|opportunity| opportunity > 0.0);
    let mut rates = [0.0; 2];
    if !tally.changed.is_empty() && has_sites.contains(&true) {
        let best = maximize(&model, first_guess(tally, table, &model));
        let (opportunities, distances) = (model.opportunities(&best), distances(&model, &best));
        let expected = |kind: usize| tally.codons() as f64 * opportunities[kind] * best[kind].exp();
        rates = [0, 1].map(|kind| if expected(kind) < NO_SUBSTITUTION { 0.0 } else { distances[kind] });
    }
    let [ds, dn] = [0, 1].map(|kind| Some(rates[kind]).filter(|&rate| has_sites[kind] && rate <= SATURATED));
    Rates { dn, ds, has_silent_sites: has_sites[0] }
}
