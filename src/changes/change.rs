//! One change from a reference to a query, and the kinds of effect that it can have.

use std::ops::Range;

/// In nucleotides: the most that one mutation is taken to replace.
const LONGEST_REPLACEMENT: usize = 60;

/// A replacement: the reference's positions `lost` become the query's positions `gained`. Either may be empty.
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

/// All the differences in one codon, or in the codons that one gap touches.
#[derive(Debug, Clone)]
pub struct Change {
    /// The edit from the first differing nucleotide to the last.
    pub edit: Edit,
    /// The unpaired nucleotides of the change, if it has a gap.
    pub gap: Option<Edit>,
    /// The affected codons of the reference. The range is empty for an insertion between two codons.
    pub codons: Range<usize>,
    pub effect: Effect,
    /// Whether the frameshift or the stop comes with a long insertion, such as a mobile element.
    pub is_interruption: bool,
}

impl Change {
    /// Whether its gap is a stretch that both sequences have, but that does not align.
    pub fn is_unaligned(&self) -> bool {
        self.gap.as_ref().is_some_and(|gap| gap.lost.len().min(gap.gained.len()) > LONGEST_REPLACEMENT)
    }

    pub fn is_of_exon(&self) -> bool {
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
    /// A gap at a splice junction, where the reference has an exon that the query lacks.
    ExonLost,
    /// A missing exon, as in `ExonLost`, that a run of N in the intron may hide.
    ExonHidden,
}

impl Effect {
    /// The name of the effect in the output.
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
