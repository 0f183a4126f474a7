//! `fsepsa msa`.

use crate::harness::{Scratch, assert_has, gene, number, records, reverse_complement};

const MSA: &str = "fsepsa msa data/family.fa";

#[test]
fn the_formats_share_their_columns() {
    let scratch = Scratch::new();
    let [rows, masked, proteins] =
        ["fasta", "codon-fasta", "protein"].map(|format| records(&scratch.ok(&format!("{MSA} -f {format}"))));
    for (index, (header, bases)) in records(&scratch.ok("cat data/family.fa")).into_iter().enumerate() {
        assert_eq!((&rows[index].0, rows[index].1.replace(['-', '!'], "")), (&header, bases));
        let codons = rows[index].1.as_bytes().chunks(3).zip(masked[index].1.as_bytes().chunks(3));
        assert_eq!((codons.len(), proteins[index].1.len()), (185, 185));
        for ((codon, masked), amino_acid) in codons.zip(proteins[index].1.chars()) {
            assert_eq!(masked, if "!*".contains(amino_acid) { b"NNN" } else { codon });
            assert_eq!(codon.contains(&b'!'), amino_acid == '!');
        }
    }
    let outcome = scratch.run(&format!("{MSA} -f paml"));
    assert!(outcome.stdout.starts_with(&format!("5 555\ngeneA  {}\n", masked[0].1)));
    assert_has(&outcome.stderr, &["as NNN: 2 broken or incomplete, 5 stops"]);
}

#[test]
fn the_pseudogene_alone_has_frameshifts() {
    let scratch = Scratch::new();
    assert_eq!(
        scratch.columns(&format!("{MSA} -f frameshifts"), "family sequence kind position shift"),
        ["family pseudoB deletion 169 -1", "family pseudoB insertion 399 +1"]
    );
    assert_has(
        &scratch.ok(&format!("{MSA} -f text")),
        &["pseudoB: frameshift -1 (deletion) at 169", "GGA CA! --- AAC"],
    );
}

#[test]
fn score_and_compare_read_the_rows() {
    let scratch = Scratch::new();
    let shifted = scratch.columns(&format!("{MSA} | tee rows.fa | fsepsa score - -f tsv"), "a b fs_init");
    assert!(
        shifted.len() == 10 && shifted.iter().all(|row| row.contains("pseudoB") != row.ends_with(" 0")),
        "{shifted:?}"
    );
    let compared =
        scratch.table("fsepsa batch data/family.fa -p auto -f fasta | fsepsa compare - rows.fa --summary");
    assert!(number(&compared[0], "agreement") > 0.98);
}

#[test]
fn one_record_is_its_own_alignment() {
    let outcome = Scratch::new().run("printf '>x y\\nATGAAAT\\n' | fsepsa msa -");
    assert_eq!((outcome.stdout.as_str(), outcome.stderr.as_str()), (">x y\nATGAAAT!!\n", ""));
}

#[test]
fn a_stranger_and_a_turned_sequence_are_named() {
    let scratch = Scratch::new();
    scratch.write("back.fa", format!(">back\n{}\n", reverse_complement(&gene())));
    scratch.ok("cat data/family.fa back.fa > f.fa");
    assert_has(
        &scratch.messages("fsepsa msa f.fa"),
        &["record back: it matches no other sequence", "--strand auto"],
    );
    let outcome = scratch.run("fsepsa msa f.fa --strand auto");
    assert_has(&outcome.stderr, &["record back: its row is the reverse complement"]);
    assert!(!outcome.stderr.contains("warning") && records(&outcome.stdout)[5].1.starts_with("ATG"));
}

#[test]
fn many_families_go_to_a_folder_and_a_bad_one_loses_no_other() {
    let scratch = Scratch::new();
    scratch.ok(
        "mkdir f; cp data/{family,frameshift}.fa f; : > f/empty.fa; cat data/reference.fa{,} > f/twice.fa",
    );
    scratch.fails("fsepsa msa f", 2, &["--output-dir"]);
    scratch.fails("fsepsa msa f --output-dir out", 1, &["empty.fa"]);
    let messages = scratch.messages("fsepsa msa f --output-dir out --skip-invalid");
    assert_has(&messages, &["empty.fa", "duplicate id", "skipped 2 families"]);
    assert_eq!(scratch.ok(&format!("{MSA} | cmp - out/family.fa; ls -A out")), "family.fa\nframeshift.fa\n");
    scratch.ok("for shard in 1 2 3; do fsepsa msa f --output-dir parts --skip-invalid --shard $shard/3; done; diff -r out parts");
    assert_eq!(scratch.table("fsepsa msa f/f*.fa -f frameshifts").len(), 3);
}

#[test]
fn a_folder_of_output_replaces_no_input_and_no_other_family() {
    let scratch = Scratch::new();
    scratch.fails("fsepsa msa data/family.fa --output-dir data", 1, &["also an input"]);
    scratch.ok("mkdir linked listed piped; ln data/family.fa linked; cp data/family.fa piped/stdin.fa");
    scratch.write("listed/family.fa", "data/family.fa\n");
    for arguments in [
        "data/family.fa --output-dir linked",
        "--files-from listed/family.fa --output-dir listed",
        "- --output-dir piped < piped/stdin.fa",
    ] {
        scratch.fails(&format!("fsepsa msa {arguments}"), 1, &["also an input"]);
    }
    scratch.ok("for file in data/family.fa linked/* piped/*; do cmp $file $ROOT/data/family.fa; done");
    assert_eq!(scratch.ok("cat listed/family.fa"), "data/family.fa\n");
    scratch.fails("fsepsa msa - - --output-dir o < data/family.fa", 2, &["only once"]);
    scratch.fails(
        "cp data/family.fa family.fasta; fsepsa msa data/family.fa family.fasta --output-dir o",
        1,
        &["both go to"],
    );
}

