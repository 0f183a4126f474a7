//! Where the output goes. A regular file appears whole or not at all.

use std::collections::HashMap;
use std::fs::{self, OpenOptions};
use std::hash::{BuildHasher, RandomState};
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail};
use same_file::Handle;

use super::compression::{Compression, Encoder};
use super::spool::Spool;

enum Sink {
    Stream(Box<dyn Write>),
    File(Spool),
    Compressed(Box<dyn Encoder<Sink>>),
}

impl Write for Sink {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        match self {
            Sink::Stream(stream) => stream.write(bytes),
            Sink::File(file) => file.write(bytes),
            Sink::Compressed(encoder) => encoder.write(bytes),
        }
    }

    fn flush(&mut self) -> io::Result<()> {
        match self {
            Sink::Stream(stream) => stream.flush(),
            // No reader waits for a file, and each flush would make an archive larger.
            Sink::File(_) | Sink::Compressed(_) => Ok(()),
        }
    }
}

impl Sink {
    fn finish(self) -> io::Result<()> {
        match self {
            Sink::Stream(mut stream) => stream.flush(),
            Sink::File(file) => file.commit(),
            Sink::Compressed(encoder) => encoder.end()?.finish(),
        }
    }
}

/// Standard output or `--output`.
pub struct Destination {
    name: String,
    sink: BufWriter<Sink>,
}

impl Destination {
    /// Opens `path`, or standard output for none or `-`. It must not be one of the `inputs`.
    pub fn open(path: Option<&Path>, inputs: &[&Path]) -> Result<Destination> {
        let (name, sink) = match path.filter(|&path| path != Path::new("-")) {
            None => ("standard output".into(), Sink::Stream(Box::new(io::stdout()))),
            Some(path) => {
                let name = path.display().to_string();
                let sink = open_file(path, inputs).with_context(|| format!("cannot write to {name}"))?;
                match Compression::of_file(path) {
                    Some(compression) => (name, Sink::Compressed(compression.encoder(sink)?)),
                    None => (name, sink),
                }
            }
        };
        Ok(Destination { name, sink: BufWriter::with_capacity(1 << 16, sink) })
    }

    /// Runs `write` on the output, and then flushes the output.
    pub fn write_with(&mut self, write: impl FnOnce(&mut &mut dyn Write) -> io::Result<()>) -> Result<()> {
        let outcome = write(&mut (&mut self.sink as &mut dyn Write)).and_then(|()| self.sink.flush());
        outcome.with_context(|| format!("cannot write to {}", self.name))
    }

    /// Writes some text.
    pub fn write(&mut self, text: &str) -> Result<()> {
        self.write_with(|out| out.write_all(text.as_bytes()))
    }

    /// Puts the file in place. Without this, an old file stays as it was.
    pub fn finish(self) -> Result<()> {
        self.sink.into_parts().0.finish().with_context(|| format!("cannot write to {}", self.name))
    }
}

/// Finds an output that is also an input, even under another name or through a link.
pub fn input_among<'o>(outputs: &[&'o Path], inputs: &[&Path]) -> Option<&'o Path> {
    // A handle holds its file open, so only its hash is kept.
    let hasher = RandomState::new();
    let identity = |path: &Path| {
        // Opening a named pipe to compare it would block, or use it up.
        let handle = match path == Path::new("-") {
            true => Handle::stdin(),
            false => path.is_file().then(|| Handle::from_path(path))?,
        };
        Some(hasher.hash_one(handle.ok()?))
    };
    let existing: HashMap<_, _> = outputs.iter().filter_map(|&path| Some((identity(path)?, path))).collect();
    if existing.is_empty() {
        return None;
    }
    inputs.iter().find_map(|input| existing.get(&identity(input)?).copied())
}

fn open_file(path: &Path, inputs: &[&Path]) -> Result<Sink> {
    let existing = fs::metadata(path).ok();
    let last_part =
        path.as_os_str().as_encoded_bytes().rsplit(|&byte| std::path::is_separator(byte.into())).next();
    if matches!(last_part, Some(b"" | b"." | b"..")) || existing.as_ref().is_some_and(fs::Metadata::is_dir) {
        bail!("it names a folder; give the name of a file");
    }
    if input_among(&[path], inputs).is_some() {
        bail!("it is also an input; choose another name");
    }
    // These name a stream that is already open, even when that stream is a regular file.
    let is_descriptor =
        ["/dev/stdout", "/dev/stderr", "/dev/fd", "/proc"].iter().any(|start| path.starts_with(start));
    match existing {
        _ if path == Path::new("/dev/stdout") => Ok(Sink::Stream(Box::new(io::stdout()))),
        Some(found) if is_descriptor || !found.is_file() => {
            Ok(Sink::Stream(Box::new(OpenOptions::new().append(true).open(path)?)))
        }
        Some(found) if found.permissions().readonly() => bail!("the file is read-only"),
        _ => Ok(Sink::File(Spool::open(link_target(path))?)),
    }
}

/// The file that a chain of symbolic links leads to, whether or not it exists yet.
fn link_target(path: &Path) -> PathBuf {
    let follow = |link: &PathBuf| Some(link.parent()?.join(fs::read_link(link).ok()?));
    std::iter::successors(Some(path.to_owned()), follow).take(40).last().unwrap_or_default()
}
