//! Exact decimal scores.

use std::fmt;
use std::iter::Sum;
use std::ops::{Add, AddAssign, Mul, Sub};
use std::str::FromStr;

/// A score in two-hundredths, so that half of a cost with two decimal places is exact.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Score(pub i64);

impl Score {
    /// The number of units in a score of 1.
    pub const UNITS: i64 = 200;
    /// The largest absolute value of a single cost.
    const COST_LIMIT: f64 = 10_000.0;

    /// A whole number as a score.
    pub const fn whole(value: i64) -> Self {
        Score(value * Self::UNITS)
    }

    /// A number of hundredths as a score.
    pub const fn hundredths(value: i64) -> Self {
        Score(value * (Self::UNITS / 100))
    }

    /// Half of a cost, or of a sum of costs.
    pub fn half(self) -> Self {
        Score(self.0 / 2)
    }

    /// The score made negative: both 11 and -11 give -11.
    pub fn as_penalty(self) -> Self {
        Score(-self.0.abs())
    }

    /// The nearest floating-point number.
    pub fn to_f64(self) -> f64 {
        self.0 as f64 / Self::UNITS as f64
    }
}

impl FromStr for Score {
    type Err = String;

    /// Reads a cost. Word processors turn `-` into `−` or `–`, so those are minus signs too.
    fn from_str(text: &str) -> Result<Self, String> {
        let value =
            text.trim().replace(['−', '–'], "-").parse::<f64>().ok().filter(|value| value.is_finite());
        let value = value.ok_or("a cost must be a finite number, such as -11 or -0.25")?;
        if value.abs() > Self::COST_LIMIT {
            return Err(format!("a cost must lie between -{0} and {0}", Self::COST_LIMIT));
        }
        let hundredths = (value * 100.0).round();
        if hundredths / 100.0 != value {
            return Err("a cost may have two decimal places at most".into());
        }
        Ok(Score::hundredths(hundredths as i64))
    }
}

impl fmt::Display for Score {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        self.to_f64().fmt(out)
    }
}

impl Add for Score {
    type Output = Score;
    fn add(self, other: Score) -> Score {
        Score(self.0 + other.0)
    }
}

impl AddAssign for Score {
    fn add_assign(&mut self, other: Score) {
        self.0 += other.0;
    }
}

impl Sub for Score {
    type Output = Score;
    fn sub(self, other: Score) -> Score {
        Score(self.0 - other.0)
    }
}

impl Mul<usize> for Score {
    type Output = Score;
    fn mul(self, count: usize) -> Score {
        Score(self.0 * count as i64)
    }
}

impl Sum for Score {
    fn sum<I: Iterator<Item = Score>>(scores: I) -> Score {
        scores.fold(Score(0), Add::add)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_two_place_decimal_prints_as_it_was_typed() {
        for hundredths in (-1_000_000..=1_000_000).step_by(7) {
            let score = Score::hundredths(hundredths);
            assert_eq!(score.to_string().parse(), Ok(score));
        }
        assert_eq!(("-0.07".parse::<Score>().unwrap().half() * 3).to_string(), "-0.105");
        assert_eq!(Score::whole(47).to_string(), "47");
    }

    #[test]
    fn what_is_no_cost_is_refused() {
        for text in ["NaN", "inf", "-inf", "1e9", "0.001", "", "1,5", "1e-30"] {
            assert!(text.parse::<Score>().is_err(), "{text}");
        }
    }
}
