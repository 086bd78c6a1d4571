//! Hierarchical clustering, laid out as a dendrogram.

use coca_traits::internal::vector;

/// Two clusters becoming one. Each point is a place along the leaves, which stand at 0, 1, …, and a height.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Join {
    /// The tops of the two clusters.
    pub branches: [(f64, f64); 2],
    /// The height at which they join.
    pub height: f64,
}

/// A dendrogram.
#[derive(Clone, Debug)]
pub struct Tree {
    /// The items, in an order in which no branches cross.
    pub order: Vec<usize>,
    /// The joins, the lowest first.
    pub joins: Vec<Join>,
}

impl Tree {
    /// Ward's linkage on Euclidean distances, which is R's `ward.D2`. The work grows with the square of the items' number.
    pub fn ward(items: &[Vec<f64>]) -> Self {
        let count = items.len();
        if count < 2 {
            return Self {
                order: (0..count).collect(),
                joins: Vec::new(),
            };
        }
        let pairs =
            (0..count).flat_map(|first| (first + 1..count).map(move |second| (first, second)));
        let mut distances: Vec<f64> = pairs
            .map(|(a, b)| vector::distance(&items[a], &items[b]))
            .collect();
        let dendrogram = kodama::linkage(&mut distances, count, kodama::Method::Ward);
        let steps = dendrogram.steps();

        // The items are clusters 0 to count − 1, and each step makes the next.
        let mut order = Vec::new();
        let mut waiting = vec![count + steps.len() - 1];
        while let Some(cluster) = waiting.pop() {
            match cluster.checked_sub(count) {
                Some(step) => waiting.extend([steps[step].cluster2, steps[step].cluster1]),
                None => order.push(cluster),
            }
        }

        let mut tops = vec![(0.0, 0.0); count];
        for (place, &item) in order.iter().enumerate() {
            tops[item] = (place as f64, 0.0);
        }
        let mut joins = Vec::new();
        for step in steps {
            let branches = [tops[step.cluster1], tops[step.cluster2]];
            tops.push((
                f64::midpoint(branches[0].0, branches[1].0),
                step.dissimilarity,
            ));
            joins.push(Join {
                branches,
                height: step.dissimilarity,
            });
        }
        Self { order, joins }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn heights_are_wards_and_neighbours_stand_together() {
        let tree = Tree::ward(&[0.0, 10.0, 1.0, 12.0].map(|x| vec![x]));
        assert_eq!(tree.order, [0, 2, 1, 3]);
        // Clusters of a and b items join at √(2ab/(a + b)) times the distance between their means.
        for (join, height) in tree.joins.iter().zip([1.0, 2.0, 2.0_f64.sqrt() * 10.5]) {
            assert!((join.height - height).abs() < 1e-12);
        }
        assert_eq!(tree.joins[2].branches, [(0.5, 1.0), (2.5, 2.0)]);
    }
}
