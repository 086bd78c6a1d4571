//! What can be borrowed as a view.

use std::sync::Arc;

use crate::{MatRef, Matrix, Scalar, SparseMatrix, SparseRef};

/// A table of numbers with samples in rows.
///
/// It is implemented for the matrices of faer, nalgebra and ndarray and their views, with any strides,
/// for [`MatRef`] (slices), for [`Matrix`], for [`SparseRef`] and [`SparseMatrix`], and for a reference, `Box` or `Arc`
/// of a table. The library reads only the stored entries of a sparse table. It reads any other in small blocks: by
/// columns or rows where it gets them as slices, and else entry by entry.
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

    /// The whole table, if it is sparse. It must have the table's shape. It is asked for often, so keep it at hand.
    fn sparse(&self) -> Option<SparseRef<'_, T>> {
        None
    }
}

/// Lets a table be borrowed, shared or chosen at run time.
macro_rules! through_pointers {
    ($($pointer:ty),*) => {$(
        impl<T, A: Table<T> + ?Sized> Table<T> for $pointer {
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

            fn sparse(&self) -> Option<SparseRef<'_, T>> {
                A::sparse(self)
            }
        }
    )*};
}

through_pointers!(&A, Box<A>, Arc<A>);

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

impl<T: Scalar> Table<T> for SparseRef<'_, T> {
    fn shape(&self) -> (usize, usize) {
        (self.rows(), self.columns())
    }

    fn entry(&self, row: usize, column: usize) -> T {
        self.get(row, column)
    }

    fn sparse(&self) -> Option<SparseRef<'_, T>> {
        Some(*self)
    }
}

impl<T: Scalar> Table<T> for SparseMatrix<T> {
    fn shape(&self) -> (usize, usize) {
        self.view().shape()
    }

    fn entry(&self, row: usize, column: usize) -> T {
        self.view().get(row, column)
    }

    fn sparse(&self) -> Option<SparseRef<'_, T>> {
        Some(self.view())
    }
}
