//! The projection on the semidefinite cone, for a matrix that changes little from call to call.

use coca_traits::internal::{Linalg, vector};
use coca_traits::{Matrix, Result, Scalar};

/// Eigenvectors that are followed beyond the positive ones, to see the next one cross zero.
const SPARE: usize = 2;

/// Blocks in the Krylov space.
const DEPTH: usize = 4;

/// Calls between full eigendecompositions, which catch what the followed vectors miss.
const REFRESH: usize = 24;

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
        let cheap = !self.calls.is_multiple_of(REFRESH) && 2 * DEPTH * self.leading.columns() <= a.rows();
        let (values, mut vectors) = if cheap { self.ritz_pairs(linalg, a)? } else { linalg.eigen(a.clone())? };
        let rank = values.iter().take_while(|&&value| value > T::zero()).count();
        vectors.reshape(a.rows(), values.len().min(rank + SPARE));
        (self.leading, self.calls) = (vectors.clone(), self.calls + 1);
        vectors.reshape(a.rows(), rank);
        (0..rank).for_each(|j| vector::scale(vectors.column_mut(j), values[j].sqrt()));
        Ok(linalg.gram(vectors.t()))
    }

    fn ritz_pairs(&self, linalg: &Linalg<T>, a: &Matrix<T>) -> Result<(Vec<T>, Matrix<T>)> {
        let (mut basis, mut images) = (Matrix::zeros(a.rows(), 0), Matrix::zeros(a.rows(), 0));
        let mut block = self.leading.clone();
        for _ in 0..DEPTH {
            let known = basis.columns();
            for j in 0..block.columns() {
                let column = block.column_mut(j);
                let before = vector::norm(column);
                vector::project_off(column, &basis);
                if vector::normalize(column) > T::of(16.0) * T::epsilon() * before {
                    basis.push_column(column);
                }
            }
            block = Matrix::from_columns(a.rows(), (known..basis.columns()).map(|j| a.view().times(basis.column(j))));
            (0..block.columns()).for_each(|j| images.push_column(block.column(j)));
        }
        let mut projected = linalg.product(basis.t(), images.view());
        projected.mirror_lower();
        let (values, vectors) = linalg.eigen(projected)?;
        Ok((values, linalg.product(basis.view(), vectors.view())))
    }
}
