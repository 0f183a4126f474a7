//! A scoring scheme as small integers, called weights.
//!
//! Every codon is credited with one `gap_extend`, whatever its class. The credit shifts all alignments of a pair by the
//! same amount, and makes extending a gap free. Scores are then divided by the largest unit that leaves every weight a
//! whole number, and leaves the weight of every frameshift-free alignment even.

use super::vector::SplitTable;
use crate::scoring::{Ends, Scheme, Score};
use crate::seq::TripletTable;
use crate::seq::nucleotide::{LETTERS, letter_symbol, triplet_at};

/// Weights for pairs of symbols.
#[derive(Debug, Clone)]
pub struct WeightTable {
    size: usize,
    values: Vec<i32>,
    /// Each row's first 64 values, if all fit in 16 bits, for vector look-ups.
    pub bytes: Option<Vec<SplitTable>>,
    /// Whether all values fit in 8 bits, as those of the presets do.
    pub is_narrow: bool,
}

impl WeightTable {
    fn new(size: usize, weight: impl Fn(usize, usize) -> i64) -> WeightTable {
        let values: Vec<_> = (0..size * size).map(|cell| weight(cell / size, cell % size) as i32).collect();
        let split = |row: &[i32]| SplitTable::new(|y| row.get(y).map_or(0, |&value| value as i16));
        let fits = values.iter().all(|&value| i16::try_from(value).is_ok());
        let bytes = fits.then(|| values.chunks(size).map(split).collect());
        WeightTable {
            size,
            is_narrow: values.iter().all(|&value| i8::try_from(value).is_ok()),
            values,
            bytes,
        }
    }

    /// The weight of two symbols.
    #[inline(always)]
    pub fn get(&self, x: u8, y: u8) -> i64 {
        i64::from(self.values[usize::from(x) * self.size + usize::from(y)])
    }

    fn row(&self, x: usize) -> impl Iterator<Item = i64> {
        self.values[x * self.size..][..self.size].iter().map(|&value| i64::from(value))
    }
}

/// Everything that the exact engines know of the scheme.
#[derive(Debug, Clone)]
pub struct Weights {
    /// The scheme that the weights were converted from.
    pub scheme: Scheme,
    unit: i64,
    /// The symbol of each triplet, shared by all triplets that score alike. Unambiguous triplets are below 64.
    pub(super) symbols: TripletTable,
    /// The symbol of a triplet that runs past the last whole codon. Its weights are 0.
    pub(super) past_end: u8,
    /// The weight of a pair of IM codons.
    pub(super) in_frame: WeightTable,
    /// The weight of one FSext codon.
    pub(super) shifted: WeightTable,
    /// One side's half of the weight of a pair of [`LETTERS`].
    pub(super) half_letter: WeightTable,
    pub(super) gap_open: i64,
    pub(super) fs_open: i64,
    /// The weight of a whole codon past an open end.
    pub(super) overhang: i64,
    /// The weight of a codon cut by an open end, not counting its paired nucleotides.
    pub(super) cut: i64,
    /// The largest weight in `half_letter`.
    pub(super) best_half_letter: i64,
    /// The potential of each symbol: the most weight that a codon with that symbol adds as IM, FSext or Overhang.
    pub(super) potential: Box<[i64; 256]>,
    pub(super) best_potential: i64,
    /// A codon that is not wholly paired falls at least this far short of its potential.
    pub(super) unpaired_loss: i64,
    /// The absolute value of the lowest substitution weight.
    pub(super) worst_substitution: i64,
    /// Whether some wholly paired codon would score more as FSinit, or a local alignment would gain by ending in an
    /// FSinit codon. Only the automaton is exact for those costs.
    pub(super) frameshifts_too_cheap: bool,
}

