//! GenBank, EMBL, GFF3 and GTF as input.

use crate::harness::{Scratch, assert_has, gene, records};

/// An entry whose sequence is these bases between two flanks of 30, with some features' lines.
fn genbank(bases: &str, features: &[&str]) -> String {
    let flank = "TTAATTAGCTAGTTAATTGGGTTAATTAAC";
    let line = |text: &&str| format!("{:5}{:16}{text}\n", "", if text.starts_with('/') { "" } else { "CDS" });
    let features = String::from_iter(features.iter().map(line));
    format!(
        "LOCUS       genome {} bp DNA\nFEATURES\n{features}ORIGIN\n{flank}{bases}{flank}\n//\n",
        bases.len() + 60
    )
}

fn whole() -> String {
    format!("31..{}", 30 + gene().len())
}

#[test]
fn every_command_reads_the_cds_and_scan_the_whole_query() {
    let (scratch, whole) = (Scratch::new(), whole());
    scratch.write(
        "g.gb",
        genbank(&gene(), &[&whole, "/gene=\"one\"", "31..330", "/gene=\"two\"", "31..36", "/pseudo"]),
    );
    scratch.ok("gzip -k g.gb; mkdir folder; cp g.gb folder");
    for command in ["align g.gb.gz -f tsv", "batch - < g.gb", "batch folder", "batch <(cat g.gb)"] {
        assert_eq!(scratch.columns(&format!("fsepsa {command}"), "a b"), ["one two"], "{command}");
    }
    assert_has(&scratch.ok("fsepsa tree g.gb"), &["one:", "two:"]);
    assert_eq!(records(&scratch.ok("fsepsa msa g.gb"))[0], ("one [gene=one]".into(), gene()));
    assert_eq!(
        scratch.messages("fsepsa batch g.gb -p auto"),
        "note: g.gb: left out 1 CDS marked pseudo; --features cds,pseudo reads them too\n"
    );
    assert_eq!(scratch.columns("fsepsa scan g.gb g.gb", "query reference query_start"), ["genome one 31"]);
    scratch.fails("fsepsa score g.gb", 1, &["GenBank"]);
}

#[test]
fn a_gff_takes_its_sequences_from_the_genome() {
    let scratch = Scratch::new();
    scratch.write("g.fa", format!(">other\nACGT\n>chr1 one\nCC{}CC\n", gene()));
    scratch.write(
        "g.gtf",
        format!("chr1\t.\tCDS\t3\t{}\t.\t+\t0\ttranscript_id \"t\"; tag \"x\";\n", gene().len() + 2),
    );
    assert_eq!(records(&scratch.ok("fsepsa msa g.gtf --genome g.fa")), [("t".into(), gene())]);
    assert_eq!(
        scratch.columns("fsepsa scan g.gtf data/reference.fa --genome g.fa --ids tag", "reference status"),
        ["x intact"]
    );
    scratch.fails("fsepsa msa g.gtf", 1, &["g.gtf", "--genome"]);
    scratch.fails("fsepsa msa g.gtf --genome g.fa --ids colour", 1, &["no CDS has", "colour"]);
    scratch.fails("fsepsa msa g.gtf --genome g.fa -o g.fa", 1, &["also an input"]);
    scratch.fails(
        "sed s/chr1/1/ g.gtf | fsepsa msa - --genome g.fa",
        1,
        &["record t: it lies on 1, which g.fa lacks"],
    );
}

#[test]
fn the_table_sets_the_code_unless_one_is_given() {
    let (scratch, whole, bases) = (Scratch::new(), whole(), gene());
    let bases = format!("{}TGA{}", &bases[..60], &bases[63..]);
    scratch.write("four.gb", genbank(&bases, &[&whole, "/transl_table=4"]));
    scratch.write("two.gb", genbank(&bases, &[&whole, "/transl_table=2"]));
    let residue =
        |command: &str| records(&scratch.ok(&format!("fsepsa {command} -f protein")))[0].1[20..21].to_owned();
    let commands = [
        "msa four.gb",
        "scan four.gb four.gb",
        "align - data/reference.fa < four.gb",
        "msa four.gb --code 1",
    ];
    assert_eq!(commands.map(residue), ["W", "W", "W", "*"]);
    assert_has(&scratch.messages("fsepsa align data/reference.fa four.gb"), &["using genetic code 4"]);
    scratch.fails("fsepsa align four.gb two.gb", 1, &["two.gb: its transl_table is 2", "--code"]);
    assert_has(
        &scratch.messages("cat four.gb two.gb | fsepsa msa -"),
        &["left out 1 CDS with genetic code 2", "--code 2"],
    );
}

