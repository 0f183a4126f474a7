//! Real data and independently computed values.

use std::collections::BTreeMap;
use std::fs;

use crate::harness::{Row, Scratch, assert_has, corpus, number, records, table};

fn read(name: &str) -> String {
    fs::read_to_string(corpus().join(name)).unwrap()
}

/// The rows of a table of expected values, by the options for their costs.
fn by_costs(name: &str) -> BTreeMap<String, Vec<Row>> {
    let mut groups: BTreeMap<_, Vec<_>> = BTreeMap::new();
    for row in table(&read(name)) {
        let options = ["gap_open", "gap_extend", "fs_open", "fs_extend"]
            .map(|cost| format!("--{} {}", cost.replace('_', "-"), row[cost]));
        groups.entry(options.join(" ")).or_default().push(row);
    }
    groups
}

fn has_exact_ties(costs: &str) -> bool {
    !costs.contains("0.2")
}

#[test]
#[ignore = "needs the corpus"]
fn small_pairs_have_their_optimum_and_their_published_rows() {
    let scratch = Scratch::new();
    for (costs, rows) in by_costs("paper/small_pairs.tsv") {
        scratch.write(
            "p.fa",
            rows.iter().map(|row| format!(">a\n{}\n>b\n{}\n", row["a"], row["b"])).collect::<String>(),
        );
        let [exact, published] = ["exact", "published"].map(|engine| {
            scratch.json(&format!("fsepsa align --paired p.fa -f jsonl {costs} --engine {engine}"))
        });
        assert_eq!((exact.len(), published.len()), (rows.len(), rows.len()));
        for ((row, exact), published) in rows.iter().zip(exact).zip(published) {
            assert_eq!(exact["score"], number(row, "optimum"), "{row:?}");
            assert_eq!(published["score"], number(row, "published_score"), "{row:?}");
            if has_exact_ties(&costs) {
                assert_eq!(
                    [&published["row_a"], &published["row_b"]],
                    [&row["published_row_a"], &row["published_row_b"]],
                    "{costs}"
                );
            }
        }
    }
}

#[test]
#[ignore = "needs the corpus"]
fn fam86_has_its_optima_and_its_published_scores() {
    let scratch = Scratch::new();
    for (name, file) in [
        ("paper/fam86_3cds.tsv", "paper/fam86_3cds.fasta"),
        ("paper/fam86_14cds.tsv", "families/FAM86.fasta"),
    ] {
        for (costs, rows) in by_costs(name) {
            scratch.write(
                "list",
                rows.iter().map(|row| format!("{}\t{}\n", row["a"], row["b"])).collect::<String>(),
            );
            let command = format!("fsepsa align $CORPUS/{file} --pairs list -f tsv {costs}");
            let column =
                |rows: &[Row], name: &str| rows.iter().map(|row| number(row, name)).collect::<Vec<_>>();
            assert_eq!(column(&scratch.table(&command), "score"), column(&rows, "optimum"), "{costs}");
            if rows[0].contains_key("published_score") {
                let published = scratch.table(&format!("{command} --engine published"));
                assert_eq!(column(&published, "score"), column(&rows, "published_score"), "{costs}");
                assert!(
                    !has_exact_ties(&costs)
                        || column(&published, "columns") == column(&rows, "published_columns"),
                    "{costs}"
                );
            }
        }
    }
}

#[test]
#[ignore = "needs the corpus"]
fn the_papers_other_methods_and_main_point_hold() {
    let scratch = Scratch::new();
    let scores = |method: &str| {
        scratch.columns(&format!("fsepsa batch $CORPUS/paper/fam86_3cds.fasta --method {method}"), "score")
    };
    assert_eq!([scores("needlenuc"), scores("needleprot")], [["87", "186", "-228"], ["200", "-69", "-70"]]);
    assert_eq!(
        scratch.columns("fsepsa score --paired $CORPUS/macse/fam86_3cds.pairwise.fasta -f tsv", "fs_init"),
        ["4", "6", "1"]
    );
    for (extension, joined) in [(-1, "FAM86B1-001"), (0, "FAM86B2-202")] {
        let tree = scratch.ok(&format!("fsepsa tree $CORPUS/paper/fam86_3cds.fasta --fs-extend {extension}"));
        assert_has(tree.split(')').next().unwrap(), &["((FAM86C1-002", joined]);
    }
}

