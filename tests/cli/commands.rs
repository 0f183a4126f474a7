//! Which pairs each command makes, in which order, and with which exit code.

use crate::harness::{Scratch, assert_has, gene, number, reverse_complement};

fn scratch() -> Scratch {
    let scratch = Scratch::new();
    scratch.write("a.fa", ">a1\nATGAAA\n>a2\nATGCCC\n").write("b.fa", ">b1\nATGAAA\n>b2\nATGTGG\n");
    scratch
}

fn pairs(scratch: &Scratch, command: &str) -> Vec<String> {
    scratch.columns(&format!("{command} --format tsv"), "a b")
}

#[test]
fn the_papers_example_has_its_scores() {
    let costs = "--gap-open -2 --gap-extend 1 --fs-open 2 --fs-extend=-1";
    for engine in ["exact", "published"] {
        let command = format!("fsepsa batch data/paper_example.fa {costs} --engine {engine}");
        assert_eq!(Scratch::new().columns(&command, "score"), ["62.5", "47", "80.5"]);
    }
}

#[test]
fn only_the_published_engine_has_the_fault() {
    let scratch = Scratch::new();
    scratch.write("p.fa", ">a\nTCTGAAACCGAG\n>b\nTCTGAAAAG\n");
    let score = |engine| {
        scratch.columns(&format!("fsepsa align p.fa --fs-open -10 --score-only --engine {engine}"), "score")
    };
    assert_eq!([score("exact"), score("published")], [["-2"], ["0"]]);
}

#[test]
fn pairs_come_in_input_order() {
    let scratch = scratch();
    scratch.write("list", "a2\tb1\na1\tb2\n");
    assert_eq!(pairs(&scratch, "fsepsa align a.fa"), ["a1 a2"]);
    assert_eq!(pairs(&scratch, "fsepsa align a.fa b.fa"), ["a1 b1", "a1 b2", "a2 b1", "a2 b2"]);
    assert_eq!(pairs(&scratch, "head -n 2 a.fa | fsepsa align - b.fa"), ["a1 b1", "a1 b2"]);
    assert_eq!(pairs(&scratch, "fsepsa align --paired a.fa <(cat b.fa)"), ["a1 b1", "a2 b2"]);
    assert_eq!(pairs(&scratch, "cat a.fa b.fa | fsepsa align --paired -"), ["a1 a2", "b1 b2"]);
    assert_eq!(pairs(&scratch, "fsepsa align a.fa b.fa --pairs list"), ["a2 b1", "a1 b2"]);
    assert_eq!(pairs(&scratch, "cat a.fa b.fa | fsepsa align - --pairs list"), ["a2 b1", "a1 b2"]);
    let all = ["a1 a2", "a1 b1", "a1 b2", "a2 b1", "a2 b2", "b1 b2"];
    assert_eq!(pairs(&scratch, "cat a.fa b.fa | fsepsa batch - a.fa"), [all.as_slice(), &["a1 a2"]].concat());
    assert_eq!(pairs(&scratch, "cat a.fa b.fa | fsepsa score -"), all);
}

#[test]
fn bad_input_is_exit_1() {
    let scratch = scratch();
    scratch.fails("fsepsa align data/family.fa", 1, &["data/family.fa", "batch", "--paired"]);
    scratch.fails(
        "fsepsa align --paired a.fa data/family.fa",
        1,
        &["record geneB", "a.fa ends after 2 records"],
    );
    scratch.fails("fsepsa align --paired data/family.fa", 1, &["record paralog", "5 records"]);
    scratch.fails("echo a1 zz | fsepsa align a.fa --pairs -", 1, &["stdin, line 1", "zz"]);
    scratch.fails(
        "cat a.fa a.fa > d.fa; echo a1 a2 | fsepsa align d.fa --pairs -",
        1,
        &["ambiguous", "line 1", "line 5"],
    );
    scratch.fails("fsepsa score data/family.fa", 1, &["record geneA_short", "unequal length"]);
    scratch.fails("fsepsa score --paired data/frameshift.fa", 1, &["record pseudogene", "unequal length"]);
    scratch.fails("fsepsa batch missing.fa", 1, &["cannot read missing.fa"]);
    scratch.fails("fsepsa align data", 1, &["is a folder"]);
    scratch.fails("fsepsa align a.fa --matrix BLOSUM63", 1, &["BLOSUM63", "BLOSUM62"]);
    scratch.fails("cat a.fa a.fa | fsepsa tree -", 1, &["duplicate id", "a1"]);
}

#[test]
fn bad_usage_is_exit_2() {
    let cases = [
        ("--gap-open NaN", "finite"),
        ("--fs-open -inf", "finite"),
        ("--fs-extend 1e9", "between"),
        ("--gap-extend 0.001", "two decimal places"),
        ("--code 7", "codes are 1, 2"),
        ("--frame 4", "1, 2, 3, auto or orf"),
        ("--score-only --format fasta", "--score-only"),
        ("--format phylip", "batch"),
        ("--matrix-value fs_init", "--format matrix"),
        ("--format html --shard 1/2", "all results"),
        ("--engine published --ends free", "--engine exact"),
        ("--method needlenuc --no-frameshifts", "--method fse"),
    ];
    let scratch = scratch();
    for (options, word) in cases {
        scratch.fails(&format!("fsepsa align a.fa {options}"), 2, &[word]);
    }
    scratch.fails("fsepsa align - -", 2, &["only once"]);
    scratch.fails("FSEPSA_SIMD=mmx fsepsa align a.fa", 2, &["FSEPSA_SIMD", "scalar"]);
    scratch.fails("fsepsa", 2, &["Usage"]);
}

