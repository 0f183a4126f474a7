//! Annotations of known genes in each format, tidy, untidy and damaged.

mod producers;

use std::fmt::Write;
use std::io::Cursor;

use anyhow::Result;
use bio::alphabets::dna::revcomp;
use fastrand::Rng;

use crate::input::{Content, Lines, ReadOptions, Reader};
use crate::seq::{Record, Slip};
use crate::testing::random_bases;

const LENGTH: usize = 400;

fn read_with(text: impl Into<Vec<u8>>, options: &ReadOptions) -> Result<Vec<Record>> {
    let mut reader = Reader::open(Lines::new("in", Box::new(Cursor::new(text.into())))?, options)?;
    std::iter::from_fn(|| reader.read().transpose()).collect()
}

fn read(text: impl Into<Vec<u8>>) -> Result<Vec<Record>> {
    read_with(text, &ReadOptions::new(Content::Genes))
}

/// Each CDS as `id=bases`, or the error.
fn listed(text: &str) -> String {
    let shown = |record: &Record| format!("{}={}", record.id(), String::from_utf8_lossy(&record.bases));
    read(text)
        .map_or_else(|error| format!("{error:#}"), |all| Vec::from_iter(all.iter().map(shown)).join(" "))
}

struct Gene {
    /// From 1, along the forward strand of a circle. One across the origin is two.
    exons: Vec<[usize; 2]>,
    is_reverse: bool,
    phase: usize,
}

impl Gene {
    fn new(rng: &mut Rng) -> Gene {
        let (mut start, mut exons) = (rng.usize(..LENGTH), Vec::new());
        for _ in 0..rng.usize(1..4) {
            let end = start + rng.usize(6..30);
            let origin = (start + 1).next_multiple_of(LENGTH).min(end);
            let parts = [start..origin, origin..end].into_iter().filter(|part| !part.is_empty());
            exons.extend(parts.map(|part| [part.start % LENGTH + 1, (part.end - 1) % LENGTH + 1]));
            start = end + rng.usize(12..30);
        }
        Gene { exons, is_reverse: rng.bool(), phase: rng.usize(..3) }
    }

    fn bases(&self, genome: &[u8]) -> Vec<u8> {
        let joined = self.exons.iter().flat_map(|&[first, last]| &genome[first - 1..last]).copied();
        if self.is_reverse { revcomp(Vec::from_iter(joined)) } else { joined.collect() }.split_off(self.phase)
    }

    fn location(&self, rng: &mut Rng) -> String {
        let mut spans = Vec::from_iter(self.exons.iter().map(|[first, last]| format!("<{first}..{last}")));
        match self.is_reverse {
            false => format!("join({})", spans.join(",\n")),
            true if rng.bool() => format!("complement(join({}))", spans.join(",\n")),
            true => {
                spans.reverse();
                format!("join(complement({}))", spans.join("),\ncomplement("))
            }
        }
    }
}

fn flat(genes: &[Gene], genome: &str, is_embl: bool, rng: &mut Rng) -> String {
    let (margin, mut text) = match is_embl {
        true => ("FT   ", format!("ID   c; SV 1; circular; DNA; {LENGTH} BP.\nXX\nFH   Key\n")),
        false => ("     ", format!("LOCUS c {LENGTH} bp DNA circular\nFEATURES   Location\n")),
    };
    for (number, gene) in genes.iter().enumerate() {
        let note = "/note=\"a \"\"quoted\"\" word, and\n/pseudo\"";
        let (location, start) = (gene.location(rng), gene.phase + 1);
        let feature = format!("{location}\n{note}\n/codon_start={start}\n/locus_tag=\"g{number}\"");
        let feature = feature.replace('\n', &format!("\n{margin:21}"));
        writeln!(text, "{margin}gene            1..2\n{margin:21}/pseudo\n{margin}CDS             {feature}")
            .unwrap();
    }
    format!("{text}{}\n  1 {}\n//\n", if is_embl { "SQ   Sequence" } else { "ORIGIN" }, genome.to_lowercase())
}

fn gff(genes: &[Gene], genome: &str, is_gtf: bool, rng: &mut Rng) -> String {
    let mut rows = vec![format!("c\t.\tregion\t1\t{LENGTH}\t.\t+\t.\tID=c;Is_circular=true")];
    for (number, Gene { exons, is_reverse, phase }) in genes.iter().enumerate() {
        let (strand, first) = if *is_reverse { ('-', exons.len() - 1) } else { ('+', 0) };
        rows.extend(
            (!is_gtf)
                .then(|| format!("c\t.\tmRNA\t1\t2\t.\t{strand}\t.\tID=t%2C{number};locus_tag=g{number}")),
        );
        for (index, [start, end]) in exons.iter().enumerate() {
            let attributes = match is_gtf {
                true => format!("note \"a; b\"; transcript_id \"g{number}\";"),
                false => format!("ID=part{number}.{index};Parent=t%2C{number}"),
            };
            let phase = if index == first { *phase } else { 0 };
            rows.push(format!("c\t.\tCDS\t{start}\t{end}\t.\t{strand}\t{phase}\t{attributes}"));
        }
    }
    rng.shuffle(&mut rows);
    format!("# made by a test\n{}\n##FASTA\n>c\n{genome}\n", rows.join("\n"))
}

