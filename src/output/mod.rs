//! Writes the results. Each format has its own file. `docs/formats.md` and each command's page specify the
//! formats.

pub mod agreement;
mod compression;
mod destination;
pub mod extensions;
pub mod families;
mod fasta;
mod field;
pub mod hits;
pub mod loci;
mod markup;
mod names;
pub mod newick;
pub mod pairs;
mod records;
mod remarks;
mod spool;
mod system;

pub use destination::{Destination, input_among};
pub use remarks::{Counter, Level, Remarks, counted};

/// Starts threads with the terminating signals blocked. Only the caller then receives those signals, and can
/// delay them while it writes a file.
pub fn without_signals<T>(start_threads: impl FnOnce() -> T) -> T {
    let _held = system::HeldSignals::new();
    start_threads()
}

/// The output for some consecutive pieces of work.
#[derive(Debug, Default)]
pub struct Part {
    /// Text that is ready to write.
    pub text: String,
    /// Numbers for the formats that need all results before they can write, such as a matrix.
    pub values: Vec<f64>,
    /// The dN and dS of each pair, for the page's histogram.
    pub rates: Vec<pairs::html::PairRates>,
    /// The indexes and the score of each pair that `--related` has found.
    pub hits: Vec<([usize; 2], i32)>,
    /// Whole files, for a run that writes many.
    pub files: Vec<(std::path::PathBuf, String)>,
    /// Text for the file of each gene, by the gene's number.
    pub by_gene: Vec<(usize, String)>,
    /// The messages to print when the run ends.
    pub remarks: Remarks,
}

impl Part {
    /// Adds the output of later work.
    pub fn append(&mut self, later: Part) {
        self.text += &later.text;
        self.values.extend(later.values);
        self.rates.extend(later.rates);
        self.hits.extend(later.hits);
        self.files.extend(later.files);
        self.by_gene.extend(later.by_gene);
        self.remarks.absorb(later.remarks);
    }

    /// Estimates the memory that this part holds, in bytes.
    pub fn bytes(&self) -> usize {
        let texts = self.files.iter().map(|file| &file.1).chain(self.by_gene.iter().map(|gene| &gene.1));
        texts.chain([&self.text]).map(String::capacity).sum::<usize>()
            + size_of_val(&self.values[..])
            + size_of_val(&self.rates[..])
            + size_of_val(&self.hits[..])
    }
}

impl From<String> for Part {
    fn from(text: String) -> Part {
        Part { text, ..Part::default() }
    }
}
