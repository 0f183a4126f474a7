//! `fsepsa msa` on real families, and as other programs read it.

use crate::harness::{Scratch, assert_has, number, records};

const FAULTS: &str = "fsepsa msa $CORPUS/faults/msa";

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

#[test]
#[ignore = "needs the corpus"]
fn long_far_relatives_are_aligned_from_end_to_end() {
    for (name, least) in [("unaligned_pair", 800), ("unaligned_f8", 800)] {
        let rows = records(&Scratch::new().ok(&format!("{FAULTS}/{name}.fa -f protein")));
        for (header, row) in &rows[1..] {
            let shared = row.chars().zip(rows[0].1.chars()).filter(|&(x, y)| x != '-' && y != '-').count();
            assert!(shared > least, "{name}, {header}: {shared}");
        }
    }
}

#[test]
#[ignore = "needs the corpus"]
fn real_lesions_go_to_the_right_genes() {
    let scratch = Scratch::new();
    let events = |file: &str| scratch.columns(&format!("{FAULTS}/{file} -f frameshifts"), "sequence kind");
    assert_eq!(events("partner_blamed.fa"), ["one_deletion deletion"]);
    assert_eq!(events("insertion_of_4.fa"), ["s0 insertion"]);
    let shared = events("reference_blamed.fa");
    assert!(
        shared.len() == 4 && shared.iter().all(|row| row.starts_with("del_") && row.ends_with(" deletion"))
    );
    assert!(events("identical_differ_code2.fa --code 2").iter().all(|row| !row.starts_with("Chelonia")));
    assert!(events("nd3_code2.fa --code 2").iter().all(|row| row.ends_with(" insertion")));
    let turtles = records(&scratch.ok(&format!("{FAULTS}/nd3_code2.fa --code 2 -f protein")));
    assert_eq!(Vec::from_iter(turtles.iter().map(|row| row.1[..100].matches('!').count())), [1, 1, 0]);
    assert_has(&scratch.messages(&format!("{FAULTS}/mitochondrial.fa")), &["try --code 2"]);
    assert_has(&scratch.messages(&format!("{FAULTS}/reversed.fa")), &["try --strand auto"]);
}

#[test]
#[ignore = "needs the corpus and its tools"]
fn real_families_have_gaps_like_maffts_and_their_wrong_exons_masked() {
    let rows = Scratch::new().table("$CORPUS/../tools/msa-real $FSEPSA plants");
    let [ours, mafft] = [&rows[0], rows.iter().find(|row| row["aligner"].contains("MAFFT")).unwrap()];
    assert!(number(ours, "islands") <= 1.5 * number(mafft, "islands"), "{ours:?}");
    assert!(
        number(ours, "width") <= number(mafft, "width") + 0.05 && number(ours, "found") >= 0.97,
        "{ours:?}"
    );
    for (measure, most) in [("blamed", 0.005), ("flagged", 1.0), ("leak", 0.03), ("loss", 0.05)] {
        assert!(number(ours, measure) <= most, "{ours:?}");
    }
}

#[test]
#[ignore = "needs PAML, IQ-TREE and the corpus"]
fn codeml_and_iqtree_tell_awkward_names_apart() {
    let scratch = Scratch::new();
    let genes = records(&scratch.ok("cat $CORPUS/faults/msa/numbers_as_ids.fa"));
    scratch.write("codeml.ctl", "seqfile = f.phy\ntreefile = tree\noutfile = out\nseqtype = 1\nmodel = 0\n");
    let mut fits = Vec::new();
    for ids in
        [["a", "b", "c", "d"], ["1", "3", "2", "4"], ["a[1]", "a(1)", "=b", ">c"], ["IFNα", "IFNβ", "x", "y"]]
    {
        scratch.write(
            "f.fa",
            String::from_iter(ids.iter().zip(&genes).map(|(id, gene)| format!(">{id}\n{}\n", gene.1))),
        );
        let rows = scratch.ok("fsepsa msa f.fa -f paml | tee f.phy");
        let names = Vec::from_iter(rows.lines().skip(1).filter_map(|row| row.split(' ').next()));
        scratch.write("tree", format!("(({}, {}), {}, {});\n", names[0], names[1], names[2], names[3]));
        fits.push(scratch.ok("rm -f out; codeml > log; awk '/^lnL/ {printf \"%.1f\", $5}' out"));
        scratch.ok("fsepsa msa f.fa -f codon-fasta > in; iqtree2 -s in -m JC --fast -redo; iqtree2 -s f.phy -m JC --fast -redo");
    }
    assert!(fits[0].starts_with('-') && fits.iter().all(|fit| *fit == fits[0]), "{fits:?}");
}
