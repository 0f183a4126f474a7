//! Seeding: from the k-mers that a query shares with the references to ungapped anchors.
//!
//! The unit of work is an ORF of the query, from one stop codon to the next. Its anchors depend on nothing
//! outside it but the codons that they cover. So no result depends on where a window was cut.
//!
//! Seeding is a heuristic: a relative with no k-mer in common is never aligned.

mod index;
mod proteins;

use std::cmp::Reverse;
use std::hint::black_box;
use std::ops::Range;

use super::anchor::{Anchor, Ungapped, nucleotide_bonus};
use super::params::{ALL_HITS, ANCHORS_PER_REFERENCE, Breadth, LEAST_FLANKED_SCORE};
use super::references::References;
use crate::coord::{RefPos, Span, StrandPos};
use crate::seq::Strand;
pub use index::KmerIndex;
use index::{ALPHABET, Occurrence, for_each_kmer};
pub use proteins::Proteins;
use proteins::SEPARATOR;

/// So many k-mers are looked up at once, so that their cache misses overlap.
const BATCH: usize = 256;
/// How many diagonals are remembered, so that most anchors are extended only once.
const DIAGONALS: usize = 512;

/// A k-mer of the query that the references have too.
struct SharedKmer {
    position: usize,
    orf: usize,
    occurrences: Range<usize>,
}

/// A k-mer's position in the query's translation, and its offset in the references'.
type Seed = (u32, u32);

/// One frame of a strand, translated from some way before a window to some way after it.
struct Translation {
    /// The nucleotides of the strand before the first residue.
    head: usize,
    residues: Vec<u8>,
}

/// Finds the anchors on one strand of one query.
pub struct Seeder<'a> {
    references: &'a References,
    index: &'a KmerIndex,
    bases: &'a [u8],
    query: u32,
    strand: Strand,
    /// For each reference, its seeds in the current ORF.
    votes: Vec<u32>,
    /// For some diagonals: the turn in which one was extended, which diagonal that was, and up to which position.
    extended: Vec<(u32, u32, u32)>,
    turn: u32,
    /// Where the current ORF starts on the strand.
    orf: u32,
    anchors: Vec<Anchor>,
    /// If this is given, every reference with these offsets gets its anchors, and no other does.
    wanted: Option<Range<u32>>,
    breadth: Breadth,
}

impl<'a> Seeder<'a> {
    pub fn new(
        references: &'a References,
        index: &'a KmerIndex,
        bases: &'a [u8],
        query: usize,
        strand: Strand,
    ) -> Self {
        let (votes, extended) = (Vec::new(), vec![(0, 0, 0); DIAGONALS]);
        Seeder {
            references,
            index,
            bases,
            query: query as u32,
            strand,
            votes,
            extended,
            turn: 0,
            orf: 0,
            anchors: Vec::new(),
            wanted: None,
            breadth: ALL_HITS,
        }
    }

    /// The anchors of some frames of the whole strand in each of some references. A frame is given by its first position.
    pub fn find_all_anchors(mut self, heads: Range<usize>, references: Range<usize>) -> Vec<Anchor> {
        let proteins = &self.references.proteins;
        let offset =
            |number| if number < proteins.count() { proteins.start(number) as u32 } else { u32::MAX };
        self.wanted = Some(offset(references.start)..offset(references.end));
        for (head, residues) in proteins.translate_frames(self.bases).into_iter().enumerate() {
            let codons = 0..if heads.contains(&head) { residues.len() } else { 0 };
            self.seed_frame(&Translation { head, residues }, codons);
        }
        self.anchors
    }