#[test]
#[ignore = "needs the corpus"]
fn fsepsas_example_report_is_reproduced() {
    let found = Scratch::new()
        .ok("fsepsa -d data/paper_example.fa fasta -go -2 -ge -1 -fso -2 -fse -1 -o /dev/stdout");
    let from_first_pair = |report: &str| report[report.find("#=====").unwrap()..].to_owned();
    assert_eq!(from_first_pair(&found), from_first_pair(&read("paper/fsepsa_example.srspair")));
}

#[test]
#[ignore = "needs the corpus"]
fn every_family_aligns_whole_to_its_score_with_or_without_pruning() {
    let scratch = Scratch::new();
    for options in ["", "--preset close", "--ends free --fs-open 10 --fs-extend 0.2"] {
        let command = format!("fsepsa batch $CORPUS/families/*.fasta {options}");
        scratch.ok(&format!(
            "{command} -f fasta > rows.fa; FSEPSA_PRUNING=off {command} -f fasta | cmp - rows.fa"
        ));
        scratch.ok(&format!(
            "fsepsa score --paired rows.fa {options} --score-only | cmp - <({command} --score-only)"
        ));
    }
    let given = records(&read("families/ENSGT00940000157909.fasta"));
    let rows = records(&scratch.ok("fsepsa batch $CORPUS/families/ENSGT00940000157909.fasta -f fasta"));
    assert_eq!(rows.len(), given.len() * (given.len() - 1));
    assert!(rows.into_iter().all(|(header, row)| given.contains(&(header, row.replace('-', "")))));
}

#[test]
#[ignore = "needs the corpus"]
fn known_frameshifts_are_found_where_they_are() {
    let scratch = Scratch::new();
    let positions = |arguments: &str| {
        let found = scratch.table(&format!("fsepsa align {arguments} -f frameshifts"));
        found.iter().map(|row| number(row, "indel_position")).collect::<Vec<_>>()
    };
    let slip = positions("$CORPUS/frameshifts/orf1ab_sars2_cds_vs_genomic.fasta");
    assert!(slip.len() == 1 && (slip[0] - 13_203.0).abs() <= 10.0, "{slip:?}");
    for frame in ["1", "auto"] {
        scratch.write("list", "ex_1_clean|5|Rotifera|clean ex_8_error|5|Hemiptera|bp_158_deleted");
        let error = positions(&format!(
            "$CORPUS/frameshifts/coil_COI_barcodes.fasta --pairs list --code 5 --ends free --frame {frame}"
        ));
        assert!(error.len() == 1 && (error[0] - 158.0).abs() <= 10.0, "{error:?}");
    }
    assert_eq!(positions("--paired $CORPUS/pairs/human_gorilla.fasta.gz").len(), 0);
}

#[test]
#[ignore = "needs the corpus"]
fn only_the_wrong_code_gets_a_hint() {
    let (scratch, command) =
        (Scratch::new(), "fsepsa batch $CORPUS/frameshifts/COX1_mammals_code2.fasta --score-only");
    assert_has(&scratch.messages(command), &["try --code 2 "]);
    assert_eq!(scratch.messages(&format!("{command} --code 2")), "");
    // One of these pseudogenes has a long ORF after a 39 nt leader, and may be taken for an mRNA.
    let messages = scratch.messages("fsepsa batch $CORPUS/frameshifts/CYP2J19_birds_frameshifted.fasta");
    assert!(messages.lines().all(|line| line.contains("Podargus") && line.ends_with("orf")), "{messages}");
}

#[test]
#[ignore = "needs the corpus"]
fn every_saved_form_is_read_or_refused_for_its_reason() {
    let scratch = Scratch::new();
    let paths = scratch.ok("ls $CORPUS/fasta-forms/*/*");
    assert!(paths.lines().count() > 30);
    for path in paths.lines() {
        let command = format!("fsepsa align data/reference.fa {path} --score-only");
        let is_any =
            |parts: &[&str]| parts.iter().any(|part| path.rsplit('/').next().unwrap().contains(part));
        match () {
            () if is_any(&[".pro", "f003", "fa01"]) => scratch.fails(&command, 1, &[path, "line", "protein"]),
            () if is_any(&["blank", "empty"]) => scratch.fails(&command, 1, &[path, "is empty"]),
            () if is_any(&["LICENSE"]) => scratch.fails(&command, 1, &[path, "not FASTA"]),
            () if is_any(&["test.fa"]) => assert_eq!(scratch.columns(&command, "b"), ["test", "test2"]),
            () => assert_eq!(
                scratch.table(&command).len().to_string(),
                scratch.ok(&format!("grep -c '^[>@]' {path}")).trim(),
                "{path}"
            ),
        }
    }
}

