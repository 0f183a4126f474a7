//! The mapper: where each reference lies in a query. `scan`, `annotate` and `--related` are presets of it.
//!
//! [`Mapper::map`] is the outline: `seed`, `chain`, learn the `species`, `select` and `align`. All of it is a heuristic.
//! `docs/architecture.md` follows one gene through it.

mod align;
mod anchor;
mod chain;
mod claims;
mod exhaustive;
mod explain;
mod homologs;
mod isoforms;
mod mapping;
mod origin;
pub mod params;
mod reference;
mod references;
mod repeats;
mod seed;
mod select;
mod species;

use std::sync::OnceLock;

use anyhow::Result;
use bio::alphabets::dna::revcomp;
use rayon::prelude::*;

use crate::coord::{Span, StrandPos};
use crate::pair::Settings;
use crate::scoring::KarlinAltschul;
use crate::seq::{Record, Strand};
pub use align::Transcript;
use anchor::Anchor;
use chain::{Chain, Chainer, end_rooms_at_other_genes};
pub use homologs::Readings;
pub use isoforms::{gene_key, header_value, sampled_stretches};
pub use mapping::Mapping;
use params::{
    BACTERIAL_CODES, LONGEST_INSERTION, LONGEST_READ, MOST_SECONDARIES, Preset, Seeding, USUAL_GENOME,
};
pub use reference::Reference;
pub use references::References;
use seed::{KmerIndex, Seeder};
use select::Selection;
use species::Species;
pub use species::splice_sites::{SpliceSites, are_canonical};

/// What the user has asked for.
#[derive(Clone, Copy)]
pub struct Options<'a> {
    /// The longest intron, if it is given; 0 says that there are none.
    pub max_intron: Option<usize>,
    /// Whether only a query's best hit is wanted.
    pub only_best: bool,
    /// Whether the exact engine takes the place of the k-mer index.
    pub is_exhaustive: bool,
    /// The nucleotides that are seeded at once. No result depends on it.
    pub window: usize,
    /// Where `--explain` writes its lines.
    pub explain: Option<&'a (dyn Fn(&str) + Sync)>,
}

/// A read or a contig, on both strands.
pub struct Query<'a> {
    pub record: &'a Record,
    reverse: Vec<u8>,
}

impl<'a> Query<'a> {
    pub fn new(record: &'a Record) -> Self {
        Query { record, reverse: revcomp(&record.bases) }
    }

    pub fn on(&self, strand: Strand) -> &[u8] {
        if strand == Strand::Forward { &self.record.bases } else { &self.reverse }
    }

    pub fn len(&self) -> usize {
        self.reverse.len()
    }
}

/// The primary hits on some queries.
pub struct Mapped {
    /// By query.
    pub mappings: Vec<Mapping>,
    /// The longest intron that the queries' own genes make likely.
    pub longest_intron: usize,
}

pub struct Mapper<'a> {
    pub references: &'a References,
    pub settings: &'a Settings,
    pub options: Options<'a>,
    preset: Preset,
    /// For each kind of [`Seeding`], made when it is first needed.
    indexes: [OnceLock<KmerIndex>; 3],
    unknown_species: Species,
}

impl<'a> Mapper<'a> {
    pub fn new(
        references: &'a References,
        settings: &'a Settings,
        preset: Preset,
        options: Options<'a>,
    ) -> Self {
        Mapper {
            references,
            settings,
            options,
            preset,
            indexes: Default::default(),
            unknown_species: Species::unknown(&references.code),
        }
    }

    /// Maps some queries together. Contigs of one genome tell together what is a repeat, and what its introns are like.
    /// A genome runs on the current rayon pool.
    pub fn map(&self, queries: &[Query]) -> Result<Mapped> {
        let seeding = if queries.iter().all(|query| query.len() <= LONGEST_READ) {
            self.preset.seeding
        } else {
            Seeding::Fast
        };
        let run = Run { mapper: self, queries, seeding };

        let anchors = run.seed()?;
        let mut chains = run.chain(&anchors, params::USUAL_MAX_INTRON);
        let has_introns = chains.iter().any(|chain| self.max_intron(chain.reference, 1) > 0);
        let learned = has_introns.then(|| self.unknown_species.learn(&chains, queries, self.references));
        let species = learned.as_ref().unwrap_or(&self.unknown_species);
        if species.introns.longest != params::USUAL_MAX_INTRON {
            chains = run.chain(&anchors, species.introns.longest);
        }
        drop(anchors);
        if has_introns {
            end_rooms_at_other_genes(&mut chains, self.references);
        }
        Ok(Mapped {
            mappings: run.select_and_align(chains, species),
            longest_intron: species.introns.longest,
        })
    }