    /// The anchors of the ORFs that start in a window. Two ORFs may give the same anchor.
    pub fn find_anchors(mut self, window: Span<StrandPos>, breadth: Breadth) -> Vec<Anchor> {
        self.breadth = breadth;
        let (proteins, margin) = (&self.references.proteins, self.references.longest + 60);
        let is_open = |position: usize| {
            position + 3 <= self.bases.len() && proteins.residue_of(&self.bases[position..]) < ALPHABET
        };
        let starts_orf = |&position: &usize| position < 3 || !is_open(position - 3);
        let spans = [0, 1, 2].map(|turn| {
            let first = (window.start.0 + turn..window.end.0).step_by(3).find(starts_orf)?;
            let after_window = first + (window.end.0 - first).next_multiple_of(3);
            Some(first..(after_window..).step_by(3).find(starts_orf)?)
        });
        let Some(end) = spans.iter().flatten().map(|span| span.end).max() else { return Vec::new() };
        let start = window.start.0.saturating_sub(margin);
        let mut frames = proteins.translate_frames(&self.bases[start..self.bases.len().min(end + margin)]);
        for span in spans.into_iter().flatten() {
            let frame = (span.start - start) % 3;
            let translation =
                Translation { head: start + frame, residues: std::mem::take(&mut frames[frame]) };
            let codon = |position: usize| ((position - translation.head) / 3).min(translation.residues.len());
            self.seed_frame(&translation, codon(span.start)..codon(span.end));
        }
        self.anchors
    }

    fn seed_frame(&mut self, frame: &Translation, codons: Range<usize>) {
        let (index, mut present, mut count) = (self.index, vec![(0, 0, 0); codons.len() + 1], 0);
        for_each_kmer(&frame.residues[codons.clone()], index.k, |position, kmer, orf| {
            // Which k-mers are present is as good as random, so each is written and no branch is taken.
            present[count] = ((codons.start + position) as u32, kmer as u32, orf as u32);
            count += usize::from(index.has(kmer));
        });
        let (mut rest, mut kmers, mut seeds) = (&present[..count], Vec::new(), Vec::new());
        let (mut batch_seeds, mut orf_ends) = (Vec::new(), Vec::new());
        while let Some(last) = rest.get(BATCH).or(rest.last()) {
            let batch;
            (batch, rest) = rest.split_at(rest.iter().take_while(|kmer| kmer.2 <= last.2).count());
            kmers.clear();
            kmers.extend(batch.iter().map(|&(position, kmer, orf)| SharedKmer {
                position: position as usize,
                orf: orf as usize,
                occurrences: match &self.wanted {
                    Some(offsets) => index.occurrences_within(kmer as usize, offsets),
                    None => index.occurrences(kmer as usize),
                },
            }));
            kmers.retain(|kmer| !kmer.occurrences.is_empty());
            // The next two folds only fetch memory, in loops so short that their cache misses overlap.
            black_box(kmers.iter().fold(0, |any, SharedKmer { occurrences, .. }| {
                any | index.all[occurrences.start].offset | index.all[occurrences.end - 1].offset
            }));
            batch_seeds.clear();
            for orf in kmers.chunk_by_mut(|x, y| x.orf == y.orf) {
                let start = (frame.head + 3 * (codons.start + orf[0].orf)) as u32;
                let kmers =
                    if self.wanted.is_some() { orf } else { keep_rarest(orf, self.breadth.seeds_per_kmer) };
                self.collect_seeds(&frame.residues, kmers, &mut batch_seeds);
                orf_ends.push((start, batch_seeds.len()));
            }
            if index.is_crowded {
                let residues = &self.references.proteins.residues;
                black_box(batch_seeds.iter().fold(0, |any, seed| any | residues[seed.1 as usize]));
            }
            let mut first = 0;
            for (orf, end) in orf_ends.drain(..) {
                self.orf = orf;
                seeds.extend(&batch_seeds[std::mem::replace(&mut first, end)..end]);
                if !seeds.is_empty() {
                    self.extend_best_references(frame, &mut seeds);
                }
            }
        }
    }

    fn collect_seeds(&self, residues: &[u8], kmers: &[SharedKmer], seeds: &mut Vec<Seed>) {
        for SharedKmer { position, occurrences, .. } in kmers {
            let (all, seed) =
                (&self.index.all[occurrences.clone()], |own: &Occurrence| (*position as u32, own.offset));
            if self.index.is_crowded {
                let score = self.index.flank_scorer(residues, *position);
                seeds.extend(all.iter().filter(|&&own| score(own) >= LEAST_FLANKED_SCORE).map(seed));
            } else {
                seeds.extend(all.iter().map(seed));
            }
        }
    }