/// Some genes' nucleotides, and their annotation in the four formats.
fn sample(rng: &mut Rng) -> (Vec<Vec<u8>>, [String; 4]) {
    let (genome, genes) =
        (random_bases(rng, b"ACGT", LENGTH), Vec::from_iter((0..4).map(|_| Gene::new(rng))));
    let text = String::from_utf8_lossy(&genome);
    let files = [
        flat(&genes, &text, false, rng),
        flat(&genes, &text, true, rng),
        gff(&genes, &text, false, rng),
        gff(&genes, &text, true, rng),
    ];
    (genes.iter().map(|gene| gene.bases(&genome)).collect(), files)
}

#[test]
fn each_format_gives_the_genes_however_untidy() {
    for seed in 0..200 {
        let (genes, files) = sample(&mut Rng::with_seed(seed));
        for text in files {
            let ending = ["\n", "\r\n", "\r", " \n", "\n\n"][seed as usize % 5];
            let text = text.replace('\n', ending);
            let mut found = read(if seed % 2 == 0 { text.trim_end() } else { &text }).unwrap();
            found.sort_by(|x, y| x.id().cmp(y.id()));
            assert_eq!(Vec::from_iter(found.iter().map(Record::id)), ["g0", "g1", "g2", "g3"], "{text}");
            assert!(found.iter().map(|record| &record.bases).eq(&genes), "{text}");
        }
    }
}

#[test]
fn a_truncated_file_gives_an_error_or_no_wrong_gene() {
    for seed in 0..10 {
        let (genes, files) = sample(&mut Rng::with_seed(seed));
        for text in files {
            for found in (80..text.len()).step_by(3).filter_map(|end| read(&text[..end]).ok()) {
                assert!(
                    found.len() == 4 && found.iter().all(|record| genes.contains(&record.bases)),
                    "{text}"
                );
            }
        }
    }
}

#[test]
fn a_damaged_file_gives_nucleotides_or_an_error_with_its_name() {
    for seed in 0..1500 {
        let rng = &mut Rng::with_seed(seed);
        let mut text = sample(rng).1[seed as usize % 4].clone().into_bytes();
        for _ in 0..rng.usize(1..5) {
            let (start, pieces) = (
                rng.usize(..text.len() - LENGTH),
                ["", "\n", "\t", "\"", "(", "0", "99999999999", "é", ",", "%"],
            );
            text.splice(start..start + rng.usize(..4), pieces[rng.usize(..pieces.len())].bytes());
        }
        match read(text) {
            Ok(found) => assert!(
                found.iter().all(|own| !own.id().is_empty() && own.bases.iter().all(u8::is_ascii_uppercase))
            ),
            Err(error) => assert!(format!("{error:#}").starts_with("in"), "{error:#}"),
        }
    }
}

const BASES: &str = "ATGAAACCCTGATTTTAAGGGCATC";

fn entry(features: &[&str]) -> String {
    let lines = features
        .iter()
        .map(|text| format!("     CDS             {}\n", text.replace(' ', &format!("\n{:21}", ""))));
    format!("LOCUS       c 25 bp DNA linear\nFEATURES\n{}ORIGIN\n{BASES}\n//\n", String::from_iter(lines))
}

fn table(rows: &[&str]) -> String {
    let row = |text: &&str| {
        let [kind, first, last, strand, attributes] = text.splitn(5, ' ').collect::<Vec<_>>()[..] else {
            panic!("{text}")
        };
        format!("c\t.\t{kind}\t{first}\t{last}\t.\t{strand}\t0\t{attributes}\n")
    };
    format!("##gff-version 3\n{}##FASTA\n>c\n{BASES}\n", String::from_iter(rows.iter().map(row)))
}

