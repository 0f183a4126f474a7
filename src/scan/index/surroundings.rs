//! The residues around each word of a table, kept beside it. Most words are shared by chance, and these show it
//! without a look into the proteins, which would miss the cache.

use super::proteins::{BETWEEN, Proteins};

/// A stretch has so many residues before its word, and this many in all.
const BEFORE: usize = 5;
pub const LENGTH: usize = 16;
/// Every word has so many letters, which need not be kept.
const SHARED: usize = 4;
const KEPT: usize = LENGTH - SHARED;
const BITS: usize = 5;
/// No pair costs more, so that a stop or an end does not lose a seed.
const WORST: i8 = -4;

/// The stretch around a word, and nothing that matches beyond an end: the word's first letters, and the rest.
#[inline]
fn stretch(residues: &[u8], place: usize) -> ([u8; SHARED], [u8; KEPT]) {
    let whole: [u8; LENGTH] = match place
        .checked_sub(BEFORE)
        .and_then(|start| residues[start..].first_chunk())
    {
        Some(&whole) => whole,
        None => std::array::from_fn(|index| {
            (place + index).checked_sub(BEFORE).and_then(|at| residues.get(at)).copied().unwrap_or(BETWEEN)
        }),
    };
    let rest = std::array::from_fn(|index| whole[if index < BEFORE { index } else { index + SHARED }]);
    (std::array::from_fn(|index| whole[BEFORE + index]), rest)
}

pub struct Surroundings {
    /// One for each of the table's places, in its order.
    pub packed: Vec<u64>,
    scores: [[i8; 32]; 32],
}

impl Surroundings {
    pub fn new(proteins: &Proteins, places: &[u32]) -> Surroundings {
        let pack = |&place: &u32| {
            let (_, rest) = stretch(&proteins.residues, place as usize);
            rest.iter().rev().fold(0, |packed, &rank| packed << BITS | u64::from(rank))
        };
        let scores =
            std::array::from_fn(|x| std::array::from_fn(|y| proteins.score(x as u8, y as u8).max(WORST)));
        Surroundings { packed: places.iter().map(pack).collect(), scores }
    }

    /// What the stretch around a query's word scores against a packed one of the same word.
    #[inline]
    pub fn scorer(&self, query: &[u8], place: usize) -> impl Fn(u64) -> i32 {
        let (word, rest) = stretch(query, place);
        let row = |rank: u8| &self.scores[usize::from(rank % 32)];
        let of_word: i32 = word.iter().map(|&rank| i32::from(row(rank)[usize::from(rank % 32)])).sum();
        move |packed| {
            let mut sum = of_word;
            for (index, &rank) in rest.iter().enumerate() {
                sum += i32::from(row(rank)[(packed >> (BITS * index)) as usize % 32]);
            }
            sum
        }
    }
}
