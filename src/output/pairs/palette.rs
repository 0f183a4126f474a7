//! The symbols and colours of the text view. Each colour also differs in weight, for readers who are colour-blind.

use anstyle::{AnsiColor, Style};

use crate::alignment::{Alignment, CodonClass, Side};
use crate::scoring::Scheme;
use crate::seq::UNKNOWN;
use crate::seq::nucleotide::differs;

pub fn symbol(class: CodonClass) -> char {
    match class {
        CodonClass::InFrame => '=',
        CodonClass::FsExt => '>',
        CodonClass::InDel => '+',
        CodonClass::FsInit => '#',
        CodonClass::Partial => '~',
        CodonClass::Overhang => '_',
        CodonClass::Split => ':',
    }
}

pub fn style(class: CodonClass) -> Style {
    match class {
        CodonClass::InFrame | CodonClass::Split => AnsiColor::BrightBlue.on_default(),
        CodonClass::FsExt => AnsiColor::Yellow.on_default().bold(),
        CodonClass::InDel => Style::new(),
        CodonClass::FsInit => AnsiColor::Magenta.on_default().bold().invert(),
        CodonClass::Partial | CodonClass::Overhang => Style::new().dimmed(),
    }
}

/// What a differing nucleotide does to its codon.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Substitution {
    Silent,
    Missense,
}

impl Substitution {
    pub fn style(self) -> Style {
        match self {
            Substitution::Silent => AnsiColor::Green.on_default().bold().underline(),
            Substitution::Missense => AnsiColor::Red.on_default().bold().invert(),
        }
    }

    /// The entry for this kind of substitution in the legend.
    pub fn key(self) -> String {
        let (style, meaning) = (self.style(), ["silent substitution", "amino acid changed"][self as usize]);
        format!("{style}ACG{style:#} {meaning}")
    }
}

/// The substitution in each column. After a frameshift, it is judged in the frame of the unbroken sequence.
pub fn substitutions(alignment: &Alignment, scheme: &Scheme) -> Vec<Option<Substitution>> {
    let (columns, mut found) = (alignment.path.columns_of(Side::A), vec![None; alignment.path.columns()]);
    for pair in alignment.restored_codons(&scheme.code) {
        let [old, new] = pair.codons.map(|codon| scheme.code.translate(codon));
        let kind = if old == new && old != UNKNOWN { Substitution::Silent } else { Substitution::Missense };
        for phase in (0..3).filter(|&phase| differs(pair.codons[0][phase], pair.codons[1][phase])) {
            found[columns[pair.start[Side::A] + phase]] = Some(kind);
        }
    }
    found
}
