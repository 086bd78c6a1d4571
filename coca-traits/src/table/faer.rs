//! faer's matrices as tables.

use super::Table;
use crate::Scalar;

impl<T: Scalar> Table<T> for faer::MatRef<'_, T> {
    fn shape(&self) -> (usize, usize) {
        (self.nrows(), self.ncols())
    }

    fn entry(&self, row: usize, column: usize) -> T {
        self[(row, column)]
    }

    fn column_slice(&self, column: usize) -> Option<&[T]> {
        self.col(column).try_as_col_major().map(|column| column.as_slice())
    }

    fn row_slice(&self, row: usize) -> Option<&[T]> {
        self.row(row).try_as_row_major().map(|row| row.as_slice())
    }
}

impl<T: Scalar> Table<T> for faer::Mat<T> {
    fn shape(&self) -> (usize, usize) {
        (self.nrows(), self.ncols())
    }

    fn entry(&self, row: usize, column: usize) -> T {
        self[(row, column)]
    }

    fn column_slice(&self, column: usize) -> Option<&[T]> {
        Some(self.col_as_slice(column))
    }
}
