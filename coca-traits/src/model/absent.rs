//! The scores of a view that a sample lacks.
//!
//! Filling a whole view from UVᵀ would overshoot: u is then fitted to the few features that are left, and its errors are
//! magnified. So the view's scores are predicted by least squares from the sum of the other views' scores, on all components.
//! The sum stands in for the single views, whose differences a large ρ makes small in training but not in new samples.

use super::Component;
use crate::traits::linalg::vector;
use crate::{Matrix, Scalar};

/// The inner products of all views' scores on all components, over the training samples that have every view.
#[derive(Clone, Debug, PartialEq)]
pub struct ScoreProducts {
    pub(crate) views: usize,
    /// View j of component k has the row and the column k · `views` + j.
    pub(crate) products: Matrix<f64>,
}

/// A sum of scores counts as zero if its square is below this share of the squares of its terms.
const CANCELLED: f64 = 1e-6;

/// A component is no predictor if the earlier ones leave less than this share of its variance.
const COLLINEAR: f64 = 1e-10;

impl ScoreProducts {
    /// From the scores of each component in each view.
    ///
    /// The products between K different components lose the share (K/n)². Without that, a regression on nearly as many
    /// components as `samples` is worse than none.
    pub fn new<T: Scalar>(scores: &[impl AsRef<[Vec<T>]>], samples: usize) -> Self {
        let views = scores.first().map_or(0, |own| own.as_ref().len());
        let all = || scores.iter().flat_map(AsRef::as_ref);
        // One scale for all keeps the squares in range.
        let size = all()
            .map(|own| vector::norm(own).as_f64())
            .fold(f64::MIN_POSITIVE, f64::max);
        let columns: Vec<Vec<f64>> = all()
            .map(|own| own.iter().map(|score| score.as_f64() / size).collect())
            .collect();
        let shrinkage = (1.0 - (scores.len() as f64 / samples as f64).powi(2)).max(0.0);
        let products = Matrix::from_fn(columns.len(), columns.len(), |a, b| {
            let weight = if a / views == b / views {
                1.0
            } else {
                shrinkage
            };
            weight * f64::dot(&columns[a], &columns[b])
        });
        Self { views, products }
    }

    /// From the components' training scores, all of which are measured.
    pub fn of_training<T: Scalar>(components: &[Component<T>], samples: usize) -> Self {
        let scores: Vec<&[Vec<T>]> = components.iter().map(|own| &own.scores[..]).collect();
        Self::new(&scores, samples)
    }

    /// From `product(component, first view, second view)`. Different components are taken to be uncorrelated.
    pub(crate) fn by_component(
        components: usize,
        views: usize,
        product: impl Fn(usize, usize, usize) -> f64,
    ) -> Self {
        let entry = |a: usize, b: usize| {
            if a / views == b / views {
                product(a / views, a % views, b % views)
            } else {
                0.0
            }
        };
        let products = Matrix::from_fn(components * views, components * views, entry);
        Self { views, products }
    }

    /// For an old file of a fit from moments, which has only the correlations between the views' scores.
    pub(super) fn of_correlations<T: Scalar>(components: &[Component<T>], views: usize) -> Self {
        let lengths: Vec<Vec<f64>> = components.iter().map(score_lengths).collect();
        Self::by_component(components.len(), views, |k, i, j| {
            components[k].correlations[i][j].as_f64() * lengths[k][i] * lengths[k][j]
        })
    }

