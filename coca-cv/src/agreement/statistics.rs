//! How well the views agree under one pairing of their rows.
//!
//! Four statistics look for a signal in many features: ridge CCA at three penalties, and CCA of the leading principal
//! components. Five look for one in few. With z = √n |r| over pairs of features they are Σz², Σ(z − 2)₊², ‖(z − 3)₊‖,
//! max z, and max z among the √p most variable features of each view, where there are far fewer pairs to beat.

use std::borrow::Cow;

use coca_traits::internal::{Linalg, vector};
use coca_traits::{MatRef, Matrix, Scalar};

use super::sketch::{Basis, TRUNCATED};

/// The number of statistics that use the principal components. They come first.
pub const DENSE: usize = TRUNCATED + 1;

/// The index of Σz², which also answers to a signal in many features.
pub const SUM_OF_SQUARES: usize = DENSE;

/// The z that one pair of independent features in twenty exceeds.
const THRESHOLD: f64 = 2.0;

/// How much further out the second threshold lies. One pair in 370 exceeds it.
const FURTHER: f64 = 1.0;

/// Sweeps of the power method. Any fixed number keeps the test exact, and a signal that stands out is found in few.
const SWEEPS: usize = 12;

/// The views' bases, and the products between them under one pairing.
#[derive(Clone)]
pub struct Pairing<'b, T> {
    pub bases: &'b [Basis<T>],
    /// One for each pair of views i < j.
    pub pairs: Vec<Pair<T>>,
}

#[derive(Clone)]
pub struct Pair<T> {
    pub first: usize,
    pub second: usize,
    /// UᵢᵀUⱼ.
    pub components: Matrix<T>,
    /// The correlations between their features.
    pub features: Matrix<T>,
}

struct Leading<T> {
    value: T,
    vectors: Vec<Vec<T>>,
}

impl<'b, T: Scalar> Pairing<'b, T> {
    /// Takes the rows of each view in its order among `orders`, or as they are if it has none.
    pub fn new(linalg: &Linalg<T>, bases: &'b [Basis<T>], orders: &[Option<Vec<usize>>]) -> Self {
        let reorder = |(basis, order): (&'b Basis<T>, &Option<Vec<usize>>)| {
            [&basis.components, &basis.features].map(|x| {
                order
                    .as_ref()
                    .map_or(Cow::Borrowed(x), |order| Cow::Owned(x.select_rows(order)))
            })
        };
        let views: Vec<_> = bases.iter().zip(orders).map(reorder).collect();
        let pair = |(first, second): (usize, usize)| {
            let [components, features] =
                [0, 1].map(|k| linalg.product(views[first][k].t(), views[second][k].view()));
            Pair {
                first,
                second,
                components,
                features,
            }
        };
        let pairs =
            (0..bases.len()).flat_map(|second| (0..second).map(move |first| (first, second)));
        Self {
            bases,
            pairs: pairs.map(pair).collect(),
        }
    }

    /// The views as they are.
    pub fn observed(linalg: &Linalg<T>, bases: &'b [Basis<T>]) -> Self {
        Self::new(linalg, bases, &vec![None; bases.len()])
    }

    /// All the statistics.
    pub fn statistics(mut self) -> Vec<f64> {
        let mut statistics: Vec<f64> = (0..DENSE)
            .map(|kind| self.canonical(kind).value.as_f64())
            .collect();
        let sum_of_squares = |pairs: &[Pair<T>]| {
            pairs
                .iter()
                .map(|pair| vector::norm_squared(pair.features.data()))
                .sum::<T>()
        };
        let largest = self.largest_correlation();
        let among_most_variable = self
            .pairs
            .iter()
            .map(|pair| largest_in_corner(&pair.features))
            .fold(T::zero(), T::max);
        let all = sum_of_squares(&self.pairs);
        self.soft_threshold(self.correlation(THRESHOLD));
        let beyond_first = sum_of_squares(&self.pairs);
        self.soft_threshold(self.correlation(FURTHER));
        let beyond_second = sum_of_squares(&self.pairs).sqrt();
        statistics.extend(
            [
                all,
                beyond_first,
                beyond_second,
                largest,
                among_most_variable,
            ]
            .map(T::as_f64),
        );
        statistics
    }

    /// Each view's scores on the component behind one of the dense statistics.
    pub fn dense_scores(&self, kind: usize) -> Vec<Vec<T>> {
        let scores = |(basis, a): (&Basis<T>, Vec<T>)| {
            let weighted = weigh(&basis.weights[kind], &a);
            basis
                .components
                .view()
                .column_range(0..weighted.len())
                .times(&weighted)
        };
        self.bases
            .iter()
            .zip(self.canonical(kind).vectors)
            .map(scores)
            .collect()
    }

    /// Each view's prediction of the sum of the views' `scores`, by the heaviest ridge.
    ///
    /// A light ridge gives scores that agree closely by fitting noise. This step takes most of that noise out again.
    pub fn smoothed(&self, mut scores: Vec<Vec<T>>) -> Vec<Vec<T>> {
        for own in &mut scores {
            vector::normalize(own);
        }
        let joint = vector::sum(&scores);
        let predict = |basis: &Basis<T>| {
            let weights = &basis.weights[0];
            let coordinates = basis.components.t().times(&joint);
            let shrunk = weigh(weights, &weigh(weights, &coordinates));
            basis.components.view().times(&shrunk)
        };
        self.bases.iter().map(predict).collect()
    }