    /// The longest intron for a reference, in a genome whose introns reach `usual`. Under a bacterial code, only a
    /// reference that has introns itself is given any, as in a plastid.
    pub fn max_intron(&self, reference: usize, usual: usize) -> usize {
        let own =
            self.references[reference].record.coding.junctions.iter().map(|known| 2 * known.length).max();
        let is_bacterial = BACTERIAL_CODES.contains(&self.references.code.id);
        self.options
            .max_intron
            .unwrap_or(own.map_or(if is_bacterial { 0 } else { usual }, |own| own.max(usual)))
    }

    fn index(&self, seeding: Seeding) -> &KmerIndex {
        self.indexes[seeding as usize].get_or_init(|| KmerIndex::new(&self.references.proteins, seeding))
    }

    /// The score that has the preset's E-value, for a query of this length.
    fn least_score(&self, length: usize) -> i32 {
        let least_residues =
            if self.preset.seeding == Seeding::AllPairs { params::SMALL_PROTEOME } else { 0 };
        let cells = 2.0 * length as f64 * self.references.proteins.total.max(least_residues) as f64;
        KarlinAltschul::UNGAPPED.score_for(self.preset.e_value, cells).ceil() as i32
    }

    fn align_on(&self, bases: &[u8], chain: &Chain, species: &Species) -> Option<Mapping> {
        let (gene, max_intron) = (
            self.references[chain.reference].gene(&self.references.code),
            self.max_intron(chain.reference, species.introns.longest),
        );
        let species = if max_intron == 0 { &self.unknown_species } else { species };
        Some(self.describe(
            chain,
            align::align_chain(gene, bases, chain, max_intron, species, &self.settings.ladder)?,
        ))
    }
}

/// One call of [`Mapper::map`].
struct Run<'a> {
    mapper: &'a Mapper<'a>,
    queries: &'a [Query<'a>],
    seeding: Seeding,
}

