//! What is known of a coding sequence beyond its letters.

/// Where a record's letters come from.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Source {
    /// Nucleotides, with nothing said of them.
    Plain,
    /// A CDS feature, cut so that it starts with a whole codon.
    Annotation,
    /// Amino acids.
    Protein,
}

/// A place where the ribosome skips nucleotides, or reads some twice.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Slip {
    /// The nucleotides of the CDS before it.
    pub position: usize,
    /// How many more the genome has there.
    pub skipped: isize,
}

/// A place where two exons were joined.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Junction {
    /// The nucleotides of the CDS before it.
    pub position: usize,
    /// The first two and the last two nucleotides of the intron.
    pub sites: [[u8; 2]; 2],
    /// That of the intron.
    pub length: usize,
}

/// The gene that an annotated CDS is a transcript of.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct ParentGene {
    /// The sequence that it lies on. Genes on X and Y may have the same id.
    pub sequence: String,
    pub id: String,
    /// Whether the user chose the ids of the CDS, which then name the gene too.
    pub is_renamed: bool,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Coding {
    pub source: Source,
    /// The position of each codon that is read against the code, and its amino acid.
    pub recoded: Vec<(usize, u8)>,
    pub slips: Vec<Slip>,
    pub junctions: Vec<Junction>,
    pub gene: Option<ParentGene>,
}

impl Coding {
    pub const PLAIN: Coding = Coding {
        source: Source::Plain,
        recoded: Vec::new(),
        slips: Vec::new(),
        junctions: Vec::new(),
        gene: None,
    };

    /// The amino acid of the codon that starts here, if it is not the code's.
    pub fn recoded_at(&self, position: usize) -> Option<u8> {
        let index = self.recoded.binary_search_by_key(&position, |entry| entry.0).ok()?;
        Some(self.recoded[index].1)
    }
}
