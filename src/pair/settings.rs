//! What the user has asked of every pair.

use std::str::FromStr;

use super::refine::Ladder;
use crate::engine::{Baseline, Pruning, SimdLevel, Weights};
use crate::scoring::{Costs, Ends, Preset, Scheme, Score};
use crate::seq::GeneticCode;

/// The `fs_open` for a protein reference. Out of frame, a protein's codons score only on their own side, and so half as
/// much. A frameshift must cost less to be detected within the same distance.
const FRAMESHIFT_IN_PROTEIN: Score = Score::whole(-9);

/// Where a pair's alignment comes from.
#[derive(Debug, Clone, Copy)]
pub enum Method {
    /// The optimum of Definition 3.
    Exact(SimdLevel, Pruning),
    /// The paper's recurrences.
    Published,
    /// A Needleman-Wunsch baseline.
    Baseline(Baseline),
    /// The gapped rows of the input.
    Given,
}

/// Where a sequence's first whole codon starts.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Frame {
    Fixed(usize),
    /// The frame in which the sequence starts to match the other.
    Auto,
    /// Only the longest open reading frame is aligned.
    Orf,
}

impl FromStr for Frame {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Frame, Self::Err> {
        match (text, text.parse()) {
            ("auto", _) => Ok(Frame::Auto),
            ("orf", _) => Ok(Frame::Orf),
            (_, Ok(frame @ 1..=3)) => Ok(Frame::Fixed(frame)),
            _ => Err("a frame is 1, 2, 3, auto or orf"),
        }
    }
}

/// How dN and dS are estimated.
#[derive(Debug, Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
pub enum RateMethod {
    /// The counting method of Yang and Nielsen (2000), as in PAML's yn00
    #[value(name = "yn")]
    Counting,
    /// Maximum likelihood, as in PAML's codeml; slower, and better for old or GC-rich pairs
    #[value(name = "ml")]
    Likelihood,
}

/// The costs of a run, in the exact engine's form.
pub enum Costing {
    /// The same weights for all pairs.
    Fixed(Box<Weights>),
    /// The weights of `close` and of `distant`. Each pair gets the preset that suits it.
    Auto(Box<[Weights; 2]>),
}

/// How every pair of a run is aligned.
pub struct Settings {
    pub costing: Costing,
    pub method: Method,
    /// The frames of A and of B.
    pub frames: [Frame; 2],
    /// Whether either sequence may be reverse-complemented.
    pub both_strands: bool,
    /// Whether gaps are placed again at nucleotide resolution.
    pub refines: bool,
    /// Whether the codons after a frameshift count for dN and dS, in the frame that the gene had before.
    pub restores_frame: bool,
    pub rate_method: RateMethod,
    /// The lowest score for which a pair is reported.
    pub least_score: Option<Score>,
    /// The fixed preset whose costs are in use unchanged, if any.
    pub plain_preset: Option<Preset>,
    /// The fixed preset that the costs start from, if any.
    pub base_preset: Option<Preset>,
    pub ladder: Ladder,
}

fn ladder_for(code: &GeneticCode, method: Method) -> Ladder {
    Ladder::new(code, if let Method::Exact(level, _) = method { level } else { SimdLevel::best() })
}

impl Settings {
    /// Frame 1 and the forward strand, with no refinement.
    pub fn new(costing: Costing, method: Method) -> Settings {
        let ladder = ladder_for(&costing.weights(None).scheme.code, method);
        let frames = [Frame::Fixed(1); 2];
        Settings {
            costing,
            method,
            frames,
            both_strands: false,
            refines: false,
            restores_frame: false,
            rate_method: RateMethod::Counting,
            least_score: None,
            plain_preset: None,
            base_preset: None,
            ladder,
        }
    }

    /// `--preset auto` with its refinement, on the exact engine.
    pub fn accurate(code: &GeneticCode, ends: Ends, level: SimdLevel, pruning: Pruning) -> Settings {
        let matrix = Preset::matrix();
        let weights = |costs| {
            Weights::new(Scheme {
                costs,
                matrix: matrix.clone(),
                code: code.clone(),
                ends,
                frameshifts: true,
            })
        };
        Settings { refines: true, ..Settings::new(Costing::auto(weights), Method::Exact(level, pruning)) }
    }

    /// The settings by which `scan` scores a hit: local ends, and the preset that suits the hit. A protein has no
    /// nucleotides to choose a preset by, and gets `distant`.
    pub fn for_hits(code: &GeneticCode, level: SimdLevel, pruning: Pruning) -> Settings {
        let mut settings = Settings::accurate(code, Ends::Local, level, pruning);
        if code.has_residues {
            let scheme = &settings.costing.weights(Some(Preset::Distant)).scheme;
            let costs = Costs { fs_open: FRAMESHIFT_IN_PROTEIN, ..scheme.costs };
            settings.costing = Costing::Fixed(Box::new(Weights::new(Scheme { costs, ..scheme.clone() })));
        }
        settings
    }

    /// Changes the genetic code, and rebuilds the weights that depend on it.
    pub fn recode(&mut self, code: &GeneticCode) {
        if code.id == self.code().id {
            return;
        }
        let all = match &mut self.costing {
            Costing::Fixed(weights) => std::slice::from_mut(&mut **weights),
            Costing::Auto(both) => &mut both[..],
        };
        all.iter_mut().for_each(|weights| {
            *weights = Weights::new(Scheme { code: code.clone(), ..weights.scheme.clone() })
        });
        self.ladder = ladder_for(code, self.method);
    }

    /// The genetic code.
    pub fn code(&self) -> &GeneticCode {
        &self.costing.weights(None).scheme.code
    }

    /// How overhangs are charged.
    pub fn ends(&self) -> Ends {
        self.costing.weights(None).scheme.ends
    }

    /// Whether the preset is chosen from the sequences.
    pub fn is_auto(&self) -> bool {
        matches!(self.costing, Costing::Auto(_))
    }
}

impl Costing {
    /// `--preset auto`, with the weights that each preset's costs give.
    pub fn auto(weights: impl Fn(Costs) -> Weights) -> Costing {
        Costing::Auto(Box::new([Preset::Close, Preset::Distant].map(|preset| weights(preset.costs()))))
    }

    /// The weights for a pair, given the preset that `--preset auto` chose for it, if any.
    pub fn weights(&self, choice: Option<Preset>) -> &Weights {
        match self {
            Costing::Fixed(weights) => weights,
            Costing::Auto(both) => &both[usize::from(choice != Some(Preset::Close))],
        }
    }
}
