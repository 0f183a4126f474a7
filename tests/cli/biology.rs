//! Codes, frames, strands, ends and presets.

use crate::harness::{Scratch, assert_has, gene, records, reverse_complement};

#[test]
fn fragments_return_to_their_place_on_either_strand() {
    let (scratch, gene) = (Scratch::new(), gene());
    for (start, end) in [(90, 300), (91, 302), (92, 301), (200, 540), (0, 100)] {
        let (fragment, frame) = (&gene[start..end], 1 + (3 - start % 3) % 3);
        scratch.write("f.fa", format!(">f\n{fragment}\n>r\n{}\n", reverse_complement(fragment)));
        let command = "fsepsa align data/reference.fa f.fa --ends free --frame auto --strand auto";
        let expected = [format!("f 0 1 {frame} +"), format!("r 0 1 {frame} -")];
        assert_eq!(
            scratch.columns(&format!("{command} -f tsv"), "b fs_init frame_a frame_b strand_b"),
            expected
        );
        let row = format!("{}{fragment}{}", "-".repeat(start), "-".repeat(gene.len() - end));
        let rows = records(&scratch.ok(&format!("{command} -f fasta")));
        assert_eq!([&rows[1], &rows[3]], [&("f".into(), row.clone()), &("r".into(), row)]);
    }
}

#[test]
fn ambiguous_letters_are_printed_unchanged() {
    let scratch = Scratch::new();
    scratch.write("p.fa", ">a\nATGGCNRYSWKMBDHVAA\n>b\nATGGCARYSWKMBDHVAA\n");
    assert_eq!(scratch.ok("fsepsa align p.fa -f fasta"), scratch.ok("cat p.fa"));
    assert_eq!(scratch.ok("fsepsa align p.fa -f protein"), ">a\nMAXXXX\n>b\nMAXXXX\n");
}

#[test]
fn no_frameshifts_leaves_only_whole_codon_gaps() {
    let scratch = Scratch::new();
    assert_eq!(scratch.columns("fsepsa align data/frameshift.fa -f tsv", "fs_init"), ["1"]);
    assert_eq!(scratch.columns("fsepsa align data/frameshift.fa -f tsv --no-frameshifts", "fs_init"), ["0"]);
}

#[test]
fn stops_earn_one_hint_that_names_the_option() {
    let (scratch, gene) = (Scratch::new(), gene());
    let mitochondrial = "ATGCTAACTAACTGACCC".repeat(12);
    let cases = [
        (mitochondrial, "--code 2", "--code 2"),
        (gene[1..].into(), "--frame auto", "--frame auto"),
        (reverse_complement(&gene), "--strand auto", "--strand auto"),
    ];
    for (bases, named, remedy) in cases {
        scratch.write("s.fa", format!(">x\n{bases}\n>y\n{bases}\n"));
        let hint = scratch.messages("fsepsa batch s.fa");
        assert_has(&hint, &["hint: s.fa, line 1, record x", named]);
        assert_eq!(hint.lines().count(), 1);
        assert!(!scratch.messages(&format!("fsepsa batch s.fa {remedy}")).contains("hint"));
        assert_eq!(scratch.messages("fsepsa batch s.fa --quiet"), "");
    }
    assert_eq!(
        scratch.messages("fsepsa batch data/family.fa"),
        "",
        "a pseudogene's stops have no other reading"
    );
}

#[test]
fn single_options_override_a_preset() {
    let scratch = Scratch::new();
    let scores = |options: &str| scratch.ok(&format!("fsepsa batch data/family.fa {options}"));
    assert_ne!(scores("--preset close"), scores(""));
    assert_eq!(
        scores("--gap-open 11 --fs-open 30 --preset close --fs-extend 1 --codon-mismatch 0"),
        scores("")
    );
}

#[test]
fn a_frameshift_that_explains_the_stops_earns_no_hint() {
    let (scratch, gene) = (Scratch::new(), gene());
    for lost in 15..45 {
        scratch.write("b.fa", format!(">b\n{}{}\n", &gene[..lost], &gene[lost + 1..]));
        assert_eq!(
            scratch.messages("fsepsa align data/reference.fa b.fa; fsepsa align b.fa data/reference.fa"),
            ""
        );
    }
    scratch.write("mrna.fa", format!(">mrna\n{0}C{gene}{0}\n", "TAACTAACTAAC".repeat(3)));
    assert_has(
        &scratch.messages("fsepsa align data/reference.fa mrna.fa"),
        &["at 38-577", "try --frame orf"],
    );
}