    /// Extends the seeds of the references with most seeds. Other references get a turn only at the codons that have
    /// few anchors so far. A large family then costs little, and hides no other gene.
    fn extend_best_references(&mut self, frame: &Translation, seeds: &mut Vec<Seed>) {
        let (proteins, first_anchor) = (&self.references.proteins, self.anchors.len());
        let mut wanted = self.breadth.references;
        self.turn += 1;
        while self.wanted.is_none() && seeds.len() > wanted {
            self.votes.resize(proteins.count(), 0);
            let mut voted = Vec::new();
            for &(_, offset) in seeds.iter() {
                let reference = proteins.owner(offset);
                if self.votes[reference] == 0 {
                    voted.push(reference);
                }
                self.votes[reference] += 1;
            }
            let least = least_votes(
                voted.iter().map(|&reference| self.votes[reference]).collect(),
                wanted,
                self.breadth.slack,
            );
            seeds.retain(|&seed| {
                self.votes[proteins.owner(seed.1)] < least || {
                    self.extend(frame, seed);
                    false
                }
            });
            voted.iter().for_each(|&reference| self.votes[reference] = 0);
            self.drop_crowded_seeds(frame, first_anchor, seeds);
            wanted *= 4;
        }
        seeds.drain(..).for_each(|seed| self.extend(frame, seed));
        self.drop_echoes(first_anchor);
    }

    /// Drops the seeds at codons that enough references cover already.
    fn drop_crowded_seeds(&self, frame: &Translation, first_anchor: usize, seeds: &mut Vec<Seed>) {
        let (Some(&(first, _)), Some(&(last, _))) = (seeds.first(), seeds.last()) else { return };
        let mut depths = vec![0_isize; (last - first) as usize + 2];
        for anchor in &self.anchors[first_anchor..] {
            let Span { start, end } = anchor.hit.strand_span();
            let index = |at: StrandPos| {
                ((at.0 - frame.head) / 3).clamp(first as usize, last as usize + 1) - first as usize
            };
            depths[index(start)] += 1;
            depths[index(end)] -= 1;
        }
        (1..depths.len()).for_each(|index| depths[index] += depths[index - 1]);
        // Some of the best references may have an indel here.
        seeds.retain(|&(position, _)| {
            2 * depths[(position - first) as usize] < self.breadth.references as isize
        });
    }

    /// Extends a seed forward, and then backward from its end, so that every seed of an anchor gives that anchor.
    #[inline]
    fn extend(&mut self, frame: &Translation, (position, offset): Seed) {
        let (proteins, diagonal) = (&self.references.proteins, offset.wrapping_sub(position));
        let done = &mut self.extended[diagonal as usize % DIAGONALS];
        if (done.0, done.1) == (self.turn, diagonal) && done.2 > position {
            return;
        }
        let (query, position, offset) = (&frame.residues, position as usize, offset as usize);
        let (ahead, _) = proteins.extend(query[position..].iter().zip(&proteins.residues[offset..]));
        *done = (self.turn, diagonal, (position + ahead) as u32);
        self.keep_if_strong(frame, position + ahead, offset + ahead);
    }

