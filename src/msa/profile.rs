//! A profile: the codon frequencies and gap frequencies in each column of a group.

use super::codon::{Codon, is_broken, number, readings};
use super::group::Group;
use crate::seq::nucleotide::spelled;

/// The members' weights at one column. `filled`, `broken` and `gaps` are shares of the members that span the column,
/// because past the end of a fragment the sequence is unknown rather than deleted.
#[derive(Clone, Copy, Default)]
pub struct Column {
    /// The share that has a codon here.
    pub filled: f32,
    /// The share that has a broken codon here.
    pub broken: f32,
    /// The share whose gap starts at this column, and the share whose gap ends at this column.
    pub gaps: [f32; 2],
    /// The share of all members that starts here, and the share that ends here.
    pub ends: [f32; 2],
    /// The share of all members that has a codon here.
    pub present: f32,
    /// The share of all members that has a codon both here and in the previous column.
    pub unbroken: f32,
}

pub struct Profile {
    pub columns: Vec<Column>,
    /// The numbers of the codons in each column with their frequencies, column after column.
    codons: Vec<(u8, f32)>,
    starts: Vec<usize>,
    /// The commonest codon of each column that is not mostly empty. `consensus_columns` lists those columns.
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

    /// The odds of a column against each of the 64 codons, averaged over the column's codons.
    pub fn odds_beside(&self, column: usize, odds: &super::model::Odds) -> [f32; 64] {
        let mut sums = [0.0; 64];
        for &(number, share) in self.codons(column) {
            sums.iter_mut().zip(&odds[usize::from(number)]).for_each(|(sum, odds)| *sum += share * odds);
        }
        sums
    }
}
