//! Sparse matrices borrowed from slices.

use std::ops::Range;

use super::indices::{SparseIndex, unsigned};
use crate::support::error::require;
use crate::support::parallel::map_range;
use crate::traits::scalar::Indices;
use crate::{Error, Parameter, Result, Scalar};

/// A sparse matrix borrowed from three slices, compressed by rows (CSR) or by columns (CSC).
///
/// Entries that are not stored are 0. The slices are those of SciPy (`indptr`, `indices` and `data`) and of R's
/// `dgCMatrix` (`p`, `i` and `x`). The sparse matrices of faer and nalgebra become one with `try_from`.
///
/// ```
/// use coca_traits::{SparseRef, Table};
///
/// // 5 0 1
/// // 0 2 0
/// let counts = SparseRef::by_rows(2, 3, &[0, 2, 3], &[0, 2, 1], &[5.0, 1.0, 2.0])?;
/// assert_eq!((counts.entry(0, 2), counts.entry(1, 2)), (1.0, 0.0));
/// # Ok::<(), coca_traits::Error>(())
/// ```
#[derive(Clone, Copy, Debug)]
pub struct SparseRef<'a, T> {
    /// A line is a row or a column, whichever is compressed.
    pub(crate) lines: usize,
    /// The entries of a line, stored or not.
    pub(crate) length: usize,
    pub(crate) by_rows: bool,
    pub(crate) offsets: Indices<'a>,
    pub(crate) indices: Indices<'a>,
    pub(crate) values: &'a [T],
}

impl<'a, T: Scalar> SparseRef<'a, T> {
    /// Borrows a matrix whose row i has the entries `offsets[i]..offsets[i + 1]` of `values`, in the columns that the same
    /// entries of `indices` give.
    ///
    /// # Errors
    /// Unless the slices fit the shape and each other, and each row's indices ascend without repeats.
    /// [`SparseMatrix::by_rows`](crate::SparseMatrix::by_rows) takes them in any order.
    pub fn by_rows(
        rows: usize,
        columns: usize,
        offsets: &'a [impl SparseIndex],
        indices: &'a [impl SparseIndex],
        values: &'a [T],
    ) -> Result<Self> {
        check_offsets(rows, offsets, indices.len(), values.len())?;
        check_indices(columns, offsets, indices)?;
        Ok(Self::checked(columns, offsets, indices, values))
    }

    /// As [`by_rows`](Self::by_rows), with `offsets` for the columns and `indices` of rows.
    ///
    /// # Errors
    /// As [`by_rows`](Self::by_rows).
    pub fn by_columns(
        rows: usize,
        columns: usize,
        offsets: &'a [impl SparseIndex],
        indices: &'a [impl SparseIndex],
        values: &'a [T],
    ) -> Result<Self> {
        Self::by_rows(columns, rows, offsets, indices, values).map(Self::t)
    }

    /// By rows, from slices that are known to be in order.
    pub(super) fn checked(
        columns: usize,
        offsets: &'a [impl SparseIndex],
        indices: &'a [impl SparseIndex],
        values: &'a [T],
    ) -> Self {
        let lines = offsets.len() - 1;
        Self {
            lines,
            length: columns,
            by_rows: true,
            offsets: unsigned(offsets),
            indices: unsigned(indices),
            values,
        }
    }

    /// The number of rows.
    pub fn rows(self) -> usize {
        if self.by_rows {
            self.lines
        } else {
            self.length
        }
    }

    /// The number of columns.
    pub fn columns(self) -> usize {
        if self.by_rows {
            self.length
        } else {
            self.lines
        }
    }

    /// The transpose, without a copy: features by samples become samples by features.
    #[must_use]
    pub fn t(self) -> Self {
        Self {
            by_rows: !self.by_rows,
            ..self
        }
    }

    /// The stored entries as (row, column, value), in the order of their storage.
    pub fn entries(self) -> impl ExactSizeIterator<Item = (usize, usize, T)> + Clone + 'a {
        let mut line = 0;
        self.values.iter().enumerate().map(move |(place, &value)| {
            while self.offsets.get(line + 1) <= place {
                line += 1;
            }
            let index = self.indices.get(place);
            if self.by_rows {
                (line, index, value)
            } else {
                (index, line, value)
            }
        })
    }

    /// Where the entries of one line are stored.
    #[inline(always)]
    pub(crate) fn places(self, line: usize) -> Range<usize> {
        self.offsets.get(line)..self.offsets.get(line + 1)
    }

    pub(crate) fn get(self, row: usize, column: usize) -> T {
        let (line, index) = if self.by_rows {
            (row, column)
        } else {
            (column, row)
        };
        let places = self.places(line);
        let place = self.indices.first_from(places.clone(), index);
        if place < places.end && self.indices.get(place) == index {
            self.values[place]
        } else {
            T::zero()
        }
    }
}

/// Refuses offsets that do not cut the stored entries into `lines` runs.
pub(super) fn check_offsets(
    lines: usize,
    offsets: &[impl SparseIndex],
    indices: usize,
    values: usize,
) -> Result<()> {
    Error::check_count(
        "offsets of the sparse matrix",
        lines.saturating_add(1),
        offsets.len(),
    )?;
    Error::check_count("indices of the sparse matrix", values, indices)?;
    let subject = Parameter::Sparse.called("the offsets of a sparse matrix");
    let requirement = format_args!("ascending from 0 to its {values} stored entries");
    require(
        offsets[0].position() == 0,
        subject,
        requirement,
        "not 0 at the start",
    )?;
    if let Some(line) = offsets
        .windows(2)
        .position(|pair| pair[0].position() > pair[1].position())
    {
        return Err(Error::invalid(
            subject,
            requirement,
            format_args!("out of order after offset {line}"),
        ));
    }
    require(
        offsets[lines].position() == values,
        subject,
        requirement,
        "another number at the end",
    )
}

/// Refuses indices that do not ascend within each line, or reach `length`.
fn check_indices<I: SparseIndex>(
    length: usize,
    offsets: &[impl SparseIndex],
    indices: &[I],
) -> Result<()> {
    let of_line = |line: usize| &indices[offsets[line].position()..offsets[line + 1].position()];
    let is_in_order = |own: &[I]| {
        let pairs = own.iter().zip(own.iter().skip(1));
        let ascends = pairs.fold(true, |ascends, (a, b)| {
            ascends & (a.position() < b.position())
        });
        ascends && own.last().is_none_or(|last| last.position() < length)
    };
    let faults = map_range(offsets.len() - 1, 1024, |mut lines| {
        lines.find(|&line| !is_in_order(of_line(line)))
    });
    let Some(line) = faults.into_iter().flatten().next() else {
        return Ok(());
    };
    check_range(length, of_line(line))?;
    let found = format_args!("out of order or repeated after offset {line}");
    Err(Error::invalid(
        Parameter::Sparse,
        "ascending within each row or column",
        found,
    ))
}

/// Refuses indices that are negative or reach `length`.
pub(super) fn check_range(length: usize, indices: &[impl SparseIndex]) -> Result<()> {
    let largest = indices.iter().map(|index| index.position()).max();
    match largest.filter(|&largest| largest >= length) {
        None => Ok(()),
        Some(usize::MAX) => Err(Error::invalid(Parameter::Sparse, "at least 0", "negative")),
        Some(largest) => Err(Error::invalid(
            Parameter::Sparse,
            format_args!("below {length}"),
            largest,
        )),
    }
}