#[test]
fn what_the_annotation_explains_is_no_lesion() {
    let (scratch, gene) = (Scratch::new(), gene());
    let recoded = format!("{}TGA{}", &gene[..300], &gene[303..]);
    let cases = [
        (
            format!("{}T{}", &gene[..150], &gene[150..]),
            vec![format!("join(31..180,182..{})", gene.len() + 31), "/ribosomal_slippage".into()],
        ),
        (
            format!("{}{}", &gene[..149], &gene[150..]),
            vec![format!("join(31..179,179..{})", gene.len() + 29), "/ribosomal_slippage".into()],
        ),
        (recoded, vec![whole(), "/transl_except=(pos:331..333,aa:Sec)".into()]),
    ];
    for (bases, lines) in cases {
        let lines = Vec::from_iter(lines.iter().map(String::as_str));
        scratch.write("g.gb", genbank(&bases, &lines));
        assert_eq!(scratch.messages("fsepsa scan g.gb g.gb"), "note: 1 intact, 0 disrupted, 0 no_hit\n");
        assert_eq!(scratch.columns("fsepsa scan g.gb g.gb --lesions", "identity lesions"), ["1.0000 ."]);
        assert!(
            scratch
                .table("fsepsa scan g.gb g.gb -f mutations; fsepsa msa g.gb -f frameshifts | tail -n +2")
                .is_empty()
        );
        let [corrected, cds] = ["scan g.gb g.gb -f corrected", "msa g.gb"]
            .map(|command| records(&scratch.ok(&format!("fsepsa {command}"))));
        assert_eq!(corrected[0].1, cds[0].1);
        let protein = records(&scratch.ok("fsepsa scan g.gb g.gb -f protein")).remove(0).1;
        assert_eq!(
            (protein.find('*'), protein.contains('U')),
            (Some(protein.len() - 1), lines[1].contains("Sec"))
        );

        scratch.write("q.fa", format!(">q\n{}{}\n", &bases[..400], &bases[401..]));
        assert_eq!(scratch.columns("fsepsa scan g.gb q.fa", "frameshifts stops"), ["1 0"]);
    }
}

#[test]
#[ignore = "needs Biopython, gffread and the corpus"]
fn real_files_give_their_translations_and_what_gffread_gives() {
    let check = |name: &str| {
        Scratch::new().ok(&format!("python3 $ROOT/tests/annotations.py {name} $CORPUS/annotations"))
    };
    assert_eq!(
        ["translations", "gffread", "two_forms"].map(check),
        ["4281 checked\n", "420 checked\n", "4116 checked\n"]
    );
}

#[test]
#[ignore = "needs the corpus"]
fn sars_cov_2_is_intact_against_its_own_annotation() {
    let (scratch, file) = (Scratch::new(), "$CORPUS/annotations/NC_045512.2.gb.gz");
    let rows = scratch
        .columns(&format!("fsepsa scan {file} {file} --hits all --lesions"), "status coverage lesions");
    assert_eq!(rows, ["intact 1.0000 ."; 12]);
    let slipped = scratch.columns(
        &format!("fsepsa scan {file} $CORPUS/faults/scan/slippage.fa --ids gene"),
        "reference status",
    );
    assert_eq!(slipped, ["ORF1ab intact"]);
}

#[test]
fn under_a_code_without_certain_stops_the_last_codon_is_the_stop() {
    let (scratch, gene) = (Scratch::new(), gene());
    scratch.write("g.fa", format!(">g\n{}TGA{}TGA\n", &gene[..60], &gene[63..gene.len() - 3]));
    for command in ["align g.fa g.fa", "scan g.fa g.fa", "annotate g.fa g.fa", "msa g.fa"] {
        let protein = records(&scratch.ok(&format!("fsepsa {command} --code 27 -f protein"))).remove(0).1;
        assert_eq!((&protein[20..21], protein.find('*')), ("W", Some(gene.len() / 3 - 1)), "{command}");
    }
    assert_eq!(scratch.columns("fsepsa annotate g.fa g.fa --code 27", "status"), ["intact"]);
}

#[test]
fn a_protein_file_may_start_with_a_record_that_could_be_dna() {
    let scratch = Scratch::new();
    scratch.ok("fsepsa scan data/reference.fa data/reference.fa -o protein.faa");
    for first in ["MKR", "XXXXXXXXXXXX\\nMLEELFPQ"] {
        scratch.ok(&format!("(printf '>first\\n{first}\\n'; cat protein.faa) > both.faa"));
        assert_eq!(
            scratch.columns("fsepsa scan both.faa data/reference.fa", "status coverage"),
            ["intact 1.0000"]
        );
    }
}

#[test]
fn paml_output_reads_back_as_the_same_alignment() {
    let scratch = Scratch::new();
    scratch
        .ok("fsepsa msa data/family.fa -o family.phy; fsepsa msa data/family.fa -f codon-fasta > family.fa");
    scratch.ok("fsepsa batch data/family.fa -f paml > pairs.phy; fsepsa batch data/family.fa -f codon-fasta > pairs.fa");
    scratch.ok("sed 's/^>.*/>new/' data/reference.fa > new.fa");
    for command in [
        "fsepsa score --paired pairs.{}",
        "fsepsa compare --paired pairs.{} pairs.fa",
        "fsepsa msa new.fa --add family.{} | cut -d ' ' -f 1",
    ] {
        assert_eq!(scratch.ok(&command.replace("{}", "phy")), scratch.ok(&command.replace("{}", "fa")));
    }
    let warning = scratch.messages("fsepsa align data/reference.fa new.fa -o x.faa");
    assert_has(&warning, &["try --format protein"]);
}
