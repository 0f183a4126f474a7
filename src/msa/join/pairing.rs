//! Which columns of two groups become one: those that keep the most chance, less a charge for each new gap.

use std::ops::Range;

use bio::data_structures::bit_tree::MaxBitTree;

use crate::msa::band;

/// Columns of identical parts are paired only if the chance is above this. It falls to nothing at that distance:
/// between far parts even the right pairs are unlikely.
const DOUBT: f64 = 0.23;
const FARTHEST: f64 = 1.1;
/// What a gap costs, in pairs of codons. Tuned with `DOUBT` on half of the real families, and on the simulations.
const GAP_COST: f32 = 0.55;
/// The pairing is sought this near to the one that charges for no gap.
const REACH: usize = 3;

/// Two columns, and the weight of the pairs of codons in them that belong together.
pub type Gain = ([u32; 2], f32);

/// Where a group's members have codons, as sums of their weights.
pub struct Outline {
    /// For each column, those that have one there.
    pub present: Vec<f32>,
    /// For each border of a column, those that have one on both sides.
    pub unbroken: Vec<f32>,
}

/// The states of a cell: its columns are paired, or the one of either group faces a gap.
const PAIRED: usize = 0;
const ALONE: [usize; 2] = [1, 2];

struct PairingTable<'a> {
    outlines: [&'a Outline; 2],
    gains: &'a [Gain],
    /// What a pair of columns costs, for each two codons that it puts together.
    doubt: f32,
    /// For each number of the first group's columns passed, the numbers of the second's that are tried.
    band: Vec<Range<usize>>,
}

/// The best of three states, and which it is.
fn best(weights: [f64; 3]) -> (f64, u8) {
    (1..3).fold(
        (weights[0], 0),
        |best, state| if weights[state] > best.0 { (weights[state], state as u8) } else { best },
    )
}

impl PairingTable<'_> {
    /// A sure pair counts for more than its chance, so that it can pay for the gaps around it.
    fn log_odds(&self, ([x, y], gain): Gain) -> f32 {
        let all = self.outlines[0].present[x as usize] * self.outlines[1].present[y as usize];
        gain + gain * (gain / all - self.doubt).max(0.0).powi(2) - self.doubt * all
    }

    /// Half of a gap's cost is paid at each end, by those with a codon there against those that it splits.
    fn gap_end(&self, side: usize, column: usize, border: usize) -> f64 {
        let present = self.outlines[side].present.get(column).unwrap_or(&0.0);
        f64::from(present * GAP_COST / 2.0 * self.outlines[1 - side].unbroken[border])
    }

    /// For each cell and state, the state before.
    fn fill(&self) -> (Vec<Vec<[u8; 3]>>, u8) {
        let width = self.outlines[1].present.len();
        // Each cell has the weight of each state, as it goes on and with its gap closed.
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

/// The pairs of columns, in rising order. `gains` are in the order of their columns, and `distance` is that of
/// the groups' nearest parts.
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

/// The heaviest pairs that rise in both columns, of pairs in the order of their columns.
fn heaviest_chain(links: &[Gain], width: usize) -> Vec<[u32; 2]> {
    // For each second column, the best chain that ends there: its weight's bits, which sort as it does, and one
    // more than its last link.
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
