//! The indel that is reported is the one that was planted.

use fastrand::Rng;

use super::{PRESETS, for_fragments, settings, text, with_report};
use crate::scoring::Ends;
use crate::testing::{random_bases, random_gene};

/// The gene with an indel of this length, at least `margin` nucleotides from its ends.
fn with_indel(rng: &mut Rng, gene: &[u8], length: usize, margin: usize) -> Vec<u8> {
    let start = rng.usize(margin..gene.len() - length - margin);
    match rng.bool() {
        true => [&gene[..start], &gene[start + length..]].concat(),
        false => [&gene[..start], &random_bases(rng, b"ACGT", length), &gene[start..]].concat(),
    }
}

/// The first place at which taking nucleotides out of `long` gives `short`.
fn leftmost_place(long: &[u8], short: &[u8]) -> usize {
    let length = long.len() - short.len();
    (0..=short.len())
        .find(|&place| long[..place] == short[..place] && long[place + length..] == short[place..])
        .unwrap()
}

#[test]
fn a_lone_indel_turns_a_into_b_and_is_the_leftmost_that_does() {
    let mut rng = Rng::with_seed(10);
    for settings in
        PRESETS.into_iter().flat_map(|preset| [settings(preset, Ends::Global), for_fragments(preset)])
    {
        let mut reported = 0;
        for length in [1, 2, 4, 5].into_iter().cycle().take(400) {
            let a = random_gene(&mut rng, 120);
            let b = with_indel(&mut rng, &a, length, 15);
            let (lacking, place) =
                if b.len() < a.len() { ('b', leftmost_place(&a, &b)) } else { ('a', leftmost_place(&b, &a)) };
            // Under a high frameshift cost, an indel near the end may go unreported, but it is never misreported.
            for event in with_report(&settings, [&a, &b], |report| report.events()) {
                let indel = (event.indel_sequence, event.indel_position, event.indel_length);
                assert_eq!(indel, (Some(lacking), Some(place), Some(length)), "{}", text([&a, &b]));
                reported += 1;
            }
        }
        assert!(reported >= if settings.is_auto() { 400 } else { 360 }, "{reported} of 400");
    }
}

#[test]
fn refined_rows_show_a_lone_indel_as_one_gap_and_no_mismatch() {
    let (mut rng, settings) = (Rng::with_seed(11), settings(None, Ends::Global));
    for length in (1..=12).cycle().take(1200) {
        let a = random_gene(&mut rng, 100);
        let b = with_indel(&mut rng, &a, length, 12);
        let (found, shifts) =
            with_report(&settings, [&a, &b], |report| (report.criteria(), report.events().len()));
        let expected = (1, a.len().min(b.len()), usize::from(length % 3 != 0));
        assert_eq!((found.gap_init, found.identity_nt, shifts), expected, "{}", text([&a, &b]));
    }
}

#[test]
fn an_unknown_base_beside_an_indel_does_not_split_it() {
    let mut rng = Rng::with_seed(12);
    for settings in PRESETS.map(|preset| settings(preset, Ends::Global)) {
        for start in 100..160 {
            let a = random_gene(&mut rng, 100);
            let b = [&a[..start], b"N", &a[start + 6..]].concat();
            let events = with_report(&settings, [&a, &b], |report| report.events());
            let indels: Vec<_> =
                events.iter().map(|event| (event.indel_sequence, event.indel_length)).collect();
            assert_eq!(indels, [(Some('b'), Some(5))], "{}", text([&a, &b]));
        }
    }
}
