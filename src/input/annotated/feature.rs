//! One CDS as an annotation has it, and its nucleotides.

use bio::alphabets::dna::revcomp;

use super::location::Span;
use crate::seq::{Coding, GeneticCode, Junction, STOP, Slip, Source, Strand, UNKNOWN};

/// No intron is this short. A break of up to this many nucleotides in a CDS is ribosomal slippage or an
/// assembly error.
pub const LONGEST_SLIP: usize = 10;

/// The attributes that give the biotype of a gene or of a transcript.
pub const BIOTYPES: [&str; 5] =
    ["biotype", "gene_biotype", "gene_type", "transcript_biotype", "transcript_type"];

/// Qualifiers or attributes, with their values.
#[derive(Clone, Default)]
pub struct Tags(pub Vec<(String, String)>);

impl Tags {
    /// The first value of a key that is not empty.
    pub fn get(&self, key: &str) -> Option<&str> {
        self.0.iter().find(|tag| tag.0 == key && !tag.1.is_empty()).map(|tag| tag.1.as_str())
    }

    pub fn all<'a>(&'a self, key: &'a str) -> impl Iterator<Item = &'a str> {
        self.0.iter().filter(move |tag| tag.0 == key).map(|tag| tag.1.as_str())
    }

    /// Ensembl and GENCODE mark a pseudogene only by a biotype, such as `IG_V_pseudogene`.
    pub fn is_pseudo(&self) -> bool {
        self.all("pseudo").chain(self.all("pseudogene")).any(|value| !value.eq_ignore_ascii_case("false"))
            || BIOTYPES.iter().flat_map(|key| self.all(key)).any(|biotype| biotype.contains("pseudogene"))
    }

    /// The genetic code for recognising ORFs: that of `--code`, or else the stated code, or else code 1.
    pub fn code(&self, given: Option<u8>) -> GeneticCode {
        given
            .or_else(|| self.get("transl_table")?.parse().ok())
            .and_then(GeneticCode::new)
            .unwrap_or_default()
    }

    pub fn mark_pseudo(&mut self) {
        self.0.push(("pseudo".into(), String::new()));
    }
}

pub struct Feature {
    /// The feature's first line in the file.
    pub line: usize,
    /// The spans in the order in which they are read, or the reason that they are not known.
    pub spans: Result<Vec<Span>, String>,
    /// The number of nucleotides before the first whole codon.
    pub phase: usize,
    /// The position in the sequence at which each exceptional codon starts, and its amino acid.
    pub recoded: Vec<(usize, u8)>,
    pub tags: Tags,
    /// Whether the feature is a mature peptide, and not a CDS.
    pub is_peptide: bool,
}

/// A whole sequence that features lie on.
#[derive(Clone, Copy)]
pub struct Molecule<'a> {
    pub name: &'a str,
    pub bases: &'a [u8],
    pub is_circular: bool,
}

impl Molecule<'_> {
    /// Unrolls a span that crosses the origin of a circle, so that `first <= last`. Fails if the span does
    /// not fit on the molecule.
    fn unrolled(&self, span: Span) -> Result<Span, String> {
        let (Span { first, last, .. }, length) = (span, self.bases.len());
        let end = if last < first && self.is_circular { last + length } else { last };
        let limit = if self.is_circular { (first - 1 + length).min(2 * length) } else { length };
        match () {
            _ if end > limit || first > end && first > length => Err(format!(
                "its span {first}..{last} runs past the end of {}, which has {length} nt",
                self.name
            )),
            _ if first > end => Err(format!("its span {first}..{last} ends before it starts")),
            _ => Ok(Span { last: end, ..span }),
        }
    }

    fn read(&self, Span { first, last, strand }: Span) -> Vec<u8> {
        let letters = (first - 1..last).map(|position| self.bases[position % self.bases.len()]);
        if strand == Strand::Forward { letters.collect() } else { revcomp(letters) }
    }

    /// The nucleotides of some spans in their order, if they all lie on the molecule.
    pub fn read_spliced(&self, spans: impl IntoIterator<Item = Span>) -> Option<Vec<u8>> {
        let parts = spans.into_iter().map(|span| Some(self.read(self.unrolled(span).ok()?)));
        Some(parts.collect::<Option<Vec<_>>>()?.concat())
    }

    /// Whether what lies between two spans is short enough for a slip, or has the ends of a spliceosomal intron.
    pub fn may_join(&self, before: Span, after: Span) -> bool {
        let is_intron = |junction: Junction| matches!(&junction.sites, [[b'G', b'T' | b'C'], [b'A', b'G']]);
        skipped(before, after).is_some_and(|length| length.unsigned_abs() <= LONGEST_SLIP)
            || self.junction(before, after, 0).is_some_and(is_intron)
    }

    /// The junction of two spans that are read one after the other, if an intron lies between them.
    fn junction(&self, before: Span, after: Span, position: usize) -> Option<Junction> {
        let length = usize::try_from(skipped(before, after)?).ok().filter(|&length| length > LONGEST_SLIP)?;
        let first = before.last.min(after.last) + 1;
        let mut sites = [first, first + length - 2].map(|first| {
            let letters = self.read(Span { first, last: first + 1, ..after });
            [letters[0], letters[1]]
        });
        if after.strand == Strand::Reverse {
            sites.reverse();
        }
        Some(Junction { position, sites, length })
    }

    /// How far a position lies along a span, if it is in it.
    fn offset_in(&self, span: Span, position: usize) -> Option<usize> {
        let turns = [position, position + self.bases.len()];
        Some(
            turns
                .into_iter()
                .find(|position| (span.first..=span.last).contains(position))?
                .abs_diff(span.start()),
        )
    }
}

