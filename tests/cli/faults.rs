//! The corpus's small inputs on which a release went wrong. Each folder's README gives the right answer.

use crate::harness::{Scratch, assert_has, number, records};

/// A scratch folder that holds the files of one folder of faults.
fn with_faults(folder: &str) -> Scratch {
    let scratch = Scratch::new();
    scratch.ok(&format!("cp \"$CORPUS\"/faults/{folder}/* ."));
    scratch
}

fn annotate(case: &str, options: &str) -> String {
    format!("fsepsa annotate {case}.ref.fa* {case}.fa* {options}")
}

#[test]
#[ignore = "needs the corpus"]
fn no_lesion_is_hidden() {
    let scratch = with_faults("lesions");
    let column = |case: &str, options: &str, names: &str| scratch.columns(&annotate(case, options), names);
    assert_eq!(column("fused", "--code 11 -f genes", "status reason"), ["disrupted truncation"; 5]);
    assert_has(&column("rph", "--code 11", "lesions").concat(), &["frameshift:232"]);
    assert_eq!(column("draft", "--code 11", "lesions").concat().matches("frameshift").count(), 4);
    assert_has(&column("late_deletion", "", "lesions").concat(), &["frameshift"]);
    assert!(column("shorter", "--code 11 -f genes --keep disrupted", "gene").len() <= 1);
    assert_has(&column("contig_end", "--code 11", "lesions").concat(), &["truncation"]);
    assert_has(&column("last_codon", "", "lesions").concat(), &["stop"]);
    let hidden = "fsepsa annotate \"$CORPUS\"/annotations/NC_045512.2.gb.gz under_n.fa -f genes --keep partial,missing";
    assert!(scratch.columns(hidden, "name status reason").contains(&"ORF8 partial run_of_n".into()));
    assert_has(&scratch.columns(&format!("{hidden} --ids gene"), "gene").join(" "), &["ORF8"]);
    let knockouts = "fsepsa annotate \"$CORPUS\"/scan/knockout{_references,s}.fasta --code 11 -f lesions";
    assert_has(&scratch.ok(knockouts), &["K633"]);
}

#[test]
#[ignore = "needs the corpus"]
fn intact_genes_get_intact_models_that_read_back() {
    let scratch = with_faults("models");
    let cases = [
        ("x_run", 8),
        ("alu_exon", 24),
        ("first_exon", 2),
        ("repeat_units", 1),
        ("inner_stop", 2),
        ("domains", 100),
        ("collagen", 0),
    ];
    for (case, exons) in cases {
        for row in scratch.table(&annotate(case, "--copies first")) {
            assert_eq!(row["status"], "intact", "{case}");
            assert!(exons == 0 || number(&row, "exons") == f64::from(exons), "{case}: {row:?}");
        }
    }
    assert!(
        scratch.columns(&annotate("chimera", ""), "start end status").contains(&"11330 12376 intact".into())
    );
    assert!(
        scratch
            .table(&annotate("chimera", ""))
            .iter()
            .all(|row| number(row, "end") - number(row, "start") < 1e4)
    );
    assert_eq!(scratch.columns(&annotate("repeat_units", ""), "start lesions"), ["1001 ."; 3]);
    for file in ["intron25.gb", "slip.gb", "sec.gb", "code2.gb"] {
        let command = format!("fsepsa annotate {file} {file}");
        assert_eq!(scratch.columns(&command, "status"), ["intact"], "{file}");
        scratch.ok(&format!("{command} -o model.gff"));
        let protein = |command: &str| records(&scratch.ok(&format!("{command} -f protein"))).remove(0).1;
        let read_back = format!("fsepsa annotate model.gff {file} --genome {file}");
        assert_eq!(protein(&read_back), protein(&command), "{file}");
        assert!(!scratch.messages(&read_back).contains("stop"), "{file}");
    }
}

