//! The numbers of one table, as the library sees them.

use std::ops::Range;

use coca::{Scalar, SparseMatrix, SparseRef, Table};
use coca_traits::internal::memory;

use super::dense::Dense;
use super::fill::Fill;
use super::sparse::Sparse;
use crate::input::axis::Axis;

/// The numbers as the file has them, with the means to reorder and transpose them without a copy. The library sees
/// them with samples in rows.
pub struct Numbers<T> {
    entries: Entries<T>,
    /// For a sparse table it is always the rows.
    pub sample_axis: Axis,
    /// How many blank samples were added after the file's own.
    pub added_samples: usize,
}

enum Entries<T> {
    Dense(Dense<T>),
    Sparse(Sparse<T>),
}

/// `matrix` must be compressed by rows.
impl<T: Scalar> From<SparseMatrix<T>> for Numbers<T> {
    fn from(matrix: SparseMatrix<T>) -> Self {
        Self {
            entries: Entries::Sparse(Sparse::new(matrix)),
            sample_axis: Axis::Rows,
            added_samples: 0,
        }
    }
}

impl<T: Scalar> Numbers<T> {
    /// `values` has whole rows of `width` numbers, and `width` is at least 1.
    pub fn new(values: Vec<T>, width: usize, sample_axis: Axis) -> Self {
        Self {
            entries: Entries::Dense(Dense::new(values, width)),
            sample_axis,
            added_samples: 0,
        }
    }

    /// How many rows, or how many columns.
    pub fn count(&self, axis: Axis) -> usize {
        match &self.entries {
            Entries::Dense(dense) => dense.count(axis),
            Entries::Sparse(sparse) => sparse.count(axis),
        }
    }

    /// Keeps the rows or columns at `positions`, in that order. They must not repeat.
    pub fn keep(&mut self, axis: Axis, positions: Vec<usize>) {
        match &mut self.entries {
            Entries::Dense(dense) => dense.keep(axis, positions),
            Entries::Sparse(sparse) => sparse.keep(axis, &positions),
        }
    }

    /// Adds samples that have nothing but gaps.
    pub fn add_blank_samples(&mut self, count: usize) -> coca::Result<()> {
        match &mut self.entries {
            _ if count == 0 => {}
            Entries::Dense(dense) => dense.add_blank(self.sample_axis, count)?,
            Entries::Sparse(sparse) => sparse.add_blank_rows(count),
        }
        self.added_samples += count;
        Ok(())
    }

    /// The stored entries, if it is sparse.
    pub fn stored(&self) -> Option<&Sparse<T>> {
        if let Entries::Sparse(sparse) = &self.entries {
            Some(sparse)
        } else {
            None
        }
    }

    /// The `samples`, ready for the library: only now does a sparse table show itself as one.
    pub fn finished(mut self, samples: Vec<usize>) -> coca::Result<Self> {
        if self.stored().is_some() {
            let fills: Vec<Fill<T>> = (0..self.count(Axis::Columns)).map(Fill::Feature).collect();
            return self.arranged(samples, &fills);
        }
        self.keep(self.sample_axis, samples);
        Ok(self)
    }

    /// As [`finished`](Self::finished), with a feature for each of `fills`.
    pub fn arranged(self, samples: Vec<usize>, fills: &[Fill<T>]) -> coca::Result<Self> {
        if let Entries::Sparse(mut sparse) = self.entries {
            sparse.keep(Axis::Rows, &samples);
            return Ok(Self {
                entries: Entries::Sparse(sparse.arranged(fills)?),
                ..self
            });
        }
        memory::require(
            "the new samples",
            memory::bytes_of::<T>(samples.len(), fills.len()),
        )?;
        let mut values = Vec::with_capacity(samples.len() * fills.len());
        for &fill in fills {
            values.extend(samples.iter().map(|&sample| match fill {
                Fill::Feature(feature) => self.entry(sample, feature),
                Fill::Gaps => T::nan(),
                Fill::Zeros => T::zero(),
                Fill::Unused(value) => value,
            }));
        }
        Ok(Self::new(values, samples.len(), Axis::Columns))
    }

    /// A [finished](Self::finished) table in blocks of samples, which follow each other from the first.
    pub fn split(self, blocks: &[Range<usize>]) -> coca::Result<Vec<Self>> {
        if blocks.len() == 1 {
            return Ok(vec![self]);
        }
        let (_, width) = self.shape();
        let mut stored = self.sparse().map(|matrix| matrix.entries().peekable());
        let block = |samples: &Range<usize>| {
            let Some(stored) = &mut stored else {
                memory::require(
                    "a block of samples",
                    memory::bytes_of::<T>(samples.len(), width),
                )?;
                let row = |sample: usize| (0..width).map(move |feature| (sample, feature));
                let values = samples
                    .clone()
                    .flat_map(row)
                    .map(|(sample, feature)| self.entry(sample, feature));
                return Ok(Self::new(values.collect(), width, Axis::Rows));
            };
            let own = stored.clone().take_while(|&(row, ..)| row < samples.end);
            let own = own.map(|(row, column, value)| (row - samples.start, column, value));
            let matrix = SparseMatrix::from_entries(samples.len(), width, own)?;
            while stored.next_if(|&(row, ..)| row < samples.end).is_some() {}
            Ok(matrix.into())
        };
        blocks.iter().map(block).collect()
    }

