//! Short `words` of the references' `proteins`, the `seeds` among them, and the gap-free matches that those lead to.
//!
//! This is the heuristic of `scan`: a relative with no word in common is never aligned.

mod extended;
mod genome;
mod proteins;
mod seeds;
mod surroundings;
mod words;

use std::sync::OnceLock;

use anyhow::Result;
use rayon::ThreadPool;
use rayon::prelude::*;

use crate::seq::GeneticCode;
pub use extended::Extended;
pub use genome::{GenomeIndex, strongest};
pub use proteins::Match;
use proteins::Proteins;
use seeds::{LONGEST_WORD, Seed, Seeding};
use words::WordTable;

/// In codons. A query is seeded in windows of this length, counted from its start, so that no result depends on
/// the threads.
const WINDOW: usize = 2048;
/// So many windows of a frame are seeded at once.
const WINDOWS_AT_ONCE: usize = 32;
/// A query of more nucleotides is a genome. Against more residues than that, it takes the longest words.
pub const LONGEST_GENE: usize = 300_000;
const MANY_RESIDUES: usize = 200_000;

pub struct Index<'a> {
    proteins: Proteins<'a>,
    /// Each is made when it is first needed.
    for_genes: OnceLock<WordTable>,
    for_genomes: OnceLock<WordTable>,
}

/// One of a query's six frames.
struct Frame<'q> {
    strand: &'q [u8],
    /// The nucleotides before its first codon.
    head: usize,
    residues: Vec<u8>,
}

impl<'a> Index<'a> {
    /// Indexes the translations of some genes.
    pub fn new(genes: Vec<&'a [u8]>, code: &GeneticCode) -> Result<Self> {
        Ok(Index {
            proteins: Proteins::new(genes, code)?,
            for_genes: OnceLock::new(),
            for_genomes: OnceLock::new(),
        })
    }

    /// Words are as short as the number of chance matches allows.
    fn seeding(&self, query_length: usize) -> Seeding<'_> {
        let (proteins, residues) = (&self.proteins, self.proteins.residues.len());
        let table = if residues > 2_000_000 || query_length > LONGEST_GENE && residues > MANY_RESIDUES {
            self.for_genomes.get_or_init(|| WordTable::new(proteins, LONGEST_WORD))
        } else {
            self.for_genes.get_or_init(|| WordTable::new(proteins, 3 + usize::from(residues > 5_000)))
        };
        Seeding { proteins, table }
    }

    /// The matches of each strand, in its three frames. For the best hit alone, those of the likeliest proteins do.
    /// A genome is seeded on the threads of `pool`.
    pub fn matches(
        &self,
        strands: [&[u8]; 2],
        wants_all: bool,
        extended: &mut Extended,
        pool: Option<&ThreadPool>,
    ) -> [Vec<Match>; 2] {
        let frames = strands.map(|strand| {
            [0, 1, 2].map(|head| Frame {
                strand,
                head,
                residues: self.proteins.translated(strand.get(head..).unwrap_or_default()),
            })
        });
        let (length, seeding) = (strands[0].len(), self.seeding(strands[0].len()));
        if length <= 3 * WINDOW {
            self.in_one_window(&frames, seeding, wants_all, extended)
        } else if let Some(pool) = pool.filter(|_| length > LONGEST_GENE) {
            let along = |frame: &Frame| self.along(frame, seeding, &mut Extended::new(), true);
            let strand = |frames: &[Frame; 3]| frames.par_iter().flat_map_iter(along).collect();
            pool.install(|| rayon::join(|| strand(&frames[0]), || strand(&frames[1]))).into()
        } else {
            frames.map(|frames| {
                frames.iter().flat_map(|frame| self.along(frame, seeding, extended, false)).collect()
            })
        }
    }

    fn in_one_window(
        &self,
        frames: &[[Frame; 3]; 2],
        seeding: Seeding,
        wants_all: bool,
        extended: &mut Extended,
    ) -> [Vec<Match>; 2] {
        let find = |frame: &Frame| seeding.table.find(&frame.residues, 0..frame.residues.len());
        let words = frames.each_ref().map(|frames| frames.each_ref().map(find));
        let likeliest =
            if wants_all || seeding.table.length == LONGEST_WORD { None } else { seeding.likeliest(&words) };
        [0, 1].map(|strand| {
            let mut found = Vec::new();
            for (frame, words) in frames[strand].iter().zip(&words[strand]) {
                let seeds = match likeliest.as_ref().map(|kept| &kept[strand]) {
                    Some(kept) if !kept.contains(&true) => continue,
                    Some(kept) => seeding.within(words, kept),
                    None => seeding.of_all_genes(&frame.residues, words),
                };
                extended.start_query(frame.residues.len());
                self.extend(frame, &seeds, extended, &mut found);
            }
            found
        })
    }

    /// One frame's matches, window by window.
    fn along(
        &self,
        frame: &Frame,
        seeding: Seeding,
        extended: &mut Extended,
        is_parallel: bool,
    ) -> Vec<Match> {
        let (query, mut found) = (&frame.residues, Vec::new());
        let seeds = |&start: &usize| {
            seeding.of_all_genes(query, &seeding.table.find(query, start..query.len().min(start + WINDOW)))
        };
        extended.start_query(query.len());
        for starts in Vec::from_iter((0..query.len()).step_by(WINDOW)).chunks(WINDOWS_AT_ONCE) {
            let extend = |seeds: Vec<Seed>| self.extend(frame, &seeds, extended, &mut found);
            match is_parallel {
                true => starts.par_iter().map(seeds).collect::<Vec<_>>().into_iter().for_each(extend),
                false => starts.iter().map(seeds).for_each(extend),
            }
        }
        found
    }

    fn extend(&self, frame: &Frame, seeds: &[Seed], extended: &mut Extended, found: &mut Vec<Match>) {
        for &(in_query, place) in seeds {
            extended.unless_passed(in_query, place, || {
                self.proteins.extend(
                    (frame.strand, frame.head),
                    frame.residues.split_at(in_query),
                    place as usize,
                    found,
                )
            });
        }
    }
}

