//! A lookup table with a byte for every triplet of IUPAC letters. SIMD code looks up 64 positions at a time.

use fearless_simd::{Level, dispatch, prelude::*, u8x64};

use super::nucleotide::triplet_index;

#[derive(Debug, Clone)]
pub struct TripletTable {
    by_index: Box<[u8; 4096]>,
    /// The values of the 64 unambiguous triplets, indexed as base-4 numbers with the digits A, C, T and G.
    definite: [u8; 64],
}

impl TripletTable {
    /// Builds the table from the value at each [`triplet_index`].
    pub fn new(by_index: Box<[u8; 4096]>) -> TripletTable {
        let triplet = |number: usize| [4, 2, 0].map(|shift| b"ACTG"[number >> shift & 3]);
        TripletTable {
            definite: std::array::from_fn(|number| by_index[triplet_index(&triplet(number))]),
            by_index,
        }
    }

    #[inline]
    pub fn get(&self, triplet: &[u8]) -> u8 {
        self.by_index[triplet_index(triplet)]
    }

    /// The value of the triplet that starts at each position. The last two positions get `past_end`.
    pub fn at_each_position(&self, bases: &[u8], past_end: u8) -> Vec<u8> {
        let mut values = vec![past_end; bases.len()];
        dispatch!(Level::new(), simd => self.fill(simd, bases, &mut values[..bases.len().saturating_sub(2)]));
        values
    }

    #[inline(always)]
    fn fill<S: Simd>(&self, simd: S, bases: &[u8], values: &mut [u8]) {
        let table = u8x64::from_slice(simd, &self.definite);
        for start in (0..values.len()).step_by(64) {
            // The last vector overlaps the one before it.
            let start = start.min(values.len().saturating_sub(64));
            let end = values.len().min(start + 64);
            if end - start == 64 {
                let (mut numbers, mut is_plain) = (u8x64::splat(simd, 0), true);
                for offset in 0..3 {
                    let letters = u8x64::from_slice(simd, &bases[start + offset..][..64]);
                    // These two bits tell A, C, T and G apart.
                    let digits = letters >> 1 & 3;
                    let definite = u8x64::from_fn(simd, |lane| b"ACTG"[lane % 4]);
                    is_plain &= definite.swizzle_dyn_within_blocks(digits).simd_eq(letters).all_true();
                    numbers = numbers << 2 | digits;
                }
                if is_plain {
                    table.swizzle_dyn(numbers).store_slice(&mut values[start..end]);
                    continue;
                }
            }
            for (value, triplet) in values[start..end].iter_mut().zip(bases[start..].windows(3)) {
                *value = self.get(triplet);
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::random_bases;

    #[test]
    fn a_sequence_gets_the_values_of_its_triplets() {
        let mut rng = fastrand::Rng::with_seed(1);
        let table = TripletTable::new(Box::new(std::array::from_fn(|_| rng.u8(..))));
        for (length, letter) in (0..270).zip(b"ACGTRYSWKMBDHVN".iter().cycle()) {
            let mut bases = random_bases(&mut rng, b"ACGT", length);
            if let Some(base) = bases.get_mut(rng.usize(..=length)) {
                *base = *letter;
            }
            let mut expected: Vec<_> = bases.windows(3).map(|triplet| table.get(triplet)).collect();
            expected.resize(length, 7);
            assert_eq!(table.at_each_position(&bases, 7), expected);
        }
    }
}
