//! IUPAC nucleotide letters. Past the reader, every letter is upper case and U is T.

/// The gap in an aligned row.
pub const GAP: u8 = b'-';

/// The IUPAC letter for each set of bases, indexed by the set's bits. T is bit 0, then come C, A and G, as in NCBI's
/// code tables.
pub const LETTER_OF_SET: &[u8; 16] = b"-TCYAWMHGKSBRDVN";

const SET_OF_LETTER: [u8; 256] = {
    let mut sets = [0; 256];
    let mut set = 1;
    while set < 16 {
        sets[LETTER_OF_SET[set] as usize] = set as u8;
        set += 1;
    }
    sets
};

/// The bases that a letter may stand for, as four bits; 0 if it is no nucleotide.
pub const fn base_set(letter: u8) -> u8 {
    SET_OF_LETTER[letter as usize]
}

/// The base sets of three letters, as an index below 4096.
pub fn triplet_index(triplet: &[u8]) -> usize {
    let set = |position: usize| usize::from(base_set(triplet[position]) & 15);
    set(0) << 8 | set(1) << 4 | set(2)
}

/// The three letters that [`triplet_index`] maps to `index`.
pub fn triplet_at(index: usize) -> [u8; 3] {
    [8, 4, 0].map(|shift| LETTER_OF_SET[index >> shift & 15])
}

/// The three bases of the codon with this number, from 0 (TTT) to 63 (GGG).
pub fn spelled(number: usize) -> [u8; 3] {
    [4, 2, 0].map(|shift| b"TCAG"[number >> shift & 3])
}

/// The numbers of the codons that a triplet may stand for.
pub fn readings([first, second, third]: [u8; 3]) -> impl Iterator<Item = usize> + Clone {
    let bases = |letter: u8| (0..4).filter(move |base| base_set(letter) >> base & 1 == 1);
    bases(first)
        .flat_map(move |x| bases(second).flat_map(move |y| bases(third).map(move |z| 16 * x + 4 * y + z)))
}

/// Whether the letter names one base.
pub fn is_definite(letter: u8) -> bool {
    // Without short circuits, loops over this vectorise.
    (letter == b'A') | (letter == b'C') | (letter == b'G') | (letter == b'T')
}

/// Whether two letters are known to be the same base.
pub fn matches(x: u8, y: u8) -> bool {
    (x == y) & is_definite(x)
}

/// Whether two letters are two different single bases. An ambiguous letter neither matches nor differs.
pub fn differs(x: u8, y: u8) -> bool {
    (x != y) & is_definite(x) & is_definite(y)
}

/// The five classes of letter that scoring tells apart. N stands for every ambiguous letter.
pub const LETTERS: &[u8; 5] = b"ACGTN";

/// The index in [`LETTERS`] of a letter.
#[inline(always)]
pub fn letter_symbol(letter: u8) -> u8 {
    // Arithmetic, not a table, so that loops over this vectorise.
    let rank = u8::from(letter > b'A') + u8::from(letter > b'C') + u8::from(letter > b'G');
    if is_definite(letter) { rank } else { 4 }
}
