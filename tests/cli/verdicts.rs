//! What `scan` concludes of real genes, and how it says so.

use crate::harness::{Scratch, assert_has, gene, number, records, reverse_complement};

/// The command for one of the corpus's small faults.
fn fault(name: &str, references: &str) -> String {
    format!("fsepsa scan $CORPUS/faults/scan/{references}.ref.fa* $CORPUS/faults/scan/{name}.fa")
}

/// The gene with a stop at codon 31 and 400 nt inserted later, and its first half before something else.
fn with_damaged() -> Scratch {
    let (scratch, gene, other) = (Scratch::new(), gene(), "TAGCTAGTTAGGCCCCAAAT".repeat(20));
    let broken = format!("{}TAG{}{other}{}", &gene[..90], &gene[93..300], &gene[300..]);
    scratch.write(
        "q.fa",
        format!(">whole\n{gene}\n>broken\n{broken}\n>half\n{}{other}\n>junk\n{other}\n", &gene[..270]),
    );
    scratch
}

#[test]
fn lesions_are_two_more_columns_and_always_in_the_text() {
    let (scratch, command) = (with_damaged(), "fsepsa scan data/reference.fa q.fa");
    assert_eq!(
        scratch.columns(&format!("{command} --lesions"), "status lesions unharmed"),
        [
            "intact . 1.0000",
            "disrupted stop:31,interruption:101 0.1667",
            "intact truncation:91 0.5000",
            "no_hit . ."
        ]
    );
    assert_eq!(scratch.ok(&format!("{command} --lesions | cut -f 1-13")), scratch.ok(command));
    let text = scratch.ok(&format!("{command} -f text"));
    assert_has(
        &text,
        &["Lesions      none", "interruption:101  400 nt inserted", "Unharmed     16.7%", "more inserted nt"],
    );
    assert_has(&scratch.ok(&format!("{command} -f html")), &[">stop:31<", ">truncation:91<", "<td>16.7%"]);
}

#[test]
fn a_hit_under_a_floor_is_none() {
    let (scratch, command) = (with_damaged(), "fsepsa scan data/reference.fa q.fa");
    let statuses = |options: &str| scratch.columns(&format!("{command} {options}"), "status").join(" ");
    assert_eq!(statuses("--min-coverage 0.5"), "intact disrupted intact no_hit");
    assert_eq!(statuses("--min-coverage 0.51 --hits all"), "intact disrupted no_hit no_hit");
    assert_eq!(statuses("--min-identity 1"), "intact no_hit intact no_hit");
    scratch.fails(&format!("{command} --min-identity 90"), 2, &["0.9 for 90%"]);
}

#[test]
fn a_reference_is_read_in_its_only_open_frame() {
    let (scratch, gene) = (Scratch::new(), gene());
    scratch.write("r.fa", format!(">barcode\n{}\n", &gene[2..500]));
    let command = "fsepsa scan r.fa data/reference.fa";
    assert_has(&scratch.messages(command), &["so it is read in frame 2", "ends in a partial codon of 2 nt"]);
    assert_eq!(scratch.columns(command, "status query_start coverage"), ["intact 3 1.0000"]);
    assert_eq!(records(&scratch.ok(&format!("{command} -f stacked")))[0].1, gene[3..498]);
}

#[test]
fn a_reference_with_stops_earns_the_hint_of_a_code() {
    let (scratch, gene) = (Scratch::new(), gene());
    scratch.write("r.fa", format!(">mito\n{}TGA{}TGA{}\n", &gene[..60], &gene[63..450], &gene[453..]));
    assert_has(&scratch.messages("fsepsa scan r.fa r.fa"), &["2 internal stops", "hint: ", "try --code "]);
    assert!(!scratch.messages("fsepsa scan r.fa r.fa --code 4").contains("internal stop"));
}

