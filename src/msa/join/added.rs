//! Adds new sequences to an existing alignment. Each new sequence is placed in the old columns independently.

use std::collections::BTreeMap;
use std::ops::Range;

use anyhow::Result;
use rayon::prelude::*;

use super::library::Library;
use super::progressive::{Order, Progressive};
use crate::analysis::Symmetric;
use crate::msa::codon::GAP_CODON;
use crate::msa::family::{Family, by_distance};
use crate::msa::group::{Group, Member};
use crate::msa::profile::Profile;

/// A new sequence is compared with the `NEAREST` closest old rows, and with the profile of all old rows. The profile
/// counts as `PROFILE_WEIGHT` rows.
const NEAREST: usize = 6;
const PROFILE_WEIGHT: f32 = 3.0;

/// An insertion: the index of a new sequence, and a range of its codons that pair with no old column.
type Piece = (usize, Range<usize>);

pub struct Adding<'a> {
    pub family: &'a Family<'a>,
    pub progressive: Progressive<'a>,
}

impl Adding<'_> {
    fn old_group(&self) -> Group {
        let rows =
            Vec::from_iter((0..).zip(&self.family.old_rows).filter_map(|(index, &row)| Some((index, row?))));
        let member = |&(index, row): &(usize, &[_])| Member {
            index,
            columns: (0..).zip(row).filter(|(_, codon)| **codon != GAP_CODON).map(|entry| entry.0).collect(),
            weight: 1.0 / rows.len() as f32,
        };
        Group { members: rows.iter().map(member).collect(), width: rows[0].1.len() }
    }

    /// For each new sequence, the pairs of one of its codons and a column of `old`.
    fn paired(&self, new: &[usize], old: &Group) -> Result<Vec<Vec<[u32; 2]>>> {
        let Progressive { method, codons } = self.progressive;
        let mut filled = old.clone();
        let columns =
            Vec::from_iter((0..).zip(filled.compact()).filter_map(|(column, kept)| kept.and(Some(column))));
        let (whole, members) = (Profile::new(&filled, codons), old.by_index(codons.len()));
        let pair = |&index: &usize| {
            let nearest =
                by_distance(&self.family.distances, index).into_iter().filter_map(|other| members[other]);
            let nearest = Vec::from_iter(nearest.take(NEAREST));
            let singles = nearest.iter().map(|other| Profile::of_one(&codons[other.index]));
            let (own, singles) = (Profile::of_one(&codons[index]), Vec::from_iter(singles));
            let library =
                Library::of_first(&Vec::from_iter([&own, &whole].into_iter().chain(&singles)), method)?;
            let parts = nearest.iter().map(|other| (&other.columns, 1.0));
            let parts = (1..).zip([(&columns, PROFILE_WEIGHT)].into_iter().chain(parts));
            let parts =
                parts.map(|(index, (columns, weight))| Member { index, columns: columns.clone(), weight });
            Ok(library.pair(&[
                Group::of_one(0, codons[index].len()),
                Group { members: parts.collect(), width: old.width },
            ]))
        };
        new.par_iter().map(pair).collect()
    }

    /// Aligns the pieces that are inserted at the same place with each other. A member's index is its index in
    /// `pieces`.
    fn aligned(&self, pieces: &[Piece], is_draft: bool) -> Result<Group> {
        let codons =
            pieces.iter().map(|(index, span)| self.progressive.codons[*index][span.clone()].to_vec());
        let distances =
            Symmetric::from_fn(pieces.len(), |x, y| self.family.distances.get(pieces[x].0, pieces[y].0));
        let order = Order::new((0..pieces.len()).collect(), &distances);
        Progressive { codons: &Vec::from_iter(codons), ..self.progressive }.align(&order, is_draft)
    }

    pub fn align(&self, new: &[usize], is_draft: bool) -> Result<Group> {
        let (mut group, codons) = (self.old_group(), self.progressive.codons);
        let paired = self.paired(new, &group)?;
        // The pieces are keyed by the old column that they stand before.
        let mut pieces: BTreeMap<u32, Vec<Piece>> = BTreeMap::new();
        for (&index, pairs) in new.iter().zip(&paired) {
            let (mut start, mut place) = (0, pairs.first().map_or(group.width as u32, |first| first[1]));
            for &[codon, column] in pairs.iter().chain([&[codons[index].len() as u32, 0]]) {
                if start < codon {
                    pieces.entry(place).or_default().push((index, start as usize..codon as usize));
                }
                (start, place) = (codon + 1, column + 1);
            }
        }
        let inserts = pieces.par_iter().map(|(&place, pieces)| Ok((place, self.aligned(pieces, is_draft)?)));
        let inserts: BTreeMap<u32, Group> = inserts.collect::<Result<_>>()?;

        let mut columns = Vec::from_iter(codons.iter().map(|own| vec![0; own.len()]));
        let (mut moved, mut width) = (Vec::new(), 0);
        for place in 0..=group.width as u32 {
            if let Some(insert) = inserts.get(&place) {
                for member in &insert.members {
                    let (index, span) = pieces[&place][member.index].clone();
                    columns[index][span]
                        .iter_mut()
                        .zip(&member.columns)
                        .for_each(|(new, own)| *new = width + own);
                }
                width += insert.width as u32;
            }
            moved.push(width);
            width += 1;
        }
        group.renumber(&moved);
        group.width = width as usize - 1;
        for (&index, pairs) in new.iter().zip(&paired) {
            pairs.iter().for_each(|&[codon, column]| columns[index][codon as usize] = moved[column as usize]);
            group.members.push(Member { index, columns: std::mem::take(&mut columns[index]), weight: 0.0 });
        }
        Ok(group)
    }
}
