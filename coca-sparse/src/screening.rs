//! The optimality conditions of the columns outside the working set, without reading most of them.
//!
//! Column j is rightly zero while |gⱼ| ≤ tⱼ, which is its Karush–Kuhn–Tucker (KKT) condition. These checks are the
//! alternation's only passes over all the data.

use std::sync::Arc;

use coca_traits::internal::{Design, map, vector};
use coca_traits::{Matrix, Scalar};

use crate::penalty::Penalty;

/// A column with |gⱼ|/tⱼ below this is too far from violating its condition to be worth ranking.
const NEAR: f64 = 0.5;

/// What reading a scattered column is taken to cost, in columns of a full pass, which reads them in order.
const SCATTERED_COST: usize = 3;

/// Columns in one thread's share, which must outweigh the cost of handing it over.
const SHARE: usize = 4096;

/// Columns that are copied at a time, so that the copy is still in the cache when it is multiplied.
const TILE: usize = 128;

/// A column that violates its condition, or comes near.
#[derive(Clone, Copy, Debug)]
pub struct Candidate<T> {
    pub column: usize,
    /// |gⱼ|/tⱼ.
    pub ratio: T,
}

impl<T: Scalar> Candidate<T> {
    pub fn is_violation(&self) -> bool {
        self.ratio > T::one()
    }
}

/// g on all columns at one point. At others nearby, it can have moved only a little.
#[derive(Debug)]
pub struct Reference<T> {
    /// The adjusted u of each view.
    a: Matrix<T>,
    g: Vec<T>,
}

impl<T: Scalar> Reference<T> {
    /// Reads all the data.
    fn new(design: &Design<'_, T>, a: Matrix<T>) -> Self {
        Self {
            g: design.transposed_by_view(&a),
            a,
        }
    }

    /// Each column of `view`, with the most that its |g| can be at `a`: |xᵀa| ≤ |xᵀa₀| + ‖x‖‖a − a₀‖.
    fn bounds(
        &self,
        design: &Design<'_, T>,
        view: usize,
        a: &[T],
    ) -> impl Iterator<Item = (usize, T)> {
        let moved = vector::distance(a, self.a.column(view));
        let span = design.span(view);
        let known = self.g[span.clone()]
            .iter()
            .zip(&design.squared_norms()[span.clone()]);
        span.zip(known.map(move |(g, squared_norm)| g.abs() + squared_norm.sqrt() * moved))
    }
}

/// Safe screening: a column is not read if a bound proves that it meets its condition.
///
/// The idea is from El Ghaoui, Viallon and Rabbani (2012), *Safe feature elimination in sparse supervised learning*.
/// The bound from a reference point is as in Johnson and Guestrin (2017), *StingyCD*.
pub struct Screening<T> {
    /// The last full pass.
    pub reference: Option<Arc<Reference<T>>>,
    /// The number of columns that its bounds have since failed to clear.
    uncleared: usize,
}

impl<T: Scalar> Screening<T> {
    pub fn new(reference: Option<Arc<Reference<T>>>) -> Self {
        Self {
            reference,
            uncleared: 0,
        }
    }

    /// In each view, all the columns that violate their conditions at the adjusted u `a`, and some that come near.
    /// Members of the working set are left out.
    pub fn candidates(
        &mut self,
        design: &Design<'_, T>,
        penalty: Penalty<'_, T>,
        is_member: &[bool],
        a: Matrix<T>,
    ) -> Vec<Vec<Candidate<T>>> {
        let views = 0..design.views();
        let near = |view: usize, g: &mut dyn Iterator<Item = (usize, T)>| -> Vec<Candidate<T>> {
            let all = g.map(|(column, g)| Candidate {
                column,
                ratio: g.abs() / penalty.threshold(view, column),
            });
            all.filter(|candidate| (candidate.ratio > T::of(NEAR)) & !is_member[candidate.column])
                .collect()
        };
        if let Some(reference) = &self.reference {
            let uncleared_in = |view: usize| -> Vec<usize> {
                let may_violate =
                    |&(j, bound): &(usize, T)| (bound > penalty.threshold(view, j)) & !is_member[j];
                reference
                    .bounds(design, view, a.column(view))
                    .filter(may_violate)
                    .map(|(j, _)| j)
                    .collect()
            };
            let uncleared: Vec<Vec<usize>> = views.clone().map(uncleared_in).collect();
            self.uncleared += uncleared.iter().map(Vec::len).sum::<usize>();
            // A new full pass is due once the columns that the old one left open have cost about as much.
            if SCATTERED_COST * self.uncleared < design.columns() {
                let read = |view: usize| {
                    let g = inner_products(design, &uncleared[view], a.column(view));
                    near(view, &mut uncleared[view].iter().copied().zip(g))
                };
                return views.map(read).collect();
            }
        }
        self.uncleared = 0;
        let reference = self.reference.insert(Arc::new(Reference::new(design, a)));
        views
            .map(|view| near(view, &mut design.span(view).map(|j| (j, reference.g[j]))))
            .collect()
    }
}

/// xᵀa for each of `columns`.
fn inner_products<T: Scalar>(design: &Design<'_, T>, columns: &[usize], a: &[T]) -> Vec<T> {
    let tile = |columns: &[usize]| design.gather(columns.iter().copied()).t().times(a);
    map(columns.chunks(SHARE), |share| {
        share.chunks(TILE).flat_map(tile).collect::<Vec<_>>()
    })
    .concat()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{design, dot, noise};

    #[test]
    fn it_finds_every_violation_with_few_full_passes() {
        let design = design(10, &[300, 200]);
        let x = design.gather(0..500);
        let penalty = Penalty {
            lambdas: &[6.0, 7.0],
            weights: None,
        };
        let is_member: Vec<bool> = (0..500).map(|j| j % 7 == 0).collect();
        let start = noise(10, 2, 8);
        let drift = noise(10, 2, 9);
        let mut screening = Screening::new(None);
        let mut full_passes = 0;
        for step in 0..30 {
            let a = Matrix::from_fn(10, 2, |i, view| {
                start[(i, view)] + 0.01 * f64::from(step) * drift[(i, view)]
            });
            let violates = |&j: &usize| {
                let view = design.view_of(j);
                !is_member[j]
                    && dot(x.column(j), a.column(view)).abs() > penalty.lambdas[view] / 2.0
            };
            let expected: Vec<usize> = (0..500).filter(violates).collect();
            let candidates = screening
                .candidates(&design, penalty, &is_member, a)
                .concat();
            let found: Vec<usize> = candidates
                .iter()
                .filter(|c| c.is_violation())
                .map(|c| c.column)
                .collect();
            assert!(!expected.is_empty());
            assert_eq!(found, expected);
            full_passes += usize::from(screening.uncleared == 0);
        }
        assert!((2..15).contains(&full_passes), "{full_passes}");
    }
}
