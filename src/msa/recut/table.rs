//! Cuts a sequence into codons again, against the profile of its aligned neighbours. That puts each broken
//! codon in its best place, and finds frameshifts that no single partner showed.

use std::ops::Range;

use crate::msa::codon::{Codon, ending_in, letters, number, shaped, starting_with};
use crate::msa::cut::{Priors, STOP_COST};
use crate::msa::group::{Group, Member};
use crate::msa::model::Model;
use crate::msa::profile::Profile;
use crate::msa::{Method, band};
use crate::seq::STOP;
use crate::seq::nucleotide::base_set;

/// Weights are multiples of this, so that a weight's low bits can hold the number of the step that gave it.
const STEPS: i32 = 16;
const UNREACHABLE: i32 = i32::MIN / 2;
/// The cap on a codon's odds, so that stops which a clade shares in the wrong frame do not outweigh their cost.
const BEST_ODDS: f32 = 60.0;
/// Costs in nats. `EXTENSION` is for each further codon of a gap. `FLANK` is for an overhang of the sequence or of the
/// profile, and `BOTH_FLANKS` is for an overhang of both. `SHARED_BREAK` is the discount on a broken codon where all
/// neighbours have one too.
const EXTENSION: f32 = 0.2;
const FLANK: f32 = 2.0;
const BOTH_FLANKS: f32 = 7.0;
const SHARED_BREAK: f32 = 4.0;
/// The number of a triplet, or of a base, that is ambiguous.
const AMBIGUOUS: usize = 64;

/// The states of a cell. `ANY` is the best of all states. `DELETED[n]` is in a deletion that began after `n`
/// nucleotides of a codon. `INSERTED` is in an insertion.
const ANY: usize = 0;
const DELETED: [usize; 3] = [1, 2, 3];
const INSERTED: usize = 4;
/// The steps that lead to each state. A step has the shape of the codon that it adds (a dot for each nucleotide), the
/// number of columns that it passes, and the previous state. One further step to `ANY`, not listed, starts the
/// alignment.
const WAYS: [&[(&str, usize, usize)]; 5] = [
    &[
        ("!!.", 1, DELETED[1]),
        ("!..", 1, DELETED[2]),
        ("!!.", 1, DELETED[0]),
        ("!..", 1, DELETED[0]),
        ("", 0, INSERTED),
        ("", 0, DELETED[1]),
        ("", 0, DELETED[2]),
        (".!.", 1, ANY),
        ("!!.", 1, ANY),
        ("!..", 1, ANY),
        ("", 0, DELETED[0]),
        ("...", 1, ANY),
    ],
    &[("", 1, ANY), ("", 1, DELETED[0])],
    &[(".!!", 1, ANY), ("", 1, DELETED[1])],
    &[("..!", 1, ANY), ("", 1, DELETED[2])],
    &[(".!!", 0, ANY), ("..!", 0, ANY), ("...", 0, ANY), ("...", 0, INSERTED)],
];

fn weight(nats: f32) -> i32 {
    (nats * 16.0) as i32 * STEPS
}

/// Converts odds to a log-odds weight. A float's bits, read as an integer, give its logarithm to within a few
/// hundredths of a nat.
fn weight_of(odds: f32) -> i32 {
    weight((odds.to_bits() as i32 - 0x3f7a_7000) as f32 * (std::f32::consts::LN_2 / 8_388_608.0))
}

#[inline(always)]
fn best<const N: usize>(weights: [i32; N]) -> i32 {
    (0..N).fold(UNREACHABLE, |best, step| best.max(weights[step] + step as i32))
}

/// The weights of one column.
struct ColumnWeights {
    codons: [i32; AMBIGUOUS + 1],
    /// The weight of each base at each position of a broken codon.
    bases: [[i32; 5]; 3],
    open: i32,
    extend: i32,
    breaking: i32,
    /// Whether the column has only broken codons, as the column of a frameshifting insertion does.
    is_inserted: bool,
}

