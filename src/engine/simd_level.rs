//! Which vector instructions the kernel runs on.

#[cfg(any(target_arch = "x86_64", target_arch = "aarch64"))]
use fearless_simd::Level;

#[cfg(any(target_arch = "x86_64", target_arch = "aarch64"))]
use super::vector::Register32;
use super::vector::{Single, VectorJob};

/// An instruction set, with the proof that this processor has it.
#[derive(Debug, Clone, Copy)]
pub enum SimdLevel {
    /// One 64-bit lane, on any processor.
    Scalar,
    #[cfg(target_arch = "x86_64")]
    Avx2(fearless_simd::Avx2),
    #[cfg(target_arch = "x86_64")]
    Avx512(fearless_simd::Avx512),
    #[cfg(target_arch = "aarch64")]
    Neon(fearless_simd::Neon),
}

impl SimdLevel {
    /// The levels that this processor has, slowest first.
    pub fn available() -> Vec<SimdLevel> {
        let vector_levels: [Option<SimdLevel>; _] = [
            #[cfg(target_arch = "x86_64")]
            Level::new().as_avx2().map(SimdLevel::Avx2),
            #[cfg(target_arch = "x86_64")]
            Level::new().as_avx512().map(SimdLevel::Avx512),
            #[cfg(target_arch = "aarch64")]
            Level::new().as_neon().map(SimdLevel::Neon),
        ];
        [SimdLevel::Scalar].into_iter().chain(vector_levels.into_iter().flatten()).collect()
    }

    /// The fastest level that this processor has.
    pub fn best() -> SimdLevel {
        SimdLevel::available().pop().unwrap_or(SimdLevel::Scalar)
    }

    /// Does a job on lanes of at least 32 bits.
    pub fn run<J: VectorJob>(self, job: J) -> J::Output {
        match self {
            SimdLevel::Scalar => job.run_on::<Single>(()),
            #[cfg(target_arch = "x86_64")]
            SimdLevel::Avx2(token) => job.run_on::<Register32<_>>(token),
            #[cfg(target_arch = "x86_64")]
            SimdLevel::Avx512(token) => job.run_on::<Register32<_>>(token),
            #[cfg(target_arch = "aarch64")]
            SimdLevel::Neon(token) => job.run_on::<Register32<_>>(token),
        }
    }

    /// The name that `FSEPSA_SIMD` takes.
    pub fn name(self) -> &'static str {
        match self {
            SimdLevel::Scalar => "scalar",
            #[cfg(target_arch = "x86_64")]
            SimdLevel::Avx2(_) => "avx2",
            #[cfg(target_arch = "x86_64")]
            SimdLevel::Avx512(_) => "avx512",
            #[cfg(target_arch = "aarch64")]
            SimdLevel::Neon(_) => "neon",
        }
    }
}
