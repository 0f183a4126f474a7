//! Guesses at what a file is when it is not DNA, for error messages.

use super::letters::MASKED;
use crate::seq::nucleotide::GAP;

pub const PHYLIP: &str = "a PHYLIP alignment";
pub const PROTEIN: &str = "this looks like protein, and fsepsa needs the coding DNA";

const FORMATS: &[(&str, &str)] = &[
    ("LOCUS ", "a GenBank file"),
    ("ID   ", "an EMBL or UniProt file"),
    ("CLUSTAL", "a Clustal alignment"),
    ("#NEXUS", "a NEXUS file"),
    ("# STOCKHOLM", "a Stockholm alignment"),
    ("##gff-version", "a GFF file"),
    ("##fileformat=VCF", "a VCF file"),
    ("@HD\t", "a SAM file"),
    ("@SQ\t", "a SAM file"),
    ("BAM\u{1}", "a BAM file"),
    ("{\\rtf", "rich text"),
    ("%PDF", "a PDF"),
    ("PK\u{3}\u{4}", "a zip archive or an office document"),
    ("<!DOCTYPE", "a web page"),
    ("<html", "a web page"),
    ("<?xml", "XML"),
];

/// Names the format of a file that has this line before its first record, if the format is known and is not
/// FASTA.
pub fn other_format(line: &[u8]) -> Option<&'static str> {
    let known = FORMATS.iter().find(|(start, _)| line.starts_with(start.as_bytes())).map(|format| format.1);
    known.or(line.contains(&0).then_some("a binary file or a tar archive"))
}

/// Whether a line is the two counts with which PHYLIP starts, perhaps with a letter for the layout.
pub fn is_phylip_counts(line: &[u8]) -> bool {
    let words: Vec<_> = line.split(u8::is_ascii_whitespace).filter(|word| !word.is_empty()).take(4).collect();
    matches!(words[..], [_, _] | [_, _, [_]])
        && words[..2].iter().all(|word| word.iter().all(u8::is_ascii_digit))
}

/// Whether the letters that are not masked are mostly those of DNA.
pub fn is_plainly_dna(letters: &[u8]) -> bool {
    let unmasked: Vec<_> =
        letters.iter().copied().filter(|&letter| letter != MASKED && letter != GAP).collect();
    let (all, usual) = count_letters(&unmasked);
    5 * usual >= 3 * all
}

/// The number of letters in a line, and how many of them are the usual ones of DNA.
fn count_letters(line: &[u8]) -> (usize, usize) {
    let usual =
        line.iter().filter(|&&byte| matches!(byte | 0x20, b'a' | b'c' | b'g' | b't' | b'u' | b'n')).count();
    (line.iter().filter(|byte| byte.is_ascii_alphabetic()).count(), usual)
}

/// Whether a line is too much like DNA to be passed over as a title.
pub fn looks_like_dna(line: &[u8]) -> bool {
    let is_dna = |text: &[u8], shortest: usize| matches!(count_letters(text), (all, usual) if all >= shortest && 10 * usual >= 9 * all);
    is_dna(line, 6) || line.split(u8::is_ascii_whitespace).any(|word| is_dna(word, 20))
}

fn is_protein_letter(character: char) -> bool {
    "EFIJLOPQZ*".contains(character.to_ascii_uppercase())
}

/// Whether the first line of a sequence looks like protein: it has letters that DNA cannot have, and under
/// 80% of its letters are A, C, G, T, U or N.
pub fn looks_like_protein(line: &[u8]) -> bool {
    let (letters, usual) = count_letters(line);
    let is_prose =
        8 * line.trim_ascii().iter().filter(|&&byte| byte == b' ').count() > letters || is_placeholder(line);
    let is_annotation = line.trim_ascii().iter().any(|byte| b"\t=\"".contains(byte));
    !is_prose
        && !is_annotation
        && letters >= 4
        && 5 * usual < 4 * letters
        && line.iter().any(|&byte| is_protein_letter(byte.into()))
}

/// Whether the first record of some FASTA that is clearly DNA or clearly protein is a protein. A record of a few
/// letters, or a line of X, could be either.
pub fn starts_with_proteins(text: &[u8]) -> bool {
    let kind = |record: &[u8]| {
        let mut lines = record
            .split(|byte| b"\r\n".contains(byte))
            .skip(1)
            .filter(|line| !matches!(line, [b';' | b'#', ..]));
        lines.find_map(|line| {
            let unmasked =
                Vec::from_iter(line.iter().copied().filter(|letter| !letter.eq_ignore_ascii_case(&MASKED)));
            looks_like_dna(&unmasked).then_some(false).or(looks_like_protein(line).then_some(true))
        })
    };
    text.split(|&byte| byte == b'>').skip(1).find_map(kind).unwrap_or(false)
}

pub fn is_dna_among_proteins(letters: &[u8]) -> bool {
    letters.len() >= 30 && looks_like_dna(letters)
}

/// Whether the line is the text that BioMart writes in place of a missing sequence.
fn is_placeholder(line: &[u8]) -> bool {
    let text = line.trim_ascii().to_ascii_lowercase();
    text.starts_with(b"sequence unavailable") || text.starts_with(b"no utr is annotated")
}

/// Why a character in this line is refused, and what to do.
pub fn explain_letter(character: char, line: &[u8]) -> String {
    if is_placeholder(line) {
        return format!(
            "it has no sequence, only BioMart's \"{}\"",
            String::from_utf8_lossy(line.trim_ascii())
        );
    }
    let remedy = match character {
        _ if is_protein_letter(character) && looks_like_protein(line) => PROTEIN,
        '>' => "a header must start its line; was a file without a last newline joined to another?",
        '*' => "remove it: a stop codon is written as its three bases",
        _ => "only A, C, G, T, U and the IUPAC codes are allowed",
    };
    format!("'{character}' is not a nucleotide: {remedy}")
}
