//! Rough distances between all sequences, from the k-mers that they share in any frame.

use rayon::prelude::*;

use crate::analysis::Symmetric;
use crate::seq::nucleotide::is_definite;

/// The distance of sequences that share no more than chance would.
const UNRELATED: f64 = 0.6;

/// The distinct spaced k-mers of a sequence. A k-mer has `pairs` pairs of nucleotides, and skips one nucleotide after
/// each pair. In the coding frame the skipped nucleotides are third codon positions, where most substitutions are
/// silent.
fn kmers(bases: &[u8], pairs: usize) -> Vec<u32> {
    let kmer = |window: &[u8]| {
        let letters = window.chunks(3).flat_map(|codon| &codon[..2]);
        // These two bits tell A, C, G and T apart.
        letters
            .copied()
            .try_fold(0, |kmer, letter| is_definite(letter).then(|| kmer << 2 | u32::from(letter >> 1 & 3)))
    };
    let mut kmers: Vec<_> = bases.windows(3 * pairs - 1).filter_map(kmer).collect();
    kmers.sort_unstable();
    kmers.dedup();
    kmers
}

/// For every two sequences, an estimate of the share of nucleotides that differ over the length of the shorter
/// sequence.
pub fn distances(sequences: &[Vec<u8>]) -> Symmetric {
    let mean_length = sequences.iter().map(Vec::len).sum::<usize>() / sequences.len();
    let pairs = (4..8).find(|&pairs| 16_usize.pow(pairs) > 40 * mean_length).unwrap_or(7) as usize;
    let kmers: Vec<_> = sequences.par_iter().map(|bases| kmers(bases, pairs)).collect();
    let mut owned: Vec<_> = kmers
        .iter()
        .zip(0_u16..)
        .flat_map(|(kmers, owner)| kmers.iter().map(move |&kmer| (kmer, owner)))
        .collect();
    owned.par_sort_unstable();
    // For each sequence, and each of its k-mers, the later sequences that have it too.
    let (owners, mut later) =
        (Vec::from_iter(owned.iter().map(|entry| entry.1)), vec![Vec::new(); sequences.len()]);
    let mut end = 0;
    for same in owned.chunk_by(|x, y| x.0 == y.0) {
        end += same.len();
        (end - same.len()..end - 1)
            .for_each(|place| later[usize::from(owners[place])].push(place as u32 + 1..end as u32));
    }
    let row = |own: usize| {
        let mut shared = vec![0_u32; sequences.len()];
        for places in &later[own] {
            owners[places.start as usize..places.end as usize]
                .iter()
                .for_each(|&other| shared[usize::from(other)] += 1);
        }
        let kmers = &kmers;
        (own..sequences.len()).map(move |other| {
            let counts = [kmers[own].len(), kmers[other].len()];
            let chance = counts[0].max(counts[1]) as f64 / 16_f64.powi(pairs as i32);
            let share = f64::from(shared[other]) / (counts[0].min(counts[1]) + 1) as f64;
            let identity = ((share - chance) / (1.0 - chance.min(0.9))).max(0.0).powf(0.5 / pairs as f64);
            if other == own { 0.0 } else { (1.0 - identity).min(UNRELATED) }
        })
    };
    Symmetric::new(sequences.len(), (0..sequences.len()).into_par_iter().flat_map_iter(row).collect())
}

/// The other sequences, the nearest first.
pub fn by_distance(distances: &Symmetric, own: usize) -> Vec<usize> {
    let mut others: Vec<_> = (0..distances.size()).filter(|&other| other != own).collect();
    others.sort_by_cached_key(|&other| distances.get(own, other).to_bits());
    others
}
