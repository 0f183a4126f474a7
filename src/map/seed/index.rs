//! The k-mer index: where each k-mer of amino acids occurs in the references.

use std::ops::Range;

use super::proteins::{Proteins, SEPARATOR};
use crate::map::params::{LEAST_KMER_SCORE, MOST_OCCURRENCES, SHORT_REFERENCE, Seeding};
use crate::scoring::ungapped_chance_score;

/// The residues that k-mers are made of. X and the stop come after them.
pub const ALPHABET: u8 = 20;
/// The flanks of a k-mer are so many residues before it and after its first four, five bits each.
const BEFORE: usize = 5;
const AFTER: usize = 7;
/// No pair of the flanks costs more than this, so that a stop or a protein's end does not lose a seed.
const WORST_PAIR: i32 = -4;

/// One occurrence of a k-mer. Its flanks lie beside its offset, so that one cache miss fetches both. They expose a
/// chance seed without a look into the proteins, which would miss the cache again.
#[derive(Clone, Copy, Default)]
#[repr(C, packed(4))]
pub struct Occurrence {
    pub offset: u32,
    flanks: u64,
}

pub struct KmerIndex {
    pub k: usize,
    /// For each k-mer, where its occurrences start in `all`.
    starts: Vec<u32>,
    pub all: Vec<Occurrence>,
    /// A bit for each k-mer that occurs. These bits fit a cache that `starts` does not.
    presence: Vec<u64>,
    /// Whether chance seeds are so many that a seed must pass a test of its flanks.
    pub is_crowded: bool,
    flank_scores: [[i8; 32]; 32],
    /// The score of the weakest anchor.
    pub least_score: i32,
}

impl KmerIndex {
    pub fn new(proteins: &Proteins, seeding: Seeding) -> KmerIndex {
        let k = seeding.kmer_length(proteins.total);
        let kmers = indexed_kmers(proteins, k, seeding == Seeding::Fast && k == 5);
        let mut starts = vec![0_u32; usize::from(ALPHABET).pow(k as u32) + 1];
        kmers.iter().for_each(|&(_, kmer)| starts[kmer as usize] += 1);
        let (mut total, mut presence) = (0, vec![0; starts.len().div_ceil(64)]);
        for (kmer, count) in starts.iter_mut().enumerate() {
            presence[kmer / 64] |= u64::from(*count > 0) << (kmer % 64);
            total += *count;
            *count = total;
        }
        let mut all = vec![Occurrence::default(); kmers.len()];
        for (offset, kmer) in kmers {
            let (_, flanks) = surroundings(&proteins.residues, offset as usize);
            let flanks = flanks.iter().rev().fold(0, |packed, &residue| packed << 5 | u64::from(residue));
            starts[kmer as usize] -= 1;
            all[starts[kmer as usize] as usize] = Occurrence { offset, flanks };
        }
        let score = |x: usize, y: usize| proteins.score(x as u8, y as u8).max(WORST_PAIR) as i8;
        KmerIndex {
            k,
            starts,
            presence,
            is_crowded: seeding != Seeding::Sensitive || k == 5,
            all,
            flank_scores: std::array::from_fn(|x| std::array::from_fn(|y| score(x, y))),
            least_score: ungapped_chance_score(seeding.chance_spacing() * proteins.total.max(20_000) as f64),
        }
    }

    #[inline]
    pub fn has(&self, kmer: usize) -> bool {
        self.presence[kmer / 64] >> (kmer % 64) & 1 == 1
    }

    /// The indexes into `all` of a k-mer's occurrences.
    #[inline]
    pub fn occurrences(&self, kmer: usize) -> Range<usize> {
        self.starts[kmer] as usize..self.starts[kmer + 1] as usize
    }

    /// The occurrences of a k-mer that lie in a range of offsets. A k-mer's offsets are in falling order.
    pub fn occurrences_within(&self, kmer: usize, offsets: &Range<u32>) -> Range<usize> {
        let all = self.occurrences(kmer);
        let skipped = if offsets.end == u32::MAX {
            0
        } else {
            self.all[all.clone()].partition_point(|own| own.offset >= offsets.end)
        };
        // The wanted occurrences are read next, so a search from the front costs no further cache misses.
        let wanted =
            self.all[all.start + skipped..all.end].iter().take_while(|own| own.offset >= offsets.start);
        all.start + skipped..all.start + skipped + wanted.count()
    }

