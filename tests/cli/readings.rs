//! Pairs that are not two plain CDS: pseudogenes, mRNAs, reversed strands and unrelated genes.

use crate::harness::{Scratch, assert_has, gene, number, records, reverse_complement};

const RATES: &str = "dn ds omega codons";

/// `geneB` of the example family, which differs from [`gene`] by a few substitutions.
fn ortholog() -> String {
    records(include_str!("../../data/family.fa"))
        .into_iter()
        .find(|(id, _)| id.starts_with("geneB"))
        .unwrap()
        .1
}

fn pair(scratch: &Scratch, a: &str, b: &str) {
    scratch.write("p.fa", format!(">a\n{a}\n>b\n{b}\n"));
}

#[test]
fn unrelated_genes_get_no_rates_and_are_counted() {
    let (scratch, mut rng) = (Scratch::new(), fastrand::Rng::with_seed(1));
    // Genes of nothing but A and T share many amino acids by chance.
    let codons = ["AAA", "AAT", "ATT", "TTA", "TAT", "GAT", "GAA", "TTT", "AAT", "AAA", "TCA", "ACA"];
    let mut random =
        |id| format!(">{id}\n{}\n", String::from_iter((0..300).map(|_| codons[rng.usize(..12)])));
    scratch.write("random.fa", String::from_iter((0..20).map(&mut random)));
    let command = "fsepsa batch random.fa -p auto --dnds";
    assert!(scratch.columns(command, "dn ds omega").iter().all(|rates| rates == ". . ."));
    assert_has(&scratch.messages(command), &["190 of 190 pairs: 190 aligned no better than chance"]);
}

#[test]
fn a_pseudogene_has_its_genes_rates_in_the_restored_frame() {
    let (scratch, gene, ortholog) = (Scratch::new(), gene(), ortholog());
    pair(&scratch, &gene, &ortholog);
    let whole = &scratch.table("fsepsa align p.fa --dnds -f tsv")[0];
    let broken = format!("{}{}", &ortholog[..24], &ortholog[25..]);
    for (a, b) in [(&gene, &broken), (&broken, &gene)] {
        pair(&scratch, a, b);
        assert_has(&scratch.messages("fsepsa align p.fa -f paml"), &["--restore-frame"]);
        assert_has(&scratch.messages("fsepsa align p.fa --dnds"), &["--restore-frame"]);
        let command = "fsepsa align p.fa --restore-frame";
        let restored = &scratch.table(&format!("{command} --dnds -f tsv"))[0];
        assert_eq!(number(restored, "codons"), number(whole, "codons") - 1.0);
        assert!((number(restored, "ds") - number(whole, "ds")).abs() < 0.001, "{restored:?}");
        let rescored = |rows: &str| {
            scratch.columns(&format!("{rows} -f codon-fasta | fsepsa score - --dnds -f tsv"), RATES)
        };
        assert_eq!(rescored(command), rescored("fsepsa msa p.fa"));
        assert_eq!(scratch.messages(&format!("{command} --dnds")), "");
    }
    scratch.fails("fsepsa align p.fa --restore-frame", 2, &["--dnds"]);
}

#[test]
fn whichever_sequence_is_reversed_is_turned() {
    let (scratch, gene, ortholog) = (Scratch::new(), gene(), ortholog());
    // Without their start and stop codons, the genes do not give their strands away.
    let [a, b] = [&gene[30..510], &ortholog[30..510]];
    let command = "fsepsa align p.fa -p auto --strand auto --dnds";
    pair(&scratch, a, b);
    let expected = scratch.columns(&format!("{command} -f tsv"), RATES);
    for strands in [["-", "+"], ["+", "-"], ["-", "-"]] {
        let given =
            |bases: &str, strand| if strand == "-" { reverse_complement(bases) } else { bases.into() };
        pair(&scratch, &given(a, strands[0]), &given(b, strands[1]));
        assert_eq!(scratch.columns(&format!("{command} -f tsv"), RATES), expected);
        let result = &scratch.json(&format!("{command} -f jsonl"))[0];
        assert_eq!([&result["strand_a"], &result["strand_b"]], strands);
        assert_eq!(result["codons_a"][0]["start"], if strands[0] == "-" { 480 } else { 1 });
        let note = scratch.messages(&format!("{command} -f tsv"));
        assert_eq!(note.contains("A is reverse-complemented"), strands[0] == "-");
    }
}

