//! dN and dS as the formats give them, with the notes that say what could not be counted.

use crate::analysis::{DnDs, Withheld};
use crate::output::field::OrDot;
use crate::output::{Counter, Level, Remarks, counted};
use crate::pair::{RateMethod, Report};

/// Shifted regions get a note if they hold more than one in this many of a pair's codons.
const NOTED_SHIFTED_ONE_IN: usize = 10;

static WITHHELD: Counter = Counter {
    level: Level::Note,
    message: |[pairs, unrelated, saturated, by_counting]| {
        (unrelated + saturated > 0).then(|| {
            format!(
                "no dS is given for {} of {}: {unrelated} aligned no better than chance, and {saturated} had \
                 saturated synonymous sites{}",
                unrelated + saturated,
                counted(pairs, "pair"),
                if by_counting > 0 { "; --dnds=ml can estimate a higher dS" } else { "" },
            )
        })
    },
};

static SHIFTED: Counter = Counter {
    level: Level::Note,
    message: |[pairs, shifted, all, _]| {
        Some(format!(
            "in {}, {shifted} of {all} aligned codons lie after a frameshift and were left out; \
             --restore-frame counts them in the frame of the unbroken sequence",
            counted(pairs, "pair")
        ))
    },
};

/// Notes a pair that loses many codons because `--restore-frame` was not given.
pub fn note_shifted_codons(report: &Report, remarks: &mut Remarks) {
    let shifted = report.optimum.shifted_codon_count();
    if shifted > 0 && !report.restores_frame() {
        let all = shifted + report.optimum.in_frame_codons().count();
        if NOTED_SHIFTED_ONE_IN * shifted > all {
            remarks.count(&SHIFTED, &[1, shifted, all]);
        }
    }
}

/// Estimates dN and dS, and notes what the estimate left out.
pub fn estimate(report: &Report, remarks: &mut Remarks) -> DnDs {
    let rates = DnDs::of(report);
    let is = |reason: Withheld| usize::from(rates.withheld == Some(reason));
    let by_counting = is(Withheld::Saturated) * usize::from(report.rate_method() == RateMethod::Counting);
    remarks.count(&WITHHELD, &[1, is(Withheld::Unrelated), is(Withheld::Saturated), by_counting]);
    if rates.withheld != Some(Withheld::Unrelated) {
        note_shifted_codons(report, remarks);
    }
    rates
}

/// dN, dS and their ratio in words.
pub fn describe(&DnDs { dn, ds, omega, codons, withheld }: &DnDs) -> String {
    let reason = match withheld {
        Some(Withheld::Unrelated) => " (the alignment is no better than chance)",
        Some(Withheld::Saturated) => " (the synonymous sites are saturated)",
        None => "",
    };
    let [dn, ds, omega] = [dn, ds, omega].map(OrDot);
    format!("dN {dn:.4}, dS {ds:.4}, omega {omega:.4}, over {}{reason}", counted(codons, "codon pair"))
}
