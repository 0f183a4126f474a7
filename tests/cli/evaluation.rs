//! `compare`, `tree` and the baselines.

use crate::harness::{Scratch, assert_has};

const MULTIPLE: &str = ">x\nAACGT\n>y\nA-CG-\n>z\nAAC-T\n";

#[test]
fn compare_matches_rows_by_id_in_any_layout() {
    let scratch = Scratch::new();
    scratch.write("multiple.fa", MULTIPLE).write("pairs.fa", ">y\n-ACG-\n>x\nAACGT\n>x\nAACGT\n>z\nAAC-T\n");
    let expected = ["y x 8 5 0.375000", "x z 9 9 0.000000"];
    for files in ["pairs.fa multiple.fa", "multiple.fa pairs.fa"] {
        assert_eq!(
            scratch.columns(&format!("fsepsa compare {files}"), "a b nucleotides same_partner dseq"),
            expected
        );
    }
    let summary = scratch
        .columns("fsepsa compare pairs.fa multiple.fa --summary", "pairs agreement mean_dseq identical");
    assert_eq!(summary, ["2 0.823529 0.187500 1"]);
    assert_eq!(
        scratch.columns("fsepsa compare multiple.fa multiple.fa --summary", "pairs identical"),
        ["3 3"]
    );
}

#[test]
fn compare_refuses_what_it_cannot_match() {
    let scratch = Scratch::new();
    scratch.write("m.fa", MULTIPLE);
    scratch.fails("printf '>x\nAACGT\n>y\nA-CC-' | fsepsa compare - m.fa", 1, &["record y", "differs"]);
    scratch.fails(
        "printf '>x\nAACGT\n>w\nA-CG-' | fsepsa compare - m.fa",
        1,
        &["m.fa has no alignment", "w"],
    );
    scratch.fails("head -n 4 m.fa > p.fa; cat p.fa p.fa | fsepsa compare p.fa -", 1, &["duplicate pair"]);
}

#[test]
fn a_tree_joins_identical_sequences_at_zero() {
    let scratch = Scratch::new();
    scratch.write("f.fa", ">a:1\nTGGTGG\n>c\nTGGTGT\n>b\nTGGTGG\n");
    // The normalized scores are 22/6 and 20/6 with themselves, and 9/6 with each other.
    assert_eq!(scratch.ok("fsepsa tree f.fa"), "(('a:1':0.000000,b:0.000000):1.000000,c:1.000000);\n");
    assert_eq!(scratch.ok("fsepsa tree f.fa --clustering nj"), "('a:1':0.000000,c:2.000000,b:0.000000);\n");
}

#[test]
fn a_baseline_has_its_own_score_and_says_what_it_ignores() {
    let scratch = Scratch::new();
    let command = "fsepsa align data/frameshift.fa --format tsv --method";
    assert_eq!(scratch.columns(&format!("{command} needlenuc"), "score fs_init"), ["223 1"]);
    assert_has(&scratch.messages(&format!("{command} needleprot --fs-open 5")), &["--fs-open has no effect"]);
}

#[test]
#[cfg(target_os = "linux")]
fn compare_takes_no_memory_for_pairs() {
    let scratch = Scratch::new();
    scratch.write("m.fa", (0..2500).map(|row| format!(">s{row}\nA-G\n")).collect::<String>());
    let command = "ulimit -d 60000; fsepsa compare m.fa m.fa --summary --threads 2";
    assert_eq!(scratch.columns(command, "pairs identical"), ["3123750 3123750"]);
}
