//! The three-letter names of amino acids, as annotations write them in `transl_except`.

use super::UNKNOWN;

/// Each three-letter name, followed by the amino acid's one-letter code.
const NAMES: &str = "AlaA ArgR AsnN AspD CysC GlnQ GluE GlyG HisH IleI LeuL LysK MetM PheF ProP SerS ThrT TrpW \
                     TyrY ValV SecU PylO TER*";

/// The one-letter code of the amino acid whose three-letter name starts `text`, or X if no name does.
pub fn named_by(text: &str) -> u8 {
    NAMES.split(' ').find(|known| text.starts_with(&known[..3])).map_or(UNKNOWN, |known| known.as_bytes()[3])
}

/// The name of an amino acid, such as `Sec` for U.
pub fn name_of(letter: u8) -> &'static str {
    NAMES.split(' ').find(|known| known.as_bytes()[3] == letter).map_or("OTHER", |known| &known[..3])
}
