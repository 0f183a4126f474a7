//! Bad records, pipes and many files.

use std::io::{BufRead, BufReader, Write};
use std::process::Stdio;

use crate::harness::{Scratch, assert_has};

#[test]
fn skipping_never_shifts_the_pairing() {
    let scratch = Scratch::new();
    scratch
        .write("a.fa", ">a1\nATG\n>a2\nMEEPQ\n>a3\nATG\n>a4\nATG\n")
        .write("b.fa", ">b1\n>b2\nATG\n>b3\nATG\n>b4\nATG\n");
    let pairs = |command: &str| scratch.columns(&format!("{command} --skip-invalid --score-only"), "a b");
    assert_eq!(pairs("fsepsa align --paired a.fa b.fa"), ["a3 b3", "a4 b4"]);
    assert_eq!(pairs("fsepsa align --paired a.fa"), ["a3 a4"]);
    assert_eq!(pairs("printf 'a1 a2\na4 a1' | fsepsa align a.fa --pairs -"), ["a4 a1"]);
    let messages = scratch.messages("fsepsa align a.fa b.fa --skip-invalid");
    assert_has(&messages, &["a.fa, line 4, record a2", "protein", "b.fa, line 1, record b1: it is empty"]);
    assert!(messages.ends_with("skipped 2 invalid records\n"));
    scratch.fails("fsepsa align a.fa b.fa", 1, &["record a2"]);
}

#[test]
fn a_long_record_is_refused_or_skipped() {
    let scratch = Scratch::new();
    scratch.fails(
        "fsepsa batch <(echo '>big'; yes ACGT | tr -d '\n')",
        1,
        &["record big", "300000 nt", "--max-length"],
    );
    scratch.fails("fsepsa align data/frameshift.fa --max-length 119", 1, &["record gene:"]);
    assert_eq!(scratch.table("fsepsa align data/frameshift.fa --max-length 120 -f tsv").len(), 1);
    assert_eq!(scratch.table("fsepsa batch data/family.fa --max-length 540 --skip-invalid").len(), 6);
}

#[test]
fn results_stream_before_the_input_ends() {
    for arguments in ["--paired -", "data/reference.fa -", "- data/reference.fa"] {
        let scratch = Scratch::new();
        let mut command = scratch.command(&format!("exec fsepsa align {arguments} --score-only"));
        let mut child = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
        child.stdin.as_ref().unwrap().write_all(b">a\nATGAAA\n>b\nATGAAA\n>c\nATGAAA\n>d\nATG").unwrap();
        let mut lines = BufReader::new(child.stdout.take().unwrap()).lines();
        assert_eq!(lines.nth(1).unwrap().unwrap().split('\t').count(), 3);
        assert!(child.wait().unwrap().success());
    }
}

#[test]
fn a_closed_pipe_ends_the_run_quietly() {
    let endless = "<(for ((i = 0; ; i++)); do printf '>%d\nATGAAA\n' $i 2>/dev/null || break; done)";
    assert_eq!(Scratch::new().messages(&format!("fsepsa align data/reference.fa {endless} | head -n 1")), "");
}

#[test]
fn empty_families_and_unknown_ids_are_skipped_and_counted() {
    let scratch = Scratch::new();
    scratch.write("empty.fa", "").write("list", "gene nobody\ngene pseudogene\nENST001 ENST002\n");
    for (command, fault, count) in [
        ("fsepsa batch empty.fa data/frameshift.fa", "empty.fa: the file is empty", "1 empty file"),
        (
            "fsepsa align data/frameshift.fa --pairs list",
            "line 1: no record has the id nobody",
            "2 listed pairs",
        ),
    ] {
        scratch.fails(command, 1, &[fault]);
        let skipping = format!("{command} --skip-invalid --score-only");
        assert_eq!(scratch.columns(&skipping, "a b"), ["gene pseudogene"]);
        assert_has(&scratch.messages(&skipping), &[fault]);
        assert_eq!(scratch.messages(&format!("{skipping} --quiet")), format!("warning: skipped {count}\n"));
    }
}

#[test]
fn masked_bases_are_read_as_n_with_one_note() {
    let scratch = Scratch::new();
    let outcome = scratch.run("printf '>a\nATGXXXAAA\n>b\nATG?xCAAA' | fsepsa align - -f fasta");
    assert_eq!(outcome.stdout, ">a\nATGNNNAAA\n>b\nATGNNCAAA\n");
    assert!(
        outcome.stderr.lines().count() == 1 && outcome.stderr.contains("record a: X and ? are read as N")
    );
}

#[test]
fn families_may_come_from_a_folder_or_a_list() {
    let scratch = Scratch::new();
    scratch.ok("mkdir f; cp data/frameshift.fa f/b.ffn; gzip < data/family.fa > f/a.fa.gz; touch f/{.a.fa,b.ffn.fai,notes}");
    let expected = scratch.ok("fsepsa batch f/a.fa.gz f/b.ffn");
    assert_eq!(scratch.ok("fsepsa batch f"), expected);
    assert_has(&scratch.messages("fsepsa batch f"), &["passed over 1 name", "f/notes"]);
    assert_eq!(
        scratch.ok(r"printf '# mine\r\nf/a.fa.gz\r\n\r\nf/b.ffn' | fsepsa batch --files-from -"),
        expected
    );
    scratch.fails("fsepsa batch --files-from data/family.fa", 1, &["not a list"]);
    scratch.fails("mkdir none; fsepsa batch none", 1, &["has no file"]);
}
