//! What a genome has of each reference gene.

use std::sync::Arc;

use super::lesions::Kind;
use super::locus::{GeneCopy, Locus, Sequence};
use super::status::Status;
use crate::coord::Place;

/// Why a gene has no ortholog among the loci.
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Absence {
    /// Nothing in the genome is like it.
    NoMatch,
    /// Only a paralog is there.
    Paralog,
    /// Another allele of it was found.
    OtherAllele,
    /// Its loci are below `--min-coverage` or `--min-identity`.
    BelowFloor,
    /// This run of N lies where its neighbours say that it should be.
    RunOfN(Arc<Sequence>, Place),
}

/// What a genome has of one reference gene.
pub struct Verdict {
    /// The index among the loci of the ortholog's best transcript, or why there is none.
    pub ortholog: Result<usize, Absence>,
    pub intact_transcripts: usize,
    /// How many places have the gene, paralogs without a reference of their own included.
    pub copies: usize,
}

pub struct Annotation {
    /// In the genome's order.
    pub loci: Vec<Locus>,
    /// One for each gene of the references.
    pub verdicts: Vec<Verdict>,
    /// How many transcripts have no row, since another isoform stands for them.
    pub unlisted_isoforms: usize,
    /// How many sequences the genome has.
    pub sequences: usize,
}

impl Annotation {
    pub fn status_of(&self, verdict: &Verdict) -> Status {
        match verdict.ortholog {
            Ok(locus) => self.loci[locus].status,
            Err(Absence::RunOfN(..)) => Status::Partial,
            Err(_) => Status::Missing,
        }
    }

    /// Adds the next gene's verdict and rows. Its first copy is its ortholog, unless there is an absence.
    pub(super) fn add_gene(&mut self, copies: Vec<GeneCopy>, transcripts: usize, absence: Option<Absence>) {
        let numbers = if absence.is_none() { 1.. } else { 2.. };
        let mut verdict = Verdict {
            ortholog: absence.map_or(Ok(self.loci.len()), Err),
            intact_transcripts: 0,
            copies: copies.len(),
        };
        for (mut copy, number) in copies.into_iter().zip(numbers) {
            // A gene is intact if any transcript is.
            let best = copy.iter().position(|locus| locus.status == Status::Intact).unwrap_or(0);
            copy[..=best].rotate_right(1);
            let intact = copy.iter().filter(|locus| locus.status == Status::Intact).count();
            let rows = listed_isoforms(copy, number == 1);
            if number == 1 {
                verdict.intact_transcripts = intact;
                self.unlisted_isoforms += transcripts - rows.len();
            }
            self.loci.extend(rows.into_iter().map(|locus| Locus { copy: number, ..locus }));
        }
        self.verdicts.push(verdict);
    }

    /// How many genes have each status.
    pub fn counts(&self) -> [usize; 4] {
        let mut counts = [0; 4];
        self.verdicts.iter().for_each(|verdict| counts[self.status_of(verdict) as usize] += 1);
        counts
    }
}

/// The best isoform of a copy. For the ortholog, also each isoform with a lesion that the best isoform avoids.
fn listed_isoforms(mut copy: GeneCopy, is_ortholog: bool) -> Vec<Locus> {
    let breaks = |locus: &Locus| {
        locus
            .lesions
            .iter()
            .filter(|lesion| matches!(lesion.kind, Kind::Frameshift | Kind::Stop | Kind::Interruption))
            .count()
    };
    let (of_best, mut index) = (breaks(&copy[0]), 0..);
    copy.retain(|locus| {
        index.next() == Some(0)
            || (is_ortholog && (locus.status == Status::Disrupted || breaks(locus) > of_best))
    });
    copy
}
