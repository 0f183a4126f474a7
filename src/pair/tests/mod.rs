//! What a biologist would conclude, against mutations planted in seeded random genes.

mod frames;
mod indels;
mod refinement;
mod stops;

use super::{Aligner, Costing, Frame, Method, Report, Settings};
use crate::engine::{Goal, Pruning, SimdLevel, Weights};
use crate::scoring::{Ends, Preset, Scheme};
use crate::testing::{paper_scheme, record};

/// The fixed presets, and `auto`.
const PRESETS: [Option<Preset>; 4] = [Some(Preset::Paper), Some(Preset::Close), Some(Preset::Distant), None];

fn settings(preset: Option<Preset>, ends: Ends) -> Settings {
    let weights = |preset: Preset| Weights::new(Scheme { costs: preset.costs(), ends, ..paper_scheme() });
    let costing = match preset {
        Some(preset) => Costing::Fixed(Box::new(weights(preset))),
        None => Costing::Auto(Box::new([Preset::Close, Preset::Distant].map(weights))),
    };
    Settings {
        refines: preset.is_none(),
        ..Settings::new(costing, Method::Exact(SimdLevel::best(), Pruning::On))
    }
}

/// Free ends, any frame and either strand.
fn for_fragments(preset: Option<Preset>) -> Settings {
    Settings { frames: [Frame::Auto; 2], both_strands: true, ..settings(preset, Ends::Free) }
}

fn with_report<T>(settings: &Settings, [a, b]: [&[u8]; 2], read: impl FnOnce(&Report) -> T) -> T {
    Aligner::new(settings, None)
        .report([&record("a", a), &record("b", b)], Goal::Path, read)
        .unwrap()
        .unwrap()
}

fn text(bases: [&[u8]; 2]) -> String {
    format!(">a\n{}\n>b\n{}", String::from_utf8_lossy(bases[0]), String::from_utf8_lossy(bases[1]))
}
