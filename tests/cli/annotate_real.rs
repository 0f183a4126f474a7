//! `annotate` on real genomes, and its output in other programs.

use std::collections::{HashMap, HashSet};

use crate::harness::{Row, Scratch, assert_has, records};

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
        scratch.ok("gt gff3 -sort -tidy -retainids g.gff > sorted.gff");
        let by_gt = records(
            &scratch
                .ok(&format!("gt extractfeat -type CDS -join -seqfile {set}.fa -matchdescstart sorted.gff")),
        );
        let by_gt = HashSet::<_>::from_iter(by_gt.iter().map(|own| own.1.to_uppercase()));
        assert!(ours.iter().all(|own| by_gt.contains(&own.1)), "{set}");
    }
    let circle = "$CORPUS/annotations/NC_001422.gbk.gz";
    scratch.ok(&format!(
        "fsepsa annotate {circle} {circle} -o g.gff; grep Is_circular g.gff; gt gff3validator g.gff"
    ));
}

#[test]
#[ignore = "needs bcftools"]
fn the_recipe_of_the_docs_lets_bcftools_name_a_variants_effect() {
    let scratch = Scratch::new();
    let recipe = include_str!("../../docs/annotate.md")
        .lines()
        .map(str::trim)
        .find(|line| line.ends_with("> csq.gff"));
    scratch.ok(&format!(
        "fsepsa annotate data/genes.fa data/assembly.fa --output genes.gff; {}",
        recipe.unwrap()
    ));
    let contig = records(&scratch.ok("cat data/assembly.fa")).remove(0).1;
    let header = "##fileformat=VCFv4.2\n##contig=<ID=contig1>\n#CHROM\tPOS\tID\tREF\tALT\tQUAL\tFILTER\tINFO";
    scratch.write(
        "v.vcf",
        format!("{header}\ncontig1\t170\t.\t{}\t{}\t.\t.\t.\n", &contig[169..171], &contig[169..170]),
    );
    assert_has(&scratch.ok("bcftools csq -f data/assembly.fa -g csq.gff v.vcf"), &["frameshift|alpha|"]);
}

#[test]
#[ignore = "needs PAML"]
fn genes_from_several_genomes_reach_codeml() {
    let scratch = Scratch::new();
    scratch.ok(
        "fsepsa annotate data/reference.fa data/family.fa --per-record --copies first --output-dir families",
    );
    scratch.ok("fsepsa msa families --output-dir aligned -f paml; cp aligned/*.phy gene.phy");
    scratch
        .write("codeml.ctl", "seqfile = gene.phy\noutfile = out\nrunmode = -2\nseqtype = 1\nCodonFreq = 2\nmodel = 0\nNSsites = 0\n");
    assert_eq!(scratch.ok("codeml > /dev/null; grep -c 'dN/dS=' out"), "10\n");
}

#[test]
#[ignore = "needs the corpus"]
fn no_intact_gene_has_an_inner_stop() {
    let scratch = Scratch::new();
    for set in ["ecoli", "typhi", "leprae", "vertebrates", "eukaryotes", "yeast", "plasmodium", "human"] {
        let code = if ["ecoli", "typhi", "leprae"].contains(&set) { 11 } else { 1 };
        let command =
            format!("fsepsa annotate $CORPUS/genomes/{set}/{{references.*,genome.fa.gz}} --code {code}");
        let genes = records(&scratch.ok(&format!("{command} -f cds --keep intact")));
        let has_stop = |bases: &str| {
            let codons = bases.as_bytes().as_chunks::<3>().0;
            codons[..codons.len() - 1].iter().any(|codon| [b"TAA", b"TAG", b"TGA"].contains(&codon))
        };
        let stopped = Vec::from_iter(
            genes.iter().filter(|gene| has_stop(&gene.1)).map(|gene| gene.0.split(' ').next().unwrap()),
        );
        assert!(genes.len() > 40, "{set}");
        // A reference may have the stop itself, as a selenoprotein does. The GFF must then say so.
        let gff = if stopped.is_empty() { String::new() } else { scratch.ok(&format!("{command} -f gff")) };
        for id in stopped {
            let is_own = |line: &&str| line.contains(&format!("Parent={id};"));
            assert!(gff.lines().filter(is_own).any(|line| line.contains("transl_except")), "{id}");
        }
    }
}
