//! What each format says of known alignments.

use serde_json::json;

use crate::harness::{Scratch, assert_has, gene, reverse_complement};

/// B loses a nucleotide, runs shifted through a stop and an in-frame gap, regains the frame, and inserts a stop.
const ALIGNED: &str = "\
>a first
ATGAAACTAACCGGGTTTCCC-GGA---TGGTAA
>b
ATGA-ACTAACC---TTTCCCAGGATAGTGGTAA
";

fn scratch() -> Scratch {
    let scratch = Scratch::new();
    scratch.write("p.fa", ALIGNED);
    scratch
}

#[test]
fn tsv_has_its_columns() {
    let header = "a b length_a length_b score columns normalized_score identity_nt identity_aa gap_init gap_length fs_init fs_length\n";
    assert!(scratch().ok("fsepsa score p.fa -f tsv").starts_with(&header.replace(' ', "\t")));
    assert!(scratch().ok("fsepsa align p.fa --score-only").starts_with("a\tb\tscore\n"));
}

#[test]
fn a_frameshift_has_its_place_cause_and_consequence() {
    let found = scratch().ok("fsepsa score p.fa -f frameshifts | tail -n +2").replace('\t', " ");
    assert_eq!(found, "a b 6 21 5 17 16 -1 b 3 1 yes LTGFP *PF . 7\n");
}

#[test]
fn a_frameshift_on_the_reverse_strand_is_in_the_inputs_coordinates() {
    let (scratch, gene) = (Scratch::new(), gene());
    let broken = format!("{}{}", &gene[..300], &gene[301..]);
    scratch.write("b.fa", format!(">f\n{broken}\n>r\n{}\n", reverse_complement(&broken)));
    let command = "fsepsa align data/reference.fa b.fa --strand auto";
    let [forward, reverse] = <[_; 2]>::try_from(scratch.table(&format!("{command} -f frameshifts"))).unwrap();
    let mirrored = |column: &str, length: usize| {
        forward[column]
            .split(',')
            .map(|position| (length - position.parse::<usize>().unwrap()).to_string())
            .collect::<Vec<_>>()
            .join(",")
    };
    for column in ["start_b", "end_b", "stops_b"] {
        assert_eq!(reverse[column], mirrored(column, broken.len() + 1));
    }
    assert_eq!(reverse["indel_position"], mirrored("indel_position", broken.len()));
    assert_eq!(
        [&reverse["end_b"], &reverse["strand_b"], &reverse["translation_b"]],
        ["1", "-", &forward["translation_b"]]
    );
    assert_has(
        &scratch.ok(&format!("{command} -f paf")),
        &["r\t539\t0\t539\t-\treference\t540\t0\t540\t539\t540\t255"],
    );
    assert_has(&scratch.messages(&format!("{command} -f fasta")), &["reverse-complemented in 1 pair"]);
}

#[test]
fn jsonl_has_classes_events_and_every_internal_stop() {
    let pair = scratch().json("fsepsa score p.fa -f jsonl").remove(0);
    assert_eq!(
        (&pair["cigar"], &pair["row_b"]),
        (&json!("4M1D7M3D6M1I3M3I6M"), &json!(ALIGNED.lines().last()))
    );
    assert_eq!(
        pair["codons_b"][1],
        json!({"class": "FSinit", "start": 4, "end": 6, "first_column": 4, "last_column": 7})
    );
    assert_eq!(
        (&pair["frameshifts"][0]["indel_position"], &pair["frameshifts"][0]["restored"]),
        (&json!(3), &json!(true))
    );
    let stops = json!([
        {"sequence": "b", "position": 7, "codon": "TAA", "class": "FSext"},
        {"sequence": "b", "position": 22, "codon": "TAG", "class": "InDel"},
    ]);
    assert_eq!(pair["internal_stops"], stops);
}

