//! The projection on the semidefinite cone, for a matrix that changes little from call to call.

use coca_traits::internal::{Linalg, vector};
use coca_traits::{Matrix, Result, Scalar};

/// Eigenvectors that are followed beyond the positive ones, to see the next one cross zero.
const SPARE: usize = 2;

/// Blocks in the Krylov space. Few are enough, as it starts from the last call's eigenvectors.
const DEPTH: usize = 4;

/// Calls between full eigendecompositions, which catch what the followed vectors miss.
const REFRESH: usize = 24;

/// A vector adds nothing to the space if less than this many ε of its length lies outside.
const DEPENDENT: f64 = 16.0;

/// The leading eigenvectors of the last matrix.
#[derive(Default)]
pub struct Cone<T> {
    leading: Matrix<T>,
    calls: usize,
}

impl<T: Scalar> Cone<T> {
    /// A₊. It usually has very low rank, so it is sought near the last one's eigenvectors. That may
    /// be inexact, but it is always semidefinite, which is all that the certificate needs.
    pub fn positive_part(&mut self, linalg: &Linalg<T>, a: &Matrix<T>) -> Result<Matrix<T>> {
        // A Krylov space of more than half the order saves nothing.
        let few_followed = 2 * DEPTH * self.leading.columns() <= a.rows();
        let follow = few_followed && !self.calls.is_multiple_of(REFRESH);
        self.calls += 1;
        let (values, mut vectors) = if follow {
            self.ritz_pairs(linalg, a)?
        } else {
            linalg.eigen(a.clone())?
        };

        let rank = values
            .iter()
            .take_while(|&&value| value > T::zero())
            .count();
        vectors.reshape(a.rows(), values.len().min(rank + SPARE));
        self.leading = vectors.clone();

        vectors.reshape(a.rows(), rank);
        for (j, value) in values[..rank].iter().enumerate() {
            vector::scale(vectors.column_mut(j), value.sqrt());
        }
        Ok(linalg.gram(vectors.t()))
    }

    /// The Rayleigh–Ritz approximations from the block Krylov space of the followed vectors.
    fn ritz_pairs(&self, linalg: &Linalg<T>, a: &Matrix<T>) -> Result<(Vec<T>, Matrix<T>)> {
        let mut basis = Matrix::zeros(a.rows(), 0);
        let mut images = Matrix::zeros(a.rows(), 0);
        let mut block = self.leading.clone();
        for _ in 0..DEPTH {
            let known = basis.columns();
            for j in 0..block.columns() {
                let column = block.column_mut(j);
                let before = vector::norm(column);
                vector::project_off(column, &basis);
                let after = vector::normalize(column);
                if after > T::of(DEPENDENT) * T::epsilon() * before {
                    basis.push_column(column);
                }
            }
            block = Matrix::from_columns(
                a.rows(),
                (known..basis.columns()).map(|j| a.view().times(basis.column(j))),
            );
            for j in 0..block.columns() {
                images.push_column(block.column(j));
            }
        }
        let mut projected = linalg.product(basis.t(), images.view());
        projected.mirror_lower();
        let (values, vectors) = linalg.eigen(projected)?;
        Ok((values, linalg.product(basis.view(), vectors.view())))
    }
}

#[cfg(test)]
mod tests {
    use coca_traits::internal::Options;

    use super::*;

    #[test]
    fn the_followed_vectors_track_a_turning_positive_part() {
        let linalg = Options::default().linalg().unwrap();
        let mut cone = Cone::default();
        for turn in 0..5 {
            let mut v: Vec<f64> = (0..30)
                .map(|i| (f64::from(i) * (1.0 + 0.01 * f64::from(turn))).cos())
                .collect();
            vector::normalize(&mut v);
            // 3vvᵀ − I has the eigenvalue 2 on v, and −1 elsewhere.
            let a = Matrix::from_fn(30, 30, |i, j| 3.0 * v[i] * v[j] - f64::from(i == j));
            let expected = Matrix::from_fn(30, 30, |i, j| 2.0 * v[i] * v[j]);
            assert!(
                vector::distance(
                    cone.positive_part(&linalg, &a).unwrap().data(),
                    expected.data()
                ) < 1e-12
            );
        }
    }
}
