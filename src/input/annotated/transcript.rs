//! From the rows of a GFF that share a key to their CDS: which rows belong together, and in what order.
//!
//! The file's ids are used wherever they are enough. Where they are ambiguous, the sequence is checked for
//! ORFs and splice sites.

use super::feature::{Feature, LONGEST_SLIP, Molecule, Tags, skipped};
use super::location::Span;
use crate::seq::{GeneticCode, STOP, Strand};

/// Rows that differ in one of these attributes are different CDS, even under one parent.
pub const PRODUCT_KEYS: [&str; 3] = ["protein_id", "Derives_from", "locus_tag"];

/// Rows that differ in one of these may be different CDS, or exons that each have a name.
const NAME_KEYS: [&str; 4] = ["ID", "Name", "gene", "gene_name"];

/// One CDS row.
#[derive(Clone)]
pub struct Part {
    pub line: usize,
    pub span: Span,
    /// The phase, unless the file gives `.`.
    pub phase: Option<usize>,
    /// The `part` attribute, by which NCBI numbers the exons of a gene that is spliced in trans.
    pub number: Option<u32>,
}

/// The rows of one CDS, with the attributes of the first.
struct Group {
    parts: Vec<Part>,
    tags: Tags,
}

/// All rows that share a parent, an id or a name.
#[derive(Default)]
pub struct Transcript {
    groups: Vec<Group>,
    /// The `stop_codon` rows, which lie outside the CDS in GTF, each with its `protein_id`.
    pub stops: Vec<(Span, Option<String>)>,
    pub recoded: Vec<(usize, u8)>,
    /// Whether the rows share only a name, which different genes may share too.
    pub is_loose: bool,
    pub is_peptide: bool,
    /// Whether a row has no strand, and is taken to be on the forward strand.
    pub is_unstranded: bool,
    /// The reason that a row cannot be read.
    pub fault: Option<String>,
}

/// What is known of the place where a transcript lies.
#[derive(Clone, Copy)]
pub struct Locale<'a> {
    /// The sequence, unless the genome lacks it.
    pub molecule: Option<Molecule<'a>>,
    /// The first and the last position of the parent row.
    pub parent: Option<[usize; 2]>,
    pub code: &'a GeneticCode,
}

fn shared(x: Span, y: Span) -> usize {
    (x.last.min(y.last) + 1).saturating_sub(x.first.max(y.first))
}

fn is_one_product(x: &Tags, y: &Tags) -> bool {
    PRODUCT_KEYS.iter().all(|key| x.get(key).zip(y.get(key)).is_none_or(|(x, y)| x == y))
}

/// Whether a row's phase is the one that it must have as the next exon after `before`.
pub fn continues_frame(before: &Part, after: &Part) -> bool {
    let expected = |phase: usize| (phase + 2 * before.span.len()) % 3;
    before.phase.zip(after.phase).is_none_or(|(before, after)| expected(before) == after)
}

