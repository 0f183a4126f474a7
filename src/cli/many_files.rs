//! The ways to name more files than a command line holds.

use std::path::PathBuf;

use anyhow::Result;
use clap::Args;

use crate::input::{Lines, files_in, read_file_list};
use crate::output::{Level, counted};
use crate::run::Messages;

#[derive(Args)]
pub struct FileList {
    /// Also read the files that are named in this file, one name on each line
    #[arg(long, value_name = "LIST")]
    pub files_from: Option<PathBuf>,
}

impl FileList {
    /// The files on the command line, followed by those of `--files-from`. A folder is replaced by its files.
    pub fn with(&self, given: &[PathBuf], messages: &Messages) -> Result<Vec<PathBuf>> {
        let listed = self.files_from.as_ref().map(|list| read_file_list(Lines::open(list)?)).transpose()?;
        let mut paths = Vec::new();
        for path in given.iter().cloned().chain(listed.unwrap_or_default()) {
            if !path.is_dir() {
                paths.push(path);
                continue;
            }
            let (files, others) = files_in(&path)?;
            if let Some(other) = others.first() {
                let (count, example) = (counted(others.len(), "name"), other.display());
                messages.tell(
                    Level::Warning,
                    &format!(
                        "passed over {count} in the folder without a FASTA or FASTQ extension, such as \
                         {example}"
                    ),
                );
            }
            paths.extend(files);
        }
        Ok(paths)
    }
}
