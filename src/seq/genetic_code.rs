//! NCBI's genetic codes.

use super::TripletTable;
use super::nucleotide::{readings, spelled, triplet_at, triplet_index};

/// The translation of a stop codon.
pub const STOP: u8 = b'*';
/// The translation of a codon whose readings disagree.
pub const UNKNOWN: u8 = b'X';

/// Code 1, with each position running over T, C, A, G.
const STANDARD: &[u8; 64] = b"FFLLSSSSYY**CC*WLLLLPPPPHHQQRRRRIIIMTTTTNNKKSSRRVVVVAAAADDEEGGGG";

/// Each code's number, name, departures from code 1, and start codons besides ATG. In codes 27, 28 and 31 a
/// codon that is a stop only at the end of a gene reads as its amino acid.
const CODES: &[(u8, &str, &str, &str)] = &[
    (1, "Standard", "", "TTG CTG"),
    (2, "Vertebrate Mitochondrial", "TGA=W ATA=M AGA=* AGG=*", "ATT ATC ATA GTG"),
    (3, "Yeast Mitochondrial", "TGA=W CTT=T CTC=T CTA=T CTG=T ATA=M", "ATA GTG"),
    (4, "Mold Mitochondrial", "TGA=W", "TTA TTG CTG ATT ATC ATA GTG"),
    (5, "Invertebrate Mitochondrial", "TGA=W ATA=M AGA=S AGG=S", "TTG ATT ATC ATA GTG"),
    (6, "Ciliate Nuclear", "TAA=Q TAG=Q", ""),
    (9, "Echinoderm Mitochondrial", "TGA=W AAA=N AGA=S AGG=S", "GTG"),
    (10, "Euplotid Nuclear", "TGA=C", ""),
    (11, "Bacterial", "", "TTG CTG ATT ATC ATA GTG"),
    (12, "Alternative Yeast Nuclear", "CTG=S", "CTG"),
    (13, "Ascidian Mitochondrial", "TGA=W ATA=M AGA=G AGG=G", "TTG ATA GTG"),
    (14, "Alternative Flatworm Mitochondrial", "TAA=Y TGA=W AAA=N AGA=S AGG=S", ""),
    (15, "Blepharisma Macronuclear", "TAG=Q", ""),
    (16, "Chlorophycean Mitochondrial", "TAG=L", ""),
    (21, "Trematode Mitochondrial", "TGA=W ATA=M AAA=N AGA=S AGG=S", "GTG"),
    (22, "Scenedesmus obliquus Mitochondrial", "TCA=* TAG=L", ""),
    (23, "Thraustochytrium Mitochondrial", "TTA=*", "ATT GTG"),
    (24, "Pterobranchia Mitochondrial", "TGA=W AGA=S AGG=K", "TTG CTG GTG"),
    (25, "Candidate Division SR1", "TGA=G", "TTG GTG"),
    (26, "Pachysolen tannophilus Nuclear", "CTG=A", "CTG"),
    (27, "Karyorelict Nuclear", "TAA=Q TAG=Q TGA=W", ""),
    (28, "Condylostoma Nuclear", "TAA=Q TAG=Q TGA=W", ""),
    (29, "Mesodinium Nuclear", "TAA=Y TAG=Y", ""),
    (30, "Peritrich Nuclear", "TAA=E TAG=E", ""),
    (31, "Blastocrithidia Nuclear", "TAA=E TAG=E TGA=W", ""),
    (32, "Balanophoraceae Plastid", "TAG=W", "TTG CTG ATT ATC ATA GTG"),
    (33, "Cephalodiscidae Mitochondrial", "TAA=Y TGA=W AGA=S AGG=K", "TTG CTG GTG"),
];

/// A translation table over triplets of IUPAC letters.
#[derive(Debug, Clone)]
pub struct GeneticCode {
    /// NCBI's number for the code.
    pub id: u8,
    /// NCBI's name for the code.
    pub name: &'static str,
    amino_acids: TripletTable,
    other_starts: &'static str,
    /// Whether it is for references that are proteins; see [`GeneticCode::with_residues`].
    pub has_residues: bool,
}

/// Whether some genes start as those of bacteria do. About a tenth of bacterial genes start with GTG or TTG, and
/// almost no nuclear gene of a eukaryote does.
pub fn have_bacterial_starts<'a>(genes: impl Iterator<Item = &'a [u8]>) -> bool {
    let whole = genes.filter(|bases| {
        bases.len() % 3 == 0 && [b"TAA", b"TAG", b"TGA"].iter().any(|stop| bases.ends_with(*stop))
    });
    let mut counts = [0; 3];
    whole.for_each(|bases| match &bases[..3] {
        b"ATG" => counts[0] += 1,
        b"GTG" | b"TTG" => counts[1] += 1,
        _ => counts[2] += 1,
    });
    // Genes that lack their start begin with any codon, so these two must stand out from the other 58.
    let [usual, bacterial, other] = counts;
    bacterial >= 2 && 30 * bacterial >= usual && bacterial > other
}

impl Default for GeneticCode {
    fn default() -> Self {
        GeneticCode::new(1).expect("the standard code is listed")
    }
}

