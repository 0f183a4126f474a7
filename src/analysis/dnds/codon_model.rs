//! The codon model of Goldman and Yang (1994, Mol Biol Evol 11:725) for one pair, with F3x4 frequencies.
//!
//! The model is reversible, so its rate matrix Q is similar to a symmetric matrix S. The likelihood needs exp(S),
//! which one eigendecomposition gives together with its derivatives (Kalbfleisch and Lawless 1985, JASA 80:863).

use std::collections::BTreeMap;

use nalgebra::{DMatrix, Dyn, Matrix3, SymmetricEigen, Vector3};

use super::Tally;
use super::codons::{CodonTable, is_transition};

/// The range of kappa, the ratio of the transition rate to the transversion rate. It is the range that codeml searches.
const KAPPA: [f64; 2] = [0.4, 999.0];
/// The floor for the probability of a codon pair, because rounding errors are about this large.
const LEAST_PROBABILITY: f64 = 1e-15;
/// Rounding explains an error of up to this fraction of a matrix's largest entry.
const ROUNDING: f64 = 1e-14;

/// The logarithms of the synonymous and of the nonsynonymous rate, and the logit of kappa's place in its range. Every
/// value is allowed, so the search needs no bounds.
pub type Parameters = Vector3<f64>;

/// A change of one base between two codons of the model.
struct Exchange {
    states: [usize; 2],
    is_silent: bool,
    is_transition: bool,
}

/// The log-likelihood at some parameters, up to a constant.
pub struct Fit {
    pub log_likelihood: f64,
    pub gradient: Vector3<f64>,
    /// The sum over the sites of the outer product of their gradients, which estimates Fisher's information.
    pub information: Matrix3<f64>,
}

pub struct CodonModel {
    /// The frequency of each state. The states are the sense codons whose bases all occur.
    frequencies: Vec<f64>,
    exchanges: Vec<Exchange>,
    /// How many sites have each unordered pair of states.
    sites: Vec<([usize; 2], f64)>,
}

/// The share of transitions in the mutation rate, and its derivative by the parameter.
fn transition_share(parameter: f64) -> [f64; 2] {
    let ([low, high], place) = (KAPPA.map(|kappa| kappa / (1.0 + kappa)), 1.0 / (1.0 + (-parameter).exp()));
    [low + (high - low) * place, (high - low) * place * (1.0 - place)]
}

/// The eigendecomposition of a symmetric matrix.
///
/// nalgebra 0.33 solves a last block of 2 by 2 with a formula that can cancel all its digits, and then returns two
/// neighbouring eigenvectors mixed. A Jacobi rotation of each two neighbours undoes that.
fn decompose(matrix: &DMatrix<f64>) -> SymmetricEigen<f64, Dyn> {
    let mut eigenvectors = SymmetricEigen::new(matrix.clone()).eigenvectors;
    let (mut images, negligible) = (matrix.tr_mul(&eigenvectors), ROUNDING * matrix.camax());
    for y in 1..matrix.ncols() {
        let entry = |x: usize, y: usize| eigenvectors.column(x).dot(&images.column(y));
        let (mixed, gap) = (entry(y - 1, y), entry(y, y) - entry(y - 1, y - 1));
        if mixed.abs() > negligible {
            let tangent = 2.0 * mixed / (gap + gap.signum() * (gap * gap + 4.0 * mixed * mixed).sqrt());
            let cosine = 1.0 / (1.0 + tangent * tangent).sqrt();
            for mut row in eigenvectors.row_iter_mut().chain(images.row_iter_mut()) {
                (row[y - 1], row[y]) =
                    (cosine * (row[y - 1] - tangent * row[y]), cosine * (tangent * row[y - 1] + row[y]));
            }
        }
    }
    let eigenvalues = eigenvectors.component_mul(&images).row_sum_tr();
    SymmetricEigen { eigenvectors, eigenvalues }
}

impl CodonModel {
    pub fn new(tally: &Tally, table: &CodonTable) -> CodonModel {
        let by_codon = tally.frequencies();
        let codons = Vec::from_iter((0..64).filter(|&codon| table.is_sense(codon) && by_codon[codon] > 0.0));
        let (state, total) = (
            |codon: usize| codons.binary_search(&codon).ok(),
            codons.iter().map(|&codon| by_codon[codon]).sum::<f64>(),
        );
        let exchanges = table.steps().iter().filter_map(|step| {
            let states = [state(step.from)?, state(step.to)?];
            Some(Exchange { states, is_silent: step.is_silent, is_transition: is_transition(step.bases) })
        });
        let (mut unchanged, mut sites) = (tally.usage[0], BTreeMap::<_, f64>::new());
        for &[x, y] in &tally.changed {
            unchanged[x] -= 1;
            *sites.entry([x.min(y), x.max(y)]).or_default() += 1.0;
        }
        sites.extend(
            (0..64)
                .filter(|&codon| unchanged[codon] > 0)
                .map(|codon| ([codon; 2], f64::from(unchanged[codon]))),
        );
        CodonModel {
            frequencies: codons.iter().map(|&codon| by_codon[codon] / total).collect(),
            exchanges: exchanges.collect(),
            sites: sites
                .into_iter()
                .filter_map(|([x, y], count)| Some(([state(x)?, state(y)?], count)))
                .collect(),
        }
    }