    /// Each view's scores on the leading component of the features' soft-thresholded correlations.
    pub fn sparse_scores(mut self) -> Vec<Vec<T>> {
        // It must leave the strongest pair.
        self.soft_threshold(
            self.correlation(THRESHOLD)
                .min(T::of(0.9) * self.largest_correlation()),
        );
        let ones: Vec<Vec<T>> = self
            .bases
            .iter()
            .map(|basis| vec![T::one(); basis.features.columns()])
            .collect();
        let leading = self.leading(
            |pair| &pair.features,
            &ones.iter().map(Vec::as_slice).collect::<Vec<_>>(),
        );
        self.bases
            .iter()
            .zip(leading.vectors)
            .map(|(basis, a)| basis.features.view().times(&a))
            .collect()
    }

    /// The correlation that has this z.
    fn correlation(&self, z: f64) -> T {
        T::of(z / (self.bases[0].components.rows() as f64).sqrt())
    }

    fn largest_correlation(&self) -> T {
        self.pairs
            .iter()
            .map(|pair| vector::max_abs(pair.features.data()))
            .fold(T::zero(), T::max)
    }

    fn soft_threshold(&mut self, threshold: T) {
        for pair in &mut self.pairs {
            pair.features
                .data_mut()
                .iter_mut()
                .for_each(|r| *r = vector::soft_threshold(*r, threshold));
        }
    }

    fn canonical(&self, kind: usize) -> Leading<T> {
        let weights: Vec<&[T]> = self
            .bases
            .iter()
            .map(|basis| basis.weights[kind].as_slice())
            .collect();
        self.leading(|pair| &pair.components, &weights)
    }

    /// Horst's method for unit aᵢ that maximise Σ aᵢᵀWᵢCᵢⱼWⱼaⱼ over pairs, where C is each pair's `block` and the diagonal W
    /// are `weights`. For two views it is the power method for the largest singular value.
    fn leading(&self, block: fn(&Pair<T>) -> &Matrix<T>, weights: &[&[T]]) -> Leading<T> {
        // For each view, the other views with its block against each.
        let mut links: Vec<Vec<(usize, MatRef<'_, T>)>> = vec![Vec::new(); weights.len()];
        for pair in &self.pairs {
            let block =
                block(pair).block(0..weights[pair.first].len(), 0..weights[pair.second].len());
            links[pair.first].push((pair.second, block));
            links[pair.second].push((pair.first, block.t()));
        }
        // A start in no special position, so that no symmetry of the data hides a component from it.
        let start = |weights: &&[T]| {
            (0..weights.len())
                .map(|k| T::of(1.0 + (k as f64 + 1.0).sqrt().recip()))
                .collect()
        };
        let mut vectors: Vec<Vec<T>> = weights.iter().map(start).collect();
        let gradient = |view: usize, vectors: &[Vec<T>]| {
            let mut sum = vec![T::zero(); weights[view].len()];
            for &(other, block) in &links[view] {
                block.add_product(&weigh(weights[other], &vectors[other]), &mut sum);
            }
            weigh(weights[view], &sum)
        };
        for view in (0..SWEEPS).flat_map(|_| 0..weights.len()) {
            vectors[view] = gradient(view, &vectors);
            vector::normalize(&mut vectors[view]);
        }
        let twice: T = (0..weights.len())
            .map(|view| T::dot(&vectors[view], &gradient(view, &vectors)))
            .sum();
        Leading {
            value: twice / T::of(2.0),
            vectors,
        }
    }
}

/// The largest magnitude in the first √rows × √columns entries.
fn largest_in_corner<T: Scalar>(x: &Matrix<T>) -> T {
    let [rows, columns] =
        [x.rows(), x.columns()].map(|count| (count as f64).sqrt().ceil() as usize);
    (0..columns)
        .map(|j| vector::max_abs(&x.column(j)[..rows]))
        .fold(T::zero(), T::max)
}

fn weigh<T: Scalar>(weights: &[T], x: &[T]) -> Vec<T> {
    weights
        .iter()
        .zip(x)
        .map(|(&weight, &x)| weight * x)
        .collect()
}

#[cfg(test)]
mod tests {
    use coca_traits::internal::Options;

    use super::*;

    #[test]
    fn the_statistics_of_a_known_pairing_are_its_cosines() {
        // The first columns meet at a cosine of 0.8, the second at 0.28, and all else at right angles.
        let first = Matrix::from_fn(25, 2, |i, j| f64::from(i == j));
        let second = Matrix::from_fn(25, 2, |i, j| {
            [[0.8, 0.0, 0.6, 0.0], [0.0, 0.28, 0.0, 0.96]][j]
                .get(i)
                .copied()
                .unwrap_or(0.0)
        });
        let basis = |x: Matrix<f64>| Basis {
            components: x.clone(),
            weights: vec![vec![1.0, 1.0]; DENSE],
            features: x,
        };
        let bases = [first, second].map(basis);
        let found = Pairing::observed(&Options::default().linalg().unwrap(), &bases).statistics();
        let expected = [
            0.8,
            0.8,
            0.8,
            0.8,
            0.8 * 0.8 + 0.28 * 0.28,
            0.4 * 0.4,
            0.2,
            0.8,
            0.8,
        ];
        assert!(vector::distance(&found, &expected) < 1e-12, "{found:?}");
    }
}
