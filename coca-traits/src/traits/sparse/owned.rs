//! Sparse matrices that own their entries.

use super::borrowed::{SparseRef, check_offsets, check_range};
use crate::support::error::require;
use crate::support::memory::{self, bytes_of};
use crate::{Parameter, Result, Scalar};

/// A sparse matrix that owns its entries, compressed by rows (CSR) or by columns (CSC).
///
/// Its constructors take entries in any order, and add up those that are in the same place.
///
/// ```
/// use coca_traits::{SparseMatrix, Table};
///
/// let counts = SparseMatrix::from_entries(2, 3, [(1, 1, 2.0), (0, 2, 1.0), (1, 1, 3.0)])?;
/// assert_eq!((counts.entry(1, 1), counts.view().entries().len()), (5.0, 2));
/// # Ok::<(), coca_traits::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct SparseMatrix<T> {
    length: usize,
    by_rows: bool,
    offsets: Vec<usize>,
    indices: Vec<u32>,
    values: Vec<T>,
}

impl<T: Scalar> SparseMatrix<T> {
    /// Takes the three arrays of [`SparseRef::by_rows`], without a copy.
    ///
    /// # Errors
    /// Unless they fit the shape and each other.
    pub fn by_rows(
        rows: usize,
        columns: usize,
        offsets: Vec<usize>,
        indices: Vec<u32>,
        values: Vec<T>,
    ) -> Result<Self> {
        check_offsets(rows, &offsets, indices.len(), values.len())?;
        check_range(columns, &indices)?;
        let mut matrix = Self::in_order(columns, offsets, indices, values);
        matrix.put_in_order();
        Ok(matrix)
    }

    /// Takes the three arrays of [`SparseRef::by_columns`], without a copy.
    ///
    /// # Errors
    /// Unless they fit the shape and each other.
    pub fn by_columns(
        rows: usize,
        columns: usize,
        offsets: Vec<usize>,
        indices: Vec<u32>,
        values: Vec<T>,
    ) -> Result<Self> {
        Self::by_rows(columns, rows, offsets, indices, values).map(Self::transposed)
    }

    /// Compresses (row, column, value) by rows. The entries are gone through twice.
    ///
    /// # Errors
    /// If an entry lies outside the shape, there are more than 2³² columns, or memory is short.
    pub fn from_entries(
        rows: usize,
        columns: usize,
        entries: impl IntoIterator<Item = (usize, usize, T), IntoIter: Clone>,
    ) -> Result<Self> {
        let is_narrow = u32::try_from(columns).is_ok();
        require(
            is_narrow,
            Parameter::Features,
            "below 2^32 in a sparse matrix",
            columns,
        )?;
        memory::require("a sparse matrix", bytes_of::<usize>(rows, 2))?;
        let entries = entries.into_iter();
        let mut offsets = vec![0; rows + 1];
        for (row, column, _) in entries.clone() {
            if row >= rows || column >= columns {
                let requirement = format_args!("within its {rows} rows and {columns} columns");
                require(
                    false,
                    Parameter::Sparse,
                    requirement,
                    format_args!("({row}, {column})"),
                )?;
            }
            offsets[row + 1] += 1;
        }
        for row in 0..rows {
            offsets[row + 1] += offsets[row];
        }

        let stored = offsets[rows];
        memory::require("a sparse matrix", Self::bytes(stored))?;
        let mut indices = vec![0; stored];
        let mut values = vec![T::zero(); stored];
        let mut next = offsets.clone();
        for (row, column, value) in entries {
            indices[next[row]] = column as u32;
            values[next[row]] = value;
            next[row] += 1;
        }
        Self::by_rows(rows, columns, offsets, indices, values)
    }

    /// The transpose, without a copy.
    #[must_use]
    pub fn transposed(self) -> Self {
        Self {
            by_rows: !self.by_rows,
            ..self
        }
    }

    /// Borrows the matrix.
    pub fn view(&self) -> SparseRef<'_, T> {
        let lines = SparseRef::checked(self.length, &self.offsets, &self.indices, &self.values);
        if self.by_rows { lines } else { lines.t() }
    }

    /// By rows, from arrays that are not checked.
    pub(super) fn in_order(
        columns: usize,
        offsets: Vec<usize>,
        indices: Vec<u32>,
        values: Vec<T>,
    ) -> Self {
        Self {
            length: columns,
            by_rows: true,
            offsets,
            indices,
            values,
        }
    }

    /// The stored values of each line.
    pub(crate) fn lines_mut(&mut self) -> Vec<&mut [T]> {
        let mut rest = self.values.as_mut_slice();
        self.offsets
            .windows(2)
            .filter_map(|ends| rest.split_off_mut(..ends[1] - ends[0]))
            .collect()
    }

    /// The memory of so many stored entries.
    pub(crate) fn bytes(stored: usize) -> f64 {
        bytes_of::<T>(stored, 1) + bytes_of::<u32>(stored, 1)
    }

    /// Sorts each line and adds up its repeats, in place: a line only gets shorter.
    fn put_in_order(&mut self) {
        let mut entries: Vec<(u32, T)> = Vec::new();
        let mut start = 0;
        for line in 0..self.offsets.len() - 1 {
            let places = start..self.offsets[line + 1];
            start = places.end;
            let mut end = self.offsets[line];
            if end == places.start && self.indices[places.clone()].is_sorted_by(|a, b| a < b) {
                continue;
            }
            entries.clear();
            entries.extend(places.map(|place| (self.indices[place], self.values[place])));
            entries.sort_by_key(|&(index, _)| index);
            for same in entries.chunk_by(|a, b| a.0 == b.0) {
                self.indices[end] = same[0].0;
                self.values[end] = same.iter().map(|&(_, value)| value).sum();
                end += 1;
            }
            self.offsets[line + 1] = end;
        }
        let stored = self.offsets[self.offsets.len() - 1];
        self.indices.truncate(stored);
        self.values.truncate(stored);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn lines_are_sorted_and_their_repeats_added() {
        let values = vec![1.0, 2.0, 3.0, 4.0, 5.0];
        let matrix =
            SparseMatrix::by_rows(3, 4, vec![0, 3, 3, 5], vec![2, 0, 2, 1, 3], values).unwrap();
        let entries: Vec<_> = matrix.view().entries().collect();
        assert_eq!(
            entries,
            [(0, 0, 2.0), (0, 2, 4.0), (2, 1, 4.0), (2, 3, 5.0)]
        );
    }
}
