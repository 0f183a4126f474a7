//! The thresholds of seeding, chaining and selection. `align/costs.rs` has those of the gene model.
//!
//! Each says its unit, and where its value comes from. "Tuned" means on the genes of the benchmark genomes whose name has
//! an even CRC-32. A *score* is in the units of BLOSUM62, which are half bits.

/// What differs between searching reads and searching genomes.
#[derive(Clone, Copy)]
pub struct Preset {
    pub seeding: Seeding,
    /// The E-value of the weakest hit, for one query or one genome against all references.
    pub e_value: f64,
    /// The fraction of that hit's score that a chain needs in order to be aligned. Tuned.
    pub least_chain_share: f64,
    /// Whether a gene keeps its hit inside another gene of the same frame, as a peptide does in a polyprotein.
    pub keeps_nested_genes: bool,
}

/// `scan`: short queries, of which every one counts.
pub const READS: Preset =
    Preset { seeding: Seeding::Sensitive, e_value: 1e-4, least_chain_share: 0.4, keeps_nested_genes: false };
/// `annotate`: long sequences, in which chance matches cost most of the time.
pub const GENOMES: Preset =
    Preset { seeding: Seeding::Fast, e_value: 0.05, least_chain_share: 0.75, keeps_nested_genes: true };

/// `--related`: coding sequences against each other. Tuned on the yeast paralogs whose first gene has an even CRC-32.
pub const HOMOLOGS: Preset =
    Preset { seeding: Seeding::AllPairs, e_value: 1e-7, least_chain_share: 0.6, keeps_nested_genes: true };
/// In residues. Under [`HOMOLOGS`], fewer sequences are judged as if they were a small proteome, so that a pair needs
/// the same score in a family's file as in a genome's.
pub const SMALL_PROTEOME: usize = 3_000_000;

/// In nucleotides. Under [`READS`], a longer query is seeded as a genome is. It is the default of `--max-length`.
pub const LONGEST_READ: usize = 300_000;
/// In nucleotides. A genome's chains are judged as if it were this long, since its length is known only at its end.
pub const USUAL_GENOME: usize = 10_000_000;

// Seeding.

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Seeding {
    Sensitive,
    Fast,
    /// Every reference is wanted, however many others match better.
    AllPairs,
}

impl Seeding {
    /// The length of a k-mer, in amino acids. A longer k-mer is needed when the references have so many residues
    /// that each k-mer of the query would match several by chance.
    pub fn kmer_length(self, residues: usize) -> usize {
        match (self, residues) {
            (Seeding::Sensitive, ..=5_000) => 3,
            (Seeding::Sensitive, ..=2_000_000) | (Seeding::Fast, ..=50_000) | (Seeding::AllPairs, _) => 4,
            _ => 5,
        }
    }

    /// In codons of the query: how far apart the anchors lie that chance may give. This sets the weakest anchor.
    pub fn chance_spacing(self) -> f64 {
        match self {
            Seeding::Sensitive => 2.0,
            Seeding::AllPairs => 20.0,
            Seeding::Fast => 200.0,
        }
    }
}

/// The score that a seed needs with its flanks, 16 residues in all, wherever chance seeds are many. Tuned.
pub const LEAST_FLANKED_SCORE: i32 = 30;
/// A 5-mer that scores less against itself is made of the commonest amino acids, and is not indexed. Tuned.
pub const LEAST_KMER_SCORE: i32 = 25;
/// In nucleotides. A shorter reference has few k-mers, and keeps them all.
pub const SHORT_REFERENCE: usize = 300;
/// A k-mer is indexed at most so often in one reference. This bounds what a tandem repeat costs.
pub const MOST_OCCURRENCES: usize = 16;
/// How many of the references that match one ORF of the query are followed up.
#[derive(Clone, Copy)]
pub struct Breadth {
    /// The seeds that an ORF may look at for each of its k-mers, on average. The rarest k-mers come first.
    pub seeds_per_kmer: usize,
    /// A codon of the query gets anchors from so many references: those that share most k-mers with its ORF.
    pub references: usize,
    /// In k-mers. A reference that shares so few less than the best is kept too, since one changed residue costs a
    /// k-mer for each of a k-mer's residues.
    pub slack: u32,
}

