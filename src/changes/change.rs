//! One change from a reference to a query, and the kinds of effect that it can have.

use std::ops::Range;

/// Some nucleotides of the reference, and those that the query has for them.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Edit {
    pub lost: Range<usize>,
    pub gained: Range<usize>,
}

impl Edit {
    pub fn shifts_frame(&self) -> bool {
        self.lost.len() % 3 != self.gained.len() % 3
    }
}

/// All that differs in one codon, or in the codons that one gap touches.
#[derive(Debug, Clone)]
pub struct Change {
    /// From its first differing nucleotide to its last.
    pub edit: Edit,
    /// What is unpaired in it.
    pub gap: Option<Edit>,
    /// The reference's codons; none for an insertion between two.
    pub codons: Range<usize>,
    pub effect: Effect,
    /// Whether the frameshift or the stop comes with a long insertion, such as a mobile element.
    pub is_interruption: bool,
}

impl Change {
    pub(super) fn is_of_exon(&self) -> bool {
        matches!(self.effect, Effect::ExonLost | Effect::ExonHidden)
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Effect {
    Silent,
    Missense,
    /// A premature stop in the reference's frame.
    Stop,
    Insertion,
    Deletion,
    Frameshift,
    StartLost,
    StopLost,
    /// A gap beside a run of N, which would otherwise be a frameshift.
    Unknown,
    /// A gap where the annotation says that the ribosome slips.
    Slip,
    /// A gap between two exons, where the reference has another.
    ExonLost,
    /// The same, where the intron has a run of N.
    ExonHidden,
}

impl Effect {
    /// The word in the output.
    pub fn name(self) -> &'static str {
        match self {
            Effect::Silent => "silent",
            Effect::Missense => "missense",
            Effect::Stop => "stop",
            Effect::Insertion => "insertion",
            Effect::Deletion => "deletion",
            Effect::Frameshift => "frameshift",
            Effect::StartLost => "start_lost",
            Effect::StopLost => "stop_lost",
            Effect::Unknown | Effect::ExonHidden => "unknown",
            Effect::Slip => "slip",
            Effect::ExonLost => "exon_lost",
        }
    }
}
