//! One gene of a genome: its alignment, its coding sequence and its status.

use std::sync::Arc;

use super::hit::Hit;
use super::lesions::{Lesion, SpliceJunction, find_lesions, mark_lost_exons};
use super::orf::{Reading, Slip};
use super::params::USUAL_REACH;
use super::status::{Doubt, Status, Tolerant};
use crate::alignment::{Alignment, Path, Side};
use crate::changes::{Changes, unknown};
use crate::coord::{Place, Span, SplicedPos, StrandPos};
use crate::map::{Mapper, Mapping, Query};
use crate::pair::Report;
use crate::scoring::Score;
use crate::seq::{Cds, Record, Source, Strand};

/// One of a genome's sequences.
#[derive(Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Sequence {
    /// How many come before it.
    pub rank: usize,
    pub id: String,
    pub length: usize,
    /// Its runs of N, on the forward strand.
    pub gaps: Vec<Place>,
}

#[derive(Clone)]
pub struct Locus {
    /// Its transcript is cut to the alignment and the coding sequence. Its secondary hits have moved to `alternatives`.
    pub mapping: Mapping,
    pub sequence: Arc<Sequence>,
    /// The transcript, under the sequence's name.
    pub(super) record: Record,
    pub(super) junctions: Vec<SpliceJunction>,
    /// The ORF of a gene that is not disrupted; else all that is aligned, out to a start and a stop.
    pub cds: Span<SplicedPos>,
    /// Whether the CDS is one ORF.
    pub(super) is_open: bool,
    pub slips: Vec<Slip>,
    /// Whether the CDS begins with a start codon, and ends with a stop codon.
    pub has_start: bool,
    pub has_stop: bool,
    pub status: Status,
    pub doubt: Option<Doubt>,
    pub lesions: Vec<Lesion>,
    /// The same place as other references would have it.
    pub(super) alternatives: Vec<Locus>,
    /// Whether most of it lies in the exons of another gene that scores more.
    pub(super) is_shadowed: bool,
    /// Its rank among the loci of its gene, from 1.
    pub copy: usize,
}

/// The loci of one gene's isoforms at one place, the best-scoring first.
pub type GeneCopy = Vec<Locus>;

/// What judging a locus needs besides its mapping.
#[derive(Clone, Copy)]
pub struct Context<'a> {
    pub mapper: &'a Mapper<'a>,
    pub query: &'a Query<'a>,
    pub sequence: &'a Arc<Sequence>,
    pub tolerance: f64,
    pub longest_intron: usize,
}

impl Context<'_> {
    /// Lists a mapping's lesions, finds its ORF, and gives its status. None if it has no whole codon.
    pub fn judge(self, mut mapping: Mapping) -> Option<Locus> {
        let alternatives = std::mem::take(&mut mapping.secondaries)
            .into_iter()
            .filter_map(|other| self.judge(other))
            .collect();
        let (references, transcript) = (self.mapper.references, &mapping.transcript);
        let junctions = SpliceJunction::all_of(transcript, self.query.on(mapping.strand));
        let mut changes = Changes::new(
            references[mapping.reference].gene(&references.code),
            &transcript.bases,
            &transcript.blocks,
        );
        mark_lost_exons(&mut changes, &junctions);
        let mut lesions = find_lesions(&changes, &mapping, &junctions);

        let max_intron = self.mapper.max_intron(mapping.reference, self.longest_intron);
        let coding = changes.gene.coding;
        let lengths =
            junctions.iter().map(|own| own.length).chain(coding.junctions.iter().map(|known| known.length));
        let reach = match lengths.max() {
            None if coding.source == Source::Annotation => 0,
            longest => (max_intron / 16).min(USUAL_REACH).max(2 * longest.unwrap_or(0)).min(max_intron),
        };
        let (strand, exons) = (self.query.on(mapping.strand), &transcript.exons);
        let policy = Tolerant {
            changes: &changes,
            tolerance: self.tolerance,
            divergence: mapping.divergence,
            may_lack_exons: reach > 0,
            hiding: hiding(&mapping, strand, reach),
            at_contig_end: [exons[0].start.0 == 0, exons[exons.len() - 1].end.0 >= strand.len()],
        };
        let (reading, lead) =
            (Reading::new(&changes), if max_intron > 0 { policy.may_lack() } else { strand.len() });
        let orf = reading.best_orf(policy.may_lack(), lead)?;
        let (status, doubt) = policy.judge(&orf, &mut lesions);
        let is_open = status == Status::Intact
            || orf.ends.iter().all(|end| end.lost <= policy.forgiven()) && status == Status::Partial;
        let (cds, [has_start, has_stop]) =
            if is_open { (orf.span, orf.ends.map(|end| end.is_found)) } else { reading.outer_span(lead)? };

        let kept = cds.hull(transcript.aligned_span());
        let moved = |position: SplicedPos| SplicedPos(position.0.saturating_sub(kept.start.0));
        let slips =
            reading.slips.iter().map(|&slip| Slip { position: moved(slip.position), ..slip }).collect();
        lesions.iter_mut().for_each(|lesion| lesion.on_query = moved(lesion.on_query));
        mapping.transcript = transcript.cut_to(kept);
        let id = &self.sequence.id;
        Some(Locus {
            record: Record {
                header: id.clone(),
                id_length: id.len(),
                ..Record::unnamed(&std::mem::take(&mut mapping.transcript.bases))
            },
            mapping,
            sequence: self.sequence.clone(),
            junctions: junctions
                .iter()
                .map(|&own| SpliceJunction { position: moved(own.position), ..own })
                .collect(),
            cds: Span { start: moved(cds.start), end: moved(cds.end) },
            is_open,
            slips,
            has_start,
            has_stop,
            status,
            doubt,
            lesions,
            alternatives,
            is_shadowed: false,
            copy: 0,
        })
    }
}