#[test]
fn auto_has_the_score_of_the_preset_that_it_names() {
    let (scratch, gene) = (Scratch::new(), gene());
    scratch.write(
        "f.fa",
        format!("{}>twin\n{}{}\n", scratch.ok("cat data/{reference,family}.fa"), &gene[..301], &gene[302..]),
    );
    let table = |options: &str| scratch.columns(&format!("fsepsa batch f.fa {options}"), "a b score");
    let (close, distant) = (table("-p close"), table("-p distant"));
    let chosen = scratch.columns("fsepsa batch f.fa -p auto", "preset");
    assert!(chosen.contains(&"close".into()) && chosen.contains(&"distant".into()));
    let expected: Vec<_> = (0..chosen.len())
        .map(|row| if chosen[row] == "close" { &*close[row] } else { &*distant[row] })
        .collect();
    for options in ["-p auto", "-p auto --score-only", "-p auto --no-refine"] {
        assert_eq!(table(options), expected);
    }
    assert_eq!(scratch.json("fsepsa batch f.fa -p auto -f jsonl")[0]["preset"], chosen[0]);
}

#[test]
fn one_preset_serves_a_family_whose_scores_are_compared() {
    let scratch = Scratch::new();
    for command in ["batch data/family.fa -f matrix", "batch data/family.fa -f phylip", "tree data/family.fa"]
    {
        let auto = scratch.run(&format!("fsepsa {command} -p auto"));
        assert_eq!(auto.stdout, scratch.ok(&format!("fsepsa {command} -p distant --refine")));
        assert_has(&auto.stderr, &["took distant for the whole family"]);
    }
}

#[test]
fn refinement_moves_the_rows_but_not_those_for_proteins_and_dnds() {
    let (scratch, gene) = (Scratch::new(), gene());
    scratch.write("b.fa", format!(">b\n{}{}{}\n", &gene[..100], &gene[106..301], &gene[302..]));
    let output = |options: &str| scratch.ok(&format!("fsepsa align data/reference.fa b.fa {options}"));
    for format in ["protein", "axt", "paml", "codon-fasta"] {
        assert_eq!(output(&format!("--refine -f {format}")), output(&format!("-f {format}")));
    }
    assert_eq!(output("-p auto --no-refine -f fasta"), output("-p close -f fasta"));
    let criteria = "identity_nt identity_aa gap_init gap_length fs_init fs_length";
    let command = "fsepsa align data/reference.fa b.fa --refine";
    let refined = scratch.columns(&format!("{command} -f tsv"), criteria);
    assert_eq!(refined, scratch.columns(&format!("{command} -f fasta | fsepsa score - -f tsv"), criteria));
    assert!(refined[0].starts_with("533 "), "{refined:?}");
    assert_has(&output(""), &["--refine moves it"]);
    assert!(output("--refine").contains("(Split)") && !output("--refine").contains("moves it"));
}

#[test]
fn a_stop_mutation_shows_in_the_summary_and_the_table() {
    let (scratch, gene) = (Scratch::new(), gene());
    scratch.write("b.fa", format!(">b\n{}TGA{}\n", &gene[..60], &gene[63..]));
    let command = "fsepsa align data/reference.fa b.fa";
    for format in ["text", "html"] {
        assert_has(
            &scratch.ok(&format!("{command} -f {format}")),
            &["B has 1 stop mutation, at 61 (TGA, codon 21 of 180)"],
        );
    }
    assert_eq!(scratch.columns(&format!("{command} -f tsv --stops"), "stops_a stops_b"), ["0 1"]);
    scratch.fails(&format!("{command} -f paf --stops"), 2, &["--format tsv"]);
}

#[test]
fn no_command_calls_a_gap_in_an_assembly_a_frameshift() {
    let (scratch, gene) = (Scratch::new(), gene());
    let with_run =
        |length: usize| format!("{}{}{}", &gene[..200], "N".repeat(length), &gene[200 + length - 1..]);
    for (length, expected) in [(4, 1), (40, 0)] {
        scratch.write("q.fa", format!(">gapped\n{}\n", with_run(length)));
        scratch.ok("cat data/reference.fa q.fa > two.fa; sed 's/^>/>copy_/' data/reference.fa | cat - two.fa > three.fa");
        for command in ["align two.fa -p auto", "align two.fa -p close", "msa three.fa"] {
            assert_eq!(
                scratch.table(&format!("fsepsa {command} -f frameshifts")).len(),
                expected,
                "{command}"
            );
        }
        assert_eq!(
            scratch.columns("fsepsa scan data/reference.fa q.fa", "frameshifts"),
            [expected.to_string()]
        );
    }
    assert_has(&scratch.ok("fsepsa align two.fa -p auto"), &["Frameshifts  none", "beside a run of N"]);
}
