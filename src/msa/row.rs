//! The result for each input: its aligned row, its strand, and its frameshifts and stops.

use std::sync::Arc;

use anyhow::Result;
use rayon::prelude::*;

use super::codon::{Codon, letters};
use super::events::{self, Event};
use super::family::Family;
use super::group::Group;
use super::{Homology, Method, limits, mask, splits};
use crate::seq::{Cds, Strand};

/// One sequence of an alignment. Identical sequences share their memory.
#[derive(Clone)]
pub struct Row {
    /// The codon in each column.
    pub codons: Arc<[Codon]>,
    pub strand: Strand,
    /// The nucleotides at the start of the input that the row leaves out.
    pub offset: usize,
    pub homology: Homology,
    /// The row's frameshifts and premature stops, in order.
    pub events: Vec<Event>,
    /// The columns that `--mask` hides, in order.
    pub masked: Arc<[usize]>,
}

impl Row {
    pub fn is_masked(&self, column: usize) -> bool {
        self.masked.binary_search(&column).is_ok()
    }

    /// The same row, with positions adjusted for an input whose first `offset` nucleotides were left out.
    pub(super) fn starting_at(mut self, offset: usize) -> Row {
        self.events.iter_mut().for_each(|event| event.position += offset);
        Row { offset, ..self }
    }

    /// The same row for an input that lay on the other strand.
    fn turned(mut self) -> Row {
        let bases = Vec::from_iter(letters(&self.codons));
        self.strand = Strand::Reverse;
        let cds = Cds { strand: self.strand, ..Cds::new(&bases, 1) };
        self.events.iter_mut().for_each(|event| event.position = cds.coordinate(event.position - 1));
        self
    }
}

/// Builds the row of each input. `group` must have every sequence of the family, in order.
pub fn for_inputs(
    group: &Group,
    codons: &[Vec<Codon>],
    family: &Family,
    homologies: &[Homology],
    method: &Method,
) -> Result<Vec<Row>> {
    limits::ensure_writable(group.width, family.inputs.iter().map(|input| codons[input.0].len()))?;
    let mut rows = Vec::from_iter(group.members.iter().map(|own| own.row(codons, group.width)));
    splits::follow(&mut rows, |index| family.is_old(index));
    let rows: Vec<Arc<[Codon]>> = rows.into_iter().map(Arc::from).collect();
    let row = |own: usize| Row {
        codons: Arc::clone(&rows[own]),
        strand: Strand::Forward,
        offset: 0,
        homology: homologies[own],
        events: events::of_row(own, &rows, &family.distances, method.code()),
        masked: if method.masks {
            mask::columns(own, &rows, family, &method.models).into()
        } else {
            Arc::default()
        },
    };
    let distinct: Vec<_> = (0..rows.len()).into_par_iter().map(row).collect();
    let copy = |&(index, strand): &(usize, Strand)| {
        if strand == Strand::Forward { distinct[index].clone() } else { distinct[index].clone().turned() }
    };
    Ok(family.inputs.iter().map(copy).collect())
}
