//! ndarray's arrays as tables and as results.

use ndarray::{Array2, ArrayBase, ArrayRef2, Data, Ix2, ShapeBuilder};

use super::Table;
use crate::{Matrix, Scalar};

impl<T: Scalar> Table<T> for ArrayRef2<T> {
    fn shape(&self) -> (usize, usize) {
        self.dim()
    }

    fn entry(&self, row: usize, column: usize) -> T {
        self[(row, column)]
    }

    fn column_slice(&self, column: usize) -> Option<&[T]> {
        self.column(column).to_slice()
    }

    fn row_slice(&self, row: usize) -> Option<&[T]> {
        self.row(row).to_slice()
    }
}

impl<T: Scalar, S: Data<Elem = T> + Send + Sync> Table<T> for ArrayBase<S, Ix2> {
    fn shape(&self) -> (usize, usize) {
        self.dim()
    }

    fn entry(&self, row: usize, column: usize) -> T {
        self[(row, column)]
    }

    fn column_slice(&self, column: usize) -> Option<&[T]> {
        Table::column_slice(&**self, column)
    }

    fn row_slice(&self, row: usize) -> Option<&[T]> {
        Table::row_slice(&**self, row)
    }
}

/// The array is in column-major order, and takes over the matrix's memory.
impl<T: Scalar> From<Matrix<T>> for Array2<T> {
    fn from(matrix: Matrix<T>) -> Self {
        let shape = (matrix.rows(), matrix.columns()).f();
        Self::from_shape_vec(shape, matrix.into()).expect("a matrix has rows × columns entries")
    }
}

impl<T: Scalar> From<&Matrix<T>> for Array2<T> {
    fn from(matrix: &Matrix<T>) -> Self {
        matrix.clone().into()
    }
}