    /// The regression of the scores in view `absent` on the sum of those in the `present` views. Column k has the slopes that
    /// predict component k.
    pub fn slopes(&self, absent: usize, present: &[usize]) -> Matrix<f64> {
        let count = self.products.rows() / self.views.max(1);
        let at = |k: usize, view: usize| k * self.views + view;
        let with_sum = |k: usize, other: usize| -> f64 {
            let terms = present.iter();
            terms.map(|&view| self.products[(at(k, view), other)]).sum()
        };
        // The normal equations, with their right-hand sides in the last columns.
        let mut system = Matrix::from_fn(count, 2 * count, |k, l| match l.checked_sub(count) {
            Some(l) => with_sum(k, at(l, absent)),
            None => present.iter().map(|&view| with_sum(k, at(l, view))).sum(),
        });
        let least_pivot = |k: usize| {
            let squares = present
                .iter()
                .map(|&view| self.products[(at(k, view), at(k, view))]);
            if system[(k, k)] > CANCELLED * squares.sum::<f64>() {
                COLLINEAR * system[(k, k)]
            } else {
                f64::INFINITY
            }
        };
        let least_pivots: Vec<f64> = (0..count).map(least_pivot).collect();
        eliminate(&mut system, &least_pivots);
        Matrix::from_fn(count, count, |k, l| system[(k, count + l)])
    }
}

/// The relative lengths of the views' scores, from their correlations. They are exact for the first component at ρ = 0.
///
/// A view's part of uᵀXv is taken to be what UVᵀ gives it, plus an equal share of the rest. Sinkhorn's iteration finds the
/// lengths that have those parts, and at least halves its error with each step.
fn score_lengths<T: Scalar>(component: &Component<T>) -> Vec<f64> {
    let correlations = &component.correlations;
    let views = 0..correlations.len();
    let along = component.coupling[component.coupling.len() - 1];
    let share = |v: &[T]| (component.gain * vector::norm_squared(v) / along).as_f64();
    let rest = (1.0 - share(&component.v)).max(0.0) / views.len() as f64;
    let parts: Vec<f64> = (views.clone())
        .map(|view| share(component.loadings(view)) + rest)
        .collect();
    let mut lengths = vec![1.0; views.len()];
    for _ in 0..f64::MANTISSA_DIGITS {
        let next = |view: usize| {
            let terms = correlations[view].iter().zip(&lengths);
            let with_sum: f64 = terms.map(|(r, length)| r.as_f64().max(0.0) * length).sum();
            (lengths[view] * parts[view] / with_sum.max(f64::MIN_POSITIVE)).sqrt()
        };
        lengths = views.clone().map(next).collect();
    }
    lengths
}

/// Solves the square part of `system` for the columns after it, which become the solutions, by Gauss–Jordan elimination. An
/// unknown whose pivot is not above its entry of `least_pivots` is set to 0.
pub(super) fn eliminate(system: &mut Matrix<f64>, least_pivots: &[f64]) {
    let (count, width) = (system.rows(), system.columns());
    for (k, &least) in least_pivots.iter().enumerate() {
        if system[(k, k)] <= least {
            (0..width).for_each(|l| system[(k, l)] = f64::from(k == l));
        }
        for i in (0..count).filter(|&i| i != k) {
            let ratio = system[(i, k)] / system[(k, k)];
            for l in k..width {
                let above = system[(k, l)];
                system[(i, l)] -= ratio * above;
            }
        }
    }
    for k in 0..count {
        let pivot = system[(k, k)];
        (count..width).for_each(|l| system[(k, l)] /= pivot);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_slope_is_that_of_least_squares_on_the_summed_scores() {
        // View 0 is 3 times the sum of the others, plus a part that is orthogonal to that sum.
        let scores = [[3.0, 3.0, 5.0], [1.0, 0.0, 0.0], [0.0, 1.0, 0.0]].map(Vec::from);
        let products = ScoreProducts::new(&[scores], 3);
        assert!((products.slopes(0, &[1, 2])[(0, 0)] - 3.0).abs() < 1e-14);
        assert_eq!(products.slopes(0, &[])[(0, 0)], 0.0);
    }

    #[test]
    fn one_component_predicts_another_however_small_the_present_view_is() {
        // View 0 has on each component what view 1 has on the other. The share (2/4)² is lost.
        let first = [[0.0, 1.0], [1e-9, 0.0]].map(Vec::from);
        let second = [[1.0, 0.0], [0.0, 1e-9]].map(Vec::from);
        let slopes = ScoreProducts::new(&[first, second], 4).slopes(0, &[1]);
        assert!(vector::distance(slopes.data(), &[0.0, 7.5e8, 7.5e8, 0.0]) < 1e-6);
    }
}
