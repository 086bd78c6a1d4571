//! Every entry of a table, the way round that its file has them.

use coca::Scalar;
use coca_traits::internal::memory;

use crate::input::axis::Axis;

pub struct Dense<T> {
    /// The file's rows, one after another, with NaN for a gap.
    values: Vec<T>,
    width: usize,
    /// The file's rows that are in use, in order.
    rows: Vec<usize>,
}

impl<T: Scalar> Dense<T> {
    /// `values` has whole rows of `width` numbers, and `width` is at least 1.
    pub fn new(mut values: Vec<T>, width: usize) -> Self {
        values.shrink_to_fit();
        let rows = (0..values.len() / width).collect();
        Self {
            values,
            width,
            rows,
        }
    }

    pub fn count(&self, axis: Axis) -> usize {
        match axis {
            Axis::Rows => self.rows.len(),
            Axis::Columns => self.width,
        }
    }

    pub fn keep(&mut self, axis: Axis, positions: Vec<usize>) {
        match axis {
            Axis::Rows => {
                self.rows = positions
                    .into_iter()
                    .map(|position| self.rows[position])
                    .collect()
            }
            Axis::Columns => self.keep_columns(&positions),
        }
    }

    /// Adds rows or columns that have nothing but gaps.
    pub fn add_blank(&mut self, axis: Axis, count: usize) -> coca::Result<()> {
        let old_height = self.values.len() / self.width;
        let (height, width) = match axis {
            Axis::Rows => (old_height + count, self.width),
            Axis::Columns => (old_height, self.width + count),
        };
        memory::require(
            "the samples that --union adds",
            memory::bytes_of::<T>(height, width),
        )?;
        let mut values = vec![T::nan(); height * width];
        for (new, old) in values.chunks_mut(width).zip(self.values.chunks(self.width)) {
            new[..old.len()].copy_from_slice(old);
        }
        self.values = values;
        self.width = width;
        self.rows.extend(old_height..height);
        Ok(())
    }

    /// Works in place: a row only gets shorter, so it never overwrites one that is still to be read.
    fn keep_columns(&mut self, columns: &[usize]) {
        let height = self.values.len() / self.width;
        let mut kept = Vec::with_capacity(columns.len());
        for row in 0..height {
            kept.clear();
            kept.extend(
                columns
                    .iter()
                    .map(|&column| self.values[row * self.width + column]),
            );
            self.values[row * kept.len()..][..kept.len()].copy_from_slice(&kept);
        }
        self.width = columns.len();
        self.values.truncate(height * self.width);
    }

    pub fn row(&self, position: usize) -> &[T] {
        &self.values[self.rows[position] * self.width..][..self.width]
    }
}
