//! Values for all pairs of a family, and the distance made from them.

/// A symmetric matrix, kept as its upper triangle with the diagonal, row by row.
#[derive(Debug, Clone, PartialEq)]
pub struct Symmetric {
    size: usize,
    values: Vec<f64>,
}

impl Symmetric {
    /// Takes the values of the pairs 1-1, 1-2, ... 2-2, 2-3, ...
    pub fn new(size: usize, values: Vec<f64>) -> Symmetric {
        assert_eq!(values.len(), size * (size + 1) / 2, "every pair has a value");
        Symmetric { size, values }
    }

    /// Takes each value from a function, with the lower index first.
    pub fn from_fn(size: usize, mut value: impl FnMut(usize, usize) -> f64) -> Symmetric {
        Symmetric::new(
            size,
            (0..size).flat_map(|x| (x..size).map(move |y| (x, y))).map(|(x, y)| value(x, y)).collect(),
        )
    }

    /// The number of rows.
    pub fn size(&self) -> usize {
        self.size
    }

    /// One value, in either order.
    pub fn get(&self, x: usize, y: usize) -> f64 {
        let (row, column) = (x.min(y), x.max(y));
        self.values[row * (2 * self.size - row + 1) / 2 + column - row]
    }

    /// Turns normalized scores into distances. A pair's distance is the mean of its two self-alignment scores
    /// minus its own score. Distances are rounded as they are printed, so that the printed matrix gives the
    /// same tree.
    pub fn distances(&self) -> Symmetric {
        let distance = |x, y| ((self.get(x, x) + self.get(y, y)) / 2.0 - self.get(x, y)).max(0.0);
        Symmetric::from_fn(self.size, |x, y| (distance(x, y) * 1e6).round() / 1e6)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_distance_is_zero_to_itself_and_never_negative() {
        let scores = Symmetric::new(3, vec![2.0, 0.5, 1.75, 1.0, -1.0, 1.0]);
        assert_eq!(scores.distances(), Symmetric::new(3, vec![0.0, 1.0, 0.0, 0.0, 2.0, 0.0]));
    }
}