impl GeneticCode {
    /// The numbers of all codes.
    pub fn ids() -> impl Iterator<Item = u8> {
        CODES.iter().map(|code| code.0)
    }

    /// The code with NCBI's number `id`.
    pub fn new(id: u8) -> Option<Self> {
        let &(id, name, departures, other_starts) = CODES.iter().find(|code| code.0 == id)?;
        let mut amino_acids = Box::new([UNKNOWN; 4096]);
        for (codon, &amino_acid) in STANDARD.iter().enumerate() {
            amino_acids[256 << (codon >> 4) | 16 << (codon >> 2 & 3) | 1 << (codon & 3)] = amino_acid;
        }
        for departure in departures.split_whitespace().map(str::as_bytes) {
            amino_acids[triplet_index(departure)] = departure[4];
        }
        // An ambiguous letter splits into one base and the rest, which both have lower indices.
        for index in 0..4096_usize {
            let mut sets = [0xf00, 0x0f0, 0x00f].map(|position| index & position).into_iter();
            if let Some(set) = sets.find(|set| set.count_ones() > 1) {
                let one_base = 1 << set.trailing_zeros();
                let readings = [index ^ one_base, index ^ set ^ one_base].map(|part| amino_acids[part]);
                if readings[0] == readings[1] {
                    amino_acids[index] = readings[0];
                }
            }
        }
        Some(GeneticCode {
            id,
            name,
            amino_acids: TripletTable::new(amino_acids),
            other_starts,
            has_residues: false,
        })
    }

    /// A triplet that stands for every codon of an amino acid, or of the two that B, J and Z stand for.
    pub fn any_codon_of(&self, residue: u8) -> [u8; 3] {
        let meant: &[u8] = match residue {
            b'B' => b"DN",
            b'J' => b"IL",
            b'Z' => b"EQ",
            _ => &[residue],
        };
        let codons = (0..64).map(spelled).filter(|codon| meant.contains(&self.translate(codon)));
        codons.map(|codon| triplet_index(&codon)).reduce(|all, index| all | index).map_or(*b"NNN", triplet_at)
    }

    /// The code in which each such triplet is its amino acid. That of leucine, say, takes in other codons too.
    pub fn with_residues(&self) -> GeneticCode {
        let mut amino_acids = Box::new(std::array::from_fn(|index| self.translate(&triplet_at(index))));
        for &residue in STANDARD.iter().filter(|&&residue| residue != STOP) {
            amino_acids[triplet_index(&self.any_codon_of(residue))] = residue;
        }
        GeneticCode { amino_acids: TripletTable::new(amino_acids), has_residues: true, ..*self }
    }

    /// The amino acid on which all readings of the triplet agree, or [`UNKNOWN`].
    pub fn translate(&self, triplet: &[u8]) -> u8 {
        self.amino_acids.get(triplet)
    }

    /// What a triplet means as the last codon of a gene. Under codes 27, 28 and 31, a codon may be an amino acid
    /// inside a gene and a stop at its end.
    pub fn translate_last(&self, triplet: &[u8]) -> u8 {
        match (self.id, &triplet[..3]) {
            (27 | 28, b"TGA") | (28 | 31, b"TAA" | b"TAG") => STOP,
            _ => self.translate(triplet),
        }
    }

    /// Whether every reading of the triplet is a start codon.
    pub fn is_start(&self, triplet: &[u8; 3]) -> bool {
        let starts = || self.other_starts.split(' ').chain(["ATG"]).map(str::as_bytes);
        readings(*triplet).map(spelled).all(|codon| starts().any(|start| start == codon))
    }

    /// The amino acid of the triplet that starts at each position. It is the quick way for a long sequence.
    pub fn translate_every_frame(&self, bases: &[u8]) -> Vec<u8> {
        self.amino_acids.at_each_position(bases, UNKNOWN)
    }

    /// The amino acids of consecutive triplets.
    pub fn translate_all<'a>(&'a self, bases: &'a [u8]) -> impl Iterator<Item = u8> + 'a {
        bases.chunks_exact(3).map(|codon| self.translate(codon))
    }

    /// The offsets of the stop codons among consecutive triplets.
    pub fn stops(&self, bases: &[u8]) -> impl Iterator<Item = usize> + use<> {
        let amino_acids = self.translate_every_frame(bases);
        (0..bases.len()).step_by(3).filter(move |&offset| amino_acids[offset] == STOP)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn protein(id: u8, bases: &str) -> String {
        GeneticCode::new(id).unwrap().translate_all(bases.as_bytes()).map(char::from).collect()
    }

    #[test]
    fn a_codon_translates_when_its_readings_agree() {
        assert_eq!(protein(1, "ATGGCNAARAANYTRTRAMGRNNNATH"), "MAKXL*RXI");
    }

    #[test]
    fn departures_reach_ambiguous_codons() {
        assert_eq!(protein(1, "TGAAGAATRTGR"), "*RXX");
        assert_eq!(protein(2, "TGAAGAATRTGR"), "W*MW");
    }

    #[test]
    fn retired_numbers_are_no_codes() {
        assert!([0, 7, 8, 17, 34].into_iter().all(|id| GeneticCode::new(id).is_none()));
    }
}