    /// The synonymous and the nonsynonymous mutations that a codon gets at a rate of 1, under some kappa.
    pub fn opportunities(&self, parameters: &Parameters) -> [f64; 2] {
        let ([share, _], mut sums) = (transition_share(parameters[2]), [0.0; 2]);
        for &Exchange { states: [from, to], is_silent, is_transition } in &self.exchanges {
            let weight = if is_transition { share } else { 1.0 - share };
            sums[usize::from(!is_silent)] += self.frequencies[from] * self.frequencies[to] * weight;
        }
        sums
    }

    /// The entries of the symmetric form of a rate matrix, if each kind of exchange has the given rate.
    fn entries(&self, rate: impl Fn(&Exchange) -> f64) -> impl Iterator<Item = ([usize; 2], f64)> {
        self.exchanges.iter().flat_map(move |exchange| {
            let ([from, to], rate) = (exchange.states, rate(exchange));
            let [own, other] = [from, to].map(|state| self.frequencies[state]);
            [([from, to], rate * (own * other).sqrt()), ([from, from], -rate * other)]
        })
    }

    pub fn fit(&self, parameters: &Parameters) -> Fit {
        let (size, [share, slope]) = (self.frequencies.len(), transition_share(parameters[2]));
        let [silent, other] = [parameters[0].exp(), parameters[1].exp()];
        let by_effect = |exchange: &Exchange| if exchange.is_silent { silent } else { other };
        let rate = |exchange: &Exchange| {
            by_effect(exchange) * if exchange.is_transition { share } else { 1.0 - share }
        };
        let mut matrix = DMatrix::zeros(size, size);
        self.entries(rate).for_each(|([row, column], value)| matrix[(row, column)] += value);
        let SymmetricEigen { eigenvectors, eigenvalues } = decompose(&matrix);
        let (by_state, decays) = (eigenvectors.transpose(), eigenvalues.map(f64::exp));

        // The divided differences of exp carry a change of S over to exp(S).
        let carried = DMatrix::from_fn(size, size, |x, y| match eigenvalues[x] - eigenvalues[y] {
            gap if gap.abs() < 1e-6 => (decays[x] + decays[y]) / 2.0,
            gap => (decays[x] - decays[y]) / gap,
        });
        // Only `tr_mul` is used: `*` picks its instructions by the CPU, which could change the last digits.
        let derivative = |rate: &dyn Fn(&Exchange) -> f64| {
            let mut product = DMatrix::zeros(size, size);
            for ([row, column], value) in self.entries(rate).filter(|entry| entry.1 != 0.0) {
                product.column_mut(row).axpy(value, &by_state.column(column), 1.0);
            }
            eigenvectors.tr_mul(&product.transpose()).component_mul(&carried).tr_mul(&by_state)
        };
        let by_silent = derivative(&|exchange| if exchange.is_silent { rate(exchange) } else { 0.0 });
        let by_kappa =
            derivative(&|exchange| by_effect(exchange) * if exchange.is_transition { slope } else { -slope });
        let scaled = |factors: &dyn Fn(usize) -> f64| {
            DMatrix::from_fn(size, size, |mode, state| factors(mode) * by_state[(mode, state)])
        };
        let (exponential, by_time) =
            (scaled(&|mode| decays[mode]), scaled(&|mode| eigenvalues[mode] * decays[mode]));

        let mut fit = Fit { log_likelihood: 0.0, gradient: Vector3::zeros(), information: Matrix3::zeros() };
        for &([x, y], count) in &self.sites {
            let entry = |half: &DMatrix<f64>| half.column(x).dot(&by_state.column(y));
            let (probability, silent) = (entry(&exponential).max(LEAST_PROBABILITY), entry(&by_silent));
            // Raising both rates together is the same as raising the time.
            let gradient = Vector3::new(silent, entry(&by_time) - silent, entry(&by_kappa)) / probability;
            fit.log_likelihood += count * probability.ln();
            fit.gradient += count * gradient;
            fit.information += count * gradient * gradient.transpose();
        }
        fit
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_eigenvector_is_exact() {
        let rng = &mut fastrand::Rng::with_seed(1);
        for _ in 0..2000 {
            let half = DMatrix::from_fn(8, 8, |_, _| rng.f64());
            let matrix = &half + half.transpose();
            let error = (decompose(&matrix).recompose() - &matrix).camax();
            assert!(error < 1e-12, "{error} for {matrix}");
        }
    }
}
