//! `--related`, on the tutorial's simulated genome and on yeast.

use std::collections::HashSet;

use crate::harness::{Scratch, corpus, records, reverse_complement, table};

const CDS: &str = "data/tutorial/cds.fa";

/// The simulated duplicates, such as `wgd01a wgd01b`, in the order of the file.
fn true_pairs() -> Vec<String> {
    let names = records(include_str!("../../data/tutorial/cds.fa")).into_iter().map(|record| record.0);
    names.filter_map(|name| name.strip_suffix('a').map(|gene| format!("{gene}a {gene}b"))).collect()
}

#[test]
fn the_rows_are_those_of_the_true_pairs_among_all_pairs() {
    let (scratch, options) = (Scratch::new(), "--preset auto --dnds=ml");
    assert_eq!(true_pairs().len(), 60);
    assert_eq!(scratch.columns(&format!("fsepsa batch {CDS} --related"), "a b"), true_pairs());
    scratch.ok(&format!("(head -n 110 {CDS} | sed '/^>wgd06a/,$d'; cat data/family.fa) > some.fa"));
    for format in ["tsv", "jsonl"] {
        let [all, related] = ["", "--related"]
            .map(|related| scratch.ok(&format!("fsepsa batch some.fa {options} {related} -f {format}")));
        let mut rest = all.lines();
        assert!(related.lines().all(|line| rest.any(|other| other == line)), "{format}");
        assert!((10..all.lines().count() / 2).contains(&related.lines().count()));
    }
}

#[test]
fn threads_shards_and_a_least_score_leave_the_rows_as_they_are() {
    let (scratch, command) = (Scratch::new(), format!("fsepsa batch {CDS} --related --preset auto"));
    let whole = scratch.ok(&format!("{command} --threads 1"));
    assert_eq!(scratch.ok(&format!("FSEPSA_SIMD=scalar {command} --threads 3")), whole);
    let shards = [1, 2, 3].map(|shard| scratch.table(&format!("{command} --shard {shard}/3")));
    assert!(shards.iter().all(|rows| !rows.is_empty()));
    assert_eq!(shards.concat(), table(&whole));

    let mut strong = table(&whole);
    strong.retain(|row| crate::harness::number(row, "score") >= 850.0);
    assert!((1..60).contains(&strong.len()));
    assert_eq!(scratch.table(&format!("{command} --min-score 850")), strong);
    scratch.fails(&format!("{command} --format matrix"), 2, &["--related"]);
    scratch.fails(&format!("fsepsa batch {CDS} --related best"), 2, &["--related=best"]);
}

#[test]
fn reciprocal_best_hits_are_the_orthologs_and_not_their_paralogs() {
    let scratch = Scratch::new();
    let genes = records(include_str!("../../data/tutorial/cds.fa"));
    // The second species has every gene with one codon fewer, and on the other strand in the second run.
    for (options, is_turned) in [("", false), ("--strand auto", true)] {
        let copy = |(name, bases): &(String, String)| {
            let bases = format!("{}{}", &bases[..300], &bases[303..]);
            format!(">other_{name}\n{}\n", if is_turned { reverse_complement(&bases) } else { bases })
        };
        scratch.write("other.fa", genes.iter().rev().map(copy).collect::<String>());
        let command = format!("fsepsa align {CDS} other.fa -f tsv {options}");
        let orthologs = Vec::from_iter(genes.iter().map(|(name, _)| format!("{name} other_{name}")));
        assert_eq!(scratch.columns(&format!("{command} --related=best"), "a b"), orthologs);
        assert_eq!(scratch.table(&format!("{command} --related")).len(), genes.len() + 2 * 60);
    }
}

#[test]
fn a_frameshifted_pseudogene_is_related_to_its_gene() {
    let command = "cat data/tutorial/{pseudogene,cds,gene}.fa | fsepsa batch - --related";
    assert_eq!(Scratch::new().columns(command, "a b")[0], "pseudogene gene");
}

#[test]
#[ignore = "needs the corpus"]
fn the_paralogs_of_yeast_are_found() {
    let sorted = |pair: &String| {
        let mut names = Vec::from_iter(pair.split(' '));
        names.sort_unstable();
        names.join(" ")
    };
    let scratch = Scratch::new();
    let command = "fsepsa batch $CORPUS/genomes/yeast/references.fa.gz --related --score-only";
    let found: HashSet<_> = scratch.columns(command, "a b").iter().map(sorted).collect();
    let known =
        scratch.columns(&format!("cat {}", corpus().join("pairs/yeast_paralogs.tsv").display()), "a b");
    let recalled = known.iter().filter(|pair| found.contains(&sorted(pair))).count();
    assert_eq!(known.len(), 2202);
    assert!(100 * recalled >= 98 * known.len(), "{recalled}");
}
