//! Which record a row is.

use crate::harness::{Scratch, assert_has};

const HEADERS: &str =
    ">virus/South Africa/1 [protein_id=P1.1]\nATGAAACCC\n>virus/South Korea/2 [protein_id=P2.1]\nATGAAACCC\n";

#[test]
fn duplicate_ids_are_named() {
    assert_has(
        &Scratch::new().messages("cat data/frameshift.fa{,} | fsepsa batch -"),
        &["line 7, record gene: duplicate id"],
    );
}

#[test]
fn no_id_breaks_a_row_or_reaches_the_terminal_raw() {
    let scratch = Scratch::new();
    scratch.write("p.fa", ">\"q\x1b[31m\u{9b}\x07</script>\tx\x1b]0;t\nATGAAACCC\n>b'\\\nATGAAACCC\n");
    let formats =
        "text fasta tsv jsonl frameshifts html protein srspair paf axt paml codon-fasta matrix phylip";
    for format in formats.split(' ') {
        let both = scratch.ok(&format!("fsepsa batch p.fa -f {format} 2>&1"));
        assert!(!both.contains(|c: char| c.is_control() && !"\t\n".contains(c)), "{format}");
    }
    assert_eq!(scratch.columns("fsepsa batch p.fa", "a b"), [r#""""q\x1b[31m\x9b\x07</script>" "b'\""#]);
    assert_eq!(scratch.json("fsepsa batch p.fa -f jsonl")[0]["a"], r#""q\x1b[31m\x9b\x07</script>"#);
    scratch.fails("fsepsa batch $'\\e[31m'", 1, &["\\x1b[31m"]);
}

#[test]
fn every_command_takes_ids_from_the_header_or_a_key() {
    let scratch = Scratch::new();
    scratch.write("h.fa", HEADERS);
    assert_has(&scratch.messages("fsepsa batch h.fa"), &["duplicate id", "--ids"]);
    for command in
        ["align h.fa", "batch h.fa", "score h.fa", "tree h.fa", "compare h.fa h.fa", "-d h.fa fasta -o -"]
    {
        assert_has(
            &scratch.ok(&format!("fsepsa {command} --ids header")),
            &["virus/South Korea/2 [protein_id=P2.1]"],
        );
        let by_key = scratch.ok(&format!("fsepsa {command} --ids protein_id"));
        assert!(by_key.contains("P2.1") && !by_key.contains("Korea"), "{by_key}");
    }
    scratch.fails("fsepsa batch h.fa --ids gene", 1, &["line 1, record virus/South", "no [gene=...]"]);
    assert_eq!(
        scratch.ok("fsepsa align h.fa --ids protein_id -f fasta | fsepsa score - --score-only | cut -f 1,2"),
        "a\tb\nP1.1\tP2.1\n"
    );
}

#[test]
fn the_files_stem_shows_in_every_format() {
    let scratch = Scratch::new();
    scratch.ok("cp data/frameshift.fa g1.fa; gzip < g1.fa > g2.fa.gz");
    assert_has(&scratch.messages("fsepsa batch g1.fa g2.fa.gz"), &["both have the id gene", "--ids file"]);
    for format in "text fasta tsv jsonl frameshifts html protein srspair paf axt paml codon-fasta".split(' ')
    {
        assert_has(
            &scratch.ok(&format!("fsepsa batch g1.fa g2.fa.gz --ids file -f {format}")),
            &["g1|gene", "g2|pseudogene"],
        );
    }
}

#[test]
fn pair_lists_match_the_chosen_ids() {
    let scratch = Scratch::new();
    scratch.write("h.fa", HEADERS);
    let pairs = |list: &str, ids: &str| {
        scratch
            .write("list", list)
            .columns(&format!("fsepsa align h.fa --pairs list --score-only --ids {ids}"), "a")
    };
    let headers = "virus/South Korea/2 [protein_id=P2.1]\tvirus/South Africa/1 [protein_id=P1.1]\n";
    assert_eq!(pairs(headers, "header"), ["virus/South Korea/2 [protein_id=P2.1]"]);
    assert_eq!(pairs("P2.1 P1.1", "protein_id"), ["P2.1"]);
    scratch.fails(
        "fsepsa align h.fa --pairs list",
        1,
        &["no record has the id P2.1", "header at h.fa, line 3", "--ids"],
    );
}

#[test]
fn no_id_becomes_a_formula_and_a_table_still_serves_as_a_pair_list() {
    let scratch = Scratch::new();
    scratch.write("f.fa", ">=1+1\nATG\n>-x\nATG\n>@y\nATG\n>+z\nATG\n");
    for command in ["batch f.fa", "batch f.fa -f matrix", "compare f.fa f.fa"] {
        let outcome = scratch.run(&format!("fsepsa {command}"));
        assert!(outcome.stdout.contains("\"'=1+1\"") && outcome.stderr.contains("apostrophe"));
        assert!(outcome.stdout.split(['\t', '\n']).all(|cell| !cell.starts_with(['=', '+', '-', '@'])));
    }
    scratch.ok("fsepsa batch f.fa -o x.tsv; fsepsa align f.fa --pairs x.tsv -f tsv | cmp - x.tsv");
}
