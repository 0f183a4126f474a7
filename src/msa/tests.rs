//! What `msa` concludes, against mutations planted in seeded random families.

use bio::alphabets::dna::revcomp;
use fastrand::Rng;

use super::limits::ensure_alignable;
use super::{Codon, Event, GAP_CODON, Given, Homology, Kind, Method, Options, Row, is_broken, letters};
use crate::engine::{Pruning, SimdLevel};
use crate::seq::{GeneticCode, Strand};
use crate::testing::{diverged, random_bases, random_gene};

fn method(choices: Options) -> Method {
    Method::new(&GeneticCode::new(1).unwrap(), choices, SimdLevel::best(), Pruning::On)
}

fn given(family: &[Vec<u8>]) -> Vec<Given<'_>> {
    family.iter().map(|bases| Given { bases, is_intact: false, old_row: None }).collect()
}

fn align_with(method: &Method, family: &[Vec<u8>]) -> Vec<Row> {
    method.align(&given(family)).unwrap()
}

fn align(family: &[Vec<u8>]) -> Vec<Row> {
    align_with(&method(Options::default()), family)
}

/// Adds `new` sequences to an `old` alignment. Returns the old rows, and then the new rows.
fn add(method: &Method, old: &[Vec<Codon>], new: &[Vec<u8>]) -> Vec<Row> {
    let bases = Vec::from_iter(old.iter().map(|row| letters(row).collect()));
    let mut all = given(&bases);
    all.iter_mut().zip(old).for_each(|(own, row)| own.old_row = Some(row));
    method.align(&[all, given(new)].concat()).unwrap()
}

fn events_of(rows: &[Row]) -> Vec<Vec<Event>> {
    rows.iter().map(|row| row.events.clone()).collect()
}

/// Genes of 152 codons with no indel, in clades of the given sizes.
fn family(rng: &mut Rng, clades: &[usize], divergence: f64) -> Vec<Vec<u8>> {
    let ancestor = random_gene(rng, 150);
    let clade = |&size: &usize| {
        let founder = diverged(rng, &ancestor, divergence);
        Vec::from_iter((0..size).map(|_| diverged(rng, &founder, divergence / 4.0)))
    };
    clades.iter().flat_map(clade).collect()
}

/// The column, in nucleotides, of each of a row's nucleotides.
fn columns(row: &Row) -> Vec<usize> {
    let each = row.codons.as_flattened().iter().enumerate();
    each.filter(|(_, letter)| letter.is_ascii_alphabetic()).map(|(column, _)| column).collect()
}

fn codons(rows: Vec<Row>) -> Vec<Vec<[u8; 3]>> {
    rows.into_iter().map(|row| row.codons.to_vec()).collect()
}

#[test]
fn any_family_comes_back_whole_in_any_order() {
    let method = method(Options { masks: true, ..Options::default() });
    for seed in 0..150 {
        let rng = &mut Rng::with_seed(seed);
        let sizes = [rng.usize(1..4), if seed % 25 == 0 { 30 } else { rng.usize(..4) }];
        let mut members = family(rng, &sizes, [0.0, 0.05, 0.3][seed as usize % 3]);
        for bases in &mut members {
            for _ in 0..rng.usize(..5) {
                let (start, longest) = (rng.usize(..=bases.len()), [3, 10, 500][rng.usize(..3)]);
                let end = bases.len().min(start + rng.usize(..longest));
                let (alphabet, count) =
                    ([&b"ACGT"[..], b"N", b"ACGTRYKN"][rng.usize(..3)], rng.usize(..longest.min(40)));
                bases.splice(start..end, random_bases(rng, alphabet, count));
            }
            bases.truncate(if rng.u8(..8) == 0 { rng.usize(..6) } else { usize::MAX });
            bases.push(b'A');
        }
        members.push(members[0].clone());
        let rows = codons(align_with(&method, &members));
        for (row, bases) in rows.iter().zip(&members) {
            assert_eq!((&letters(row).collect::<Vec<_>>(), row.len()), (bases, rows[0].len()), "seed {seed}");
        }
        assert!(
            (0..rows[0].len()).all(|column| rows.iter().any(|row| row[column] != GAP_CODON)),
            "seed {seed}"
        );
        assert_eq!(rows.first(), rows.last(), "seed {seed}");
        let (old, new) = (&rows[rows.len() / 2..], &members[..rows.len() / 2]);
        let added = codons(add(&method, old, new));
        let is_old = |&column: &usize| added[..old.len()].iter().any(|row| row[column] != GAP_CODON);
        let without_gaps = |rows: &[Vec<Codon>], kept: &dyn Fn(&usize) -> bool| {
            Vec::from_iter(
                rows.iter().map(|row| Vec::from_iter((0..row.len()).filter(kept).map(|at| row[at]))),
            )
        };
        let was_filled = |&column: &usize| old.iter().any(|row| row[column] != GAP_CODON);
        assert_eq!(without_gaps(&added[..old.len()], &is_old), without_gaps(old, &was_filled), "seed {seed}");
        assert!(
            added[old.len()..].iter().zip(new).all(|(row, bases)| letters(row).eq(bases.iter().copied()))
        );
        members.reverse();
        assert!(codons(align_with(&method, &members)).iter().rev().eq(&rows), "seed {seed}");
    }
}

