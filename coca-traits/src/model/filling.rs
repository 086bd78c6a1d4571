//! The values that a model gives to missing entries.
//!
//! A sample's gaps are filled with its row of UVᵀ, and its u comes from its filled scores. That
//! circle is a K × K linear system for each sample, so no sample depends on another.

use std::collections::BTreeMap;

use super::Component;
use crate::data::Gap;
use crate::linalg::vector;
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
    let products = |view: &Observed<'_, T>,
                    columns: &mut dyn Iterator<Item = usize>,
                    sum: &mut Matrix<f64>| {
        for j in columns {
            for (k, l) in (0..count).flat_map(|k| (0..count).map(move |l| (k, l))) {
                sum[(k, l)] -=
                    (view.loadings[k][j] * view.loadings[l][j] * components[l].gain).as_f64();
            }
        }
    };
    // Xvₖ = Σₗ couplingₖₗ uₗ, less what the gaps themselves would add to it.
    let mut complete = Matrix::from_fn(count, count, |k, l| {
        components[k].coupling.get(l).map_or(0.0, |c| c.as_f64())
    });
    for view in views
        .iter()
        .filter(|view| view.scores.is_none() && count > 0)
    {
        products(view, &mut (0..view.loadings[0].len()), &mut complete);
    }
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
        let mut system = complete.clone();
        views.iter().zip(&own).for_each(|(view, gaps)| {
            products(view, &mut gaps.iter().map(|gap| gap.1), &mut system)
        });
        let score = |k| {
            views
                .iter()
                .filter_map(|view| view.scores)
                .map(|scores| scores[(row, k)].as_f64())
                .sum()
        };
        let u = solve(components, system, (0..count).map(score).collect());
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

/// Gaussian elimination. A component whose features the sample (nearly) all lacks is given u = 0,
/// the mean, since nothing can be known of it.
fn solve<T: Scalar>(
    components: &[Component<T>],
    mut system: Matrix<f64>,
    mut u: Vec<f64>,
) -> Vec<f64> {
    let count = u.len();
    for k in 0..count {
        if system[(k, k)] <= 1e-3 * components[k].coupling[k].as_f64() {
            (0..count).for_each(|l| system[(k, l)] = f64::from(k == l));
            u[k] = 0.0;
        }
        for i in (0..count).filter(|&i| i != k) {
            let ratio = system[(i, k)] / system[(k, k)];
            for l in k..count {
                let above = system[(k, l)];
                system[(i, l)] -= ratio * above;
            }
            u[i] -= ratio * u[k];
        }
    }
    (0..count).map(|k| u[k] / system[(k, k)]).collect()
}

impl<T: Scalar> Observed<'_, T> {
    /// The rows that are all gaps, each with the index of its first gap.
    fn absent_rows(&self) -> BTreeMap<usize, usize> {
        let mut rows = BTreeMap::new();
        let mut first_gap = 0;
        for gaps in self.gaps.chunk_by(|a, b| a.0 == b.0) {
            if gaps.len() == self.loadings[0].len() {
                rows.insert(gaps[0].0, first_gap);
            }
            first_gap += gaps.len();
        }
        rows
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

/// Replaces the `scores` and `fills` of every view that a sample lacks altogether by their predictions, if the model
/// has learnt those. `scores` has an entry for each view, which is `None` if the view was not given.
pub fn predict_absent<T: Scalar>(
    components: &[Component<T>],
    views: &[Observed<'_, T>],
    scores: &mut [Option<Matrix<T>>],
    fills: &mut [Vec<T>],
) {
    if components
        .iter()
        .all(|component| component.score_products.is_none())
    {
        return;
    }
    let absences: Vec<BTreeMap<usize, usize>> = views.iter().map(Observed::absent_rows).collect();
    for (view, observed) in views.iter().enumerate() {
        let lengths: Vec<T> = observed.loadings.iter().map(|v| vector::norm(v)).collect();
        for (&row, &first_gap) in &absences[view] {
            let has_view = |&other: &usize| {
                views[other].scores.is_some() && !absences[other].contains_key(&row)
            };
            let present: Vec<usize> = (0..views.len()).filter(has_view).collect();
            let fills = &mut fills[view][first_gap..][..observed.loadings[0].len()];
            fills.fill(T::zero());
            for (k, component) in components.iter().enumerate() {
                let Some(products) = &component.score_products else {
                    continue;
                };
                let score = |other: usize| {
                    scores[other]
                        .as_ref()
                        .map_or(T::zero(), |scores| scores[(row, k)])
                };
                let predicted = products.predict(view, &present, score);
                if let Some(scores) = &mut scores[view] {
                    scores[(row, k)] = predicted;
                }
                // The shortest entries that have this score.
                if lengths[k] > T::zero() {
                    T::axpy(
                        fills,
                        predicted / lengths[k] / lengths[k],
                        observed.loadings[k],
                    );
                }
            }
        }
    }
}