impl Run<'_> {
    /// The results of `work` in the order of the items. A read is too little work to share among threads.
    fn for_each<T: Send, R: Send>(&self, items: Vec<T>, work: impl Fn(T) -> R + Sync + Send) -> Vec<R> {
        match self.seeding {
            Seeding::Sensitive | Seeding::AllPairs => items.into_iter().map(work).collect(),
            Seeding::Fast => items.into_par_iter().with_max_len(16).map(work).collect(),
        }
    }

    fn index(&self) -> &KmerIndex {
        self.mapper.index(self.seeding)
    }

    /// The anchors by reference, query, strand and position.
    fn seed(&self) -> Result<Vec<Anchor>> {
        let Mapper { references, options, .. } = self.mapper;
        let strands = (0..self.queries.len()).flat_map(|query| Strand::BOTH.map(|strand| (query, strand)));
        let mut anchors = if options.is_exhaustive {
            let found = strands
                .map(|(query, strand)| self.mapper.anchors_by_engine(&self.queries[query], query, strand));
            found.collect::<Result<Vec<_>>>()?.concat()
        } else {
            let windows = strands.flat_map(|(query, strand)| {
                let length = self.queries[query].len();
                (0..length).step_by(options.window).map(move |start| {
                    (query, strand, Span::new(StrandPos(start), options.window.min(length - start)))
                })
            });
            let (index, breadth) =
                (self.index(), if options.only_best { params::BEST_HIT } else { params::ALL_HITS });
            let find = |(query, strand, window): (usize, Strand, _)| {
                Seeder::new(references, index, self.queries[query].on(strand), query, strand)
                    .find_anchors(window, breadth)
            };
            self.for_each(windows.collect(), find).concat()
        };
        anchors.sort_unstable_by_key(|anchor| {
            (anchor.reference, anchor.query, anchor.strand, anchor.hit, anchor.is_echo, anchor.orf)
        });
        anchors.dedup_by_key(|anchor| (anchor.reference, anchor.query, anchor.strand, anchor.hit));
        for own in anchors.chunk_by_mut(|x, y| x.reference == y.reference) {
            let is_whole_read =
                |anchor: &Anchor| 2 * anchor.hit.length > self.queries[anchor.query as usize].len();
            repeats::discount_repeats(own, references[own[0].reference as usize].len(), is_whole_read);
        }
        anchors.retain(|anchor| {
            let fate = if anchor.score > 0 {
                "kept"
            } else {
                "dropped: it is one of many copies of a repeat, or chance"
            };
            self.mapper.explain_anchor(&self.queries[anchor.query as usize], anchor, fate);
            anchor.score > 0
        });
        Ok(anchors)
    }

    /// The chains that are worth aligning, if introns reach `longest_intron`.
    fn chain(&self, anchors: &[Anchor], longest_intron: usize) -> Vec<Chain> {
        let (mapper, chance_score) =
            (self.mapper, if self.mapper.options.is_exhaustive { 0 } else { self.index().least_score });
        let chain_one_strand = |anchors: &[Anchor]| {
            let (reference, query) =
                (anchors[0].reference as usize, &self.queries[anchors[0].query as usize]);
            let judged_length =
                if mapper.preset.seeding == Seeding::Fast { USUAL_GENOME } else { query.len() };
            let usual = mapper.preset.least_chain_share * f64::from(mapper.least_score(judged_length));
            // A peptide cannot score much more than its own length.
            let least_score = (usual as i32).min(3 * mapper.references[reference].len() as i32 / 2);
            let longest_gap = mapper.max_intron(reference, longest_intron).max(LONGEST_INSERTION);
            let mut chains = Chainer { strand_length: query.len(), longest_gap, chance_score, least_score }
                .find_chains(anchors);
            chains.retain(|chain| {
                let is_nearly_identical = chain.score as usize > mapper.references[reference].len();
                let is_kept = self.seeding == Seeding::Sensitive
                    || is_nearly_identical
                    || mapper.score_beyond_composition(chain, query.on(chain.strand)) >= least_score;
                if !is_kept {
                    mapper.explain(query, chain, "dropped: low complexity explains its score");
                }
                is_kept
            });
            chains
        };
        let strands =
            anchors.chunk_by(|x, y| (x.reference, x.query, x.strand) == (y.reference, y.query, y.strand));
        self.for_each(strands.collect(), chain_one_strand).into_iter().flatten().collect()
    }

    fn select_and_align(&self, chains: Vec<Chain>, species: &Species) -> Vec<Mapping> {
        let (mapper, mut by_query) = (self.mapper, vec![Vec::new(); self.queries.len()]);
        chains.into_iter().for_each(|chain| by_query[chain.query].push(chain));
        let select = |(query, mut chains): (&Query, Vec<Chain>)| {
            if mapper.options.only_best {
                self.keep_best_chains(query, &mut chains);
            }
            let align_all = |chains: &[Chain]| {
                self.for_each(chains.iter().collect(), |chain| self.align(query, chain, species))
            };
            Selection::select_primary_hits(mapper, query, chains, |chains| {
                align_all(chains).into_iter().flatten().collect()
            })
        };
        self.for_each(self.queries.iter().zip(by_query).collect(), select).into_iter().flatten().collect()
    }

    fn keep_best_chains(&self, query: &Query, chains: &mut Vec<Chain>) {
        chains.sort_by_cached_key(|chain| self.mapper.chain_rank(chain, query));
        let least = chains.first().map_or(0.0, |best| params::NEAR_BEST * f64::from(best.score));
        let count = chains
            .iter()
            .take(1 + MOST_SECONDARIES)
            .take_while(|chain| f64::from(chain.score) >= least)
            .count();
        chains
            .drain(count..)
            .for_each(|chain| self.mapper.explain(query, &chain, "dropped: only the best hit is wanted"));
    }

    /// A chain's mapping, if it is significant.
    fn align(&self, query: &Query, chain: &Chain, species: &Species) -> Option<Mapping> {
        let mapper = self.mapper;
        mapper.explain(query, chain, "aligned");
        let linear = mapper.align_on(query.on(chain.strand), chain, species)?;
        let may_be_circle = mapper.preset.seeding == Seeding::Fast;
        let mapping = may_be_circle
            .then(|| mapper.map_across_origin(query, chain, &linear, species))
            .flatten()
            .unwrap_or(linear);
        let is_significant = mapper.is_significant(&mapping, query.len());
        mapper.explain_mapping(
            query,
            &mapping,
            if is_significant { "significant" } else { "dropped: its E-value is too high" },
        );
        is_significant.then_some(mapping)
    }
}
