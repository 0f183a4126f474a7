//! Turns the text of a sequence into upper-case nucleotides.

use super::lines::{is_blank, to_text};
use crate::seq::nucleotide::{GAP, base_set};

/// Stands for X and ? until the whole record shows whether it is DNA.
pub const MASKED: u8 = b'X';

/// Each nucleotide letter in upper case with T for U, or [`MASKED`]; 0 for any other byte.
const CLEANED: [u8; 256] = {
    let mut cleaned = [0; 256];
    let mut byte = 0;
    while byte < 256 {
        let letter = match (byte as u8).to_ascii_uppercase() {
            b'U' => b'T',
            b'?' => MASKED,
            letter => letter,
        };
        cleaned[byte] = if base_set(letter) == 0 && letter != MASKED { 0 } else { letter };
        byte += 1;
    }
    cleaned
};

/// Replaces each [`MASKED`] with N, once the letters are known to be DNA.
pub fn unmask(letters: &mut [u8]) {
    letters.iter_mut().filter(|letter| **letter == MASKED).for_each(|letter| *letter = b'N');
}

pub fn is_nucleotide(byte: u8) -> bool {
    CLEANED[usize::from(byte)] != 0
}

/// Appends the nucleotides of a piece of text, and its gaps if they are kept. Blanks and position numbers
/// are dropped. Stops at the first character that is none of these, and returns it.
pub fn append_letters(text: &[u8], keep_gaps: bool, letters: &mut Vec<u8>) -> Result<(), char> {
    let start = letters.len();
    letters.extend(text.iter().map(|&byte| CLEANED[usize::from(byte)]));
    if !letters[start..].contains(&0) {
        return Ok(());
    }
    letters.truncate(start);
    for character in to_text(text).chars() {
        match character {
            '?'..='z' if CLEANED[character as usize] != 0 => letters.push(CLEANED[character as usize]),
            '-' | '.' | '~' | '!' => letters.extend(keep_gaps.then_some(GAP)),
            _ if character.is_ascii_digit() || is_blank(character) => {}
            _ => return Err(character),
        }
    }
    Ok(())
}

/// Appends the amino acids of a piece of text, without gaps. Stops at the first invalid character, and
/// returns it.
pub fn append_residues(text: &[u8], residues: &mut Vec<u8>) -> Result<(), char> {
    for character in to_text(text).chars() {
        match character {
            'A'..='Z' | 'a'..='z' | '*' => residues.push(character.to_ascii_uppercase() as u8),
            '?' => residues.push(b'X'),
            '-' | '.' | '~' => {}
            _ if character.is_ascii_digit() || is_blank(character) => {}
            _ => return Err(character),
        }
    }
    Ok(())
}
