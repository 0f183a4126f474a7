//! `scan`'s formats tell one story: the rows of `mutations` rebuild the query's DNA and its protein.

use std::collections::HashMap;
use std::ops::Range;

use fastrand::Rng;

use crate::harness::{Row, Scratch, gene, number, records, reverse_complement};

const AMINO_ACIDS: &[u8] = b"FFLLSSSSYY**CC*WLLLLPPPPHHQQRRRRIIIMTTTTNNKKSSRRVVVVAAAADDEEGGGG";

fn translated(bases: &str) -> String {
    let digit = |base: &u8| b"TCAG".iter().position(|known| known == base);
    let residue = |codon: &[u8]| codon.iter().try_fold(0, |sum, base| Some(4 * sum + digit(base)?));
    bases
        .as_bytes()
        .chunks_exact(3)
        .map(|codon| residue(codon).map_or('X', |at| AMINO_ACIDS[at].into()))
        .collect()
}

/// What an HGVS name, such as c.5_9delinsGG or K2dup, replaces in a reference, and by what.
fn edit(name: &str, reference: &str) -> (Range<usize>, String) {
    let name = name.trim_start_matches("c.");
    let (place, action) = name.split_at(name.rfind(|letter: char| letter.is_ascii_digit()).unwrap() + 1);
    let position = |text: &str| {
        let (residue, digits) = text.split_at(text.find(|letter: char| letter.is_ascii_digit()).unwrap());
        let position: usize = digits.parse().unwrap();
        assert!(reference[position - 1..].starts_with(residue), "{name}");
        position
    };
    let (first, last) = place.split_once('_').unwrap_or((place, place));
    let span = position(first) - 1..position(last);
    match action {
        "del" => (span, String::new()),
        "dup" => (span.end..span.end, reference[span].into()),
        _ if action.starts_with("delins") => (span, action[6..].into()),
        _ if action.starts_with("ins") => (span.start + 1..span.start + 1, action[3..].into()),
        _ => match action.rsplit('>').next().unwrap() {
            // A mixture, or no start at all.
            new if new.len() > 1 || new == "?" => (span, "X".into()),
            new => (span, new.into()),
        },
    }
}

fn rebuilt(reference: &str, span: Range<usize>, rows: &[&Row], column: &str) -> String {
    let mut letters = reference[..span.end].to_owned();
    for row in rows.iter().rev() {
        let (place, new) = edit(&row[column], reference);
        letters.replace_range(place.start.min(letters.len())..place.end.min(letters.len()), &new);
    }
    letters.split_off(span.start)
}

/// N is no change, so it and its X stand for anything.
fn assert_alike(rebuilt: &str, found: &str, unknown: char, context: &str) {
    let is_alike = rebuilt.chars().zip(found.chars()).all(|(x, y)| x == y || y == unknown);
    assert!(is_alike && rebuilt.len() == found.len(), "{context}\n{rebuilt}\n{found}");
}

