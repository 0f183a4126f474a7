//! `fsepsa` aligns coding DNA with frameshift opening and extension penalties. See `docs/architecture.md`.

mod alignment;
mod analysis;
mod call;
mod changes;
mod cli;
mod coord;
mod engine;
mod input;
mod map;
mod msa;
mod output;
mod pair;
mod run;
mod scoring;
mod seq;
#[cfg(test)]
mod testing;

fn main() -> std::process::ExitCode {
    cli::main()
}
