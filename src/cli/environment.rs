//! The environment variables. They change how fast a result comes, never the result.

use anyhow::Result;

use super::Usage;
use crate::engine::{Pruning, SimdLevel};

fn variable(name: &str) -> Option<String> {
    std::env::var_os(name)
        .map(|value| value.to_string_lossy().to_lowercase())
        .filter(|value| !value.is_empty())
}

/// The SIMD level that `FSEPSA_SIMD` forces, or else the best level of this processor.
pub fn simd_level() -> Result<SimdLevel> {
    let Some(wanted) = variable("FSEPSA_SIMD") else { return Ok(SimdLevel::best()) };
    let levels = SimdLevel::available();
    levels.iter().copied().find(|level| level.name() == wanted).ok_or_else(|| {
        let names: Vec<_> = levels.iter().map(|level| level.name()).collect();
        Usage(format!("FSEPSA_SIMD is {wanted}, but this processor has only: {}", names.join(", "))).into()
    })
}

/// Whether `FSEPSA_PRUNING` leaves pruning on.
pub fn pruning() -> Result<Pruning> {
    match variable("FSEPSA_PRUNING").as_deref() {
        None | Some("on") => Ok(Pruning::On),
        Some("off") => Ok(Pruning::Off),
        Some(other) => Err(Usage(format!("FSEPSA_PRUNING is {other}, but must be on or off")).into()),
    }
}

/// How many nucleotides of a genome are seeded at once. The default fits the CPU's cache, and `FSEPSA_WINDOW`
/// overrides it.
pub fn window() -> Result<usize> {
    let Some(text) = variable("FSEPSA_WINDOW") else { return Ok(1 << 18) };
    let length = text.parse().ok().filter(|length| (1..1 << 30).contains(length));
    length
        .ok_or_else(|| Usage(format!("FSEPSA_WINDOW is {text}, but must be a number of nucleotides")).into())
}
