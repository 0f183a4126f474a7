//! `fsepsa annotate`: its formats and options. What it concludes is tested beside its code.

use crate::harness::{Scratch, assert_has, gene, records, reverse_complement};

const ANNOTATE: &str = "fsepsa annotate data/genes.fa data/assembly.fa";

#[test]
fn the_table_has_a_row_for_each_locus_and_each_missing_gene() {
    let scratch = Scratch::new();
    let header = "genome reference status sequence strand start end exons coverage identity frameshifts stops \
                  lesions unharmed score copy\n";
    assert!(scratch.ok(ANNOTATE).starts_with(&header.replace(' ', "\t")));
    let rows = [
        "assembly alpha intact contig1 + 3 . 1",
        "assembly beta disrupted contig1 - 2 frameshift:71 1",
        "assembly gamma disrupted contig1 + 1 stop:61 1",
        "assembly delta partial contig2 + 2 . 1",
        "assembly epsilon missing . . . . .",
    ];
    assert_eq!(scratch.columns(ANNOTATE, "genome reference status sequence strand exons lesions copy"), rows);
    assert_eq!(scratch.messages(ANNOTATE), "note: 1 intact, 2 disrupted, 1 partial, 1 missing\n");
}

#[test]
fn keep_and_the_floors_choose_the_rows() {
    let scratch = Scratch::new();
    let missing =
        |options: &str| scratch.columns(&format!("{ANNOTATE} --keep missing {options}"), "reference");
    assert_eq!(missing(""), ["epsilon"]);
    assert_eq!(missing("--min-coverage 0.9"), ["delta", "epsilon"]);
    assert_eq!(missing("--min-identity 0.99").len(), 5);
    let alpha = scratch.columns(&format!("{ANNOTATE} --max-intron 0"), "reference status exons").remove(0);
    assert_eq!(alpha, "alpha disrupted 1");
}

#[test]
fn the_gff_places_what_cds_writes_and_protein_translates() {
    let scratch = Scratch::new();
    let (gff, cds) =
        (scratch.ok(&format!("{ANNOTATE} -f gff")), records(&scratch.ok(&format!("{ANNOTATE} -f cds"))));
    assert_has(&gff, &["##gff-version 3\n", "Name=beta;status=disrupted;copy=1;frameshifts=1;stops=0"]);
    let contigs = records(&scratch.ok("cat data/assembly.fa"));
    assert_eq!(cds.len(), 4);
    for (header, bases) in &cds {
        let parent = format!("Parent={}", header.split(' ').next().unwrap());
        let rows = gff
            .lines()
            .filter(|line| line.contains("\tCDS\t") && line.ends_with(&parent))
            .map(|line| Vec::from_iter(line.split('\t')));
        let exon = |row: Vec<&str>| {
            let contig = &contigs.iter().find(|contig| contig.0 == row[0]).unwrap().1;
            &contig[row[3].parse::<usize>().unwrap() - 1..row[4].parse().unwrap()]
        };
        let joined = String::from_iter(rows.map(exon));
        assert_eq!(*bases, if header.ends_with("(-)") { reverse_complement(&joined) } else { joined });
    }
    let proteins = records(&scratch.ok(&format!("{ANNOTATE} -o p.faa; cat p.faa")));
    let stops = |protein: &str| Vec::from_iter(protein.match_indices('*').map(|found| found.0 + 1));
    let stops = Vec::from_iter(proteins.iter().map(|protein| stops(&protein.1)));
    assert_eq!(stops, [vec![152], vec![132], vec![61, 122], vec![]]);
}

#[test]
fn mutations_and_text_name_the_lesions() {
    let scratch = Scratch::new();
    let mut changes = scratch.columns(&format!("{ANNOTATE} -f mutations"), "kind reference");
    changes.retain(|change| !change.starts_with("silent") && !change.starts_with("missense"));
    assert_eq!(changes, ["frameshift beta", "stop gamma"]);
    let parts = ["Locus        assembly|beta contig1:", "Lesions      frameshift:71", "Status       missing"];
    assert_has(&scratch.ok(&format!("{ANNOTATE} -f text")), &parts);
}

#[test]
fn proteins_and_a_masked_genome_give_the_same_loci() {
    let scratch = Scratch::new();
    scratch.ok("fsepsa scan data/genes.fa data/genes.fa -o genes.faa; sed '/>/!y/ACGT/acgt/' data/assembly.fa > masked");
    let loci = |command: &str| scratch.columns(command, "reference status start end exons");
    assert_eq!(loci("gzip < masked | fsepsa annotate genes.faa -"), loci(ANNOTATE));
}

#[test]
fn the_bytes_are_the_same_for_any_threads_window_and_shards() {
    let scratch = Scratch::new();
    scratch
        .ok("mkdir g; for name in a b c; do cp data/assembly.fa g/$name.fa; done; cp data/family.fa g/d.fa");
    let command = "fsepsa annotate data/genes.fa g";
    for format in ["tsv", "gff", "html"] {
        let whole = scratch.ok(&format!("{command} -f {format} --threads 1"));
        assert!(
            whole
                == scratch
                    .ok(&format!("FSEPSA_WINDOW=50 FSEPSA_SIMD=scalar {command} -f {format} --threads 3"))
        );
    }
    let joined = scratch.ok(&format!("{command} --shard 1/2; {command} --shard 2/2 | tail -n +2"));
    assert_eq!(joined, scratch.ok(command));
    scratch.fails(&format!("{command} --shard 1/2 -f html"), 2, &["cannot take --shard"]);
}

#[test]
fn a_page_treats_names_as_text() {
    let scratch = Scratch::new();
    scratch.ok("sed 's/^>/>\"<b>/' data/genes.fa > genes.fa; sed 's/^>/><b>/' data/assembly.fa > '<b>.fa'");
    let page = scratch.ok("fsepsa annotate genes.fa '<b>.fa' -f html");
    assert!(!page.contains("<b>") && !page.contains("http") && !page.contains("src="));
    assert_has(&page, &[r#"data-statuses="01123""#, "<td>1<td>2<td>1<td>1"]);
}

#[test]
fn bad_genomes_get_a_clear_error() {
    let scratch = Scratch::new();
    scratch.write("empty.fa", "").write("p.faa", ">p\nMKLVEEFFIQPLLEEFFIQ\n");
    scratch.fails("fsepsa annotate data/genes.fa empty.fa", 1, &["empty.fa"]);
    scratch.fails("fsepsa annotate data/genes.fa p.faa", 1, &["p.faa", "protein"]);
    scratch.fails("fsepsa annotate data/genes.fa absent.fa -o out.tsv", 1, &["absent.fa"]);
    assert!(!scratch.path("out.tsv").exists());
}

#[test]
fn scan_names_annotate_once_where_insertions_look_like_introns() {
    let scratch = Scratch::new();
    let hints =
        |rest: &str| scratch.messages(&format!("fsepsa scan {rest}")).matches("fsepsa annotate").count();
    assert_eq!(hints("data/genes.fa data/assembly.fa --hits all"), 1);
    assert_eq!(hints("data/genes.fa data/assembly.fa --hits all --code 11"), 0);
    let (gene, element) = (gene(), "TTGACCATAC".repeat(50));
    scratch.write("q.fa", format!(">q\n{}{element}{}\n", &gene[..300], &gene[300..]));
    assert_has(&scratch.ok("fsepsa scan data/reference.fa q.fa --lesions"), &["interruption"]);
    assert_eq!(hints("data/reference.fa q.fa"), 0);
}
