//! The numbers of one table.

use coca::Scalar;
use coca::plan::memory;

use super::axis::Axis;

/// The numbers as the file has them, with the means to reorder and transpose them without a copy. The library sees
/// them with samples in rows.
pub struct Numbers<T> {
    /// The file's rows, one after another, with NaN for a gap.
    values: Vec<T>,
    width: usize,
    /// The file's rows that are in use, in order.
    rows: Vec<usize>,
    pub sample_axis: Axis,
    /// How many blank samples were added after the file's own.
    pub added_samples: usize,
}

impl<T: Scalar> Numbers<T> {
    /// `values` has whole rows of `width` numbers, and `width` is at least 1.
    pub fn new(mut values: Vec<T>, width: usize, sample_axis: Axis) -> Self {
        values.shrink_to_fit();
        let rows = (0..values.len() / width).collect();
        Self { values, width, rows, sample_axis, added_samples: 0 }
    }

    /// How many rows, or how many columns.
    pub fn count(&self, axis: Axis) -> usize {
        match axis {
            Axis::Rows => self.rows.len(),
            Axis::Columns => self.width,
        }
    }

    /// Keeps the rows or columns at `positions`, in that order. They must not repeat.
    pub fn keep(&mut self, axis: Axis, positions: Vec<usize>) {
        match axis {
            Axis::Rows => self.rows = positions.into_iter().map(|position| self.rows[position]).collect(),
            Axis::Columns => self.keep_columns(&positions),
        }
    }

    /// Adds samples that have nothing but gaps.
    pub fn add_blank_samples(&mut self, count: usize) -> coca::Result<()> {
        if count == 0 {
            return Ok(());
        }
        let old_height = self.values.len() / self.width;
        let (height, width) = match self.sample_axis {
            Axis::Rows => (old_height + count, self.width),
            Axis::Columns => (old_height, self.width + count),
        };
        memory::require("the samples that --union adds", memory::bytes_of::<T>(height, width))?;
        let mut values = vec![T::nan(); height * width];
        for (new, old) in values.chunks_mut(width).zip(self.values.chunks(self.width)) {
            new[..old.len()].copy_from_slice(old);
        }
        self.values = values;
        self.width = width;
        self.rows.extend(old_height..height);
        self.added_samples += count;
        Ok(())
    }

    /// Works in place: a row only gets shorter, so it never overwrites one that is still to be read.
    fn keep_columns(&mut self, columns: &[usize]) {
        let height = self.values.len() / self.width;
        let mut kept = Vec::with_capacity(columns.len());
        for row in 0..height {
            kept.clear();
            kept.extend(columns.iter().map(|&column| self.values[row * self.width + column]));
            self.values[row * kept.len()..][..kept.len()].copy_from_slice(&kept);
        }
        self.width = columns.len();
        self.values.truncate(height * self.width);
    }

    fn file_row(&self, position: usize) -> &[T] {
        &self.values[self.rows[position] * self.width..][..self.width]
    }
}

impl<T: Scalar> coca::Table<T> for Numbers<T> {
    fn shape(&self) -> (usize, usize) {
        (self.count(self.sample_axis), self.count(self.sample_axis.other()))
    }

    fn entry(&self, sample: usize, feature: usize) -> T {
        match self.sample_axis {
            Axis::Rows => self.file_row(sample)[feature],
            Axis::Columns => self.file_row(feature)[sample],
        }
    }

    fn column_slice(&self, feature: usize) -> Option<&[T]> {
        match self.sample_axis {
            Axis::Rows => None,
            Axis::Columns => Some(self.file_row(feature)),
        }
    }

    fn row_slice(&self, sample: usize) -> Option<&[T]> {
        match self.sample_axis {
            Axis::Rows => Some(self.file_row(sample)),
            Axis::Columns => None,
        }
    }
}

#[cfg(test)]
mod tests {
    use coca::Table as _;

    use super::*;

    #[test]
    fn blank_samples_follow_the_others_either_way_round() {
        for (axis, second_sample) in [(Axis::Rows, [2.0, 3.0]), (Axis::Columns, [1.0, 3.0])] {
            let mut numbers = Numbers::new(vec![0.0_f64, 1.0, 2.0, 3.0], 2, axis);
            numbers.add_blank_samples(1).unwrap();
            assert_eq!(numbers.shape(), (3, 2));
            assert_eq!([numbers.entry(1, 0), numbers.entry(1, 1)], second_sample);
            assert!(numbers.entry(2, 0).is_nan() && numbers.entry(2, 1).is_nan());
        }
    }

    #[test]
    fn selections_compose_along_both_axes() {
        let mut numbers = Numbers::new((0..9).map(f64::from).collect(), 3, Axis::Columns);
        numbers.keep(Axis::Rows, vec![2, 0]);
        numbers.keep(Axis::Columns, vec![2, 1]);
        numbers.keep(Axis::Rows, vec![0]);
        assert_eq!(numbers.shape(), (2, 1));
        assert_eq!(numbers.column_slice(0), Some(&[8.0, 7.0][..]));
    }
}
