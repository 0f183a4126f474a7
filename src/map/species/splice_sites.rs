//! What the nucleotides at an intron's ends say of it, as position weight matrices.

use crate::map::align::costs::{NO_SITE, nats};
use crate::seq::nucleotide::letter_symbol;

/// The pairs of ends that the spliceosomes take.
const CANONICAL: [[[u8; 2]; 2]; 3] = [[*b"GT", *b"AG"], [*b"GC", *b"AG"], [*b"AT", *b"AC"]];
/// One intron in a hundred starts with GC, and one in a thousand is the minor spliceosome's AT-AC.
const GC_SHARE: f64 = 0.01;
const MINOR_SHARE: f64 = 0.001;
/// The minor spliceosome's donor hardly varies.
const MINOR_DONOR: &[u8] = b"ATATCC";
/// The textbook consensus counts as so many introns beside those of the genome.
const PRIOR_INTRONS: f64 = 30.0;

/// The percentages of A, C, G and T at each distance from the intron's first nucleotide, and from the next exon's: the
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
const PYRIMIDINE_TRACT: (std::ops::Range<isize>, [u8; 4]) = (-16..-4, [14, 28, 13, 45]);

/// A splice site: the strand that it lies on, and the position at which its intron starts or ends.
pub type Example<'a> = (&'a [u8], usize);

/// For each distance from a site, the log-odds of A, C, G, T and N.
struct Matrix(Vec<(isize, [i32; 5])>);

impl Matrix {
    fn new(
        consensus: impl Iterator<Item = (isize, [u8; 4])>,
        examples: &[Example],
        background: [f64; 4],
    ) -> Matrix {
        let weights = |(distance, percentages): (isize, [u8; 4])| {
            let mut counts = percentages.map(|percent| PRIOR_INTRONS * f64::from(percent) / 100.0);
            let symbols =
                examples.iter().filter_map(|&(bases, position)| symbol_at(bases, position, distance));
            symbols.filter(|&symbol| symbol < 4).for_each(|symbol| counts[symbol] += 1.0);
            let total: f64 = counts.iter().sum();
            let odds = |base: usize| {
                counts.get(base).map_or(0, |count| nats((count / total / background[base]).ln()))
            };
            (distance, std::array::from_fn(odds))
        };
        Matrix(consensus.map(weights).collect())
    }

    fn score(&self, bases: &[u8], position: usize) -> i32 {
        self.0
            .iter()
            .filter_map(|(distance, weights)| Some(weights[symbol_at(bases, position, *distance)?]))
            .sum()
    }
}

fn symbol_at(bases: &[u8], position: usize, distance: isize) -> Option<usize> {
    Some(letter_symbol(*bases.get(position.checked_add_signed(distance)?)?).into())
}

/// Scores are log-odds against the genome's base composition.
pub struct SpliceSites {
    donor: Matrix,
    acceptor: Matrix,
    /// The scores of the invariant nucleotides: GT or AG, GC, and the minor donor.
    major: i32,
    gc_donor: i32,
    minor_donor: i32,
}

impl SpliceSites {
    /// `background` has the frequencies of A, C, G and T.
    pub fn new(donors: &[Example], acceptors: &[Example], background: [f64; 4]) -> SpliceSites {
        let tract = PYRIMIDINE_TRACT.0.map(|distance| (distance, PYRIMIDINE_TRACT.1));
        let chance = |letters: &[u8]| {
            letters.iter().map(|&letter| background[usize::from(letter_symbol(letter))]).product::<f64>()
        };
        SpliceSites {
            donor: Matrix::new(DONOR.into_iter(), donors, background),
            acceptor: Matrix::new(tract.chain(ACCEPTOR), acceptors, background),
            major: nats(-chance(b"GT").ln()),
            gc_donor: nats((GC_SHARE / chance(b"GC")).ln()),
            minor_donor: nats((MINOR_SHARE / chance(MINOR_DONOR)).ln()),
        }
    }

    /// What both sites of an intron score, in nats.
    pub fn nats_of(&self, bases: &[u8], intron: std::ops::Range<usize>) -> f64 {
        f64::from(self.donor(bases, intron.start) + self.acceptor(bases, intron.end, false))
            / f64::from(nats(1.0))
    }

    /// The score of an intron that starts at a position; [`NO_SITE`] if none can.
    #[inline]
    pub fn donor(&self, bases: &[u8], position: usize) -> i32 {
        match bases.get(position..).unwrap_or_default() {
            [b'G', b'T', ..] => (self.major + self.donor.score(bases, position)).max(NO_SITE + 1),
            [b'G', b'C', ..] => (self.gc_donor + self.donor.score(bases, position)).max(NO_SITE),
            rest @ [b'A', b'T', ..] if rest.starts_with(MINOR_DONOR) => self.minor_donor + self.major,
            // A run of N may hide a site, and is no evidence for or against it.
            [b'N', b'N', ..] => 0,
            _ => NO_SITE,
        }
    }

    /// The score of an intron that ends before a position, if its donor starts with G, or else with AT.
    #[inline]
    pub fn acceptor(&self, bases: &[u8], position: usize, is_minor: bool) -> i32 {
        match (&bases[..position], is_minor) {
            ([.., b'A', b'G'], false) => (self.major + self.acceptor.score(bases, position)).max(NO_SITE + 1),
            ([.., b'A', b'C'], true) => self.major,
            ([.., b'N', b'N'], false) => 0,
            _ => NO_SITE,
        }
    }
}

/// Whether a spliceosome would take an intron with these first two and last two nucleotides. N may be any base.
pub fn are_canonical(sites: [[u8; 2]; 2]) -> bool {
    let fits = |canonical: &[[u8; 2]; 2]| {
        canonical
            .as_flattened()
            .iter()
            .zip(sites.as_flattened())
            .all(|(wanted, letter)| letter == wanted || *letter == b'N')
    };
    CANONICAL.iter().any(fits)
}
