//! Matrices borrowed from slices.

use std::ops::{Index, IndexMut, Range};

use crate::{Error, Result, Scalar};

/// A matrix borrowed from a slice, in row-major or column-major order.
///
/// It is how plain slices become [`Views`](crate::Views), and how a
/// [`Backend`](crate::traits::backend::Backend) receives its operands.
#[derive(Clone, Copy, Debug)]
pub struct MatRef<'a, T> {
    data: &'a [T],
    rows: usize,
    columns: usize,
    stride: usize,
    row_major: bool,
}

/// The part of a column-major buffer that holds a block.
fn span(rows: &Range<usize>, columns: &Range<usize>, stride: usize) -> Range<usize> {
    if rows.is_empty() || columns.is_empty() {
        return 0..0;
    }
    columns.start * stride + rows.start..(columns.end - 1) * stride + rows.end
}

impl<'a, T: Scalar> MatRef<'a, T> {
    /// Borrows `data`, which holds one column after another.
    ///
    /// # Errors
    /// [`Error::Mismatch`] unless `data` has `rows × columns` entries.
    pub fn column_major(data: &'a [T], rows: usize, columns: usize) -> Result<Self> {
        Error::check_count(
            "entries of the matrix",
            rows.saturating_mul(columns),
            data.len(),
        )?;
        Ok(Self::packed(data, rows, columns))
    }

    /// Borrows `data`, which holds one row after another.
    ///
    /// # Errors
    /// [`Error::Mismatch`] unless `data` has `rows × columns` entries.
    pub fn row_major(data: &'a [T], rows: usize, columns: usize) -> Result<Self> {
        Self::column_major(data, columns, rows).map(Self::t)
    }

    pub(super) fn packed(data: &'a [T], rows: usize, columns: usize) -> Self {
        Self {
            data,
            rows,
            columns,
            stride: rows,
            row_major: false,
        }
    }

    /// The number of rows.
    pub fn rows(self) -> usize {
        self.rows
    }

    /// The number of columns.
    pub fn columns(self) -> usize {
        self.columns
    }

    /// The entries. Entry (i, j) is at `i * strides().0 + j * strides().1`.
    pub fn data(self) -> &'a [T] {
        self.data
    }

    /// The steps in [`data`](Self::data) to the next row and to the next column. One of them is 1.
    pub fn strides(self) -> (usize, usize) {
        if self.row_major {
            (self.stride, 1)
        } else {
            (1, self.stride)
        }
    }

    /// The transpose, without a copy.
    pub fn t(self) -> Self {
        Self {
            rows: self.columns,
            columns: self.rows,
            row_major: !self.row_major,
            ..self
        }
    }
}

/// For the project's own solvers: these panic on a wrong shape or layout.
#[doc(hidden)]
impl<'a, T: Scalar> MatRef<'a, T> {
    pub fn is_column_major(self) -> bool {
        !self.row_major
    }

    pub fn block(self, rows: Range<usize>, columns: Range<usize>) -> Self {
        if self.row_major {
            return self.t().block(columns, rows).t();
        }
        assert!(rows.end <= self.rows && columns.end <= self.columns);
        let data = &self.data[span(&rows, &columns, self.stride)];
        Self {
            data,
            rows: rows.len(),
            columns: columns.len(),
            ..self
        }
    }

    pub fn column_range(self, columns: Range<usize>) -> Self {
        self.block(0..self.rows, columns)
    }

    #[inline]
    pub fn column(self, j: usize) -> &'a [T] {
        assert!(!self.row_major && j < self.columns);
        &self.data[span(&(0..self.rows), &(j..j + 1), self.stride)]
    }

    /// y += A x. In column-major order, how yᵢ is rounded does not depend on the other rows.
    pub fn add_product(self, x: &[T], y: &mut [T]) {
        assert!(x.len() == self.columns && y.len() == self.rows);
        let kernel = if self.row_major { T::dots } else { T::combine };
        kernel(y, self.data, self.stride, x);
    }

    /// A x.
    pub fn times(self, x: &[T]) -> Vec<T> {
        let mut y = vec![T::zero(); self.rows];
        self.add_product(x, &mut y);
        y
    }
}