#[test]
#[ignore = "needs the corpus"]
fn short_fragments_are_read_on_their_coding_strands_in_either_order() {
    let scratch = Scratch::new();
    let genes = records(&scratch.ok("cat $CORPUS/pairs/arabidopsis.fasta"));
    let pairs = genes.chunks(2).filter(|two| two[0].1.len() == two[1].1.len() && two[0].1.len() > 400);
    let fragments = Vec::from_iter(pairs.map(|two| [&two[0].1[90..390], &two[1].1[90..390]]));
    for (strands, least_percent) in [(["+", "+"], 100), (["+", "-"], 98), (["-", "+"], 98), (["-", "-"], 85)]
    {
        let given =
            |bases: &str, strand| if strand == "-" { reverse_complement(bases) } else { bases.into() };
        let pair =
            |[a, b]: &[&str; 2]| format!(">a\n{}\n>b\n{}\n", given(a, strands[0]), given(b, strands[1]));
        scratch.write("p.fa", String::from_iter(fragments.iter().map(pair)));
        let results = scratch.json("fsepsa align --paired p.fa -p auto --strand auto -f jsonl");
        let right = results.iter().filter(|own| [&own["strand_a"], &own["strand_b"]] == strands).count();
        assert!(
            100 * right >= least_percent * fragments.len(),
            "{strands:?}: {right} of {}",
            fragments.len()
        );
    }
}

#[test]
fn paf_reads_the_targets_forward_strand() {
    let (scratch, gene) = (Scratch::new(), gene());
    pair(&scratch, &reverse_complement(&gene), &format!("{}{}", &gene[..90], &gene[96..]));
    let line = scratch.ok("fsepsa align p.fa --strand auto -f paf | cut -f 5,8,9,16");
    assert_eq!(line, "-\t0\t540\tcg:Z:444M6D90M\n");
}

#[test]
fn an_mrna_is_aligned_by_its_orf_in_its_own_coordinates() {
    let (scratch, gene, ortholog) = (Scratch::new(), gene(), ortholog());
    pair(&scratch, &gene, &ortholog);
    let expected = scratch.columns("fsepsa align p.fa --dnds -f tsv", RATES);
    let utr = "GCCTAACTAACTAACGGTCACCTTGGACCAGTCCGTTCAGG";
    let mrna = format!("{utr}{gene}{utr}{utr}");
    pair(&scratch, &mrna, &format!("C{}{}{ortholog}{}{utr}", &utr[..20], &utr[21..], &utr[1..]));
    for command in ["align p.fa", "msa p.fa"] {
        assert_has(&scratch.messages(&format!("fsepsa {command}")), &["try --frame orf"]);
    }
    let command = "fsepsa align p.fa --frame orf --dnds -f tsv";
    assert_eq!(scratch.columns(command, RATES), expected);
    assert_eq!(
        scratch.columns(command, "length_a frame_a orf_start_a orf_end_a fs_init"),
        ["663 3 42 581 0"]
    );
    assert_eq!(records(&scratch.ok("fsepsa msa p.fa --frame orf"))[0].1, gene);

    pair(&scratch, &mrna, &format!("{utr}{}{}{utr}", &gene[..301], &gene[302..]));
    assert_has(&scratch.messages("fsepsa align p.fa"), &["try --frame orf,auto"]);
    let found = scratch
        .columns("fsepsa align p.fa -p auto --frame orf,auto -f frameshifts", "indel_sequence indel_length");
    assert_eq!(found, ["b 1"]);
    pair(&scratch, &reverse_complement(&mrna), &gene);
    assert_eq!(scratch.columns(&format!("{command} --strand auto"), "orf_start_a orf_end_a"), ["622 83"]);
}

#[test]
fn a_relative_tells_a_fragment_from_a_utr() {
    let (scratch, gene) = (Scratch::new(), gene());
    let (inner, utr) = ("ATGGCTGAACGT", "GCCTAACTAACTAAC");
    let whole = format!("{}{inner}{}", &gene[..120], &gene[120..]);
    let first = |b: &str| {
        pair(&scratch, &whole, b);
        scratch.columns("fsepsa align p.fa --frame orf -f tsv", "orf_start_b")
    };
    assert_eq!(first(&format!("{}{utr}", &whole[61..])), ["1"]);
    assert_eq!(first(&format!("GCCGCCCGGCCCGGGCCGCCGGCCCCC{}", &whole[..400])), ["28"]);
}

#[test]
fn the_text_names_its_preset_every_equal_place_and_a_second_opinion() {
    let (scratch, gene) = (Scratch::new(), gene());
    let [with_run, with_fewer] =
        ["GAAAAAAAC", "GAAAAAAC"].map(|run| format!("{}{run}{}", &gene[..300], &gene[300..]));
    pair(&scratch, &with_run, &with_fewer);
    let text = scratch.ok("fsepsa align p.fa");
    assert_has(
        &text,
        &["preset paper", "after any position from 301 to 307", "c.308del", "### broken codon (FSinit)"],
    );
    assert!(!text.contains("Hint"), "{text}");
    assert_has(&scratch.ok("fsepsa align p.fa --fs-open 20"), &["preset paper with changed costs"]);

    pair(&scratch, &gene, &format!("{}{}", &gene[..529], &gene[530..]));
    scratch.ok("head -n 2 p.fa > a.fa; tail -n 2 p.fa > b.fa");
    for files in ["p.fa", "a.fa b.fa"] {
        let text = scratch.ok(&format!("fsepsa align {files}"));
        assert_has(
            &text,
            &["Frameshifts  none", "--preset auto, which is more accurate, finds 1 frameshift"],
        );
    }
    assert!(!scratch.ok("fsepsa align a.fa p.fa").contains("Hint"));
}

