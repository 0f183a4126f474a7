//! `fsepsa` aligns coding DNA with frameshift opening and extension penalties. See `docs/architecture.md`.

mod alignment;
mod analysis;
mod annotate;
mod changes;
mod cli;
mod engine;
mod input;
mod msa;
mod output;
mod pair;
mod run;
mod scan;
mod scoring;
mod seq;
#[cfg(test)]
mod testing;

fn main() -> std::process::ExitCode {
    cli::main()
}