/// Checks each hit that is its query's only one to its reference, and counts the proteins and the lesions seen.
fn check(scratch: &Scratch, references: &str, queries: &str, options: &str) -> [usize; 2] {
    let command = format!("fsepsa scan {references} {queries} {options}");
    let by_id = |file: &str| -> HashMap<_, _> {
        let all = records(&scratch.ok(&format!("gzip -dcf {file}"))).into_iter();
        all.map(|(header, bases)| {
            (header.split(' ').next().unwrap().to_owned(), bases.to_uppercase().replace('-', ""))
        })
        .collect()
    };
    let (references, queries) = (by_id(references), by_id(queries));
    let (hits, changes) =
        (scratch.table(&format!("{command} --lesions")), scratch.table(&format!("{command} -f mutations")));
    let [proteins, corrected] =
        ["protein", "corrected"].map(|format| records(&scratch.ok(&format!("{command} -f {format}"))));
    let sam = scratch.ok(&format!("{command} -f sam | grep -v ^@"));
    let key = |row: &Row| (row["query"].clone(), row["reference"].clone());
    let mut rows_of: HashMap<_, Vec<&Row>> = HashMap::new();
    changes.iter().for_each(|row| rows_of.entry(key(row)).or_default().push(row));

    let mut seen = [0, 0];
    for (index, (hit, line)) in hits.iter().zip(sam.lines()).enumerate() {
        if hits.iter().filter(|other| other["query"] == hit["query"] && key(other) == key(hit)).count() > 1 {
            continue;
        }
        let (rows, context) = (rows_of.remove(&key(hit)).unwrap_or_default(), format!("{hit:?}"));
        let count = |kind: &str| rows.iter().filter(|row| row["kind"] == kind).count();
        assert_eq!(
            [count("frameshift"), count("stop")].map(|count| count as f64),
            ["frameshifts", "stops"].map(|name| number(hit, name))
        );
        assert_eq!(hit["status"] == "intact", count("frameshift") + count("stop") == 0, "{context}");
        assert!(line.ends_with(&format!("fs:i:{}\tst:i:{}", hit["frameshifts"], hit["stops"])), "{line}");
        let lesions = hit["lesions"]
            .split(',')
            .filter(|lesion| *lesion != "." && !lesion.starts_with("truncation"))
            .count();
        assert_eq!(
            lesions,
            ["frameshift", "stop", "start_lost", "stop_lost"].map(count).iter().sum::<usize>(),
            "{context}"
        );
        seen[1] += lesions;

        let [start, end, from, to] = ["reference_start", "reference_end", "query_start", "query_end"]
            .map(|name| number(hit, name) as usize);
        let (reference, query) =
            (&references[&hit["reference"]], &queries[&hit["query"]][from.min(to) - 1..from.max(to)]);
        let query = if hit["strand"] == "+" { query.into() } else { reverse_complement(query) };
        if !query.contains("NNNNNNNNNN") {
            assert_alike(&rebuilt(reference, start - 1..end, &rows, "nucleotide"), &query, 'N', &context);
        }
        let protein = &proteins[index].1;
        assert_alike(&protein[1..], &translated(&corrected[index].1)[1..], 'X', &context);
        assert!(
            hit["status"] != "intact"
                || !protein[..protein.len() - 1].contains('*')
                || translated(reference).trim_end_matches('*').contains('*'),
            "{context}"
        );
        if count("frameshift") == 0
            && !hit["lesions"].contains("interruption")
            && (query.len() + start - 1 + 2 * end) % 3 == 0
        {
            // A codon that an end cuts is not in the protein.
            let whole = (start + 1) / 3..end / 3;
            let residues = translated(reference);
            let is_inside = |row: &&Row| edit(&row["protein"], &residues).0.start < whole.end;
            let rows: Vec<_> = rows.iter().copied().filter(is_inside).collect();
            assert_alike(&rebuilt(&residues, whole, &rows, "protein"), protein, 'X', &context);
            seen[0] += 1;
        }
    }
    seen
}

/// A few changes of any kind, most of them within a few codons of one place.
fn planted(rng: &mut Rng, gene: &str) -> String {
    let noise = |rng: &mut Rng, length: usize| {
        String::from_iter((0..length).map(|_| ['A', 'C', 'G', 'T'][rng.usize(..4)]))
    };
    let mut query = gene.to_owned();
    let centre =
        [0, gene.len() - 12, rng.usize(..gene.len() - 12), rng.usize(..gene.len() - 12)][rng.usize(..4)];
    for _ in 0..rng.usize(1..6) {
        let place = if rng.u8(..5) == 0 {
            rng.usize(..query.len())
        } else {
            query.len().min(centre + rng.usize(..12))
        };
        let (lost, gained) = match rng.u8(..16) {
            0..=6 => (1, noise(rng, 1)),
            7 | 8 => (3 * rng.usize(1..4), String::new()),
            9 => (0, noise(rng, 6)),
            10 => (0, query[place.saturating_sub(3)..place].into()),
            11 => (6, noise(rng, 9)),
            12 => (3, "TAG".into()),
            13 => (1, ["N", "R", "Y"][rng.usize(..3)].into()),
            14 => (rng.usize(1..3), String::new()),
            _ => (0, [1, 1, 2, 400].map(|length| noise(rng, length))[rng.usize(..4)].clone()),
        };
        query.replace_range(place..query.len().min(place + lost), &gained);
    }
    let query = if rng.bool() { [noise(rng, 60), query, noise(rng, 60)].concat() } else { query };
    if rng.bool() { query } else { reverse_complement(&query) }
}

#[test]
fn crowded_changes_are_told_alike_by_every_format() {
    let (scratch, rng, gene) = (Scratch::new(), &mut Rng::with_seed(18), gene());
    scratch.write(
        "q.fa",
        String::from_iter((0..1500).map(|number| format!(">q{number}\n{}\n", planted(rng, &gene)))),
    );
    let [proteins, lesions] = check(&scratch, "data/reference.fa", "q.fa", "");
    assert!(proteins > 1000 && lesions > 650, "{proteins} {lesions}");
}

#[test]
#[ignore = "needs the corpus"]
fn the_rows_rebuild_every_protein_of_hiv() {
    let [proteins, _] = check(
        &Scratch::new(),
        "$CORPUS/scan/hiv_genes.fasta",
        "$CORPUS/scan/hiv_genomes.fasta.gz",
        "--hits all",
    );
    assert!(proteins > 660, "{proteins}");
}
