//! A correction of low rank, which is subtracted from a sparse view without making it dense.

use crate::traits::linalg::vector;
use crate::{Matrix, Scalar};

/// The matrix LR of low rank: the covariates times their slopes, and the centred log-ratio's row means times ones.
#[derive(Clone)]
pub struct LowRank<T> {
    /// L, with a row for each sample.
    pub left: Matrix<T>,
    /// R, with a column for each feature.
    pub right: Matrix<T>,
}

impl<T: Scalar> LowRank<T> {
    /// The sum of the two.
    pub fn plus(&self, other: &Self) -> Self {
        Self {
            left: Matrix::copy_of(Matrix::stack(&[self.left.t(), other.left.t()]).t()),
            right: Matrix::stack(&[self.right.view(), other.right.view()]),
        }
    }

    pub fn select_rows(&self, rows: &[usize]) -> Self {
        Self {
            left: self.left.select_rows(rows),
            right: self.right.clone(),
        }
    }

    /// Subtracts L · `weights` from `out`, which starts at row `first`. No row depends on another.
    pub fn subtract(&self, weights: &[T], first: usize, out: &mut [T]) {
        let rows = first..first + out.len();
        let terms = weights
            .iter()
            .enumerate()
            .map(|(k, &weight)| (-weight, &self.left.column(k)[rows.clone()]));
        vector::add_combination(out, terms);
    }
}
