//! Tests of the list of changes and its outputs, on given alignments.

use fastrand::Rng;

use super::{Changes, Effect, Gene};
use crate::alignment::{Block, Side};
use crate::seq::{Cds, GeneticCode, STOP};
use crate::testing::{Rows, random_bases, random_gene};

/// Lists the changes between two aligned rows, and passes them to `read`. Spaces in the rows are ignored.
fn with_changes<T>((code, frame): (u8, usize), rows: [&str; 2], read: impl Fn(&Changes) -> T) -> T {
    let ([a, b], code) = (rows.map(|row| row.replace(' ', "")), GeneticCode::new(code).unwrap());
    let rows = Rows::new([&a, &b]);
    let alignment = rows.alignment();
    let (gene, blocks) = (Cds::new(alignment.cds[0].bases, frame), Vec::from_iter(alignment.path.blocks()));
    read(&Changes::new(Gene::new(gene, &code), alignment.cds[1].bases, &blocks))
}

fn names(changes: &Changes) -> String {
    let each = changes.mutations().into_iter();
    Vec::from_iter(each.map(|row| format!("{} {} {}", row.kind, row.nucleotide, row.protein))).join(", ")
}

fn protein(changes: &Changes) -> String {
    String::from_utf8(changes.mended().protein()).unwrap()
}

#[test]
fn changes_that_share_a_codon_are_one() {
    let reference = "ATG TTT GGA TAC CAT TAA";
    for (query, expected, residues) in [
        ("ATG T-- -GG TAC CAT TAA", "deletion c.5_9delinsGG F2_G3delinsW", "MWYH*"),
        ("ATG TAT --- TAC CAT TAA", "missense c.5T>A F2Y, deletion c.7_9del G3del", "MYYH*"),
        ("ATG T-- -GA TAC CAT TAA", "stop c.5_7del F2_G3delins*", "M*YH*"),
        ("ATG TTT G-A T-- CAT TAA", "deletion c.8_12delinsAT G3_Y4delinsD", "MFDH*"),
    ] {
        let found = with_changes((1, 1), [reference, query], |changes| [names(changes), protein(changes)]);
        assert_eq!(found, [expected, residues]);
    }
}

#[test]
fn names_follow_hgvs() {
    for (reference, query, expected) in [
        ("ATG --- AAA CTG TAA", "ATG AAA AAA CTG TAA", "insertion c.4_6dup K2dup"),
        ("ATG --- AAA CTG TAA", "ATG AAG AAA CTG TAA", "insertion c.3_5dup K2dup"),
        ("ATG CTT CTG CTA GAA TAA", "ATG --- CTG CTA GAA TAA", "deletion c.6_8del L4del"),
        ("ATG GGT GCA TAC TAA", "ATG GG- GCA TAC TAA", "frameshift c.6del A3fs"),
        ("ATG GGT TA-C CAT TAA", "ATG GGT TAAC CAT TAA", "frameshift c.8dup Y3*"),
        ("ATG GGT ---AAC CAT TAA", "ATG GGT TCG--- CAT TAA", "missense c.7_9delinsTCG N3S"),
        ("ATG GGT TAA", "ACG GGT CAA", "start_lost c.2T>C M1T, stop_lost c.7T>C *3Q"),
        ("ATG GGT TAA", "TAG GGT TGA", "start_lost c.1_2delinsTA M1?, silent c.8A>G *3*"),
    ] {
        assert_eq!(with_changes((1, 1), [reference, query], names), expected);
    }
}

#[test]
fn a_start_is_any_of_the_codes_own() {
    for (query, expected, residues) in [
        ("GTG GTG TAA", "", "MV*"),
        ("ATG ATG TAA", "silent c.1G>A M1M, missense c.4G>A V2M", "MM*"),
        ("GTA GTG TAA", "start_lost c.3G>A M1V", "VV*"),
    ] {
        let found =
            with_changes((11, 1), ["GTG GTG TAA", query], |changes| [names(changes), protein(changes)]);
        assert_eq!(found, [expected, residues]);
    }
    assert_eq!(with_changes((11, 1), ["GTG GTG", "GTA GTG"], names), "silent c.3G>A V1V");
}

#[test]
fn codons_count_from_the_references_first_whole_one() {
    let found =
        with_changes((1, 2), ["C AAA GGT CA", "C AGA GGT CA"], |changes| [names(changes), protein(changes)]);
    assert_eq!(found, ["missense c.3A>G K1R", "RG"]);
}

#[test]
fn a_gap_that_could_lie_beside_a_run_of_n_has_no_row() {
    let rows = ["ATG CCC AAA AAA CCC CCC CCC CCC TAA", "ATG CCC -AA AAA NNN NNN NNN NNN TAA"];
    assert_eq!(
        with_changes((1, 1), rows, |changes| (names(changes), changes.count(Effect::Frameshift))),
        ("".into(), 0)
    );
}

/// The gaps and substitutions here lie closer together than any aligner would leave them.
#[test]
fn any_alignment_gives_changes_that_rebuild_the_query() {
    let (rng, code) = (&mut Rng::with_seed(5), GeneticCode::new(11).unwrap());
    for _ in 0..5000 {
        let (reference, mut query, mut blocks) = (random_gene(rng, 14), Vec::new(), Vec::new());
        let mut done = rng.usize(..4);
        while done < reference.len() {
            let block =
                Block { start: [done, query.len()], length: rng.usize(1..12).min(reference.len() - done) };
            let copy = reference[block.span(Side::A)].iter();
            query.extend(copy.map(|&old| if rng.u8(..9) == 0 { b"ACGT"[rng.usize(..4)] } else { old }));
            let [lost, gained] = [(); 2].map(|()| [0, 0, 0, 1, 2, 3, 3, 6, 20][rng.usize(..9)]);
            query.extend(random_bases(rng, b"ACGT", gained));
            done += block.length + lost;
            block.append_to(&mut blocks);
        }
        let gene = Gene::new(Cds::new(&reference, rng.usize(1..=3)), &code);
        let changes = Changes::new(gene, &query, &blocks);
        let (mut rebuilt, span) = (reference[..changes.span(Side::A).end].to_vec(), changes.span(Side::A));
        for change in changes.list.iter().rev() {
            rebuilt.splice(change.edit.lost.clone(), query[change.edit.gained.clone()].to_vec());
        }
        assert_eq!(rebuilt[span.start..], query[changes.span(Side::B)]);
        assert!(changes.list.windows(2).all(|two| two[0].codons.end <= two[1].codons.start));
        assert_eq!(changes.mutations().len(), changes.list.len());

        let mended = changes.mended();
        let has_own_stop = (0..gene.codon_count()).any(|codon| gene.residue(codon) == STOP);
        let has_stop = mended.protein().contains(&STOP);
        assert!(has_own_stop || has_stop == (changes.count(Effect::Stop) > 0));
        assert_eq!(mended.stacked().len(), gene.codons_within(&(0..reference.len())).len());
    }
}
