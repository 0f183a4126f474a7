//! Sequences that are aligned with each other.

use super::codon::{Codon, GAP_CODON};

/// One sequence of a group.
#[derive(Clone)]
pub struct Member {
    pub index: usize,
    /// The column of each of the sequence's codons.
    pub columns: Vec<u32>,
    /// The sequence's weight. The weights of a group's members sum to 1.
    pub weight: f32,
}

impl Member {
    /// The member's aligned row, given the codons of all sequences.
    pub fn row(&self, codons: &[Vec<Codon>], width: usize) -> Vec<Codon> {
        let mut row = vec![GAP_CODON; width];
        self.columns
            .iter()
            .zip(&codons[self.index])
            .for_each(|(&column, &codon)| row[column as usize] = codon);
        row
    }
}

#[derive(Clone, Default)]
pub struct Group {
    pub members: Vec<Member>,
    pub width: usize,
}

impl Group {
    pub fn of_one(index: usize, codons: usize) -> Group {
        Group {
            members: vec![Member { index, columns: (0..codons as u32).collect(), weight: 1.0 }],
            width: codons,
        }
    }

    /// For each of `count` sequence indices, the member with that index, if the group has one.
    pub fn by_index(&self, count: usize) -> Vec<Option<&Member>> {
        let mut members = vec![None; count];
        self.members.iter().for_each(|member| members[member.index] = Some(member));
        members
    }

    /// Gives each column the number that `new` has for it.
    pub fn renumber(&mut self, new: &[u32]) {
        let columns = self.members.iter_mut().flat_map(|member| &mut member.columns);
        columns.for_each(|column| *column = new[*column as usize]);
    }

    /// Adds a group in columns of its own.
    pub fn append(&mut self, mut other: Group) {
        other.renumber(&Vec::from_iter(self.width as u32..(self.width + other.width) as u32));
        self.members.append(&mut other.members);
        self.width += other.width;
    }

    /// Drops the empty columns, and returns the new number of each old column.
    pub fn compact(&mut self) -> Vec<Option<u32>> {
        let mut new = vec![None; self.width];
        self.members
            .iter()
            .flat_map(|member| &member.columns)
            .for_each(|&column| new[column as usize] = Some(0));
        self.width = new.iter_mut().flatten().zip(0..).map(|(column, number)| *column = number).count();
        self.renumber(&Vec::from_iter(new.iter().map(|column| column.unwrap_or(0))));
        new
    }

    /// Joins two groups, merging each of the `paired` columns, which must be in increasing order. All other columns
    /// stay separate.
    pub fn joined(mut groups: [Group; 2], paired: &[[u32; 2]]) -> Group {
        let (mut new, mut width) = ([Vec::new(), Vec::new()], 0);
        let end = groups.each_ref().map(|group| group.width as u32);
        for (index, pair) in paired.iter().chain([&end]).enumerate() {
            // Before the first pair the longer flank lies outermost, and after the last the shorter innermost.
            let unpaired = [0, 1].map(|side| pair[side] - new[side].len() as u32);
            for side in if (unpaired[0] < unpaired[1]) == (index == 0) { [1, 0] } else { [0, 1] } {
                new[side].extend(width..width + unpaired[side]);
                width += unpaired[side];
            }
            new.iter_mut().for_each(|new| new.push(width));
            width += 1;
        }
        groups.iter_mut().zip(&new).for_each(|(group, new)| group.renumber(new));
        Group {
            members: groups.into_iter().flat_map(|group| group.members).collect(),
            width: width as usize - 1,
        }
    }
}
