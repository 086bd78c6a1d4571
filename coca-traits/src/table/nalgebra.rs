//! nalgebra's matrices as tables.

use nalgebra::{Dim, RawStorage, U1};

use super::Table;
use crate::Scalar;

impl<T: Scalar, R: Dim, C: Dim, S> Table<T> for nalgebra::Matrix<T, R, C, S>
where
    S: RawStorage<T, R, C, RStride = U1> + Send + Sync,
{
    fn shape(&self) -> (usize, usize) {
        (self.nrows(), self.ncols())
    }

    fn entry(&self, row: usize, column: usize) -> T {
        self[(row, column)]
    }

    fn column_slice(&self, column: usize) -> Option<&[T]> {
        Some(self.column(column).data.into_slice())
    }
}
