//! The program as users run it.
//!
//! Some tests are ignored by default. They need the test corpus (in `../shared/data`,
//! or the folder that `FSEPSA_CORPUS` names) and outside programs, which `.ci/run` installs.

mod annotate;
mod annotate_real;
mod annotated;
mod biology;
mod commands;
mod corpus;
mod destination;
mod dnds;
mod documents;
mod evaluation;
mod faults;
mod files;
mod formats;
mod fsepsa_style;
mod genes;
mod harness;
mod ids;
mod msa;
mod msa_real;
mod one_account;
mod proteins;
mod readings;
mod related;
mod scan;
mod tools;
mod verdicts;
mod workflow;
