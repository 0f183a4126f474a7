//! `annotate`: a genome from its sequences to its loci, and to one verdict for each reference gene.

use std::sync::Arc;

use anyhow::Result;
use rayon::prelude::*;

use super::copies::rank_copies;
use super::hit::Floors;
use super::locus::{Context, Locus, Sequence};
use super::params::RARE_INTRON_FACTOR;
use super::parted::excuse_parted_gene;
use super::verdict::{Absence, Annotation};
use crate::changes::unknown;
use crate::coord::Place;
use crate::map::{Mapped, Mapper, Query};
use crate::seq::Record;

/// What all genomes of a run are searched for, and how.
pub struct Annotator<'a> {
    pub mapper: Mapper<'a>,
    pub floors: Floors,
    /// The fraction at each end of a gene in which a lesion is forgiven.
    pub tolerance: f64,
}

/// What has been found in a genome so far.
#[derive(Default)]
pub struct Findings {
    loci: Vec<Locus>,
    pub sequences: usize,
    pub length: usize,
    longest_intron: usize,
}

impl Annotator<'_> {
    /// Maps the next sequences of a genome, and judges each locus by itself.
    pub fn add_sequences(&self, records: &[Arc<Record>], findings: &mut Findings) -> Result<()> {
        let queries: Vec<_> = records.par_iter().map(|record| Query::new(record)).collect();
        let Mapped { mappings, longest_intron } = self.mapper.map(&queries)?;
        let sequence = |(index, record): (usize, &Arc<Record>)| {
            let (id, length) = (record.id().into(), record.bases.len());
            let gaps = unknown::runs(&record.bases, 0..length)
                .into_iter()
                .map(|run| Place { first: run.start + 1, last: run.end });
            Arc::new(Sequence { rank: findings.sequences + index, id, length, gaps: gaps.collect() })
        };
        let sequences: Vec<_> = records.par_iter().enumerate().map(sequence).collect();
        findings.loci.par_extend(mappings.into_par_iter().filter_map(|mapping| {
            let (query, sequence) = (&queries[mapping.query], &sequences[mapping.query]);
            Context { mapper: &self.mapper, query, sequence, tolerance: self.tolerance, longest_intron }
                .judge(mapping)
        }));
        findings.sequences += records.len();
        findings.length += queries.iter().map(Query::len).sum::<usize>();
        findings.longest_intron = findings.longest_intron.max(longest_intron);
        Ok(())
    }

    /// Judges what only the whole genome can tell.
    pub fn conclude(&self, Findings { mut loci, length, longest_intron, sequences }: Findings) -> Annotation {
        let (references, mut below_floor) = (self.mapper.references, Vec::new());
        let is_significant = |locus: &Locus| self.mapper.is_significant(&locus.mapping, length);
        let reaches_floors =
            |locus: &Locus| self.floors == Floors::default() || locus.hit(&self.mapper).reaches(self.floors);
        loci.retain(is_significant);
        below_floor.extend(
            loci.extract_if(.., |locus| !reaches_floors(locus))
                .map(|locus| references.gene_of(locus.reference())),
        );
        loci.iter_mut().for_each(|locus| {
            locus.alternatives.retain(|other| is_significant(other) && reaches_floors(other))
        });
        loci.sort_by_key(Locus::reference);
        for own in loci.chunk_by_mut(|x, y| x.reference() == y.reference()) {
            let usual = [longest_intron, longest_intron * RARE_INTRON_FACTOR];
            excuse_parted_gene(own, usual.map(|usual| self.mapper.max_intron(own[0].reference(), usual)));
        }
        let mut annotation = Annotation { sequences, ..rank_copies(loci, references) };
        for gene in below_floor {
            if annotation.verdicts[gene].copies == 0 {
                annotation.verdicts[gene].ortholog = Err(Absence::BelowFloor);
            }
        }
        annotation
    }
}
