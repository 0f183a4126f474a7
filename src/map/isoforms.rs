//! Which references are transcripts of one gene.
//!
//! An annotation or a header says so. Without either, two references are isoforms if they differ only by whole exons.
//! Paralogs and alleles differ by substitutions, and overlapping genes by a frameshift.

use std::collections::HashMap;

use super::Reference;
use crate::seq::{Record, Source};

/// The keys of a header that name a gene: NCBI's, Ensembl's and UniProt's. The first that a header has counts.
const GENE_KEYS: [&str; 4] = ["locus_tag=", "gene=", "gene:", "GN="];
/// NCBI's and UniProt's keys for the organism. Orthologs often have the same gene name, and are no isoforms.
const ORGANISM_KEYS: [&str; 2] = ["organism=", "OX="];
/// In nucleotides: the shortest identical stretch that is taken for a shared exon.
const SHARED_EXON: usize = 48;
/// In codons: two references that go on alike for this long after a difference have no other exon there.
const RESUMED: usize = 10;
/// Each reference is compared with at most so many others that share a stretch with it.
const MOST_COMPARED: usize = 8;

/// A gene of the references.
pub struct ReferenceGene {
    /// The gene's key if no other gene has it, and else the id of its first transcript.
    pub id: String,
    pub transcripts: Vec<usize>,
}

/// The value of a key in a header, as in `[gene=lacZ]`, `gene:ENSG00000141510` or `GN=TP53`.
pub fn header_value<'a>(header: &'a str, key: &str) -> Option<&'a str> {
    header.match_indices(key).find_map(|(start, _)| {
        let rest = &header[start + key.len()..];
        match header[..start].chars().next_back()? {
            '[' => {
                rest.rsplit_once(']').map(|_| rest.split("] [").next().unwrap_or(rest).trim_end_matches(']'))
            }
            ' ' | '\t' | ';' => rest.split([' ', '\t', ';']).next(),
            _ => None,
        }
    })
}

/// The sequence or the organism that a record's gene belongs to, if that is known, and the gene's id.
pub fn gene_key(record: &Record) -> Option<(&str, &str)> {
    match record.coding.source {
        Source::Annotation => {
            record.coding.gene.as_ref().map(|gene| (gene.sequence.as_str(), gene.id.as_str()))
        }
        _ => {
            let first_of = |keys: &[&str]| keys.iter().find_map(|key| header_value(&record.header, key));
            first_of(&GENE_KEYS).map(|id| (first_of(&ORGANISM_KEYS).unwrap_or_default(), id))
        }
    }
    .filter(|key| !key.1.is_empty())
}

/// The genes, in the order of their first transcripts.
pub fn group_into_genes(references: &[Reference], may_be_spliced: bool) -> Vec<ReferenceGene> {
    let mut parents = Vec::from_iter(0..references.len());
    let mut by_key: HashMap<_, Vec<usize>> = HashMap::new();
    for (number, reference) in references.iter().enumerate() {
        gene_key(&reference.record).into_iter().for_each(|key| by_key.entry(key).or_default().push(number));
    }
    // The CDS of a gene without introns are separate products, such as a virus's P, V and C.
    let is_spliced = |&number: &usize| match &references[number].record.coding {
        coding if coding.source == Source::Annotation => !coding.junctions.is_empty(),
        _ => may_be_spliced,
    };
    for members in by_key.values().filter(|members| members.iter().any(is_spliced)) {
        members.iter().for_each(|&member| parents[member] = members[0]);
    }
    if may_be_spliced {
        let is_keyless = |&number: &usize| gene_key(&references[number].record).is_none();
        join_by_shared_exons(
            references,
            (0..references.len()).filter(is_keyless).filter(is_spliced).collect(),
            &mut parents,
        );
    }
    let (mut genes, mut numbers) = (Vec::<Vec<usize>>::new(), HashMap::new());
    for transcript in 0..references.len() {
        let number = *numbers.entry(root(&parents, transcript)).or_insert(genes.len());
        genes.resize(genes.len().max(number + 1), Vec::new());
        genes[number].push(transcript);
    }
    name_genes(genes, references)
}

fn name_genes(genes: Vec<Vec<usize>>, references: &[Reference]) -> Vec<ReferenceGene> {
    let ids = |transcripts: &[usize]| {
        let (first, own) = (&references[transcripts[0]], references[transcripts[0]].record.id());
        let is_renamed = first.record.coding.gene.as_ref().is_some_and(|gene| gene.is_renamed);
        [gene_key(&first.record).filter(|_| !is_renamed).map_or(own, |key| key.1), own]
    };
    let mut uses: HashMap<&str, usize> = HashMap::new();
    for [key, own] in genes.iter().map(|transcripts| ids(transcripts)) {
        *uses.entry(key).or_default() += 1;
        *uses.entry(own).or_default() += usize::from(own != key);
    }
    let name = |transcripts: Vec<usize>| {
        let [key, own] = ids(&transcripts);
        ReferenceGene { id: if uses[key] == 1 { key } else { own }.into(), transcripts }
    };
    genes.into_iter().map(name).collect()
}