impl ColumnWeights {
    fn new(profile: &Profile, index: usize, model: &Model, priors: &Priors) -> ColumnWeights {
        let column = profile.columns[index];
        let odds =
            profile.odds_beside(index, &model.odds).map(|odds| odds.min(BEST_ODDS) * column.filled.sqrt());
        let mut bases = [[0.0; 4]; 3];
        for (number, odds) in odds.iter().enumerate() {
            (0..3).for_each(|place| bases[place][number >> (4 - 2 * place) & 3] += odds / 16.0);
        }
        let shared = SHARED_BREAK * column.broken.sqrt().sqrt();
        ColumnWeights {
            codons: std::array::from_fn(|number| odds.get(number).map_or(0, |&odds| weight_of(odds))),
            bases: bases
                .map(|odds| std::array::from_fn(|base| odds.get(base).map_or(0, |&odds| weight_of(odds)))),
            open: weight_of(gap_rate(model) + column.gaps[0] * column.gaps[0].sqrt()),
            extend: weight_of(1.0 - EXTENSION * column.filled),
            breaking: weight(shared - priors.breaking),
            is_inserted: column.broken >= 0.999 * column.filled,
        }
    }
}

fn gap_rate(model: &Model) -> f32 {
    (0.0005 + 0.01 * model.missense) as f32
}

struct CutTable<'a> {
    bases: &'a [u8],
    sites: Vec<ColumnWeights>,
    /// For each number of nucleotides passed, the range of numbers of columns passed that is filled.
    band: Vec<Range<usize>>,
    /// For each number of nucleotides passed, the cost of a stop codon that ends there, or 0.
    stops: Vec<i32>,
    open: i32,
    priors: Priors,
}

impl CutTable<'_> {
    /// The numbers of the last two bases among the first `passed`. An ambiguous or missing base is 4.
    fn last_bases(&self, passed: usize) -> [usize; 2] {
        let set = |back: usize| passed.checked_sub(back).map_or(0, |at| base_set(self.bases[at]));
        [2, 1].map(set).map(|set| if set.is_power_of_two() { set.trailing_zeros() as usize } else { 4 })
    }

    /// The steps taken to each cell, row by row, and the cell in which the best alignment ends.
    fn fill(&self) -> (Vec<Vec<[u8; 5]>>, [usize; 2]) {
        let (length, width) = (self.bases.len(), self.sites.len());
        // The cumulative cost of the stops in each frame. In a flank, stops cost half.
        let mut stops = self.stops.clone();
        (3..=length).for_each(|passed| stops[passed] += stops[passed - 3]);
        let (flank, both_flanks) = (weight(-FLANK), weight(-BOTH_FLANKS));
        let (extend, breaking) = (weight(-EXTENSION), weight(-self.priors.breaking));
        let mut rows = [(); 4].map(|()| vec![[UNREACHABLE; 5]; width + 2]);
        let (mut steps, mut ending) = (Vec::with_capacity(length + 1), (UNREACHABLE, [0, 0]));
        for (passed, columns) in self.band.iter().enumerate() {
            rows.rotate_right(1);
            let [row, one_back, two_back, three_back] = &mut rows;
            row[columns.start] = [UNREACHABLE; 5];
            let triplet = self.bases[..passed].last_chunk().and_then(number).unwrap_or(AMBIGUOUS);
            let ([before, last], stop, left) = (self.last_bases(passed), self.stops[passed], length - passed);
            let start = stops[passed] / (2 * STEPS) * STEPS
                + if passed % 3 == 0 { 0 } else { weight(-self.priors.late_start) };
            let end = (stops[length - left % 3] - stops[passed]) / (2 * STEPS) * STEPS
                - if left % 3 == 0 { 0 } else { weight(0.5) };
            let outside = |nucleotides: usize, columns: usize| match (nucleotides < 3, columns == 0) {
                (true, true) => 0,
                (false, false) => both_flanks,
                _ => flank,
            };
            let fill_cell = |column: usize| {
                // Cells are stored one index to the right, so index `column` holds the cell to the left.
                let (site, here) = (&self.sites[column.max(1) - 1], column + 1);
                let ([first, second, third], broken) = (&site.bases, site.breaking);
                let (left_cell, one, two) = (row[column], one_back[column], two_back[column]);
                let broken_open = if site.is_inserted { UNREACHABLE / 2 } else { broken };
                let deleted = [
                    best([left_cell[ANY] + site.open, left_cell[DELETED[0]] + site.extend]),
                    best([one[ANY] + broken_open + first[last], left_cell[DELETED[1]] + site.extend]),
                    best([
                        two[ANY] + broken_open + first[before] + second[last],
                        left_cell[DELETED[2]] + site.extend,
                    ]),
                ];
                let inserting = if site.is_inserted { broken } else { breaking };
                let inserted = best([
                    one_back[here][ANY] + inserting,
                    two_back[here][ANY] + inserting,
                    three_back[here][ANY] + self.open + stop,
                    three_back[here][INSERTED] + extend + stop,
                ]);
                let (last_one, last_two) = (third[last], second[before] + third[last]);
                let any = best([
                    one[DELETED[1]] + last_one,
                    two[DELETED[2]] + last_two,
                    one[DELETED[0]] + last_one + breaking - self.open,
                    two[DELETED[0]] + last_two + breaking - self.open,
                    inserted & -STEPS,
                    deleted[1] & -STEPS,
                    deleted[2] & -STEPS,
                    two[ANY] + broken + first[before] + third[last],
                    one[ANY] + broken + last_one,
                    two[ANY] + broken + last_two,
                    deleted[0] & -STEPS,
                    three_back[column][ANY] + site.codons[triplet] + stop,
                    start + outside(passed, column),
                ]);
                let cell = [any, deleted[0], deleted[1], deleted[2], inserted];
                row[here] = cell.map(|weight| weight & -STEPS);
                let ended = row[here][ANY] + end + outside(left, width - column);
                ending = if ended >= ending.0 { (ended, [passed, column]) } else { ending };
                cell.map(|weight| (weight & (STEPS - 1)) as u8)
            };
            steps.push(columns.clone().map(fill_cell).collect());
        }
        (steps, ending.1)
    }

    fn best_codons(&self) -> Vec<Codon> {
        let (steps, [mut passed, mut column]) = self.fill();
        let mut codons: Vec<_> = self.bases[passed..].chunks(3).rev().map(starting_with).collect();
        let mut state = ANY;
        while let Some(&(shape, columns, before)) =
            WAYS[state].get(usize::from(steps[passed][column - self.band[passed].start][state]))
        {
            (passed, column, state) = (passed - shape.matches('.').count(), column - columns, before);
            codons.extend((!shape.is_empty()).then(|| shaped(shape, &self.bases[passed..])));
        }
        codons.extend(self.bases[..passed].rchunks(3).map(ending_in));
        codons.reverse();
        codons
    }
}