#[test]
fn intact_genes_get_no_gap_and_no_event() {
    for (seed, divergence) in [0.0, 0.02, 0.1].into_iter().enumerate() {
        let rows = align(&family(&mut Rng::with_seed(seed as u64), &[3, 2, 1], divergence));
        assert!(rows.iter().all(|row| row.codons.len() == 152) && events_of(&rows).concat().is_empty());
    }
}

#[test]
fn a_frameshift_goes_to_those_that_have_it_even_if_they_are_most() {
    for seed in 0..24 {
        let rng = &mut Rng::with_seed(seed);
        let (guilty, place, length) =
            ([1, 3, 6][seed as usize % 3], rng.usize(60..200), [1, 2, 4, 5][seed as usize % 4]);
        let (mut members, is_insertion) = (family(rng, &[guilty, 2, 1], 0.06), seed >= 12);
        let (lost, gained) =
            if is_insertion { (0, random_bases(rng, b"ACGT", length)) } else { (length, Vec::new()) };
        members[..guilty]
            .iter_mut()
            .for_each(|bases| drop(bases.splice(place..place + lost, gained.clone())));
        let kind = if is_insertion { Kind::Insertion } else { Kind::Deletion };
        let shift = if (length % 3 == 1) == is_insertion { 1 } else { -1 };
        for (index, events) in events_of(&align(&members)).into_iter().enumerate() {
            let shifts = events.iter().filter(|event| event.kind != Kind::Stop);
            let found: Vec<_> =
                shifts.map(|event| (event.kind, event.shift, event.position.abs_diff(place) < 20)).collect();
            assert_eq!(
                found,
                Vec::from_iter((index < guilty).then_some((kind, shift, true))),
                "seed {seed}, row {index}"
            );
        }
    }
}

#[test]
fn a_stop_is_told_and_shifts_nothing() {
    let mut members = family(&mut Rng::with_seed(1), &[2, 2], 0.05);
    members[2][90..93].copy_from_slice(b"TGA");
    let stop = Event { kind: Kind::Stop, position: 91, column: 30, shift: 0 };
    assert_eq!(events_of(&align(&members)), [vec![], vec![], vec![stop], vec![]]);
}

#[test]
fn fragments_and_isoforms_lie_where_they_came_from() {
    let mut members = family(&mut Rng::with_seed(2), &[3, 3], 0.04);
    let kept: [Vec<usize>; 4] =
        [(31..300).collect(), (200..454).collect(), (0..100).collect(), (0..120).chain(270..456).collect()];
    members
        .iter_mut()
        .zip(&kept)
        .for_each(|(bases, kept)| *bases = kept.iter().map(|&at| bases[at]).collect());
    let rows = align(&members);
    assert_eq!(Vec::from_iter(rows[..4].iter().map(columns)), kept);
    assert!(events_of(&rows).concat().is_empty());
}

#[test]
fn an_unrelated_sequence_has_columns_of_its_own() {
    for seed in 0..10 {
        let rng = &mut Rng::with_seed(seed);
        let members = family(rng, &[2, 3], 0.15);
        let (alone, mut rows) = (align(&members), align(&[members, vec![random_gene(rng, 200)]].concat()));
        let unrelated = rows.pop().unwrap();
        assert!(
            unrelated.homology == Homology::Unrelated && columns(&unrelated)[0] == 3 * alone[0].codons.len(),
            "seed {seed}"
        );
        assert!(
            rows.iter()
                .zip(&alone)
                .all(|(row, alone)| row.homology == Homology::Shown && columns(row) == columns(alone))
        );
    }
}

#[test]
fn turned_sequences_are_turned_back() {
    let members = family(&mut Rng::with_seed(3), &[3, 2], 0.1);
    for turned in [1, 4] {
        let mut given = members.clone();
        given[..turned].iter_mut().for_each(|bases| *bases = revcomp(&*bases));
        let rows = align_with(&method(Options { both_strands: true, ..Options::default() }), &given);
        assert!(
            rows.iter().enumerate().all(|(index, row)| (row.strand == Strand::Reverse) == (index < turned))
        );
        assert_eq!(codons(rows), codons(align(&members)));
    }
}