fn root(parents: &[usize], mut member: usize) -> usize {
    while parents[member] != member {
        member = parents[member];
    }
    member
}

/// Joins those of some references that are spliced from the same exons.
fn join_by_shared_exons(references: &[Reference], mut order: Vec<usize>, parents: &mut [usize]) {
    order
        .sort_by_key(|&number| (std::cmp::Reverse(references[number].len()), references[number].record.id()));
    let mut first_with: HashMap<u64, u32> = HashMap::new();
    for number in order {
        let (own, mut compared) = (references[number].cds().core_bases(), Vec::new());
        for stretch in sampled_stretches(own) {
            let other = *first_with.entry(stretch).or_insert(number as u32) as usize;
            if other != number && compared.len() < MOST_COMPARED && !compared.contains(&other) {
                compared.push(other);
                if are_isoforms(&references[number], &references[other]) {
                    let [x, y] = [number, other].map(|member| root(parents, member));
                    parents[x] = y;
                }
            }
        }
    }
}

fn are_isoforms(shorter: &Reference, longer: &Reference) -> bool {
    let [own, other] = [shorter, longer].map(|reference| reference.cds().core_bases());
    // A sequence that lies whole in another is a copy of it, or one of its peptides. But if the two share introns and
    // differ in length, they are transcripts with different starts or ends.
    let is_part = || memchr::memmem::find(other, &own[..own.len() - 3]).is_some();
    let may_be_part = !shorter.record.coding.junctions.is_empty();
    // Other exons seldom have the same length, but a paralog with a diverged end has.
    own.len() < other.len()
        && share_introns(shorter, longer)
        && differ_by_exons(own, other)
        && (may_be_part || !is_part())
}

/// Annotated isoforms share most introns. A read-through transcript shares few with its neighbours.
fn share_introns(one: &Reference, other: &Reference) -> bool {
    let [one, other] = [one, other].map(|reference| &reference.record.coding.junctions);
    one.is_empty()
        || 2 * one.iter().filter(|x| other.iter().any(|y| (x.length, x.sites) == (y.length, y.sites))).count()
            > one.len()
}

/// The hashes of about one in eight of a sequence's stretches that start at a codon. Equal stretches are sampled alike.
pub fn sampled_stretches(bases: &[u8]) -> impl Iterator<Item = u64> {
    let mix = |hash: u64, word: &[u8; 8]| {
        (hash.rotate_left(23) ^ u64::from_le_bytes(*word)).wrapping_mul(0x9e37_79b9_7f4a_7c15)
    };
    let hashes = bases
        .windows(SHARED_EXON)
        .step_by(3)
        .map(move |stretch| (stretch.as_chunks().0.iter().fold(0, mix), stretch));
    hashes
        .filter(|(hash, stretch)| hash >> 61 == 0 && !stretch.windows(3).any(|codon| codon == b"NNN"))
        .map(|own| own.0)
}

/// Whether identical stretches make up a third of the shorter sequence, and each ends where the homology does.
fn differ_by_exons(shorter: &[u8], longer: &[u8]) -> bool {
    let starts: HashMap<&[u8], usize> =
        longer.windows(SHARED_EXON).enumerate().step_by(3).map(|(at, own)| (own, at)).collect();
    let (mut position, mut shared, mut diagonal) = (0, 0, 0);
    while let Some(stretch) = shorter.get(position..position + SHARED_EXON) {
        // In a repeat, the stretch before tells which copy is meant.
        let expected = position
            .checked_add_signed(diagonal)
            .filter(|&at| longer.get(at..at + SHARED_EXON) == Some(stretch));
        let Some(start) = expected.or_else(|| starts.get(stretch).copied()) else {
            position += 3;
            continue;
        };
        let length = shorter[position..].iter().zip(&longer[start..]).take_while(|(x, y)| x == y).count();
        let before = [&shorter[..position], &longer[..start]]
            .map(|bases| Vec::from_iter(bases.iter().rev().take(4 * RESUMED).copied()));
        if resumes(&shorter[position + length..], &longer[start + length..])
            || resumes(&before[0], &before[1])
        {
            return false;
        }
        diagonal = start as isize - position as isize;
        (position, shared) = (position + length.next_multiple_of(3), shared + length);
    }
    3 * shared >= shorter.len()
}

/// Whether two sequences that have just differed go on alike, at once or after an indel of one or two nucleotides.
fn resumes(one: &[u8], other: &[u8]) -> bool {
    [(0, 0), (0, 1), (1, 0), (0, 2), (2, 0)].into_iter().any(|(x, y)| {
        let pairs = || one.iter().skip(x).zip(other.iter().skip(y)).take(3 * RESUMED);
        pairs().count() >= 9 && 10 * pairs().filter(|(x, y)| x == y).count() >= 8 * pairs().count()
    })
}
