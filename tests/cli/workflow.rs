//! The Snakemake workflow.

use crate::harness::{Scratch, assert_has, corpus, records};

const SNAKEMAKE: &str = "snakemake --snakefile $ROOT/workflow/Snakefile --cores 2 --keep-going";

#[test]
#[ignore = "needs Snakemake and the corpus"]
fn the_workflow_equals_one_run_and_redoes_only_a_failed_shard() {
    let scratch = Scratch::new();
    scratch.write("flaky", "#!/bin/sh\necho \"$*\" | grep -o 'shard [0-9]' >> calls\ncase \"$*\" in *2/4*) [ -e mended ] || exit 1;; esac\nexec fsepsa \"$@\"\n");
    scratch
        .ok("chmod +x flaky; mkdir 'my families'; cp $CORPUS/families/{FAM86,MAG,TP53}.fasta 'my families'");
    let command =
        format!("{SNAKEMAKE} --config 'input=my families' shards=4 fsepsa=./flaky 'options=--preset close'");
    scratch.fails(&command, 1, &["Error in rule align_shard"]);
    assert_eq!(
        scratch.ok("test ! -e results/pairs.tsv; sort calls; rm calls"),
        "shard 1\nshard 2\nshard 3\nshard 4\n"
    );
    assert_eq!(scratch.ok(&format!("touch mended; {command} >&2; cat calls")), "shard 2\n");
    scratch.ok("fsepsa batch 'my families'/* --preset close | cmp - results/pairs.tsv");

    let file = corpus().join("families/FAM86.fasta");
    scratch.ok(&format!("{SNAKEMAKE} --config input={} shards=3 format=srspair", file.display()));
    scratch.ok(&format!("fsepsa batch {} -f srspair | cmp - results/pairs.srspair", file.display()));
    let on_slurm = format!(
        "{SNAKEMAKE} --profile $ROOT/workflow/profiles/slurm --dry-run --config input=data/family.fa format=paf 2>&1"
    );
    assert_has(&scratch.ok(&on_slurm), &["align_shard", "mem_mb="]);
}

#[test]
#[ignore = "needs Snakemake"]
fn an_edited_family_is_aligned_again_even_after_a_failure() {
    let scratch = Scratch::new();
    scratch.write("flaky", "#!/bin/sh\n[ -e broken ] && exit 1\nexec fsepsa \"$@\"\n");
    let command = format!("{SNAKEMAKE} --config input=f shards=2 fsepsa=./flaky");
    scratch.ok(&format!("chmod +x flaky; mkdir f; cp data/family.fa f; {command}"));
    scratch.fails(
        &format!("cat data/reference.fa >> f/family.fa; touch broken; {command}"),
        1,
        &["align_shard"],
    );
    scratch.ok(&format!("rm broken; {command}; fsepsa batch f/family.fa | cmp - results/pairs.tsv"));
}

#[test]
#[ignore = "needs Snakemake"]
fn the_workflow_takes_every_kind_of_family_and_nothing_else() {
    let scratch = Scratch::new();
    scratch.ok(
        "mkdir f; cd f; for name in a.fa b.ffn c.cds d.fasta.txt; do cp ../data/frameshift.fa $name; done; \
                for name in a.fa.fai ._a.fa b.faa notes.md; do echo junk > $name; done",
    );
    assert_has(
        &scratch.messages(&format!("{SNAKEMAKE} --config input=f shards=1")),
        &["passed over 2 names"],
    );
    scratch.ok("fsepsa batch f/{a.fa,b.ffn,c.cds,d.fasta.txt} | cmp - results/pairs.tsv");
    scratch.ok(&format!("{SNAKEMAKE} --config input=f shards=1 'pattern=*.fa' results=r"));
    scratch.ok("fsepsa batch f/a.fa | cmp - r/pairs.tsv");
}

#[test]
#[ignore = "needs Snakemake"]
fn the_workflow_makes_multiple_alignments_and_keeps_them_current() {
    let scratch = Scratch::new();
    let command = format!("{SNAKEMAKE} --config input=f command=msa shards=3");
    let check = format!(
        "{command}; rm -rf direct; fsepsa msa f --output-dir direct; diff -r -x '.*' direct results/msa-fasta"
    );
    scratch.ok(&format!("mkdir f; cp data/{{family,frameshift}}.fa f; {check}"));
    scratch.ok(&format!("cat data/reference.fa >> f/family.fa; {check}"));
    assert_has(&scratch.run(&format!("{command} format=paf 2>&1")).stdout, &["msa has no format paf"]);
}

#[test]
#[ignore = "needs Snakemake"]
fn the_workflow_annotates_genomes_and_follows_the_references() {
    let scratch = Scratch::new();
    let command = format!("{SNAKEMAKE} --config input=g command=annotate shards=3");
    let check = |format: &str| {
        format!(
            "{command} 'references=my genes.fa' format={format}; \
             fsepsa annotate 'my genes.fa' g -f {format} | cmp - results/loci.{format}"
        )
    };
    scratch.ok("mkdir g; cp data/assembly.fa g/a.fna; gzip < data/family.fa > g/b.fa.gz; cp data/reference.fa 'my genes.fa'");
    scratch.ok(&format!("{}; {}", check("tsv"), check("gff")));
    scratch.ok(&format!("cp data/genes.fa 'my genes.fa'; {}", check("tsv")));
    assert_has(&scratch.run(&format!("{command} 2>&1")).stdout, &["needs references=FILE"]);
}

#[test]
#[ignore = "needs Snakemake"]
fn the_workflow_joins_tables_of_genes_from_genbank_genomes_with_braces_in_their_names() {
    let scratch = Scratch::new();
    scratch.ok("mkdir g; cp data/genes.fa '{genes}.fa'");
    for (name, source) in [("{a}.gb", "assembly"), ("b}.gbff", "reference"), ("c.gbk", "assembly")] {
        let bases = String::from_iter(
            records(&scratch.ok(&format!("cat data/{source}.fa"))).into_iter().map(|own| own.1),
        );
        scratch.write(
            &format!("g/{name}"),
            format!("LOCUS       c {} bp DNA\nORIGIN\n        1 {bases}\n//\n", bases.len()),
        );
    }
    for format in ["genes", "matrix", "lesions"] {
        scratch.ok(&format!(
            "{SNAKEMAKE} --config input=g command=annotate shards=4 'references=./{{genes}}.fa' format={format}; \
             fsepsa annotate '{{genes}}.fa' g -f {format} | cmp - results/loci.{format}"
        ));
    }
}

#[test]
#[ignore = "needs Snakemake"]
fn the_workflow_aligns_related_pairs_as_one_run_does() {
    let (scratch, options) = (Scratch::new(), "--related --preset auto --dnds=ml");
    scratch.ok(&format!("{SNAKEMAKE} --config input=data/tutorial/cds.fa shards=3 'options={options}'"));
    assert_eq!(scratch.table("cat results/pairs.tsv").len(), 60);
    scratch.ok(&format!("fsepsa batch data/tutorial/cds.fa {options} | cmp - results/pairs.tsv"));
}
