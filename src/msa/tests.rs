//! What `msa` concludes, against mutations planted in seeded random families.

use bio::alphabets::dna::revcomp;
use fastrand::Rng;

use super::limits::ensure_alignable;
use super::{Event, GAP_CODON, Kind, Method, Row, events, letters};
use crate::engine::{Pruning, SimdLevel};
use crate::seq::{GeneticCode, Strand};
use crate::testing::{diverged, random_bases, random_gene};

fn method(both_strands: bool) -> Method {
    Method::new(&GeneticCode::new(1).unwrap(), both_strands, SimdLevel::best(), Pruning::On)
}

fn align_with(method: &Method, family: &[Vec<u8>]) -> Vec<Row> {
    method.align(&Vec::from_iter(family.iter().map(Vec::as_slice))).unwrap()
}

fn align(family: &[Vec<u8>]) -> Vec<Row> {
    align_with(&method(false), family)
}

fn events_of(rows: &[Row]) -> Vec<Vec<Event>> {
    events(rows, &GeneticCode::new(1).unwrap())
}

/// Genes of 152 codons with no indel, in clades of so many.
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
    let method = method(false);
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
        let shift = if (length % 3 == 1) == is_insertion { 1 } else { -1 };
        for (index, events) in events_of(&align(&members)).into_iter().enumerate() {
            let shifts = events.iter().filter(|event| event.kind != Kind::Stop);
            let found: Vec<_> =
                shifts.map(|event| (event.shift, event.position.abs_diff(place) < 20)).collect();
            assert_eq!(
                found,
                Vec::from_iter((index < guilty).then_some((shift, true))),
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
fn a_stranger_has_columns_of_its_own() {
    for seed in 0..10 {
        let rng = &mut Rng::with_seed(seed);
        let members = family(rng, &[2, 3], 0.15);
        let (alone, mut rows) = (align(&members), align(&[members, vec![random_gene(rng, 200)]].concat()));
        let stranger = rows.pop().unwrap();
        assert!(!stranger.is_related && columns(&stranger)[0] == 3 * alone[0].codons.len(), "seed {seed}");
        assert!(rows.iter().zip(&alone).all(|(row, alone)| row.is_related && columns(row) == columns(alone)));
    }
}

#[test]
fn turned_sequences_are_turned_back() {
    let members = family(&mut Rng::with_seed(3), &[3, 2], 0.1);
    for turned in [1, 4] {
        let mut given = members.clone();
        given[..turned].iter_mut().for_each(|bases| *bases = revcomp(&*bases));
        let rows = align_with(&method(true), &given);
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
