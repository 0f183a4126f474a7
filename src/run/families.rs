//! Runs `msa`: families in parallel, each read only when its turn comes.

use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use anyhow::{Context, Result, bail, ensure};

use super::inputs::ensure_distinct_ids;
use super::messages::Skipped;
use super::parallel::start_pool;
use super::runner::{Tasks, Worker};
use super::{Inputs, Runner, Shard};
use crate::input::{Lines, stem};
use crate::msa::Method;
use crate::output::families::{Aligned, Format};
use crate::output::{Destination, Part, input_among};
use crate::seq::Record;

/// Deep trees need deep recursion.
const STACK: usize = 64 << 20;

/// Where the alignments go.
pub enum Target {
    One(Destination),
    /// A file for each family.
    Folder(PathBuf),
}

/// A run whose tasks are families.
pub struct FamilyRun<'a> {
    pub method: &'a Method,
    pub inputs: &'a Inputs<'a>,
    pub runner: Runner<'a>,
    pub format: Format,
    pub color: bool,
}

/// The families of one shard, balanced by the sizes of their files.
pub fn share(paths: &[PathBuf], shard: Option<Shard>) -> Vec<PathBuf> {
    let size = |path: &PathBuf| 1 + path.metadata().map_or(0, |found| found.len());
    let mut is_own = shard.map(|shard| shard.filter(paths.iter().map(|path| u128::from(size(path))).sum()));
    paths.iter().filter(|path| is_own.as_mut().is_none_or(|is_own| is_own(size(path)))).cloned().collect()
}

fn name_of(path: &Path) -> String {
    stem(&Lines::name_of(path))
}

fn file_in(folder: &Path, family: &Path, format: Format) -> PathBuf {
    folder.join(format!("{}.{}", name_of(family), format.suffix()))
}

impl Target {
    /// Makes the folder, unless a family's file there would replace another's, or any input.
    pub fn folder(folder: &Path, families: &[PathBuf], format: Format, inputs: &[&Path]) -> Result<Target> {
        std::fs::create_dir_all(folder)
            .with_context(|| format!("cannot make the folder {}", folder.display()))?;
        let files: Vec<_> = families.iter().map(|family| file_in(folder, family, format)).collect();
        if let Some(file) = input_among(&Vec::from_iter(files.iter().map(PathBuf::as_path)), inputs) {
            bail!("cannot write to {}: it is also an input; choose another folder", file.display());
        }
        let mut owners = HashMap::new();
        for (file, family) in files.iter().zip(families) {
            if let Some(other) = owners.insert(file, family) {
                let [other, family, file] = [other, family, file].map(|path| path.display());
                bail!("{other} and {family} would both go to {file}; rename one");
            }
        }
        Ok(Target::Folder(folder.into()))
    }
}

impl FamilyRun<'_> {
    fn load(&self, path: &Path) -> Result<Vec<Arc<Record>>> {
        let (records, name) = (self.inputs.load_repeating(path)?, Lines::name_of(path));
        ensure!(!records.is_empty(), "{name} has no valid record");
        ensure_distinct_ids(&records)?;
        Ok(records)
    }

    fn align(&self, path: &Path, pool: &rayon::ThreadPool, part: &mut Part) -> Result<()> {
        let records = self.load(path)?;
        let (sequences, method): (Vec<_>, _) =
            (records.iter().map(|record| record.bases.as_slice()).collect(), self.method);
        let rows = pool.install(|| method.align(&sequences)).with_context(|| Lines::name_of(path))?;
        let aligned =
            Aligned { name: &name_of(path), records: &records, rows: &rows, code: self.method.code() };
        Ok(aligned.write(self.format, self.color, part)?)
    }

    pub fn write(&self, paths: &[PathBuf], target: Target) -> Result<()> {
        // The runner's threads only read and format. They hand each family to this pool, which they all share.
        let pool =
            &start_pool(rayon::ThreadPoolBuilder::new().num_threads(self.runner.threads).stack_size(STACK))?;
        let (header, may_skip) = (
            self.format.header(),
            self.inputs.skip_invalid && (paths.len() > 1 || matches!(target, Target::Folder(_))),
        );
        let (out, folder) = match target {
            Target::One(out) => (Some(out), None),
            Target::Folder(folder) => (None, Some(folder)),
        };
        let new_worker = || -> Worker<&PathBuf> {
            Box::new(|path, part| match (self.align(path, pool, part), &folder) {
                (Err(error), _) if may_skip => {
                    self.inputs.messages.skip(Skipped::Family, &format!("{error:#}"));
                    Ok(())
                }
                (Ok(()), Some(folder)) => {
                    part.files.push((file_in(folder, path, self.format), std::mem::take(&mut part.text)));
                    Ok(())
                }
                (outcome, _) => outcome,
            })
        };
        let tasks = Tasks {
            items: Box::new(paths.iter().map(Ok)),
            total: Some(paths.len()),
            plural: "families",
            work: |_| 1 << 32,
        };
        if let Some(out) = out {
            return self.runner.stream(tasks, &new_worker, header.to_owned().into(), out);
        }
        let remarks = self.runner.run(tasks, &new_worker, &mut |part| {
            part.files.into_iter().try_for_each(|(path, text)| {
                let mut out = Destination::open(Some(&path), &[])?;
                out.write(header).and_then(|()| out.write(&text)).and_then(|()| out.finish())
            })
        })?;
        self.runner.messages.conclude(remarks);
        Ok(())
    }
}