/// The nucleotides between two spans that are read one after the other; below 0 if they share some.
pub fn skipped(before: Span, after: Span) -> Option<isize> {
    let [low, high] = if before.strand == Strand::Forward { [before, after] } else { [after, before] };
    (before.strand == after.strand).then(|| high.first as isize - low.last as isize - 1)
}

impl Feature {
    /// Whether the annotation steps over a frameshift or a stop codon without calling it slippage or recoding, as
    /// RefSeq does in a "LOW QUALITY PROTEIN".
    pub fn hides_lesion(&self, coding: &Coding) -> bool {
        let exceptions = String::from_iter(self.tags.all("exception")).to_ascii_lowercase();
        let is_explained = self.tags.all("ribosomal_slippage").next().is_some()
            || ["slippage", "editing", "readthrough", "recod"].iter().any(|word| exceptions.contains(word));
        !is_explained && (!coding.slips.is_empty() || coding.recoded.iter().any(|codon| codon.1 == UNKNOWN))
    }

    /// Cuts out the feature's nucleotides, from the first whole codon on. Fails if there are more than
    /// `longest`.
    pub fn cut_from(&self, molecule: Molecule, longest: usize) -> Result<(Vec<u8>, Coding), String> {
        let spans = self.spans.clone()?.into_iter().map(|span| molecule.unrolled(span));
        let spans: Vec<_> = spans.collect::<Result<_, _>>()?;
        match spans.iter().map(|span| span.len()).sum::<usize>() {
            total if total > longest => {
                return Err(format!("it is longer than {longest} nt; raise --max-length to read it"));
            }
            total if total <= self.phase => return Err("it is empty".into()),
            _ => {}
        }
        let (mut bases, mut coding) = (Vec::new(), Coding { source: Source::Annotation, ..Coding::PLAIN });
        for (index, &span) in spans.iter().enumerate() {
            let in_cds = |offset: usize| (bases.len() + offset).checked_sub(self.phase);
            let before = spans[..index].last().copied();
            let junction = before.zip(in_cds(0)).and_then(|(before, at)| molecule.junction(before, span, at));
            coding.junctions.extend(junction);
            let slip = before.and_then(|before| skipped(before, span));
            let slip = slip.filter(|skipped| skipped.unsigned_abs() <= LONGEST_SLIP && skipped % 3 != 0);
            coding.slips.extend(in_cds(0).zip(slip).map(|(position, skipped)| Slip { position, skipped }));
            let recoded = self.recoded.iter().filter(|entry| entry.1 != STOP);
            coding.recoded.extend(recoded.filter_map(|&(position, residue)| {
                Some((in_cds(molecule.offset_in(span, position)?).filter(|start| start % 3 == 0)?, residue))
            }));
            bases.extend(molecule.read(span));
        }
        coding.recoded.sort_unstable();
        Ok((bases.split_off(self.phase), coding))
    }
}
