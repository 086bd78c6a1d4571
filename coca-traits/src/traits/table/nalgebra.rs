//! nalgebra's matrices as tables and as results.

use std::any::Any;

use nalgebra::{DMatrix, Dim, Dyn, RawStorage, U1, ViewStorage};

use super::Table;
use crate::{Matrix, Scalar};

/// Borrows a column whose stride has the type `Down`.
type AsSlice<T, R, Down, Across> = for<'a> fn(ViewStorage<'a, T, R, U1, Down, Across>) -> &'a [T];

impl<T: Scalar, R: Dim, C: Dim, S: RawStorage<T, R, C> + Send + Sync> Table<T>
    for nalgebra::Matrix<T, R, C, S>
{
    fn shape(&self) -> (usize, usize) {
        (self.nrows(), self.ncols())
    }

    fn entry(&self, row: usize, column: usize) -> T {
        self[(row, column)]
    }

    fn column_slice(&self, column: usize) -> Option<&[T]> {
        // nalgebra gives a slice only if the stride's type is `U1`. The downcast asks whether it is.
        let contiguous: AsSlice<T, R, U1, S::CStride> = |column| column.into_slice();
        let as_slice: &AsSlice<T, R, S::RStride, S::CStride> =
            (&contiguous as &dyn Any).downcast_ref()?;
        Some(as_slice(self.column(column).data))
    }
}

impl<T: Scalar> From<Matrix<T>> for DMatrix<T> {
    fn from(matrix: Matrix<T>) -> Self {
        Self::from_vec_generic(Dyn(matrix.rows()), Dyn(matrix.columns()), matrix.into())
    }
}

impl<T: Scalar> From<&Matrix<T>> for DMatrix<T> {
    fn from(matrix: &Matrix<T>) -> Self {
        matrix.clone().into()
    }
}