    /// The gaps of a [finished](Self::finished) table.
    pub fn gaps(&self) -> usize {
        match &self.entries {
            Entries::Sparse(_) => self.sparse().map_or(0, |matrix| {
                matrix.entries().filter(|at| at.2.is_nan()).count()
            }),
            Entries::Dense(dense) => (0..dense.count(Axis::Rows))
                .flat_map(|row| dense.row(row))
                .filter(|value| value.is_nan())
                .count(),
        }
    }

    /// A sample or a feature, if it is a row of a dense table.
    fn slice(&self, sample_axis: Axis, position: usize) -> Option<&[T]> {
        match &self.entries {
            Entries::Dense(dense) if self.sample_axis == sample_axis => Some(dense.row(position)),
            _ => None,
        }
    }
}

impl<T: Scalar> Table<T> for Numbers<T> {
    fn shape(&self) -> (usize, usize) {
        (
            self.count(self.sample_axis),
            self.count(self.sample_axis.other()),
        )
    }

    fn entry(&self, sample: usize, feature: usize) -> T {
        match (&self.entries, self.sample_axis) {
            (Entries::Dense(dense), Axis::Rows) => dense.row(sample)[feature],
            (Entries::Dense(dense), Axis::Columns) => dense.row(feature)[sample],
            (Entries::Sparse(sparse), _) => sparse.entry(sample, feature),
        }
    }

    fn column_slice(&self, feature: usize) -> Option<&[T]> {
        self.slice(Axis::Columns, feature)
    }

    fn row_slice(&self, sample: usize) -> Option<&[T]> {
        self.slice(Axis::Rows, sample)
    }

    fn sparse(&self) -> Option<SparseRef<'_, T>> {
        self.stored()?.whole()
    }
}

#[cfg(test)]
mod tests {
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
    fn blocks_have_the_samples_in_turn() {
        let sparse =
            SparseMatrix::from_entries(3, 2, [(0, 1, 1.0), (2, 0, 2.0), (2, 1, 3.0)]).unwrap();
        for numbers in [
            sparse.into(),
            Numbers::new(vec![0.0, 0.0, 2.0, 1.0, 0.0, 3.0], 3, Axis::Columns),
        ] {
            let blocks = numbers.split(&[0..1, 1..3]).unwrap();
            assert_eq!([blocks[0].shape(), blocks[1].shape()], [(1, 2), (2, 2)]);
            assert_eq!(
                [
                    blocks[0].entry(0, 1),
                    blocks[1].entry(0, 1),
                    blocks[1].entry(1, 1)
                ],
                [1.0, 0.0, 3.0]
            );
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

    #[test]
    fn a_sparse_table_is_arranged_as_a_dense_one_is_and_stays_sparse() {
        let values = [0.0, 1.0, 0.0, 2.0, 0.0, 3.0, 0.0, 0.0, 4.0];
        let stored = (0..9)
            .filter(|&place| values[place] != 0.0)
            .map(|place| (place / 3, place % 3, values[place]));
        let sparse = Numbers::from(SparseMatrix::from_entries(3, 3, stored).unwrap());
        let [sparse, dense] =
            [sparse, Numbers::new(values.to_vec(), 3, Axis::Rows)].map(|mut numbers| {
                numbers.keep(Axis::Columns, vec![2, 0]);
                numbers.add_blank_samples(1).unwrap();
                let fills = [
                    Fill::Feature(1),
                    Fill::Gaps,
                    Fill::Feature(0),
                    Fill::Feature(1),
                ];
                numbers.arranged(vec![2, 3, 1], &fills).unwrap()
            });
        let text = |table: &Numbers<f64>| {
            Vec::from_iter((0..12).map(|at| table.entry(at / 4, at % 4).to_string()))
        };
        assert_eq!(text(&sparse), text(&dense));
        assert_eq!(
            text(&sparse).join(" "),
            "0 NaN 4 0 NaN NaN NaN NaN 2 NaN 3 2"
        );
        assert_eq!(
            [
                sparse.gaps(),
                dense.gaps(),
                sparse.sparse().unwrap().entries().len()
            ],
            [6, 6, 10]
        );
    }
}
