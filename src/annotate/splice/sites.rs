//! What the letters at an intron's ends say of it. Scores are log odds in quarters of a bit.

use std::sync::LazyLock;

use crate::seq::nucleotide::letter_symbol;

/// The pairs of ends that the spliceosomes take.
const PROPER: [[[u8; 2]; 2]; 3] = [[*b"GT", *b"AG"], [*b"GC", *b"AG"], [*b"AT", *b"AC"]];
/// What an end scores that is no splice site. An insertion has two.
pub const NO_SITE: i32 = -44;
/// The two letters themselves are 4 bits. One intron in a hundred starts with GC, and one in a thousand is AT-AC.
const USUAL: i32 = 16;
const GC_DONOR: i32 = USUAL - 26;
const MINOR: i32 = USUAL - 20;

/// The percentages of A, C, G and T at each distance from the intron's first letter, and from the next exon's: the
/// textbook consensus, flattened so that it suits plants and fungi too.
const DONOR: [(isize, [u8; 4]); 7] = [
    (-3, [33, 33, 20, 14]),
    (-2, [56, 13, 13, 18]),
    (-1, [12, 6, 72, 10]),
    (2, [58, 5, 30, 7]),
    (3, [62, 11, 11, 16]),
    (4, [11, 7, 71, 11]),
    (5, [17, 15, 18, 50]),
];
const ACCEPTOR: [(isize, [u8; 4]); 3] = [(-3, [7, 62, 1, 30]), (0, [26, 14, 48, 12]), (1, [24, 19, 21, 36])];
const TRACT: [u8; 4] = [14, 28, 13, 45];
const TRACT_PLACES: std::ops::Range<isize> = -16..-4;
/// The minor spliceosome's donor hardly varies.
const MINOR_DONOR: &[u8] = b"ATATCC";

type Weights = Vec<(isize, [i32; 5])>;

fn weights(percentages: impl Iterator<Item = (isize, [u8; 4])>) -> Weights {
    let odds = |percent: u8| (4.0 * (f64::from(percent) / 25.0).log2()).round() as i32;
    percentages.map(|(place, [a, c, g, t])| (place, [odds(a), odds(c), odds(g), odds(t), 0])).collect()
}

static AROUND_DONOR: LazyLock<Weights> = LazyLock::new(|| weights(DONOR.into_iter()));
static AROUND_ACCEPTOR: LazyLock<Weights> =
    LazyLock::new(|| weights(TRACT_PLACES.map(|place| (place, TRACT)).chain(ACCEPTOR)));

fn around(weights: &Weights, bases: &[u8], position: usize) -> i32 {
    let weight = |(place, by_letter): &(isize, [i32; 5])| {
        Some(by_letter[usize::from(letter_symbol(*bases.get(position.checked_add_signed(*place)?)?))])
    };
    weights.iter().filter_map(weight).sum()
}

/// The score of an intron that starts at a position.
pub fn donor(bases: &[u8], position: usize) -> i32 {
    match bases.get(position..).unwrap_or_default() {
        [b'G', b'T', ..] => (USUAL + around(&AROUND_DONOR, bases, position)).max(NO_SITE / 2),
        [b'G', b'C', ..] => (GC_DONOR + around(&AROUND_DONOR, bases, position)).max(NO_SITE),
        rest if rest.starts_with(MINOR_DONOR) => MINOR + 2 * USUAL,
        _ => NO_SITE,
    }
}

/// The score of an intron that ends before a position: if it starts with G, and if it starts with AT.
pub fn acceptor(bases: &[u8], position: usize) -> [i32; 2] {
    match bases[..position] {
        [.., b'A', b'G'] => [(USUAL + around(&AROUND_ACCEPTOR, bases, position)).max(NO_SITE / 2), NO_SITE],
        [.., b'A', b'C'] => [NO_SITE, USUAL],
        _ => [NO_SITE; 2],
    }
}

/// A site's score where the reference has an intron. Its own two letters will do, whatever they are.
pub fn if_known(score: i32, has_its_letters: bool) -> i32 {
    score.max(if has_its_letters { USUAL } else { NO_SITE / 2 })
}

/// The first two letters of an intron, and its last two.
pub fn of(intron: &[u8]) -> [[u8; 2]; 2] {
    [intron.first_chunk(), intron.last_chunk()].map(|site| site.copied().unwrap_or(*b"NN"))
}

/// Whether a spliceosome would take these ends. N may be any letter.
pub fn are_proper(sites: [[u8; 2]; 2]) -> bool {
    let fits = |proper: &[[u8; 2]; 2]| {
        proper
            .as_flattened()
            .iter()
            .zip(sites.as_flattened())
            .all(|(wanted, letter)| letter == wanted || *letter == b'N')
    };
    PROPER.iter().any(fits)
}
