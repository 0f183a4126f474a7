//! Guide alignments: exact in-frame alignments of two profiles' consensus sequences. A guide gives the divergence of
//! the profiles, and the band in which to compare them.

use std::ops::Range;

use anyhow::Result;

use crate::engine::{Goal, Weights};
use crate::msa::band;
use crate::msa::codon::number;
use crate::msa::model::{Model, Models};
use crate::msa::profile::Profile;
use crate::pair::{Aligner, Settings};
use crate::scoring::{Costs, Ends, Matrix, Preset, Scheme, Score};
use crate::seq::Cds;

/// The strict guide is used alone if it pairs at least this share of the shorter profile.
const ENOUGH_PAIRED: f64 = 0.9;
/// The amount that the lenient guide adds to each entry of the substitution matrix.
const LENIENCE: Score = Score::hundredths(50);
/// If the lenient guide pairs over this many more codons than the strict guide, divergence is estimated from the
/// lenient guide. The strict guide's pairs are then a biased sample.
const LONG_REST: usize = 200;

pub struct Guides {
    strict: Weights,
    /// The lenient guide scores only amino acids. Distant relatives lose score on mismatched bases, so the strict guide
    /// may pair only their most conserved part.
    lenient: Weights,
}

/// Aligns the consensus sequences of two profiles, and returns the indices of the paired codons.
fn pairs(profiles: [&Profile; 2], weights: &Weights, aligner: &mut Aligner) -> Result<Vec<[usize; 2]>> {
    let cds = profiles.map(|profile| Cds::new(profile.consensus.as_flattened(), 1));
    let path =
        aligner.optimum(cds, weights, Goal::Path, None)?.and_then(|found| found.path).unwrap_or_default();
    Ok(path.blocks().flat_map(|block| block.pairs().step_by(3)).map(|at| at.map(|at| at / 3)).collect())
}

impl Guides {
    pub fn new(pairs: &Settings) -> Guides {
        let distant = pairs.costing.weights(Some(Preset::Distant)).scheme.clone();
        let strict = Scheme { frameshifts: false, ends: Ends::Free, ..distant };
        let costs = Costs { codon_mismatch: Score(0), ..strict.costs };
        let matrix =
            Matrix::new("lenient", |x, y| strict.matrix.score(x, y) + LENIENCE).expect("it stays symmetric");
        Guides {
            lenient: Weights::new(Scheme { costs, matrix, ..strict.clone() }),
            strict: Weights::new(strict),
        }
    }

    /// The model that fits the two profiles, and the band: for each column of the first profile, the columns of the
    /// second that it may pair with.
    pub fn fit<'m>(
        &self,
        profiles @ [x, y]: [&Profile; 2],
        models: &'m Models,
        aligner: &mut Aligner,
    ) -> Result<(&'m Model, Vec<Range<usize>>)> {
        let (size, shorter) =
            (profiles.map(|profile| profile.columns.len()), x.consensus.len().min(y.consensus.len()));
        let fitting = |guide: &[[usize; 2]]| {
            let numbers = |&[a, b]: &[usize; 2]| Some([number(&x.consensus[a])?, number(&y.consensus[b])?]);
            models.fitting(guide.iter().filter_map(numbers), shorter - guide.len())
        };
        let around = |guide: &[[usize; 2]], model: &Model| {
            let columns = guide.iter().map(|&[a, b]| [x.consensus_columns[a], y.consensus_columns[b]]);
            band::around(&Vec::from_iter(columns), size, (3.0 + 40.0 * model.missense.powi(2)) as usize)
        };
        let strict = pairs(profiles, &self.strict, aligner)?;
        if strict.len() as f64 >= ENOUGH_PAIRED * shorter as f64 {
            let model = fitting(&strict);
            return Ok((model, around(&strict, model)));
        }
        let lenient = pairs(profiles, &self.lenient, aligner)?;
        let model = fitting(if strict.len() + LONG_REST < lenient.len() { &lenient } else { &strict });
        let wide = around(&lenient, model);
        let both = band::hull(&around(&strict, model), &wide);
        let cells = |band: &[Range<usize>]| band.iter().map(Range::len).sum::<usize>();
        Ok((model, if cells(&both) <= cells(&wide) + band::LARGEST_HOLE { both } else { wide }))
    }
}
