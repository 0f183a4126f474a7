//! `--dnds`.

use crate::harness::{Scratch, assert_has, gene, number, table};

const NAMES: &str = "dn ds omega codons";

#[test]
fn every_format_has_the_same_estimates() {
    let (scratch, command) = (Scratch::new(), "fsepsa batch data/family.fa --dnds");
    let rows = scratch.table(command);
    assert_eq!(scratch.ok(&format!("{command} | cut -f 1-13")), scratch.ok("fsepsa batch data/family.fa"));
    for (row, object) in rows.iter().zip(scratch.json(&format!("{command} -f jsonl"))) {
        for name in NAMES.split(' ') {
            assert_eq!(object[name].as_f64(), row[name].parse().ok(), "{name}");
        }
    }
    let row = rows.iter().find(|row| row["a"] == "geneA" && row["b"] == "geneB").unwrap();
    for name in NAMES.split(' ') {
        let matrix = scratch.table(&format!("fsepsa batch data/family.fa -f matrix --matrix-value {name}"));
        assert_eq!(matrix[0]["geneB"], row[name]);
        assert_eq!(matrix[0]["geneA"] == ".", name == "omega");
    }
    let line = format!("dN {:.4}, dS {:.4}", number(row, "dn"), number(row, "ds"));
    for format in ["text", "html"] {
        assert_has(&scratch.ok(&format!("{command} -f {format}")), &[&line]);
    }
    assert!(!scratch.ok("fsepsa batch data/family.fa -f jsonl").contains("omega"));
    let scored = "fsepsa batch data/family.fa -f fasta | fsepsa score - --paired --dnds -f tsv";
    assert_eq!(scratch.columns(scored, NAMES), scratch.columns(command, NAMES));
}

#[test]
fn a_frameshift_and_a_stop_do_not_inflate_dn() {
    let (scratch, gene) = (Scratch::new(), gene());
    let broken = format!("{}TAG{}{}", &gene[..90], &gene[93..300], &gene[301..]);
    scratch.write(
        "q.fa",
        format!(">same\n{gene}\n>broken\n{broken}\n>unknown\n{}\n>tiny\nAT\n", "N".repeat(540)),
    );
    let command = "fsepsa align data/reference.fa q.fa --preset auto";
    let found = scratch.columns(&format!("{command} --dnds -f tsv"), NAMES);
    assert_eq!([&found[0], &found[2], &found[3]], ["0 0 . 179", ". . . 0", ". . . 0"]);
    let written = scratch.ok(&format!("{command} -f paml | grep '^2 ' | sed -n 2p"));
    assert_eq!(found[1], format!("0 0 . {}", written[2..].trim().parse::<usize>().unwrap() / 3));
}

#[test]
fn formats_with_no_place_for_it_refuse() {
    let scratch = Scratch::new();
    for options in ["-f fasta", "-f frameshifts", "-f matrix", "--score-only"] {
        scratch.fails(&format!("fsepsa batch data/family.fa --dnds {options}"), 2, &["--dnds"]);
    }
}

/// Checks each dN to 0.001 and each dS to 0.002, and counts the pairs and those of them that are saturated. For
/// those, yn00 falls back on a simpler model, and prints a dS above 1.
fn against_yn00(command: &str, paml_code: u8) -> [usize; 2] {
    let scratch = Scratch::new();
    let mut ours = scratch.table(&format!("{command} --dnds -f tsv"));
    ours.retain(|row| row["codons"] != "0");
    let control = format!(
        "seqfile = in.paml\noutfile = out\nicode = {paml_code}\nweighting = 0\nndata = {}\n",
        ours.len()
    );
    scratch.write("yn00.ctl", control);
    let theirs =
        scratch.ok(&format!("{command} -f paml > in.paml; yn00 > log; grep -E '^ +2 +1 .*[+]-' out"));
    assert_eq!(theirs.lines().count(), ours.len());
    for (row, line) in ours.iter().zip(theirs.lines()) {
        let [dn, ds] = [7, 10].map(|at| line.split_whitespace().nth(at).unwrap().parse::<f64>().unwrap());
        let agrees = if row["ds"] == "." { ds > 1.0 } else { (number(row, "ds") - ds).abs() <= 0.002 };
        assert!(agrees && (number(row, "dn") - dn).abs() <= 0.001, "{row:?}\n{line}");
    }
    [ours.len(), ours.iter().filter(|row| row["ds"] == ".").count()]
}

