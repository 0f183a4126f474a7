//! Files that are each one task, as a family or a genome is.

use std::collections::HashMap;
use std::path::{Path, PathBuf};

use super::Shard;
use crate::input::{Lines, stem};

/// A file, and what the output calls it.
pub struct NamedFile {
    pub path: PathBuf,
    pub name: String,
}

impl NamedFile {
    /// The file's size in bytes, plus 1 so that a pipe has a size too.
    pub fn size(&self) -> u64 {
        1 + self.path.metadata().map_or(0, |found| found.len())
    }
}

pub fn name_of(path: &Path) -> String {
    stem(&Lines::name_of(path))
}

/// The files of one shard, balanced by their sizes. Each is named by its stem, or by its path if another has that
/// stem too.
pub fn share(paths: &[PathBuf], shard: Option<Shard>) -> Vec<NamedFile> {
    let mut stems: HashMap<_, usize> = HashMap::new();
    paths.iter().for_each(|path| *stems.entry(name_of(path)).or_default() += 1);
    let named = |path: &PathBuf| {
        let name =
            Some(name_of(path)).filter(|stem| stems[stem] == 1).unwrap_or_else(|| Lines::name_of(path));
        NamedFile { path: path.clone(), name }
    };
    let mut files = Vec::from_iter(paths.iter().map(named));
    if let Some(shard) = shard {
        let mut is_own = shard.filter(files.iter().map(|file| u128::from(file.size())).sum());
        files.retain(|file| is_own(file.size()));
    }
    files
}