#[test]
fn too_many_or_too_long_sequences_are_refused() {
    let fits = |count: usize, length: usize| ensure_alignable(std::iter::repeat_n(length, count)).is_ok();
    assert_eq!(
        [fits(5000, 1500), fits(5001, 3), fits(20, 150_000), fits(21, 150_000)],
        [true, false, true, false]
    );
}

#[test]
fn the_only_whole_gene_is_not_blamed_for_what_the_others_share() {
    for (seed, place) in [30, 60, 200, 420].into_iter().enumerate() {
        for damaged in [1, 4] {
            let mut members = family(&mut Rng::with_seed(seed as u64), &[damaged + 1], 0.08);
            members[1..].iter_mut().for_each(|bases| drop(bases.drain(place..=place)));
            let shifts = |row: &Row| row.events.iter().filter(|event| event.kind == Kind::Deletion).count();
            let rows = align(&members);
            assert!(
                rows[0].events.is_empty() && rows[1..].iter().all(|row| shifts(row) == 1),
                "{place}, {damaged}"
            );
        }
    }
}

#[test]
fn an_intact_sequence_is_incomplete_at_one_end_only() {
    let mut members = family(&mut Rng::with_seed(4), &[3, 2], 0.05);
    members[0].remove(100);
    let mut vouched = given(&members);
    vouched[0].is_intact = true;
    let rows = method(Options::default()).align(&vouched).unwrap();
    let filled = Vec::from_iter(rows[0].codons.iter().filter(|&&codon| codon != GAP_CODON));
    let broken = Vec::from_iter((0..filled.len()).filter(|&codon| is_broken(filled[codon])));
    assert!(broken == [0] || broken == [filled.len() - 1], "{broken:?}");
    assert!(events_of(&rows[1..]).concat().is_empty());
}

#[test]
fn added_sequences_find_their_columns_and_share_their_insertion() {
    let rng = &mut Rng::with_seed(5);
    let mut members = family(rng, &[4, 3], 0.06);
    let (old, inserted) = (codons(align(&members[..4])), random_gene(rng, 6));
    members[4].remove(100);
    members[5..].iter_mut().for_each(|bases| drop(bases.splice(300..300, inserted[3..21].iter().copied())));
    let rows = add(&method(Options::default()), &old, &members[4..]);
    assert!(rows.iter().all(|row| row.codons.len() == 158) && columns(&rows[5]) == columns(&rows[6]));
    let kinds =
        Vec::from_iter(rows.iter().map(|row| Vec::from_iter(row.events.iter().map(|event| event.kind))));
    assert!(kinds[4] == [Kind::Deletion] && kinds.concat().len() == 1, "{kinds:?}");
}

#[test]
fn a_wrong_exon_is_masked_and_little_else() {
    let method = method(Options { masks: true, ..Options::default() });
    for seed in 0..10 {
        let rng = &mut Rng::with_seed(seed);
        let mut members = family(rng, &[3, 3], 0.08);
        members[0][150..240].copy_from_slice(&random_gene(rng, 30)[3..93]);
        let rows = align_with(&method, &members);
        let is_shared = |column: usize| rows[1..].iter().any(|row| row.codons[column] != GAP_CODON);
        let foreign = &columns(&rows[0])[150..240];
        assert!(foreign.iter().all(|at| rows[0].is_masked(at / 3) || !is_shared(at / 3)), "seed {seed}");
        assert!(rows.iter().map(|row| row.masked.len()).sum::<usize>() < 50, "seed {seed}");
    }
}

#[test]
fn an_added_codon_is_split_where_the_old_rows_have_it_split() {
    let members = family(&mut Rng::with_seed(6), &[4], 0.05);
    let mut old = codons(align(&members[..3]));
    for row in &mut old {
        let [x, y, z] = row[50];
        row.splice(50..51, [[x, b'!', b'!'], GAP_CODON, [b'!', y, z]]);
    }
    let rows = add(&method(Options::default()), &old, &members[3..]);
    assert!(columns(&rows[3]) == columns(&rows[0]) && rows[3].events.is_empty());
}

#[test]
fn genes_that_end_inside_a_codon_do_not_follow_one_damaged_record() {
    for seed in 0..40 {
        let mut members = family(&mut Rng::with_seed(seed), &[3, 3], 0.06);
        members[1..].iter_mut().for_each(|bases| bases.truncate(454));
        let lost = members[0].remove(200);
        members[0].insert(260, lost);
        assert!(events_of(&align(&members)[1..]).concat().is_empty(), "seed {seed}");
    }
}
