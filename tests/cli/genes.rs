//! `fsepsa annotate`: the tables with a verdict for each gene, and the lesions behind the verdicts.

use crate::harness::{Scratch, assert_has, gene, number, records};

/// A folder `g` with two genomes: `whole` has every gene as the references do, and `assembly` is the project's.
fn with_genomes() -> Scratch {
    let scratch = Scratch::new();
    scratch.ok("mkdir g; cp data/assembly.fa g; cp data/genes.fa g/whole.fa");
    scratch
}

const ANNOTATE: &str = "fsepsa annotate data/genes.fa g";

#[test]
fn genes_matrix_tsv_and_the_page_give_the_same_verdicts() {
    let scratch = with_genomes();
    let genes = scratch.columns(&format!("{ANNOTATE} -f genes"), "genome gene status reason");
    let expected = [
        "assembly alpha intact complete",
        "assembly beta disrupted frameshift",
        "assembly gamma disrupted stop",
        "assembly delta partial contig_end",
        "assembly epsilon missing absent",
    ];
    assert_eq!((&genes[..5], genes.len()), (&expected.map(String::from)[..], 10));
    let mut verdicts = scratch.columns(&format!("{ANNOTATE} -f genes"), "genome gene status");
    let matrix = scratch.table(&format!("{ANNOTATE} -f matrix"));
    let cells = ["assembly", "whole"].map(|genome| {
        Vec::from_iter(matrix.iter().map(|row| format!("{genome} {} {}", row["gene"], row[genome])))
    });
    assert_eq!(cells.concat(), verdicts);
    let mut loci = scratch.columns(&format!("{ANNOTATE} --copies first"), "genome reference status");
    loci.sort();
    verdicts.sort();
    assert_eq!(loci, verdicts);
    assert_has(
        &scratch.ok(&format!("{ANNOTATE} -f html")),
        &[r#"data-statuses="01123""#, r#"data-statuses="00000""#],
    );
}

#[test]
fn a_lesions_position_is_its_place_in_the_genome() {
    let scratch = Scratch::new();
    let command = "fsepsa annotate data/genes.fa data/assembly.fa";
    let rows = scratch.table(&format!("{command} -f lesions"));
    assert_eq!(
        Vec::from_iter(rows.iter().map(|row| [&row["reference"], &row["kind"], &row["counted"]])),
        [["beta", "frameshift", "yes"], ["gamma", "stop", "yes"]]
    );
    let (contig, position) =
        (records(&scratch.ok("cat data/assembly.fa")).remove(0).1, number(&rows[1], "position") as usize);
    assert!(["TAA", "TAG", "TGA"].contains(&&contig[position - 1..position + 2]));
    let json = scratch.json(&format!("{command} -f jsonl"));
    assert_eq!((json.len(), &json[2]["lesions"][0]["position"]), (5, &position.into()));
    let by_scan = scratch.table("fsepsa scan data/genes.fa data/assembly.fa --hits all -f lesions");
    assert!(by_scan.iter().any(|row| row["reference"] == "gamma" && row["position"] == rows[1]["position"]));
}

#[test]
fn the_tolerance_decides_whether_a_late_stop_counts_but_not_whether_it_is_listed() {
    let (scratch, gene) = (Scratch::new(), gene());
    scratch.write("q.fa", format!(">q\n{}TAG{}\n", &gene[..510], &gene[513..]));
    let verdict = |options: &str| {
        scratch.columns(&format!("fsepsa annotate data/reference.fa q.fa {options}"), "status stops lesions")
    };
    assert_eq!([verdict(""), verdict("--tolerance 0.02")], [["intact 1 stop:171"], ["disrupted 1 stop:171"]]);
    assert_eq!(scratch.json("fsepsa scan data/reference.fa q.fa -f jsonl")[0]["status"], "disrupted");
}

#[test]
fn a_large_deletion_in_frame_disrupts_a_gene_and_lowers_its_coverage() {
    let (scratch, gene) = (Scratch::new(), gene());
    scratch.write("q.fa", format!(">q\n{}{}\n", &gene[..120], &gene[420..]));
    let verdict = |options: &str| {
        scratch
            .columns(&format!("fsepsa annotate data/reference.fa q.fa -f genes {options}"), "status reason")
    };
    assert_eq!(
        [verdict(""), verdict("--min-coverage 0.6")],
        [["disrupted deletion"], ["missing below_minimum"]]
    );
}

#[test]
fn explain_says_what_became_of_each_chain() {
    let messages = Scratch::new().messages("fsepsa annotate data/genes.fa data/assembly.fa --explain");
    assert_has(&messages, &["explain: ", "anchor", "chain", "alpha", "significant"]);
}

#[test]
fn each_record_may_be_a_genome() {
    let scratch = Scratch::new();
    let command = "fsepsa annotate data/reference.fa data/family.fa";
    assert_has(&scratch.messages(command), &["--per-record"]);
    let ids = Vec::from_iter(
        records(&scratch.ok("cat data/family.fa"))
            .into_iter()
            .map(|own| own.0.split(' ').next().unwrap().to_owned()),
    );
    assert_eq!(scratch.columns(&format!("{command} --per-record -f genes"), "genome"), ids);
}

#[test]
fn raw_reads_get_a_hint_that_names_scan() {
    let (scratch, gene) = (Scratch::new(), gene());
    scratch.write(
        "reads.fa",
        String::from_iter(
            (0..390).step_by(5).map(|start| format!(">r{start}\n{}\n", &gene[start..start + 150])),
        ),
    );
    assert_has(&scratch.messages("fsepsa annotate data/reference.fa reads.fa"), &["fsepsa scan"]);
}

#[test]
fn a_bad_genome_is_skipped_on_request_and_an_absent_one_is_reported_at_once() {
    let scratch = with_genomes();
    scratch.write("g/empty.fa", "").write("g/protein.fa", ">p\nMKLVEEFFIQPLLEEFFIQ\n");
    let command = format!("{ANNOTATE} --skip-invalid -f matrix");
    assert!(scratch.ok(&command).starts_with("gene\tassembly\twhole\n"));
    assert_has(&scratch.messages(&command), &["2 genomes"]);
    let outcome = scratch.run(&format!("{ANNOTATE} absent.fa --skip-invalid"));
    assert_eq!((outcome.code, outcome.stdout.as_str()), (Some(1), ""));
}

#[test]
fn each_genes_sequences_make_a_family_for_msa() {
    let scratch = with_genomes();
    scratch.ok(&format!("{ANNOTATE} --copies first --keep intact,disrupted --output-dir families; fsepsa msa families --output-dir aligned"));
    assert_eq!(scratch.ok("ls aligned"), "alpha.fa\nbeta.fa\ndelta.fa\nepsilon.fa\ngamma.fa\n");
    assert_eq!(records(&scratch.ok("cat aligned/beta.fa")).len(), 2);
}

#[test]
fn a_gff_has_distinct_ids_and_warns_of_shared_sequence_names() {
    let (scratch, gene) = (with_genomes(), gene());
    let other = records(&scratch.ok("cat data/genes.fa")).remove(0).1;
    scratch.write("references.fa", format!(">A\n{gene}\n>A_copy2\n{other}\n"));
    scratch.write("q.fa", format!(">x non-circular\n{gene}\n>y\n{gene}\n>z\n{other}\n"));
    let gff = scratch.ok("fsepsa annotate references.fa q.fa -f gff");
    let ids = gff
        .lines()
        .filter(|line| line.contains("\tmRNA\t"))
        .filter_map(|line| line.split(['\t', ';']).nth(8));
    assert_eq!(
        (std::collections::HashSet::<_>::from_iter(ids).len(), gff.contains("Is_circular")),
        (3, false)
    );
    assert_has(
        &scratch.messages(&format!("cp g/assembly.fa g/again.fa; {ANNOTATE} -f gff")),
        &["several sequences are named contig1"],
    );
}
