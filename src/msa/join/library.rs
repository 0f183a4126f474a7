//! A library of links between every two parts of a family, and the alignment that best agrees with the links. A part is
//! a sequence or a profile. A link is the posterior probability that two columns pair.

use anyhow::Result;
use rayon::prelude::*;

use super::pairing::{self, Outline};
use super::posterior::{Link, Posterior};
use crate::analysis::Symmetric;
use crate::msa::Method;
use crate::msa::group::{Group, Member};
use crate::msa::profile::Profile;
use crate::pair::Aligner;

/// The factor on the cost of a gap that would leave only a codon or two between itself and another gap.
const ISLAND: f32 = 1.075;

/// One part's links to another part, column by column.
struct Links {
    starts: Vec<u32>,
    partners: Vec<(u32, f32)>,
}

impl Links {
    fn new(mut links: Vec<Link>, side: usize, width: usize) -> Links {
        links.sort_by_key(|link| link.columns[side]);
        let mut starts = vec![0; width + 1];
        links.iter().for_each(|link| starts[link.columns[side] as usize + 1] += 1);
        (0..width).for_each(|column| starts[column + 1] += starts[column]);
        Links { starts, partners: links.iter().map(|link| (link.columns[1 - side], link.chance)).collect() }
    }

    #[inline]
    fn of(&self, column: usize) -> &[(u32, f32)] {
        &self.partners[self.starts[column] as usize..self.starts[column + 1] as usize]
    }
}

/// A sparse accumulator: a sum for each column of one row, where most sums are zero.
struct Sums {
    values: Vec<f32>,
    used: Vec<u32>,
}

impl Sums {
    fn new(width: usize) -> Sums {
        Sums { values: vec![0.0; width], used: Vec::new() }
    }

    #[inline]
    fn add(&mut self, column: u32, amount: f32) {
        let value = &mut self.values[column as usize];
        if *value == 0.0 {
            self.used.push(column);
        }
        *value += amount;
    }

    /// Returns the sums in column order, and empties the accumulator.
    fn take(&mut self) -> impl Iterator<Item = (u32, f32)> {
        self.used.sort_unstable();
        self.used.drain(..).map(|column| (column, std::mem::take(&mut self.values[column as usize])))
    }
}

pub struct Library {
    /// The outline of each part.
    outlines: Vec<Outline>,
    /// For every two parts, the links indexed by the first part's columns and by the second part's columns.
    links: Vec<[Links; 2]>,
    pub distances: Symmetric,
}

fn pairs(count: usize) -> Vec<[usize; 2]> {
    (0..count).flat_map(|x| (x + 1..count).map(move |y| [x, y])).collect()
}

impl Library {
    pub fn new(profiles: &[&Profile], method: &Method) -> Result<Library> {
        Library::of_pairs(profiles, &pairs(profiles.len()), method)
    }

    /// A library with only the links between the first part and each other part.
    pub fn of_first(profiles: &[&Profile], method: &Method) -> Result<Library> {
        Library::of_pairs(profiles, &pairs(profiles.len())[..profiles.len() - 1], method)
    }

    fn of_pairs(profiles: &[&Profile], pairs: &[[usize; 2]], method: &Method) -> Result<Library> {
        let compare = |aligner: &mut Aligner, pair: &[usize; 2]| {
            Posterior::new(pair.map(|part| profiles[part]), method, aligner)
        };
        let found: Vec<_> = pairs
            .par_iter()
            .map_init(|| Aligner::new(&method.pairs, None), compare)
            .collect::<Result<_>>()?;
        // Parts whose alignment is uncertain count as further apart, so that they are joined later.
        let mut in_order = found.iter().map(|posterior| {
            let paired: f32 = posterior.links.iter().map(|link| link.chance).sum();
            let sure: f32 = posterior.links.iter().map(|link| link.chance * link.chance).sum();
            posterior.divergence + 1.0 - f64::from(sure / (paired + 1.0))
        });
        let distances =
            Symmetric::from_fn(
                profiles.len(),
                |x, y| if x == y { 0.0 } else { in_order.next().unwrap_or(1.0) },
            );
        let outline = |profile: &&Profile| Outline {
            present: profile.columns.iter().map(|column| column.present).collect(),
            unbroken: profile.columns.iter().map(|column| column.unbroken).chain([0.0]).collect(),
        };
        let links = found.into_iter().zip(pairs).map(|(posterior, pair)| {
            [0, 1].map(|side| Links::new(posterior.links.clone(), side, profiles[pair[side]].columns.len()))
        });
        Ok(Library { outlines: profiles.iter().map(outline).collect(), links: links.collect(), distances })
    }

    fn links(&self, from: usize, to: usize) -> &Links {
        let (x, y) = (from.min(to), from.max(to));
        &self.links[x * (2 * self.outlines.len() - x - 1) / 2 + y - x - 1][usize::from(from > to)]
    }

    fn outline(&self, group: &Group) -> Outline {
        let mut sums = Outline { present: vec![0.0; group.width], unbroken: vec![0.0; group.width + 1] };
        for Member { index, columns, weight } in &group.members {
            let part = &self.outlines[*index];
            for (own, &column) in columns.iter().enumerate() {
                sums.present[column as usize] += weight * part.present[own];
                if own > 0 && columns[own - 1] + 1 == column {
                    let around = &columns[own.saturating_sub(3)..columns.len().min(own + 3)];
                    let is_near_gap = around.windows(2).any(|two| two[0] + 1 != two[1]);
                    let loss = if is_near_gap { ISLAND } else { 1.0 };
                    sums.unbroken[column as usize] += loss * weight * part.unbroken[own];
                }
            }
        }
        sums
    }

    /// Joins two groups whose members are parts.
    pub fn join(&self, groups: [Group; 2]) -> Group {
        let paired = self.pair(&groups);
        Group::joined(groups, &paired)
    }

    /// The pairs of columns that should be merged when the two groups are joined.
    pub fn pair(&self, groups: &[Group; 2]) -> Vec<[u32; 2]> {
        let across = groups[0]
            .members
            .iter()
            .flat_map(|x| groups[1].members.iter().map(|y| self.distances.get(x.index, y.index)));
        let nearest = across.fold(f64::MAX, f64::min);
        let (mut sums, mut gains) = (Sums::new(groups[1].width), Vec::new());
        let facing = |member: &Member| {
            let others = groups[1].members.iter();
            Vec::from_iter(others.map(|other| {
                (self.links(member.index, other.index), other, &self.outlines[other.index].present)
            }))
        };
        let (facing, mut passed) =
            (Vec::from_iter(groups[0].members.iter().map(facing)), vec![0; groups[0].members.len()]);
        for column in 0..groups[0].width as u32 {
            for ((member, passed), facing) in groups[0].members.iter().zip(&mut passed).zip(&facing) {
                if member.columns.get(*passed) != Some(&column) {
                    continue;
                }
                let own = member.weight * self.outlines[member.index].present[*passed];
                for &(links, other, present) in facing {
                    for &(faced, chance) in links.of(*passed) {
                        sums.add(
                            other.columns[faced as usize],
                            own * other.weight * present[faced as usize] * chance,
                        );
                    }
                }
                *passed += 1;
            }
            gains.extend(sums.take().map(|(other, sum)| ([column, other], sum)));
        }
        pairing::pair(groups.each_ref().map(|group| self.outline(group)).each_ref(), &gains, nearest)
    }
}