/// Cuts one member of an alignment into codons again, against the profile of its `neighbours`.
pub fn against(own: &Member, mut neighbours: Group, codons: &[Vec<Codon>], method: &Method) -> Vec<Codon> {
    let kept = neighbours.compact();
    let (profile, old) = (Profile::new(&neighbours, codons), &codons[own.index]);
    let shared = |(index, &column): (usize, &u32)| Some([index, kept[column as usize]? as usize]);
    let guide: Vec<_> = own.columns.iter().enumerate().filter_map(shared).collect();
    if guide.is_empty() {
        return old.clone();
    }
    let numbers = |&[index, column]: &[usize; 2]| Some([number(&old[index])?, profile.commonest(column)?]);
    let model = method.models.fitting(guide.iter().filter_map(numbers), 0);
    let reach = (2.0 + 20.0 * model.missense) as usize;
    let by_codon = band::around(&guide, [old.len(), neighbours.width], reach);
    let by_base = by_codon
        .iter()
        .zip(old)
        .flat_map(|(columns, codon)| letters(std::slice::from_ref(codon)).map(move |_| columns));

    let bases: Vec<_> = letters(old).collect();
    let (priors, stop) = (Priors::new(&bases, method.code()), weight(-STOP_COST));
    let is_stop = |passed: usize| {
        passed + 3 <= bases.len()
            && bases[..passed].last_chunk::<3>().is_some_and(|codon| method.code().translate(codon) == STOP)
    };
    // A profile gives fewer chance matches than a single partner does, so a broken codon can cost less here.
    let priors = Priors { breaking: priors.breaking - 2.0, ..priors };
    let table = CutTable {
        bases: &bases,
        sites: (0..neighbours.width)
            .map(|index| ColumnWeights::new(&profile, index, model, &priors))
            .collect(),
        band: by_base.chain(by_codon.last()).map(|columns| columns.start..columns.end + 1).collect(),
        stops: (0..=bases.len()).map(|passed| if is_stop(passed) { stop } else { 0 }).collect(),
        open: weight_of(gap_rate(model)),
        priors,
    };
    table.best_codons()
}