impl<T: Scalar> Index<(usize, usize)> for MatRef<'_, T> {
    type Output = T;

    #[inline]
    fn index(&self, (i, j): (usize, usize)) -> &T {
        assert!(i < self.rows && j < self.columns);
        let (down, right) = self.strides();
        &self.data[i * down + j * right]
    }
}

/// A column-major matrix that a [`Backend`](crate::traits::backend::Backend) writes into.
#[derive(Debug)]
pub struct MatMut<'a, T> {
    data: &'a mut [T],
    rows: usize,
    columns: usize,
    stride: usize,
}

impl<'a, T: Scalar> MatMut<'a, T> {
    pub(super) fn packed(data: &'a mut [T], rows: usize, columns: usize) -> Self {
        Self {
            data,
            rows,
            columns,
            stride: rows,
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

    /// The step in [`data`](Self::data) to the next column.
    pub fn stride(&self) -> usize {
        self.stride
    }

    /// The entries. Entry (i, j) is at `i + j * stride()`; what lies between columns must be left alone.
    pub fn data(&mut self) -> &mut [T] {
        self.data
    }

    /// The same matrix, for reading.
    pub fn view(&self) -> MatRef<'_, T> {
        MatRef {
            data: self.data,
            rows: self.rows,
            columns: self.columns,
            stride: self.stride,
            row_major: false,
        }
    }
}

/// For the project's own solvers: these panic on a wrong shape.
#[doc(hidden)]
impl<'a, T: Scalar> MatMut<'a, T> {
    pub fn block(&mut self, rows: Range<usize>, columns: Range<usize>) -> MatMut<'_, T> {
        assert!(rows.end <= self.rows && columns.end <= self.columns);
        let data = &mut self.data[span(&rows, &columns, self.stride)];
        MatMut {
            data,
            rows: rows.len(),
            columns: columns.len(),
            stride: self.stride,
        }
    }

    #[inline]
    pub fn column(&mut self, j: usize) -> &mut [T] {
        assert!(j < self.columns);
        &mut self.data[span(&(0..self.rows), &(j..j + 1), self.stride)]
    }

    /// The first `j` columns, and the rest.
    pub fn split(self, j: usize) -> (Self, Self) {
        let Self {
            data,
            rows,
            columns,
            stride,
        } = self;
        let (left, right) = data.split_at_mut((j * stride).min(data.len()));
        (
            Self {
                data: left,
                rows,
                columns: j,
                stride,
            },
            Self {
                data: right,
                rows,
                columns: columns - j,
                stride,
            },
        )
    }

    /// Panels of `width` columns, each with the columns that it holds.
    pub fn panels(mut self, width: usize) -> Vec<(Range<usize>, Self)> {
        let mut panels = Vec::new();
        for columns in crate::support::parallel::ranges(0..self.columns, width) {
            let panel;
            (panel, self) = self.split(columns.len());
            panels.push((columns, panel));
        }
        panels
    }

    pub fn copy_from(&mut self, source: MatRef<'_, T>) {
        assert!(source.rows == self.rows && source.columns == self.columns);
        if !source.row_major {
            return (0..self.columns)
                .for_each(|j| self.column(j).copy_from_slice(source.column(j)));
        }
        // A band of rows at a time, so that both sides stay in cache.
        for band in crate::support::parallel::ranges(0..self.rows, 16) {
            for j in 0..self.columns {
                let entries = source.data[band.start * source.stride + j..]
                    .iter()
                    .step_by(source.stride);
                self.column(j)[band.clone()]
                    .iter_mut()
                    .zip(entries)
                    .for_each(|(out, &x)| *out = x);
            }
        }
    }
}

impl<T: Scalar> Index<(usize, usize)> for MatMut<'_, T> {
    type Output = T;

    #[inline]
    fn index(&self, (i, j): (usize, usize)) -> &T {
        &self.view().column(j)[i]
    }
}

impl<T: Scalar> IndexMut<(usize, usize)> for MatMut<'_, T> {
    #[inline]
    fn index_mut(&mut self, (i, j): (usize, usize)) -> &mut T {
        &mut self.column(j)[i]
    }
}
