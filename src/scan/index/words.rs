//! Where each short word occurs in the proteins.

use std::ops::Range;

use super::proteins::Proteins;

/// The letters that words are made of. X and the stop come after them.
const WORD_LETTERS: usize = 20;
/// A word in more places than this is common.
pub const COMMON: usize = 48;
/// A word has at most so many places in one protein, the first. That bounds what a repeat can cost.
const MOST_REPEATS: usize = 16;

/// For each word of a query, where it is there, and all its places in the proteins, the last first.
pub type Words<'t> = Vec<(usize, &'t [u32])>;

pub struct WordTable {
    pub length: usize,
    /// For each word, where its places start in `places`.
    starts: Vec<u32>,
    pub places: Vec<u32>,
}

impl WordTable {
    pub fn new(proteins: &Proteins, length: usize) -> WordTable {
        WordTable::of_some(proteins, length, |_| true)
    }

    /// Only of the words at the places that pass a test.
    pub fn of_some(proteins: &Proteins, length: usize, is_wanted: impl Fn(usize) -> bool) -> WordTable {
        let mut starts = vec![0_u32; WORD_LETTERS.pow(length as u32) + 1];
        in_batches(&proteins.residues, length, &is_wanted, |_, word| starts[word] += 1);
        let mut total = 0;
        starts.iter_mut().for_each(|count| (total, *count) = (total + *count, total + *count));
        let mut places = vec![0; total as usize];
        in_batches(&proteins.residues, length, &is_wanted, |place, word| {
            starts[word] -= 1;
            places[starts[word] as usize] = place as u32;
        });
        let mut table = WordTable { length, starts, places };
        table.drop_repeats(proteins);
        table
    }

    fn drop_repeats(&mut self, proteins: &Proteins) {
        let (mut kept, protein) = (0, |place: u32| proteins.protein_near(place));
        for word in 0..self.starts.len() - 1 {
            let own = std::mem::replace(&mut self.starts[word], kept as u32) as usize
                ..self.starts[word + 1] as usize;
            for index in own.clone() {
                let (place, earlier) = (self.places[index], index + MOST_REPEATS);
                if earlier >= own.end || protein(self.places[earlier]) != protein(place) {
                    self.places[kept] = place;
                    kept += 1;
                }
            }
        }
        self.places.truncate(kept);
        self.starts.last_mut().into_iter().for_each(|end| *end = kept as u32);
    }

    /// A bit for each word, which tells whether it has a place. These fit a cache that the table does not.
    pub fn presence(&self) -> Vec<u64> {
        let bits = |first: usize| {
            let own = self.starts[first..].windows(2).take(64).enumerate();
            own.fold(0, |bits, (bit, two)| bits | u64::from(two[0] < two[1]) << bit)
        };
        (0..self.starts.len() - 1).step_by(64).map(bits).collect()
    }

    /// Which of all places are a word's.
    #[inline]
    pub fn span(&self, word: usize) -> Range<usize> {
        self.starts[word] as usize..self.starts[word + 1] as usize
    }

    #[inline]
    pub fn places(&self, word: usize) -> &[u32] {
        &self.places[self.span(word)]
    }

    /// The words that start in a span of a translated query.
    pub fn find(&self, query: &[u8], span: Range<usize>) -> Words<'_> {
        let (mut words, part) =
            (Vec::with_capacity(span.len()), &query[span.start..query.len().min(span.end + self.length - 1)]);
        for_each_word(part, self.length, |in_part, word| words.push((span.start + in_part, word)));
        // Most of these miss the cache. In a loop of their own, the misses overlap.
        let mut lists: Vec<_> = words.iter().map(|&(in_query, word)| (in_query, self.places(word))).collect();
        // Words that overlap and are both very common lead to the same matches.
        lists.dedup_by(|later, earlier| {
            later.0 < earlier.0 + 3 && later.1.len().min(earlier.1.len()) > COMMON
        });
        lists
    }
}

/// Hands over the wanted words in a loop of their own, in which the cache misses of `take` overlap.
fn in_batches(
    residues: &[u8],
    length: usize,
    is_wanted: impl Fn(usize) -> bool,
    mut take: impl FnMut(usize, usize),
) {
    let (mut batch, mut count) = ([(0, 0); 512], 0);
    for_each_word(residues, length, |place, word| {
        batch[count] = (place, word);
        count += usize::from(is_wanted(place));
        if count == batch.len() {
            batch[..std::mem::take(&mut count)].iter().for_each(|&(place, word)| take(place, word));
        }
    });
    batch[..count].iter().for_each(|&(place, word)| take(place, word));
}

/// Hands over each word after its place. Repeats of one or two letters are left out: they are common and tell little.
#[inline]
pub fn for_each_word(residues: &[u8], length: usize, mut take: impl FnMut(usize, usize)) {
    let first_digit = WORD_LETTERS.pow(length as u32 - 1);
    // The last letters as a number, how many of them may be in a word, and how many repeat the one two back.
    let (mut word, mut plain, mut repeated) = (0, 0, 0);
    for (place, &letter) in residues.iter().enumerate() {
        repeated = if place >= 2 && residues[place - 2] == letter { repeated + 1 } else { 0 };
        (word, plain) = match usize::from(letter) {
            letter @ ..WORD_LETTERS => (word * WORD_LETTERS + letter, plain + 1),
            _ => (0, 0),
        };
        if plain >= length {
            let start = place + 1 - length;
            if repeated + 2 < length {
                take(start, word);
            }
            word -= first_digit * usize::from(residues[start]);
        }
    }
}
