//! The values that a model gives to missing entries.
//!
//! A sample's gaps are filled with its row of UVᵀ, and its u comes from its filled scores. That
//! circle is a K × K linear system for each sample, so no sample depends on another.

use std::cell::OnceCell;

use super::Component;
use super::absent::eliminate;
use crate::data::Gap;
use crate::{Matrix, Scalar};

/// One view of some samples.
pub struct Observed<'o, T> {
    /// Each component's loadings on the view's kept columns.
    pub loadings: Vec<&'o [T]>,
    /// The scores with zeros in the gaps, or `None` if the whole view is absent.
    pub scores: Option<&'o Matrix<T>>,
    pub gaps: &'o [Gap],
}

/// The fill of each gap of each view.
pub fn fills<T: Scalar>(components: &[Component<T>], views: &[Observed<'_, T>]) -> Vec<Vec<T>> {
    let count = components.len();
    // A component whose features the sample (nearly) all lacks is given u = 0, the mean, since nothing can be known of it.
    let least_pivots: Vec<f64> = (0..count)
        .map(|k| 1e-3 * components[k].coupling[k].as_f64())
        .collect();
    let of_whole_views = vec![OnceCell::new(); views.len()];
    let mut remaining: Vec<&[Gap]> = views.iter().map(|view| view.gaps).collect();
    let mut fills = vec![Vec::new(); views.len()];
    while let Some(row) = remaining
        .iter()
        .filter_map(|gaps| gaps.first())
        .map(|gap| gap.0)
        .min()
    {
        let own: Vec<&[Gap]> = remaining
            .iter_mut()
            .filter_map(|gaps| gaps.split_off(..gaps.partition_point(|gap| gap.0 == row)))
            .collect();
        let score = |k| -> f64 {
            views
                .iter()
                .filter_map(|view| view.scores)
                .map(|scores| scores[(row, k)].as_f64())
                .sum()
        };
        // Xvₖ = Σₗ couplingₖₗ uₗ, less what the gaps themselves would add to it. The last column is the right-hand side.
        let mut system = Matrix::from_fn(count, count + 1, |k, l| {
            if l == count {
                score(k)
            } else {
                components[k].coupling.get(l).map_or(0.0, |c| c.as_f64())
            }
        });
        for ((view, gaps), whole) in views.iter().zip(&own).zip(&of_whole_views) {
            let square = &mut system.data_mut()[..count * count];
            let width = view.loadings.first().map_or(0, |v| v.len());
            if view.scores.is_none() || gaps.len() == width {
                let whole = whole.get_or_init(|| view.products(components, 0..width));
                f64::axpy(square, -1.0, whole.data());
            } else if !gaps.is_empty() {
                let products = view.products(components, gaps.iter().map(|gap| gap.1));
                f64::axpy(square, -1.0, products.data());
            }
        }
        eliminate(&mut system, &least_pivots);
        let u = system.column(count);
        for ((view, gaps), fills) in views.iter().zip(own).zip(&mut fills) {
            fills.extend(gaps.iter().map(|gap| {
                (0..count)
                    .map(|k| T::of(u[k]) * components[k].gain * view.loadings[k][gap.1])
                    .sum::<T>()
            }));
        }
    }
    fills
}

impl<T: Scalar> Observed<'_, T> {
    /// What these `columns` would add to Xvₖ for each uₗ, were they filled.
    fn products(
        &self,
        components: &[Component<T>],
        columns: impl Iterator<Item = usize>,
    ) -> Matrix<f64> {
        let count = components.len();
        let mut sum = Matrix::zeros(count, count);
        for j in columns {
            for (k, l) in (0..count).flat_map(|k| (0..count).map(move |l| (k, l))) {
                sum[(k, l)] +=
                    (self.loadings[k][j] * self.loadings[l][j] * components[l].gain).as_f64();
            }
        }
        sum
    }

    /// The scores once the gaps hold `fills`, if the view is present.
    pub fn completed(&self, fills: &[T]) -> Option<Matrix<T>> {
        let mut scores = self.scores?.clone();
        for (k, loadings) in self.loadings.iter().enumerate() {
            self.gaps
                .iter()
                .zip(fills)
                .for_each(|(&(row, j), &fill)| scores[(row, k)] += fill * loadings[j]);
        }
        Some(scores)
    }
}