    #[inline(never)]
    fn keep_if_strong(&mut self, frame: &Translation, query_end: usize, offset_end: usize) {
        let (proteins, least) = (&self.references.proteins, self.index.least_score);
        let [own, other] = [&frame.residues[..query_end], &proteins.residues[..offset_end]];
        let (codons, score) = proteins.extend(own.iter().rev().zip(other.iter().rev()));
        // A short peptide counts if all of it matches, except perhaps its start codon.
        let offset = offset_end - codons;
        let is_whole =
            proteins.residues[offset_end] == SEPARATOR && proteins.residues[offset - 2] == SEPARATOR;
        let [own, other] = [&own[query_end - codons..], &other[offset..]];
        // The reference's nucleotides are seldom in the cache, so the amino acids first bound their bonus.
        let changed = own.iter().zip(other).filter(|(x, y)| x != y).count();
        let most =
            score + if self.references.has_nucleotides { nucleotide_bonus(3 * codons, changed) } else { 0 };
        if codons == 0 || (most < least && !is_whole) {
            return;
        }
        let least = least
            + if self.index.is_crowded { score - proteins.score_beyond_composition(own, other) } else { 0 };
        if most < least && !is_whole {
            return;
        }
        let reference = proteins.owner(offset as u32);
        let cds = self.references[reference].cds();
        let hit = Ungapped {
            on_reference: RefPos(cds.head() + 3 * (offset - proteins.start(reference))),
            on_strand: StrandPos(frame.head + 3 * (query_end - codons)),
            length: 3 * codons,
        };
        let differences = || hit.block().count([cds.bases, self.bases], |x, y| x != y);
        let score = score + if most > score { nucleotide_bonus(hit.length, differences()) } else { 0 };
        if is_whole || score >= least {
            let (reference, query, strand, orf) = (reference as u32, self.query, self.strand, self.orf);
            self.anchors.push(Anchor {
                reference,
                query,
                strand,
                hit,
                orf,
                score,
                is_echo: false,
                is_repeat: false,
            });
        }
    }

    /// Of one reference's anchors over the same codons, keeps the strongest few, and marks all but the best.
    fn drop_echoes(&mut self, first_anchor: usize) {
        if self.anchors.len() < first_anchor + 2 {
            return;
        }
        let mut new = self.anchors.split_off(first_anchor);
        new.sort_unstable_by_key(|anchor| (anchor.reference, Reverse(anchor.score), anchor.hit));
        new.dedup();
        for own in new.chunk_by(|x, y| x.reference == y.reference) {
            let first_kept = self.anchors.len();
            for anchor in own {
                let stronger_at = |eighth: usize| {
                    let point = Span::new(anchor.hit.on_strand + anchor.hit.length * eighth / 8, 1);
                    let is_stronger = |other: &&Anchor| {
                        other.score > anchor.score && other.hit.strand_span().overlap(point) > 0
                    };
                    self.anchors[first_kept..].iter().filter(is_stronger).take(ANCHORS_PER_REFERENCE).count()
                };
                // An anchor that runs on into a repeat may be the only one at its other end.
                let stronger = [1, 4, 7].into_iter().map(stronger_at).min().unwrap_or(0);
                if stronger < ANCHORS_PER_REFERENCE {
                    self.anchors.push(Anchor { is_echo: stronger > 0, ..*anchor });
                }
            }
        }
    }
}

/// The rarest k-mers of an ORF that its budget of seeds allows, in their order along the frame.
fn keep_rarest(kmers: &mut [SharedKmer], seeds_per_kmer: usize) -> &[SharedKmer] {
    let mut budget = (seeds_per_kmer * kmers.len()) as isize;
    if kmers.iter().map(|kmer| kmer.occurrences.len() as isize).sum::<isize>() <= budget {
        return kmers;
    }
    kmers.sort_unstable_by_key(|kmer| (kmer.occurrences.len(), kmer.position));
    let is_affordable = |kmer: &&SharedKmer| {
        let had_budget = budget > 0;
        budget -= kmer.occurrences.len() as isize;
        had_budget
    };
    let count = kmers.iter().take_while(is_affordable).count();
    kmers[..count].sort_unstable_by_key(|kmer| kmer.position);
    &kmers[..count]
}

/// The votes that a reference needs to be among the `wanted` best, or to be nearly as good as the best.
fn least_votes(mut votes: Vec<u32>, wanted: usize, slack: u32) -> u32 {
    if votes.len() <= wanted {
        return 0;
    }
    let (best, &mut least, _) = votes.select_nth_unstable_by_key(wanted - 1, |&count| Reverse(count));
    least.min(best.iter().fold(least, |most, &count| most.max(count)).saturating_sub(slack))
}