impl Locale<'_> {
    /// The number of nucleotides before the first whole codon of some rows. JGI writes another number in the column of
    /// the phase, so a complete ORF overrules that column.
    fn phase_of(&self, parts: &[Part]) -> usize {
        let is_complete = || self.read_from(parts, 0).is_some_and(|bases| self.is_complete(&bases));
        parts[0].phase.filter(|&phase| phase > 0 && !is_complete()).unwrap_or(0)
    }

    fn read_from(&self, parts: &[Part], phase: usize) -> Option<Vec<u8>> {
        Some(self.molecule?.read_spliced(parts.iter().map(|part| part.span))?.get(phase..)?.to_vec())
    }

    /// The codons of some rows, from the first whole codon on.
    fn read(&self, parts: &[Part]) -> Option<Vec<u8>> {
        self.read_from(parts, self.phase_of(parts))
    }

    fn ends_in_stop(&self, bases: &[u8]) -> bool {
        bases.len().is_multiple_of(3)
            && bases.last_chunk::<3>().is_some_and(|last| self.code.translate(last) == STOP)
    }

    fn has_inner_stop(&self, bases: &[u8]) -> bool {
        self.code.stops(bases).any(|offset| offset + 3 < bases.len())
    }

    /// Whether a sequence is an ORF from a start codon to a stop codon.
    fn is_complete(&self, bases: &[u8]) -> bool {
        has_start(bases) && self.ends_in_stop(bases) && !self.has_inner_stop(bases)
    }

    fn is_complete_orf(&self, parts: &[Part]) -> bool {
        self.read(parts).is_some_and(|bases| self.is_complete(&bases))
    }

    /// Whether a row that shares only a name with some exons is their next exon. Exons never touch, but the peptides of
    /// a polyprotein do.
    fn is_next_exon(&self, exons: &[Part], next: &Part) -> bool {
        let last = &exons[exons.len() - 1];
        let joined = self.read(&[exons, std::slice::from_ref(next)].concat());
        let (Some(molecule), Some(bases), Some(joined)) = (self.molecule, self.read(exons), joined) else {
            return false;
        };
        let follows =
            skipped(last.span, next.span).is_some_and(|gap| gap >= -(LONGEST_SLIP as isize) && gap != 0);
        // Some programs give every row the phase 0.
        let is_spliced_to_it = match continues_frame(last, next) {
            true => next.phase.is_some_and(|phase| phase > 0) || molecule.may_join(last.span, next.span),
            false => molecule.may_join(last.span, next.span) && !self.has_inner_stop(&joined),
        };
        follows && is_spliced_to_it && !self.ends_in_stop(&bases)
    }

    /// Sorts rows into the order in which they are translated. A trans-spliced gene keeps the order that the
    /// file gives.
    fn sort(&self, Group { parts, tags }: &mut Group) {
        let strand = parts[0].span.strand;
        let is_trans_spliced = tags.get("exception").is_some_and(|text| text.contains("trans-splic"));
        if parts.iter().all(|part| part.number.is_some()) {
            parts.sort_by_key(|part| part.number);
        } else if !is_trans_spliced && parts.iter().all(|part| part.span.strand == strand) {
            sort_along_strand(parts);
            parts.dedup_by_key(|part| part.span);
            let first = self.first_exon(parts);
            parts.rotate_left(first);
        }
        parts.dedup_by_key(|part| part.span);
    }

    /// The index of the first exon among rows in the order of their strand. On a circle, any row may be the first.
    fn first_exon(&self, parts: &[Part]) -> usize {
        let Some(length) = self.molecule.filter(|own| own.is_circular).map(|own| own.bases.len()) else {
            return 0;
        };
        let avoids_origin = self.parent.is_some_and(|[first, last]| {
            last <= length
                && (first > 1 || last < length)
                && parts.iter().all(|part| first <= part.span.first && part.span.last <= last)
        });
        // NCBI states the order, by counting on past the end of the sequence.
        if avoids_origin || parts.len() == 1 || parts.iter().any(|part| part.span.first > length) {
            return 0;
        }
        let gap_before = |index: usize| {
            let gap =
                skipped(parts[(index + parts.len() - 1) % parts.len()].span, parts[index].span).unwrap_or(0);
            if index == 0 { gap + length as isize } else { gap }
        };
        // The short way round is the likeliest, but a viral intron may be longer than the rest of the genome.
        let shortest = (0..parts.len()).min_by_key(|&index| -gap_before(index)).unwrap_or(0);
        // A GTF leaves out the stop codon, and a partial gene has none.
        let evidence = |index: usize| {
            let rotated = [&parts[index..], &parts[..index]].concat();
            let bases = self.read(&rotated).unwrap_or_default();
            let is_open = self.phase_of(&rotated) == 0 && has_start(&bases) && !self.has_inner_stop(&bases);
            is_open.then(|| (bases[0] == b'A', self.ends_in_stop(&bases)))
        };
        if evidence(0) > evidence(shortest) { 0 } else { shortest }
    }
}

fn has_start(bases: &[u8]) -> bool {
    matches!(bases, [b'A' | b'G' | b'T', b'T', b'G', ..])
}

fn sort_along_strand(parts: &mut [Part]) {
    parts.sort_by_key(|part| match part.span.strand {
        Strand::Forward => (0, part.span.first as isize, part.span.last as isize),
        Strand::Reverse => (1, -(part.span.first as isize), -(part.span.last as isize)),
    });
}

impl Transcript {
    pub fn add(&mut self, part: Part, tags: &Tags) {
        let is_same = |group: &&mut Group| {
            NAME_KEYS.iter().all(|key| group.tags.get(key) == tags.get(key))
                && is_one_product(&group.tags, tags)
        };
        // Rows with one ID may lie apart, but a parent has few IDs unless each row has its own.
        match self.groups.iter_mut().rev().take(64).find(is_same).filter(|_| !self.is_loose) {
            Some(group) => group.parts.push(part),
            None => self.groups.push(Group { parts: vec![part], tags: tags.clone() }),
        }
    }

