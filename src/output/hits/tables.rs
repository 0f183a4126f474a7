//! `tsv` and `jsonl`, with a record for each hit; `mutations`, for each change; and `lesions`, for each lesion.

use std::fmt;

use serde::Serialize;

use super::lesions::{LesionRecord, listed};
use super::{Format, NO_HIT};
use crate::alignment::Side;
use crate::call::{Hit, Lesion};
use crate::changes::Mutation;
use crate::output::Part;
use crate::output::records::{Share, write_header, write_json, write_row};
use crate::pair::Span;
use crate::seq::Record;

/// One hit. For a query without a hit, every field but `query` and `status` is `None`.
#[derive(Default, Serialize)]
struct HitRecord<'a, L> {
    query: &'a str,
    reference: Option<&'a str>,
    status: &'a str,
    strand: Option<char>,
    query_start: Option<usize>,
    query_end: Option<usize>,
    reference_start: Option<usize>,
    reference_end: Option<usize>,
    coverage: Option<Share>,
    identity: Option<Share>,
    frameshifts: Option<usize>,
    stops: Option<usize>,
    score: Option<f64>,
    #[serde(flatten)]
    harm: Option<Harm<L>>,
}

/// The columns of `--lesions`. A table has the lesions as text, and JSON as a list.
#[derive(Default, Serialize)]
struct Harm<L> {
    lesions: L,
    unharmed: Option<Share>,
}

/// A row of `mutations` or `lesions`: the hit, and then one thing in it.
#[derive(Default, Serialize)]
struct Detail<'a, T> {
    query: &'a str,
    reference: &'a str,
    #[serde(flatten)]
    detail: T,
}

#[derive(Default, Serialize)]
struct PlacedLesion {
    status: &'static str,
    strand: char,
    #[serde(flatten)]
    lesion: LesionRecord,
}

impl<'a, L: Default> HitRecord<'a, L> {
    fn new(query: &'a Record, hit: Option<&'a Hit>, lesions: Option<&dyn Fn(&Hit) -> L>) -> Self {
        let harm = lesions.map(|lesions| Harm {
            lesions: hit.map(lesions).unwrap_or_default(),
            unharmed: hit.map(|hit| Share(hit.unharmed())),
        });
        let Some(hit) = hit else {
            return HitRecord { query: query.id(), status: NO_HIT, harm, ..Default::default() };
        };
        let Span { start_a, end_a, start_b, end_b } = hit.coordinates();
        HitRecord {
            query: query.id(),
            reference: Some(hit.report.ids()[Side::A]),
            status: hit.status.name(),
            strand: Some(hit.strand().sign()),
            query_start: Some(start_b),
            query_end: Some(end_b),
            reference_start: Some(start_a),
            reference_end: Some(end_a),
            coverage: Some(Share(hit.coverage())),
            identity: Some(Share(hit.identity())),
            frameshifts: Some(hit.frameshifts()),
            stops: Some(hit.stops()),
            score: Some(hit.report.score.to_f64()),
            harm,
        }
    }
}

fn lesion_record(hit: &Hit, lesion: &Lesion) -> LesionRecord {
    let query = hit.report.optimum.cds[Side::B];
    LesionRecord::new(hit, lesion, query.coordinate(lesion.on_query.0.min(query.bases.len() - 1)))
}

/// The header of a format that is a table.
pub fn write_names(format: Format, with_lesions: bool, part: &mut Part) -> fmt::Result {
    match format {
        Format::Tsv => write_header(
            &HitRecord::<()> { harm: with_lesions.then(Harm::default), ..Default::default() },
            part,
        ),
        Format::Mutations => write_header(&Detail::<Mutation>::default(), part),
        Format::Lesions => write_header(&Detail::<PlacedLesion>::default(), part),
        _ => Ok(()),
    }
}

pub fn write_hit(query: &Record, hit: Option<&Hit>, with_lesions: bool, part: &mut Part) -> fmt::Result {
    write_row(&HitRecord::new(query, hit, with_lesions.then_some(&|hit| listed(&hit.lesions))), part)
}

pub fn write_hit_as_json(query: &Record, hit: Option<&Hit>, part: &mut Part) -> fmt::Result {
    let lesions = |hit: &Hit| Vec::from_iter(hit.lesions.iter().map(|lesion| lesion_record(hit, lesion)));
    write_json(&HitRecord::new(query, hit, Some(&lesions)), &mut part.text)
}

pub fn write_mutations(hit: &Hit, part: &mut Part) -> fmt::Result {
    let [reference, query] = hit.report.ids();
    hit.changes
        .mutations()
        .into_iter()
        .try_for_each(|detail| write_row(&Detail { query, reference, detail }, part))
}

pub fn write_lesions(hit: &Hit, part: &mut Part) -> fmt::Result {
    let ([reference, query], status, strand) = (hit.report.ids(), hit.status.name(), hit.strand().sign());
    hit.lesions.iter().try_for_each(|lesion| {
        write_row(
            &Detail {
                query,
                reference,
                detail: PlacedLesion { status, strand, lesion: lesion_record(hit, lesion) },
            },
            part,
        )
    })
}
