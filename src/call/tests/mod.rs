//! What `scan` and `annotate` conclude, against genes that were planted in seeded random sequences.

mod annotate;
mod both;
mod scan;

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Arc;

use fastrand::Rng;

use super::{Annotation, Annotator, Findings, Floors, Hit, Scanner, Search};
use crate::engine::{Pruning, SimdLevel};
use crate::map::params::{GENOMES, READS};
use crate::map::{Mapper, Options, Reference, References};
use crate::pair::Settings;
use crate::seq::{GeneticCode, Record};
use crate::testing::{random_bases, record};

const OPTIONS: Options =
    Options { max_intron: None, only_best: false, is_exhaustive: false, window: 1 << 18, explain: None };

/// Stops in all frames of both strands, so that no ORF runs on by chance.
const WALL: &[u8] = b"CTAGCTAGCTAG";

/// Runs a test on 50 seeded genomes, of which it must hold for at least this percentage.
#[track_caller]
fn assert_rate(percent: usize, test: impl Fn(&mut Rng)) {
    let fails = |&seed: &u64| catch_unwind(AssertUnwindSafe(|| test(&mut Rng::with_seed(seed)))).is_err();
    let failed = Vec::from_iter((0..50).filter(fails));
    assert!(
        100 - 2 * failed.len() >= percent,
        "it holds for {}%, not {percent}%, and fails for the seeds {failed:?}",
        100 - 2 * failed.len()
    );
}

fn noise(rng: &mut Rng, length: usize) -> Vec<u8> {
    random_bases(rng, b"ACGT", length)
}

/// Records that are named by their numbers.
fn numbered(all: &[impl AsRef<[u8]>]) -> Vec<Record> {
    all.iter().enumerate().map(|(number, bases)| record(&number.to_string(), bases.as_ref())).collect()
}

fn references(records: Vec<Record>, code: u8, may_be_spliced: bool) -> (References, Settings) {
    let code = GeneticCode::new(code).unwrap();
    let all = records.into_iter().map(|gene| Reference::new(Arc::new(gene), &code)).collect();
    let settings = Settings::for_hits(&code, SimdLevel::best(), Pruning::On);
    (References::new(all, code, may_be_spliced).unwrap(), settings)
}

#[derive(Clone, Copy, PartialEq)]
enum Hits {
    Best,
    All,
}

/// What `read` makes of each hit of each query under `scan`.
fn scanned<T>(
    (hits, is_indexed): (Hits, bool),
    genes: Vec<Record>,
    queries: &[Vec<u8>],
    read: impl Fn(&Hit) -> T,
) -> Vec<Vec<T>> {
    let (references, settings) = references(genes, 1, false);
    let options =
        Options { max_intron: Some(0), only_best: hits == Hits::Best, is_exhaustive: !is_indexed, ..OPTIONS };
    let mapper = Mapper::new(&references, &settings, READS, options);
    let search = Search { mapper, wants_all: hits == Hits::All, floors: Floors::default(), pool: None };
    let mut scanner = Scanner::new(&search);
    let read_all =
        |query: &Vec<u8>| scanner.scan(&record("q", query), |hits| hits.iter().map(&read).collect());
    queries.iter().map(read_all).map(Result::unwrap).collect()
}

/// What `annotate` finds in one genome.
fn annotated(genes: Vec<Record>, contigs: &[Record], code: u8, window: usize) -> Annotation {
    let (references, settings) = references(genes, code, code == 1);
    let mapper = Mapper::new(&references, &settings, GENOMES, Options { window, ..OPTIONS });
    let (annotator, mut findings) = (
        Annotator { mapper, floors: Floors::default(), tolerance: super::params::TOLERANCE },
        Findings::default(),
    );
    annotator.add_sequences(&Vec::from_iter(contigs.iter().cloned().map(Arc::new)), &mut findings).unwrap();
    annotator.conclude(findings)
}

/// Under code 11 there are no introns.
fn annotate(genes: &[&[u8]], contigs: &[&[u8]], code: u8) -> Annotation {
    annotated(numbered(genes), &numbered(contigs), code, OPTIONS.window)
}
