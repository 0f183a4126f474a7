//! The query profile: weights laid out along B, so that a row reads them as whole vectors.

use crate::engine::vector::Vector;
use crate::engine::weights::WeightTable;

/// For each symbol of A and each vector of columns, `K` vectors of weights.
pub struct Profile<V, const K: usize> {
    vectors: Vec<[V; K]>,
    stride: usize,
    row_of_symbol: [u8; 256],
}

impl<V: Vector, const K: usize> Profile<V, K> {
    pub fn new() -> Self {
        Profile { vectors: Vec::new(), stride: 0, row_of_symbol: [0; 256] }
    }

    /// Fills the profile for the `used` symbols of A against `columns` codons of B. Each of the `parts` is a weight
    /// table and a slice of B's symbols, of which every third symbol is read.
    pub fn build(&mut self, token: V::Token, used: &[u8], columns: usize, parts: [(&WeightTable, &[u8]); K]) {
        V::run(
            token,
            #[inline(always)]
            || self.fill(token, used, columns, parts),
        );
    }

    #[inline(always)]
    fn fill(&mut self, token: V::Token, used: &[u8], columns: usize, parts: [(&WeightTable, &[u8]); K]) {
        let groups = columns.div_ceil(64);
        self.stride = groups * 64 / V::LANES;
        if self.vectors.len() < used.len() * self.stride {
            self.vectors.resize(used.len() * self.stride, [V::splat(token, 0); K]);
        }
        for (index, &symbol) in used.iter().enumerate() {
            self.row_of_symbol[usize::from(symbol)] = index as u8;
        }
        for group in 0..groups {
            for (part, (table, b)) in parts.into_iter().enumerate() {
                let (b, mut padded, mut symbols) =
                    (b.get(3 * 64 * group..).unwrap_or_default(), [0; 3 * 64], [0; 64]);
                let whole = b.first_chunk().unwrap_or_else(|| {
                    padded[..b.len()].copy_from_slice(b);
                    &padded
                });
                symbols
                    .iter_mut()
                    .zip(whole.as_chunks::<3>().0)
                    .for_each(|(symbol, codon)| *symbol = codon[0]);
                match table.is_narrow {
                    true => self.fill_group::<true>(token, used, [group, part], table, &symbols),
                    false => self.fill_group::<false>(token, used, [group, part], table, &symbols),
                }
            }
        }
    }

    /// Fills one part of 64 columns in every row. The columns' `symbols` stay in registers meanwhile.
    #[inline(always)]
    fn fill_group<const NARROW: bool>(
        &mut self,
        token: V::Token,
        used: &[u8],
        [group, part]: [usize; 2],
        table: &WeightTable,
        symbols: &[u8; 64],
    ) {
        let first = group * 64 / V::LANES;
        if let Some(bytes) = &table.bytes {
            for (&symbol, row) in used.iter().zip(self.vectors.chunks_exact_mut(self.stride)) {
                let vectors = &mut row[first..][..64 / V::LANES];
                V::look_up::<NARROW>(
                    token,
                    &bytes[usize::from(symbol)],
                    symbols,
                    #[inline(always)]
                    |index, found| vectors[index][part] = found,
                );
            }
        }
        let looked_up = if table.bytes.is_some() { 64 } else { 0 };
        if symbols.iter().fold(0, |highest, &symbol| highest.max(symbol)) >= looked_up {
            for (column, &other) in symbols.iter().enumerate().filter(|(_, other)| **other >= looked_up) {
                for (&symbol, row) in used.iter().zip(self.vectors.chunks_exact_mut(self.stride)) {
                    row[first + column / V::LANES][part]
                        .set_lane(column % V::LANES, table.get(symbol, other));
                }
            }
        }
    }

    /// The weights of one symbol, for `count` vectors of columns from `first` on.
    #[inline(always)]
    pub fn row(&self, symbol: u8, first: usize, count: usize) -> &[[V; K]] {
        &self.vectors[usize::from(self.row_of_symbol[usize::from(symbol)]) * self.stride + first..][..count]
    }
}
