//! UPGMA and neighbour joining. O(n²) memory. Time is O(n³) with a small constant, and for UPGMA near O(n²).

use super::Symmetric;

/// How clusters are chosen and joined.
#[derive(Debug, Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
pub enum Clustering {
    /// Average linkage: a rooted tree with a molecular clock
    Upgma,
    /// Neighbour joining: an unrooted tree
    Nj,
}

/// A tree whose first nodes are the leaves, in input order, and whose last is the root.
#[derive(Debug, Clone, PartialEq)]
pub struct Tree {
    /// For each node, its children and the lengths of their branches.
    pub children: Vec<Vec<(usize, f64)>>,
}

struct Cluster {
    node: usize,
    leaves: f64,
    height: f64,
    /// The distances to all clusters, itself included.
    distances: Vec<f64>,
    total_distance: f64,
    /// No other cluster is nearer than this.
    nearest: f64,
}

impl Cluster {
    fn new(node: usize, leaves: f64, height: f64, distances: Vec<f64>) -> Cluster {
        Cluster { node, leaves, height, total_distance: distances.iter().sum(), distances, nearest: f64::MIN }
    }
}

impl Tree {
    /// Builds the tree. `distances` must have at least one row.
    pub fn new(distances: &Symmetric, clustering: Clustering) -> Tree {
        let size = distances.size();
        let leaf =
            |node| Cluster::new(node, 1.0, 0.0, (0..size).map(|other| distances.get(node, other)).collect());
        let mut clusters: Vec<_> = (0..size).map(leaf).collect();
        let mut children = vec![Vec::new(); size];
        while clusters.len() > 1 {
            if let (Clustering::Nj, [_, _, _]) = (clustering, &clusters[..]) {
                let total: f64 = clusters.iter().map(|cluster| cluster.total_distance).sum();
                children.push(
                    clusters
                        .iter()
                        .map(|cluster| (cluster.node, cluster.total_distance - total / 4.0))
                        .collect(),
                );
                break;
            }
            let branches = join_closest(&mut clusters, clustering, children.len());
            children.push(branches.to_vec());
        }
        Tree { children }
    }

    /// The leaves from left to right.
    pub fn leaves(&self) -> Vec<usize> {
        let (mut leaves, mut pending) = (Vec::new(), vec![self.children.len() - 1]);
        while let Some(node) = pending.pop() {
            leaves.extend(self.children[node].is_empty().then_some(node));
            pending.extend(self.children[node].iter().rev().map(|child| child.0));
        }
        leaves
    }
}

