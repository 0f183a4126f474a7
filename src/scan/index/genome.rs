//! The matches along a genome. Each depends on its own place alone, so no result depends on where a window is cut.

use std::cmp::Reverse;
use std::hint::black_box;
use std::ops::Range;

use anyhow::Result;

use super::Extended;
use super::proteins::{BETWEEN, Match, Proteins};
use super::seeds::LONGEST_WORD;
use super::surroundings::{self, Surroundings};
use super::words::{WordTable, for_each_word};
use crate::scoring::gap_free_chance;
use crate::seq::GeneticCode;

/// Chance may give one match in so many codons of a genome. That bounds the memory.
const CHANCE_SPACING: f64 = 200.0;
/// A word with more places seeds only at every so-manieth codon, so that none costs more than this on average.
const MOST_PLACES: usize = 64;
/// Of the matches over one codon, only those with fewer stronger ones than this are kept.
const MOST_STRONGER: usize = 32;
/// The least score of a word with its surroundings.
const WEAKEST_SURROUNDED: i32 = 30;
/// More residues than this take the longest words, and only those that score so much against themselves. The
/// rest are made of the commonest amino acids, and give most of the chance seeds. A short gene keeps all its words.
const MANY_RESIDUES: usize = 50_000;
const LEAST_TELLING: i32 = 25;
const SHORT_GENE: usize = 300;
/// So many words are looked up at once, so that their cache misses overlap.
const BATCH: usize = 512;

pub struct GenomeIndex<'a> {
    proteins: Proteins<'a>,
    table: WordTable,
    presence: Vec<u64>,
    surroundings: Surroundings,
    /// In nucleotides: no match reaches further from its seed.
    reach: usize,
    /// A match that scores less is dropped.
    pub weakest: i32,
}

/// The residues of one frame, from some way before a window to some way after it.
struct Stretch<'q> {
    strand: &'q [u8],
    /// The nucleotides of the strand before the first residue.
    head: usize,
    residues: Vec<u8>,
}

impl<'a> GenomeIndex<'a> {
    /// Indexes the translations of some genes. Words are as short as the number of chance matches allows.
    pub fn new(genes: Vec<&'a [u8]>, code: &GeneticCode) -> Result<Self> {
        let reach = genes.iter().map(|gene| gene.len()).max().unwrap_or(0) + 3 * surroundings::LENGTH;
        let proteins = Proteins::new(genes, code)?;
        let residues = proteins.residues.len();
        let is_telling = |place: usize| {
            let own_score = proteins.residues[place..][..LONGEST_WORD]
                .iter()
                .map(|&rank| i32::from(proteins.score(rank, rank)));
            (own_score.sum::<i32>() >= LEAST_TELLING)
                | (proteins.genes[proteins.protein_near(place as u32)].len() < SHORT_GENE)
        };
        let table = match residues > MANY_RESIDUES {
            true => WordTable::of_some(&proteins, LONGEST_WORD, is_telling),
            false => WordTable::new(&proteins, LONGEST_WORD - 1),
        };
        let weakest = gap_free_chance(CHANCE_SPACING * residues as f64);
        let surroundings = Surroundings::new(&proteins, &table.places);
        Ok(GenomeIndex { presence: table.presence(), surroundings, table, reach, weakest, proteins })
    }

    /// The matches whose seeds start in a window of a strand. Another window may have some of them too.
    pub fn matches(&self, strand: &[u8], window: Range<usize>, extended: &mut Extended) -> Vec<Match> {
        let around = window.start.saturating_sub(self.reach)..strand.len().min(window.end + self.reach);
        let (ranks, mut found) = (self.proteins.ranks_in_every_frame(&strand[around.clone()]), Vec::new());
        for head in 0..3 {
            let residues =
                Vec::from_iter(ranks[..ranks.len().saturating_sub(2)].iter().copied().skip(head).step_by(3));
            let stretch = Stretch { strand, head: around.start + head, residues };
            let codons_before = |position: usize| position.saturating_sub(stretch.head).div_ceil(3);
            let end = codons_before(window.end).min(stretch.residues.len());
            extended.start_query(stretch.residues.len());
            for start in (codons_before(window.start)..end).step_by(BATCH) {
                for (in_query, place) in self.seeds(&stretch, start..end.min(start + BATCH)) {
                    extended.unless_passed(in_query, place, || {
                        self.extend(&stretch, in_query, place, &mut found)
                    });
                }
            }
        }
        found
    }

