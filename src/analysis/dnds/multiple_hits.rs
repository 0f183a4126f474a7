//! Corrects the observed differences for multiple substitutions at one site.

use super::codons::is_transition;

/// A kappa above this says only that there were next to no transversions.
const HIGHEST_KAPPA: f64 = 999.0;

/// Sites of one kind.
#[derive(Clone, Copy, Default)]
pub struct Sites {
    /// The numbers of sites with T, C, A and G.
    pub bases: [f64; 4],
    pub transitions: f64,
    pub transversions: f64,
}

/// Substitutions per site, and kappa as Hasegawa, Kishino and Yano define it.
struct Estimate {
    distance: f64,
    kappa: f64,
}

impl Sites {
    /// Adds `count` sites at which the two sequences have these bases.
    pub fn add_pair(&mut self, bases: [usize; 2], count: f64) {
        bases.into_iter().for_each(|base| self.bases[base] += count / 2.0);
        match bases {
            [x, y] if x == y => {}
            _ if is_transition(bases) => self.transitions += count,
            _ => self.transversions += count,
        }
    }

    pub fn count(&self) -> f64 {
        self.bases.iter().sum()
    }

    /// Substitutions per site; none if there is no site, or if the sites are saturated.
    ///
    /// Where F84 finds saturation, yn00 falls back on simpler models, which give a finite distance that is far too
    /// small. Here those models serve only where the sites lack the bases or the transversions that F84 needs.
    pub fn distance(&self) -> Option<f64> {
        let count = Some(self.count()).filter(|&count| count > 0.0)?;
        let (shares, bases) = ([self.transitions / count, self.transversions / count], self.bases);
        let frequencies = if suit_f84(bases) { bases.map(|base| base / count) } else { [0.25; 4] };
        let estimate = f84(frequencies, shares)?;
        match self.transversions > 0.0 {
            true => Some(estimate.distance),
            false => Some(0.75 * decay(1.0 - shares[0] / 0.75)?),
        }
    }

    pub fn kappa(&self) -> Option<f64> {
        self.estimate().map(|estimate| estimate.kappa.min(HIGHEST_KAPPA)).filter(|&kappa| kappa > 0.0)
    }

    /// Estimates under Felsenstein's F84 model. If that fails, uses Kimura's model, which is F84 with equal
    /// base frequencies.
    fn estimate(&self) -> Option<Estimate> {
        let count = Some(self.count()).filter(|&count| count > 0.0 && self.transversions > 0.0)?;
        let shares = [self.transitions / count, self.transversions / count];
        f84(self.bases.map(|base| base / count), shares).or_else(|| f84([0.25; 4], shares))
    }
}

/// The time after which exponential decay leaves the fraction `left`. `None` if nothing is left, which means
/// saturation.
fn decay(left: f64) -> Option<f64> {
    (left > 1e-12).then(|| -left.ln())
}

/// Whether the sites have the bases for both a transition and a transversion.
fn suit_f84([t, c, a, g]: [f64; 4]) -> bool {
    t + c > 0.0 && a + g > 0.0 && t * c + a * g > 0.0
}

fn f84([t, c, a, g]: [f64; 4], [transitions, transversions]: [f64; 2]) -> Option<Estimate> {
    let (pyrimidines, purines) = (t + c, a + g);
    let (across, within) = (pyrimidines * purines, t * c + a * g);
    if !suit_f84([t, c, a, g]) {
        return None;
    }
    let (of_pyrimidines, of_purines) = (t * c / pyrimidines, a * g / purines);
    let in_class = of_pyrimidines + of_purines;
    let left_across = 1.0 - transversions / (2.0 * across);
    let left_within = (within + (of_pyrimidines * purines + of_purines * pyrimidines) * left_across
        - transitions / 2.0)
        / in_class;
    // Any base may replace any other at one rate, and one of its own class at a further rate.
    let general = decay(left_across)?;
    let further = decay(left_within)? - general;
    Some(Estimate {
        distance: 2.0 * (general * (within + across) + further * in_class),
        kappa: 1.0 + in_class * further / (general * within),
    })
}
