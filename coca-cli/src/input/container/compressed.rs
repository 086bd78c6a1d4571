//! A sparse matrix in an HDF5 group, as SciPy's three arrays `indptr`, `indices` and `data`.

use std::ops::Range;

use anyhow::{Result, ensure};
use coca::Scalar;

use super::sparse_rows::SparseRows;
use crate::input::axis::Axis;
use crate::input::hdf5::{Array, Group};
use crate::input::limits;

pub struct Compressed {
    /// Its samples and its features.
    pub shape: (usize, usize),
    /// A line is a row or a column, whichever this is.
    pub compressed: Axis,
    offsets: Vec<usize>,
    indices: Array,
    values: Array,
}

impl Compressed {
    /// Reads the offsets, and holds them against the shape and the other two arrays.
    pub fn open(group: &Group, shape: (usize, usize), compressed: Axis) -> Result<Self> {
        let path = &group.path;
        let (rows, columns) = shape;
        ensure!(
            rows.max(columns) <= limits::LENGTH,
            "{path} is said to be {rows} × {columns}, which is beyond the limit"
        );
        let lines = if compressed == Axis::Rows {
            rows
        } else {
            columns
        };
        let starts = group.array("indptr")?;
        let indices = group.array("indices")?;
        let values = group.array("data")?;
        for list in [&starts, &indices, &values] {
            ensure!(list.shape.len() == 1, "{} is not a list", list.path);
        }
        ensure!(
            starts.rows() == lines + 1,
            "{path} is said to be {rows} × {columns}, so its indptr should have {} entries, but it has {}",
            lines + 1,
            starts.rows()
        );

        let offsets = starts.numbers(0..lines + 1, |offset| {
            if offset >= 0.0 {
                offset as usize
            } else {
                usize::MAX
            }
        })?;
        ensure!(
            offsets[0] == 0 && offsets.is_sorted(),
            "{} does not ascend from 0",
            starts.path
        );
        ensure!(
            offsets[lines] <= values.rows() && indices.rows() == values.rows(),
            "{path} has {} entries by its indptr, but {} indices and {} values",
            offsets[lines],
            indices.rows(),
            values.rows()
        );
        Ok(Self {
            shape,
            compressed,
            offsets,
            indices,
            values,
        })
    }

    /// The entries that are stored in the first so many lines.
    pub fn entries_before(&self, line: usize) -> usize {
        self.offsets[line]
    }

    pub fn entries(&self) -> usize {
        self.offsets[self.offsets.len() - 1]
    }

    /// Some lines, as the rows of a matrix.
    pub fn lines<T: Scalar>(&self, lines: Range<usize>) -> Result<SparseRows<T>> {
        let width = if self.compressed == Axis::Rows {
            self.shape.1
        } else {
            self.shape.0
        };
        let places = self.offsets[lines.start]..self.offsets[lines.end];
        let offsets = self.offsets[lines.start..=lines.end]
            .iter()
            .map(|offset| offset - places.start)
            .collect();
        let index = |number: f64| {
            if f64::from(number as u32) == number {
                number as u32
            } else {
                u32::MAX
            }
        };
        let indices = self.indices.numbers(places.clone(), index)?;
        ensure!(
            indices
                .iter()
                .copied()
                .max()
                .is_none_or(|largest| (largest as usize) < width),
            "{} has an index that is not among its {width} {}s",
            self.indices.path,
            self.compressed.other().noun()
        );
        Ok(SparseRows {
            width,
            offsets,
            indices,
            values: self.values.numbers(places, T::of)?,
        })
    }
}
