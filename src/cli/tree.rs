//! `fsepsa tree`

use std::path::PathBuf;

use anyhow::{Result, bail};
use clap::Args;

use super::session::AlignerOptions;
use crate::analysis::Clustering;
use crate::output::extensions::NEWICK;
use crate::run::Family;

const EXAMPLES: &str = "\
Examples:
  # Cluster a family by neighbour joining
  fsepsa tree family.fa --clustering nj > family.nwk";

/// Cluster a gene family by similarity, and write a Newick tree (not a phylogeny)
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct Tree {
    /// A file of coding sequences. Use - for standard input
    family: PathBuf,
    /// The clustering method: upgma (average linkage) or nj (neighbour joining)
    #[arg(long, value_name = "NAME", default_value = "upgma")]
    clustering: Clustering,
    #[command(flatten)]
    aligner: AlignerOptions,
}

impl Tree {
    pub fn run(self) -> Result<()> {
        let mut session = self.aligner.session()?;
        session.run.files.check_name("a Newick tree", NEWICK, &session.messages);
        let (inputs, run, out) = session.start(std::slice::from_ref(&self.family), &None)?;
        let family = Family::load(&inputs, &self.family)?;
        if let Some(lack) = family.lack_of_pairs() {
            bail!(lack);
        }
        run.write_tree(&family, self.clustering, out)
    }
}
