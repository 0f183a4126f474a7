//! FsePSA's command line.

use crate::harness::{Scratch, assert_has};

const EXAMPLE: &str = "fsepsa -d data/paper_example.fa fasta";

#[test]
fn short_and_long_options_give_one_report() {
    let scratch = Scratch::new();
    let report = |options: &str| scratch.ok(&format!("{EXAMPLE} {options}; grep -v Rundate r"));
    let short = report("-go -2 -ge -1 -fso -2 -fse -1 -aa resources/BLOSUM62.txt -of srspair -o r");
    assert_eq!(short, report("--gapopen -2 --gapextend=-1 --fsopen -2 --fsext -1 --outfile r"));
    assert_has(
        &short,
        &[
            "# GapOpen_penalty: -2.0\n",
            "# FrameShift:     27/61 44.3%\n# Score: 47.0\n",
            "\t62.5\t47.0\t\n\t\t80.5\t\n",
        ],
    );
}

#[test]
fn the_defaults_and_the_engine_are_fsepsas() {
    let scratch = Scratch::new();
    let report = scratch.ok(&format!("{EXAMPLE} -of fasta -o /dev/stdout"));
    let same = "fsepsa batch data/paper_example.fa --engine published --gap-open 10 --gap-extend 0.2 --fs-open 10 --fs-extend 0.2";
    let pair = &scratch.json(&format!("{same} -f jsonl"))[0];
    let (row, score) = (pair["row_a"].as_str().unwrap(), format!("# Score: {}\n", pair["score"]));
    assert_has(
        &report,
        &["# GapOpen_penalty: -10\n", &score, &format!(">Seq1\n{}\n{}\n\n>Seq2\n", &row[..50], &row[50..])],
    );
}

#[test]
fn a_missing_bundled_matrix_is_the_built_in_one() {
    let scratch = Scratch::new();
    let scores = |matrix: &str| {
        scratch.ok(&format!("{EXAMPLE} -aa resources/{matrix}.txt -o /dev/stdout | grep '# Score:'"))
    };
    let all = ["BLOSUM62", "BLOSUM80", "BLOSUM90", "BLOSUM100"].map(scores);
    assert_eq!(all.iter().collect::<std::collections::HashSet<_>>().len(), 4);
    scratch.fails(&format!("{EXAMPLE} -aa mine/BLOSUM62.txt -o r"), 1, &["mine/BLOSUM62.txt"]);
    scratch.fails(&format!("mkdir resources; touch resources/BLOSUM62.txt; {EXAMPLE} -o r"), 1, &["NCBI"]);
    scratch.fails("fsepsa -d x.gb genbank -o r", 2, &["fasta"]);
}

#[test]
fn options_are_read_as_python_reads_them() {
    let scratch = Scratch::new();
    let report = |command: &str| scratch.ok(&format!("{command}; grep -v Rundate r"));
    let expected = report(&format!("{EXAMPLE} -ge -0.5 -aa resources/BLOSUM90.txt -o r"));
    assert_eq!(report(&format!("rm r; {EXAMPLE} -ge -.5 -a resources/BLOSUM90.txt -or")), expected);
    let threaded =
        "rm r; fsepsa --threads 3 -a=resources/BLOSUM90.txt -ge=-.5 -o=r -d data/paper_example.fa fasta";
    assert_eq!(report(threaded), expected);
    scratch.fails(&format!("{EXAMPLE} -g -1"), 2, &["-g"]);
}

#[test]
fn fsepsas_blosum80_is_in_half_bits() {
    let scratch = Scratch::new();
    scratch.write("w.fa", ">a\nTGG\n>b\nTGG\n");
    assert_has(&scratch.ok("fsepsa -d w.fa fasta -aa resources/BLOSUM80.txt -o -"), &["# Score: 11.0"]);
    let score = |matrix: &str| scratch.columns(&format!("fsepsa batch w.fa --matrix {matrix}"), "score");
    assert_eq!([score("BLOSUM80"), score("BLOSUM80-half")], [["16"], ["11"]]);
}
