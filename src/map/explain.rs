//! The hidden option `--explain`: a query's anchors and chains, and what became of each chain.
//!
//! Positions count from 1 along the strand that is named.

use super::anchor::{Anchor, Ungapped};
use super::chain::Chain;
use super::{Mapper, Mapping, Query};
use crate::coord::{Position, Span};
use crate::seq::Strand;

fn text<P: Position>(span: Span<P>) -> String {
    format!("{}-{}", span.start.index() + 1, span.end.index())
}

impl Mapper<'_> {
    fn tell(
        &self,
        kind: &str,
        query: &Query,
        (reference, strand): (usize, Strand),
        hits: &[Ungapped],
        rest: impl Fn() -> String,
    ) {
        let (Some(tell), Some(first), Some(last)) = (self.options.explain, hits.first(), hits.last()) else {
            return;
        };
        let (query, reference) = (query.record.id(), self.references[reference].record.id());
        let spans = [
            text(first.strand_span().hull(last.strand_span())),
            text(first.reference_span().hull(last.reference_span())),
        ];
        tell(&format!("{kind} {query} {}{} {reference} {} {}", strand.sign(), spans[0], spans[1], rest()));
    }

    pub(super) fn explain_anchor(&self, query: &Query, anchor: &Anchor, fate: &str) {
        self.tell("anchor", query, (anchor.reference as usize, anchor.strand), &[anchor.hit], || {
            format!("score={} {fate}", anchor.score)
        });
    }

    pub(super) fn explain(&self, query: &Query, chain: &Chain, fate: &str) {
        let rest = || format!("score={} anchors={} {fate}", chain.score, chain.anchors.len());
        self.tell("chain", query, (chain.reference, chain.strand), &chain.anchors, rest);
    }

    pub(super) fn explain_secondary(&self, query: &Query, chain: &Chain, winner: usize) {
        if self.options.explain.is_some() {
            self.explain(
                query,
                chain,
                &format!("dropped: secondary to {}", self.references[winner].record.id()),
            );
        }
    }

    pub(super) fn explain_mapping(&self, query: &Query, mapping: &Mapping, fate: &str) {
        let rest = || {
            format!(
                "score={} identity={:.3} exons={} {fate}",
                mapping.score,
                mapping.identity,
                mapping.transcript.exons.len()
            )
        };
        self.tell("alignment", query, (mapping.reference, mapping.strand), &mapping.codons, rest);
    }

    pub(super) fn explain_demotion(&self, query: &Query, mapping: &Mapping, winner: usize) {
        if self.options.explain.is_some() {
            self.explain_mapping(
                query,
                mapping,
                &format!("dropped: secondary to {}", self.references[winner].record.id()),
            );
        }
    }
}
