//! Classifies each change from one codon to another as synonymous (silent) or not, under a genetic code.

use std::sync::OnceLock;

use crate::seq::nucleotide::{base_set, spelled};
use crate::seq::{GeneticCode, STOP};

/// A codon's bases.
pub fn digits(codon: usize) -> [usize; 3] {
    [codon >> 4, codon >> 2 & 3, codon & 3]
}

fn with_base(codon: usize, position: usize, base: usize) -> usize {
    codon ^ (digits(codon)[position] ^ base) << (4 - 2 * position)
}

pub fn is_transition([x, y]: [usize; 2]) -> bool {
    x ^ y == 1
}

/// A kind of site at which selection treats all changes alike.
#[derive(Clone, Copy)]
pub enum Degeneracy {
    /// No change is silent.
    None,
    /// Every change is silent.
    Fourfold,
}

/// A change of one base between two sense codons.
pub struct Step {
    pub from: usize,
    pub to: usize,
    /// The base before and after the change.
    pub bases: [usize; 2],
    pub is_silent: bool,
}

/// The numbers of transitions and of transversions, first for silent changes and then for nonsynonymous
/// changes.
pub type Differences = [[f64; 2]; 2];

pub struct CodonTable {
    residues: [u8; 64],
    steps: Vec<Step>,
    /// For each position of each codon, how many of its changes are silent.
    silent_steps: [[u8; 3]; 64],
    differences: Vec<Differences>,
}

impl CodonTable {
    /// The table for a genetic code. It is built once and then cached.
    pub fn of(code: &GeneticCode) -> &'static CodonTable {
        static BY_CODE: [OnceLock<Box<CodonTable>>; 256] = [const { OnceLock::new() }; 256];
        BY_CODE[usize::from(code.id)].get_or_init(|| Box::new(CodonTable::new(code)))
    }

    fn new(code: &GeneticCode) -> CodonTable {
        let residues = std::array::from_fn(|codon| code.translate(&spelled(codon)));
        let (mut steps, mut silent_steps) = (Vec::new(), [[0; 3]; 64]);
        for (from, position, base) in (0..64 * 12).map(|number| (number / 12, number / 4 % 3, number % 4)) {
            let to = with_base(from, position, base);
            if to != from && residues[from] != STOP && residues[to] != STOP {
                let is_silent = residues[from] == residues[to];
                silent_steps[from][position] += u8::from(is_silent);
                steps.push(Step { from, to, bases: [digits(from)[position], base], is_silent });
            }
        }
        let differences =
            (0..64 * 64).map(|number| over_pathways(&residues, [number / 64, number % 64])).collect();
        CodonTable { residues, steps, silent_steps, differences }
    }

    /// The number of a sense codon of definite letters.
    #[inline]
    pub fn number(&self, triplet: &[u8]) -> Option<usize> {
        let sets = [0, 1, 2].map(|position| base_set(triplet[position]));
        let number = sets.iter().fold(0, |number, set| 4 * number + set.trailing_zeros() as usize % 4);
        (sets.iter().all(|set| set.is_power_of_two()) && self.residues[number] != STOP).then_some(number)
    }

    pub fn is_sense(&self, codon: usize) -> bool {
        self.residues[codon] != STOP
    }

    pub fn steps(&self) -> &[Step] {
        &self.steps
    }

    /// The kind of site that both codons have at a position, if they agree. Fourfold sites count only within one
    /// amino acid.
    pub fn degeneracy(&self, [x, y]: [usize; 2], position: usize) -> Option<Degeneracy> {
        match [self.silent_steps[x][position], self.silent_steps[y][position]] {
            [0, 0] => Some(Degeneracy::None),
            [3, 3] if position == 2 && self.residues[x] == self.residues[y] => Some(Degeneracy::Fourfold),
            _ => None,
        }
    }

    pub fn differences(&self, [x, y]: [usize; 2]) -> &Differences {
        &self.differences[64 * x + y]
    }
}

/// The differences between two codons, averaged over all mutational pathways that avoid a stop codon. If
/// every pathway passes a stop, all differences count as nonsynonymous, with 0.5 transitions.
fn over_pathways(residues: &[u8; 64], [from, to]: [usize; 2]) -> Differences {
    let along = |order: &[usize; 3]| {
        let (mut codon, mut found) = (from, Differences::default());
        for &position in order.iter().filter(|&&position| digits(from)[position] != digits(to)[position]) {
            let bases = [from, to].map(|codon| digits(codon)[position]);
            let next = Some(with_base(codon, position, bases[1])).filter(|&next| residues[next] != STOP)?;
            found[usize::from(residues[codon] != residues[next])][usize::from(!is_transition(bases))] += 1.0;
            codon = next;
        }
        Some(found)
    };
    let orders = [[0, 1, 2], [0, 2, 1], [1, 0, 2], [1, 2, 0], [2, 0, 1], [2, 1, 0]];
    let pathways: Vec<_> = orders.iter().filter_map(along).collect();
    if pathways.is_empty() {
        let differing = (0..3).filter(|&position| digits(from)[position] != digits(to)[position]).count();
        return [[0.0; 2], [0.5, differing as f64 - 0.5]];
    }
    let mean = |kind: usize, step: usize| {
        pathways.iter().map(|found| found[kind][step]).sum::<f64>() / pathways.len() as f64
    };
    [0, 1].map(|kind| [mean(kind, 0), mean(kind, 1)])
}