#[test]
fn formats_for_dnds_keep_codon_pairs_in_frame_without_stops() {
    let scratch = scratch();
    assert_eq!(scratch.ok("fsepsa score p.fa -f axt"), "a-b\nATGGGATGG\nATGGGATGG\n\n");
    assert_eq!(scratch.ok("fsepsa score p.fa -f paml"), "2 9\na\nATGGGATGG\nb\nATGGGATGG\n\n");
    assert_eq!(scratch.ok("fsepsa score p.fa -f codon-fasta"), ">a first\nATGGGATGG\n>b\nATGGGATGG\n");
    assert_has(
        &scratch.messages("fsepsa score p.fa -f axt"),
        &["left out 42 of 60 nt", "6 in codon pairs with a stop"],
    );
    let twins = scratch.run("printf '>x\nTGG\n>x\nTGG' | fsepsa align - -f paml");
    assert!(twins.stdout == "2 3\nx\nTGG\nx_b\nTGG\n\n" && twins.stderr.contains("x (as B) -> x_b"));
    assert_eq!(scratch.ok("printf '>a\nTGGAAA\n>b\nNNNAAR' | fsepsa align - -f paml"), "");
    let nothing_left = scratch.run("printf '>a\nTAA\n>b\nTAA' | fsepsa align - -f paml");
    assert!(nothing_left.stdout.is_empty() && nothing_left.stderr.contains("1 pair with no codons"));
}

#[test]
fn proteins_are_each_sequences_own_translation() {
    assert_eq!(scratch().ok("fsepsa score p.fa -f protein"), ">a first\nMKLTGFPG-W*\n>b\nMN*P-FPG*W*\n");
}

#[test]
fn paf_leaves_end_gaps_out() {
    let scratch = Scratch::new();
    let paf = scratch.ok("printf '>t\nATGAAACCCGGG\n>q\n---AAT-CC---' | fsepsa score - -f paf --ends free");
    assert_eq!(paf.replace('\t', " "), "q 5 0 5 + t 12 3 9 4 6 255 NM:i:2 fs:i:0 sc:f:0 cg:Z:3M1D2M\n");
}

#[test]
fn a_matrix_is_square_and_holds_any_column() {
    let scratch = Scratch::new();
    scratch.write("f.fa", ">a\nTGGTGG\n>a_very_long_name\nTGGTGT\n");
    assert_eq!(
        scratch.ok("fsepsa batch f.fa -f matrix"),
        "id\ta\ta_very_long_name\na\t22\t9\na_very_long_name\t9\t20\n"
    );
    assert_eq!(scratch.columns("fsepsa score f.fa -f matrix --matrix-value identity_nt", "a"), ["6", "5"]);
    let phylip = scratch.run("fsepsa batch f.fa -f phylip");
    assert_eq!(phylip.stdout, "    2\na          0.000000 2.000000\na_very_l_2 2.000000 0.000000\n");
    assert_has(&phylip.stderr, &["a_very_long_name -> a_very_l_2"]);
}

#[test]
fn a_telling_extension_picks_the_format() {
    let scratch = scratch();
    for (name, format) in [
        ("x.fa", "fasta"),
        ("x.TSV", "tsv"),
        ("x.jsonl", "jsonl"),
        ("x.html", "html"),
        ("x.axt", "axt"),
        ("x.paf", "paf"),
        ("x.txt", "text"),
    ] {
        assert_eq!(
            scratch.ok(&format!("fsepsa score p.fa -o {name}; cat {name}")),
            scratch.ok(&format!("fsepsa score p.fa -f {format}"))
        );
    }
    assert!(scratch.ok("fsepsa score p.fa -o y.tsv -f fasta; cat y.tsv").starts_with('>'));
}

#[test]
fn colour_only_adds_escapes() {
    let scratch = scratch();
    let (plain, coloured) = (scratch.ok("fsepsa score p.fa"), scratch.ok("fsepsa score p.fa --color always"));
    assert!(coloured.contains('\x1b') && !plain.contains('\x1b'));
    assert_eq!(anstream::adapter::strip_str(&coloured).to_string(), plain);
}

#[test]
fn a_page_says_what_it_leaves_out() {
    let scratch = Scratch::new();
    scratch.write("f.fa", (0..201).map(|index| format!(">s{index}\nATG\n")).collect::<String>());
    for (command, notice) in [("batch f.fa", "first 200 of 201 CDS"), ("align f.fa f.fa", "first 5000 pairs")]
    {
        let page = scratch.run(&format!("fsepsa {command} -f html"));
        assert!(page.stdout.contains(notice) && page.stderr.contains(notice));
    }
}
