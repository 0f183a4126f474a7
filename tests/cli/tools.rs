//! The output as the real programs downstream read it, and the product as it is installed.

use crate::harness::{Scratch, assert_has, gene};

const PSEUDOGENES: &str =
    "$CORPUS/frameshifts/CYP2J19_reference.fasta $CORPUS/frameshifts/CYP2J19_birds_frameshifted.fasta";

fn oracle(check: &str) -> String {
    Scratch::new().ok(&format!("python3 $ROOT/tests/oracles.py {check}"))
}

#[test]
#[ignore = "needs Biopython"]
fn genetic_codes_equal_biopythons() {
    assert_eq!([oracle("codes"), oracle("start_codons")], ["27 checked\n"; 2]);
}

#[test]
#[ignore = "needs parasail"]
fn matrices_equal_parasails() {
    assert_eq!(oracle("matrices"), "14 checked\n");
}

#[test]
#[ignore = "needs NCBI's matrix files"]
fn the_half_bit_blosum80_equals_ncbis() {
    assert_eq!(oracle("half_bit_blosum80"), "22 checked\n");
}

#[test]
#[ignore = "needs Biopython and the corpus"]
fn both_biopython_parsers_read_srspair() {
    assert_eq!(oracle(&format!("srspair align {PSEUDOGENES}")), "9 checked\n");
    assert_eq!(oracle("srspair batch $CORPUS/families/FAM86.fasta"), "91 checked\n");
}

#[test]
#[ignore = "needs Biopython, PHYLIP and the corpus"]
fn trees_equal_those_of_phylips_neighbor() {
    for family in ["FAM86", "MAG", "TP53"] {
        assert_eq!(oracle(&format!("trees $CORPUS/families/{family}.fasta")), "2 checked\n");
    }
}

#[test]
#[ignore = "needs PAML and the corpus"]
fn yn00_reads_every_pair() {
    let scratch = Scratch::new();
    let sets = [
        (PSEUDOGENES, 9),
        ("--paired $CORPUS/faults/all_n_pairs.fa", 2),
        ("--paired <(awk '/^>/ && ++n > 60 {exit} 1' $CORPUS/pairs/arabidopsis.fasta)", 30),
        ("--paired <(awk '/^>/ && ++n > 20 {exit} 1' $CORPUS/frameshifts/hiv1_RT_iupac.fasta)", 10),
    ];
    for (arguments, pairs) in sets {
        scratch.write("yn00.ctl", format!("seqfile = in.paml\noutfile = out\nndata = {pairs}\n"));
        let log = scratch.ok(&format!("fsepsa align {arguments} -f paml > in.paml; yn00 2>&1"));
        assert!(!log.to_lowercase().contains("error"), "{log}");
        // yn00 can exit with 0 after an error, so its estimates are counted.
        let estimates = scratch.ok("grep -E '^ +2 +1 .*[+]-' out");
        assert_eq!(estimates.lines().count(), pairs);
        assert!(!estimates.contains("nan"), "{estimates}");
    }
}

#[test]
#[ignore = "needs the compression programs"]
fn real_archives_read_from_a_pipe() {
    let scratch = Scratch::new();
    let expected = scratch.ok("fsepsa batch data/family.fa");
    for program in ["gzip", "bgzip", "bzip2", "xz", "zstd", "pzstd"] {
        assert_eq!(scratch.ok(&format!("{program} -c < data/family.fa > z; fsepsa batch - < z")), expected);
        scratch.fails("fsepsa batch <(head -c -3 z)", 1, &["truncated"]);
    }
}

#[test]
#[ignore = "needs the compression programs"]
fn compressed_output_is_read_by_the_real_programs() {
    let scratch = Scratch::new();
    // Large enough for several zstd frames.
    scratch.ok("for i in $(seq 20); do cat data/family.fa; done > f.fa; fsepsa batch f.fa -o plain.jsonl");
    for (extension, program) in [("gz", "gzip"), ("bz2", "bzip2"), ("xz", "xz"), ("zst", "zstd")] {
        scratch.ok(&format!(
            "fsepsa batch f.fa -o x.jsonl.{extension}; {program} -dc x.jsonl.{extension} | cmp - plain.jsonl"
        ));
    }
}

