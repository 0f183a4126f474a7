//! Weights that make a family of n genes count as n - 1 events in a Ks distribution.
//!
//! The genes are clustered by average linkage on dS. Each merge of two clusters is one event, and the pairs between
//! those clusters share its weight of 1 (Maere et al. 2005, PNAS 102:5454).

use std::cmp::Reverse;
use std::collections::{BTreeMap, BinaryHeap};

/// The pairs between two clusters, by their indexes, and the sum of their dS.
#[derive(Default)]
struct Link {
    pairs: Vec<usize>,
    sum: f64,
}

impl Link {
    /// The mean dS, as a key that sorts in the same order. A dS is never negative.
    fn height(&self) -> u64 {
        (self.sum / self.pairs.len() as f64).to_bits()
    }
}

/// The clusters that have not been merged yet.
#[derive(Default)]
struct Clusters {
    /// The links, keyed by their two clusters with the lower number first.
    links: BTreeMap<[u32; 2], Link>,
    /// The clusters that each cluster has or had a link with.
    neighbours: BTreeMap<u32, Vec<u32>>,
    /// The links by mean dS, lowest first. An entry is stale if its link has changed since it was queued.
    queue: BinaryHeap<Reverse<(u64, [u32; 2])>>,
}

impl Clusters {
    fn add(&mut self, [x, y]: [u32; 2], mut more: Link) {
        let key = [x.min(y), x.max(y)];
        let link = self.links.entry(key).or_default();
        if link.pairs.is_empty() {
            [[x, y], [y, x]]
                .into_iter()
                .for_each(|[own, other]| self.neighbours.entry(own).or_default().push(other));
        }
        link.pairs.append(&mut more.pairs);
        link.sum += more.sum;
        self.queue.push(Reverse((link.height(), key)));
    }

    /// Merges the two closest clusters, and returns the pairs between them.
    fn merge_closest(&mut self) -> Option<Vec<usize>> {
        let is_current = |&(height, key): &(u64, [u32; 2])| {
            self.links.get(&key).is_some_and(|link| link.height() == height)
        };
        let (_, mut key) = std::iter::from_fn(|| self.queue.pop()).map(|entry| entry.0).find(is_current)?;
        let merged = self.links.remove(&key)?;
        key.sort_by_key(|cluster| self.neighbours[cluster].len());
        let [absorbed, kept] = key;
        for other in self.neighbours.remove(&absorbed)? {
            if let Some(link) = self.links.remove(&[absorbed.min(other), absorbed.max(other)]) {
                self.add([kept, other], link);
            }
        }
        Some(merged.pairs)
    }
}

/// The weight of each pair, from its two genes and its dS. Two isoforms of one gene have the weight 0.
pub fn duplication_weights(pairs: &[([u32; 2], f64)]) -> Vec<f64> {
    let (mut clusters, mut weights) = (Clusters::default(), vec![0.0; pairs.len()]);
    for (index, &(genes, ds)) in pairs.iter().enumerate().filter(|(_, ([x, y], _))| x != y) {
        clusters.add(genes, Link { pairs: vec![index], sum: ds });
    }
    while let Some(event) = clusters.merge_closest() {
        event.iter().for_each(|&pair| weights[pair] = 1.0 / event.len() as f64);
    }
    weights
}

#[cfg(test)]
mod tests {
    use super::duplication_weights;

    #[test]
    fn the_pairs_across_an_old_duplication_share_its_weight() {
        let young = [([0, 1], 0.1), ([2, 3], 0.2), ([7, 8], 1.0), ([8, 8], 0.0)];
        let old = [([0, 2], 0.9), ([0, 3], 1.0), ([1, 2], 1.1), ([3, 1], 1.0)];
        assert_eq!(duplication_weights(&[young, old].concat()), [1.0, 1.0, 1.0, 0.0, 0.25, 0.25, 0.25, 0.25]);
    }

    #[test]
    fn a_family_of_n_counts_as_n_minus_one() {
        let rng = &mut fastrand::Rng::with_seed(1);
        let all = (0..40).flat_map(|x| (0..x).map(move |y| [x, y]));
        let pairs = Vec::from_iter(
            all.filter_map(|[x, y]| Some(([x, y], rng.f64())).filter(|_| y + 1 == x || rng.bool())),
        );
        assert!((duplication_weights(&pairs).iter().sum::<f64>() - 39.0).abs() < 1e-9);
    }
}
