//! Refinement keeps every nucleotide and the score, whatever it is given.

use fastrand::Rng;

use super::{for_fragments, settings, text, with_report};
use crate::alignment::Side;
use crate::engine::Weights;
use crate::engine::tests::cases::{Pair, any_scheme};
use crate::pair::{Costing, Frame, Settings};
use crate::scoring::{Ends, Preset};
use crate::testing::{diverged, random_bases, random_gene};

#[test]
fn any_pair_keeps_its_nucleotides_and_its_rules() {
    let mut rng = Rng::with_seed(17);
    for _ in 0..60 {
        let costing = Costing::Fixed(Box::new(Weights::new(any_scheme(&mut rng))));
        let mut settings = Settings { costing, ..for_fragments(None) };
        for _ in 0..40 {
            let length = if rng.bool() { rng.usize(1..20) } else { rng.usize(1..200) };
            let pair = Pair::random(&mut rng, length);
            settings.frames =
                pair.frames.map(|frame| if rng.u8(..3) == 0 { Frame::Auto } else { Frame::Fixed(frame) });
            let bases = pair.bases.each_ref().map(Vec::as_slice);
            if bases.iter().any(|bases| bases.is_empty()) {
                continue;
            }
            with_report(&settings, bases, |report| {
                let refined = report.alignment();
                let lengths = Side::BOTH.map(|side| refined.path.columns_of(side).len());
                assert_eq!(lengths, bases.map(<[u8]>::len), "{}", text(bases));
                assert_eq!(report.optimum.score(report.scheme), report.score);
                assert!(report.scheme.frameshifts || report.events().is_empty(), "{}", text(bases));
                assert!(
                    Side::BOTH.iter().all(|&side| report.premature_stops(side).len() <= lengths[side] / 3)
                );
            });
        }
    }
}

#[test]
fn a_gene_cut_short_keeps_its_gap_at_the_end() {
    let (mut rng, settings) = (Rng::with_seed(18), settings(None, Ends::Global));
    for missing in (1..60).cycle().take(300) {
        let gene = random_gene(&mut rng, 100);
        let short = &gene[..gene.len() - missing];
        let row = with_report(&settings, [&gene, short], |report| report.rows()[1].clone());
        assert_eq!(row.trim_end_matches('-').as_bytes(), short);
    }
}

#[test]
fn a_raw_read_gets_most_of_its_gaps_back() {
    let (mut rng, settings) = (Rng::with_seed(19), settings(None, Ends::Global));
    let (gene, mut read, mut kept) = (random_gene(&mut rng, 1000), Vec::new(), 0);
    for &base in &gene {
        match rng.u8(..24) {
            0 => continue,
            1 => read.extend(random_bases(&mut rng, b"ACGT", 1)),
            _ => {}
        }
        read.push(base);
        kept += 1;
    }
    let [before, after] = with_report(&settings, [&gene, &read], |report| {
        [report.optimum.criteria(report.scheme), report.criteria()].map(|found| found.identity_nt)
    });
    assert!(100 * before < 90 * kept && 100 * after > 93 * kept, "{before} and {after} of {kept}");
}

/// Sense codons, without the repeats of a gene.
fn exon(rng: &mut Rng, codons: usize) -> Vec<u8> {
    (0..codons).flat_map(|_| random_gene(rng, 1)[3..6].to_vec()).collect()
}

#[test]
fn alternative_exons_are_seldom_a_frameshift() {
    let (mut rng, settings) = (Rng::with_seed(19), settings(None, Ends::Global));
    let is_shifted = |_: &usize| {
        let (gene, codons) = (random_gene(&mut rng, 200), [rng.usize(50..134), rng.usize(50..134)]);
        let [a, b] = codons.map(|codons| [&gene[..300], &exon(&mut rng, codons), &gene[300..]].concat());
        with_report(&settings, [&a, &b], |report| !report.events().is_empty())
    };
    let shifted = (0..600).filter(is_shifted).count();
    assert!(shifted <= 2, "{shifted} of 600");
}

#[test]
fn a_close_pair_in_short_pieces_is_aligned_by_them() {
    let (mut rng, settings) = (Rng::with_seed(21), settings(None, Ends::Global));
    for _ in 0..50 {
        let [mut a, mut b] = [b"ATG".to_vec(), b"ATG".to_vec()];
        for piece in 0..5 {
            let (shared, own) = (exon(&mut rng, 4), exon(&mut rng, 30));
            if piece % 2 == 0 { &mut a } else { &mut b }.extend(own);
            [&mut a, &mut b].into_iter().for_each(|bases| bases.extend(&shared));
        }
        // The shared pieces have 63 matches. Pairing the unrelated bases between them would add about one in four.
        let same = with_report(&settings, [&a, &b], |report| report.criteria().identity_nt);
        assert!((60..85).contains(&same), "{same} {}", text([&a, &b]));
    }
}

#[test]
fn a_short_far_pair_stays_distant() {
    let (mut rng, settings) = (Rng::with_seed(22), settings(None, Ends::Global));
    for _ in 0..200 {
        let gene = random_gene(&mut rng, 50);
        let far = [&gene[..12], &diverged(&mut rng, &gene, 0.4)[12..]].concat();
        assert_eq!(with_report(&settings, [&gene, &far], |report| report.preset), Some(Preset::Distant));
    }
}
