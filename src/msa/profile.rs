//! A group, column by column: its codons, and where its members have gaps.

use super::codon::{Codon, is_broken, number, readings};
use super::group::Group;
use crate::seq::nucleotide::spelled;

/// The members' weights at one column, as shares of those that reach across it: past a fragment's end
/// nothing is missing, only unknown.
#[derive(Clone, Copy, Default)]
pub struct Column {
    /// Those that have a codon here.
    pub filled: f32,
    /// Those whose codon here is broken.
    pub broken: f32,
    /// Those whose gap starts with this column, and ends with it.
    pub gaps: [f32; 2],
    /// Of all members, those that start here, and end here.
    pub ends: [f32; 2],
    /// Of all members, those that have a codon here.
    pub present: f32,
    /// Of all members, those that have one here and in the column before.
    pub unbroken: f32,
}

pub struct Profile {
    pub columns: Vec<Column>,
    /// Column by column, the numbers of its codons with their shares.
    codons: Vec<(u8, f32)>,
    starts: Vec<usize>,
    /// The commonest codon of each column that is not mostly empty, and those columns.
    pub consensus: Vec<Codon>,
    pub consensus_columns: Vec<usize>,
}

impl Profile {
    pub fn of_one(codons: &[Codon]) -> Profile {
        Profile::new(&Group::of_one(0, codons.len()), &[codons.to_vec()])
    }

    pub fn new(group: &Group, codons: &[Vec<Codon>]) -> Profile {
        let (mut columns, mut counts) =
            (vec![Column::default(); group.width], vec![[0_f32; 64]; group.width]);
        for member in &group.members {
            let (places, weight) = (&member.columns, member.weight);
            columns[places[0] as usize].ends[0] += weight;
            columns[places[places.len() - 1] as usize].ends[1] += weight;
            for two in places.windows(2) {
                if two[1] == two[0] + 1 {
                    columns[two[1] as usize].unbroken += weight;
                } else {
                    columns[two[0] as usize + 1].gaps[0] += weight;
                    columns[two[1] as usize - 1].gaps[1] += weight;
                }
            }
            for (&place, codon) in places.iter().zip(&codons[member.index]) {
                let (column, counts) = (&mut columns[place as usize], &mut counts[place as usize]);
                column.present += weight;
                match number(codon) {
                    Some(number) => counts[number] += weight,
                    None => {
                        let share = weight / readings(codon).count() as f32;
                        readings(codon).for_each(|number| counts[number] += share);
                        let is_inner = places[0] < place && place < places[places.len() - 1];
                        column.broken += if is_broken(codon) && is_inner { weight } else { 0.0 };
                    }
                }
            }
        }
        let mut profile = Profile {
            columns,
            codons: Vec::new(),
            starts: vec![0],
            consensus: Vec::new(),
            consensus_columns: Vec::new(),
        };
        let mut across = 0.0;
        for (index, counts) in counts.iter().enumerate() {
            let column = &mut profile.columns[index];
            across += column.ends[0];
            let (whole, present) = (across.max(column.present), column.present);
            across -= column.ends[1];
            (column.filled, column.broken) = (present / whole, column.broken / whole);
            // A broken codon may be an insertion.
            column.gaps = column.gaps.map(|gaps| gaps / whole + 0.3 * column.broken);
            let seen = (0..).zip(counts).filter(|&(_, &count)| count > 0.0);
            profile.codons.extend(seen.map(|(number, count)| (number, count / present)));
            profile.starts.push(profile.codons.len());
            if present >= whole / 4.0 {
                profile.consensus.push(profile.commonest(index).map_or(*b"NNN", spelled));
                profile.consensus_columns.push(index);
            }
        }
        profile
    }

    /// The number of a column's commonest codon, unless nothing is known there.
    pub fn commonest(&self, column: usize) -> Option<usize> {
        let (number, share) = *self.codons(column).iter().max_by(|x, y| x.1.total_cmp(&y.1))?;
        (share > 0.05).then_some(number.into())
    }

    /// The codons of one column, as numbers with their shares.
    #[inline]
    pub fn codons(&self, column: usize) -> &[(u8, f32)] {
        &self.codons[self.starts[column]..self.starts[column + 1]]
    }

    /// What a column is worth beside each codon.
    pub fn odds_beside(&self, column: usize, odds: &super::model::Odds) -> [f32; 64] {
        let mut sums = [0.0; 64];
        for &(number, share) in self.codons(column) {
            sums.iter_mut().zip(&odds[usize::from(number)]).for_each(|(sum, odds)| *sum += share * odds);
        }
        sums
    }
}
