//! Cheap rounds of filling, on the few rows PᵀX in place of all of X.
//!
//! CoCA's optimality conditions meet the samples only through the scores Xⱼvⱼ. So if the orthonormal P spans those, the
//! solution for X is one for PᵀX too. Each round adds its scores to P, which makes this a Krylov method whose matrix
//! converges as the fills do. A round costs two passes over the data, with no copy and no Gram matrix of it.

use super::method::{Scale, Solution};
use crate::data::{Design, Gap};
use crate::support::parallel::map;
use crate::traits::linalg::vector;
use crate::{Matrix, Scalar};

/// The rounds whose scores P holds before it starts afresh. A strong signal needs fewer.
const ROUNDS_KEPT: usize = 12;

/// With room for fewer rounds than this, P starts afresh too often to converge.
const LEAST_ROUNDS_KEPT: usize = 4;

/// With fewer rows or columns than this, a Gram matrix costs no more than a few passes.
const LEAST_ORDER: usize = 128;

/// X has at least so many times as many rows and columns as P has columns.
const LEAST_SHRINKAGE: usize = 4;

/// What is left of a score outside P is rounding if it is below so many ε.
const ROUNDING: f64 = 100.0;

/// P, and PᵀX with zeros in the gaps.
pub struct Projection<'d, 'a, T> {
    design: &'d Design<'a, T>,
    basis: Matrix<T>,
    /// XⱼᵀP for each view.
    products: Vec<Matrix<T>>,
}

impl<'d, 'a, T: Scalar> Projection<'d, 'a, T> {
    /// An empty P, if `solution` is an eigenvector of Theorem 1 and the design is large enough to gain by it.
    pub fn new(design: &'d Design<'a, T>, solution: &Solution<T>) -> Option<Self> {
        let is_eigenvector = solution
            .directions
            .iter()
            .all(|own| matches!(own.scale, Scale::Eigenvalue(_)));
        let is_large = order(design) >= LEAST_ORDER
            && capacity(design) >= LEAST_ROUNDS_KEPT * round_width(design);
        (is_eigenvector && solution.setting.rho.is_finite() && is_large)
            .then(|| Self::empty(design))
    }

    fn empty(design: &'d Design<'a, T>) -> Self {
        let products = (0..design.views()).map(|view| Matrix::zeros(design.span(view).len(), 0));
        Self {
            design,
            basis: Matrix::zeros(design.rows(), 0),
            products: products.collect(),
        }
    }

    /// Makes P span the `scores` of each view too.
    pub fn extend(&mut self, scores: &[Matrix<T>]) {
        let design = self.design;
        if self.basis.columns() + round_width(design) > capacity(design) {
            *self = Self::empty(design);
        }
        let known = self.basis.columns();
        for score in scores
            .iter()
            .flat_map(|view| (0..view.columns()).map(|k| view.column(k)))
        {
            let mut direction = score.to_vec();
            vector::project_off(&mut direction, &self.basis);
            if vector::normalize(&mut direction)
                > T::of(ROUNDING) * T::epsilon() * vector::norm(score)
            {
                self.basis.push_column(&direction);
            }
        }

        let added = self.basis.view().column_range(known..self.basis.columns());
        map(self.products.iter_mut().enumerate(), |(view, product)| {
            let zeros = vec![T::zero(); product.rows()];
            (0..added.columns()).for_each(|_| product.push_column(&zeros));
            design.add_transposed(view, added, product.columns_mut().skip(known).collect());
        });
    }

    /// PᵀX with `fills` in the `gaps`, listed one view after another.
    pub fn filled(&self, gaps: &[Vec<Gap>], mut fills: &[T]) -> Design<'a, T> {
        let samples = Matrix::copy_of(self.basis.t());
        let own_fills = gaps.iter().filter_map(|gaps| fills.split_off(..gaps.len()));
        let views = map(
            self.products.iter().zip(gaps).zip(own_fills),
            |((product, gaps), fills)| {
                let mut x = Matrix::copy_of(product.t());
                for (&(row, column), &fill) in gaps.iter().zip(fills) {
                    x.column_mut(column)
                        .iter_mut()
                        .zip(samples.column(row))
                        .for_each(|(x, &p)| *x += fill * p);
                }
                x
            },
        );
        self.design.with_entries(views, false)
    }
}

/// The most columns that P can have.
fn capacity<T: Scalar>(design: &Design<'_, T>) -> usize {
    (ROUNDS_KEPT * round_width(design)).min(order(design) / LEAST_SHRINKAGE)
}

/// The scores of one round.
fn round_width<T: Scalar>(design: &Design<'_, T>) -> usize {
    design.views() * design.components()
}

fn order<T: Scalar>(design: &Design<'_, T>) -> usize {
    design.rows().min(design.columns())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Views;
    use crate::data::terms::Options;

    #[test]
    fn the_rows_keep_the_products_with_what_the_basis_spans() {
        let entry = |i: usize, j: usize| {
            if (i + 2 * j).is_multiple_of(7) {
                f64::NAN
            } else {
                ((i * i + 5 * j) as f64).sin()
            }
        };
        let views = Views::new([
            Matrix::from_fn(30, 15, entry),
            Matrix::from_fn(30, 10, |i, j| entry(i, j + 15)),
        ])
        .unwrap();
        let design = Design::new(
            &views,
            &Options {
                allow_missing: true,
                ..Options::default()
            },
        )
        .unwrap();
        let gaps: Vec<_> = design.blocks.iter().map(|block| block.gaps()).collect();
        let fills: Vec<f64> = (0..gaps.concat().len())
            .map(|gap| (gap as f64).cos())
            .collect();
        let whole = design.with_entries(design.filled(&gaps, &fills), false);

        let mut projection = Projection::empty(&design);
        for (round, width) in [2, 4, 6, 2].into_iter().enumerate() {
            let v: Vec<f64> = (0..25)
                .map(|j| (((round + 1) * j * j) as f64).cos())
                .collect();
            let scores = whole.scores(&[&v]).swap_remove(0);
            projection.extend(
                &scores
                    .iter()
                    .map(|score| Matrix::from_columns(30, [score]))
                    .collect::<Vec<_>>(),
            );
            let rows = projection.filled(&gaps, &fills);
            assert_eq!(rows.rows(), width);
            assert!(
                vector::distance(
                    &rows.transposed(&rows.times(&v)),
                    &whole.transposed(&whole.times(&v))
                ) < 1e-11
            );
        }
    }
}