    /// Some programs give each row of one CDS its own ID. Others give one parent several CDS, which then name
    /// different products, overlap by more than a slip does, touch as peptides do, or are each a complete ORF.
    fn has_several_cds(&self, locale: &Locale) -> bool {
        let each = self.groups.iter().enumerate();
        let mut spans =
            Vec::from_iter(each.flat_map(|(id, group)| group.parts.iter().map(move |part| (part.span, id))));
        spans.sort_by_key(|(span, _)| span.first);
        let are_apart = |[(x, one), (y, other)]: [(Span, usize); 2]| {
            let are_peptides = x.last + 1 == y.first && [x, y].iter().all(|span| span.len() % 3 == 0);
            one != other && (are_peptides || shared(x, y) > LONGEST_SLIP)
        };
        spans.windows(2).any(|two| are_apart([two[0], two[1]]))
            || self.groups.windows(2).any(|two| !is_one_product(&two[0].tags, &two[1].tags))
            || self.groups.iter().all(|group| locale.is_complete_orf(&group.parts))
    }

    /// The rows of each CDS, in the order in which they are read.
    fn take_groups(&mut self, locale: &Locale) -> Vec<Group> {
        if self.is_loose {
            self.groups.sort_by_key(|row| {
                let Span { first, strand, .. } = row.parts[0].span;
                (strand, if strand == Strand::Forward { first as isize } else { -(first as isize) })
            });
            self.groups.dedup_by(|row, exons| {
                let is_next = locale.is_next_exon(&exons.parts, &row.parts[0]);
                exons.parts.extend(is_next.then(|| row.parts[0].clone()));
                is_next
            });
            return std::mem::take(&mut self.groups);
        }
        self.groups.iter_mut().for_each(|group| locale.sort(group));
        if self.groups.len() > 1 && !self.has_several_cds(locale) {
            let others = self.groups.split_off(1);
            self.groups[0].parts.extend(others.into_iter().flat_map(|group| group.parts));
            locale.sort(&mut self.groups[0]);
        }
        // Different genes may have been given one id.
        let split = |Group { parts, tags }: Group| {
            let are_genes = parts.len() > 1 && parts.chunks(1).all(|row| locale.is_complete_orf(row));
            let rows = parts.chunks(if are_genes { 1 } else { parts.len() });
            Vec::from_iter(rows.map(|parts| Group { parts: parts.to_vec(), tags: tags.clone() }))
        };
        self.groups.drain(..).flat_map(split).collect()
    }

    /// The attributes of its first row.
    pub fn tags(&self) -> Option<&Tags> {
        self.groups.first().map(|group| &group.tags)
    }

    pub fn into_features(mut self, locale: &Locale) -> Vec<Feature> {
        let groups = self.take_groups(locale);
        let feature = |Group { parts, tags }: Group| {
            let is_own = |protein: &Option<String>| {
                protein.as_deref().zip(tags.get("protein_id")).is_none_or(|(x, y)| x == y)
            };
            let stops = Vec::from_iter(self.stops.iter().filter(|stop| is_own(&stop.1)).map(|stop| stop.0));
            let is_closed = || locale.read(&parts).is_some_and(|bases| locale.has_inner_stop(&bases));
            let spans = match &self.fault {
                Some(fault) => Err(fault.clone()),
                None if self.is_unstranded && is_closed() => {
                    Err("its strand is not given, and the forward strand has a stop codon inside it; write + or -".into())
                }
                None => Ok(with_stop(parts.iter().map(|part| part.span).collect(), &stops)),
            };
            Feature {
                line: parts.iter().map(|part| part.line).min().unwrap_or(0),
                spans,
                phase: locale.phase_of(&parts),
                recoded: self.recoded.clone(),
                tags,
                is_peptide: self.is_peptide,
            }
        };
        groups.into_iter().map(feature).collect()
    }
}

/// Adds the rows of the stop codon that the CDS lacks. An intron may split that codon.
fn with_stop(mut spans: Vec<Span>, stops: &[Span]) -> Vec<Span> {
    let last = spans[spans.len() - 1];
    let is_beyond = |stop: &Span| {
        if last.strand == Strand::Forward { stop.first > last.last } else { stop.last < last.first }
    };
    let is_outside = |stop: &Span| spans.iter().all(|&span| shared(span, *stop) == 0);
    let mut lacking = Vec::from_iter(stops.iter().copied().filter(is_beyond).filter(is_outside));
    lacking.sort_by_key(|stop| stop.first.abs_diff(last.first));
    lacking.dedup();
    // A further stop codon under the same key belongs to another CDS.
    let mut found = stops.iter().map(|&stop| shared(last, stop)).max().unwrap_or(0);
    for stop in lacking {
        spans.extend((found < 3).then_some(stop));
        found += stop.len();
    }
    spans
}