    /// The shared words in a span whose surroundings match too.
    #[inline(never)]
    fn seeds(&self, stretch: &Stretch, span: Range<usize>) -> Vec<(usize, u32)> {
        let (query, length) = (&stretch.residues, self.table.length);
        let (mut words, mut count) = ([(0, 0); BATCH + 1], 0);
        for_each_word(&query[span.start..query.len().min(span.end + length - 1)], length, |in_part, word| {
            // Which are present is as good as random, so each is written and no branch is taken.
            words[count] = (span.start + in_part, word);
            count += (self.presence[word / 64] >> (word % 64) & 1) as usize;
        });
        let spans =
            Vec::from_iter(words[..count].iter().map(|&(in_query, word)| (in_query, self.table.span(word))));
        let packed = &self.surroundings.packed;
        // This only fetches them, in a loop so short that its cache misses overlap.
        black_box(spans.iter().fold(0, |any, (_, span)| any | packed[span.start] | packed[span.end - 1]));
        let mut seeds = Vec::new();
        for (in_query, span) in spans {
            if span.len() <= MOST_PLACES
                || (stretch.head / 3 + in_query).is_multiple_of(span.len().div_ceil(MOST_PLACES))
            {
                let score = self.surroundings.scorer(query, in_query);
                for index in span.filter(|&index| score(packed[index]) >= WEAKEST_SURROUNDED) {
                    seeds.push((in_query, self.table.places[index]));
                }
            }
        }
        seeds
    }

    /// Keeps a seed's match if it is strong, and tells how far it reaches after the seed. It is extended forward,
    /// and then back from its end, so every seed in it gives the same.
    #[inline(never)]
    fn extend(&self, stretch: &Stretch, in_query: usize, place: u32, found: &mut Vec<Match>) -> u32 {
        let (proteins, query, place) = (&self.proteins, &stretch.residues, place as usize);
        let (after, _) = proteins.best_prefix(query[in_query..].iter().zip(&proteins.residues[place..]));
        let [own, other] = [&query[..in_query + after], &proteins.residues[..place + after]];
        let (length, score) = proteins.best_prefix(own.iter().rev().zip(other.iter().rev()));
        // A short peptide counts if all of it matches, but perhaps its start.
        let before = &other[..other.len() - length];
        let is_whole = proteins.residues[other.len()] == BETWEEN
            && before.iter().rev().take(2).any(|&rank| rank == BETWEEN);
        // Equal nucleotides add at most a half each.
        if score + 3 * length as i32 / 2 >= self.weakest || is_whole && length > 0 {
            let start = stretch.head + 3 * (own.len() - length);
            let new =
                proteins.matched(stretch.strand, start..start + 3 * length, other.len() - length, score);
            let [own, other] = [own, other].map(|residues| &residues[residues.len() - length..]);
            let is_strong =
                new.score >= self.weakest && new.score - self.of_low_complexity(own, other) >= self.weakest;
            found.extend((is_strong || is_whole).then_some(new));
        }
        after as u32
    }

    /// The part of a score against a gene that its low complexity would explain.
    pub fn by_composition(&self, gene: &[u8]) -> i32 {
        let residues = self.proteins.translated(gene);
        self.of_low_complexity(&residues, &residues)
    }

    /// Twice what two stretches would score, if one were shuffled, beyond a half less for each residue. Few proteins
    /// come up to that.
    fn of_low_complexity(&self, own: &[u8], other: &[u8]) -> i32 {
        let [own_counts, other_counts] = [own, other].map(|residues| {
            let mut counts = [0_i64; BETWEEN as usize];
            residues.iter().for_each(|&rank| counts[usize::from(rank)] += 1);
            counts
        });
        let of_rank = |x: u8| {
            let scores =
                (0..).zip(other_counts).map(|(y, count)| count * i64::from(self.proteins.score(x, y)));
            own_counts[usize::from(x)] * scores.sum::<i64>()
        };
        let shuffled = (0..BETWEEN).map(of_rank).sum::<i64>() / own.len().max(1) as i64;
        (2 * shuffled as i32 + own.len() as i32).max(0)
    }
}

/// A strand's matches from all its windows, each once, without those that very many others outdo.
pub fn strongest(mut matches: Vec<Match>) -> Vec<Match> {
    matches.sort_unstable_by_key(|found| (found.query.start, found.protein, found.start, found.query.end));
    matches.dedup();
    let mut is_kept = vec![true; matches.len()];
    let mut by_middle = Vec::from_iter(0..matches.len());
    let middle = |index: usize| matches[index].query.start + matches[index].query.len() / 2;
    by_middle.sort_unstable_by_key(|&index| middle(index));
    // The strongest of those that have begun and not ended, the strongest first.
    let (mut open, mut next) = (Vec::<&Match>::new(), 0);
    for index in by_middle {
        open.retain(|other| other.query.end > middle(index));
        while let Some(new) = matches.get(next).filter(|new| new.query.start <= middle(index)) {
            if new.query.end > middle(index) {
                open.insert(open.partition_point(|other| Reverse(other.score) <= Reverse(new.score)), new);
                open.truncate(MOST_STRONGER);
            }
            next += 1;
        }
        is_kept[index] = open.get(MOST_STRONGER - 1).is_none_or(|last| last.score <= matches[index].score);
    }
    let mut is_kept = is_kept.into_iter();
    matches.retain(|_| is_kept.next() == Some(true));
    matches
}