#[test]
fn silent_substitutions_and_others_have_their_own_colours() {
    let scratch = Scratch::new();
    pair(&scratch, "ATGGCTGAAAAATAA", "ATGGCCGACAAATAA");
    let (silent, missense) = ("\x1b[1m\x1b[4m\x1b[32m", "\x1b[1m\x1b[7m\x1b[31m");
    let text = scratch.ok("fsepsa align p.fa --color always");
    assert_has(&text, &[&format!("{silent}T\x1b"), &format!("{missense}A\x1b"), "silent substitution"]);
}

#[test]
fn a_search_table_keeps_its_rows_and_counts_once_in_the_histogram() {
    let scratch = Scratch::new();
    scratch.write("hits.m8", "geneA\tgeneA\t100\ngeneA\tgeneB\t98\ngeneB\tgeneB\t100\ngeneB\tgeneA\t98\n");
    for files in ["data/family.fa", "data/family.fa data/family.fa"] {
        let command = format!("fsepsa align {files} --pairs hits.m8 --dnds");
        assert_eq!(scratch.table(&format!("{command} -f tsv")).len(), 4);
        assert_has(&scratch.messages(&command), &["2 self pairs", "1 repeated pair"]);
        assert_has(
            &scratch.ok(&format!("{command} -f html | grep -o '\"histogram.*redundant[^}}]*'")),
            &[r#":1.0},"weighted":1,"#, r#""redundant":3"#],
        );
    }
    scratch.write("swapped.txt", "geneB reference\n");
    let swapped = "fsepsa align data/reference.fa data/family.fa --pairs swapped.txt -f tsv";
    assert_eq!(scratch.columns(swapped, "a b"), ["reference geneB"]);
}

#[test]
fn sparse_columns_and_doubtful_stops_stay_out_of_codon_models() {
    let (scratch, gene) = (Scratch::new(), gene());
    let inserted = format!("{}TGGTGGTGG{}TAN", &gene[..300], &gene[300..537]);
    scratch.write("f.fa", format!(">a\n{gene}\n>b\n{}NAA\n>c\n{inserted}\n", &gene[..537]));
    assert!(
        records(&scratch.ok("fsepsa msa f.fa -f codon-fasta")).iter().all(|(_, row)| row.ends_with("NNN"))
    );
    let command = "fsepsa msa f.fa --min-occupancy 0.5";
    assert!(
        records(&scratch.ok(&format!("{command} -f codon-fasta"))).iter().all(|(_, row)| *row == gene[..537])
    );
    assert!(scratch.ok(&format!("{command} -f paml")).starts_with("3 537\n"));
    assert_has(&scratch.messages(command), &["dropped 4 of 183 codon columns"]);
    scratch.fails(&format!("{command} -f frameshifts"), 2, &["--min-occupancy needs"]);
}

#[test]
#[ignore = "needs the corpus"]
fn real_pairs_get_their_known_answers() {
    let (scratch, align) = (Scratch::new(), "cd $CORPUS/faults/pairs; fsepsa align -p auto --dnds -f tsv");
    let value = |options: &str, name: &str| number(&scratch.table(&format!("{align} {options}"))[0], name);
    assert_eq!(scratch.columns(&format!("{align} --paired unrelated.fa"), "ds"), ["."; 30]);
    assert_eq!(
        scratch.columns("fsepsa score $CORPUS/faults/pairs/ds_saturated.fa --dnds -f tsv", "ds"),
        ["."]
    );
    assert_eq!(value("pseudogene.fa --restore-frame", "codons"), 288.0);
    assert!((value("pseudogene.fa --restore-frame", "ds") - 0.049).abs() < 0.001);
    assert!((value("first_reversed.fa --strand auto", "omega") - 0.07).abs() < 0.005);
    assert!((value("mrnas.fa --frame orf", "dn") - 0.053).abs() < 0.001);
    assert_eq!(value("mrnas.fa --frame orf", "fs_init"), 0.0);
    assert_has(&scratch.ok("fsepsa align $CORPUS/faults/pairs/late_deletion.fa"), &["finds 1 frameshift"]);
    assert_has(&scratch.messages("fsepsa msa $CORPUS/faults/pairs/mycoplasma.fa"), &["try --code 4 "]);
    assert!(
        !scratch
            .messages("fsepsa scan $CORPUS/faults/files/hint.gff data/reference.fa")
            .contains("--code 14")
    );
}