impl Weights {
    /// Converts a scheme.
    pub fn new(scheme: Scheme) -> Weights {
        let costs = scheme.costs;
        let (symbols, examples) = group_triplets(&scheme, costs.codon_mismatch != Score(0));
        let all_pairs = examples.iter().flat_map(|x| examples.iter().map(move |y| (x, y)));
        let halves: Vec<_> =
            all_pairs.map(|(x, y)| scheme.triplets(x, y).half() - costs.gap_extend).collect();
        let fs_open = costs.fs_open - costs.gap_extend;
        let overhang = scheme.overhang() - costs.gap_extend;

        let halved = [costs.gap_open, overhang, costs.nt_match, costs.nt_mismatch].map(Score::half);
        let parts = halves.iter().chain(&halved).chain([&fs_open, &costs.fs_extend, &costs.gap_extend]);
        let unit = parts.fold(0, |unit, part| gcd(unit, part.0.abs())).max(1);
        let weight = |score: Score| score.0 / unit;

        let count = examples.len();
        let triplet_table = |weigh: &dyn Fn(Score) -> Score| {
            WeightTable::new(count + 1, |x, y| {
                if x.max(y) == count { 0 } else { weight(weigh(halves[x * count + y])) }
            })
        };
        let in_frame = triplet_table(&|half| half * 2);
        let shifted = triplet_table(&|half| half + costs.fs_extend);
        let half_letter =
            WeightTable::new(LETTERS.len(), |x, y| weight(scheme.nucleotides(LETTERS[x], LETTERS[y]).half()));

        // The few low potentials (stops, X) are raised to the lowest potential of a real amino acid. The bound stays
        // valid, and every unpaired codon can then be counted as a loss of that size.
        let plainest =
            b"ACDEFGHIKLMNPQRSTVWY".iter().map(|&x| scheme.matrix.score(x, x)).min().unwrap_or_default();
        let least_potential = ((plainest.half() - costs.gap_extend).0 / unit).max(weight(overhang));
        let potential: Box<[i64; 256]> = Box::new(std::array::from_fn(|x| {
            in_frame.row(x.min(count)).fold(2 * least_potential, i64::max) / 2
        }));

        let best_fsinit = fs_open + costs.nt_match.half() * 3;
        let pays_at_an_end =
            scheme.ends == Ends::Local && costs.fs_open + costs.nt_match.half() * 5 >= Score(0);
        let is_plainly_dear = halves.iter().all(|&half| best_fsinit <= half + costs.fs_extend);

        Weights {
            unit,
            symbols: TripletTable::new(symbols),
            past_end: count as u8,
            gap_open: weight(costs.gap_open),
            fs_open: weight(fs_open),
            overhang: weight(overhang),
            cut: -weight(costs.gap_extend),
            best_half_letter: weight(costs.nt_match.half()),
            best_potential: potential.iter().copied().fold(0, i64::max),
            potential,
            unpaired_loss: least_potential - weight(overhang),
            worst_substitution: [&in_frame, &shifted, &half_letter]
                .iter()
                .flat_map(|table| &table.values)
                .fold(0, |worst, &value| worst.max(-i64::from(value))),
            frameshifts_too_cheap: scheme.frameshifts
                && (pays_at_an_end || (!is_plainly_dear && fsinit_can_beat_fsext(&scheme))),
            in_frame,
            shifted,
            half_letter,
            scheme,
        }
    }

    /// The most that an FSinit codon adds.
    pub(super) fn best_fsinit(&self) -> i64 {
        self.fs_open + 3 * self.best_half_letter
    }

    /// The most that an FSinit codon adds if it is alone between two shifted runs, or between a run and a corner. That
    /// codon has a gap, so it has at most two pairs.
    pub(super) fn lone_fsinit(&self) -> i64 {
        self.best_fsinit() - self.best_half_letter
    }

    /// The most that an FSinit codon or the opening of a gap adds.
    pub(super) fn opening(&self) -> i64 {
        self.gap_open.max(self.best_fsinit())
    }

    /// The most that an [`opening`](Self::opening) and one more FSinit codon add together.
    pub(super) fn two_openings(&self) -> i64 {
        self.opening() + self.best_fsinit()
    }

    /// The most that a codon cut by an open end adds.
    pub(super) fn best_cut(&self) -> i64 {
        self.cut + 2 * self.best_half_letter
    }

    /// The least weight at which an alignment of this many codons has this score.
    pub(super) fn weight(&self, score: Score, codons: usize) -> i64 {
        -(self.scheme.costs.gap_extend * codons - score).0.div_euclid(self.unit)
    }

    /// The score of an alignment of this weight and this many codons.
    pub(super) fn score(&self, weight: i64, codons: usize) -> Score {
        Score(weight * self.unit) + self.scheme.costs.gap_extend * codons
    }
}

/// Gives each triplet a symbol, numbering the unambiguous triplets first. Triplets share a symbol if they have the same
/// amino acid and, if `letters_matter`, the same [`LETTERS`]. Returns the symbol at each triplet index, and an example
/// triplet for each symbol.
fn group_triplets(scheme: &Scheme, letters_matter: bool) -> (Box<[u8; 4096]>, Vec<[u8; 3]>) {
    let (mut symbols, mut examples) = (Box::new([0; 4096]), Vec::new());
    let mut known = vec![[None; 128]; LETTERS.len().pow(3)];
    let valid =
        (0..4096_usize).filter(|index| [0xf00, 0x0f0, 0x00f].iter().all(|position| index & position != 0));
    for index in valid.clone().filter(|index| index.count_ones() == 3).chain(valid) {
        let triplet = triplet_at(index);
        let letters =
            triplet.iter().fold(0, |key, &letter| key * LETTERS.len() + usize::from(letter_symbol(letter)));
        let symbol =
            &mut known[letters * usize::from(letters_matter)][usize::from(scheme.code.translate(&triplet))];
        symbols[index] = *symbol.get_or_insert_with(|| {
            examples.push(triplet);
            u8::try_from(examples.len()).expect("no code has 255 kinds of triplet") - 1
        });
    }
    (symbols, examples)
}

fn fsinit_can_beat_fsext(scheme: &Scheme) -> bool {
    let (_, triplets) = group_triplets(scheme, true);
    triplets.iter().enumerate().any(|(index, x)| {
        triplets[index..].iter().any(|y| {
            let letters: Score = (0..3).map(|position| scheme.nucleotides(x[position], y[position])).sum();
            scheme.costs.fs_open + letters.half() > scheme.triplets(x, y).half() + scheme.costs.fs_extend
        })
    })
}

fn gcd(x: i64, y: i64) -> i64 {
    if y == 0 { x } else { gcd(y, x % y) }
}
