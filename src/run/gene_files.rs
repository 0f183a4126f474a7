//! `annotate --output-dir`: a file for each gene, with its sequence from every genome.

use std::collections::HashSet;
use std::fs::{self, OpenOptions};
use std::io::Write;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail};
use tempfile::TempDir;

use crate::map::References;
use crate::output::input_among;

/// This many bytes are buffered before they are appended to the files.
const HELD: usize = 1 << 24;
/// The longest file name, in bytes. File systems allow 255.
const LONGEST_NAME: usize = 200;

/// The files grow in a hidden folder, and move to their places when the run has succeeded.
pub struct GeneFiles {
    paths: Vec<PathBuf>,
    drafts: TempDir,
    held: Vec<String>,
    held_bytes: usize,
}

impl GeneFiles {
    /// Creates the folder. Fails if a gene's file would replace an input.
    pub fn new(
        folder: &Path,
        references: &References,
        extension: &str,
        inputs: &[&Path],
    ) -> Result<GeneFiles> {
        let cannot = || format!("cannot write to the folder {}", folder.display());
        fs::create_dir_all(folder).with_context(cannot)?;
        // Some file systems ignore case, so names are compared in lower case.
        let mut taken = HashSet::new();
        let path_of = |id: &str| {
            let safe = id.chars().map(|letter| {
                if letter.is_ascii_alphanumeric() || "-_.".contains(letter) { letter } else { '_' }
            });
            let stem = String::from_iter(safe.take(LONGEST_NAME)).trim_start_matches(['.', '-']).to_owned();
            let mut names = (1..).map(|number| {
                if number == 1 && !stem.is_empty() { stem.clone() } else { format!("{stem}_{number}") }
            });
            let name = names.find(|name| taken.insert(name.to_lowercase())).expect("some number is free");
            folder.join(format!("{name}.{extension}"))
        };
        let paths = Vec::from_iter(references.genes.iter().map(|gene| gene.id.as_str()).map(path_of));
        if let Some(file) = input_among(&Vec::from_iter(paths.iter().map(PathBuf::as_path)), inputs) {
            bail!("cannot write to {}: it is also an input; choose another folder", file.display());
        }
        let drafts = tempfile::Builder::new().prefix(".fsepsa").tempdir_in(folder).with_context(cannot)?;
        Ok(GeneFiles { held: vec![String::new(); paths.len()], paths, drafts, held_bytes: 0 })
    }

    fn draft(&self, gene: usize) -> PathBuf {
        self.drafts.path().join(gene.to_string())
    }

    pub fn add(&mut self, gene: usize, text: &str) -> Result<()> {
        self.held[gene] += text;
        self.held_bytes += text.len();
        if self.held_bytes > HELD { self.flush() } else { Ok(()) }
    }

    fn flush(&mut self) -> Result<()> {
        for gene in 0..self.held.len() {
            let text = std::mem::take(&mut self.held[gene]);
            if !text.is_empty() {
                let file = OpenOptions::new().create(true).append(true).open(self.draft(gene));
                file.and_then(|mut file| file.write_all(text.as_bytes()))
                    .with_context(|| format!("cannot write {}", self.paths[gene].display()))?;
            }
        }
        self.held_bytes = 0;
        Ok(())
    }

    /// Moves the files into the folder. Returns the number of genes that have no file, because no genome gave
    /// a sequence.
    pub fn finish(mut self) -> Result<usize> {
        self.flush()?;
        let (written, empty): (Vec<_>, Vec<_>) =
            (0..self.paths.len()).partition(|&gene| self.draft(gene).exists());
        for gene in written {
            fs::rename(self.draft(gene), &self.paths[gene])
                .with_context(|| format!("cannot write {}", self.paths[gene].display()))?;
        }
        Ok(empty.len())
    }
}
