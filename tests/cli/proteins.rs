//! Proteins as `scan`'s references.

use crate::harness::{Scratch, assert_has, gene, number, records};

/// Writes the sample gene's protein to `p.faa`, and gives it.
fn protein(scratch: &Scratch) -> String {
    records(&scratch.ok("fsepsa msa data/reference.fa -f protein | tee p.faa")).remove(0).1
}

#[test]
fn a_gene_is_identical_to_its_protein_whatever_its_codons() {
    let (scratch, length) = (Scratch::new(), gene().len());
    let protein = protein(&scratch);
    let first = |letters: &str| protein[1..].find(|letter| letters.contains(letter)).unwrap() + 1;
    let mut vague = protein.trim_end_matches('*').to_lowercase();
    for (letters, stand_in) in [("DN", "B"), ("EQ", "Z"), ("IL", "J"), ("W", "X")] {
        vague.replace_range(first(letters)..=first(letters), stand_in);
    }
    scratch.write("vague.faa", format!(">p\n{vague}\n"));
    for (file, end) in [("p.faa", length), ("vague.faa", length - 3)] {
        let command = format!("fsepsa scan {file} data/reference.fa");
        assert_eq!(
            scratch.columns(&command, "status reference_start reference_end identity"),
            [format!("intact 1 {end} 1.0000")]
        );
        assert!(scratch.table(&format!("{command} -f mutations")).is_empty());
        assert_eq!(records(&scratch.ok(&format!("{command} -f corrected")))[0].1, gene()[..end]);
    }
}

#[test]
fn planted_changes_are_named_by_their_residues() {
    let (scratch, gene) = (Scratch::new(), gene());
    let protein = protein(&scratch);
    let with =
        |number: usize, codon: &str| format!("{}{codon}{}", &gene[..3 * number - 3], &gene[3 * number..]);
    let numbered = |residue: char| 21 + protein[20..].find(residue).unwrap();
    // The one triplet that stands for serine's codons takes in a stop too, and leucine's a phenylalanine.
    let (serine, leucine) = (numbered('S'), numbered('L'));
    let cases = [
        (with(serine, "TGA"), vec![format!("stop . S{serine}*")]),
        (with(leucine, "TTT"), vec![format!("missense . L{leucine}F")]),
        (with(serine, "AGT"), vec![]),
        (with(serine, "TCG"), vec![]),
    ];
    for (bases, expected) in cases {
        scratch.write("q.fa", format!(">q\n{bases}\n"));
        assert_eq!(
            scratch.columns("fsepsa scan p.faa q.fa -f mutations", "kind nucleotide protein"),
            expected
        );
        let identity = number(&scratch.table("fsepsa scan p.faa q.fa")[0], "identity");
        assert!((identity - (1.0 - expected.len() as f64 / protein.len() as f64)).abs() < 1e-4);
    }
    scratch.write("q.fa", format!(">q\n{}{}\n", &gene[..250], &gene[251..]));
    assert_eq!(
        scratch.columns("fsepsa scan p.faa q.fa", "status frameshifts stops coverage"),
        ["disrupted 1 0 1.0000"]
    );
}

#[test]
fn selenocysteine_and_pyrrolysine_are_no_stops() {
    let (scratch, gene) = (Scratch::new(), gene());
    let protein = protein(&scratch);
    scratch.write("u.faa", format!(">u\n{}UO{}\n", &protein[..50], &protein[52..]));
    scratch.write("q.fa", format!(">q\n{}TGATAG{}\n", &gene[..150], &gene[156..]));
    assert_eq!(scratch.messages("fsepsa scan u.faa q.fa"), "note: 1 intact, 0 disrupted, 0 no_hit\n");
    assert_has(&scratch.ok("fsepsa scan u.faa q.fa -f protein"), &["UO"]);
}

#[test]
fn a_protein_is_refused_where_nucleotides_are_needed() {
    let scratch = Scratch::new();
    protein(&scratch);
    scratch.fails("fsepsa scan p.faa data/reference.fa -f sam", 2, &["sam needs", "proteins"]);
    for command in ["scan data/reference.fa p.faa", "align p.faa data/reference.fa", "msa p.faa"] {
        scratch.fails(&format!("fsepsa {command}"), 1, &["looks like protein"]);
    }
    scratch.fails("cat p.faa data/family.fa | fsepsa scan - data/family.fa", 1, &["this is DNA", "one kind"]);
}

#[test]
#[ignore = "needs the corpus"]
fn reads_are_corrected_as_well_as_framebot_does_from_proteins() {
    let rows = Scratch::new().ok("python3 -B $ROOT/benches/proteins.py $CORPUS");
    let figures = |line: &str| {
        Vec::from_iter(line.split('|').skip(3).take(2).map(|cell| cell.trim().parse::<f64>().unwrap()))
    };
    let all = figures(rows.lines().find(|line| line.starts_with("| proteins | all")).unwrap());
    assert!(all[0] <= 0.0125 && all[1] >= 0.942, "{rows}");
}