/// Replaces the closest two clusters by `node`, and returns their branches.
fn join_closest(clusters: &mut Vec<Cluster>, clustering: Clustering, node: usize) -> [(usize, f64); 2] {
    let others = (clusters.len() - 2).max(1) as f64;
    let divergence =
        |cluster: &Cluster| if clustering == Clustering::Nj { cluster.total_distance / others } else { 0.0 };
    let divergences: Vec<_> = clusters.iter().map(divergence).collect();
    let (mut least, mut x, mut y) = (f64::INFINITY, 0, 1);
    for (row, cluster) in clusters.iter_mut().enumerate() {
        if clustering == Clustering::Upgma {
            if cluster.nearest >= least {
                continue;
            }
            let to_others = cluster.distances[..row].iter().chain(&cluster.distances[row + 1..]);
            cluster.nearest = to_others.copied().fold(f64::INFINITY, f64::min);
        }
        for (column, (distance, divergence)) in cluster.distances[..row].iter().zip(&divergences).enumerate()
        {
            let criterion = distance - divergence - divergences[row];
            if criterion < least {
                (least, x, y) = (criterion, column, row);
            }
        }
    }

    let between = clusters[x].distances[y];
    let (leaves, height) = (clusters[x].leaves + clusters[y].leaves, between / 2.0);
    let branch = |own: usize, other: usize| match clustering {
        Clustering::Upgma => (clusters[own].node, height - clusters[own].height),
        Clustering::Nj => (clusters[own].node, height + (divergences[own] - divergences[other]) / 2.0),
    };
    let branches = [branch(x, y), branch(y, x)];
    let share = clusters[x].leaves / leaves;
    let mut distances = Vec::with_capacity(clusters.len());
    for (index, cluster) in clusters.iter_mut().enumerate() {
        let (to_x, to_y) = (cluster.distances[x], cluster.distances[y]);
        let to_joined = match clustering {
            _ if index == x || index == y => 0.0,
            Clustering::Upgma => share * to_x + (1.0 - share) * to_y,
            Clustering::Nj => (to_x + to_y - between) / 2.0,
        };
        cluster.total_distance += to_joined - to_x - to_y;
        cluster.distances[x] = to_joined;
        cluster.nearest = cluster.nearest.min(to_joined);
        cluster.distances.swap_remove(y);
        distances.push(to_joined);
    }
    distances.swap_remove(y);
    clusters[x] = Cluster::new(node, leaves, height, distances);
    clusters.swap_remove(y);
    branches
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn upgma_weighs_clusters_by_their_size() {
        let distances = Symmetric::new(4, vec![0.0, 2.0, 4.0, 10.0, 0.0, 6.0, 10.0, 0.0, 16.0, 0.0]);
        let tree = Tree::new(&distances, Clustering::Upgma);
        assert_eq!(tree.children[4..], [[(0, 1.0), (1, 1.0)], [(4, 1.5), (2, 2.5)], [(5, 3.5), (3, 6.0)]]);
        assert_eq!(tree.leaves(), [0, 1, 2, 3]);
    }

    #[test]
    fn upgma_always_joins_the_closest_two() {
        let mut rng = fastrand::Rng::with_seed(1);
        let distances = Symmetric::from_fn(60, |x, y| if x == y { 0.0 } else { f64::from(rng.u8(..30)) });
        let mut open = Vec::from_iter((0..60).map(|leaf| (leaf, vec![leaf])));
        let mean = |own: &[usize], other: &[usize]| {
            let all = own.iter().flat_map(|&x| other.iter().map(move |&y| (x, y)));
            all.map(|(x, y)| distances.get(x, y)).sum::<f64>() / (own.len() * other.len()) as f64
        };
        for (node, children) in Tree::new(&distances, Clustering::Upgma).children.iter().enumerate().skip(60)
        {
            let all = (0..open.len()).flat_map(|x| (0..x).map(move |y| (x, y)));
            let least = all.map(|(x, y)| mean(&open[x].1, &open[y].1)).fold(f64::INFINITY, f64::min);
            let [x, y] = [0, 1].map(|child| {
                open.remove(open.iter().position(|open| open.0 == children[child].0).unwrap()).1
            });
            assert!(mean(&x, &y) < least + 1e-9, "node {node}");
            open.push((node, [x, y].concat()));
        }
    }

    #[test]
    fn neighbour_joining_recovers_an_additive_tree() {
        // ((0:1, 1:7):2, 2:1, 3:8), in which the closest leaves, 0 and 2, are not neighbours.
        let distances = Symmetric::new(4, vec![0.0, 8.0, 4.0, 11.0, 0.0, 10.0, 17.0, 0.0, 9.0, 0.0]);
        let tree = Tree::new(&distances, Clustering::Nj);
        assert_eq!(tree.children[4..], [vec![(0, 1.0), (1, 7.0)], vec![(4, 2.0), (3, 8.0), (2, 1.0)]]);
    }

    #[test]
    fn one_or_two_leaves_make_a_tree() {
        for clustering in [Clustering::Upgma, Clustering::Nj] {
            assert_eq!(Tree::new(&Symmetric::new(1, vec![0.0]), clustering).leaves(), [0]);
            assert_eq!(
                Tree::new(&Symmetric::new(2, vec![0.0, 3.0, 0.0]), clustering).children[2],
                [(0, 1.5), (1, 1.5)]
            );
        }
    }
}
