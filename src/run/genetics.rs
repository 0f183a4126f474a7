//! Chooses the run's genetic code from the input files, if `--code` is not given.

use std::path::{Path, PathBuf};
use std::sync::Mutex;

use anyhow::{Context, Result, bail};

use super::Messages;
use crate::input::{Lines, ReadOptions, Reader, codes_agree};
use crate::output::Level;
use crate::seq::GeneticCode;

/// Only this many files are opened to choose the code. Later files must have the same code.
const FILES_ASKED: usize = 2;

/// The files that were opened to learn the code, and are kept since a pipe can be read only once.
#[derive(Default)]
pub struct Genetics {
    opened: Mutex<Vec<(PathBuf, Result<Reader>)>>,
    /// The code that was chosen from the files. `None` if the user gave `--code`.
    table: Option<u8>,
}

impl Genetics {
    /// Returns the code of `--code`, or else the code of the first annotated file among the first paths, or
    /// else code 1.
    pub fn choose_code<'p>(
        given: Option<&GeneticCode>,
        paths: impl IntoIterator<Item = &'p PathBuf>,
        options: &ReadOptions,
        messages: &Messages,
    ) -> Result<(GeneticCode, Genetics)> {
        if let Some(code) = given {
            return Ok((code.clone(), Genetics::default()));
        }
        let mut opened = Vec::new();
        for path in paths.into_iter().take(FILES_ASKED) {
            opened.push((path.clone(), Lines::open(path).and_then(|lines| Reader::open(lines, options))));
            // Opening the next pipe could block, because its writer may wait until this pipe has been read.
            if !path.is_file() {
                break;
            }
        }
        let table = opened.iter().find_map(|(_, reader)| match reader {
            Ok(Reader::Genes(genes)) => Some(genes.table),
            _ => None,
        });
        let code = GeneticCode::new(table.unwrap_or(1)).context("the table was checked")?;
        if code.id != 1 {
            messages.tell(
                Level::Note,
                &format!(
                    "using genetic code {} ({}), as the annotation's transl_table says",
                    code.id, code.name
                ),
            );
        }
        let genetics = Genetics { opened: Mutex::new(opened), table: Some(code.id) };
        Ok((code, genetics))
    }

    /// Opens a file. Fails if the file's CDS have a different genetic code from the run.
    pub fn open(&self, path: &Path, options: &ReadOptions) -> Result<Reader> {
        let waiting = self.opened.lock().ok().and_then(|mut opened| {
            let index = opened.iter().position(|entry| entry.0 == path)?;
            Some(opened.remove(index).1)
        });
        let reader = waiting.unwrap_or_else(|| Reader::open(Lines::open(path)?, options))?;
        if let (Reader::Genes(genes), Some(run), file) = (&reader, self.table, Lines::name_of(path)) {
            let table = genes.table;
            if !codes_agree(table, run) {
                bail!(
                    "{file}: its transl_table is {table}, but this run uses genetic code {run}; run this \
                     file separately, or set one code for all files with --code"
                );
            }
        }
        Ok(reader)
    }
}