pub const ALL_HITS: Breadth = Breadth { seeds_per_kmer: 48, references: 16, slack: 6 };
/// Where only a query's best hit is wanted. Tuned on the nifH reads.
pub const BEST_HIT: Breadth = Breadth { seeds_per_kmer: 8, references: 8, slack: 4 };
/// A codon of the query keeps so many anchors in one reference, which may have a repeated domain.
pub const ANCHORS_PER_REFERENCE: usize = 4;
/// The X-drop of ungapped extension, as a score. BLAST's is 16.
pub const X_DROP: i32 = 14;

// Chaining.

/// A codon of a reference is part of a repeat, such as an Alu, if it has this many times the anchors of that
/// reference's median codon, plus one. Tuned on a simulated mammal.
pub const REPEAT_DEPTH: usize = 16;
/// How many earlier anchors each anchor may be chained to. minimap2 uses 50.
pub const CHAIN_LOOKBACK: usize = 48;
/// The score from which a reference's best chain is surely a gene: that of some 60 well-conserved codons.
pub const CONFIDENT_CHAIN: i32 = 250;
/// The score that a gap or a frameshift costs, besides its length. It is BLAST's cost of a gap of one codon.
pub const GAP_COST: i32 = 12;
/// In nucleotides: the longest insertion that is bridged, with its duplicated target site. Most composite transposons
/// have under 10 kb.
pub const LONGEST_INSERTION: usize = 10_050;
/// In nucleotides: the longest intron, where neither the user, the references nor the genome tell.
pub const USUAL_MAX_INTRON: usize = 200_000;
/// The genetic codes of bacteria and archaea, whose genes have no introns.
pub const BACTERIAL_CODES: [u8; 3] = [4, 11, 25];

// Selection.

/// A secondary chain is aligned too if it fits its codons at least this fraction as well as the primary hit does.
pub const CLOSE_SECONDARY: f64 = 0.9;
/// Where only the best hit is wanted, a chain needs this fraction of the best chain's score. Tuned on the nifH reads.
pub const NEAR_BEST: f64 = 0.95;
/// How many secondary chains are aligned for one primary hit.
pub const MOST_SECONDARIES: usize = 2;
/// How often the waiting chains get a turn. A chain waits while a better chain at its place is being aligned.
pub const ROUNDS: usize = 4;
/// Two references that are identical over this fraction of the longer are alleles, and not two overlapping genes.
pub const ALLELE_OVERLAP: f64 = 0.9;
/// The score that a hit loses at most for one stretch that does not align: a gap and a frameshift under `distant`.
pub const WORST_LOSS: i32 = 26;
/// The score that a hit needs for each intron, since each gives chance more room. Tuned.
pub const SCORE_PER_INTRON: i32 = 15;
/// Above this amino-acid identity, low complexity cannot explain a hit.
pub const SURELY_RELATED: f64 = 0.9;

// The band in which a chain is aligned. All are tuned, and trade time for sensitivity.

/// In codons: how far an exon may reach beyond its anchor.
pub const BAND_MARGIN: usize = 16;
/// In codons: how far an anchor may run into an intron by chance.
pub const ANCHOR_OVERRUN: usize = 4;
/// For each unit of a chain's score, so many cells of a hole may be filled, up to a limit. This bounds what fragments
/// and chance cost.
pub const CELLS_PER_SCORE: usize = 1000;
pub const MOST_CELLS: usize = 400_000;
/// In nucleotides: a hole between two anchors is filled whole if it is at most this wide for each codon that it lacks.
pub const WIDTH_PER_CODON: usize = 100;
/// In nucleotides: beyond the outer anchors, an intron of up to four times the median is filled whole, up to this.
pub const LONGEST_FILLED_INTRON: usize = 3000;
/// In nucleotides: for each unit of a chain's score, its outer exons are sought this far away.
pub const REACH_PER_SCORE: usize = 250;
/// In nats: what a match in a hole needs, without introns and with them.
pub const WEAKEST_MATCH: [f64; 2] = [13.0, 10.0];
/// In nats. A part of an anchor is taken as it is if no stretch of it loses the first score, and if it lies behind
/// the second score on both sides.
pub const SURE_PART: [f64; 2] = [7.0, 12.0];