#[test]
#[ignore = "needs PAML and the corpus"]
fn it_agrees_with_yn00() {
    let orthologs = "fsepsa align --paired $CORPUS/pairs/arabidopsis.fasta --preset auto";
    assert_eq!(against_yn00(orthologs, 0), [991, 0]);
    let mitochondrial = "fsepsa batch $CORPUS/frameshifts/COX1_mammals_code2.fasta --code 2";
    assert_eq!(against_yn00(mitochondrial, 1), [210, 152]);
}

#[test]
fn maximum_likelihood_has_the_same_bytes_however_it_is_run() {
    let (scratch, command) = (Scratch::new(), "fsepsa batch data/tutorial/orthologs.fa --preset auto");
    let estimates = scratch.ok(&format!("{command} --dnds=ml --threads 1"));
    assert_eq!(scratch.ok(&format!("FSEPSA_SIMD=scalar {command} --dnds=ml --threads 3")), estimates);
    assert_ne!(scratch.ok(&format!("{command} --dnds")), estimates);
    let matrix = scratch.table(&format!("{command} --dnds=ml -f matrix --matrix-value ds"));
    assert_eq!(matrix[0]["species_b"], table(&estimates)[0]["ds"]);
    scratch.fails(&format!("{command} --dnds ml"), 2, &["--dnds=ml"]);
}

/// The number of pairs with a dS under 3 by codeml, and the number of those whose dN and dS are within 2% of
/// codeml's, or within 0.002.
fn against_codeml(command: &str, paml_code: u8) -> [usize; 2] {
    let scratch = Scratch::new();
    let mut ours = scratch.table(&format!("{command} --dnds=ml -f tsv"));
    ours.retain(|row| row["codons"] != "0");
    let settings = "seqfile = in.paml\noutfile = out\nrunmode = -2\nseqtype = 1\nCodonFreq = 2\nmodel = 0\n\
                    NSsites = 0\nfix_kappa = 0\nkappa = 2\nfix_omega = 0\nomega = 0.4\nnoisy = 0";
    scratch.write("codeml.ctl", format!("{settings}\nicode = {paml_code}\nndata = {}\n", ours.len()));
    let theirs = scratch.ok(&format!("{command} -f paml > in.paml; codeml > log; grep '^t=' out"));
    assert_eq!(theirs.lines().count(), ours.len());
    let mut counts = [0, 0];
    for (row, line) in ours.iter().zip(theirs.lines()) {
        let value = |name: &str| -> f64 {
            line.rsplit_once(name).unwrap().1.split_whitespace().next().unwrap().parse().unwrap()
        };
        let agrees = |(column, name): (&str, &str)| {
            row[column] != "." && (number(row, column) - value(name)).abs() <= (0.02 * value(name)).max(0.002)
        };
        if value(" dS =") < 3.0 {
            counts[0] += 1;
            counts[1] += usize::from([("dn", " dN ="), ("ds", " dS =")].into_iter().all(agrees));
        }
    }
    counts
}

#[test]
#[ignore = "needs PAML and the corpus"]
fn maximum_likelihood_agrees_with_codeml() {
    let sets = [
        (
            "align --paired <(awk '/^>/ && ++n > 300 {exit} 1' $CORPUS/pairs/arabidopsis.fasta) --preset auto",
            0,
            140,
        ),
        ("batch $CORPUS/families/FAM86.fasta --preset auto --restore-frame", 0, 60),
        ("batch $CORPUS/frameshifts/COX1_mammals_code2.fasta --code 2", 1, 30),
        (
            "batch <(zcat $CORPUS/genomes/yeast/references.fa.gz | awk '/^>/ && ++n > 1200 {exit} 1') --related",
            0,
            50,
        ),
    ];
    for (arguments, paml_code, fewest) in sets {
        let [compared, agreeing] = against_codeml(&format!("fsepsa {arguments}"), paml_code);
        println!("{arguments}: {agreeing} of {compared}");
        assert!(
            compared >= fewest && 100 * agreeing >= 98 * compared,
            "{arguments}: {agreeing} of {compared}"
        );
    }
}
