//! Hints for input that another command or option would suit better.

use crate::call::{Annotation, Status};
use crate::output::{Level, Remarks};

/// Input looks like raw reads if it gives each gene at least this many partial loci.
const READ_DEPTH: usize = 8;
/// The amino-acid identities above which a gene is the reference's own, and below which it is a remote relative.
const NEARLY_IDENTICAL: f64 = 0.95;
const REMOTE: f64 = 0.7;

/// Adds the hints that one genome's result calls for.
pub fn advise(annotation: &Annotation, has_floors: bool, remarks: &mut Remarks) {
    let (loci, mut hint) = (&annotation.loci, |text: &str| remarks.say(Level::Hint, text.into()));
    let orthologs = Vec::from_iter(
        annotation
            .verdicts
            .iter()
            .filter_map(|verdict| Some((&loci[*verdict.ortholog.as_ref().ok()?], verdict))),
    );
    let partial = loci.iter().filter(|locus| locus.status == Status::Partial).count();
    if 2 * partial > loci.len() && partial >= READ_DEPTH * orthologs.len() {
        hint(
            "each gene was found in many short sequences, so the input looks like raw reads; annotate needs \
             an assembly, so try `fsepsa scan` on reads",
        );
    } else {
        let mut sequences = Vec::from_iter(loci.iter().map(|locus| locus.sequence.rank));
        sequences.dedup();
        let mut holders = Vec::from_iter(loci.iter().map(|locus| (locus.reference(), locus.sequence.rank)));
        holders.sort_unstable();
        holders.dedup();
        let in_most = holders
            .chunk_by(|x, y| x.0 == y.0)
            .filter(|own| own.len() >= 2 && 4 * own.len() >= 3 * sequences.len());
        if 2 * in_most.count() > orthologs.len()
            && 2 * partial < loci.len()
            && 2 * sequences.len() > annotation.sequences
        {
            hint(
                "most records of one file hold the same genes; if each record is a whole genome, such as a \
                 virus isolate, try --per-record",
            );
        }
    }
    let count = |range: std::ops::Range<f64>| {
        orthologs.iter().filter(|(locus, _)| range.contains(&locus.mapping.identity)).count()
    };
    let [remote, between, close] = [0.0..REMOTE, REMOTE..NEARLY_IDENTICAL, NEARLY_IDENTICAL..1.1].map(count);
    if !has_floors && close > 0 && 2 * close >= between && remote > between + close {
        hint(
            "a few genes are nearly identical to their references, but most are remote relatives; to search a database \
              of alleles, such as resistance genes, try --min-identity 0.9",
        );
    }
}
