//! Runs `msa`: families in parallel, each read only when its turn comes.

use std::collections::{HashMap, HashSet};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use anyhow::{Context, Result, bail, ensure};

use super::inputs::{ensure_distinct_ids, sighting};
use super::messages::Skipped;
use super::named_files::{NamedFile, name_of};
use super::old_alignment::OldAlignment;
use super::parallel::start_pool;
use super::runner::{Tasks, Worker};
use super::{Inputs, Runner};
use crate::input::Lines;
use crate::msa::{Given, Kind, Method, hint};
use crate::output::families::{Aligned, Format};
use crate::output::{Destination, Level, Part, input_among};
use crate::seq::Record;

/// The stack size of each thread, in bytes. A deep guide tree needs deep recursion.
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
    pub min_occupancy: Option<f64>,
    pub intact: Intact<'a>,
    /// The alignment of `--add`. It is empty without that option.
    pub old: OldAlignment,
}

/// The sequences that may get no frameshift.
#[derive(Clone, Copy)]
pub enum Intact<'a> {
    All,
    /// Every family must have these ids.
    Named(&'a [String]),
}

fn file_in(folder: &Path, family: &Path, format: Format) -> PathBuf {
    folder.join(format!("{}.{}", name_of(family), format.suffix()))
}

impl Target {
    /// Creates the folder. Fails if two families would get the same file, or if a file would replace an
    /// input.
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
                bail!("{other} and {family} would both go to {file}; rename one of the two files");
            }
        }
        Ok(Target::Folder(folder.into()))
    }
}

impl FamilyRun<'_> {
    /// The records of `--add`, followed by the family's records.
    fn load(&self, path: &Path) -> Result<Vec<Arc<Record>>> {
        let (records, name) = (self.inputs.load_repeating(path)?, Lines::name_of(path));
        ensure!(!records.is_empty(), "{name} has no valid record");
        ensure_distinct_ids(&records)?;
        let old: HashSet<_> = self.old.records.iter().map(|record| record.id()).collect();
        if let Some(record) = records.iter().find(|record| old.contains(record.id())) {
            bail!(
                "{}: the alignment has this id already; rename the new sequence, or leave it out",
                record.place()
            );
        }
        Ok([self.old.records.as_slice(), &records].concat())
    }

    fn given<'r>(&'r self, records: &'r [Arc<Record>]) -> Result<Vec<Given<'r>>> {
        let named = match self.intact {
            Intact::All => None,
            Intact::Named(ids) => Some(ids),
        };
        let new = || records[self.old.records.len()..].iter().map(Arc::as_ref);
        if let Some(id) = named.into_iter().flatten().find(|&id| new().all(|record| record.id() != id)) {
            bail!("--intact: no sequence of this family has the id {id}{}", sighting(id, new()));
        }
        let given = |(index, record): (usize, &'r Arc<Record>)| Given {
            bases: &record.bases,
            is_intact: named.is_none_or(|ids| ids.iter().any(|id| id == record.id())),
            old_row: self.old.rows.get(index).map(Vec::as_slice),
        };
        Ok(records.iter().enumerate().map(given).collect())
    }

    fn align(
        &self,
        NamedFile { path, name }: &NamedFile,
        pool: &rayon::ThreadPool,
        part: &mut Part,
    ) -> Result<()> {
        let (records, method, file) = (self.load(path)?, self.method, Lines::name_of(path));
        let rows = self.given(&records).and_then(|given| pool.install(|| method.align(&given)));
        let mut rows = rows.with_context(|| file.clone())?;
        for (row, record) in rows.iter_mut().zip(&records) {
            row.events.retain(|event| {
                event.kind != Kind::Stop || record.coding.recoded_at(event.position - 1).is_none()
            });
        }
        if let Some(hint) = hint(&rows, method) {
            part.remarks.say(Level::Hint, format!("{file}: {hint}"));
        }
        let mut aligned = Aligned::new(name, &records, &rows, method);
        if let Some(share) = self.min_occupancy {
            aligned.drop_sparse_columns(share, &mut part.remarks).with_context(|| file.clone())?;
        }
        Ok(aligned.write(self.format, self.color, part)?)
    }

    pub fn write(&self, families: &[NamedFile], target: Target) -> Result<()> {
        // The runner's threads only read and format. They hand each family to this pool, which they all share.
        let pool =
            &start_pool(rayon::ThreadPoolBuilder::new().num_threads(self.runner.threads).stack_size(STACK))?;
        let (header, may_skip) = (
            self.format.header(),
            self.inputs.skip_invalid && (families.len() > 1 || matches!(target, Target::Folder(_))),
        );
        let (out, folder) = match target {
            Target::One(out) => (Some(out), None),
            Target::Folder(folder) => (None, Some(folder)),
        };
        let new_worker = || -> Worker<&NamedFile> {
            Box::new(|family, part| match (self.align(family, pool, part), &folder) {
                (Err(error), _) if may_skip => {
                    self.inputs.messages.skip(Skipped::Family, &format!("{error:#}"));
                    Ok(())
                }
                (Ok(()), Some(folder)) => {
                    part.files
                        .push((file_in(folder, &family.path, self.format), std::mem::take(&mut part.text)));
                    Ok(())
                }
                (outcome, _) => outcome,
            })
        };
        let tasks = Tasks {
            items: Box::new(families.iter().map(Ok)),
            total: Some(families.len()),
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
