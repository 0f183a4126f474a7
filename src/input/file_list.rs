//! Many files at once: a folder, or a list of names.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};

use super::Lines;
use super::ids::COMPRESSED;

const SEQUENCE_EXTENSIONS: [&str; 10] =
    ["fa", "fasta", "fna", "fas", "fsa", "mfa", "ffn", "cds", "fq", "fastq"];
const ANNOTATION_EXTENSIONS: [&str; 8] = ["gb", "gbk", "gbff", "genbank", "embl", "gff", "gff3", "gtf"];
const INDEX_EXTENSIONS: [&str; 2] = ["fai", "gzi"];

/// Returns a folder's sequence files, sorted by name, and the entries that were passed over. Hidden files and
/// indexes are in neither list. Annotated files are used only if the folder has no FASTA, because FASTA
/// beside them usually holds the same sequences.
pub fn files_in(folder: &Path) -> Result<(Vec<PathBuf>, Vec<PathBuf>)> {
    let name = Lines::name_of(folder);
    let entries = folder.read_dir().and_then(|entries| entries.map(|entry| Ok(entry?.path())).collect());
    let mut paths: Vec<PathBuf> = entries.with_context(|| format!("cannot read {name}"))?;
    paths.sort();
    let (mut files, mut annotated, mut others) = (Vec::new(), Vec::new(), Vec::new());
    for path in paths {
        let file_name = path.file_name().unwrap_or_default().to_string_lossy().to_lowercase();
        let mut extensions = file_name.rsplit('.').take(file_name.matches('.').count());
        match extensions.find(|extension| !COMPRESSED.contains(extension) && *extension != "txt") {
            _ if file_name.starts_with('.') => {}
            Some(extension) if INDEX_EXTENSIONS.contains(&extension) => {}
            Some(extension) if SEQUENCE_EXTENSIONS.contains(&extension) && !path.is_dir() => files.push(path),
            Some(extension) if ANNOTATION_EXTENSIONS.contains(&extension) && !path.is_dir() => {
                annotated.push(path)
            }
            _ => others.push(path),
        }
    }
    if files.is_empty() { &mut files } else { &mut others }.append(&mut annotated);
    ensure!(
        !files.is_empty(),
        "the folder {name} has no file that ends in .{}",
        [&SEQUENCE_EXTENSIONS[..], &ANNOTATION_EXTENSIONS].concat().join(", .")
    );
    Ok((files, others))
}

/// Reads one file name from each line. A line that starts with `#` is a comment, unless a file has that name.
pub fn read_file_list(mut lines: Lines) -> Result<Vec<PathBuf>> {
    let mut paths = Vec::new();
    while let Some(line) = lines.next_text()? {
        ensure!(
            !line.starts_with('>') || Path::new(&line).exists(),
            "{}: this is FASTA, not a list of files; give it as an argument, without --files-from",
            lines.place()
        );
        // Windows copies a path with quotes around it.
        let unquoted = line.strip_prefix('"').and_then(|rest| rest.strip_suffix('"'));
        let path = PathBuf::from(unquoted.unwrap_or(&line));
        if !line.starts_with('#') || path.exists() {
            paths.push(path);
        }
    }
    ensure!(!paths.is_empty(), "{}: the list names no file", lines.name);
    Ok(paths)
}
