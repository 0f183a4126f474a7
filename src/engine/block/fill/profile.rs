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
        let mut symbols = vec![[[0; 64]; K]; groups];
        let mut one_by_one = Vec::new();
        for (part, (table, b)) in parts.into_iter().enumerate() {
            let looked_up = if table.bytes.is_some() { 64 } else { 0 };
            for (group, (symbols, b)) in symbols.iter_mut().zip(b.chunks(3 * 64)).enumerate() {
                let mut padded = [0; 3 * 64];
                padded[..b.len()].copy_from_slice(b);
                symbols[part]
                    .iter_mut()
                    .zip(padded.as_chunks::<3>().0)
                    .for_each(|(symbol, codon)| *symbol = codon[0]);
                if symbols[part].iter().fold(0, |highest, &symbol| highest.max(symbol)) >= looked_up {
                    let found = symbols[part].iter().enumerate().filter(|(_, symbol)| **symbol >= looked_up);
                    one_by_one.extend(found.map(|(index, &symbol)| (part, 64 * group + index, symbol)));
                }
            }
        }
        for (index, (&symbol, row)) in used.iter().zip(self.vectors.chunks_exact_mut(self.stride)).enumerate()
        {
            self.row_of_symbol[usize::from(symbol)] = index as u8;
            let mut tables = [&[[0; 64]; 2]; K];
            for (bytes, (table, _)) in tables.iter_mut().zip(parts) {
                *bytes = table.bytes.as_ref().map_or(*bytes, |bytes| &bytes[usize::from(symbol)]);
            }
            for (group, symbols) in row.chunks_exact_mut(64 / V::LANES).zip(&symbols) {
                for part in 0..K {
                    V::look_up(
                        token,
                        tables[part],
                        &symbols[part],
                        #[inline(always)]
                        |index, found| group[index][part] = found,
                    );
                }
            }
            for &(part, column, other) in &one_by_one {
                row[column / V::LANES][part].set_lane(column % V::LANES, parts[part].0.get(symbol, other));
            }
        }
    }

    /// The weights of one symbol, for `count` vectors of columns from `first` on.
    #[inline(always)]
    pub fn row(&self, symbol: u8, first: usize, count: usize) -> &[[V; K]] {
        &self.vectors[usize::from(self.row_of_symbol[usize::from(symbol)]) * self.stride + first..][..count]
    }
}
