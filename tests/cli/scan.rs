//! `fsepsa scan`.

use crate::harness::{Scratch, assert_has, gene, number, records, reverse_complement};

const SCAN: &str = "fsepsa scan data/reference.fa q.fa";

/// The gene between adapters on the reverse strand, a copy with a deletion and an insertion, and junk.
fn with_queries() -> Scratch {
    let (scratch, gene) = (Scratch::new(), gene());
    let read = reverse_complement(&format!("CCGGTTAACCGGTTAA{gene}GGGGCCCCGGGG"));
    let broken = format!("{}{}CCCGGG{}", &gene[..100], &gene[101..300], &gene[300..]);
    scratch.write("q.fa", format!(">read\n{read}\n>broken\n{broken}\n>junk\n{}\n", "AACCGT".repeat(30)));
    scratch
}

#[test]
fn the_table_has_a_row_for_each_query() {
    let scratch = with_queries();
    assert_eq!(
        scratch.columns(SCAN, "query status strand query_start query_end reference_end frameshifts stops"),
        ["read intact - 552 13 540 0 0", "broken disrupted + 1 545 540 1 0", "junk no_hit . . . . . ."]
    );
    assert_eq!(scratch.messages(SCAN), "note: 1 intact, 1 disrupted, 1 no_hit\n");
    assert_eq!(scratch.ok(&format!("{SCAN} --exhaustive")), scratch.ok(SCAN));
}

#[test]
fn keep_filters_every_format() {
    let scratch = with_queries();
    for format in ["tsv", "mutations", "corrected", "protein", "stacked", "sam", "text", "html"] {
        let kept = scratch.ok(&format!("{SCAN} -f {format} --keep disrupted | sed s/broken/kept/"));
        assert!(kept.contains("kept") && !kept.contains("junk") && !kept.contains(">read"), "{kept}");
        assert!(!scratch.ok(&format!("{SCAN} -f {format} --keep intact")).contains("broken"), "{format}");
    }
    assert_eq!(records(&scratch.ok(&format!("{SCAN} -f corrected --keep no_hit")))[0].0, "junk");
}

#[test]
fn stacked_rows_have_the_references_columns() {
    let scratch = with_queries();
    let outcome = scratch.run(&format!("{SCAN} -f stacked"));
    assert_has(&outcome.stderr, &["left out 6 inserted nt of 1 query", "--format mutations"]);
    let rows = records(&outcome.stdout);
    assert_eq!(rows[0], ("read".into(), format!("{}NNN", &gene()[..537])));
    let differences: String =
        rows[1].1.chars().zip(rows[0].1.chars()).filter(|(x, y)| x != y).map(|two| two.0).collect();
    assert_eq!((rows[1].1.len(), differences.as_str()), (540, "N"));
}

#[test]
fn threads_shards_and_vectors_change_no_byte() {
    let scratch = with_queries();
    scratch.ok("for n in $(seq 20); do sed \"s/^>/>$n/\" q.fa data/family.fa; done > many.fa");
    let command = "fsepsa scan data/family.fa many.fa -f corrected";
    let expected = scratch.ok(&format!("{command} -t 1"));
    for other in [
        format!("{command} -t 3"),
        format!("FSEPSA_SIMD=scalar FSEPSA_PRUNING=off {command}"),
        format!("for shard in 1 2 3; do {command} --shard $shard/3; done"),
        "for n in 1 2; do fsepsa scan data/family.fa - -f corrected --shard $n/2 < <(cat many.fa); done"
            .into(),
    ] {
        assert_eq!(scratch.ok(&other), expected, "{other}");
    }
}

#[test]
fn doubtful_input_is_named() {
    let scratch = with_queries();
    assert_has(
        &scratch.messages("fsepsa scan data/family.fa q.fa"),
        &["record pseudoB: it has", "internal stop"],
    );
    scratch.ok("printf '>protein\\nMEELLPQ\\n' >> q.fa");
    scratch.fails(SCAN, 1, &["record protein"]);
    assert_eq!(scratch.table(&format!("{SCAN} --skip-invalid")).len(), 3);
    scratch.fails("fsepsa scan <(cat data/reference.fa data/reference.fa) q.fa", 1, &["duplicate id"]);
}

#[test]
fn local_ends_leave_both_flanks_out() {
    let (scratch, core) = (Scratch::new(), &gene()[30..330]);
    let [a, b] = [["CCC", "TTT"], ["GAT", "CCG"]]
        .map(|[before, after]| [&before.repeat(20), core, &after.repeat(9)].concat());
    scratch.write("p.fa", format!(">a\n{a}\n>b\n{b}\n"));
    let names = "start_a end_a start_b end_b columns identity_nt gap_length";
    assert_eq!(scratch.columns("fsepsa align p.fa --ends local -f tsv", names), ["61 360 61 360 300 300 0"]);
    let rows = records(&scratch.ok("fsepsa align p.fa --ends local -f fasta | tee rows.fa"));
    assert_eq!([rows[0].1.replace('-', ""), rows[1].1.replace('-', "")], [a, b]);
    assert_eq!(
        scratch.ok("fsepsa score rows.fa --ends local -f tsv"),
        scratch.ok("fsepsa batch p.fa --ends local")
    );
}

