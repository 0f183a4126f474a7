//! Random schemes and pairs. A failure prints the command that repeats it.

use std::fmt;

use fastrand::Rng;

use crate::alignment::{Alignment, Side};
use crate::engine::{Exact, Goal, Pruning, SimdLevel, Solution, Weights};
use crate::scoring::{Ends, Matrix, Scheme, Score};
use crate::seq::Cds;
use crate::testing::{paper_scheme, random_bases};

/// A scheme with these costs, in hundredths: gap open and extend, frameshift open and extend, and codon mismatch.
pub fn scheme_with(costs: [i64; 5]) -> Scheme {
    let mut scheme = paper_scheme();
    let target = &mut scheme.costs;
    [target.gap_open, target.gap_extend, target.fs_open, target.fs_extend, target.codon_mismatch] =
        costs.map(|cost| Score::hundredths(-cost));
    scheme
}

/// A random scheme, with costs from zero to prohibitive. About a third of the schemes need the automaton.
pub fn any_scheme(rng: &mut Rng) -> Scheme {
    let choices: [&[i64]; 5] = [
        &[0, 200, 500, 1100, 1100, 3000],
        &[0, 20, 100, 100, 100, 1500],
        &[0, 100, 450, 600, 1000, 1000, 1200, 3000, 3000],
        &[0, 20, 100, 200],
        &[0, 0, 0, 33, 400],
    ];
    let mut scheme = scheme_with(choices.map(|costs| costs[rng.usize(..costs.len())]));
    if rng.u8(..5) == 0 {
        scheme.matrix = Matrix::built_in(rng.choice(Matrix::names().collect::<Vec<_>>()).unwrap()).unwrap();
        scheme.costs.nt_match = Score::whole(rng.i64(0..4));
        scheme.costs.nt_mismatch = Score::whole(rng.i64(-3..=0));
    }
    scheme.ends = [Ends::Global, Ends::Global, Ends::Free, Ends::Local, Ends::Local][rng.usize(..5)];
    scheme.frameshifts = rng.u8(..8) > 0;
    scheme
}

/// Two sequences, each in its frame.
pub struct Pair {
    pub bases: [Vec<u8>; 2],
    pub frames: [usize; 2],
}

impl Pair {
    pub fn new(a: &[u8], b: &[u8]) -> Pair {
        Pair { bases: [a.to_vec(), b.to_vec()], frames: [1, 1] }
    }

    /// A random pair. The sequences are unrelated, repetitive, or related by substitutions, indels of any length, runs
    /// of N, truncation and flanks.
    pub fn random(rng: &mut Rng, length: usize) -> Pair {
        let a = match rng.u8(..6) {
            0 => {
                let period = rng.usize(1..13);
                random_bases(rng, b"ACGT", period).into_iter().cycle().take(length).collect()
            }
            1 => random_bases(rng, b"AAAG", length),
            _ => random_bases(rng, b"ACGT", length),
        };
        let substitutions = [0, 2, 10, 30, 100][rng.usize(..5)];
        let mutate = |base: &u8| if rng.u8(..100) < substitutions { b"ACGTR"[rng.usize(..5)] } else { *base };
        let mut b: Vec<u8> = a.iter().map(mutate).collect();
        for _ in 0..rng.usize(..6) {
            let longest = [3, 9, length / 2 + 1][rng.usize(..3)];
            let size = rng.usize(1..=longest).next_multiple_of([1, 3][rng.usize(..2)]);
            let start = [0, b.len().saturating_sub(size), rng.usize(..=b.len()), rng.usize(..=b.len())]
                [rng.usize(..4)];
            let span = start..b.len().min(start + size);
            match rng.u8(..5) {
                0 => b[span].fill(b'N'),
                1 | 2 => drop(b.drain(span)),
                _ => drop(b.splice(start..start, random_bases(rng, b"ACGT", size))),
            }
        }
        if rng.u8(..5) == 0 {
            let [before, after] =
                [rng.usize(..=length), rng.usize(..=length)].map(|length| random_bases(rng, b"ACGT", length));
            b = [&before, &b[rng.usize(..=b.len() / 2)..], &after].concat();
        }
        let frames = [(); 2].map(|()| if rng.u8(..4) == 0 { rng.usize(2..=3) } else { 1 });
        let pair = Pair { bases: [a, b], frames };
        if rng.bool() { pair.swapped() } else { pair }
    }

    pub fn swapped(&self) -> Pair {
        Pair {
            bases: [self.bases[1].clone(), self.bases[0].clone()],
            frames: [self.frames[1], self.frames[0]],
        }
    }

    pub fn cds(&self) -> [Cds<'_>; 2] {
        [0, 1].map(|side| Cds::new(&self.bases[side], self.frames[side]))
    }

    pub fn solve(&self, weights: &Weights, level: SimdLevel, pruning: Pruning, goal: Goal) -> Solution {
        Exact::new(level, pruning).align(weights, self.cds(), goal, None).unwrap().unwrap()
    }

    /// The alignment of a solution, after checking that it is whole and has the score claimed.
    pub fn checked(&self, solution: &Solution, scheme: &Scheme) -> Alignment<'_> {
        let alignment = Alignment { cds: self.cds(), path: solution.path.clone().unwrap() };
        for (side, bases) in Side::BOTH.into_iter().zip(&self.bases) {
            assert_eq!(alignment.path.columns_of(side).len(), bases.len(), "{}", Repeat(self, scheme));
        }
        assert_eq!(alignment.score(scheme), solution.score, "{}", Repeat(self, scheme));
        alignment
    }
}

/// A test case that prints as the shell command that repeats it.
pub struct Repeat<'a>(pub &'a Pair, pub &'a Scheme);

impl fmt::Display for Repeat<'_> {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let (Repeat(pair, scheme), costs) = (self, self.1.costs);
        let [a, b] = pair.bases.each_ref().map(|bases| String::from_utf8_lossy(bases));
        write!(
            out,
            "printf '>a\\n{a}\\n>b\\n{b}\\n' | fsepsa align - --frame {},{}",
            pair.frames[0], pair.frames[1]
        )?;
        write!(out, " --gap-open {} --gap-extend {}", costs.gap_open, costs.gap_extend)?;
        write!(out, " --fs-open {} --fs-extend {}", costs.fs_open, costs.fs_extend)?;
        write!(out, " --nt-match {} --nt-mismatch {}", costs.nt_match, costs.nt_mismatch)?;
        write!(out, " --codon-mismatch {} --matrix {}", costs.codon_mismatch, scheme.matrix.name)?;
        write!(out, " --ends {}", format!("{:?}", scheme.ends).to_lowercase())?;
        write!(out, "{}", if scheme.frameshifts { "" } else { " --no-frameshifts" })
    }
}
