//! faer's matrices as tables and as results.

use super::Table;
use crate::{Matrix, Scalar};

/// Implements [`Table`] for types that `as_ref` turns into a `faer::MatRef`.
macro_rules! tables {
    ($($matrix:ty),*) => {$(
        impl<T: Scalar> Table<T> for $matrix {
            fn shape(&self) -> (usize, usize) {
                (self.nrows(), self.ncols())
            }

            fn entry(&self, row: usize, column: usize) -> T {
                self[(row, column)]
            }

            fn column_slice(&self, column: usize) -> Option<&[T]> {
                self.as_ref().col(column).try_as_col_major().map(|column| column.as_slice())
            }

            fn row_slice(&self, row: usize) -> Option<&[T]> {
                self.as_ref().row(row).try_as_row_major().map(|row| row.as_slice())
            }
        }
    )*};
}

tables!(faer::Mat<T>, faer::MatRef<'_, T>, faer::MatMut<'_, T>);

impl<T: Scalar> From<&Matrix<T>> for faer::Mat<T> {
    fn from(matrix: &Matrix<T>) -> Self {
        Self::from_fn(matrix.rows(), matrix.columns(), |i, j| matrix[(i, j)])
    }
}

impl<T: Scalar> From<Matrix<T>> for faer::Mat<T> {
    fn from(matrix: Matrix<T>) -> Self {
        Self::from(&matrix)
    }
}
