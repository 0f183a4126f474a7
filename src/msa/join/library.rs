//! The links between all two of some parts of a family, and the alignment that keeps most of them.

use anyhow::Result;
use rayon::prelude::*;

use super::posterior::{Link, Posterior};
use crate::analysis::Symmetric;
use crate::msa::Method;
use crate::msa::group::{Group, Member};
use crate::msa::profile::Profile;
use crate::pair::Aligner;

/// Columns of identical parts are paired only if the chance is above this. It falls to nothing at that distance:
/// between far parts even the right pairs are unlikely.
const DOUBT: f64 = 0.3;
const FARTHEST: f64 = 1.1;

/// One part's links to another, column by column.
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

/// Sums for the columns of one row, of which few are not zero.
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

    /// The sums in the order of their columns. It is then empty.
    fn take(&mut self) -> impl Iterator<Item = (u32, f32)> {
        self.used.sort_unstable();
        self.used.drain(..).map(|column| (column, std::mem::take(&mut self.values[column as usize])))
    }
}

pub struct Library {
    /// For each part and each of its columns, the share of its members that have a codon there.
    present: Vec<Vec<f32>>,
    /// For each two parts, from the first and from the second.
    links: Vec<[Links; 2]>,
    pub distances: Symmetric,
}

fn pairs(count: usize) -> Vec<[usize; 2]> {
    (0..count).flat_map(|x| (x + 1..count).map(move |y| [x, y])).collect()
}

impl Library {
    pub fn new(profiles: &[Profile], method: &Method) -> Result<Library> {
        let compare = |aligner: &mut Aligner, pair: [usize; 2]| {
            Posterior::new(pair.map(|part| &profiles[part]), method, aligner)
        };
        let found: Vec<_> = pairs(profiles.len())
            .into_par_iter()
            .map_init(|| Aligner::new(&method.pairs, None), compare)
            .collect::<Result<_>>()?;
        // Parts that align with doubt count as further apart, and are joined later.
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
        let present = profiles
            .iter()
            .map(|profile| profile.columns.iter().map(|column| column.present).collect())
            .collect();
        let links = found.into_iter().zip(pairs(profiles.len())).map(|(posterior, pair)| {
            [0, 1].map(|side| Links::new(posterior.links.clone(), side, profiles[pair[side]].columns.len()))
        });
        Ok(Library { present, links: links.collect(), distances })
    }

    fn links(&self, from: usize, to: usize) -> &Links {
        let (x, y) = (from.min(to), from.max(to));
        &self.links[x * (2 * self.present.len() - x - 1) / 2 + y - x - 1][usize::from(from > to)]
    }

    /// Joins two groups whose members are parts, so as to pair the most codons that belong together.
    pub fn join(&self, groups: [Group; 2]) -> Group {
        let present = groups.each_ref().map(|group| {
            let mut sums = vec![0.0; group.width];
            for member in &group.members {
                let each = member.columns.iter().zip(&self.present[member.index]);
                each.for_each(|(&column, present)| sums[column as usize] += member.weight * present);
            }
            sums
        });
        let across = groups[0]
            .members
            .iter()
            .flat_map(|x| groups[1].members.iter().map(|y| self.distances.get(x.index, y.index)));
        let nearest = across.fold(f64::MAX, f64::min);
        let doubt = (DOUBT * (1.0 - nearest / FARTHEST).max(0.0)) as f32;
        let (mut sums, mut links) = (Sums::new(groups[1].width), Vec::new());
        let facing = |member: &Member| {
            let others = groups[1].members.iter();
            Vec::from_iter(
                others
                    .map(|other| (self.links(member.index, other.index), other, &self.present[other.index])),
            )
        };
        let (facing, mut passed) =
            (Vec::from_iter(groups[0].members.iter().map(facing)), vec![0; groups[0].members.len()]);
        for column in 0..groups[0].width as u32 {
            for ((member, passed), facing) in groups[0].members.iter().zip(&mut passed).zip(&facing) {
                if member.columns.get(*passed) != Some(&column) {
                    continue;
                }
                let own = member.weight * self.present[member.index][*passed];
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
            let gain = |(other, sum): (u32, f32)| {
                ([column, other], sum - doubt * present[0][column as usize] * present[1][other as usize])
            };
            links.extend(sums.take().map(gain).filter(|link| link.1 > 0.0));
        }
        let paired = heaviest_chain(&links, groups[1].width);
        Group::joined(groups, &paired)
    }
}

/// The heaviest pairs that rise in both columns, of pairs in the order of their columns.
fn heaviest_chain(links: &[([u32; 2], f32)], width: usize) -> Vec<[u32; 2]> {
    // For each second column, the best chain that ends there: its weight's bits, which sort as it does, and one
    // more than its last link.
    let mut best = bio::data_structures::bit_tree::MaxBitTree::<(u64, usize)>::new(width + 1);
    let (mut before, mut first) = (vec![0; links.len() + 1], 0);
    for row in links.chunk_by(|x, y| x.0[0] == y.0[0]) {
        for (offset, &([_, column], gain)) in row.iter().enumerate().rev() {
            let (weight, earlier) = best.get(column as usize);
            before[first + offset + 1] = earlier;
            best.set(
                column as usize + 1,
                ((f64::from_bits(weight) + f64::from(gain)).to_bits(), first + offset + 1),
            );
        }
        first += row.len();
    }
    let backward = std::iter::successors(Some(best.get(width).1), |&link| Some(before[link]))
        .take_while(|&link| link > 0);
    let mut chain: Vec<_> = backward.map(|link| links[link - 1].0).collect();
    chain.reverse();
    chain
}
