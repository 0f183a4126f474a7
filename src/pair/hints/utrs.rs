//! The hint for an mRNA that was given as a CDS.

use std::ops::Range;

use super::{codes, homology};
use crate::alignment::{Block, Side};
use crate::pair::{Frame, Settings, strands};
use crate::seq::{GeneticCode, Orf, Record, STOP};

/// The usual length, in nucleotides, from which an ORF is taken for a gene.
const LONG_ORF: usize = 300;
/// Chance matches and shifted start codons can extend an alignment about this many nucleotides past an ORF.
const OVERRUN: usize = 90;

/// The longest ORF of a record, if the record looks like an mRNA: the ORF is long, has its start codon, and is not
/// all that the record holds. A record that runs from ATG to a stop is more likely a pseudogene.
pub fn orf_of_mrna(bases: &[u8], code: &GeneticCode) -> Option<Range<usize>> {
    let is_cds =
        bases.starts_with(b"ATG") && bases.last_chunk::<3>().is_some_and(|last| code.translate(last) == STOP);
    let span = (!is_cds).then(|| Orf::longest(bases, code).span)?;
    let is_mrna = span.len() >= LONG_ORF
        && span.len() < bases.len()
        && bases[span.clone()].starts_with(b"ATG")
        && !strands::is_surely_reversed(bases, code)
        && (2 * span.len() > bases.len() || codes::other_codes(bases, &[1], code).is_none());
    is_mrna.then_some(span)
}

/// Whether a record matches its partner's ORF well outside the record's own ORF. A pseudogene does, and an mRNA does
/// not.
fn is_broken(record: &Record, partner: &Record, settings: &Settings) -> bool {
    let [own, other] = [record, partner].map(|record| Orf::longest(&record.bases, settings.code()).span);
    homology([&record.bases, &partner.bases[other]], settings).is_some_and(|blocks| {
        let matched = Block::extent(&blocks, Side::A);
        matched.start + OVERRUN < own.start || own.end + OVERRUN < matched.end
    })
}

/// Suggests `--frame orf` if the record on this side looks like an mRNA. `stops` is its number of internal stops.
pub(super) fn hint(records: [&Record; 2], side: Side, stops: usize, settings: &Settings) -> Option<String> {
    let (record, partner) = (records[side], records[side.other()]);
    let orf = orf_of_mrna(&record.bases, settings.code())?;
    // With an ORF on one side only, the other's UTRs have nothing to align with.
    if settings.frames[side.other()] == Frame::Orf && settings.frames[side] == Frame::Auto
        || is_broken(record, partner, settings)
    {
        return None;
    }
    // An ATG in one of two similar UTRs makes the other mRNA look broken too, so the user must decide.
    let if_broken = match is_broken(partner, record, settings) {
        true => {
            format!("; if {} is a pseudogene, try --frame {}", partner.id(), ["orf,auto", "auto,orf"][side])
        }
        false => String::new(),
    };
    Some(format!(
        "{}: it has {stops} internal stop{}, but one long open reading frame, at {}-{}; if it is an mRNA with its \
         UTRs, try --frame orf, which would hide the frameshift of a pseudogene{if_broken}",
        record.place(),
        if stops == 1 { "" } else { "s" },
        orf.start + 1,
        orf.end
    ))
}
