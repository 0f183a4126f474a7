//! The log-odds of a pair of nucleotides at a given divergence, in hundredths of a nat.
//!
//! The frame of one sequence, called the *reader*, is trusted. The reader's codon mutates with a bias to transitions.
//! The mutation survives selection if it is silent or, less often, if the new amino acid is similar. A codon's odds are
//! split over its three columns by the chain rule. Each column then needs only the letters before it, so a gap may fall
//! anywhere. If the reader is a protein, each of its codons stands for all the codons of that amino acid.

use std::sync::{LazyLock, OnceLock};

use crate::engine::SimdLevel;
use crate::engine::vector::SplitTable;
use crate::scoring::{Mutation, Preset};
use crate::seq::nucleotide::{LETTERS, differs, letter_symbol, spelled, triplet_at};
use crate::seq::{GeneticCode, STOP, TripletTable};

/// One nat.
pub const NAT: i32 = 100;

/// The share of mutations that survive selection: those to a stop, and those to an amino acid that the matrix scores 0.
const LASTING_STOPS: f64 = 0.003;
const LASTING_MISSENSE: f64 = 0.1;
/// Distant pairs tend to be under weaker constraint. Beyond the mutation time `LEEWAY_FROM`, the surviving shares
/// therefore grow, by a factor of up to `MOST_LEEWAY`. Tuned on the simulation's first seed.
const LEEWAY_FROM: f64 = 0.4;
const MOST_LEEWAY: f64 = 1.5;
/// The nats in one unit of the matrix.
const MATRIX_UNIT: f64 = 0.4;
/// The number of rungs of the [`Ladder`]: the divergences that have their own table of odds.
pub const RUNGS: usize = 17;

/// The symbol of an ambiguous letter, which stands for any base.
const ANY: usize = 4;
/// A context is a nucleotide of the reader together with its codon, so each of the 64 codons has three contexts. The
/// contexts from `LONE` on are for letters outside any codon.
const LONE: u8 = 3 * 64;
/// A history is a letter together with the two letters before it. The unambiguous histories are numbered first, in base
/// 4.
pub const DEFINITE_HISTORIES: u8 = 64;
/// The log-odds of a letter of the other sequence, by its history.
type OddsRow = [i16; 192];

fn history([x, y, z]: [usize; 3]) -> usize {
    if x | y | z < ANY { 16 * x + 4 * y + z } else { usize::from(DEFINITE_HISTORIES) + 25 * x + 5 * y + z }
}

static HISTORIES: LazyLock<TripletTable> = LazyLock::new(|| {
    let of_index = |index| history(triplet_at(index).map(|letter| letter_symbol(letter).into())) as u8;
    TripletTable::new(Box::new(std::array::from_fn(of_index)))
});

pub fn nats(value: f64) -> i32 {
    (value * f64::from(NAT)).round() as i32
}

/// Replaces each codon with an unambiguous codon for the same amino acid.
fn with_definite_codons(bases: &[u8], code: &GeneticCode) -> Vec<u8> {
    let mut examples = [*b"NNN"; 256];
    (0..64).map(spelled).for_each(|codon| examples[usize::from(code.translate(&codon))] = codon);
    code.translate_all(bases).flat_map(|residue| examples[usize::from(residue)]).collect()
}

/// Two sequences, encoded as indices into the table of odds.
pub struct Symbols {
    /// The context of each nucleotide of the reader. A context includes the codon only if the codon is whole and
    /// unambiguous.
    pub contexts: Vec<u8>,
    /// The history of each letter of the other sequence.
    pub histories: Vec<u8>,
}

impl Symbols {
    /// `head` is the number of the reader's nucleotides before its first whole codon, if that is known.
    pub fn new([reader, other]: [&[u8]; 2], head: Option<usize>, code: &GeneticCode) -> Symbols {
        let mut contexts: Vec<_> = reader.iter().map(|&letter| LONE + letter_symbol(letter)).collect();
        let head = head.unwrap_or(usize::MAX).min(reader.len());
        let definite = code.has_residues.then(|| with_definite_codons(&reader[head..], code));
        let numbers = HISTORIES.at_each_position(definite.as_deref().unwrap_or(&reader[head..]), 0);
        for (codon, &[number, ..]) in
            contexts[head..].as_chunks_mut().0.iter_mut().zip(numbers.as_chunks::<3>().0)
        {
            if number < DEFINITE_HISTORIES {
                *codon = [0, 1, 2].map(|phase| 3 * number + phase);
            }
        }
        let mut histories = HISTORIES.at_each_position(&[b"NN", other].concat(), 0);
        histories.truncate(other.len());
        Symbols { contexts, histories }
    }
}