#[test]
#[ignore = "needs the corpus"]
fn each_gene_gets_its_true_verdict() {
    let scratch = with_faults("genes");
    let genes = |case: &str, names: &str| scratch.columns(&annotate(case, "-f genes"), names);
    assert!(genes("deleted", "gene status reason").contains(&"YEL065W missing only_paralog".into()));
    assert!(genes("fast", "status").iter().all(|status| status == "intact"));
    assert_eq!(
        scratch.columns(&annotate("not_isoforms", "-f genes --keep missing"), "gene"),
        ["YGL008C", "YPR145W"]
    );
    assert_eq!(genes("identical", "status"), ["intact"; 2]);
    assert!(
        scratch.table(&annotate("tie", "--copies first")).iter().all(|row| number(row, "identity") > 0.98)
    );
    assert_has(&genes("paralog_hides_loss", "sequence").concat(), &["chrIV"]);
    assert!(
        scratch.columns(&annotate("skipped_exon", ""), "reference status").contains(&"full disrupted".into())
    );
    let isoforms = "fsepsa annotate isoforms.gtf isoforms.fa --genome isoforms.genome.fa";
    assert_eq!(scratch.columns(isoforms, "status copy"), ["intact 1"]);
    for command in [
        annotate("alleles", "--code 11 --keep intact"),
        "fsepsa scan alleles.ref.fa alleles.fa --code 11 --hits all".into(),
    ] {
        assert_eq!(scratch.columns(&command, "identity"), ["1.0000"], "{command}");
    }
    assert_has(&scratch.messages(&annotate("remote", "--code 11")), &["--min-identity"]);
    for (file, count) in [("zika.gb", 13), ("flu_pa.gff", 2)] {
        assert_eq!(
            scratch.columns(&format!("fsepsa annotate {file} {file} -f genes"), "status"),
            vec!["intact"; count]
        );
    }
    let isolates = "fsepsa annotate flu_ns.gff flu_ns.fa";
    assert_has(&scratch.messages(isolates), &["--per-record"]);
    assert!(scratch.columns(&format!("{isolates} --per-record -f genes --keep missing"), "gene").is_empty());
}

#[test]
#[ignore = "needs the corpus"]
fn each_producers_file_is_read_right_or_refused() {
    let scratch = with_faults("files");
    let read = |file: &str, more: &str| format!("fsepsa align --paired {file} {file} {more} -f tsv");
    let ids = |file: &str, more: &str| scratch.columns(&read(file, more), "a").join(" ");
    let cases = [
        ("ncbi_unknown_transcript.gtf", "--genome three.fa", "g1 g2 g3"),
        ("polycistronic.gff", "--genome three.fa", "cds1 cds2 cds3"),
        ("jgi.gff", "--genome two_exons.fa", "gm1.1_g"),
        ("geneious.gff", "--genome g.fa", "A_CDS B_CDS"),
        ("excel.gff3", "--genome g.fa", "A B"),
        ("cat_no_newline.gb", "", "A B C D"),
        ("note_line.gb", "", "A B"),
        ("biotype_pseudo.gtf", "--genome three.fa", "t1"),
        ("gene_pseudo.gb", "", "a"),
        ("globin_pseudogene.gb", "--features pseudo", "U01317.1_710"),
        ("refseq_two_tables.gff", "--genome nuc_mt.fa", "NUC"),
        ("ensembl_mt.gtf", "--genome nuc_mt.fa", "NUC"),
        ("genes_only.gff", "--genome genes_only.fa", "SigPep HA1 HA2"),
        ("ucsc_track.gtf", "--genome three.fa", "t"),
        ("so_accession.gff", "--genome three.fa", "a"),
        ("ena_coding.embl", "", "AAA00001.1"),
        ("snapgene.gb", "", "AmpR EGFP PuroR"),
    ];
    cases.into_iter().for_each(|(file, more, expected)| assert_eq!(ids(file, more), expected, "{file}"));
    assert_eq!(scratch.columns("fsepsa align circle_long_intron.{gff,cds.fa} -f tsv", "gap_init"), ["0"]);
    scratch.fails(&read("lost_line.gb", ""), 1, &["1820"]);
    scratch.fails(&read("seqreg.gff3", "--genome g_other.fa"), 1, &["1820"]);
    scratch.fails(&read("seqreg.gff3", "--genome g_dup.fa"), 1, &["same name"]);
    scratch.fails(&read("prodigal.gbk", ""), 1, &["no sequence"]);
    for file in ["low_quality.gb", "aa_other.gb"] {
        assert_has(&scratch.messages(&read(file, "")), &["in 1 CDS", "steps over"]);
    }
    assert_has(&scratch.messages(&read("prodigal4.gff", "--genome myco.fa")), &["genetic code 4"]);
    assert_has(&scratch.messages("fsepsa annotate bakta_like.gff gtg_start.fa"), &["--code 11"]);
    assert!(!scratch.messages("fsepsa scan hint.gff hint.gff").contains("--code 14"));
    let queries = |file: &str| scratch.columns(&format!("fsepsa scan {file} {file}"), "query").join(" ");
    assert_eq!(
        ["prokka_locus.gbk", "ena_submission.embl"].map(queries),
        ["NODE_1_length_830_cov_12.345678", "contig1 contig2"]
    );
    scratch.ok("fsepsa scan prot_x_first.fa g.fa; fsepsa scan prot_short_first.fa g.fa");
    assert_eq!(scratch.columns("fsepsa score own.phy -f tsv", "a b"), ["AQY2 S288C"]);
}