#[test]
#[ignore = "needs the corpus"]
fn the_close_preset_beats_its_peers() {
    let scratch = Scratch::new();
    let truth = "$CORPUS/accuracy/true_alignments.fasta.gz";
    let ours = scratch.table(&format!(
        "fsepsa align --paired {truth} --preset close -f fasta | fsepsa compare - {truth} --summary"
    ));
    for peer in table(&read("accuracy/peers.tsv")) {
        assert!(number(&ours[0], "mean_dseq") <= 0.8 * number(&peer, "mean_dseq"), "{peer:?}");
        assert!(number(&ours[0], "identical") > number(&peer, "identical_to_truth"), "{peer:?}");
    }
}

#[test]
#[ignore = "needs the corpus"]
fn auto_is_as_good_as_close_on_close_pairs() {
    let (scratch, truth) = (Scratch::new(), "$CORPUS/accuracy/more_alignments.fasta.gz");
    let [auto, close] = ["auto", "close --refine"].map(|preset| {
        let command = format!(
            "fsepsa align --paired {truth} --preset {preset} -f fasta | fsepsa compare - {truth} --summary"
        );
        number(&scratch.table(&command)[0], "mean_dseq")
    });
    let coati = 0.00204;
    assert!(auto <= 1.03 * close && auto <= 0.58 * coati, "{auto} {close}");
}

#[test]
#[ignore = "needs the corpus"]
fn the_auto_preset_meets_its_targets() {
    let report = Scratch::new()
        .ok("python3 -B $ROOT/benches/accuracy.py --truth $CORPUS/accuracy/true_alignments.fasta.gz");
    let row = report.lines().find(|line| line.starts_with("| auto |")).unwrap();
    let figures: Vec<f64> = row.split_whitespace().filter_map(|word| word.parse().ok()).collect();
    let [_, dseq, identical, dseq_with_frameshifts, false_frameshifts, _] = figures[..] else {
        panic!("{row}")
    };
    assert!(
        dseq <= 0.0013 && identical >= 1430.0 && dseq_with_frameshifts <= 0.008 && false_frameshifts <= 1.0,
        "{row}"
    );
}

#[test]
#[ignore = "needs the corpus"]
fn real_genes_get_their_true_indel_and_frame() {
    let scratch = Scratch::new();
    for preset in ["paper", "close", "distant", "auto"] {
        let indels = |arguments: &str| {
            let command = format!("cd $CORPUS/faults; fsepsa align {arguments} -p {preset} -f frameshifts");
            scratch.columns(&command, "indel_sequence indel_position indel_length")
        };
        assert_eq!([indels("indel_position.fa"), indels("net_indel.fa")], [["b 58 1"], ["b 52 5"]]);
        let anywhere = |files: &str| indels(&format!("{files} --ends free --frame auto --strand auto"));
        assert_eq!(anywhere("early_deletion.fa"), ["b 16 1"]);
        assert!(
            anywhere("cds_and_mrna.fa").is_empty() && anywhere("../scan/sars2_{M,genome}.fasta").is_empty()
        );
        assert!(indels("--paired ../pairs/human_gorilla.fasta.gz").is_empty());
    }
    assert_eq!(scratch.messages("fsepsa align $CORPUS/faults/early_deletion.fa"), "");
}

#[test]
#[ignore = "needs the corpus"]
fn unusual_but_valid_files_are_read() {
    let scratch = Scratch::new();
    for name in ["long_window.fa.zst", "bgzip_then_gzip.fa.gz", "zero_padded.fa.gz"] {
        assert_eq!(
            scratch.ok(&format!("fsepsa batch $CORPUS/faults/{name}")),
            scratch.ok("fsepsa batch data/family.fa")
        );
    }
    assert_eq!(scratch.columns("fsepsa batch $CORPUS/faults/masked_x.fa", "identity_nt"), ["147"]);
    scratch.fails("fsepsa batch $CORPUS/faults/unavailable.fa", 1, &["record t2: it has no sequence"]);
}