/// The weights at one divergence.
pub struct Odds {
    /// The share of nucleotides that differ.
    pub divergence: f64,
    /// A row of log-odds for each context of the reader.
    rows: Vec<OddsRow>,
    /// The same rows for unambiguous histories only, laid out for vector lookups.
    pub bytes: Vec<SplitTable>,
}

impl Odds {
    #[inline]
    pub fn log_odds(&self, context: u8, history: u8) -> i32 {
        self.rows[usize::from(context)][usize::from(history)].into()
    }
}

struct Rung {
    /// The time for which a neutral site has mutated.
    time: f64,
    divergence: f64,
    /// The part of the divergence that can be observed. If the reader is a protein, silent changes are hidden.
    shown: f64,
    odds: OnceLock<Odds>,
}

/// A ladder of [`Odds`], with rungs from nearly identical sequences to barely related sequences. Each rung is computed
/// when it is first needed.
pub struct Ladder {
    pub code: GeneticCode,
    /// The instruction set on which refinement runs.
    pub level: SimdLevel,
    model: OnceLock<(Model, Vec<Rung>)>,
}

impl Ladder {
    pub fn new(code: &GeneticCode, level: SimdLevel) -> Ladder {
        Ladder { code: code.clone(), level, model: OnceLock::new() }
    }

    /// The odds of the rung nearest to a true share of differing nucleotides.
    pub fn rung(&self, divergence: f64) -> &Odds {
        self.nearest(divergence, |rung| rung.divergence)
    }

    /// The odds of the rung nearest to an observed share of differing nucleotides.
    pub fn fitting(&self, shown: f64) -> &Odds {
        self.nearest(shown, |rung| rung.shown)
    }

    /// The number of the rung for a share of nucleotides that are seen to differ.
    pub fn number_fitting(&self, shown: f64) -> usize {
        self.number_nearest(shown, |rung| rung.shown)
    }

    /// A rung's share of differing nucleotides, and its substitution probabilities from each codon to each codon.
    pub fn codon_outcomes(&self, number: usize) -> (f64, [[f64; 64]; 64]) {
        let (model, rungs) = self.rungs();
        (rungs[number].divergence, std::array::from_fn(|old| model.outcomes(old, rungs[number].time)))
    }

    fn rungs(&self) -> &(Model, Vec<Rung>) {
        self.model.get_or_init(|| {
            let model = Model::new(&self.code);
            let rung = |time: f64| {
                let [divergence, shown] = model.divergence(time);
                Rung { time, divergence, shown, odds: OnceLock::new() }
            };
            let rungs = (0..RUNGS as i32).map(|step| rung(0.005 * 1.6_f64.powi(step))).collect();
            (model, rungs)
        })
    }

    fn number_nearest(&self, wanted: f64, share: impl Fn(&Rung) -> f64) -> usize {
        self.rungs().1.partition_point(|rung| share(rung) * 1.15 < wanted).min(RUNGS - 1)
    }

    fn nearest(&self, wanted: f64, share: impl Fn(&Rung) -> f64) -> &Odds {
        let (model, rungs) = self.rungs();
        let rung = &rungs[self.number_nearest(wanted, share)];
        rung.odds.get_or_init(|| {
            let rows = model.rows(rung.time);
            let bytes = rows.iter().map(|row| SplitTable::new(|history| row[history])).collect();
            Odds { divergence: rung.divergence, rows, bytes }
        })
    }
}

fn symbols(codon: usize) -> [usize; 3] {
    [4, 2, 0].map(|shift| codon >> shift & 3)
}

/// The probability of each new base, indexed by the XOR of its symbol with the old base's symbol.
fn mutation(time: f64) -> [f64; 4] {
    let Mutation { same, transition, transversion } = Mutation::after(time);
    [same, transversion, transition, transversion]
}

fn letters(codon: usize) -> [u8; 3] {
    symbols(codon).map(|symbol| LETTERS[symbol])
}