#[test]
fn the_version_names_the_vector_level() {
    assert_has(
        &Scratch::new().ok("FSEPSA_SIMD=scalar fsepsa --version"),
        &[env!("CARGO_PKG_VERSION"), "scalar"],
    );
}

#[test]
fn score_gives_a_printed_alignment_its_printed_score() {
    let scratch = Scratch::new();
    let options = [
        "",
        "--preset close",
        "--ends free --frame 2,3",
        "--no-frameshifts",
        "--fs-open 1 --fs-extend 0.33",
        "--matrix pam30 --code 2",
    ];
    for options in options {
        let rescored = format!(
            "fsepsa batch data/family.fa {options} -f fasta | fsepsa score --paired - {options} -f jsonl"
        );
        assert_eq!(
            scratch.ok(&rescored),
            scratch.ok(&format!("fsepsa batch data/family.fa {options} -f jsonl"))
        );
    }
}

#[test]
fn score_reads_macses_marks_as_gaps() {
    let scratch = Scratch::new();
    scratch.write("m.fa", ">a\nATG---AAACCC\n>b\nATG---!AACCC\n>c\nATGTTTAAACCC\n");
    assert_eq!(scratch.columns("fsepsa score m.fa -f tsv", "columns gap_length"), ["9 1", "12 3", "12 4"]);
    scratch.fails("fsepsa score m.fa --no-frameshifts", 1, &["splits a codon"]);
}

#[test]
fn threads_lanes_and_pruning_change_no_byte() {
    let scratch = Scratch::new();
    let command = "fsepsa batch data/family.fa data/paper_example.fa data/family.fa -f jsonl";
    let expected = scratch.ok(&format!("{command} --threads 1"));
    for setting in ["", "FSEPSA_SIMD=scalar", "FSEPSA_PRUNING=off"] {
        assert_eq!(scratch.ok(&format!("{setting} {command} --threads 5")), expected);
    }
}

#[test]
fn shards_join_to_the_bytes_of_the_whole() {
    let scratch = Scratch::new();
    let commands = [
        "batch data/family.fa data/paper_example.fa",
        "align data/family.fa data/paper_example.fa",
        "align --paired data/family.fa data/family.fa",
    ];
    for command in commands {
        for (format, header_lines) in
            [("tsv", 1), ("frameshifts", 1), ("text", 0), ("paml", 0), ("srspair", 5)]
        {
            let command = format!("fsepsa {command} --format {format}");
            let joined = format!(
                "{command} --shard 1/7; for i in 2 3 4 5 6 7; do {command} --shard $i/7 | tail -n +{}; done",
                header_lines + 1
            );
            assert_eq!(scratch.ok(&joined), scratch.ok(&command));
        }
    }
}

#[test]
fn slow_engines_refuse_a_table_that_would_not_fit() {
    let scratch = Scratch::new();
    scratch.write("long.fa", format!(">a\n{0}\n>b\n{0}\n", "ACG".repeat(30_000)));
    for options in ["--engine published", "--fs-open 1", "--method needlenuc", "--method needleprot"] {
        scratch.fails(&format!("fsepsa align long.fa {options}"), 1, &["record a, with b", "GiB"]);
    }
}

#[test]
fn completions_and_the_man_page_know_the_options() {
    let scratch = Scratch::new();
    assert_has(
        &scratch.ok("source <(fsepsa completions bash); complete -p fsepsa; declare -f"),
        &["--fs-extend"],
    );
    assert_has(&scratch.ok("fsepsa man"), &[".TH fsepsa 1", "FSEPSA ALIGN", "fs\\-extend"]);
}

#[test]
fn a_least_score_keeps_what_filtering_would() {
    let scratch = Scratch::new();
    scratch.write("back.fa", format!(">back\n{}\n", reverse_complement(&gene())));
    scratch.ok("cat data/{family,frameshift,paper_example}.fa back.fa > f.fa");
    for options in [
        "",
        "-p auto",
        "--ends local -p distant",
        "--ends free --frame auto --strand auto",
        "--method needleprot",
    ] {
        let command = format!("fsepsa batch f.fa {options}");
        let all = scratch.table(&command);
        let mut scores: Vec<_> = all.iter().map(|row| number(row, "score")).collect();
        scores.sort_by(f64::total_cmp);
        for least in scores.into_iter().rev().step_by(9).flat_map(|score| [score, score + 0.001]) {
            let kept: Vec<_> = all.iter().filter(|row| number(row, "score") >= least).cloned().collect();
            assert_eq!(scratch.table(&format!("{command} --min-score {least}")), kept, "{options} {least}");
        }
    }
    assert_eq!(scratch.table("fsepsa align data/reference.fa f.fa --score-only --min-score 500").len(), 5);
    scratch.fails("fsepsa batch f.fa -f matrix --min-score 1", 2, &["--min-score"]);
}
