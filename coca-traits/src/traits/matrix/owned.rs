//! A matrix that owns its entries.

use std::ops::{Index, IndexMut, Range};

use super::{MatMut, MatRef};
use crate::Scalar;

/// A column-major matrix, as the library returns them. Index it with `(row, column)`.
///
/// `From` turns it, or a reference to it, into a `Vec`, and with their cargo features into faer's `Mat`,
/// nalgebra's `DMatrix` or ndarray's `Array2`.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Matrix<T> {
    data: Vec<T>,
    rows: usize,
    columns: usize,
}

impl<T: Scalar> Matrix<T> {
    /// A matrix of zeros.
    pub fn zeros(rows: usize, columns: usize) -> Self {
        Self {
            data: vec![T::zero(); rows * columns],
            rows,
            columns,
        }
    }

    /// The matrix with entries `entry(row, column)`.
    pub fn from_fn(rows: usize, columns: usize, mut entry: impl FnMut(usize, usize) -> T) -> Self {
        let mut data = Vec::with_capacity(rows * columns);
        (0..columns).for_each(|j| data.extend((0..rows).map(|i| entry(i, j))));
        Self {
            data,
            rows,
            columns,
        }
    }

    /// The number of rows.
    pub fn rows(&self) -> usize {
        self.rows
    }

    /// The number of columns.
    pub fn columns(&self) -> usize {
        self.columns
    }

    /// Column `j`.
    ///
    /// # Panics
    /// If there is no such column.
    #[inline]
    pub fn column(&self, j: usize) -> &[T] {
        &self.data[j * self.rows..(j + 1) * self.rows]
    }

    /// The entries, one column after another.
    pub fn data(&self) -> &[T] {
        &self.data
    }

    /// The matrix, borrowed.
    pub fn view(&self) -> MatRef<'_, T> {
        MatRef::packed(&self.data, self.rows, self.columns)
    }

    /// The matrix, borrowed for writing.
    pub fn view_mut(&mut self) -> MatMut<'_, T> {
        MatMut::packed(&mut self.data, self.rows, self.columns)
    }
}

/// For the project's own solvers: these panic on a wrong shape.
#[doc(hidden)]
impl<T: Scalar> Matrix<T> {
    pub fn diagonal(order: usize, value: T) -> Self {
        let mut matrix = Self::zeros(order, order);
        matrix.add_to_diagonal(value);
        matrix
    }

    pub fn copy_of(source: MatRef<'_, T>) -> Self {
        Self::stack(&[source])
    }

    pub fn from_columns<C: AsRef<[T]>>(rows: usize, columns: impl IntoIterator<Item = C>) -> Self {
        let mut matrix = Self::zeros(rows, 0);
        columns
            .into_iter()
            .for_each(|column| matrix.push_column(column.as_ref()));
        matrix
    }

    /// The blocks, one above another.
    pub fn stack(blocks: &[MatRef<'_, T>]) -> Self {
        let mut matrix = Self::zeros(
            blocks.iter().map(|block| block.rows()).sum(),
            blocks[0].columns(),
        );
        let mut top = 0;
        for &block in blocks {
            matrix
                .view_mut()
                .block(top..top + block.rows(), 0..block.columns())
                .copy_from(block);
            top += block.rows();
        }
        matrix
    }

    pub fn t(&self) -> MatRef<'_, T> {
        self.view().t()
    }

    pub fn block(&self, rows: Range<usize>, columns: Range<usize>) -> MatRef<'_, T> {
        self.view().block(rows, columns)
    }

    pub fn select_columns(&self, columns: &[usize]) -> Self {
        Self::from_columns(self.rows, columns.iter().map(|&j| self.column(j)))
    }

    pub fn select_rows(&self, rows: &[usize]) -> Self {
        let mut data = Vec::with_capacity(rows.len() * self.columns);
        for column in (0..self.columns).map(|j| self.column(j)) {
            data.extend(rows.iter().map(|&row| column[row]));
        }
        Self {
            data,
            rows: rows.len(),
            columns: self.columns,
        }
    }

    #[inline]
    pub fn column_mut(&mut self, j: usize) -> &mut [T] {
        &mut self.data[j * self.rows..(j + 1) * self.rows]
    }

    pub fn columns_mut(&mut self) -> impl Iterator<Item = &mut [T]> {
        self.data.chunks_mut(self.rows.max(1))
    }

    pub fn data_mut(&mut self) -> &mut [T] {
        &mut self.data
    }

    pub fn push_column(&mut self, column: &[T]) {
        assert_eq!(column.len(), self.rows);
        self.data.extend_from_slice(column);
        self.columns += 1;
    }

    /// Changes the shape and keeps the allocation. Columns survive only if `rows` stays.
    pub fn reshape(&mut self, rows: usize, columns: usize) {
        self.data
            .reserve_exact((rows * columns).saturating_sub(self.data.len()));
        self.data.resize(rows * columns, T::zero());
        (self.rows, self.columns) = (rows, columns);
    }

    pub fn add_to_diagonal(&mut self, value: T) {
        (0..self.rows.min(self.columns)).for_each(|i| self[(i, i)] += value);
    }

    pub fn scaled(mut self, factor: T) -> Self {
        T::standardize_in_place(&mut self.data, [T::zero(); 2], factor);
        self
    }

    /// Zeroes what lies above the diagonal.
    pub fn keep_lower(&mut self) {
        let rows = self.rows;
        (0..self.columns).for_each(|j| self.column_mut(j)[..j.min(rows)].fill(T::zero()));
    }

    /// Copies the lower triangle onto the upper.
    pub fn mirror_lower(&mut self) {
        for j in 0..self.columns {
            (0..j).for_each(|i| self[(i, j)] = self[(j, i)]);
        }
    }
}

/// The entries, one column after another.
impl<T> From<Matrix<T>> for Vec<T> {
    fn from(matrix: Matrix<T>) -> Self {
        matrix.data
    }
}

/// The entries, one column after another.
impl<T: Clone> From<&Matrix<T>> for Vec<T> {
    fn from(matrix: &Matrix<T>) -> Self {
        matrix.data.clone()
    }
}

impl<T: Scalar> Index<(usize, usize)> for Matrix<T> {
    type Output = T;

    #[inline]
    fn index(&self, (i, j): (usize, usize)) -> &T {
        &self.column(j)[i]
    }
}

impl<T: Scalar> IndexMut<(usize, usize)> for Matrix<T> {
    #[inline]
    fn index_mut(&mut self, (i, j): (usize, usize)) -> &mut T {
        &mut self.column_mut(j)[i]
    }
}
