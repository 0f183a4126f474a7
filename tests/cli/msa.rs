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
        ["family pseudoB deletion 169 -1", "family pseudoB insertion 396 +1"]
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
fn a_wrong_strand_or_code_gets_a_hint() {
    let scratch = Scratch::new();
    let genes =
        records(&scratch.ok("cat data/family.fa")).into_iter().filter(|gene| gene.0.starts_with("gene"));
    let (mut turned, mut recoded) = (String::new(), String::new());
    for (header, bases) in genes {
        turned += &format!(">{header}\n{}\n", reverse_complement(&bases));
        recoded += &format!(">{header}\n{}TGA{}TGA{}\n", &bases[..60], &bases[63..300], &bases[303..]);
    }
    scratch.write("turned.fa", turned).write("recoded.fa", recoded);
    assert_has(&scratch.messages("fsepsa msa turned.fa"), &["hint: turned.fa", "try --strand auto"]);
    assert_has(&scratch.messages("fsepsa msa recoded.fa"), &["hint: recoded.fa", "try --code"]);
    assert_eq!(scratch.messages(&format!("{MSA}; fsepsa msa recoded.fa --code 4")), "");
    // One stop that a family shares is a nonsense mutation, and no sign of another code.
    let nonsense = format!("{}TGA{}", &gene()[..300], &gene()[303..]);
    scratch.write("nonsense.fa", format!(">a\n{nonsense}\n>b\n{nonsense}\n"));
    assert!(!scratch.messages("fsepsa msa nonsense.fa").contains("hint"));
}

#[test]
fn families_with_one_stem_keep_their_paths() {
    let scratch = Scratch::new();
    scratch.ok("mkdir x; cp data/family.fa x; cp data/family.fa other.fa");
    let mut names = scratch.columns(&format!("{MSA} x/family.fa other.fa -f frameshifts"), "family");
    names.dedup();
    assert_eq!(names, ["data/family.fa", "x/family.fa", "other"]);
}

#[test]
fn a_mask_shows_in_every_format() {
    let (scratch, gene) = (Scratch::new(), gene());
    let exon =
        reverse_complement(&gene[300..390]).replace("TAA", "CAA").replace("TAG", "CAG").replace("TGA", "CGA");
    scratch.write("wrong.fa", format!(">wrong\n{}{exon}{}\n", &gene[..120], &gene[210..]));
    scratch.ok("cat wrong.fa data/family.fa > f.fa");
    let [plain, lower, unknown, protein] = ["", "--mask", "--mask -f codon-fasta", "--mask -f protein"]
        .map(|options| records(&scratch.ok(&format!("fsepsa msa f.fa {options}"))).remove(0).1);
    assert_eq!(lower.to_uppercase(), plain);
    assert!(lower.replace('-', "").contains(&exon.to_lowercase()) && lower.starts_with(&gene[..60]));
    for (column, _) in lower.match_indices(char::is_lowercase) {
        assert_eq!((&unknown[column..=column], &protein[column / 3..=column / 3]), ("N", "X"));
    }
    assert_has(&scratch.messages("fsepsa msa f.fa --mask"), &["note: masked ", " codons ("]);
    assert_has(
        &scratch.ok("fsepsa msa f.fa --mask -f text"),
        &["lower case: masked", &exon[..3].to_lowercase()],
    );
}

#[test]
fn intact_sequences_get_no_frameshift() {
    let scratch = Scratch::new();
    for options in ["--intact geneA,pseudoB", "--no-frameshifts"] {
        let kinds = scratch.columns(&format!("{MSA} {options} -f frameshifts"), "sequence kind");
        assert!(!kinds.is_empty() && kinds.iter().all(|row| row == "pseudoB stop"), "{kinds:?}");
    }
    assert_eq!(scratch.table(&format!("{MSA} --intact geneA -f frameshifts")).len(), 2);
    scratch.fails(&format!("{MSA} --intact geneZ"), 1, &["family.fa", "--intact", "geneZ"]);
}

#[test]
fn new_sequences_join_a_codon_alignment_and_no_other() {
    let scratch = Scratch::new();
    let family = records(&scratch.ok("cat data/family.fa"));
    for (name, is_new) in [("old.fa", false), ("new.fa", true)] {
        let own = family.iter().filter(|record| record.0.starts_with("pseudoB") == is_new);
        scratch.write(name, String::from_iter(own.map(|(header, bases)| format!(">{header}\n{bases}\n"))));
    }
    scratch.ok("fsepsa msa old.fa > rows.fa");
    assert_eq!(
        scratch.columns("fsepsa msa new.fa --add rows.fa -f frameshifts", "sequence kind position"),
        ["pseudoB deletion 169", "pseudoB insertion 396"]
    );
    scratch.write("split.fa", ">x\nATGA---AAGGG\n>y\nATGACCCAAGGG\n").write("odd.fa", ">x\nATGA\n");
    for (arguments, cause) in [
        ("new.fa --add old.fa", "unequal length"),
        ("new.fa --add split.fa", "split a codon"),
        ("new.fa --add odd.fa", "not a multiple of 3"),
        ("old.fa --add rows.fa", "has this id already"),
        ("new.fa --add rows.fa -o rows.fa", "also an input"),
    ] {
        scratch.fails(&format!("fsepsa msa {arguments}"), 1, &[cause]);
    }
}