#[test]
#[ignore = "needs the compression programs"]
fn a_declared_window_takes_no_memory() {
    let scratch = Scratch::new();
    for program in ["zstd --long=31", "xz --lzma2=dict=1GiB"] {
        let found =
            scratch.ok(&format!("cat data/family.fa | {program} > z; ulimit -v 400000; fsepsa batch z -t 1"));
        assert_eq!(found, scratch.ok("fsepsa batch data/family.fa"));
    }
}

#[test]
#[ignore = "needs R, ape, DendroPy and Biopython"]
fn ids_reach_their_readers_intact() {
    assert_eq!(oracle(r#"newick_ids NM_000546.6 ID=g1 'a b' 'x{1}' 'chr1:5' 'p|q/r' 'c#1'"#), "7 checked\n");
    let scratch = Scratch::new();
    scratch.write("f.fa", ">HG002#1#BRCA1\nATGAAA\n>g2_5'partial\nATGAAA\n>say\"so\nATGAAA\n");
    let read = r#"Rscript -e 'x <- read.table("x.tsv", sep="\t", header=TRUE); cat(x$a, x$b)'"#;
    assert_eq!(
        scratch.ok(&format!("fsepsa batch f.fa -o x.tsv; {read}")),
        "HG002#1#BRCA1 HG002#1#BRCA1 g2_5'partial g2_5'partial say\"so say\"so"
    );
    let tips = r#"fsepsa tree data/family.fa -o t.nwk; Rscript -e 'cat(ape::read.tree("t.nwk")$tip.label)'"#;
    assert_has(&scratch.ok(tips), &[" geneA_short "]);
}

#[test]
#[ignore = "needs util-linux's script"]
fn a_terminal_gets_colour_and_advice() {
    let scratch = Scratch::new();
    let on_terminal = |command: &str| scratch.ok(&format!("TERM=xterm script -qec '{command}' /dev/null"));
    assert_has(
        &on_terminal("fsepsa align data/frameshift.fa"),
        &["\x1b[", "hint: at about 98% identity, --preset auto"],
    );
    let plain = on_terminal("NO_COLOR=1 fsepsa align data/frameshift.fa --preset auto");
    assert!(!plain.contains('\x1b') && !plain.contains("hint"), "{plain}");
    let slow = "(cat data/frameshift.fa data/reference.fa; sleep 2; cat data/reference.fa) | fsepsa align --paired - -o out";
    assert_has(&on_terminal(slow), &["1 pairs, "]);
    assert_eq!(on_terminal(&format!("{slow} --quiet")), "");
    scratch.write("many.fa", (0..1500).map(|number| format!(">{number}\nATGAAA\n")).collect::<String>());
    assert_has(
        &on_terminal("fsepsa batch many.fa --score-only --shard 1/1000 -o out"),
        &["hint: ", "--related"],
    );
}

/// The page as Chromium has drawn it, without the data and script that it was drawn from.
fn drawn(scratch: &Scratch, page: &str) -> String {
    let flags = "--headless --disable-gpu --disable-quic --no-first-run --disable-background-networking \
                 --disable-component-update --disable-sync --user-data-dir=profile $([ $UID = 0 ] && echo --no-sandbox)";
    let dom = scratch.ok(&format!("chromium {flags} --dump-dom \"file://$PWD/{page}\""));
    dom[dom.find("<main").unwrap()..dom.find("</main>").unwrap()].to_owned()
}

#[test]
#[ignore = "needs Chromium"]
fn a_page_draws_its_pair_and_treats_ids_as_text() {
    let (scratch, gene) = (Scratch::new(), gene());
    scratch.write("p.fa", format!("></script><b>x\n{gene}\n><!--\n{}{}\n", &gene[..300], &gene[301..]));
    let page = scratch.ok("fsepsa align p.fa -o p.html; cat p.html");
    assert!(!page.contains("http") && !page.contains("src="));
    let parts = [
        "&lt;/script&gt;&lt;b&gt;x and &lt;!--",
        "B lacks 1 nt",
        "class=\"FSext\"",
        "shifted frame (FSext)",
        &gene[..90],
    ];
    assert_has(&drawn(&scratch, "p.html"), &parts);
}

#[test]
#[ignore = "needs Chromium"]
fn the_histogram_of_ds_counts_the_pairs_that_the_list_leaves_out() {
    let (scratch, gene) = (Scratch::new(), &gene()[..60]);
    let pairs = format!(">a\n{gene}\n>b\n{gene}\n").repeat(5003) + &format!(">a\n{gene}\n>b\nNNNNNN\n");
    scratch.write("p.fa", pairs).ok("fsepsa align --paired p.fa --dnds -o p.html");
    let parts = ["dS of 5003 of 5004 pairs", "dS 0 to 0.001: 5003", "1 with no synonymous site", "<th>Omega"];
    assert_has(&drawn(&scratch, "p.html"), &parts);
    assert_has(&drawn(&scratch, "p.html#pair-1"), &["dN 0.0000, dS 0.0000, omega ., over 20 codon pairs"]);
}

#[test]
#[ignore = "needs Chromium"]
fn a_row_of_a_scan_opens_its_alignment() {
    let (scratch, gene) = (Scratch::new(), gene());
    scratch.write("q.fa", format!("></script><b>x\n{}TAG{}\n", &gene[..90], &gene[93..]));
    scratch.ok("fsepsa scan data/reference.fa q.fa -o q.html");
    assert!(!drawn(&scratch, "q.html").contains("<pre>"));
    let parts = ["&lt;/script&gt;&lt;b&gt;x", "<p>stop:31: c.9", "<mark>*</mark>", &gene[420..480]];
    assert_has(&drawn(&scratch, "q.html#hit-1"), &parts);
}

#[test]
#[ignore = "needs Chromium"]
fn a_page_of_genomes_draws_them_and_filters_its_table() {
    let scratch = Scratch::new();
    scratch.ok("fsepsa annotate data/genes.fa data/assembly.fa data/genes.fa -o g.html");
    let counts = |page: &str| {
        ["<rect", "<button aria", "<td title=\"beta in", "<pre>"].map(|part| page.matches(part).count())
    };
    assert_eq!(counts(&drawn(&scratch, "g.html")), [9, 9, 2, 0]);
    let page = drawn(&scratch, "g.html#gene=gamma&status=disrupted");
    assert_eq!(counts(&page), [9, 1, 0, 4]);
    assert_has(&page, &["1 of 1 rows", "<p>stop:61: c.18", "<mark>*</mark>", "gamma in assembly: disrupted"]);
}

#[test]
#[ignore = "needs Chromium and the corpus"]
fn a_family_of_a_hundred_has_a_way_into_each_pair() {
    let scratch = Scratch::new();
    let command = "fsepsa batch $CORPUS/families/ENSGT00950000182728.fasta";
    let pairs = scratch.table(&format!("{command} -o f.html; {command}"));
    let map = drawn(&scratch, "f.html");
    assert_eq!(map.matches("href=\"#pair-").count(), 2 * pairs.len());
    let shifted = pairs.iter().filter(|pair| pair["fs_init"] != "0").count();
    assert_eq!(map.matches("class=\"shifted\" style").count(), 2 * shifted);
    assert_has(
        &drawn(&scratch, "f.html#pair-1"),
        &[&format!("{} and {}", pairs[0]["a"], pairs[0]["b"]), "All pairs"],
    );
}

#[test]
#[ignore = "needs the corpus"]
fn the_papers_evaluation_reruns() {
    let report = Scratch::new().ok("mkdir f; cp $CORPUS/families/FAM86.fasta f; \
        python3 -B $ROOT/benches/evaluation.py f --macse $CORPUS/macse --fam86 $CORPUS/paper/fam86_3cds.fasta");
    assert_has(
        &report,
        &[
            "published: 36 of 36 scores within 0.01 of the paper's, and 36 of 36 counts equal",
            "Agreement with MACSE",
        ],
    );
}