#[test]
fn sam_has_the_qualities_of_its_strand() {
    let (scratch, gene) = (Scratch::new(), gene());
    let qualities: String = (0..90).map(|index| char::from(b'!' + index)).collect();
    let reads = [
        gene[..90].to_owned(),
        reverse_complement(&gene[..90]),
        "AC".repeat(45),
        format!("-{}", &gene[..89]),
    ];
    scratch.write("q.fq", String::from_iter(reads.map(|read| format!("@a read\n{read}\n+\n{qualities}\n"))));
    let outcome =
        scratch.run("fsepsa scan data/reference.fa q.fq --ids header -f sam | grep -v ^@ | cut -f 11");
    let reversed: String = qualities.chars().rev().collect();
    assert_eq!(Vec::from_iter(outcome.stdout.lines()), [&qualities, &reversed, &qualities, &qualities[1..]]);
    assert_eq!(outcome.stderr.matches("renamed").count(), 1);
    assert_has(&outcome.stderr, &["renamed 4 queries"]);
}

#[test]
fn names_stay_apart_or_earn_a_warning() {
    let (scratch, gene) = (Scratch::new(), gene());
    scratch
        .write("a.fa", format!(">contig_1\n{gene}CCCCCC{gene}\n"))
        .write("b.fa", format!(">contig_1\n{gene}\n"));
    let command = "fsepsa scan data/reference.fa a.fa b.fa --hits all -f stacked";
    assert_has(
        &scratch.messages(command),
        &["b.fa, line 1, record contig_1: duplicate id, also in a.fa", "--ids file"],
    );
    let outcome = scratch.run(&format!("{command} --ids file | grep '>'"));
    assert_eq!(outcome.stdout, ">a|contig_1\n>a|contig_1_copy2\n>b|contig_1\n");
    assert!(!outcome.stderr.contains("duplicate"));
}

#[test]
fn shards_join_as_the_docs_say() {
    let scratch = with_damaged();
    for (format, without_header) in [("mutations", "tail -n +2"), ("sam", "grep -v '^@'")] {
        let command = format!("fsepsa scan data/reference.fa q.fa -f {format}");
        let joined = format!("{command} --shard 1/2; {command} --shard 2/2 | {without_header}");
        assert_eq!(scratch.ok(&joined), scratch.ok(&command));
    }
}

#[test]
#[ignore = "needs the corpus"]
fn known_faults_get_their_verdicts() {
    let scratch = Scratch::new();
    for (command, columns, expected) in [
        (
            fault("interrupted", "gene"),
            "status lesions",
            "disrupted interruption:24, intact truncation:76, intact .",
        ),
        (fault("late_stop", "gene"), "lesions unharmed", "stop:147 0.9733, stop:16 0.1000"),
        (
            fault("ends", "gene"),
            "lesions",
            "stop:2, stop:3, stop:4, start_lost:1, start_lost:1, stop_lost:150, stop_lost:150, stop_lost:150",
        ),
        (fault("two_copies", "two_copies"), "status", "intact, intact, disrupted"),
        (fault("alleles", "alleles"), "reference identity", "a130 1.0000"),
        (fault("nested", "nested") + " --hits all", "reference", "pol, envS, X, pol"),
        (fault("frame2_code5", "frame2_code5") + " --code 5", "status", "intact, intact, intact"),
        (fault("replacement", "replacement") + " -f mutations", "protein", "Y44T, Y45delinsSN"),
        (
            fault("indel_and_snp", "indel_and_snp") + " -f mutations",
            "protein",
            "F68Y, G69del, F68_G69delinsW",
        ),
        (
            fault("starts_code11", "starts_code11") + " --code 11 -f mutations",
            "kind",
            "silent, silent, start_lost",
        ),
    ] {
        assert_eq!(
            scratch.columns(&format!("{command} --lesions"), columns).join(", "),
            expected,
            "{command}"
        );
    }
}

#[test]
#[ignore = "needs the corpus"]
fn real_knock_outs_are_disrupted_and_nested_genes_found() {
    let scratch = Scratch::new();
    let command = "fsepsa scan $CORPUS/scan/knockout{_references,s}.fasta --code 11";
    assert_eq!(scratch.columns(command, "status coverage"), ["disrupted 1.0000"; 7]);
    let hits = scratch.table("fsepsa scan $CORPUS/scan/sars2_{genes.fasta,genomes.fasta.xz} --hits all");
    let count = |gene: &str, least: f64| {
        hits.iter().filter(|hit| hit["reference"] == gene && number(hit, "coverage") >= least).count()
    };
    // One ORF9b ends under a run of N.
    assert!(count("N", 1.0) > 100 && count("ORF9b", 0.9) >= count("N", 1.0));
}
