//! A sparse matrix as a file has it: compressed by rows, but with each row's entries in any order.

use anyhow::Result;
use coca::{Scalar, SparseMatrix};
use coca_traits::internal::memory::{self, bytes_of};

/// The place of a column that is not kept.
const LEFT_OUT: u32 = u32::MAX;

/// The offsets ascend from 0 to the number of entries, and every index is below `width`.
pub struct SparseRows<T> {
    pub width: usize,
    pub offsets: Vec<usize>,
    pub indices: Vec<u32>,
    pub values: Vec<T>,
}

impl<T: Scalar> SparseRows<T> {
    /// The memory of so many entries.
    pub fn bytes(entries: usize) -> f64 {
        bytes_of::<T>(entries, 1) + bytes_of::<u32>(entries, 1)
    }

    pub fn height(&self) -> usize {
        self.offsets.len() - 1
    }

    /// The offsets of a matrix whose entries are in these `rows`.
    pub fn offsets_of(rows: &[u32], height: usize) -> Vec<usize> {
        let mut offsets = vec![0; height + 1];
        rows.iter().for_each(|&row| offsets[row as usize + 1] += 1);
        (0..height).for_each(|row| offsets[row + 1] += offsets[row]);
        offsets
    }

    /// Puts entries into their `rows`. Each is a column and a value.
    pub fn sorted_into(
        rows: &[u32],
        shape: (usize, usize),
        entries: impl Iterator<Item = (u32, T)>,
    ) -> Result<Self> {
        let (height, width) = shape;
        memory::require(
            "putting it in rows",
            Self::bytes(rows.len()) + bytes_of::<usize>(height, 2),
        )?;
        let offsets = Self::offsets_of(rows, height);
        let mut next = offsets.clone();
        let mut indices = vec![0; rows.len()];
        let mut values = vec![T::zero(); rows.len()];
        for (&row, (column, value)) in rows.iter().zip(entries) {
            let place = &mut next[row as usize];
            indices[*place] = column;
            values[*place] = value;
            *place += 1;
        }
        Ok(Self {
            width,
            offsets,
            indices,
            values,
        })
    }

    pub fn transposed(&self) -> Result<Self> {
        let repeated =
            |row: usize| std::iter::repeat_n(row as u32, self.offsets[row + 1] - self.offsets[row]);
        let entries = (0..self.height())
            .flat_map(repeated)
            .zip(self.values.iter().copied());
        Self::sorted_into(&self.indices, (self.width, self.height()), entries)
    }

    /// A copy of some columns.
    pub fn select(&self, columns: &[usize]) -> Result<Self> {
        let places = self.places(columns);
        let count = self
            .indices
            .iter()
            .filter(|&&index| places[index as usize] != LEFT_OUT)
            .count();
        memory::require("a view of it", Self::bytes(count))?;
        let mut offsets = vec![0];
        let mut indices = Vec::with_capacity(count);
        let mut values = Vec::with_capacity(count);
        for ends in self.offsets.windows(2) {
            for entry in ends[0]..ends[1] {
                let place = places[self.indices[entry] as usize];
                if place != LEFT_OUT {
                    indices.push(place);
                    values.push(self.values[entry]);
                }
            }
            offsets.push(indices.len());
        }
        Ok(Self {
            width: columns.len(),
            offsets,
            indices,
            values,
        })
    }

    /// Keeps some columns, in place.
    pub fn retain(&mut self, columns: &[usize]) {
        let places = self.places(columns);
        let mut start = 0;
        let mut kept = 0;
        for end in &mut self.offsets[1..] {
            for entry in start..*end {
                let place = places[self.indices[entry] as usize];
                self.indices[kept] = place;
                self.values[kept] = self.values[entry];
                kept += usize::from(place != LEFT_OUT);
            }
            start = std::mem::replace(end, kept);
        }
        self.width = columns.len();
        self.indices.truncate(kept);
        self.values.truncate(kept);
        self.indices.shrink_to_fit();
        self.values.shrink_to_fit();
    }

    /// Each column's place among `columns`.
    fn places(&self, columns: &[usize]) -> Vec<u32> {
        let mut places = vec![LEFT_OUT; self.width];
        columns
            .iter()
            .zip(0..)
            .for_each(|(&column, place)| places[column] = place);
        places
    }

    /// Entries in the same place are added up, as SciPy does.
    pub fn into_matrix(self) -> coca::Result<SparseMatrix<T>> {
        SparseMatrix::by_rows(
            self.height(),
            self.width,
            self.offsets,
            self.indices,
            self.values,
        )
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn matrix() -> SparseRows<f64> {
        SparseRows {
            width: 3,
            offsets: vec![0, 2, 2, 4],
            indices: vec![2, 0, 1, 2],
            values: vec![1.0, 2.0, 3.0, 4.0],
        }
    }

    fn entries(rows: SparseRows<f64>) -> Vec<(usize, usize, f64)> {
        rows.into_matrix().unwrap().view().entries().collect()
    }

    #[test]
    fn columns_are_the_same_copied_or_kept() {
        let mut kept = matrix();
        kept.retain(&[1, 2]);
        for rows in [kept, matrix().select(&[1, 2]).unwrap()] {
            assert_eq!(entries(rows), [(0, 1, 1.0), (2, 0, 3.0), (2, 1, 4.0)]);
        }
    }

    #[test]
    fn the_transpose_has_the_columns_as_rows() {
        assert_eq!(
            entries(matrix().transposed().unwrap()),
            [(0, 0, 2.0), (1, 2, 3.0), (2, 0, 1.0), (2, 2, 4.0)]
        );
    }
}
