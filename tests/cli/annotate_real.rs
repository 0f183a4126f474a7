//! `annotate` on real genomes, and its output in other programs.

use std::collections::HashMap;

use crate::harness::{Row, Scratch, records};

const K12: &str = "$CORPUS/annotations/NC_000913.gbk.gz";

fn with_status<'r>(rows: &'r [Row], status: &'r str) -> impl Iterator<Item = &'r Row> {
    rows.iter().filter(move |row| row["status"] == status)
}

#[test]
#[ignore = "needs Biopython and the corpus"]
fn annotated_genomes_have_their_own_genes_intact_and_in_place() {
    let files = ["NC_001422.gbk.gz", "NC_045512.2.gb.gz", "AE017046.embl.gz", "augustus.hg38.gff"];
    let report =
        Scratch::new().ok(&format!("python3 -B $ROOT/benches/annotated.py $CORPUS {}", files.join(" ")));
    for (file, genes) in files.iter().zip([11, 12, 10, 11]) {
        let row = format!("| {file} | 0.0 | file | {genes} | {genes} | {genes} | 0 |");
        assert!(report.contains(&row), "{row}\n{report}");
    }
}

#[test]
#[ignore = "needs the corpus"]
fn a_genome_cut_into_contigs_gains_partial_genes_and_no_disrupted_one() {
    let scratch = Scratch::new();
    let whole = scratch.table(&format!("fsepsa annotate {K12} {K12}"));
    let own = with_status(&whole, "intact").filter(|row| row["copy"] == "1" && row["identity"] == "1.0000");
    assert_eq!((own.count(), with_status(&whole, "missing").count()), (4140, 0));

    scratch.ok(&format!(
        "zcat {K12} | sed '1,/^ORIGIN/d' | tr -cd acgt | fold -w 5000 | awk '{{print \">\" NR; print}}' > cut.fa"
    ));
    let cut = scratch.table(&format!("fsepsa annotate {K12} cut.fa"));
    assert!(with_status(&cut, "partial").count() > 1000);
    // The whole genome has broken copies too, of its pseudogenes' relatives.
    let span =
        |row: &Row, before: usize| ["start", "end"].map(|end| before + row[end].parse::<usize>().unwrap());
    let known = Vec::from_iter(with_status(&whole, "disrupted").map(|row| span(row, 0)));
    for row in with_status(&cut, "disrupted") {
        let [start, end] = span(row, 5000 * (row["sequence"].parse::<usize>().unwrap() - 1));
        assert!(
            row["copy"] != "1" && known.iter().any(|other| other[0] < end && start < other[1]),
            "{row:?}"
        );
    }
}

#[test]
#[ignore = "needs GenomeTools, gffread and the corpus"]
fn the_gff_is_valid_and_gffread_gets_the_intact_genes_from_it() {
    let scratch = Scratch::new();
    for (set, options) in [("typhi", "--code 11"), ("vertebrates", "")] {
        let command = format!("fsepsa annotate $CORPUS/genomes/{set}/references.fa.gz {set}.fa {options}");
        scratch.ok(&format!(
            "zcat $CORPUS/genomes/{set}/genome.fa.gz > {set}.fa; {command} -o g.gff; gt gff3validator -typecheck so g.gff"
        ));
        let theirs = records(&scratch.ok(&format!("gffread -x - -g {set}.fa g.gff")));
        let theirs = HashMap::<_, _>::from_iter(theirs.iter().map(|own| (own.0.split(' ').next(), &own.1)));
        let ours = records(&scratch.ok(&format!("{command} -f cds --keep intact")));
        assert!(ours.len() > 40);
        for (header, bases) in &ours {
            assert_eq!(theirs[&header.split(' ').next()].to_uppercase(), *bases, "{header}");
        }
    }
    let circle = "$CORPUS/annotations/NC_001422.gbk.gz";
    scratch.ok(&format!(
        "fsepsa annotate {circle} {circle} -o g.gff; grep Is_circular g.gff; gt gff3validator g.gff"
    ));
}