    /// A function that scores the query's k-mer at `position`, with its flanks, against an occurrence.
    #[inline]
    pub fn flank_scorer(&self, query: &[u8], position: usize) -> impl Fn(Occurrence) -> i32 {
        let (kmer, flanks) = surroundings(query, position);
        let row = |residue: u8| &self.flank_scores[usize::from(residue % 32)];
        let of_kmer: i32 =
            kmer.iter().map(|&residue| i32::from(row(residue)[usize::from(residue % 32)])).sum();
        move |Occurrence { flanks: packed, .. }| {
            let mut sum = of_kmer;
            for (index, &residue) in flanks.iter().enumerate() {
                sum += i32::from(row(residue)[(packed >> (5 * index)) as usize % 32]);
            }
            sum
        }
    }
}

/// The first four residues of a k-mer, and its flanks. Separators stand beyond the ends.
#[inline]
fn surroundings(residues: &[u8], position: usize) -> ([u8; 4], [u8; BEFORE + AFTER]) {
    let inside = position.checked_sub(BEFORE).and_then(|start| residues[start..].first_chunk());
    let at = |index: usize| (position + index).checked_sub(BEFORE).and_then(|at| residues.get(at));
    let all: [u8; BEFORE + 4 + AFTER] =
        inside.copied().unwrap_or_else(|| std::array::from_fn(|index| *at(index).unwrap_or(&SEPARATOR)));
    let flanks = std::array::from_fn(|index| all[if index < BEFORE { index } else { index + 4 }]);
    (std::array::from_fn(|index| all[BEFORE + index]), flanks)
}

/// The offset and the number of each k-mer that is worth indexing.
fn indexed_kmers(proteins: &Proteins, k: usize, drops_common: bool) -> Vec<(u32, u32)> {
    let (mut kmers, mut counts) = (Vec::new(), vec![0_u8; usize::from(ALPHABET).pow(k as u32)]);
    for protein in 0..proteins.count() {
        let (start, first) = (proteins.start(protein), kmers.len());
        let residues =
            proteins.residues[start..].split(|&residue| residue == SEPARATOR).next().unwrap_or_default();
        let keeps_all = !drops_common || 3 * residues.len() < SHORT_REFERENCE;
        for_each_kmer(residues, k, |position, kmer, _| {
            let own_score =
                || residues[position..][..k].iter().map(|&own| proteins.score(own, own)).sum::<i32>();
            if (keeps_all || own_score() >= LEAST_KMER_SCORE) && usize::from(counts[kmer]) < MOST_OCCURRENCES
            {
                counts[kmer] += 1;
                kmers.push(((start + position) as u32, kmer as u32));
            }
        });
        kmers[first..].iter().for_each(|&(_, kmer)| counts[kmer as usize] = 0);
    }
    kmers
}

/// Hands over each k-mer's position, its number, and the position at which its ORF starts. An ORF ends
/// at a stop or an X. A k-mer that only repeats one or two residues is left out, since it tells little.
#[inline]
pub fn for_each_kmer(residues: &[u8], k: usize, mut take: impl FnMut(usize, usize, usize)) {
    let (base, first_digit) = (usize::from(ALPHABET), usize::from(ALPHABET).pow(k as u32 - 1));
    // The last residues as a number, how many of them are in the ORF, and how many repeat the one two back.
    let (mut kmer, mut open, mut repeated) = (0, 0, 0);
    for (position, &residue) in residues.iter().enumerate() {
        repeated = if open >= 2 && residues[position - 2] == residue { repeated + 1 } else { 0 };
        (kmer, open) =
            if residue < ALPHABET { (kmer * base + usize::from(residue), open + 1) } else { (0, 0) };
        if open >= k {
            let start = position + 1 - k;
            if repeated + 2 < k {
                take(start, kmer, position + 1 - open);
            }
            kmer -= first_digit * usize::from(residues[start]);
        }
    }
}