#[test]
fn identical_sequences_count_once() {
    let (scratch, gene) = (Scratch::new(), gene());
    let copies = |kinds: usize| {
        let variant = |kind: usize| String::from_iter((0..13).map(|bit| ["GCC", "GCT"][kind >> bit & 1]));
        String::from_iter(
            (0..6000).map(|copy| format!(">{copy}\n{}{}\n", &gene[..90], variant(copy % kinds))),
        )
    };
    scratch.write("few.fa", copies(40)).write("many.fa", copies(5001));
    assert_eq!(records(&scratch.ok("fsepsa msa few.fa")), records(&copies(40)));
    scratch.fails("fsepsa msa many.fa", 1, &["many.fa", "5001 distinct", "limit of 5000"]);
}

#[test]
#[ignore = "needs the corpus"]
fn every_real_family_has_the_same_bytes_however_it_is_run() {
    let scratch = Scratch::new();
    let command = "fsepsa msa $CORPUS/families --output-dir";
    scratch.ok(&format!("{command} one -t 1; FSEPSA_PRUNING=off {command} three -t 3; diff -r one three"));
    assert_eq!(scratch.ok("ls one | wc -l").trim(), "12");
    scratch.ok("FSEPSA_SIMD=scalar fsepsa msa $CORPUS/families/FAM86.fasta | cmp - one/FAM86.fa");
}

#[test]
#[ignore = "needs the corpus"]
fn fam86_shows_its_shifted_isoforms_with_their_exons_in_line() {
    let (scratch, command) = (Scratch::new(), "fsepsa msa $CORPUS/families/FAM86.fasta");
    let shifted = scratch.columns(&format!("{command} -f frameshifts"), "sequence kind");
    assert!(
        shifted.len() == 6 && shifted.iter().all(|row| row.ends_with("deletion") && !row.contains("ENSMUS"))
    );
    let rows = records(&scratch.ok(command));
    let human = rows.iter().filter(|row| row.0.starts_with("ENST0"));
    let last_exon: Vec<_> = human.filter_map(|row| row.1.find("GTGCTGTATTGCCCAGAAGCCATCGTG")).collect();
    assert!(last_exon.len() >= 6 && last_exon.iter().all(|&column| column == last_exon[0]), "{last_exon:?}");
    let orthologs = "fsepsa msa $CORPUS/frameshifts/COX1_mammals_code2.fasta --code 2 -f frameshifts";
    assert!(scratch.table(orthologs).is_empty());
}

#[test]
#[ignore = "needs the corpus and its tools"]
fn the_error_is_below_that_of_macse_and_mafft() {
    let rows = Scratch::new().table("$CORPUS/../tools/msa-score $FSEPSA");
    for ours in rows.iter().filter(|row| row["aligner"] == "fsepsa") {
        let peers = || rows.iter().filter(|row| row["group"] == ours["group"] && row["aligner"] != "fsepsa");
        assert!(
            peers().count() >= 3 && peers().all(|peer| number(ours, "error") < number(peer, "error")),
            "{ours:?}"
        );
        let macse = peers().find(|peer| peer["aligner"] == "MACSE");
        assert!(
            number(ours, "out_of_frame") <= macse.map_or(0.005, |peer| number(peer, "out_of_frame")),
            "{ours:?}"
        );
    }
}

#[test]
#[ignore = "needs PAML, IQ-TREE and the corpus"]
fn codeml_and_iqtree_read_pseudogenes() {
    let scratch = Scratch::new();
    scratch.ok("cat $CORPUS/frameshifts/CYP2J19_* > birds.fa; fsepsa msa birds.fa -o birds.phy");
    scratch.write(
        "codeml.ctl",
        "seqfile = birds.phy\noutfile = out\nseqtype = 1\nrunmode = -2\nCodonFreq = 2\nmodel = 0\nNSsites = 0\n",
    );
    assert_eq!(scratch.ok("codeml > log; grep -c 'dN/dS= *[0-9]' out"), "45\n");
    for source in ["cat birds.phy", "fsepsa msa birds.fa -f codon-fasta"] {
        let log = scratch.ok(&format!("{source} > in; iqtree2 -s in -st CODON -m GY -nt 1 --fast -redo"));
        assert_has(&log, &["10 sequences", "Total tree length"]);
    }
}

#[test]
#[ignore = "needs Chromium"]
fn the_page_is_drawn_and_keeps_ids_as_text() {
    let page = Scratch::new()
        .ok("sed 's|>pseudoB|></script><b>x|' data/family.fa | fsepsa msa - -o page.html; \
         chromium --headless --no-sandbox --disable-gpu --dump-dom page.html | grep '<main'");
    assert_has(
        &page,
        &["<td>&lt;/script&gt;&lt;b&gt;x</td>", "Frameshifts: 2", r#"<canvas id="overview" width="#],
    );
}