#[test]
fn the_rules_of_each_format_hold() {
    let cases = [
        (entry(&["join(complement(22..24),4..6)"]), "c_24=ATGAAA"),
        (
            entry(&["1..3 /locus_tag=a /gene=x", "4..6 /locus_tag=a /gene=y", "7..9 /locus_tag=b"]),
            "x=ATG y=AAA b=CCC",
        ),
        (entry(&["1..3 /gene=x", "4..6 /gene=x", "7..9 /pseudo", "join(1..3,Z1.1:4..6)"]), "x=ATG x_2=AAA"),
        (table(&["CDS 1 3 + Parent=a,b", "CDS 7 9 + Parent=b", "CDS 4 6 + ."]), "a=ATG b=ATGCCC c_4=AAA"),
        (
            table(&["gene 1 18 + ID=g", "CDS 1 18 + ID=x;Parent=g", "CDS 4 18 + ID=y;Parent=g"]),
            "x=ATGAAACCCTGATTTTAA y=AAACCCTGATTTTAA",
        ),
        (table(&["CDS 22 24 - ID=x", "CDS 4 6 + ID=x"]), "x=ATGAAA"),
        (table(&["CDS 1 3 + ID=x;part=2", "CDS 7 9 + ID=x;part=1"]), "x=CCCATG"),
        (table(&["region 1 25 + Is_circular=true", "CDS 23 28 + ID=x%3B1"]), "x;1=ATCATG"),
        (
            table(&["stop_codon 10 12 + transcript_id \"t\"", "CDS 1 9 + transcript_id \"t\""]),
            "t=ATGAAACCCTGA",
        ),
        (
            table(&["stop_codon 10 12 + transcript_id \"t\"", "CDS 1 12 + transcript_id \"t\""]),
            "t=ATGAAACCCTGA",
        ),
        (table(&["pseudogene 1 9 + ID=g", "CDS 1 9 + Parent=g", "CDS 1 3 + ID=x"]), "x=ATG"),
    ];
    for (text, expected) in cases {
        assert_eq!(listed(&text), expected, "{text}");
    }
}

#[test]
fn errors_name_the_place_and_the_cause() {
    let nested = format!("{}1..3{}", "join(".repeat(5000), ")".repeat(5000));
    let cases = [
        (
            entry(&["20..26 /gene=x"]),
            "in, line 3, record x: its span 20..26 runs past the end of c, which has 25 nt",
        ),
        (
            format!("From: a friend\n{}", entry(&["1..3"])),
            "line 2: this is a GenBank file, which must start here",
        ),
        (entry(&["9..1"]), "ends before it starts"),
        (entry(&[&nested]), "nested 16 deep"),
        (entry(&["1..3 /codon_start=4"]), "codon_start is 4"),
        (entry(&["1..3 /pseudo"]), "no CDS feature to read; left out 1 CDS marked pseudo"),
        (entry(&["1..3"]).replace("bp", "aa"), "this entry is a protein"),
        (entry(&["1..3"]).replace("CATC\n//\n", ""), "is the file truncated?"),
        (entry(&["1..3"]).replace(&format!("ORIGIN\n{BASES}\n"), ""), "--genome"),
        (
            table(&["CDS 1 3 + ID=x"]).replace(">c", ">chr1\nACGT\n>chr2"),
            "record x: it lies on c, which in lacks; its first sequence is chr1",
        ),
        (table(&["CDS 1 18 . ID=x"]), "its strand is not given"),
        (table(&["CDS 1 3 ? ID=x"]), "its strand is '?'"),
        (table(&["CDS 0 3 + ID=x"]), "'0' is not a position"),
        (
            table(&[&format!("CDS 1 3 + Note={}", "x".repeat(70_000))]),
            "line 2: the line is longer than 65536 bytes",
        ),
    ];
    for (text, expected) in cases {
        assert!(listed(&text).contains(expected), "{}", listed(&text));
    }
}

#[test]
fn slips_and_recoded_codons_are_kept() {
    let texts = [
        entry(&["join(1..6,6..17) /transl_except=(pos:9..11, aa:Sec)"]),
        table(&["CDS 1 6 + ID=x;transl_except=(pos:9..11%2Caa:Sec)", "CDS 6 17 + ID=x"]),
        table(&[
            "CDS 1 6 + transcript_id \"t\"",
            "CDS 6 17 + transcript_id \"t\"",
            "Selenocysteine 9 11 + transcript_id \"t\"",
        ]),
    ];
    for text in texts {
        let coding = read(text).unwrap().remove(0).coding;
        assert_eq!(
            (coding.slips, coding.recoded),
            (vec![Slip { position: 6, skipped: -1 }], vec![(9, b'U')])
        );
    }
}

#[test]
fn a_query_is_the_whole_sequence() {
    for text in [entry(&["1..3"]).repeat(2), format!("{}>c\n{BASES}", table(&["CDS 1 3 + ID=x"]))] {
        let found = read_with(text, &ReadOptions::new(Content::Sequences)).unwrap();
        assert!(
            found.len() == 2
                && found.iter().all(|record| record.id() == "c" && record.bases == BASES.as_bytes())
        );
    }
}
