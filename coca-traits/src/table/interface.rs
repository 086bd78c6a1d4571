//! What can be borrowed as a view.

use crate::{MatRef, Matrix, Scalar};

/// A table of numbers with samples in rows.
///
/// It is implemented for faer's and nalgebra's matrices and their views, for [`MatRef`] (slices)
/// and for [`Matrix`]. The library reads it in small blocks: by columns or rows where it gets them
/// as slices, and else entry by entry.
pub trait Table<T>: Send + Sync {
    /// The numbers of rows and of columns.
    fn shape(&self) -> (usize, usize);

    /// One entry.
    fn entry(&self, row: usize, column: usize) -> T;

    /// A whole column, if it is contiguous in memory.
    fn column_slice(&self, _column: usize) -> Option<&[T]> {
        None
    }

    /// A whole row, if it is contiguous in memory.
    fn row_slice(&self, _row: usize) -> Option<&[T]> {
        None
    }
}

impl<T, A: Table<T> + ?Sized> Table<T> for &A {
    fn shape(&self) -> (usize, usize) {
        A::shape(self)
    }

    fn entry(&self, row: usize, column: usize) -> T {
        A::entry(self, row, column)
    }

    fn column_slice(&self, column: usize) -> Option<&[T]> {
        A::column_slice(self, column)
    }

    fn row_slice(&self, row: usize) -> Option<&[T]> {
        A::row_slice(self, row)
    }
}

impl<T: Scalar> Table<T> for MatRef<'_, T> {
    fn shape(&self) -> (usize, usize) {
        (self.rows(), self.columns())
    }

    fn entry(&self, row: usize, column: usize) -> T {
        self[(row, column)]
    }

    fn column_slice(&self, column: usize) -> Option<&[T]> {
        self.is_column_major().then(|| self.column(column))
    }

    fn row_slice(&self, row: usize) -> Option<&[T]> {
        (!self.is_column_major()).then(|| self.t().column(row))
    }
}

impl<T: Scalar> Table<T> for Matrix<T> {
    fn shape(&self) -> (usize, usize) {
        (self.rows(), self.columns())
    }

    fn entry(&self, row: usize, column: usize) -> T {
        self[(row, column)]
    }

    fn column_slice(&self, column: usize) -> Option<&[T]> {
        Some(self.column(column))
    }
}