#[test]
#[ignore = "needs the corpus"]
fn hiv_has_its_published_resistance_mutations() {
    let command = "fsepsa scan $CORPUS/scan/{hxb2_rt.fasta,hiv_pol.fasta.gz} -f mutations";
    let changes = Scratch::new().columns(command, "protein");
    let count = |name: &str| changes.iter().filter(|change| *change == name).count();
    assert_eq!(["K65R", "K65KR", "K103N", "M184V"].map(count), [92, 9, 144, 296]);
}

#[test]
#[ignore = "needs the corpus"]
fn real_genes_get_their_status() {
    let scratch = Scratch::new();
    let in_genome =
        scratch.columns("fsepsa scan $CORPUS/scan/sars2_{M,genome}.fasta", "status query_start coverage");
    assert_eq!(in_genome, ["intact 26523 1.0000"]);

    scratch
        .ok("cp $CORPUS/frameshifts/* .; awk '/^>/ && ++n > 1 {exit} 1' COX1_mammals_code2.fasta > mouse.fa");
    for (code, wanted) in [(2, "|2|"), (4, "|4|"), (5, "|5|"), (5, "|NA|")] {
        let rows = scratch.table(&format!("fsepsa scan mouse.fa coil_COI_barcodes.fasta --code {code}"));
        for row in rows.iter().filter(|row| row["query"].contains(wanted)) {
            assert_eq!(
                row["status"],
                if row["query"].contains("error") { "disrupted" } else { "intact" },
                "{row:?}"
            );
        }
    }

    let birds = scratch.table("fsepsa scan CYP2J19_reference.fasta CYP2J19_birds_frameshifted.fasta");
    assert!(birds.iter().all(|row| number(row, "coverage") > 0.95));
    assert_eq!(
        Vec::from_iter(birds.iter().map(|row| &row["frameshifts"])),
        ["0", "1", "1", "0", "1", "0", "1", "2", "1"]
    );
}

#[test]
#[ignore = "needs samtools and the corpus"]
fn samtools_sorts_indexes_and_agrees_with_nm() {
    let scratch = Scratch::new();
    for (references, queries, count) in
        [("nifh_references", "nifh_reads", "900\n"), ("hxb2_rt", "hiv_pol", "380\n")]
    {
        let outcome = scratch.run(&format!(
            "cp $CORPUS/scan/{references}.fasta .; fsepsa scan {references}.fasta $CORPUS/scan/{queries}.fasta.gz -qf sam \
             | samtools sort -o x.bam; samtools index x.bam; samtools calmd x.bam {references}.fasta | grep -c MD:Z"
        ));
        assert_eq!((outcome.stdout.as_str(), outcome.stderr.as_str()), (count, ""));
    }
}

#[test]
#[ignore = "needs the corpus"]
fn the_indels_of_simulated_reads_are_counted_right() {
    let scratch = Scratch::new();
    let truth = scratch.ok("zcat $CORPUS/scan/nifh_reads.fasta.gz | awk -F '[ =]' '/^>/ {print $3}'");
    let found =
        scratch.columns("fsepsa scan $CORPUS/scan/nifh_{references.fasta,reads.fasta.gz}", "frameshifts");
    let right = truth.lines().zip(&found).filter(|(planted, counted)| planted == counted).count();
    assert!(found.len() == 900 && right >= 880, "{right} of {}", found.len());
}

#[test]
#[ignore = "needs IQ-TREE and the corpus"]
fn a_codon_model_reads_stacked_rows() {
    let log = Scratch::new().ok(
        "fsepsa scan $CORPUS/frameshifts/CYP2J19_{reference,birds_frameshifted}.fasta -f stacked > rows.fa; \
         iqtree2 -s rows.fa -st CODON -m GY -nt 1 --fast",
    );
    assert_has(&log, &["9 sequences with 497 columns", "Total tree length"]);
}

#[test]
fn a_gene_deep_in_a_query_is_shown_at_its_place() {
    let (scratch, gene) = (Scratch::new(), gene());
    scratch.write("q.fa", format!(">q\n{0}{1}{2}{0}\n", "N".repeat(60_000), &gene[..100], &gene[101..]));
    let text = scratch.ok("fsepsa scan data/reference.fa q.fa -f text");
    assert_has(&text, &[&format!(" 60001 {} 60060\n", &gene[..60])]);
    let lines = Vec::from_iter(text.lines());
    let marked = lines.iter().position(|line| line.contains("|!|")).unwrap();
    assert_eq!(lines[marked + 1].find('-'), lines[marked].find('!'));
}
