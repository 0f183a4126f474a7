//! Chooses which columns of two groups to merge. The choice maximises the summed posterior probability of the pairs
//! (their expected accuracy), minus a cost for each new gap.

use std::ops::Range;

use bio::data_structures::bit_tree::MaxBitTree;

use crate::msa::band;

/// Columns of identical parts are paired only if their posterior probability is above `DOUBT`. The threshold falls to 0
/// at the distance `FARTHEST`, because between distant parts even the correct pairs have low probabilities.
const DOUBT: f64 = 0.23;
const FARTHEST: f64 = 1.1;
/// What a gap costs, in pairs of codons. Tuned with `DOUBT` on half of the real families, and on the simulations.
const GAP_COST: f32 = 0.55;
/// The band reaches this many columns from the best pairing without gap costs.
const REACH: usize = 3;

/// Two columns, and the weighted sum of the posterior probabilities that their codons pair.
pub type Gain = ([u32; 2], f32);

/// Where a group's members have codons, as sums of their weights.
pub struct Outline {
    /// For each column, the weight of the members that have a codon there.
    pub present: Vec<f32>,
    /// For each border between columns, the weight of the members that have a codon on both sides.
    pub unbroken: Vec<f32>,
}

/// The states of a cell: the two columns are paired, or one group's column faces a gap.
const PAIRED: usize = 0;
const ALONE: [usize; 2] = [1, 2];

struct PairingTable<'a> {
    outlines: [&'a Outline; 2],
    gains: &'a [Gain],
    /// The cost of merging two columns, for each pair of codons that the merge aligns.
    doubt: f32,
    /// For each number of columns passed in the first group, the range of numbers passed in the second group that is
    /// filled.
    band: Vec<Range<usize>>,
}

/// The best of three states' weights, and the index of that state.
fn best(weights: [f64; 3]) -> (f64, u8) {
    (1..3).fold(
        (weights[0], 0),
        |best, state| if weights[state] > best.0 { (weights[state], state as u8) } else { best },
    )
}

impl PairingTable<'_> {
    /// The score of merging two columns. A confident pair gets a bonus, so that it can pay for the gaps around it.
    fn log_odds(&self, ([x, y], gain): Gain) -> f32 {
        let all = self.outlines[0].present[x as usize] * self.outlines[1].present[y as usize];
        gain + gain * (gain / all - self.doubt).max(0.0).powi(2) - self.doubt * all
    }

    /// Half of a gap's cost is paid at each end. The cost is scaled by the weight of the members with a codon in
    /// `column`, and by the weight of the other group's members that the gap splits.
    fn gap_end(&self, side: usize, column: usize, border: usize) -> f64 {
        let present = self.outlines[side].present.get(column).unwrap_or(&0.0);
        f64::from(present * GAP_COST / 2.0 * self.outlines[1 - side].unbroken[border])
    }

    /// Fills the table. Returns the previous state for each cell and state, and the best final state.
    fn fill(&self) -> (Vec<Vec<[u8; 3]>>, u8) {
        let width = self.outlines[1].present.len();
        // Each cell holds two weights for each state: with the gap still open, and with the gap closed.
        let unreached = [[f64::NEG_INFINITY; 3]; 2];
        let (mut cells, mut gains) = (vec![unreached; width + 1], self.gains.iter().copied().peekable());
        let (mut steps, mut previous) = (Vec::with_capacity(self.band.len()), 0..0);
        for (x, tried) in self.band.iter().enumerate() {
            let mut diagonal = if tried.start > previous.start { cells[tried.start - 1] } else { unreached };
            let mut left = unreached;
            let fill_cell = |y: usize| {
                let columns = [x, y].map(|passed| passed.wrapping_sub(1));
                let paired = if x == 0 || y == 0 {
                    (if x == y { 0.0 } else { f64::NEG_INFINITY }, 0)
                } else {
                    let here = columns.map(|column| column as u32);
                    while gains.next_if(|gain| gain.0 < here).is_some() {}
                    let (weight, state) = best(diagonal[1]);
                    (
                        weight
                            + f64::from(
                                self.log_odds(gains.next_if(|gain| gain.0 == here).unwrap_or((here, 0.0))),
                            ),
                        state,
                    )
                };
                let ends = [self.gap_end(0, columns[0], y), self.gap_end(1, columns[1], x)];
                let alone = |side: usize, [open, closed]: [[f64; 3]; 2]| {
                    let mut weights = closed.map(|weight| weight - ends[side]);
                    weights[ALONE[side]] = open[ALONE[side]];
                    best(weights)
                };
                let states = [paired, alone(0, cells[y]), alone(1, left)];
                let open = states.map(|state| state.0);
                left = [open, [open[0], open[1] - ends[0], open[2] - ends[1]]];
                diagonal = std::mem::replace(&mut cells[y], left);
                states.map(|state| state.1)
            };
            steps.push(tried.clone().map(fill_cell).collect());
            previous = tried.clone();
        }
        (steps, best(cells[width][1]).1)
    }
}

/// The pairs of columns to merge, in increasing order. `gains` must be sorted by column. `distance` is the distance
/// between the groups' nearest parts.
pub fn pair(outlines: [&Outline; 2], gains: &[Gain], distance: f64) -> Vec<[u32; 2]> {
    let doubt = (DOUBT * (1.0 - distance / FARTHEST).max(0.0)) as f32;
    let size = outlines.map(|outline| outline.present.len());
    let mut table = PairingTable { outlines, gains, doubt, band: Vec::new() };
    let likely = gains.iter().map(|&gain| (gain.0, table.log_odds(gain))).filter(|gain| gain.1 > 0.0);
    let chain = heaviest_chain(&Vec::from_iter(likely), size[1]);
    let guide = Vec::from_iter(chain.iter().map(|pair| pair.map(|column| column as usize + 1)));
    table.band = band::around(&guide, size.map(|size| size + 1), REACH);

    let (steps, mut state) = table.fill();
    let ([mut x, mut y], mut paired) = (size, Vec::new());
    while x + y > 0 {
        let now = usize::from(state);
        state = steps[x][y - table.band[x].start][now];
        (x, y) = (x - usize::from(now != ALONE[1]), y - usize::from(now != ALONE[0]));
        paired.extend((now == PAIRED).then_some([x as u32, y as u32]));
    }
    paired.reverse();
    paired
}

/// The heaviest chain of links that increases in both columns, found with a Fenwick tree. `links` must be sorted by
/// column.
fn heaviest_chain(links: &[Gain], width: usize) -> Vec<[u32; 2]> {
    // For each column of the second group, the tree holds the best chain that ends there. A chain is stored as the bits
    // of its weight, which sort as the weight does, and the index of its last link plus 1.
    let mut best = MaxBitTree::<(u64, usize)>::new(width + 1);
    let (mut before, mut first) = (vec![0; links.len() + 1], 0);
    for row in links.chunk_by(|x, y| x.0[0] == y.0[0]) {
        for (offset, &([_, column], gain)) in row.iter().enumerate().rev() {
            let (weight, earlier) = best.get(column as usize);
            before[first + offset + 1] = earlier;
            best.set(
                column as usize + 1,
                ((f64::from_bits(weight) + f64::from(gain)).to_bits(), first + offset + 1),
            );
        }
        first += row.len();
    }
    let backward = std::iter::successors(Some(best.get(width).1), |&link| Some(before[link]))
        .take_while(|&link| link > 0);
    let mut chain: Vec<_> = backward.map(|link| links[link - 1].0).collect();
    chain.reverse();
    chain
}