struct Model {
    /// For each old and new codon, the share of such mutations that survive selection.
    lasting: [[f64; 64]; 64],
    /// What is known of each codon of the reader: the codon itself, or an ambiguous codon if the reader is a protein.
    known: [[u8; 3]; 64],
}

impl Model {
    fn new(code: &GeneticCode) -> Model {
        let similarity = Preset::matrix();
        let amino_acids: [u8; 64] = std::array::from_fn(|codon| code.translate(&letters(codon)));
        let lasting = amino_acids.map(|old| {
            amino_acids.map(|new| match () {
                () if old == new => 1.0,
                () if old == STOP || new == STOP => LASTING_STOPS,
                () => LASTING_MISSENSE * (MATRIX_UNIT * similarity.score(old, new).to_f64()).exp(),
            })
        });
        let known =
            |codon| if code.has_residues { code.any_codon_of(amino_acids[codon]) } else { letters(codon) };
        Model { lasting, known: std::array::from_fn(known) }
    }

    /// The probability of each new codon, averaged over the codons that the reader cannot tell apart from `old`.
    fn outcomes(&self, old: usize, time: f64) -> [f64; 64] {
        let alike = (0..64).filter(|&other| self.known[other] == self.known[old]);
        let each = Vec::from_iter(alike.map(|other| self.descendants(other, time)));
        std::array::from_fn(|new| each.iter().map(|chances| chances[new]).sum::<f64>() / each.len() as f64)
    }

    /// The probability that codon `old` has become each codon after `time`.
    fn descendants(&self, old: usize, time: f64) -> [f64; 64] {
        let (mutation, leeway) = (mutation(time), (time / LEEWAY_FROM).clamp(1.0, MOST_LEEWAY));
        let weights: [f64; 64] = std::array::from_fn(|new| {
            (leeway * self.lasting[old][new]).min(1.0)
                * symbols(old ^ new).map(|bits| mutation[bits]).iter().product::<f64>()
        });
        let total: f64 = weights.iter().sum();
        weights.map(|weight| weight / total)
    }

    /// The expected share of nucleotides that differ, and the share that can be observed to differ.
    fn divergence(&self, time: f64) -> [f64; 2] {
        let mut differences = [0.0; 2];
        for old in 0..64 {
            for (new, chance) in self.descendants(old, time).into_iter().enumerate() {
                for (sum, own) in differences.iter_mut().zip([letters(old), self.known[old]]) {
                    *sum +=
                        chance * own.iter().zip(letters(new)).filter(|&(&x, y)| differs(x, y)).count() as f64;
                }
            }
        }
        differences.map(|sum| sum / (3.0 * 64.0))
    }

    fn rows(&self, time: f64) -> Vec<OddsRow> {
        let row = |odds: &dyn Fn([usize; 3]) -> f64| -> OddsRow {
            let mut row = [0; _];
            // An ambiguous letter keeps a log-odds of 0.
            for letters in (0..5 * 5 * 4).map(|number| [number / 20, number / 4 % 5, number % 4]) {
                row[history(letters)] = nats(odds(letters)) as i16;
            }
            row
        };
        let mut rows = Vec::new();
        for old in 0..64 {
            // The chance of each triplet, in which any letter may be ambiguous.
            let mut chances = [[[0.0; 5]; 5]; 5];
            for (new, chance) in self.outcomes(old, time).into_iter().enumerate() {
                for hidden in 0..8 {
                    let [x, y, z] = [0, 1, 2]
                        .map(|place| if hidden >> place & 1 == 1 { ANY } else { symbols(new)[place] });
                    chances[x][y][z] += chance;
                }
            }
            let (logs, chance) = (chances.map(|plane| plane.map(|line| line.map(f64::ln))), 0.25_f64.ln());
            rows.push(row(&|[_, _, x]| logs[x][ANY][ANY] - chance));
            rows.push(row(&|[_, x, y]| logs[x][y][ANY] - logs[x][ANY][ANY] - chance));
            rows.push(row(&|[x, y, z]| logs[x][y][z] - logs[x][y][ANY] - chance));
        }
        let [divergence, _] = self.divergence(time);
        let alone = [1.0 - divergence, divergence / 4.0, divergence / 2.0, divergence / 4.0]
            .map(|chance| (4.0 * chance).ln());
        rows.extend((0..ANY).map(|old| row(&|[_, _, new]| alone[old ^ new])));
        rows.push([0; _]);
        rows
    }
}