/// Whether the strand ends, or has a run of N, within `reach` of each end of an alignment.
fn hiding(mapping: &Mapping, strand: &[u8], reach: usize) -> [Option<Doubt>; 2] {
    let parts = Vec::from_iter(mapping.transcript.on_strand(mapping.transcript.aligned_span()));
    let [start, end] =
        [parts[0].1.start.0, parts[parts.len() - 1].1.end.0].map(|position| position.min(strand.len()));
    [start.saturating_sub(reach)..start, end..strand.len().min(end + reach)].map(|span| {
        match span.len() < reach {
            true => Some(Doubt::ContigEnd),
            false => (reach > 0 && unknown::is_near(strand, span)).then_some(Doubt::RunOfN),
        }
    })
}

impl Locus {
    pub fn reference(&self) -> usize {
        self.mapping.reference
    }

    /// The lesion that best explains its status: the first counted lesion that breaks the frame, or else the first.
    pub fn main_lesion(&self) -> Option<&Lesion> {
        self.lesions.iter().filter(|lesion| lesion.is_counted).min_by_key(|lesion| !lesion.breaks_frame())
    }

    /// The nucleotides of its CDS.
    pub fn cds_bases(&self) -> &[u8] {
        &self.record.bases[self.cds.range()]
    }

    /// The places of a span of its transcript, in the order in which they are read.
    pub fn places_of(&self, span: Span<SplicedPos>) -> impl Iterator<Item = Place> {
        self.mapping.transcript.on_strand(span).map(|(_, part)| self.place_of(part))
    }

    /// Where a nucleotide of its transcript lies, as users count.
    pub fn position_of(&self, position: SplicedPos) -> usize {
        let nucleotide = Span::new(position.min(SplicedPos(self.record.bases.len() - 1)), 1);
        self.places_of(nucleotide).next().expect("the transcript has this nucleotide").first
    }

    /// The exons of its CDS, in the order in which they are read.
    pub fn exons(&self) -> impl Iterator<Item = Place> {
        self.places_of(self.cds)
    }

    fn place_of(&self, span: Span<StrandPos>) -> Place {
        let (length, exons) = (self.sequence.length, &self.mapping.transcript.exons);
        let mirror = if exons[exons.len() - 1].end.0 > length { 2 * length } else { length };
        match self.mapping.strand {
            Strand::Forward => Place { first: span.start.0 + 1, last: span.end.0 },
            Strand::Reverse => Place { first: mirror - span.end.0 + 1, last: mirror - span.start.0 },
        }
    }

    /// From the first exon of its CDS to the last.
    pub fn place(&self) -> Place {
        let whole = |x: Place, y: Place| Place { first: x.first.min(y.first), last: x.last.max(y.last) };
        self.exons().reduce(whole).expect("a locus has an exon")
    }

    /// Its alignment and its verdict, as the formats take them.
    pub fn hit<'a>(&'a self, mapper: &Mapper<'a>) -> Hit<'a> {
        let (reference, bases) = (&mapper.references[self.reference()], &self.record.bases);
        let mut changes =
            Changes::new(reference.gene(&mapper.references.code), bases, &self.mapping.transcript.blocks);
        mark_lost_exons(&mut changes, &self.junctions);
        let cds = [reference.cds(), Cds::new(bases, self.cds.start.0 % 3 + 1)];
        let path = Path::through(&changes.blocks, Side::BOTH.map(|side| cds[side].bases.len()));
        let score = Score::whole(self.mapping.score.into());
        let report = Report::from_alignment(
            [&reference.record, &self.record],
            Alignment { cds, path },
            score,
            None,
            mapper.settings,
        );
        Hit {
            report,
            reference: self.reference(),
            changes,
            lesions: self.lesions.clone(),
            status: self.status,
        }
    }
}
