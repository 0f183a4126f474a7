//! What the name of an output file says of its format.

use std::path::Path;

use clap::ValueEnum;

use super::compression::Compression;

pub const FASTA: &[&str] = &["fa", "fasta", "fna", "fas"];
pub const PROTEIN: &[&str] = &["faa", "fa", "fasta", "fas"];
pub const TABLE: &[&str] = &["tsv"];
pub const PHYLIP: &[&str] = &["phy", "phylip"];
pub const NEWICK: &[&str] = &["nwk", "newick", "tre", "tree"];

/// Other extensions that imply a specific format.
const TELLING: &str = "7z axt bam bed cram csv fastq fq gb gbk gff gff3 gtf htm html json jsonl lz4 maf nex nexus \
                       paf pdf png sam sto svg tar tgz vcf xls xlsx xml zip";

/// The extension in lower case, before that of any compression.
fn extension_of(path: &Path) -> Option<String> {
    let unpacked =
        if Compression::of_file(path).is_some() { path.with_extension("") } else { path.to_owned() };
    Some(unpacked.extension()?.to_str()?.to_ascii_lowercase())
}

/// A warning, if the file's extension implies a format and is not one of the `suitable` extensions of
/// `format`.
pub fn false_promise(path: &Path, format: &str, suitable: &[&str]) -> Option<String> {
    let extension = extension_of(path)?;
    let mut telling = TELLING.split(' ').chain([FASTA, PROTEIN, TABLE, PHYLIP, NEWICK].concat());
    (telling.any(|telling| telling == extension) && !suitable.contains(&&*extension)).then(|| {
        format!(
            "{} will hold {format}, although the extension .{extension} promises another format",
            path.display()
        )
    })
}

/// The values of a command's `--format`.
pub trait FileFormat: ValueEnum + Copy + 'static {
    /// The extensions that pick this format, and others that do not mislead.
    fn extensions(self) -> [&'static [&'static str]; 2];

    /// The name that `--format` takes.
    fn name(self) -> String {
        self.to_possible_value().map(|value| value.get_name().to_owned()).unwrap_or_default()
    }

    /// The format that the file's extension selects, if any.
    fn of_file(path: &Path) -> Option<Self> {
        let extension = extension_of(path)?;
        Self::value_variants().iter().copied().find(|format| format.extensions()[0].contains(&&*extension))
    }

    /// A format that a file's extension would suit, if any.
    fn suiting(path: &Path) -> Option<Self> {
        let extension = extension_of(path)?;
        let suits = |format: &Self| format.extensions()[1].contains(&&*extension);
        Self::of_file(path).or_else(|| Self::value_variants().iter().copied().find(suits))
    }

    /// A warning, if a file's extension promises another format.
    fn false_promise(self, path: &Path) -> Option<String> {
        false_promise(path, &format!("the format {}", self.name()), &self.extensions().concat())
    }
}
