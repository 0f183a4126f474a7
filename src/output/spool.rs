//! A regular file that appears whole or not at all, yet follows the rules of the shell's `>`.
//!
//! The text goes to an unnamed temporary file, which no signal can leave behind. At the end, that file takes
//! the target's name. If it cannot get the old file's owner, links and attributes, or the folder forbids
//! renaming, its text is copied into the old file instead.

use std::fs::{File, OpenOptions};
use std::io::{self, ErrorKind, Read, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};

use super::system;

pub struct Spool {
    file: File,
    target: PathBuf,
    /// The old file, which is open to prove that it may be written.
    old: Option<File>,
}

impl Spool {
    /// Fails now if the target could not be written later.
    pub fn open(target: PathBuf) -> io::Result<Spool> {
        let old = match OpenOptions::new().write(true).open(&target) {
            Err(error) if error.kind() == ErrorKind::NotFound => None,
            opened => Some(opened?),
        };
        let file = match tempfile::tempfile_in(folder_of(&target)) {
            Err(_) if old.is_some() => tempfile::tempfile()?,
            made => made?,
        };
        Ok(Spool { file, target, old })
    }

    /// Puts the text in place. Without this, an old file stays as it was.
    pub fn commit(mut self) -> io::Result<()> {
        let _held = system::HeldSignals::new();
        match (self.replace(), self.old.take()) {
            (Err(error), Some(old)) if error.kind() != ErrorKind::StorageFull => self.copy_into(old),
            (outcome, _) => outcome,
        }
    }

    fn replace(&mut self) -> io::Result<()> {
        let imitate = |new: &File| self.old.as_ref().map_or(Ok(()), |old| system::imitate(old, new));
        imitate(&self.file)?;
        let (mut names, folder) = (tempfile::Builder::new(), folder_of(&self.target));
        let names = names.prefix(".fsepsa");
        let named = match names.make_in(folder, |name| system::link(&self.file, name)) {
            Ok(linked) => self.file.sync_data().map(|()| linked.into_temp_path())?,
            // Some file systems, such as NFS, cannot give a name to an unnamed file.
            Err(_) => {
                let mut copy = names.make_in(folder, |name| File::create_new(name))?;
                imitate(copy.as_file())?;
                (&self.file).rewind()?;
                io::copy(&mut &self.file, copy.as_file_mut())?;
                copy.as_file().sync_data().map(|()| copy.into_temp_path())?
            }
        };
        Ok(named.persist(&self.target)?)
    }

    fn copy_into(&mut self, mut old: File) -> io::Result<()> {
        let (old_length, length) = (old.metadata()?.len(), self.file.metadata()?.len());
        // The part beyond the old end is written first, so that a full disk leaves the old text unharmed.
        for part in [old_length.min(length)..length, 0..old_length.min(length)] {
            self.file.seek(SeekFrom::Start(part.start))?;
            old.seek(SeekFrom::Start(part.start))?;
            if let Err(error) = io::copy(&mut (&self.file).take(part.end - part.start), &mut old) {
                return old.set_len(old_length).and(Err(error));
            }
        }
        old.set_len(length)?;
        old.sync_data()
    }
}

impl Write for Spool {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.file.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.file.flush()
    }
}

fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

#[cfg(test)]
mod tests {
    use std::fs;

    use super::*;

    /// As on NFS, the file has lost its name instead of never having had one.
    #[test]
    fn without_unnamed_files_nothing_but_the_target_ever_shows() {
        let folder = tempfile::tempdir().unwrap();
        let (target, names) = (folder.path().join("out"), || folder.path().read_dir().unwrap().count());
        for (text, names_before) in [("first", 0), ("2nd", 1)] {
            let unlinked = tempfile::NamedTempFile::new_in(folder.path()).unwrap().into_file();
            let mut spool = Spool { file: unlinked, ..Spool::open(target.clone()).unwrap() };
            spool.write_all(text.as_bytes()).unwrap();
            assert_eq!(names(), names_before);
            spool.commit().unwrap();
            assert_eq!((names(), fs::read_to_string(&target).unwrap().as_str()), (1, text));
        }
    }
}
