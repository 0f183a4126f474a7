//! `tsv` and `jsonl`, with a record for each locus; `mutations`, for each change; and `lesions`, for each lesion.

use std::fmt;

use serde::Serialize;

use super::{Format, NamedLocus};
use crate::call::{Absence, Lesion, Status};
use crate::changes::Mutation;
use crate::coord::Place;
use crate::output::Part;
use crate::output::hits::lesions::{LesionRecord, listed};
use crate::output::records::{Share, write_header, write_json, write_row};

/// One locus. A table has the lesions as text, and JSON has them as a list. Most fields are `None` for a
/// reference without a locus.
#[derive(Default, Serialize)]
struct LocusRecord<'a, L> {
    genome: &'a str,
    reference: &'a str,
    status: &'a str,
    sequence: Option<&'a str>,
    strand: Option<char>,
    start: Option<usize>,
    end: Option<usize>,
    exons: Option<usize>,
    coverage: Option<Share>,
    identity: Option<Share>,
    frameshifts: Option<usize>,
    stops: Option<usize>,
    lesions: L,
    unharmed: Option<Share>,
    score: Option<f64>,
    copy: Option<usize>,
    /// Only in JSON: the first and the last position of each exon, in the order in which they are read.
    #[serde(skip_serializing_if = "Option::is_none")]
    cds: Option<Vec<[usize; 2]>>,
}

/// A row of `mutations` or `lesions`: the locus, and then one thing in it.
#[derive(Default, Serialize)]
struct Detail<'a, T> {
    genome: &'a str,
    reference: &'a str,
    copy: usize,
    #[serde(flatten)]
    detail: T,
}

#[derive(Default, Serialize)]
struct PlacedLesion<'a> {
    status: &'a str,
    sequence: &'a str,
    strand: char,
    #[serde(flatten)]
    lesion: LesionRecord,
}

impl<'a, L: Default> LocusRecord<'a, L> {
    fn new(named: &'a NamedLocus, lesions: L) -> Self {
        let (NamedLocus { genome, locus, hit, .. }, Place { first, last }) = (named, named.locus.place());
        LocusRecord {
            genome,
            reference: named.reference(),
            status: locus.status.name(),
            sequence: Some(&locus.sequence.id),
            strand: Some(locus.mapping.strand.sign()),
            start: Some(first),
            end: Some(last),
            exons: Some(locus.exons().count()),
            coverage: Some(Share(hit.coverage())),
            identity: Some(Share(hit.identity())),
            frameshifts: Some(hit.frameshifts()),
            stops: Some(hit.stops()),
            lesions,
            unharmed: Some(Share(hit.unharmed())),
            score: Some(locus.mapping.score.into()),
            copy: Some(locus.copy),
            cds: None,
        }
    }

    /// A gene under a run of N is placed at that run.
    fn without_locus(genome: &'a str, reference: &'a str, absence: &'a Absence) -> Self {
        let record = LocusRecord { genome, reference, status: Status::Missing.name(), ..Default::default() };
        let Absence::RunOfN(sequence, run) = absence else { return record };
        let (sequence, start, end) = (Some(sequence.id.as_str()), Some(run.first), Some(run.last));
        LocusRecord {
            status: Status::Partial.name(),
            sequence,
            start,
            end,
            coverage: Some(Share(0.0)),
            copy: Some(1),
            ..record
        }
    }
}

impl NamedLocus<'_> {
    fn lesion_record(&self, lesion: &Lesion) -> LesionRecord {
        LesionRecord::new(&self.hit, lesion, self.locus.position_of(lesion.on_query))
    }

    fn detail<T>(&self, detail: T) -> Detail<'_, T> {
        Detail { genome: self.genome, reference: self.reference(), copy: self.locus.copy, detail }
    }
}

/// The header of a format that is one of these tables.
pub fn write_names(format: Format, part: &mut Part) -> fmt::Result {
    match format {
        Format::Tsv => write_header(&LocusRecord::<()>::default(), part),
        Format::Mutations => write_header(&Detail::<Mutation>::default(), part),
        Format::Lesions => write_header(&Detail::<PlacedLesion>::default(), part),
        _ => Ok(()),
    }
}

pub fn write_locus(named: &NamedLocus, part: &mut Part) -> fmt::Result {
    write_row(&LocusRecord::new(named, listed(&named.locus.lesions)), part)
}

pub fn write_locus_as_json(named: &NamedLocus, part: &mut Part) -> fmt::Result {
    let lesions = Vec::from_iter(named.locus.lesions.iter().map(|lesion| named.lesion_record(lesion)));
    let cds = Some(named.locus.exons().map(|exon| [exon.first, exon.last]).collect());
    write_json(&LocusRecord { cds, ..LocusRecord::new(named, lesions) }, &mut part.text)
}

pub fn write_absent(
    format: Format,
    genome: &str,
    reference: &str,
    absence: &Absence,
    part: &mut Part,
) -> fmt::Result {
    if format == Format::Tsv {
        return write_row(&LocusRecord::<()>::without_locus(genome, reference, absence), part);
    }
    let record = LocusRecord::<Vec<()>>::without_locus(genome, reference, absence);
    write_json(&LocusRecord { cds: Some(Vec::new()), ..record }, &mut part.text)
}

pub fn write_mutations(named: &NamedLocus, part: &mut Part) -> fmt::Result {
    named
        .hit
        .changes
        .mutations()
        .into_iter()
        .try_for_each(|mutation| write_row(&named.detail(mutation), part))
}

pub fn write_lesions(named: &NamedLocus, part: &mut Part) -> fmt::Result {
    let locus = named.locus;
    let (status, sequence, strand) =
        (locus.status.name(), locus.sequence.id.as_str(), locus.mapping.strand.sign());
    locus.lesions.iter().try_for_each(|lesion| {
        write_row(
            &named.detail(PlacedLesion { status, sequence, strand, lesion: named.lesion_record(lesion) }),
            part,
        )
    })
}
