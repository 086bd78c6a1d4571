//! The principal components of a matrix, and ridge regression on them.

use super::{Linalg, vector};
use crate::{MatRef, Matrix, Result, Scalar};

/// The U and S of X = USVᵀ, from the largest singular value down.
///
/// They come from the smaller Gram matrix, so singular values below ∛ε of the largest are left out.
#[derive(Clone, Debug)]
pub struct Principal<T> {
    /// U.
    pub vectors: Matrix<T>,
    /// The diagonal of S.
    pub values: Vec<T>,
}

/// The ridge penalties that are tried, as multiples of the mean of S².
const PENALTIES: [f64; 9] = [0.001, 0.01, 0.1, 0.3, 1.0, 3.0, 10.0, 30.0, 100.0];

impl<T: Scalar> Principal<T> {
    /// Decomposes `x`.
    pub fn new(linalg: &Linalg<T>, x: MatRef<'_, T>) -> Result<Self> {
        let is_tall = x.rows() > x.columns();
        let (squares, mut vectors) = linalg.eigen(linalg.gram(if is_tall { x } else { x.t() }))?;
        let least = vector::max_abs(&squares) * T::epsilon().cbrt().powi(2);
        let values: Vec<T> = squares
            .iter()
            .take_while(|&&square| square > least)
            .map(|square| square.sqrt())
            .collect();
        vectors.reshape(vectors.rows(), values.len());
        if is_tall {
            // U = XVS⁻¹.
            vectors = linalg.product(x, vectors.view());
            values
                .iter()
                .enumerate()
                .for_each(|(k, value)| vector::scale(vectors.column_mut(k), value.recip()));
        }
        Ok(Self { vectors, values })
    }

    /// U · diag(`f`(S)).
    pub fn weighted(&self, f: impl Fn(T) -> T) -> Matrix<T> {
        let mut weighted = self.vectors.clone();
        self.values
            .iter()
            .enumerate()
            .for_each(|(k, &value)| vector::scale(weighted.column_mut(k), f(value)));
        weighted
    }

    /// (XXᵀ + αI)⁻¹`y` on the span of U. Xᵀ times it is the ridge regression of `y` on X.
    pub fn ridge_dual(&self, linalg: &Linalg<T>, y: MatRef<'_, T>, alpha: T) -> Matrix<T> {
        let shrunk = self.weighted(|s| (s * s + alpha).recip());
        linalg.product(shrunk.view(), linalg.product(self.vectors.t(), y).view())
    }

    /// X(XᵀX)⁺, the transpose of the pseudo-inverse of `x`. Its column k is the shortest a with Xᵀa = eₖ.
    pub fn pseudo_inverse(linalg: &Linalg<T>, x: MatRef<'_, T>) -> Result<Matrix<T>> {
        Ok(Self::new(linalg, x)?.ridge_dual(linalg, x, T::zero()))
    }

    /// The α whose ridge regression of `y` has the least leave-one-out error. `intercept` says whether X and `y` were centred.
    pub fn ridge_penalty(&self, linalg: &Linalg<T>, y: MatRef<'_, T>, intercept: bool) -> T {
        let coordinates = linalg.product(self.vectors.t(), y);
        let least_leverage = if intercept {
            T::of(y.rows() as f64).recip()
        } else {
            T::zero()
        };
        let error = |alpha: T| -> T {
            // The hat matrix is `smoother` · Uᵀ.
            let smoother = self.weighted(|s| s * s / (s * s + alpha));
            let mut residuals = Matrix::copy_of(y);
            linalg.add_product(
                residuals.view_mut(),
                -T::one(),
                smoother.view(),
                coordinates.view(),
            );
            let of_row = |i: usize| {
                let leverage: T = (0..self.values.len())
                    .map(|k| smoother[(i, k)] * self.vectors[(i, k)])
                    .sum();
                let squares: T = (0..y.columns()).map(|j| residuals[(i, j)].powi(2)).sum();
                squares / (T::one() - least_leverage - leverage).powi(2)
            };
            (0..y.rows()).map(of_row).sum()
        };
        let mean_square =
            vector::norm_squared(&self.values) / T::of(self.values.len().max(1) as f64);
        let alphas = PENALTIES.map(|multiple| T::of(multiple) * mean_square);
        let errors = alphas.map(error);
        alphas[(0..alphas.len()).fold(alphas.len() - 1, |best, k| {
            if errors[k] < errors[best] { k } else { best }
        })]
    }
}

#[cfg(all(test, any(feature = "faer", feature = "nalgebra")))]
mod tests {
    use std::sync::Arc;

    use super::*;
    use crate::traits::backend::{Backend, default_backend};

    fn linalg() -> Linalg<f64> {
        let backend: Arc<dyn Backend<f64>> = default_backend().unwrap();
        Linalg(backend)
    }

    fn table(rows: usize, columns: usize, salt: usize) -> Matrix<f64> {
        Matrix::from_fn(rows, columns, |i, j| {
            (((i + 1) * (i + j + salt) * (j + 2)) as f64).sin()
        })
    }

    #[test]
    fn us_is_a_root_of_the_sample_gram_matrix_in_either_shape() {
        for x in [table(9, 4, 1), table(4, 9, 1)] {
            let root = Principal::new(&linalg(), x.view()).unwrap().weighted(|s| s);
            assert!(
                vector::distance(linalg().gram(root.t()).data(), linalg().gram(x.t()).data())
                    < 1e-12
            );
        }
    }

    #[test]
    fn the_penalty_is_the_one_that_refits_without_each_row_prefer() {
        let linalg = linalg();
        let x = table(12, 5, 1);
        let noise = table(12, 1, 7);
        let y = Matrix::from_fn(12, 1, |i, _| x[(i, 0)] + noise[(i, 0)] / 2.0);
        let error = |alpha: f64| -> f64 {
            let left_out = |row: usize| {
                let rest = |a: &Matrix<f64>| {
                    Matrix::from_fn(11, a.columns(), |i, j| a[(i + usize::from(i >= row), j)])
                };
                let mut slopes = rest(&x).t().times(rest(&y).data());
                vector::solve_cholesky(
                    &linalg.ridge_root(alpha, 1.0, rest(&x).view()),
                    &mut slopes,
                );
                (x.view().times(&slopes)[row] - y[(row, 0)]).powi(2)
            };
            (0..12).map(left_out).sum()
        };
        let chosen =
            Principal::new(&linalg, x.view())
                .unwrap()
                .ridge_penalty(&linalg, y.view(), false);
        let mean_square = vector::norm_squared(x.data()) / 5.0;
        assert!(
            PENALTIES
                .iter()
                .all(|multiple| error(multiple * mean_square) >= error(chosen) - 1e-12)
        );
    }
}