#[cfg(test)]
mod tests {
    use bio::alphabets::dna::revcomp;
    use fastrand::Rng;
    use rayon::ThreadPoolBuilder;

    use super::*;
    use crate::testing::{diverged, random_bases, random_gene};

    /// Each strand's matches, as their protein and their span in the query.
    fn matches(genes: &[Vec<u8>], query: &[u8], pool: Option<&ThreadPool>) -> [Vec<(usize, [usize; 2])>; 2] {
        let index = Index::new(genes.iter().map(Vec::as_slice).collect(), &GeneticCode::default()).unwrap();
        let found = index.matches([query, &revcomp(query)], true, &mut Extended::new(), pool);
        found.map(|all| all.iter().map(|own| (own.protein, [own.query.start, own.query.end])).collect())
    }

    #[test]
    fn a_gene_across_two_windows_is_one_match_on_any_threads() {
        let rng = &mut Rng::with_seed(1);
        let (genes, mut genome) =
            (Vec::from_iter((0..700).map(|_| random_gene(rng, 300))), random_bases(rng, b"ACGT", 400_000));
        let starts = [3 * WINDOW - 400, 3 * WINDOW * WINDOWS_AT_ONCE - 5];
        genes
            .iter()
            .zip(starts)
            .for_each(|(gene, start)| genome[start..start + gene.len()].copy_from_slice(gene));
        let alone = matches(&genes, &genome, None);
        for (gene, start) in starts.into_iter().enumerate() {
            let own = alone[0].iter().filter(|found| found.0 == gene && found.1[0].abs_diff(start) < 1000);
            assert_eq!(Vec::from_iter(own.map(|found| found.1)), [[start, start + genes[gene].len()]]);
        }
        assert_eq!(
            matches(&genes, &genome, Some(&ThreadPoolBuilder::new().num_threads(3).build().unwrap())),
            alone
        );
    }

    #[test]
    fn a_tandem_repeat_has_few_places_and_still_matches_whole() {
        let gene = random_gene(&mut Rng::with_seed(2), 10)[3..33].repeat(400);
        let index = Index::new(vec![&gene], &GeneticCode::default()).unwrap();
        let words = index.seeding(0).table.find(&index.proteins.translated(&gene), 0..10);
        assert!(!words.is_empty() && words.iter().all(|word| word.1.len() == 16));
        assert!(matches(std::slice::from_ref(&gene), &gene, None)[0].contains(&(0, [0, gene.len()])));
    }

    #[test]
    fn a_large_family_is_thinned_and_hides_no_other_gene() {
        let rng = &mut Rng::with_seed(3);
        let (ancestor, mut genes) = (random_gene(rng, 300), vec![random_gene(rng, 100)]);
        genes.extend((0..1000).map(|_| diverged(rng, &ancestor, 0.02)));
        let query = [genes[7].clone(), diverged(rng, &genes[0], 0.2)].concat();
        let [found, _] = matches(&genes, &query, None);
        let long =
            Vec::from_iter(found.iter().filter(|found| found.1[1] - found.1[0] > 200).map(|found| found.0));
        assert!(long.contains(&0) && long.contains(&7) && long.len() < 700, "{}", long.len());
    }
}
