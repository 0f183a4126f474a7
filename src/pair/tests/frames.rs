//! `--frame auto` and `--preset auto` choose from where the sequences match.

use bio::alphabets::dna::revcomp;
use fastrand::Rng;

use super::{PRESETS, for_fragments, settings, text, with_report};
use crate::pair::preset_choice;
use crate::scoring::{Ends, Preset};
use crate::seq::Strand;
use crate::testing::{diverged, random_bases, random_gene};

/// The gene between random flanks, and its frame there.
fn flanked(rng: &mut Rng, gene: &[u8]) -> (Vec<u8>, usize) {
    let lengths = [rng.usize(20..300), rng.usize(20..300)];
    let [before, after] = lengths.map(|length| random_bases(rng, b"AAACCGGTTT", length));
    ([&before, gene, &after].concat(), 1 + before.len() % 3)
}

#[test]
fn a_gene_is_in_frame_with_its_mrna_on_either_side_and_strand() {
    let mut rng = Rng::with_seed(13);
    for settings in PRESETS.map(for_fragments) {
        for _ in 0..40 {
            let gene = random_gene(&mut rng, 80);
            let (mrna, frame) = flanked(&mut rng, &gene);
            let cases = [
                ([&gene[..], &mrna], [1, frame], Strand::Forward),
                ([&mrna, &gene], [frame, 1], Strand::Forward),
                ([&gene, &revcomp(&mrna)], [1, frame], Strand::Reverse),
            ];
            for (bases, frames, strand) in cases {
                with_report(&settings, bases, |report| {
                    let cds = report.optimum.cds;
                    assert_eq!(
                        (cds.map(|cds| cds.frame), cds[1].strand),
                        (frames, strand),
                        "{}",
                        text(bases)
                    );
                    assert_eq!((report.events().len(), report.criteria().identity_nt), (0, gene.len()));
                });
            }
        }
    }
}

#[test]
fn flanks_on_both_sequences_seldom_invent_a_frameshift() {
    let mut rng = Rng::with_seed(14);
    for settings in [Some(Preset::Paper), None].map(for_fragments) {
        let mut is_wrong = |divergence: f64| {
            let gene = random_gene(&mut rng, 200);
            let ortholog = diverged(&mut rng, &gene, divergence);
            let [(a, frame_a), (b, frame_b)] = [&gene, &ortholog].map(|gene| flanked(&mut rng, gene));
            with_report(&settings, [&a, &b], |report| {
                report.optimum.cds.map(|cds| cds.frame) != [frame_a, frame_b] || !report.events().is_empty()
            })
        };
        let wrong = [0.02, 0.07, 0.2, 0.3]
            .into_iter()
            .cycle()
            .take(600)
            .filter(|&divergence| is_wrong(divergence))
            .count();
        assert!(wrong < 6, "{wrong} of 600");
    }
}

#[test]
fn an_early_deletion_is_not_taken_for_another_frame() {
    let mut rng = Rng::with_seed(15);
    for settings in PRESETS.map(for_fragments) {
        for lost in (15..45).cycle().take(120) {
            let gene = random_gene(&mut rng, 150);
            // Without its stop codon, A is not an intact gene, so its frame must be searched for.
            let a = &gene[..gene.len() - 3 * rng.usize(..2)];
            let b = [&a[..lost], &a[lost + 1..]].concat();
            with_report(&settings, [a, &b], |report| {
                let shifts: Vec<_> =
                    report.events().iter().map(|event| (event.shift, event.indel_length.is_some())).collect();
                assert_eq!(
                    (report.optimum.cds.map(|cds| cds.frame), shifts),
                    ([1, 1], vec![(-1, true)]),
                    "{}",
                    text([a, &b])
                );
            });
        }
    }
}

#[test]
fn the_preset_follows_the_identity_whichever_comes_first() {
    let (mut rng, settings) = (Rng::with_seed(16), settings(None, Ends::Global));
    let gene = random_gene(&mut rng, 400);
    let [near, far] = [0.01, 0.15].map(|divergence| diverged(&mut rng, &gene, divergence));
    let other_exon = [&near[..300], &random_gene(&mut rng, 60), &near[600..]].concat();
    let unrelated = random_gene(&mut rng, 400);
    for (other, expected) in [
        (&near, Preset::Close),
        (&other_exon, Preset::Close),
        (&far, Preset::Distant),
        (&unrelated, Preset::Distant),
    ] {
        for bases in [[&gene[..], other], [other, &gene]] {
            assert_eq!(with_report(&settings, bases, |report| report.preset), Some(expected));
        }
    }
    let for_family = |members: [&[u8]; 3]| preset_choice::for_family(members.into_iter(), false);
    assert_eq!(for_family([&other_exon, &gene, &near]), Preset::Close);
    assert_eq!(for_family([&gene, &near, &far]), Preset::Distant);
}
